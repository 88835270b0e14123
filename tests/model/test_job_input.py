"""The forms of real jobs: what they mean in small cases, and what bad ones are told."""

import json
import pickle

import pytest

from mapf_core import Agent, Between, InputError, Instance, Stay, UnderWay, load, solve, validate
from mapf_core.view import PlanView
from mapf_plugins.domains import Graph

LANE = Graph({"a": (0, 0), "b": (4, 0), "c": (8, 0)}, [("a", "b", 4), ("b", "c", 4)])
FILE = {
    "vertices": LANE.nodes,
    "edges": [{"from": u, "to": v, "duration": 4} for u, v, *_ in LANE.links],
}


def costs(instance):
    """The verdicts of a constraint tree and of a joint search, both with TRDP."""
    return {solve(instance, solver).cost for solver in ("cbs-trdp", "ma-astar-trdp")}


def test_python_takes_the_forms_as_a_file_has_them():
    start, stay = {"from": "a", "to": "b", "elapsed": 1}, {"at": "b", "stay": 2}
    agent = Agent(start, "c", via=[stay])
    assert agent == Agent("a", "c", via=[Stay("b", 2)], under_way=UnderWay("b", 1))
    instance = Instance(LANE, [agent], exclusive=[[{"from": "a", "to": "b"}]], executable=True)
    assert instance.exclusive == ((Between("a", "b"),),)
    assert pickle.loads(pickle.dumps(instance)) == instance
    assert solve(instance).paths == [[("a", -1), ("b", 3), ("b", 5), ("c", 9)]]
    assert "stays 2" in PlanView(solve(instance))._repr_html_()


@pytest.mark.parametrize("stay", [1, 2, 5])
def test_a_stay_is_no_loop_and_counts_on_the_goal(stay):
    assert costs(Instance(LANE, [Agent("a", "c", via=[Stay("b", stay)])])) == {8 + stay}
    at_home = Instance(LANE, [Agent("a", "a", via=[Stay("a", stay)])], wait=2)
    assert costs(at_home) == {stay + stay % 2}
    assert validate(at_home, [[("a", 0)]]).sum_of_costs == stay + stay % 2


def test_a_stay_must_be_unbroken_and_where_agents_may_wait():
    instance = Instance(LANE, [Agent("b", "c", via=[Stay("b", 2)])])
    path = [("b", 0), ("b", 1), ("a", 5), ("b", 9), ("b", 10), ("c", 14)]
    assert "without a stay of 2 at" in validate(instance, [path]).fault.message
    assert "No agent may wait" in solve(Instance(LANE, instance.agents, no_wait=["b"])).message


def test_waiting_for_an_obstacle_that_has_not_appeared_yet_is_no_loop():
    visitor = [("b", 20), ("c", 24)]
    assert costs(Instance(LANE, [("a", "b")], moving_obstacles=[visitor])) == {21}


def test_nothing_before_time_0_collides():
    ahead = Agent("a", "c", under_way=UnderWay("b", 1))
    assert costs(Instance(LANE, [ahead, ("a", "a")], robust=3)) == {7}
    assert costs(Instance(LANE, [ahead, ("a", "a")], radius=0.4, tick=1)) == {7}
    with pytest.raises(InputError, match="overlap at their starts"):
        Instance(LANE, [ahead, ("a", "a")], radius=0.6)


@pytest.mark.parametrize("radius", [None, 0.4])
def test_an_executable_plan_keeps_clear_of_only_the_rest_of_a_move_under_way(radius):
    ahead = Agent("a", "c", under_way=UnderWay("b", 3))
    instance = Instance(LANE, [ahead, ("a", "b")], radius=radius, tick=1, executable=True)
    assert costs(instance) == {5 + 9}
    too_soon = [[("a", -3), ("b", 1), ("c", 5)], [("a", 0), ("b", 4)]]
    assert validate(instance, too_soon).fault.time == 1


@pytest.mark.parametrize(("elapsed", "cost"), [(1, 3 + 9), (3, 1 + 6)])
def test_a_disc_under_way_holds_up_only_those_that_cross_ahead_of_it(elapsed, cost):
    nodes = {**LANE.nodes, "north": (2, 3), "south": (2, -3)}
    crossing = Graph(nodes, [*LANE.links, ("north", "south")])
    agents = [Agent("a", "b", under_way=UnderWay("b", elapsed)), ("north", "south")]
    assert costs(Instance(crossing, agents, radius=0.4, tick=1, executable=True)) == {cost}


