"""Runs our solver and a peer in turns over the rows of a CSV, and sums up."""

from __future__ import annotations

import argparse
import statistics
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

from row_files import Row, add_row_arguments, read_rows
from timing import print_table

_SLOW_S = 0.5


class Attempt(NamedTuple):
    cpu_s: float
    cost: float | None

    @property
    def solved(self) -> bool:
        return self.cost is not None


class Duel(NamedTuple):
    row: Row
    ours: Attempt
    theirs: Attempt


Program = Callable[[Row, argparse.Namespace], Attempt]


def parse_arguments(description: str | None, rows: str | None = None) -> argparse.Namespace:
    def absolute(name: str) -> Path:
        return Path(name).resolve()

    parser = argparse.ArgumentParser(description=description)
    add_row_arguments(parser, rows)
    parser.add_argument("data", type=absolute, help="the folder that holds movingai/ and ccbs/")
    parser.add_argument("peer", type=absolute, help="the peer's binary")
    parser.add_argument("--time-limit", type=float, default=5)
    arguments = parser.parse_args()
    arguments.rows = read_rows(parser, arguments)
    return arguments


def fight(
    rows: Iterable[Row], ours: Program, theirs: Program, arguments: argparse.Namespace
) -> list[Duel]:
    """A row counts as solved only if the whole process stayed within the time limit."""
    duels = []
    for index, row in enumerate(rows):
        order = (ours, theirs) if index % 2 else (theirs, ours)
        attempts = {program: program(row, arguments) for program in order}
        for program, attempt in attempts.items():
            if attempt.cpu_s > arguments.time_limit:
                attempts[program] = attempt._replace(cost=None)
        duels.append(Duel(row, attempts[ours], attempts[theirs]))
        figures = (f"{each.cpu_s:.2f} s, {each.cost}" for each in duels[-1][1:])
        print(*list(row.values())[:4], *figures, sep="\t", file=sys.stderr)
    return duels


def summarise(duels: list[Duel], peer: str) -> None:
    """The time ratio is a geometric mean, in which a row that we miss counts with its full time."""
    groups = {
        duel.row["map"]: [d for d in duels if d.row["map"] == duel.row["map"]] for duel in duels
    }
    table = []
    for name, group in {**groups, "**All**": duels}.items():
        slow = [d for d in group if d.theirs.solved and d.theirs.cpu_s >= _SLOW_S]
        ratios = [duel.ours.cpu_s / duel.theirs.cpu_s for duel in slow]
        table.append(
            [
                name,
                len(group),
                sum(duel.ours.solved for duel in group),
                sum(duel.theirs.solved for duel in group),
                f"{statistics.geometric_mean(ratios):.2f} ({len(slow)})" if slow else "",
            ]
        )
    print_table(["Map", "Rows", "`auto` solves", f"{peer} solves", "Time ratio (rows)"], table)
