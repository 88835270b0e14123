"""The forms of real jobs, mixed with the other options, against exhaustive search."""

import contextlib
import functools
import os
import random
from collections import Counter

import attrs
import pytest
from oracle import assert_true_verdict
from support import solve_within

import mapf_core
from mapf_core import Agent, InputError, Instance, action_dependency_graph, load, save, validate
from mapf_core.plugin import EVERY_OPTION, JOB_FORMS
from mapf_core.testing import _samples
from mapf_core.testing._job_samples import with_forms
from mapf_core.testing._oracle import Oracle, TooLarge
from mapf_plugins.domains import Graph

OBJECTIVES = ("sum_of_costs", "makespan", "fuel")
SCALE = int(os.environ.get("MAPF_EXAMPLES", 1))
JOINT, TREE = map(mapf_core.compose, ("ma-astar-trdp", "cbs-trdp"))
CBS_WITH_SPEED_UPS = {"extends": "auto", "search": "cbs", "feasibility_tests": []}


def mixed(count):
    """(seed, instance, objective, oracle) for random mixes of forms and options."""
    return filter(None, map(_example, range(count * SCALE)))


@functools.cache
def _example(seed):
    instance, objective = _samples.sample_with_forms(EVERY_OPTION, str(seed)), OBJECTIVES[seed % 3]
    try:
        return seed, instance, objective, Oracle(instance, objective, ())
    except TooLarge:
        return None


@pytest.mark.parametrize("solver", ["auto", "ma-astar-trdp"])
def test_complete_solvers_settle_every_mix(solver):
    solver, seen = mapf_core.compose(solver), Counter()
    for seed, instance, objective, oracle in mixed(70):
        result = mapf_core.solve(instance, solver, objective=objective)
        assert result.status == ("unsolvable" if oracle.optimum is None else "solved"), seed
        assert result.cost == (oracle.optimum and pytest.approx(oracle.optimum)), seed
        seen.update(instance.options if result.optimal else ())
    assert min(seen[form] for form in JOB_FORMS) > 5


@pytest.mark.parametrize(
    "config",
    [{"extends": "cbs-trdp"}, CBS_WITH_SPEED_UPS, {"extends": "prioritized"}],
    ids=["cbs-trdp", "cbs-with-speed-ups", "prioritized"],
)
def test_other_solvers_are_never_wrong_on_a_mix(config):
    solver, solved = mapf_core.compose(config), 0
    for _, instance, objective, oracle in mixed(70):
        result = solve_within(20, instance, solver, objective=objective)
        assert_true_verdict(result, oracle.optimum)
        solved += result.status == "solved"
    assert solved > 25


@functools.cache
def executable_and_robust(count):
    """Mixes on long edges, where neither of the two implies the other."""
    found, rng = [], random.Random(0)
    while len(found) < count * SCALE:
        links = [(v, rng.randrange(v), rng.randint(1, 3)) for v in (1, 2, 3, 4)]
        agents = [
            Agent(*ends, release=rng.choice([None, None, 2]), leaves=rng.random() < 0.2)
            for ends in zip(rng.sample(range(5), 2), rng.sample(range(5), 2), strict=True)
        ]
        base = Instance(Graph(range(5), links), agents, robust=rng.randint(1, 4))
        with contextlib.suppress(TooLarge, InputError):
            both = with_forms(base, ["executable", *rng.sample(JOB_FORMS, 1)], rng)
            found.append((both, Oracle(both, "sum_of_costs", ()).optimum))
    return found


@pytest.mark.parametrize("search", ["auto", "ma-astar-trdp", "zones", "cbs", "scheduled-lacam"])
def test_executable_goes_with_robust_at_any_durations(search):
    config = {"cbs": CBS_WITH_SPEED_UPS, "scheduled-lacam": {"search": search}}.get(search, search)
    solver, solved = mapf_core.compose(config), 0
    for instance, optimum in executable_and_robust(18):
        assert_true_verdict(result := solve_within(20, instance, solver), optimum)
        solved += result.status == "solved"
    assert solved > 5