def test_a_move_under_way_is_finished_even_if_it_is_closed_and_blocks_its_edge():
    ahead = Agent("a", "b", under_way=UnderWay("b", 1))
    assert costs(Instance(LANE, [ahead], closed=[("a", "b")])) == {3}
    result = solve(Instance(LANE, [ahead, ("b", "a")]))
    assert result.status == "unsolvable"
    assert "its move between" in result.message


def test_points_may_be_under_way_at_one_spot():
    slow = Agent("a", "b", speed=0.5, leaves=True, under_way=UnderWay("b", 2))
    quick = Agent("a", "c", under_way=UnderWay("b", 1))
    result = solve(Instance(LANE, [slow, quick]), {"extends": "auto", "search": "cbs"})
    assert (result.cost, result.optimal) == (6 + 7, True)


def test_an_edge_of_a_group_is_free_while_an_agent_stands_at_its_end():
    group = [Between("a", "b"), Between("c", "b")]
    assert costs(Instance(LANE, [("a", "a"), ("c", "b")], exclusive=[group])) == {4}
    assert costs(Instance(LANE, [("a", "b"), ("b", "c")], exclusive=[group])) == {4 + 8}


def test_a_plan_in_which_one_follows_another_is_not_executable():
    trips, plan = [("a", "b"), ("b", "c")], [[("a", 0), ("b", 4)], [("b", 0), ("c", 4)]]
    for radius in (None, 0.3):
        assert validate(Instance(LANE, trips, radius=radius), plan)
        strict = Instance(LANE, trips, radius=radius, executable=True)
        assert validate(strict, plan).fault.kind == "executable"
        assert solve(strict).cost == 4 + 8


def test_a_place_that_is_named_like_a_vertex_keeps_no_disc_off_that_vertex():
    class Reaching(Graph):
        def holds(self, vertex):
            return ["c"] * (vertex == "a")

    trips = [("a", "a"), Agent("b", "b", via=["c"])]
    assert costs(
        Instance(Reaching(LANE.nodes, LANE.links), trips, radius=0.3, executable=True)
    ) == {8}


@pytest.mark.parametrize(
    ("own", "shared", "cause"),
    [
        ({"via": [{"at": "z", "stay": 1}]}, {}, "waypoint .z. is blocked or not on the map"),
        ({"via": [{"at": "b", "stay": -1}]}, {}, r"via\[0\].stay: expected a number"),
        ({"via": [{"at": "b"}]}, {}, "'stay' is missing"),
        ({"via": [{"at": "b", "stay": 1e9}]}, {}, "use a longer tick"),
        ({"closed": [["a", "c"]]}, {}, r"closed\[0\]: .* no edge joins"),
        ({"closed": ["a", "b"]}, {}, r"expected \[from, to\]"),
        ({}, {"closed": [["a", "z"]]}, "not on the map"),
        ({"start": {"from": "a", "to": "c", "elapsed": 1}}, {}, "no edge that leads there"),
        ({"start": {"from": "a", "to": "b", "elapsed": 4}}, {}, "takes only 4; let it start at"),
        ({"start": {"from": "a", "to": "b", "elapsed": 1}, "release": 1}, {}, "a release"),
        ({}, {"exclusive": [[{"from": "a", "to": "c"}]]}, r"exclusive\[0\]\[0\]: .* no edge"),
        ({}, {"executable": "yes"}, "true or false"),
    ],
)
def test_a_bad_form_is_told_with_file_and_line(own, shared, cause, tmp_path):
    agent = {"start": "a", "goal": "c", **own}
    (tmp_path / "job.json").write_text(json.dumps({**FILE, **shared, "agents": [agent]}))
    with pytest.raises(InputError, match=rf"job\.json, line 1: .*{cause}"):
        load(tmp_path / "job.json")


def test_a_refusal_names_the_form_that_needs_an_option():
    instance = Instance(LANE, [Agent("a", "c", via=[Stay("b", 2)])])
    with pytest.raises(InputError, match=r"option kinds.* needed for a stay at a waypoint\."):
        solve(instance, "bcp")
