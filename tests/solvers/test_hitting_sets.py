"""Delay cores, their hitting sets and the search built on them, against exhaustive searches."""

import itertools
import os
import random
from collections import Counter

import attrs
import pytest
from fine_generators import FOR_THE_JOINT_SEARCH, FOR_THE_ORACLE, long_times, roadmaps
from fleet_crowds import aisles, fleet_crowd
from generators import CLASSIC, examples, instances
from oracle import assert_true_verdict
from support import load_case, solve_within

from mapf_core import Agent, InputError, Instance, compose, solve
from mapf_core._model._forms import UnderWay
from mapf_core._model._options import JOB_FORMS
from mapf_core.plugin import Domain, Edge, Outcome, Search, within
from mapf_core.testing._oracle import Oracle, TooLarge
from mapf_core.testing._samples import sample_with_forms, sample_with_options
from mapf_plugins.domains import Graph, Grid
from mapf_plugins.hitting_sets import ImplicitHittingSets
from mapf_plugins.hitting_sets._native import DelaySolver, HittingSets

HITTING_SETS = compose("hitting-sets")
ZONES = compose("zones")
TREE = compose("auto", options={"portfolio": {"rivals": []}})
ALL_THE_WORK = 2**31
SCALE = int(os.environ.get("MAPF_EXAMPLES", 1))


def with_task(instance, use):
    """What `use` returns for the instance's task."""
    returned = []

    class Borrower(Search):
        name = "borrower"

        def solve(self, task):
            returned.append(use(task))
            return Outcome.gave_up("Done.")

    solve(instance, compose({"search": "borrower"}, plugins=[Borrower]))
    return returned[0]


def open_crowds(rng):
    """Enough agents for cores of several, and few enough for `cbs`."""
    size = rng.randint(4, 6)
    grid = Grid(["." * size] * size, neighbors=rng.choice([4, 4, 8, 16]))
    cells, count = list(itertools.product(range(size), repeat=2)), rng.randint(4, 7)
    ends = zip(rng.sample(cells, count), rng.sample(cells, count), strict=True)
    return Instance(grid, ends, tick=None if grid.neighbors == 4 else rng.choice([0.01, 0.1]))


class Impatient(ImplicitHittingSets):
    """Tight puzzles take it long, and those without a plan for ever."""

    name = "impatient"

    def steps(self, task):
        return within(task, 30_000 * len(task.agents), super().steps(task))


IMPATIENT = compose({"search": "impatient"}, plugins=[Impatient])


def assert_it_finds_the_optima(cases, misses=0):
    """It may run out of patience on that many of the instances that have a plan."""
    found = []
    for seed, instance, best in cases:
        result = solve(instance, IMPATIENT)
        assert_true_verdict(result, best)
        if best is not None:
            assert result.cost in (best, None), seed
            found.append(result.optimal)
    assert len(found) >= 3
    assert found.count(False) <= misses


@pytest.mark.parametrize("family", CLASSIC + FOR_THE_ORACLE)
def test_it_agrees_with_the_oracle(family):
    assert_it_finds_the_optima(examples(family, 12))


@pytest.mark.parametrize("family", [*FOR_THE_JOINT_SEARCH, long_times])
def test_it_agrees_with_the_zone_search(family):
    cases = instances(family, 12)
    optima = ((seed, each, solve(each, ZONES).cost) for seed, each in cases)
    # On these, agents shuffle past each other for long.
    assert_it_finds_the_optima(optima, misses=2 * SCALE * (family in (roadmaps, long_times)))


