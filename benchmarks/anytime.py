"""`anytime` beside the best of lacam3, LG-LaCAM and MAPF-LNS2, each pinned to one core.

A figure is the sum of delays at the time limit: the sum of costs less the sum of distances. On each
row it runs the peer that is best in rows/anytime.csv, or all with `--every-peer`. Where none is
given, the table's figure stands. With `--threads`, it compares `anytime` with itself instead.
"""

from __future__ import annotations

import argparse
import math
import os
import re
import statistics
from collections.abc import Sequence
from pathlib import Path

from row_files import Row, add_row_arguments, read_rows
from timing import measure, measure_mapf, movingai_files, print_table

_LACAM = "-m {map} -i {scen} -N {agents} -t {seconds} -v 1 -o plan.txt"
# By the rows' column: the arguments, and where the output has the sum of costs.
PEERS = {
    "lacam3": (_LACAM, r"sum_of_costs: ([1-9]\d*)"),
    "lg_lacam": (
        _LACAM + " --lg --lg_window 20 --lg_collision_sort --lns --plns_num_refiners 2",
        r"sum_of_costs: ([1-9]\d*)",
    ),
    "lns2": (
        "-m {map} -a {scen} -k {agents} -t {seconds} --maxIterations 100000000",
        r"iterations = \d+, solution cost = ([1-9]\d*)",
    ),
}
LONGER_ON_ONE_THREAD = 1.6


def files(row: Row, arguments: argparse.Namespace) -> tuple[Path, Path]:
    return movingai_files(arguments.data / "movingai", row["map"], row["scen"])


def delays(row: Row, cost: float | str | None) -> float:
    return int(cost) - int(row["sum_of_distances"]) if cost else math.inf


def ours(row: Row, arguments: argparse.Namespace, seconds: float, threads: int = 1) -> float:
    flags = ["-k", row["agents"], "--solver", "anytime", "--threads", threads]
    run = measure_mapf(*files(row, arguments), *flags, time_limit=seconds)
    return delays(row, run.result.get("sum_of_costs"))


def peer(name: str, row: Row, arguments: argparse.Namespace) -> float:
    (template, pattern), (grid, scenario) = PEERS[name], files(row, arguments)
    values = {"map": grid, "scen": scenario, "agents": row["agents"], "seconds": arguments.seconds}
    flags = [word.format(**values) for word in template.split()]
    run = measure([getattr(arguments, name), *flags], kill_after_s=3 * arguments.seconds)
    costs = re.findall(pattern, run.output)
    return delays(row, costs[-1] if costs else None)


def best_peer(row: Row, arguments: argparse.Namespace) -> tuple[float, str]:
    ranked = sorted((delays(row, row[name]), name) for name in PEERS)
    names = [name for _, name in (ranked if arguments.every_peer else ranked[:1])]
    runs = [(peer(name, row, arguments), name) for name in names if getattr(arguments, name)]
    return min(runs, default=(ranked[0][0], f"{ranked[0][1]}, from the table"))


def against_peers(rows: Sequence[Row], arguments: argparse.Namespace) -> None:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    table, ratios = [], []
    for row in rows:
        own, (other, name) = ours(row, arguments, arguments.seconds), best_peer(row, arguments)
        ratios.append(own / other)
        table.append(
            [row["map"], row["agents"], f"{own:,}", f"{other:,}", name, f"{own / other:.2f}"]
        )
    print_table(["Map", "Agents", "`anytime`", "Best peer", "Which", "Ratio"], table)
    if finite := [ratio for ratio in ratios if 0 < ratio < math.inf]:
        mean = statistics.geometric_mean(finite)
        print(f"\nGeometric mean of the {len(finite)} rows on which both have a plan: {mean:.2f}")


def against_one_thread(rows: Sequence[Row], arguments: argparse.Namespace) -> None:
    seconds, longer = arguments.seconds, arguments.seconds * LONGER_ON_ONE_THREAD
    table = []
    for row in rows:
        many, one = ours(row, arguments, seconds, arguments.threads), ours(row, arguments, longer)
        table.append([row["map"], row["agents"], f"{many:,}", f"{one:,}", f"{many / one:.3f}"])
    runs = [f"{arguments.threads} threads, {seconds} s", f"1 thread, {longer:g} s"]
    print_table(["Map", "Agents", *runs, "Ratio"], table)


def main() -> None:
    def absolute(name: str) -> Path:
        return Path(name).resolve()

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=absolute, help="the folder that holds movingai/")
    add_row_arguments(parser, "anytime")
    for name in PEERS:
        parser.add_argument(f"--{name.replace('_', '-')}", type=absolute, help="that peer's binary")
    parser.add_argument("--every-peer", action="store_true")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--seconds", type=int, default=10)
    arguments = parser.parse_args()
    rows = read_rows(parser, arguments)
    (against_one_thread if arguments.threads > 1 else against_peers)(rows, arguments)


if __name__ == "__main__":
    main()
