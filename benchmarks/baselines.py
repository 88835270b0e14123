"""The baselines on random-32-32-20, and `pbs` beside its authors' C++.

Each figure is the median CPU time of whole processes, run in turns, and the sum of costs.
"""

from __future__ import annotations

import argparse
from functools import partial
from pathlib import Path

from duel import Attempt
from suboptimal import Case, Program, compare, files, ours, peer

AGENTS = {"icts": 10, "ecbs": 80, "pbs": 100}
PBS = [
    Case("random-32-32-20", 1, 150),
    Case("random-32-32-20", 2, 175),
    Case("random-32-32-10", 3, 200),
    Case("room-64-64-8", 4, 100),
    Case("warehouse-10-20-10-2-1", 5, 250),
    Case("den520d", 1, 200),
]


def pbs(case: Case, arguments: argparse.Namespace) -> Attempt:
    grid, scenario = files(case, arguments)
    flags = ["-m", grid, "-a", scenario, "-k", case.agents]
    return peer([arguments.pbs, *flags], r"Succeed,(\d+)", arguments.time_limit)


def main() -> None:
    def absolute(name: str) -> Path:
        return Path(name).resolve()

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=absolute, help="the folder that holds movingai/")
    parser.add_argument("--pbs", type=absolute, help="the binary of Jiaoyang-Li/PBS")
    parser.add_argument("--scenarios", type=int, default=5)
    parser.add_argument("--time-limit", type=int, default=10)
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    for solver, agents in AGENTS.items():
        cases = [Case("random-32-32-20", n + 1, agents) for n in range(arguments.scenarios)]
        compare(cases, {f"`{solver}`": partial(ours, solver)}, arguments)
    if arguments.pbs:
        programs: dict[str, Program] = {"`pbs`": partial(ours, "pbs"), "PBS": pbs}
        compare(PBS, programs, arguments)


if __name__ == "__main__":
    main()