@pytest.mark.parametrize("objective", ["sum_of_costs", "makespan"])
@pytest.mark.parametrize("sample", [sample_with_options, sample_with_forms])
def test_it_agrees_with_the_oracle_on_mixed_options(sample, objective):
    seen, misses = Counter(), 0
    for seed in range(60 * SCALE):
        instance = sample(ImplicitHittingSets.supports, f"{objective} {seed}")
        try:
            best = Oracle(instance, objective, ()).optimum
        except TooLarge:
            continue
        result = solve(instance, IMPATIENT, objective=objective)
        assert_true_verdict(result, best)
        assert result.cost in (None, best and pytest.approx(best)), seed
        if result.core:
            assert Oracle(instance.subset(result.core), objective, ()).optimum is None, seed
        misses += best is not None and not result.optimal
        seen.update(instance.options if result.optimal else ())
    assert misses <= SCALE
    expected = ImplicitHittingSets.supports if sample is sample_with_options else JOB_FORMS
    assert all(seen[option] for option in expected)


def test_deadlines_that_cannot_all_be_met_are_a_proof():
    ends = [((0, 1), (2, 1)), ((1, 0), (1, 2)), ((3, 0), (3, 2))]
    agents = [Agent(start, goal, deadline=2.5) for start, goal in ends]
    for objective in ("sum_of_costs", "makespan"):
        instance = Instance(Grid(["@.@.", "....", "@.@."], neighbors=8), agents)
        result = solve(instance, HITTING_SETS, objective=objective)
        assert (result.status, list(result.core)) == ("unsolvable", [0, 1])


@pytest.mark.parametrize("robust", [None, 1, 3])
@pytest.mark.parametrize("elapsed", [0.4, 1, 3])
@pytest.mark.parametrize("obstacle", [[(0, 0)], [(0, 0), (3, 1)], [(3, 0), (0, 1)], [(0, 1)]])
def test_an_agent_under_way_has_left_its_start(obstacle, elapsed, robust):
    line = Graph({0: (0, 0), 1: (4, 0), 2: (5, 0), 3: (-1, 0)}, [(0, 1, 4), (1, 2, 1), (0, 3, 1)])
    agent = Agent(0, 2, under_way=UnderWay(1, elapsed), deadline=9)
    instance = Instance(line, [agent], moving_obstacles=[obstacle], robust=robust)
    assert solve(instance, HITTING_SETS).cost == Oracle(instance, "sum_of_costs", ()).optimum


def crossing_streams(rng):
    """A crowd of points, half of which cross the others' way at full speed, in rectangles."""
    rows = ["".join(".@"[rng.random() < 0.04] for _ in range(14)) for _ in range(14)]
    free = [(x, y) for y, row in enumerate(rows) for x, cell in enumerate(row) if cell == "."]
    near = rng.sample([cell for cell in free if sum(cell) == 5], 4)
    far = rng.sample([cell for cell in free if min(cell) > 8], 4)
    starts, goals = ([cell for cell in free if cell not in taken] for taken in (near, far))
    others = zip(rng.sample(starts, 17), rng.sample(goals, 17), strict=True)
    return Instance(Grid(rows), [*zip(near, far, strict=True), *others])


@pytest.mark.parametrize(("family", "count"), [(open_crowds, 15), (crossing_streams, 5)])
def test_it_agrees_with_a_constraint_tree_on_more_agents(family, count):
    cases = ((seed, each, solve_within(200, each, TREE)) for seed, each in instances(family, count))
    assert_it_finds_the_optima(
        (seed, each, best.cost) for seed, each, best in cases if best.optimal
    )


def test_crowds_under_options_cost_the_same_as_by_lazy_cbs():
    compared = 0
    for seed, instance in instances(fleet_crowd, 30):
        # Without a plan, Lazy CBS would never end.
        if (result := solve(instance, IMPATIENT)).optimal:
            assert result.cost == solve(instance, "lazy-cbs").cost, seed
            compared += 1
    assert compared >= 20


def test_a_rectangle_takes_a_few_splits():
    instance = Instance(Grid(["." * 60] * 60), [((0, 1), (59, 58)), ((1, 0), (58, 59))])
    result = solve(instance, HITTING_SETS)
    assert result.cost == 2 * 116 + 1
    assert result.stats["expanded"] < 2000


