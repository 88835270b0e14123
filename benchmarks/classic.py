"""The default solver beside CBSH2-RTC on classic MAPF.

The rows have the columns map, scen, agents and best_sum_of_costs, which may be empty.
Rows with an empty cbsh2_rtc_cpu_s column count as the frontier.
"""

from __future__ import annotations

from argparse import Namespace

from duel import Attempt, fight, parse_arguments, summarise
from row_files import Row
from timing import measure, measure_mapf, movingai_files


def ours(row: Row, arguments: Namespace) -> Attempt:
    files = movingai_files(arguments.data / "movingai", row["map"], row["scen"])
    run = measure_mapf(*files, "-k", row["agents"], time_limit=arguments.time_limit)
    return Attempt(run.cpu_s, run.result["sum_of_costs"] if run.result.get("optimal") else None)


def theirs(row: Row, arguments: Namespace) -> Attempt:
    grid, scenario = movingai_files(arguments.data / "movingai", row["map"], row["scen"])
    flags = ["-m", grid, "-a", scenario, "-k", row["agents"], "-t", arguments.time_limit]
    run = measure([arguments.peer, *flags], kill_after_s=4 * arguments.time_limit)
    _, found, figures = run.output.partition(": Optimal,")
    return Attempt(run.cpu_s, float(figures.split(",")[0]) if found else None)


def main() -> None:
    arguments = parse_arguments(__doc__, "classic")
    duels = fight(arguments.rows, ours, theirs, arguments)
    summarise(duels, "CBSH2-RTC")
    wrong = [
        duel
        for duel in duels
        for known in (duel.row["best_sum_of_costs"], duel.theirs.cost)
        if known and duel.ours.cost not in (None, float(known))
    ]
    frontier = [duel for duel in duels if duel.row.get("cbsh2_rtc_cpu_s") == ""]
    print(f"\nWrong costs: {len(wrong)}")
    print(
        f"Frontier rows: {len(frontier)}; auto solves {sum(d.ours.solved for d in frontier)}, "
        f"CBSH2-RTC {sum(d.theirs.solved for d in frontier)}"
    )


if __name__ == "__main__":
    main()
