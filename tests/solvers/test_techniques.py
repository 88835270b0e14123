"""Every technique, alone and with the others, against exhaustive search."""

import collections
import itertools
import time

import pytest
from generators import (
    CLASSIC,
    FAMILIES,
    OBJECTIVES,
    corridors,
    disc_graphs,
    disc_grids,
    examples,
    instances,
    open_grids,
    shared_places,
    tight_grids,
    turning_grids,
    weighted_graphs,
)
from oracle import assert_true_verdict, is_solvable
from support import solve_within

from mapf_core import Instance, compose, solve
from mapf_core._search import _unsolvable_core
from mapf_core.plugin import FOREVER
from mapf_plugins.domains import Graph
from mapf_plugins.heuristics import ConflictGraph, DependencyGraph
from mapf_plugins.symmetry import _corridor

DISCS = (disc_graphs, disc_grids)
SUM = ("sum_of_costs",)
DISJOINT = {"cbs": {"disjoint": True}}
EVERYTHING = {"extends": "auto", "search": "cbs", "with": ["kway-bypass"]}


@pytest.fixture(autouse=True)
def brief_shrinking(monkeypatch):
    monkeypatch.setattr(_unsolvable_core, "_LEAST_WORK", 500_000)


def check(solver, families, objectives=OBJECTIVES, count=40, splits=60):
    """Run a solver over the families, and count its verdicts and each detector's splits."""
    tally = collections.Counter()
    for family, objective in itertools.product(families, objectives):
        for seed, instance, best in examples(family, count, objective):
            result = solve_within(splits, instance, solver, objective=objective)
            print(family.__name__, seed, objective)
            assert_true_verdict(result, best)
            assert result.optimal == (result.status == "solved")
            tally[result.status] += 1
            for name, counts in result.stats["detectors"].items():
                tally[name] += counts["splits"]
                tally[name, "bypasses"] += counts["bypasses"]
    assert tally["solved"] > tally["limit"]
    return tally


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("solver", ["auto", "ma-astar-trdp"])
def test_complete_solvers_always_reach_the_true_verdict(solver, family):
    assert check(compose(solver), [family], splits=10**6)["limit"] == 0


@pytest.mark.parametrize("disjoint", [False, True])
def test_trdp(disjoint):
    tally = check(compose("cbs", add=["trdp"], options={"cbs": {"disjoint": disjoint}}), FAMILIES)
    assert min(tally["trdp"], tally["points"], tally["discs"], tally["unsolvable"]) > 50


def test_duplicates_across_branches():
    options = {**DISJOINT, "trdp": {"remember": True}}
    families = (tight_grids, corridors)
    with_memory = check(compose("cbs", add=["trdp"], options=options), families, splits=300)
    without = check(compose("cbs", add=["trdp"], options=DISJOINT), families, splits=300)
    assert with_memory["limit"] < without["limit"]


def test_starting_again():
    assert check(compose("cbs-trdp", options={"cbs": {"patience": 1}}), CLASSIC)["trdp"] > 50


def test_the_printed_rule_is_sound_in_unit_time():
    assert check(compose("cbs-trdp-printed"), [tight_grids], splits=30)["trdp-printed"] > 50


@pytest.mark.parametrize(
    ("detector", "families", "objectives"),
    [
        ("target", (*CLASSIC, weighted_graphs, shared_places), OBJECTIVES),
        ("corridor", (corridors, tight_grids), OBJECTIVES),
        ("rectangle", (open_grids, tight_grids), OBJECTIVES),
        ("mutex", CLASSIC, SUM),
    ],
)
def test_symmetry_reasoning(detector, families, objectives):
    assert check(compose("cbs", add=[detector, "trdp"]), families, objectives)[detector] > 10


def long_lane(places, trips):
    return Instance(
        Graph(range(places), [(v, v + 1, 2) for v in range(places - 1)]), trips, robust=4
    )


def test_a_corridor_is_walked_once_however_often_a_pair_collides_in_it(monkeypatch):
    walks, walk = [], _corridor._chain
    monkeypatch.setattr(_corridor, "_chain", lambda *given: walks.append(given) or walk(*given))
    result = solve(long_lane(50, [(11, 40), (10, 30)]), compose("cbs", add=["corridor"]))
    assert 0 < len(walks) <= result.stats["detectors"]["corridor"]["calls"]