def test_discs_that_cross_a_lattice_of_aisles_take_a_few_splits():
    rows = ["".join(".@"[x % 6 > 0 and y % 3 > 0] for x in range(37)) for y in range(37)]
    instance = Instance(Grid(rows, neighbors=8), [((0, 6), (36, 30)), ((6, 0), (30, 36))])
    result = solve(instance, HITTING_SETS)
    assert result.cost == 2 * 60 + 1
    assert result.stats["expanded"] < 1000


def abreast(rng, size=7, count=3, others=0):
    """Agents that set out in step and change sides, with some options."""
    rows = [
        "".join(".@"[x % 2 and y % 2 and rng.random() < 0.3] for x in range(size))
        for y in range(size)
    ]
    free = [(x, y) for y, row in enumerate(rows) for x, cell in enumerate(row) if cell == "."]
    near = rng.sample([cell for cell in free if sum(cell) in (count, count + 1)], count)
    far = rng.sample([cell for cell in free if sum(cell) >= 2 * size - 2 - count], count)
    starts, goals = ([cell for cell in free if cell not in taken] for taken in (near, far))
    ends = zip(near + rng.sample(starts, others), far + rng.sample(goals, others), strict=True)
    options = [{}, {}, {}, {"leaves": True}, {"release": rng.choice([0, 0.3, 4])}]
    options += [{"via": [(size // 2 & ~1, size // 2)]}, {"speed": rng.choice([0.5, 2])}]
    agents = [Agent(start, goal, **rng.choice(options)) for start, goal in ends]
    neighbors = rng.choice([4, 4, 8, 16])
    radius = rng.choice([None, 0.35, 0.5]) if neighbors == 4 else 0.35
    model = {"radius": radius, "tick": 0.1} if radius else {"robust": rng.choice([0, 1, 2])}
    return Instance(Grid(rows, neighbors=neighbors), agents, **model)


@pytest.fixture
def solvers(monkeypatch):
    """The delay solvers that get made, each of which seeks barriers at once."""
    made = []

    def eager_solver(kernel):
        made.append(DelaySolver(kernel))
        made[-1].sweep_at_once()
        return made[-1]

    monkeypatch.setattr("mapf_plugins.hitting_sets._cores.DelaySolver", eager_solver)
    return made


def discs_in_aisles(rng):
    rows = ["." * 7 if y % 2 == 0 else ".@@@@@." for y in range(5)]
    free = [(x, y) for y, row in enumerate(rows) for x, cell in enumerate(row) if cell == "."]
    west, east = ([cell for cell in free if abs(cell[0] - x) < 2] for x in (0, 6))
    ends = zip(rng.sample(west, 2), rng.sample(east, 2), strict=True)
    agents = [
        Agent(*trip[::way], speed=rng.choice([None, None, 0.5]))
        for trip, way in zip(ends, (1, -1), strict=True)
    ]
    return Instance(Grid(rows), agents, radius=rng.choice([0.2, 0.35, 0.5]), tick=0.25)


@pytest.mark.parametrize("family", [aisles, discs_in_aisles])
def test_corridors_cut_off_no_optimum(solvers, family):
    fired = 0
    for _, instance in instances(family, 30):
        if (best := solve(instance, "ma-astar-trdp").cost) is not None:
            result = solve(instance, IMPATIENT)
            assert_true_verdict(result, best)
            fired += result.optimal and solvers[-1].corridors > 0
    assert fired >= 5


@attrs.frozen
class Lanes(Domain):
    """Two lanes over one row of places, which come nearer to each other at the `neck`."""

    name = "lanes"
    neck: int

    def vertices(self):
        return list(itertools.product(range(7), range(2)))

    def edges(self, vertex):
        x, lane = vertex
        return [Edge((to, lane), 1) for to in (x - 1, x + 1) if 0 <= to < 7]

    def place(self, vertex):
        return vertex[0]

    def position(self, vertex):
        x, lane = vertex
        return x, lane / 2 if x == self.neck else lane


@pytest.mark.parametrize(
    ("domain", "lane", "model"),
    [
        *((Lanes(3), 1, {"radius": radius}) for radius in (0.26, 0.4)),
        (Lanes(2), 1, {"radius": 0.26, "exclusive": [[(3, 0), (3, 1)]]}),
        (Grid(["." * 7]), 0, {"radius": 1e-9, "exclusive": [[(2, 0), (3, 0)]]}),
    ],
)
def test_a_row_of_places_in_which_discs_can_pass_is_no_corridor(domain, lane, model):
    instance = Instance(domain, [((0, 0), (6, 0)), ((6, lane), (0, lane))], tick=0.5, **model)
    assert solve(instance, IMPATIENT).cost == Oracle(instance, "sum_of_costs", ()).optimum > 12


@pytest.mark.parametrize(
    ("size", "count", "others", "rival"), [(6, 3, 0, ZONES), (13, 3, 7, TREE)], ids=["few", "many"]
)
def test_barriers_cut_off_no_optimum(solvers, size, count, others, rival):
    fired = 0
    for seed in range(12 * SCALE):
        instance = abreast(random.Random(seed), size, count, others)
        if (best := solve_within(30, instance, rival)).optimal:
            assert solve(instance, HITTING_SETS).cost == best.cost, seed
            fired += solvers.pop().barriers > 0
    assert fired >= 4 * SCALE


def has_plan_within(task, most):
    """By trying every walk of each point in unit time."""

    def walks(agent, vertex, ticks):
        if ticks == 0:
            return [(vertex,)] if vertex == task.goals[agent] else []
        steps = [vertex, *(to for to, _ in task.graph.successors(vertex))]
        return [(vertex, *rest) for to in steps for rest in walks(agent, to, ticks - 1)]

    def are_apart(first, second):
        a, b = (
            walk + walk[-1:] * (len(first) + len(second) - len(walk)) for walk in (first, second)
        )
        swaps = (a[t] == b[t + 1] and b[t] == a[t + 1] for t in range(len(a) - 1))
        return not any(swaps) and all(u != v for u, v in zip(a, b, strict=True))

    def extends(plan, choices):
        return not choices or any(
            extends([*plan, walk], choices[1:])
            for walk in choices[0]
            if all(are_apart(walk, other) for other in plan)
        )

    costs = {agent: task.constraint_set(agent).cost + delay for agent, delay in most.items()}
    return extends([], [walks(agent, task.starts[agent], cost) for agent, cost in costs.items()])


def tiny_grids(rng):
    cells = list(itertools.product(range(3), range(2)))
    return Instance(Grid(["..."] * 2), zip(rng.sample(cells, 4), rng.sample(cells, 4), strict=True))


def test_every_answer_and_core_holds_whatever_was_asked_before():
    def interrogate(task):
        rng, solver, refusals = random.Random(0), DelaySolver(task.kernel), 0
        for _ in range(12):
            most = {a: rng.randint(0, 2) for a in rng.sample(task.agents, rng.randint(2, 4))}
            solver.ask(list(most.items()))
            has_plan, delays = solver.advance(ALL_THE_WORK), dict(solver.delays())
            assert all((delay <= most[agent]) == has_plan for agent, delay in delays.items())
            allowed = delays if has_plan else {agent: delay - 1 for agent, delay in delays.items()}
            assert has_plan_within(task, allowed) == has_plan
            refusals += not has_plan
        return refusals

    assert sum(with_task(each, interrogate) for _, each in instances(tiny_grids, 10)) > 20


def test_a_hitting_set_is_found_exactly_if_one_is_below_the_bound():
    def hits(delays, cores):
        return all(any(delays[agent] >= delay for agent, delay in core) for core in cores)

    def check(task):
        rng = random.Random(0)
        for _ in range(40):
            sets, cores, bound = HittingSets(task.kernel, range(4)), [], rng.randint(4, 12)
            possible = [d for d in itertools.product(range(6), repeat=4) if sum(d) < bound]
            sets.restart()
            while possible:
                assert sets.advance(ALL_THE_WORK, bound)
                assert tuple(dict(sets.delays()).values()) in possible
                cores.append(
                    [(a, rng.randint(1, 5)) for a in rng.sample(range(4), rng.randint(2, 3))]
                )
                sets.add(cores[-1])
                possible = [delays for delays in possible if hits(delays, cores)]
                if rng.random() < 0.2:
                    sets.restart()
                if len(cores) > 30:
                    break
            else:
                assert sets.advance(ALL_THE_WORK, bound) is False

    with_task(load_case("swap-2"), check)


def test_the_bound_holds_with_more_cores_than_the_relaxation_has_rows():
    def answers(task):
        sets = HittingSets(task.kernel, range(800))
        for agent in range(0, 800, 2):
            sets.add([(agent, 1), (agent + 1, 1)])
        sets.restart()
        before = sets.advance(ALL_THE_WORK, 500)
        for agent in range(800):
            sets.add([(agent, 1)])
        return before, sets.advance(ALL_THE_WORK, 500)

    assert with_task(load_case("swap-2"), answers) == (True, False)


def test_a_sweep_keeps_within_the_greatest_number_of_ticks():
    def answer(task):
        solver = DelaySolver(task.kernel)
        solver.sweep_at_once()
        solver.ask([(agent, 2**29 - 1 - solver.costs(agent)[0]) for agent in task.agents])
        return solver.advance(ALL_THE_WORK)

    crossing = Instance(Grid(["@.@", "...", "@.@"]), [((0, 1), (2, 1)), ((1, 0), (1, 2))])
    assert with_task(crossing, answer)


def test_an_unreachable_goal_is_a_proof():
    result = solve(Instance(Grid([".@.."]), [((2, 0), (3, 0)), ((0, 0), (2, 0))]), HITTING_SETS)
    assert (result.status, list(result.core)) == ("unsolvable", [1])


def test_without_a_plan_it_gives_up_before_the_ticks_run_out():
    line = Graph({0: (0, 0), 1: (1, 0)}, [(0, 1, 2**26)])
    result = solve(Instance(line, [(0, 1), (1, 0)], radius=0.3, tick=1), HITTING_SETS)
    assert result.status == "gave_up"


def roundabout(blocked_for):
    """Two agents go round and round, until an obstacle has left their way out."""
    links = [(0, 1, 1), (1, 2, 1), (2, 3, 1), (3, 0, 1), (0, 4, 1), (4, 5, 1), (4, 6, 2)]
    graph = Graph({v: (v, v * v) for v in range(7)}, [(*link, True) for link in links])
    agents = [Agent(start, 5, leaves=True) for start in (0, 2)]
    obstacle = [(4, 0), (4, blocked_for), (6, blocked_for + 2)]
    return Instance(graph, agents, no_wait=range(4), moving_obstacles=[obstacle])


def test_agents_that_cannot_wait_may_go_round_very_many_times():
    result = solve(roundabout(12_000), HITTING_SETS)
    assert result.cost == 12_002 + 12_004


def test_a_limit_ends_one_long_search_for_a_route():
    class Asker(Search):
        name = "asker"
        supports = ImplicitHittingSets.supports

        def solve(self, task):
            solver = DelaySolver(task.kernel)
            solver.ask([(0, 2**24)])
            try:
                solver.advance(1)
            finally:
                spent.append(task.work)

    spent = []
    asker = compose({"search": "asker"}, plugins=[Asker])
    assert solve(roundabout(2**24), asker, time_limit=0.1).status == "limit"
    assert all(work < 2**23 for work in spent)


def test_it_gives_up_before_it_takes_too_much_memory(monkeypatch):
    monkeypatch.setattr("mapf_plugins.hitting_sets._cores._MOST_BYTES", 100_000)
    instance = Instance(Grid(["." * 99] * 99), [((0, 1), (98, 97)), ((1, 0), (97, 98))])
    result = solve(instance, HITTING_SETS)
    assert (result.status, result.lower_bound) == ("gave_up", 2 * 194)


def test_fuel_is_refused():
    with pytest.raises(InputError, match="hitting-sets"):
        solve(load_case("swap-2"), HITTING_SETS, objective="fuel")
