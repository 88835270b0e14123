"""First plans on the lane graphs of real fleets, for discs of 0.3 m with random trips.

DATA holds the folders opentcs/, nav2/ and rmf/. Times are CPU seconds from loading to the first
plan or proof. Each executable plan is then driven through its dependency graph under random delays.
The exit code is 1 if two robots touch there.
"""

from __future__ import annotations

import argparse
import itertools
import random
import statistics
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import attrs
import networkx
import numpy
from timing import print_table

import mapf_core
from mapf_core import InputError, Instance, Stay

RADIUS, STAY = 0.3, 20
DRIVES = 3


class Case(NamedTuple):
    file: Path
    robots: int
    seconds: float
    job: str = "plain"


def cases(data: Path) -> Iterator[Case]:
    yield from (Case(plant, 8, 2) for plant in sorted(data.glob("opentcs/*.xml")))
    yield Case(data / "opentcs" / "model.xml", 40, 10)
    graphs = sorted([*data.glob("nav2/*.geojson"), *data.glob("rmf/*.building.yaml")])
    for job, file in itertools.product(("executable", "stays"), graphs):
        yield Case(file, 20, 5, job)


def load(case: Case, seed: int) -> Instance:
    executable = case.job == "executable"
    site = mapf_core.load(case.file, k=case.robots, radius=RADIUS, seed=seed, executable=executable)
    if case.job != "stays":
        return site
    stations = [Stay(agent.start, STAY) for agent in site.agents]
    return site.with_agents(
        [attrs.evolve(agent, via=[stations[i - 1]]) for i, agent in enumerate(site.agents)]
    )


def first_answer(instance: Instance, solver: str, until: float) -> Any:
    def stop(now: Any) -> None:
        if now.upper_bound is not None or time.process_time() > until:
            raise KeyboardInterrupt

    return mapf_core.solve(instance, solver, progress=stop, time_limit=float("inf"))


def drive(instance: Instance, graph: Any, rng: random.Random) -> list[Any]:
    """Each robot's times and positions. A deadlock would be an error of the dependency graph."""
    position = instance.domain.position
    tracks = [[(0.0, *position(agent.start))] for agent in instance.agents]
    ends: dict[Any, float] = {}
    for key in networkx.topological_sort(graph):
        action = graph.nodes[key]
        ready = max((ends[each] for each in graph.predecessors(key)), default=0)
        start = ready + 1e-6 + rng.choice([0, 0, 0, 1, 9]) * rng.random()
        ends[key] = start + (action["end"] - action["start"]) * rng.uniform(0.7, 2.5)
        tracks[key[0]] += [
            (start, *position(action["source"])),
            (ends[key], *position(action["target"])),
        ]
    return [numpy.array(track) for track in tracks]


def least_gap(one: Any, other: Any) -> float:
    """Exact, since both robots move straight between the times at which either turns."""
    times = numpy.union1d(numpy.concatenate([one[:, 0], other[:, 0]]), [1e9])
    axes = range(1, one.shape[1])
    mine, theirs = (
        numpy.stack([numpy.interp(times, track[:, 0], track[:, axis]) for axis in axes])
        for track in (one, other)
    )
    apart, drift = (mine - theirs)[:, :-1], numpy.diff(mine - theirs)
    share = (-(apart * drift).sum(0) / numpy.maximum((drift**2).sum(0), 1e-30)).clip(0, 1)
    return float(numpy.linalg.norm(apart + share * drift, axis=0).min())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument("--solver", default="auto")
    arguments = parser.parse_args()
    table, touches = [], False
    for case in cases(arguments.data):
        seconds, gaps, plans, proofs = [], [], 0, 0
        for seed in range(arguments.seeds):
            began = time.process_time()
            try:
                instance = load(case, seed)
            except InputError as error:
                print(error, file=sys.stderr)
                break
            result = first_answer(instance, arguments.solver, began + case.seconds)
            seconds.append(time.process_time() - began)
            plans += bool(result.plan)
            proofs += result.status == "unsolvable"
            if not (result.plan and instance.executable):
                continue
            graph = mapf_core.action_dependency_graph(instance, result.plan)
            for number in range(DRIVES):
                tracks = drive(instance, graph, random.Random(seed * DRIVES + number))
                gaps += itertools.starmap(least_gap, itertools.combinations(tracks, 2))
        if seconds:
            touches |= min(gaps, default=2 * RADIUS) < 2 * RADIUS - 1e-6
            answers = plans, proofs, len(seconds) - plans - proofs
            times = f"{statistics.median(seconds):.2f}", f"{max(seconds):.2f}"
            gap = f"{min(gaps):.2f}" if gaps else ""
            table.append([case.file.name, case.robots, case.job, *answers, *times, gap])
    header = ["Graph", "Robots", "Job", "Plans", "Proofs", "Neither", "Median", "Slowest"]
    print_table([*header, "Closest, in m"], table)
    return int(touches)


if __name__ == "__main__":
    sys.exit(main())
