"""One of our optimal solvers beside Lazy CBS and CBSH2-RTC-CHBP, on the hardest classic instances.

The rows have the columns map, scen, agents and best_sum_of_costs. A row counts as solved if
the whole process proves the right cost within the limit of CPU time. The exit code is 1 if one of
our costs or lower bounds is wrong.
"""

from __future__ import annotations

import argparse
import re
import statistics
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from row_files import add_row_arguments, read_rows
from timing import measure, measure_mapf, movingai_files, print_table


class Problem(NamedTuple):
    grid: Path
    scenario: Path
    agents: int
    wall_s: float


class Attempt(NamedTuple):
    cpu_s: float
    cost: int | None
    lower_bound: int = 0


Program = Callable[[str, Problem], Attempt]


def ours(solver: str, problem: Problem) -> Attempt:
    flags = "-k", problem.agents, "--solver", solver
    run = measure_mapf(problem.grid, problem.scenario, *flags, time_limit=problem.wall_s)
    cost = run.result["sum_of_costs"] if run.result.get("optimal") else None
    return Attempt(run.cpu_s, cost, run.result.get("lower_bound") or 0)


def lazy_cbs(binary: str, problem: Problem) -> Attempt:
    flags = "--map", problem.grid, "--agents", problem.scenario, "--upto", problem.agents
    run = measure([binary, *flags], kill_after_s=problem.wall_s)
    # It prints only an optimal plan: a line for each agent, of steps such as 12:(3,4).
    paths = [re.findall(r"(\d+):\(", line) for line in run.output.splitlines()]
    cost = sum(int(times[-1]) for times in paths if times)
    return Attempt(run.cpu_s, cost if len(paths) == problem.agents else None)


def chbp(binary: str, problem: Problem) -> Attempt:
    flags = "-m", problem.grid, "-a", problem.scenario, "-k", problem.agents, "-t", problem.wall_s
    run = measure([binary, *flags, "--cluster_heuristics=CHBP"], kill_after_s=problem.wall_s)
    _, found, figures = run.output.partition(": Optimal,")
    return Attempt(run.cpu_s, int(figures.split(",")[0]) if found else None)


def parse_arguments() -> argparse.Namespace:
    def absolute(name: str) -> Path:
        return Path(name).resolve()

    parser = argparse.ArgumentParser(description=__doc__)
    add_row_arguments(parser, "frontier")
    parser.add_argument("data", type=absolute, help="the folder that holds movingai/")
    parser.add_argument("--solver", default="auto", help="our preset, or a config's absolute path")
    parser.add_argument("--lazy-cbs", type=absolute, help="that peer's binary")
    parser.add_argument("--chbp", type=absolute, help="that peer's binary")
    parser.add_argument("--scenario", help="in place of each row's, such as random-2")
    parser.add_argument("--time-limit", type=float, default=10, help="in CPU seconds")
    parser.add_argument(
        "--stretch", type=float, default=1, help="wall time for each CPU second, on a busy machine"
    )
    arguments = parser.parse_args()
    arguments.rows = read_rows(parser, arguments)
    return arguments


def main() -> int:
    arguments = parse_arguments()
    programs: dict[str, tuple[Program, str]] = {f"`{arguments.solver}`": (ours, arguments.solver)}
    if arguments.lazy_cbs:
        programs["Lazy CBS"] = lazy_cbs, arguments.lazy_cbs
    if arguments.chbp:
        programs["CBSH2-RTC-CHBP"] = chbp, arguments.chbp

    table: list[list[object]] = []
    times: list[list[float | None]] = []
    wrong = 0
    for row in arguments.rows:
        scenario = arguments.scenario or row["scen"]
        files = movingai_files(arguments.data / "movingai", row["map"], scenario)
        problem = Problem(*files, int(row["agents"]), arguments.time_limit * arguments.stretch)
        attempts = [run(name, problem) for run, name in programs.values()]
        own, costs = attempts[0], [each.cost for each in attempts if each.cost is not None]
        # Off the table's scenario, the cheapest plan of any program stands in for the optimum.
        best = int(row["best_sum_of_costs"]) if scenario == row["scen"] else min(costs, default=0)
        wrong += bool(best) and (own.cost not in (None, best) or own.lower_bound > best)
        solved = [each.cost == best and each.cpu_s <= arguments.time_limit for each in attempts]
        times.append(
            [each.cpu_s if ok else None for each, ok in zip(attempts, solved, strict=True)]
        )
        table.append([row["map"], row["agents"], *(f"{t:.2f}" if t else "" for t in times[-1])])
        print(*table[-1], sep="\t", file=sys.stderr)

    columns = range(len(programs))
    table.append(["**Solved**", len(times), *(sum(bool(t[i]) for t in times) for i in columns)])
    print_table(["Map", "Agents", *programs], table)
    for index, name in list(enumerate(programs))[1:]:
        ratios = [a / b for each in times if (a := each[0]) and (b := each[index])]
        if ratios:
            mean = statistics.geometric_mean(ratios)
            print(f"\nOur time over {name}'s, on {len(ratios)} rows that both solve: {mean:.2f}")
    print(f"\nWrong costs or bounds of ours: {wrong}")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
