"""The throughput of lifelong planners and task assigners, and their time and memory.

Each run is a process of its own. Steps are timed by the clock on the wall, so use an idle core.
"""

from __future__ import annotations

import argparse
import csv
import json
import random
import re
import statistics
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import attrs
from timing import measure, print_table

import mapf_core

ROWS = Path(__file__).with_name("rows") / "lifelong.csv"
OTHER_MAPS = (("room-32-32-4", 200), ("maze-32-32-4", 200), ("empty-32-32", 600), ("den312d", 500))
POOLS = (
    ("random-32-32-20", 100, 1, 1.5),
    ("random-32-32-20", 100, 2, 3),
    ("random-32-32-20", 100, 4, 1.5),
    ("room-32-32-4", 150, 2, 1.5),
)
ASSIGNERS = ("nearest", "matching")
LONG_RUN = 20_000


def simulate(problem: str, turns: bool, config: Any, seed: int, **limits: Any) -> dict[str, Any]:
    """Seed 0 is the problem as it stands. Any other also shuffles its tasks."""
    jobs = mapf_core.load_jobs(problem, turns=turns)
    if seed:
        jobs = attrs.evolve(jobs, tasks=random.Random(seed).sample(jobs.tasks, len(jobs.tasks)))
    run = mapf_core.simulate(jobs, config, seed=seed, **limits)
    times = {"late": run.late_steps, "longest": max(run.planning_s), "prepared": run.preparation_s}
    return {"tasks": run.tasks_finished, **times, **steps_a_task(run)}


def steps_a_task(run: mapf_core.Simulation) -> dict[str, float]:
    """How long the finished tasks took on average, up to the first errand and after it."""
    free, begun, spans = {}, {}, []
    for time, robot, task, done in run.events:
        if done == 1:
            begun[robot] = time
        if done and done == len(run.jobs.tasks[run.tasks[task].entry]):
            spans.append((begun[robot] - free.get(robot, 0), time - begun[robot]))
            free[robot] = time
    means = map(statistics.fmean, zip(*spans or [(0, 0)], strict=True))
    return dict(zip(("empty", "loaded"), means, strict=True))


