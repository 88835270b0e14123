"""`mapf compare`."""

from __future__ import annotations

import json
import os
import re
from typing import TYPE_CHECKING, Any

import click

from .._compare._comparison import Comparison
from .._compare._run import compare
from .._compare._variants import loads
from .._io._files import shell_word, write_atomically
from .._model._component import build
from .._model._errors import InvalidPlanError
from .._model._instance import Instance
from .._registry._registry import Registry
from .._search._parts import Detector
from .._solve._solver import compose
from ._destination import check_destination
from ._exit import Exit
from ._inputs import problem_options
from ._solving import (
    LIFELONG,
    change_options,
    given,
    lifelong_options,
    parse_settings,
    refuse_flags,
    run_options,
)
from ._streams import print_json

if TYPE_CHECKING:
    from .._model._jobs import Jobs


@click.command("compare")
@problem_options
@click.option(
    "--solver",
    "solvers",
    multiple=True,
    default=["auto"],
    metavar="PRESET|FILE.toml",
    help="One for each row. Default: auto.",
)
@click.option(
    "--vary",
    multiple=True,
    metavar="PART|PART.OPTION=A,B",
    help="Run each solver with and without a part or search, or with each value. Repeatable.",
)
@click.option(
    "--shadow",
    "shadows",
    multiple=True,
    metavar="DETECTOR",
    help="A detector that watches the trees without steering them. Repeatable.",
)
@click.option(
    "--disagreements",
    "folder",
    default="disagreements",
    metavar="FOLDER",
    help="Where a shadow's first disputed plan is saved. Default: disagreements.",
)
@change_options
@run_options
@lifelong_options()
@click.option("--json", "as_json", is_flag=True, help="Print the results as one JSON list.")
@click.option("-o", "output", metavar="FILE", help="Save that list.")
def command(
    instance: Instance,
    registry: Registry,
    solvers: tuple[str, ...],
    shadows: tuple[str, ...],
    folder: str,
    add: tuple[str, ...],
    without: tuple[str, ...],
    settings: tuple[str, ...],
    as_json: bool,
    output: str | None,
    jobs: Jobs | None = None,
    **run: Any,
) -> Exit:
    """Run solvers and detectors, or lifelong planners, side by side on one problem."""
    if jobs:
        from ._simulate import compare_planners

        return compare_planners(jobs, registry, solvers, settings, as_json, output, run)
    refuse_flags(LIFELONG, "is for lifelong runs; give --steps too")
    options = parse_settings(settings)
    watching = [build(registry.get(Detector, name), options.get(name, {})) for name in shadows]
    # An option of a shadow's is not its namesake's too, or the two could never differ.
    options = {part: values for part, values in options.items() if part not in shadows}
    changes: dict[str, Any] = {"add": add, "without": without, "plugins": registry}
    plain = [compose(solver, **changes) for solver in solvers]
    # An option goes to the solvers that load its part. If none does, `compose` says so.
    unused = {part for part in options if not any(loads(each, part) for each in plain)}
    lineup = [
        compose(
            solver,
            options={p: v for p, v in options.items() if p in unused or loads(each, p)},
            **changes,
        )
        for solver, each in zip(solvers, plain, strict=True)
    ]
    if output is not None:
        check_destination(output, instance)
    comparison = compare(instance, lineup, shadows=watching, plugins=registry, **given(run))
    results = comparison.to_list()
    if as_json:
        print_json(results)
        for sentence in comparison.contradictions:
            click.echo(f"contradiction: {sentence}", err=True)
    else:
        click.echo(comparison)
    if output:
        write_atomically(output, json.dumps(results, default=repr) + "\n")
    _save_disagreements(comparison, folder, registry)
    return _exit_code(comparison)


def _save_disagreements(comparison: Comparison, folder: str, registry: Registry) -> None:
    for number, shadow in enumerate(comparison.shadows, 1):
        if shadow.first:
            name = re.sub(r"[^\w.+-]+", "_", f"{number}-{shadow.detector}")[:100]
            files = shadow.first.save(os.path.join(folder, name), plugins=registry)
            instance, plan = (shell_word(str(file)) for file in files)
            click.echo(f"replay: mapf validate {instance} --plan {plan}")


def _exit_code(comparison: Comparison) -> Exit:
    errors = comparison.errors.values()
    if comparison.results[-1].limit == "interrupt":
        return Exit.INTERRUPTED
    if comparison.contradictions or any(isinstance(each, InvalidPlanError) for each in errors):
        return Exit.INVALID
    return Exit.BAD_INPUT if errors or any(s.error for s in comparison.shadows) else Exit.OK
