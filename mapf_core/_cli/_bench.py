"""`mapf bench`."""

from __future__ import annotations

import contextlib
import math
import sys
import time
from collections.abc import Callable, Iterator
from datetime import timedelta
from pathlib import Path
from typing import Any

import click

from .. import bench
from .._io._files import shell_word
from ..bench._database import FAULTS
from ..bench._summary import contradictions, name_of
from ._exit import Exit
from ._inputs import show_notes

_SECONDS_BETWEEN_LOG_LINES = 30
_MOST_LISTED = 5


@click.command("bench")
@click.argument("suite", metavar="SUITE.toml")
@click.argument("folder", required=False)
@click.option("-o", "database", metavar="FILE", help="The results. Default: SUITE.sqlite, here.")
@click.option("-j", "--jobs", type=int, metavar="N", help="Runs at once. Default: one a core.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
@click.option("--scenarios", type=int, metavar="N", help="Take only each map's first N.")
@click.option("--time-limit", type=float, metavar="SECONDS", help="Override the suite's.")
@click.option("--memory-limit", type=float, metavar="MB", help="Override the suite's.")
@click.option("--retry", is_flag=True, help="Repeat the runs that crashed, hung or raised.")
@click.option(
    "--plugin",
    "plugins",
    multiple=True,
    metavar="MODULE|FILE.py",
    help="Load a plugin that is not installed. Repeatable.",
)
def command(suite: str, database: str | None, **options: Any) -> Exit:
    """Run a suite, whose maps are in FOLDER or beside it. A rerun resumes."""
    database = database or f"{Path(suite).stem}.sqlite"
    try:
        with _bar() if sys.stderr.isatty() else contextlib.nullcontext(_log()) as show:
            end = bench.run(suite, database, progress=show, **options)
    except KeyboardInterrupt:
        click.echo("Interrupted. Finished runs are saved, and the same command resumes.", err=True)
        return Exit.INTERRUPTED
    show_notes(end.notes)
    counts = ", ".join(f"{n:,} {status.replace('_', ' ')}" for status, n in end.statuses.items())
    earlier = f" ({end.resumed:,} from before)" if end.resumed else ""
    click.echo(f"{end.done:,} run{'s' * (end.done != 1)}{earlier}: {counts}")
    rows = bench.read(database)
    _list(
        [
            f"{row['status']}: {row['solver']} on {name_of(row)}: {row['message'].splitlines()[0]}"
            for row in rows
            if row["status"] in FAULTS and row["message"]
        ]
    )
    _list(disputes := [f"contradiction: {sentence}" for sentence in contradictions(rows)])
    click.echo(f"Next: mapf report {shell_word(database)}")
    return Exit.INVALID if disputes or "invalid" in end.statuses else Exit.OK


def _list(lines: list[str]) -> None:
    for line in lines[:_MOST_LISTED]:
        click.echo(line)
    if len(lines) > _MOST_LISTED:
        click.echo(f"and {len(lines) - _MOST_LISTED:,} more")


def _words(now: bench.Progress) -> str:
    words = f"{now.done:,} of {now.done + now.left:,} runs"
    if now.left and not now.running:
        return f"{words}, waiting for workers"
    if now.seconds_left is None or not now.left:
        return words
    return f"{words}, about {timedelta(seconds=math.ceil(now.seconds_left))} left"


@contextlib.contextmanager
def _bar() -> Iterator[Callable[[bench.Progress], None]]:
    from rich import console, progress

    columns = progress.BarColumn(), progress.TextColumn("{task.description}")
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task("reading the suite", total=None)
        yield lambda now: bar.update(
            task, description=_words(now), completed=now.done, total=now.done + now.left
        )


def _log() -> Callable[[bench.Progress], None]:
    due = 0.0

    def show(now: bench.Progress) -> None:
        nonlocal due
        if now.left and time.monotonic() >= due:
            due = time.monotonic() + _SECONDS_BETWEEN_LOG_LINES
            click.echo(_words(now), err=True)

    return show
