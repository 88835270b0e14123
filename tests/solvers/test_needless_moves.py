"""No agent of a returned plan could arrive at the same tick with less travel."""

import itertools
import random

import pytest
from generators import FAMILIES, OBJECTIVES, examples
from walks import all_paths

from mapf_core import Instance, InvalidPlanError, compose, solve, validate
from mapf_core._solve import _plan
from mapf_core.plugin import Outcome, Rule, Search


def travel(path):
    return sum(end - start for (a, start), (b, end) in itertools.pairwise(path) if a != b)


def returning(*walks):
    class Fixed(Search):
        name, provides = "fixed", ("constraint-tree",)

        def solve(self, task):
            numbered = [[(task.number(cell), t) for t, cell in enumerate(w)] for w in walks]
            return Outcome.solved({a: task.make_path(a, w) for a, w in enumerate(numbered)})

    return Fixed


def test_an_agent_waits_instead_of_wandering():
    result = solve(Instance(["....", ".@..", ".@.."], [((0, 2), (3, 1)), ((2, 0), (0, 1))]))
    assert (result.cost, [travel(path) for path in result.paths]) == (14, [6, 5])


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("family", FAMILIES)
def test_no_other_path_travels_less(family, objective, monkeypatch):
    tasks, finish = [], _plan.drop_needless_moves
    monkeypatch.setattr(_plan, "drop_needless_moves", lambda *a: (tasks.append(a[0]), finish(*a)))
    for seed, instance, best in examples(family, 8, objective):
        if best is None:
            continue
        result = solve(instance, "ma-astar-trdp", objective=objective)
        task, clock = tasks[-1], instance.clock
        assert result.cost == best
        for agent, path in enumerate(result.paths):
            walks = all_paths(task, agent, round(path[-1][1] / clock.tick))
            for states in itertools.islice(walks, 300):
                other = [(task.vertex(v), clock.time(tick)) for v, tick in states]
                if other[-1] == path[-1] and travel(other) < travel(path) - 1e-9:
                    plan = [*result.paths[:agent], other, *result.paths[agent + 1 :]]
                    assert not validate(instance, plan), seed


WANDERER = [(0, 0), (1, 0), (0, 0), (1, 0), (2, 0)]


def test_round_trips_go_even_without_work_to_spare(monkeypatch):
    monkeypatch.setattr(_plan, "_WORK_OF_TIDYING", 1)
    instance = Instance(["..."], [((0, 0), (2, 0))])
    result = solve(instance, {"search": "fixed"}, plugins=[returning(WANDERER)])
    assert (result.cost, travel(result.paths[0])) == (4, 2)


def test_without_work_to_spare_a_round_trip_that_makes_way_stays(monkeypatch):
    monkeypatch.setattr(_plan, "_WORK_OF_TIDYING", 1)
    cells, rng = [(x, y) for x in range(6) for y in range(6)], random.Random(0)
    for _ in range(5):
        crowd = Instance(["." * 6] * 6, zip(*(rng.sample(cells, 30) for _ in "sg"), strict=True))
        assert validate(crowd, solve(crowd, "lacam").paths)


@pytest.mark.parametrize("work", [1, 100_000])
def test_a_plan_keeps_its_cost(work, monkeypatch):
    monkeypatch.setattr(_plan, "_WORK_OF_TIDYING", work)
    dawdler = [(0, 0), (1, 0), (2, 0), (1, 0), (2, 0), (1, 0), (2, 0)]
    instance = Instance(["..."], [((0, 0), (2, 0))])
    result = solve(instance, {"search": "fixed"}, plugins=[returning(dawdler)])
    assert (result.cost, travel(result.paths[0])) == (6, 2)


@pytest.mark.parametrize(("laps", "is_tidied"), [(10, True), (3000, False)])
def test_a_path_that_goes_round_very_many_times_is_left_as_it_is(laps, is_tidied):
    walk = [(1, 0), (0, 0), (0, 1), (1, 1)] * laps + [(2, 1)]
    on_the_goal = [((2, 1), 0), ((2, 1), 4 * laps - 1), ((2, 0), 4 * laps)]
    instance = Instance(["..."] * 2, [(walk[0], walk[-1])], moving_obstacles=[on_the_goal])

    class Circling(returning(walk)):
        name, supports = "circling", ("moving_obstacles",)

    result = solve(instance, compose({"search": "circling"}, plugins=[Circling]))
    assert (travel(result.paths[0]) < 4) == is_tidied


def test_a_rule_can_make_a_move_needed():
    class NoShortCut(Rule):
        name = "no-short-cut"

        def forbids(self, first, second):
            return any(m.source == (1, 0) and m.start == 1 != m.end for m in (first, second))

    detour = [(0, 0), (0, 1), (1, 1), (2, 1), (2, 0)]
    instance = Instance(["...", "...", "..."], [((0, 0), (2, 0)), ((0, 2), (0, 2))])
    fixed = returning(detour, [(0, 2)])
    solver = compose({"search": "fixed"}, add=[NoShortCut], plugins=[fixed])
    assert validate(instance, solve(instance, solver).paths, rules=solver.rules)


def test_tidying_does_not_hide_a_searchs_invalid_plan():
    instance = Instance(["...", "..."], [((0, 0), (2, 0)), ((1, 1), (1, 1))])
    through = [(0, 0), (0, 1), (1, 1), (2, 1), (2, 0)]
    with pytest.raises(InvalidPlanError, match="both at"):
        solve(instance, {"search": "fixed"}, plugins=[returning(through, [(1, 1)])])


@pytest.mark.parametrize(
    ("model", "is_slow"), [({}, False), ({"radius": 0.3}, True), ({"robust": 1}, True)]
)
def test_time_is_kept_for_checking_a_large_plan(model, is_slow):
    class Estimating(Search):
        name, supports = "estimating", ("robust",)

        def solve(self, task):
            task.offer({agent: task.plan(task.constraint_set(agent)) for agent in task.agents})
            assert (_plan.seconds_to_finish(task) > 0) == is_slow
            return Outcome.solved(task.best_plan)

    lanes = Instance(["." * 500] * 40, [((0, y), (499, y)) for y in range(40)], **model)
    assert solve(lanes, {"search": "estimating"}, plugins=[Estimating]).cost == 40 * 499
