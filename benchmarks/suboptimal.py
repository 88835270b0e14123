"""First plans: `lacam` beside lacam3, `eecbs` beside EECBS, `lns2` beside MAPF-LNS2, and
`prioritized` alone.

Each figure is the median CPU time of whole processes, run in turns, and the sum of costs.
"""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from duel import Attempt
from timing import measure, measure_mapf, movingai_files, print_table


class Case(NamedTuple):
    map: str
    scenario: int
    agents: int
    neighbors: int = 4


LACAM = [
    Case("warehouse-10-20-10-2-1", 1, 1000),
    Case("random-32-32-20", 1, 400),
    Case("warehouse-10-20-10-2-1", 2, 500),
    Case("random-32-32-20", 2, 400),
    Case("room-64-64-8", 3, 800),
    Case("maze-32-32-2", 4, 300),
    Case("den520d", 5, 1000),
]
EECBS = [
    Case("warehouse-10-20-10-2-1", 1, 200),
    Case("random-32-32-20", 1, 150),
    Case("warehouse-10-20-10-2-1", 2, 300),
    Case("random-32-32-20", 2, 175),
    Case("room-32-32-4", 3, 80),
    Case("maze-32-32-2", 4, 50),
    Case("den520d", 5, 400),
]
LNS2 = [
    Case("random-32-32-20", 1, 200),
    Case("random-32-32-20", 1, 350),
    Case("warehouse-10-20-10-2-1", 1, 400),
    Case("ost003d", 1, 400),
]
PRIORITIZED = [
    Case("warehouse-10-20-10-2-1", 1, 400),
    Case("random-32-32-20", 1, 200),
    Case("random-32-32-20", 1, 150, neighbors=32),
    Case("warehouse-10-20-10-2-2", 1, 300, neighbors=8),
    Case("den520d", 1, 200, neighbors=32),
]

Program = Callable[[Case, argparse.Namespace], Attempt]


def files(case: Case, arguments: argparse.Namespace) -> tuple[Path, Path]:
    return movingai_files(arguments.data / "movingai", case.map, f"random-{case.scenario}")


def ours(solver: str, case: Case, arguments: argparse.Namespace) -> Attempt:
    flags = ["-k", case.agents, "--neighbors", case.neighbors, "--solver", solver]
    run = measure_mapf(*files(case, arguments), *flags, time_limit=arguments.time_limit)
    return Attempt(run.cpu_s, run.result.get("sum_of_costs"))


def lacam3(case: Case, arguments: argparse.Namespace) -> Attempt:
    grid, scenario = files(case, arguments)
    flags = ["-m", grid, "-i", scenario, "-N", case.agents, "--no-star", "-v", 1, "-o", "plan.txt"]
    return peer([arguments.lacam3, *flags], r"sum_of_costs: ([1-9]\d*)", arguments.time_limit)


def eecbs(case: Case, arguments: argparse.Namespace) -> Attempt:
    grid, scenario = files(case, arguments)
    flags = ["-m", grid, "-a", scenario, "-k", case.agents, "--suboptimality=1.2"]
    return peer([arguments.eecbs, *flags], r"Succeed,(\d+)", arguments.time_limit)


def lns2(case: Case, arguments: argparse.Namespace) -> Attempt:
    grid, scenario = files(case, arguments)
    flags = ["-m", grid, "-a", scenario, "-k", case.agents, "--maxIterations", 0]
    pattern = r"iterations = \d+, solution cost = (\d+)"
    return peer([arguments.lns2, *flags], pattern, arguments.time_limit)


def peer(command: Sequence[object], cost_pattern: str, time_limit: int) -> Attempt:
    run = measure([*command, "-t", time_limit], kill_after_s=2 * time_limit)
    found = re.search(cost_pattern, run.output)
    return Attempt(run.cpu_s, int(found[1]) if found else None)


def compare(
    cases: Sequence[Case], programs: dict[str, Program], arguments: argparse.Namespace
) -> None:
    rows = []
    for case in cases:
        attempts: dict[str, list[Attempt]] = {name: [] for name in programs}
        for turn in range(arguments.repeats):
            for name in reversed(programs) if turn % 2 else programs:
                attempts[name].append(programs[name](case, arguments))
        ranked = (sorted(each, key=lambda attempt: attempt.cpu_s) for each in attempts.values())
        medians = [each[len(each) // 2] for each in ranked]
        discs = f" discs, {case.neighbors} neighbours" * (case.neighbors > 4)
        times = [f"{each.cpu_s:.2f} s" for each in medians]
        costs = [f"{each.cost:,}" if each.solved else "no plan" for each in medians]
        rows.append([case.map, case.scenario, f"{case.agents:,}{discs}", *times, *costs])
    figures = [f"{name} {figure}" for figure in ("time", "cost") for name in programs]
    print_table(["Map", "Scenario", "Agents", *figures], rows)
    print()


def main() -> None:
    def absolute(name: str) -> Path:
        return Path(name).resolve()

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=absolute, help="the folder that holds movingai/")
    parser.add_argument("--lacam3", type=absolute, help="lacam3's binary")
    parser.add_argument("--eecbs", type=absolute, help="EECBS's binary")
    parser.add_argument("--lns2", type=absolute, help="MAPF-LNS2's binary")
    parser.add_argument("--only", help="one of our solvers")
    parser.add_argument("--time-limit", type=int, default=60)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    for solver, cases, peers in [
        ("lacam", LACAM, {"lacam3": lacam3} if arguments.lacam3 else {}),
        ("eecbs", EECBS, {"EECBS": eecbs} if arguments.eecbs else {}),
        ("lns2", LNS2, {"MAPF-LNS2": lns2} if arguments.lns2 else {}),
        ("prioritized", PRIORITIZED, {}),
    ]:
        if arguments.only in (None, solver):
            compare(cases, {f"`{solver}`": partial(ours, solver), **peers}, arguments)


if __name__ == "__main__":
    main()