@pytest.mark.parametrize(("robust", "entry"), [(1, 6), (5, 6), (6, 7), (9, 10)])
def test_a_follower_keeps_the_longer_of_robust_and_the_two_moves(robust, entry):
    lane = Graph("abc", [("a", "b", 3), ("b", "c", 3)])
    instance = Instance(lane, [("b", "c"), ("a", "b")], robust=robust, executable=True)
    for solver in ("auto", "prioritized", "zones"):
        assert mapf_core.solve(instance, solver).plan[1][-1] == ("b", entry)


def test_cores_are_unsolvable_on_their_own():
    unsolvable = [instance for _, instance, _, oracle in mixed(70) if oracle.optimum is None]
    for instance in unsolvable:
        core = mapf_core.solve(instance, JOINT).core
        assert Oracle(instance.subset(core), "makespan", ()).optimum is None
    assert len(unsolvable) > 5


def timed(instance, routes):
    return [
        [
            (v, instance.clock.time(t - (not i) * instance.elapsed_ticks(a)))
            for i, (v, t) in enumerate(r)
        ]
        for a, r in enumerate(routes)
    ]


def test_the_validator_accepts_the_plans_of_the_exhaustive_search_and_no_cheaper_one():
    rejected = Counter()
    for seed, instance, objective, oracle in mixed(70):
        rng, best = random.Random(seed), oracle.optimum
        if best is not None:
            verdict = validate(instance, timed(instance, oracle.plan(rng, 0)))
            assert getattr(verdict, objective) == pytest.approx(best), (seed, verdict)
        for form, easier in without_each_form(instance):
            result = solve_within(20, easier, TREE, objective=objective)
            if result.paths and (best is None or result.cost < best - 1e-9):
                cost = getattr(validate(instance, result.paths), objective)
                assert cost is None or (best is not None and cost >= best - 1e-9), seed
                rejected[form] += 1
    assert len(rejected) == 4


def without_each_form(instance):
    def agents(**changes):
        return [attrs.evolve(agent, **changes) for agent in instance.agents]

    changes = {
        "closed": {"closed": (), "agents": agents(closed=())},
        "stay": {
            "agents": [
                attrs.evolve(a, via=[getattr(v, "at", v) for v in a.via]) for a in instance.agents
            ]
        },
        "exclusive_edges": {"exclusive": instance.exclusive[:-1]},
        "executable": {"executable": False},
    }
    return [
        (form, attrs.evolve(instance, **changes[form]))
        for form in changes.keys() & instance.options
    ]


def test_an_executable_plan_has_a_dependency_graph_that_its_own_times_obey():
    edges = 0
    for seed, instance, _, oracle in mixed(70):
        if instance.executable and oracle.optimum is not None and not instance.moving_obstacles:
            plan = timed(instance, oracle.plan(random.Random(seed), 1))
            graph = action_dependency_graph(instance, plan)
            for earlier, later, kind in graph.edges(data="type"):
                assert graph.nodes[earlier]["end"] <= graph.nodes[later]["start"], seed
                edges += kind == 2
    assert edges > 5


@pytest.mark.parametrize("name", ["job.json", "job.graphml"])
def test_files_keep_every_form(name, tmp_path):
    seen = set()
    for seed, instance, objective, oracle in mixed(70):
        if instance.domain.name == "graph":
            (folder := tmp_path / str(seed)).mkdir()
            again = load(*save(instance, folder / name, plugins=[_samples]), plugins=[_samples])
            assert again.options >= instance.options - {"fuel"}
            result = mapf_core.solve(again, JOINT, objective=objective)
            assert result.cost == pytest.approx(oracle.optimum), seed
            seen |= again.options
    assert seen >= {*JOB_FORMS}
