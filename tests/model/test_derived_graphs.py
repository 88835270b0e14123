"""The graphs that agents get share the map's storage, and read like graphs built from scratch."""

import itertools
import math
import random

import pytest

from mapf_core import Agent, Instance
from mapf_core._model._compiled import CompiledInstance
from mapf_core._solve._features import features_of
from mapf_core.plugin import Graph
from mapf_plugins import domains


def edges_of(graph):
    size = range(len(graph))
    forth = {(u, v): ticks for u in size for v, ticks in graph.successors(u)}
    assert forth == {(u, v): ticks for v in size for u, ticks in graph.predecessors(v)}
    assert graph.undirected == all(forth.get((v, u)) == t for (u, v), t in forth.items())
    return forth


def test_edits_change_just_the_edges_that_they_name():
    for seed in range(60):
        rng = random.Random(seed)
        size, edges = rng.choice([3, 33, 100]), {}
        for u, v in (rng.sample(range(size), 2) for _ in range(2 * size)):
            edges[u, v] = edges[v, u] = rng.randint(1, 3)
        if seed % 2:
            edges.popitem()
        rows = [[(v, t) for (w, v), t in edges.items() if w == u] for u in range(size)]
        graph = original = Graph(rows, range(size), [], 1)
        before = dict(edges)
        for _ in range(3):
            avoid = rng.sample(range(size), rng.randint(0, 1))
            closed = rng.sample(sorted(before), rng.randint(0, 1))
            closed += [(v, u) for u, v in closed if rng.random() < 0.5]
            edges = {(u, v): t for (u, v), t in edges.items() if v not in avoid}
            edges = {ends: t for ends, t in edges.items() if ends not in closed}
            absent = [ends for ends in itertools.permutations(range(3), 2) if ends not in edges]
            added = {ends: 2 for ends in absent if rng.random() < 0.2}
            graph = graph._edited(avoid, closed, [(*ends, t) for ends, t in added.items()])
            edges |= added
            assert edges_of(graph) == edges, seed
        slow, slow_edges = (
            graph._retimed([0, 5, 5, 7]),
            {e: 5 + t // 3 * 2 for e, t in edges.items()},
        )
        assert edges_of(slow) == edges_of(slow._extended([(1, 1, 0)], True)) == slow_edges
        assert edges_of(slow._edited([1], [], [])) == {
            e: t for e, t in slow_edges.items() if e[1] != 1
        }
        longer = graph._extended([(1, 1, 0)], True)
        assert (edges_of(longer), longer.place(size), len(longer)) == (edges, 1, size + 1)
        assert edges_of(original) == before


@pytest.mark.parametrize("tick", [0.01, 0.3, 1])
def test_a_grid_at_another_speed_has_the_durations_of_that_speed(tick):
    speeds, grid = (0.3, 0.77, 1, 2.5), domains.Grid(["....", ".@..", "....", "...."], 16)
    agents = [Agent((x, 0), (x, 3), speed=speed) for x, speed in enumerate(speeds)]
    compiled = CompiledInstance(Instance(grid, agents, tick=tick), "sum_of_costs")
    cell = compiled.roadmap.vertex
    for speed, graph in zip(speeds, compiled.graphs, strict=True):
        edges = edges_of(graph)
        assert len(edges) > 60
        for (u, v), ticks in edges.items():
            assert ticks == max(1, int(math.dist(cell(u), cell(v)) / speed / tick + 0.5))


@pytest.mark.parametrize(("back", "undirected"), [(1.1, True), (1.4, False)])
def test_a_graph_is_undirected_only_if_it_is_at_every_speed(back, undirected):
    lane = domains.Graph("ab", [("a", "b", 1.1, True), ("b", "a", back, True)])
    instance = Instance(lane, [Agent("a", "b", speed=0.5)])
    assert ("undirected" in features_of(instance)) == undirected
