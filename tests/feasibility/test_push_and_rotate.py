import os
import random

import attrs
import networkx as nx
import pytest
from pebbles import instance_on, sparse_graph, with_one_way_edges
from support import load_case

from mapf_core import Instance, compose, solve

BUILD = compose({"search": "push-and-rotate"})


def scrambled(rng, graph, starts, moves):
    """Where random moves and rotations take the agents, so that there surely is a plan."""
    now, cycles = list(starts), [] if graph.is_directed() else nx.cycle_basis(graph)
    for _ in range(moves):
        agent, cycle = rng.randrange(len(now)), rng.choice([[], *cycles])
        if (target := rng.choice(list(graph[now[agent]]))) not in now:
            now[agent] = target
        turn = dict(zip(cycle, cycle[1:] + cycle[:1], strict=True))
        now = [turn.get(vertex, vertex) for vertex in now]
    return now


@pytest.mark.parametrize("empty", [0, 1, 2, 5])
def test_it_undoes_random_moves_on_graphs_too_large_to_search(empty):
    rng = random.Random(empty)
    for _ in range(8 * int(os.environ.get("MAPF_EXAMPLES", 1))):
        graph = sparse_graph(rng, rng.randint(10, 22))
        if empty and rng.random() < 0.3:
            graph = with_one_way_edges(rng, graph, strongly_connected=True)
        starts = rng.sample(list(graph), len(graph) - empty)
        goals = scrambled(rng, graph, starts, 600)
        assert solve(instance_on(graph, starts, goals), BUILD).status == "solved"


@pytest.mark.parametrize("empty", [1, 2, 5])
def test_it_visits_waypoints_that_random_moves_have_reached(empty):
    rng = random.Random(empty)
    for _ in range(8 * int(os.environ.get("MAPF_EXAMPLES", 1))):
        graph = sparse_graph(rng, rng.randint(10, 22))
        if rng.random() < 0.3:
            graph = with_one_way_edges(rng, graph, strongly_connected=True)
        stages = [rng.sample(list(graph), len(graph) - empty)]
        for _ in range(3):
            stages.append(scrambled(rng, graph, stages[-1], 200))
        plain = instance_on(graph, stages[0], stages[-1])
        trips = zip(plain.agents, *stages[1:-1], strict=True)
        agents = [attrs.evolve(agent, via=via[: rng.randint(0, 2)]) for agent, *via in trips]
        assert solve(plain.with_agents(agents), BUILD).status == "solved"


@pytest.mark.parametrize("empty", [0, 1])
def test_it_sorts_a_full_grid(empty):
    rng, cells = random.Random(0), [(x, y) for x in range(6) for y in range(6)]
    ends = (rng.sample(cells, len(cells) - empty) for _ in range(2))
    assert solve(Instance(["." * 6] * 6, zip(*ends, strict=True)), BUILD).status == "solved"


def test_agents_that_do_not_meet_move_side_by_side():
    lanes = Instance(["." * 20] * 3, [((0, y), (19, y)) for y in range(3)])
    assert solve(lanes, BUILD).makespan == 19


def test_a_dead_end_is_emptied_once_to_reverse_its_agents():
    depth = 40
    rows = ["." * (depth + 8), *["@" * depth + "." * 8] * 7]
    result = solve(Instance(rows, [((x, 0), (depth - 1 - x, 0)) for x in range(depth)]), BUILD)
    assert result.makespan < 8 * depth


@pytest.mark.parametrize(("graph", "makespan"), [(nx.Graph, 1), (nx.DiGraph, 29)])
def test_a_loop_is_travelled_the_short_way_if_its_edges_allow(graph, makespan):
    instance = instance_on(nx.cycle_graph(30, graph), [0, 1, 2, 10], [29, 0, 1, 9])
    assert solve(instance, BUILD).makespan == makespan


def test_it_gives_up_where_an_agent_cannot_return():
    result = solve(instance_on(nx.path_graph(4, nx.DiGraph), [0, 1], [2, 3]), BUILD)
    assert result.status == "gave_up"
    assert "one-way edges" in result.message


def test_the_waits_of_a_huge_plan_are_merged():
    rng, cells = random.Random(0), [(x, y) for x in range(16) for y in range(16)]
    ends = (rng.sample(cells, len(cells) - 1) for _ in range(2))
    result = solve(Instance(["." * 16] * 16, zip(*ends, strict=True)), BUILD)
    assert result.sum_of_costs > 500_000
    assert sum(map(len, result.paths)) < result.sum_of_costs / 2


@pytest.mark.parametrize("name", ["dead-end-large-room", "full-maze-yes", "dense-ring"])
def test_known_tight_instances(name):
    assert solve(load_case(name), BUILD).status == "solved"