@pytest.mark.parametrize("step", ["_neighbors", "_moves"])
def test_a_limit_ends_the_walk_along_a_long_corridor(monkeypatch, step):
    places, limit, steps, take = 3000, 0.3, [], getattr(_corridor, step)

    def outlast_the_limit(*given):
        time.sleep(0 if steps else limit)
        steps.append(given)
        return take(*given)

    monkeypatch.setattr(_corridor, step, outlast_the_limit)
    lane = long_lane(places, [(0, places - 1), (places - 1, 0)])
    assert solve(lane, compose("cbs", add=["corridor"]), time_limit=limit).status == "limit"
    assert len(steps) < places / 2


def test_rectangles_of_turning_robots_keep_the_optimum():
    solver, joint, split = compose("cbs", add=["rectangle"]), compose("ma-astar-trdp"), 0
    for _, instance in instances(turning_grids, 250):
        result = solve_within(30, instance, solver)
        if result.stats["detectors"].get("rectangle", {}).get("splits"):
            assert_true_verdict(result, solve(instance, joint).cost)
            split += 1
    assert split > 15


@pytest.mark.parametrize("priority", ["cardinal", "fewest-children"])
def test_priorities(priority):
    check(compose("cbs", add=[priority, "trdp"]), FAMILIES, count=20)


@pytest.mark.parametrize("heuristic", [ConflictGraph, DependencyGraph])
def test_heuristics(heuristic, monkeypatch):
    estimates, estimate = [], heuristic.estimate
    monkeypatch.setattr(
        heuristic, "estimate", lambda *both: estimates.append(estimate(*both)) or estimates[-1]
    )
    check(compose("cbs", add=[heuristic.name, "trdp"]), FAMILIES, SUM, splits=20)
    assert sum(0 < each < FOREVER for each in estimates) > 100


def test_bypasses():
    tally = check(compose("cbs", add=["bypass", "kway-bypass", "trdp"]), FAMILIES)
    assert min(tally[name, "bypasses"] for name in ("trdp", "points", "discs")) > 3


@pytest.mark.parametrize("disjoint", [False, True])
def test_bicliques(disjoint):
    options = {"cbs": {"disjoint": disjoint}, "discs": {"biclique": True}}
    assert check(compose("cbs", add=["trdp"], options=options), DISCS)["discs"] > 100


def test_all_together():
    tally = check(compose(EVERYTHING), FAMILIES, splits=20)
    assert all(
        tally[name] for name in ("trdp", "target", "corridor", "rectangle", "mutex", "discs")
    )


@pytest.mark.parametrize("helper", [{"tree_search": "eecbs"}, {"joint_search": "prioritized"}])
def test_independence_claims_no_more_than_the_searches_that_it_uses(helper):
    options = {
        "independence": helper,
        **({"eecbs": {"bound": 3}} if "tree_search" in helper else {}),
    }
    solver = compose("auto", options=options)
    for _, instance, best in examples(tight_grids, 60):
        result = solve_within(60, instance, solver)
        assert_true_verdict(result, best)
        assert result.guarantee.startswith("a plan is valid")
        assert result.plan or best is None


@pytest.mark.parametrize("solver", ["auto", "ma-astar-trdp", "cbs-trdp"])
def test_cores_are_unsolvable_and_minimal(solver):
    sizes = collections.Counter()
    for family in FAMILIES:
        for _, instance, best in examples(family, 60):
            if best is None:
                run = solve if solver != "cbs-trdp" else lambda *both: solve_within(60, *both)
                result = run(instance, solver)
                if result.core:
                    assert not is_solvable(instance.subset(result.core))
                    assert result.core_minimal or solver == "cbs-trdp"
                    for rest in itertools.combinations(result.core, len(result.core) - 1):
                        if rest and result.core_minimal:
                            assert is_solvable(instance.subset(rest))
                    sizes[len(result.core), len(instance.agents)] += 1
    assert sizes[1, 3] and sizes[2, 3] and (sizes[3, 3] or solver == "cbs-trdp")
