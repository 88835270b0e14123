"""This checkout beside an earlier release, whose `mapf` takes the place of the peer's binary.

The rows are classic, frontier or discs. With anytime, which has the column sum_of_distances, it
compares the delays at the time limit instead.
"""

from __future__ import annotations

import statistics
from argparse import Namespace
from pathlib import Path
from typing import Any

import discs
from duel import Attempt, Program, fight, parse_arguments, summarise
from row_files import Row
from timing import MAPF, measure, print_table


def result_of(mapf: Path, row: Row, arguments: Namespace, *flags: str) -> tuple[float, Any]:
    neighbors = row.get("neighbors", "4")
    files = discs.files_of({**row, "neighbors": neighbors}, arguments.data)
    model = ["-k", row["agents"], *(["--neighbors", neighbors] if neighbors else [])]
    limit = arguments.time_limit
    run = measure(
        [mapf, "solve", *files, *model, *flags, "--time-limit", limit, "--json"], 4 * limit
    )
    return run.cpu_s, run.result


def prover(mapf: Path) -> Program:
    def attempt(row: Row, arguments: Namespace) -> Attempt:
        seconds, result = result_of(mapf, row, arguments)
        return Attempt(seconds, result["sum_of_costs"] if result.get("optimal") else None)

    return attempt


def print_mean(what: str, pairs: list[tuple[Any, Any]]) -> None:
    """A row without a plan, or with a figure of zero, has no ratio."""
    if ratios := [ours / theirs for ours, theirs in pairs if ours and theirs]:
        mean = statistics.geometric_mean(ratios)
        print(f"\nOur {what} over the release's, on the {len(ratios)} rows with both: {mean:.2f}")


def compare_delays(arguments: Namespace) -> None:
    table = []
    for row in arguments.rows:
        runs = (result_of(m, row, arguments, "--solver", "anytime") for m in (MAPF, arguments.peer))
        costs = (run.get("sum_of_costs") for _, run in runs)
        ours, theirs = (cost and cost - int(row["sum_of_distances"]) for cost in costs)
        table.append([row["map"], row["agents"], ours, theirs])
    print_table(["Map", "Agents", "Delays", "The release's"], table)
    print_mean("delays", [(ours, theirs) for *_, ours, theirs in table])


def main() -> None:
    arguments = parse_arguments(__doc__)
    if "sum_of_distances" in arguments.rows[0]:
        return compare_delays(arguments)
    rows = discs.extended(arguments.rows) if "neighbors" in arguments.rows[0] else arguments.rows
    duels = fight(rows, prover(MAPF), prover(arguments.peer), arguments)
    summarise(duels, "The release")
    both = [(duel.ours, duel.theirs) for duel in duels if duel.ours.solved and duel.theirs.solved]
    print_mean("time", [(ours.cpu_s, theirs.cpu_s) for ours, theirs in both])
    print(f"Costs that differ: {sum(ours.cost != theirs.cost for ours, theirs in both)}")
    return None


if __name__ == "__main__":
    main()