def keep_going(rows: list[str], robots: int, steps: int) -> dict[str, Any]:
    """Drives a `Fleet`, which keeps no record, and notes the megabytes in use now and then."""
    dice = random.Random(0)
    cells = [(x, y) for y, row in enumerate(rows) for x, cell in enumerate(row) if cell == "."]
    fleet, megabytes = mapf_core.Fleet(rows), []
    for robot, start in enumerate(dice.sample(cells, robots)):
        fleet.add(robot, start, [dice.choice(cells)])
    for step in range(1, steps + 1):
        for robot in fleet.report(fleet.step(0.0005)):
            fleet.set_goals(robot, [dice.choice(cells)])
        if step % (steps // 4) == 0:
            megabytes.append(int(Path("/proc/self/statm").read_text().split()[1]) * 4096 / 1e6)
    return {"megabytes": megabytes}


def apart(function: Callable[..., dict[str, Any]], **arguments: Any) -> dict[str, Any]:
    call = json.dumps([function.__name__, arguments], default=str)
    run = measure([sys.executable, Path(__file__).resolve(), "--call", call], kill_after_s=7200)
    if not run.result:
        sys.exit(f"this run failed: {call}")
    result = run.result | {"peak_mb": run.peak_mb}
    print(call, result, file=sys.stderr)
    return result


@attrs.frozen
class Benchmarks:
    data: Path
    seed: int
    steps: int | None
    step_time: float | None
    only: str

    def wants(self, name: str, turns: bool) -> bool:
        return bool(re.search(self.only, f"{name} {'turns' if turns else 'plain'}"))

    def run(
        self, problem: Path, turns: bool, config: Any = None, steps: int = 300, seconds: float = 0.1
    ) -> dict[str, Any]:
        limits = {"steps": self.steps or steps, "step_time": self.step_time or seconds}
        path = self.data / "league" / problem
        return apart(simulate, problem=path, turns=turns, config=config, seed=self.seed, **limits)

    def peers(self) -> None:
        table, ratios = [], []
        for row in csv.DictReader(ROWS.read_text().splitlines()):
            problem, turns = Path("2023", row["problem"]), row["turns"] == "yes"
            if not self.wants(problem.stem, turns):
                continue
            ours, plain = self.run(problem, turns), self.run(problem, turns, "pibt")
            ratios.append(ours["tasks"] / int(row["best_peer"]))
            tasks = plain["tasks"], row["best_peer"], ours["tasks"]
            table.append([problem.stem, row["turns"], *tasks, f"{ratios[-1]:.2f}", ours["late"]])
        print_table(
            ["Problem", "Turns", "`pibt`", "Best peer", "`windowed`", "Ratio", "Late"], table
        )
        print(f"Geometric mean {statistics.geometric_mean(ratios):.3f}, least {min(ratios):.3f}")

    def maps(self) -> None:
        """Maps on which nothing was tuned."""
        configs = "pibt", {"options": {"windowed": {"guidance": 0}}}, None
        table = []
        for name, robots in OTHER_MAPS:
            with tempfile.TemporaryDirectory() as folder:
                grid = self.data / "movingai/maps" / f"{name}.map"
                problem = random_problem(grid, robots, Path(folder))
                for turns in (turns for turns in (True, False) if self.wants(name, turns)):
                    tasks = [self.run(problem, turns, config)["tasks"] for config in configs]
                    table.append([name, robots, "yes" if turns else "no", *tasks])
        print_table(["Map", "Robots", "Turns", "`pibt`", "Without guidance", "`windowed`"], table)

    def large(self) -> None:
        run = self.run(Path("2023/warehouse_large_8000.json"), True, steps=200, seconds=1)
        row = run["tasks"], run["late"], f"{run['prepared']:.0f} s", f"{run['peak_mb']:,.0f} MB"
        print_table(["Tasks", "Late steps", "Preparation", "Peak memory"], [row])

    def memory(self) -> None:
        rows = ["." * 16 if y % 3 == 0 else ".@@" * 5 + "." for y in range(16)]
        steps = self.steps or LONG_RUN
        run = apart(keep_going, rows=rows, robots=30, steps=steps)
        header = [f"After {steps * quarter // 4:,} steps" for quarter in range(1, 5)]
        print_table(header, [[f"{each:.1f} MB" for each in run["megabytes"]]])

    def assigners(self) -> None:
        """The League's problem of 2024, and pools of other shapes."""
        table = []
        with tempfile.TemporaryDirectory() as folder:
            problems = {"2024": Path("2024/random_32_32_20_100.json")}
            for name, robots, errands, share in POOLS:
                grid = self.data / "movingai/maps" / f"{name}.map"
                label = f"{name}: {robots} robots, {errands} errands, pool {share} N"
                (own := Path(folder, str(len(problems)))).mkdir()
                problems[label] = random_problem(grid, robots, own, errands, numTasksReveal=share)
            for label, problem in problems.items():
                if self.wants(label, True):
                    runs = [self.run(problem, True, {"assigners": [name]}) for name in ASSIGNERS]
                    cells = (f"{r['tasks']} ({r['empty']:.1f} + {r['loaded']:.1f})" for r in runs)
                    table.append([label, *cells, f"{runs[1]['tasks'] / runs[0]['tasks']:.3f}"])
        print("Tasks, and for each the steps before and after its first errand")
        print_table(["Problem", *(f"`{name}`" for name in ASSIGNERS), "Ratio"], table)


def random_problem(grid: Path, robots: int, folder: Path, errands: int = 1, **keys: Any) -> Path:
    """As in 2023, or with `numTasksReveal` as in 2024."""
    rows, dice = grid.read_text().splitlines()[4:], random.Random(0)
    free = [number for number, cell in enumerate("".join(rows)) if cell == "."]
    starts = dice.sample(free, robots)
    tasks = [",".join(map(str, dice.choices(free, k=errands))) for _ in range(50 * robots)]
    lists = {"agentFile": starts, "taskFile": tasks}
    keys = keys or {"taskAssignmentStrategy": "roundrobin"}
    problem = {"mapFile": str(grid), "teamSize": robots, **keys}
    for name, numbers in lists.items():
        (folder / name).write_text("\n".join(map(str, [len(numbers), *numbers])))
    (folder / "problem.json").write_text(json.dumps(problem | {name: name for name in lists}))
    return folder / "problem.json"


def main() -> None:
    if sys.argv[1:2] == ["--call"]:
        name, keywords = json.loads(sys.argv[2])
        print(json.dumps(globals()[name](**keywords)))
        return
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds league/ and movingai/")
    parser.add_argument("part", choices=["peers", "maps", "large", "memory", "assigners"])
    parser.add_argument("--seed", type=int, default=0, help="other than 0, it shuffles the tasks")
    parser.add_argument("--steps", type=int, help="in place of the part's own")
    parser.add_argument("--step-time", type=float, help="likewise, in seconds")
    parser.add_argument("--only", default="", help="a pattern for rows, such as 'random.* turns'")
    given = parser.parse_args()
    benchmarks = Benchmarks(
        given.data.resolve(), given.seed, given.steps, given.step_time, given.only
    )
    getattr(benchmarks, given.part)()


if __name__ == "__main__":
    main()
