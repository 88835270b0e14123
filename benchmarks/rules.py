"""What a rule that forbids nothing costs, with and without a reach.

Usage: python benchmarks/rules.py DATA, the folder that holds movingai/
"""

from __future__ import annotations

import sys
import time
from pathlib import Path

from timing import movingai_files, print_table

from mapf_core import Instance, Solver, compose, load, solve
from mapf_core.plugin import Move, Rule

ROWS = (
    ("auto", "random-32-32-10", 70),
    ("auto", "random-32-32-20", 50),
    ("auto", "den520d", 40),
    ("eecbs", "random-32-32-10", 200),
    ("eecbs", "warehouse-10-20-10-2-1", 150),
)
SCENARIOS = 3


class Anywhere(Rule):
    name = "anywhere"

    def forbids(self, first: Move, second: Move) -> bool:
        return False


class Nearby(Anywhere):
    name = "nearby"
    reach = 1


def cpu_seconds(instance: Instance, solver: Solver) -> float:
    """The quickest of a few runs, or the first if that is slow."""
    times: list[float] = []
    while len(times) < 3 and sum(times) < 1:
        began = time.process_time()
        result = solve(instance, solver)
        times.append(time.process_time() - began)
        if result.status != "solved":
            sys.exit(f"{solver.name} on {instance.files}: {result.message}")
    return min(times)


def main(folder: Path) -> None:
    table = []
    for preset, name, agents in ROWS:
        files = (movingai_files(folder, name, f"random-{n + 1}") for n in range(SCENARIOS))
        solvers = [compose(preset, add=rules) for rules in ([], [Nearby], [Anywhere])]
        runs = [[cpu_seconds(load(*each, k=agents), s) for s in solvers] for each in files]
        plain, *ruled = map(sum, zip(*runs, strict=True))
        table.append([preset, name, agents, f"{plain:.2f} s", *(f"{t / plain:.1f}" for t in ruled)])
    print_table(["Solver", "Map", "Agents", "No rule", "With reach 1", "Without a reach"], table)


if __name__ == "__main__":
    main(Path(sys.argv[1], "movingai"))
