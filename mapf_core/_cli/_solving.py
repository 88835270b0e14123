"""The options that choose and limit a solver, shared by the commands that run one."""

from __future__ import annotations

import tomllib
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import click

from .._model._errors import InputError
from .._solve._settings import DEFAULT_TIME_LIMIT
from ._inputs import Command


def _stacked(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


change_options = _stacked(
    click.option(
        "--with", "add", multiple=True, metavar="PART", help="Load one more part or search."
    ),
    click.option("--without", multiple=True, metavar="PART", help="Leave a part or search out."),
    click.option(
        "--set", "settings", multiple=True, metavar="PART.OPTION=VALUE", help="Change an option."
    ),
)

run_options = _stacked(
    click.option("--objective", metavar="NAME", help="sum_of_costs (default), makespan or fuel."),
    click.option(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help=f"Stop after this long (default {DEFAULT_TIME_LIMIT:g}; 'inf' for never).",
    ),
    click.option(
        "--memory-limit",
        type=float,
        metavar="MB",
        help="Stop when the process is this large (default: half of the memory).",
    ),
    click.option(
        "--gap",
        type=float,
        metavar="G",
        help="Stop at a plan proven to be within this share of the optimum; 0.05 is 5%.",
    ),
    click.option("--threads", type=int, metavar="N", help="Use up to N cores (default 1)."),
)


def lifelong_options(steps: int | None = None) -> Callable[[Command], Command]:
    return _stacked(
        click.option(
            "--steps", type=int, default=steps, metavar="N", help="Of a lifelong run (default 300)."
        ),
        click.option(
            "--step-time", type=float, metavar="SECONDS", help="To plan each step (default 0.1)."
        ),
        click.option(
            "--preparation-time",
            type=float,
            metavar="SECONDS",
            help="The most before the first step (default 30).",
        ),
        click.option(
            "--delay", type=float, metavar="P", help="Hold each move up with probability P."
        ),
        click.option("--assigner", metavar="NAME", help="What shares out a pool of tasks."),
        click.option(
            "--patience",
            type=int,
            metavar="N",
            help="Rescue a robot after N steps without progress; 0 for never.",
        ),
    )


LIFELONG = ("steps", "step_time", "preparation_time", "delay", "assigner", "patience")


def refuse_flags(names: Iterable[str], cause: str) -> None:
    """Options that would have no effect are mistakes."""
    context, unused = click.get_current_context(), {*names}
    for each in context.command.params:
        source = context.get_parameter_source(each.name or "")
        if each.name in unused and source != click.core.ParameterSource.DEFAULT:
            raise click.UsageError(f"{each.opts[-1]} {cause}")


def given(run: Mapping[str, Any]) -> dict[str, Any]:
    """Without the flags that were not given, for which the config's `[run]` table stands."""
    return {key: value for key, value in run.items() if value is not None}


def parse_settings(settings: Iterable[str]) -> dict[str, dict[str, Any]]:
    options: dict[str, dict[str, Any]] = {}
    for setting in settings:
        target, equals, text = setting.partition("=")
        part, dot, key = target.strip().rpartition(".")
        if not (equals and dot):
            raise InputError(f"--set takes PART.OPTION=VALUE; got {setting!r}")
        try:
            value = tomllib.loads(f"value = {text}")["value"]
        except (ValueError, RecursionError):
            value = text
        options.setdefault(part, {})[key] = value
    return options
