"""The windowed planner, PIBT and the matching assigner. Work, not time, ends each step."""

import itertools
import math
import random
import time

import pytest

from mapf_core import Agent, InputError, Instance, Jobs, simulate
from mapf_core.plugin import Domain, FleetState, Site, TaskPool
from mapf_core.testing import LifelongPlannerSuite, TaskAssignerSuite
from mapf_plugins.domains import Grid, TurningGrid
from mapf_plugins.traffic import PIBT, Matching, Windowed

ROOM = ["........", ".@@..@..", "........", "..@...@.", "........", ".@..@..."]
AISLES = ["." * 25 if y % 3 == 0 else ".@@@" * 6 + "." for y in range(19)]
PLANNERS = [Windowed(work=1500), PIBT()]


class TestWindowed(LifelongPlannerSuite):
    planner, options, time_limit = Windowed, {"work": 2000}, 1


class TestPIBT(LifelongPlannerSuite):
    planner = PIBT


class TestMatching(TaskAssignerSuite):
    assigner = Matching


def site_of(domain, starts=(), **options):
    return Site(Instance(domain, (), **options), starts=starts)


class Ring(Domain):
    """One-way, with shortcuts, and three vertices in each place."""

    name = "ring"

    def vertices(self):
        return range(72)

    def edges(self, vertex):
        return {(vertex + 1) % 72, (vertex + 3) % 72, (vertex * 7 + 5) % 72} - {vertex}

    def place(self, vertex):
        return vertex // 3


def state_of(positions, queues, held=(), deadline=math.inf):
    names = tuple(positions)
    lists = [queues.get(name, ()) for name in names]
    goals = [queue[0] if queue else -1 for queue in lists]
    alike = set(), [1] * len(names), [frozenset()] * len(names)
    return FleetState(names, [*positions.values()], goals, lists, set(held), deadline, *alike)


def assert_safe(site, state, targets):
    moves = list(zip(state.positions, targets, strict=True))
    assert all(a == b or b in site.successors(a) for a, b in moves)
    assert all(moves[robot][0] == moves[robot][1] for robot in state.held)
    between = {(site.places[a], site.places[b]) for a, b in moves}
    assert len({b for _, b in between}) == len(moves)
    assert not any(a != b and (b, a) in between for a, b in between)


def drive(site, plan, positions, queues, steps, seconds=math.inf):
    """Runs until the queues are empty, and returns the steps taken, or None."""
    for step in range(1, steps + 1):
        state = state_of(positions, queues, deadline=time.perf_counter() + seconds)
        targets = plan(state)
        assert_safe(site, state, targets)
        positions.update(zip(state.robots, targets, strict=True))
        for name, queue in queues.items():
            if queue and site.places[queue[0]] == site.places[positions[name]]:
                queues[name] = queue[1:]
        if not any(queues.values()):
            return step
    return None


@pytest.mark.parametrize("planner", PLANNERS, ids=lambda planner: planner.name)
@pytest.mark.parametrize("seed", range(9))
def test_moves_are_safe_whatever_happens_to_the_fleet(planner, seed):
    dice = random.Random(seed)
    domain = [Grid(ROOM), TurningGrid(ROOM), Ring()][seed % 3]
    site = whole = site_of(domain)
    vertices, names = range(len(site.graph)), itertools.count()
    lanes = [(a, b) for a in vertices for b in site.successors(a)]
    places = sorted({*site.places})
    count = int(len(places) * [0.3, 0.6, 0.9][seed // 3])
    positions, queues, reached = {next(names): v for v in dice.sample(places, count)}, {}, 0
    for step in range(120):
        if step % 30 == 0:
            closed = [tuple(map(whole.roadmap.vertex, lane)) for lane in dice.sample(lanes, 3)]
            site = site_of(domain, [*positions.values()], closed=closed)
            site.kept = whole.kept
            plan = planner.prepare(site)
        if dice.random() < 0.2:
            del positions[dice.choice([*positions])]
            free = {*places} - {site.places[v] for v in positions.values()}
            positions[next(names)] = dice.choice(sorted(free))
        for name in positions:
            if not queues.get(name) and dice.random() < 0.5:
                queues[name] = dice.choices(vertices, k=dice.randint(1, 5))
        held = dice.sample(range(count), dice.randint(0, 2))
        state = state_of(positions, queues, held, dice.choice([0, math.inf, math.inf]))
        targets = plan(state)
        assert_safe(site, state, targets)
        ends = [a if dice.random() < 0.05 else b for a, b in zip(state.positions, targets)]  # noqa: B905
        if len({site.places[v] for v in ends}) == count:
            positions = dict(zip(state.robots, ends, strict=True))
        for name, at in positions.items():
            if queues.get(name) and site.places[queues[name][0]] == site.places[at]:
                queues[name], reached = queues[name][1:], reached + 1
    assert reached >= 10


@pytest.mark.parametrize("planner", PLANNERS, ids=lambda planner: planner.name)
@pytest.mark.parametrize("kind", [Grid, TurningGrid])
def test_a_lone_robot_takes_a_shortest_way(planner, kind):
    site, dice = site_of(kind(ROOM)), random.Random(0)
    plan = planner.prepare(site)
    for name in range(20):
        start, goal = dice.sample(range(len(site.graph)), 2)
        steps = drive(site, plan, {name: start}, {name: [goal]}, 30)
        assert steps == max(site.distances(goal)[start], 1)


@pytest.mark.parametrize("kind", [Windowed, PIBT])
def test_robots_arrive_with_no_time_and_room_for_only_two_tables(kind):
    site = site_of(TurningGrid(ROOM))
    site.seconds = 0
    places = random.Random(0).sample(sorted({*site.places}), 12)
    queues = {robot: [goal] for robot, goal in enumerate(places[6:])}
    plan = kind(memory=1e-6).prepare(site)
    assert drive(site, plan, dict(enumerate(places[:6])), queues, 300, seconds=0)


@pytest.mark.parametrize("planner", PLANNERS, ids=lambda planner: planner.name)
def test_a_robot_whose_goal_is_out_of_reach_makes_way(planner):
    site = site_of(Grid(["....@.", "....@."]))
    number = site.roadmap.number
    positions, queues = {0: number((0, 0)), 1: number((3, 0))}, {0: [number((3, 0))]}
    queues[1] = [number((5, 0))]
    drive(site, planner.prepare(site), positions, queues, 3)
    assert not queues[0]


def test_a_corridor_too_long_for_two_bytes_of_distance():
    site = site_of(Grid(["." * 9000]))
    site.seconds = 0
    positions = {0: 0}
    drive(site, Windowed(work=9000).prepare(site), positions, {0: [8999]}, 10)
    assert positions == {0: 10}


def crowd(domain, robots, errands=1, **dealing):
    dice = random.Random(0)
    places = sorted({domain.place(vertex): vertex for vertex in domain.vertices()}.values())
    agents = [Agent(start, start) for start in dice.sample(places, robots)]
    tasks = [dice.sample(places, errands) for _ in range(2000)]
    return Jobs(instance=Instance(domain, agents), tasks=tasks, **dealing)


def run(jobs, planner="windowed", **options):
    config = {"planners": [planner], "options": {planner: options}}
    return simulate(jobs, config, steps=120, step_time=1000)


@pytest.mark.parametrize("kind", [Grid, TurningGrid])
def test_the_window_and_the_guidance_each_raise_the_throughput_in_aisles(kind):
    jobs = crowd(kind(AISLES), 90)
    plain, unguided = run(jobs, "pibt"), run(jobs, work=20_000, guidance=0)
    assert 0 < plain.tasks_finished < unguided.tasks_finished
    assert run(jobs, work=20_000).tasks_finished > unguided.tasks_finished


def test_guidance_that_would_overflow_the_prices_is_refused():
    with pytest.raises(InputError, match="guidance"):
        run(crowd(Grid(ROOM), 3), guidance=1e308)


def test_runs_that_are_limited_by_work_repeat():
    jobs = crowd(TurningGrid(ROOM), 15)
    assert run(jobs, work=1000).paths == run(jobs, work=1000).paths


def pool_of(positions, tasks, assigned, done):
    return TaskPool(positions, tasks, assigned, done, math.inf, [frozenset()] * len(positions))


@pytest.mark.parametrize("seed", range(20))
def test_the_matching_is_the_cheapest(seed):
    dice, site = random.Random(seed), site_of(Grid(ROOM))
    positions = dice.sample(range(len(site.graph)), 4)
    tasks = {10 + n: dice.sample(range(len(site.graph)), 2) for n in range(dice.randint(4, 7))}
    pool = pool_of(positions, tasks, [10, 11, -1, -1], [0] * 4)

    def cost(chosen):
        ways = ((at, *tasks[task]) for at, task in zip(positions, chosen, strict=True))
        return sum(site.distances(b)[a] + site.distances(c)[b] for a, b, c in ways)

    chosen = Matching(length=1).prepare(site)(pool)
    assert len({*chosen}) == 4
    assert cost(chosen) == min(map(cost, itertools.permutations(tasks, 4)))


def test_tasks_that_cannot_be_done_are_given_to_nobody():
    site = site_of(Grid(["...@.."]))
    left, middle, right, beyond = (site.roadmap.number((x, 0)) for x in (0, 1, 2, 5))
    tasks = {0: [beyond], 1: [left, beyond], 2: [right]}
    pool = pool_of([left, middle], tasks, [-1, -1], [0, 0])
    assert Matching().prepare(site)(pool) == [-1, 2]


def test_a_task_is_left_for_the_robot_that_is_about_to_finish_beside_it():
    assign = Matching(length=0).prepare(site_of(Grid(["." * 12])))
    tasks = {0: [0], 1: [9], 2: [5, 10]}
    assert assign(pool_of([5], {0: [0], 1: [9]}, [-1], [0])) == [1]
    assert assign(pool_of([5, 11], tasks, [-1, 2], [0, 1])) == [0, 2]


def test_a_fleet_of_several_batches_gets_a_task_each():
    jobs = crowd(Grid(["." * 30] * 30), 300, errands=2, dealing="pool", revealed=450)
    config = {"planners": ["pibt"], "assigners": ["matching"]}
    result = simulate(jobs, config, steps=8, step_time=1000)
    assert len({event.robot for event in result.events if event.task >= 0}) == 300


def test_a_long_task_is_not_put_off_for_ever():
    site = site_of(Grid(["." * 12]))
    assign = Matching(patience=2).prepare(site)
    pools = (pool_of([0], {0: [5, 11], n: [1]}, [-1], [0]) for n in range(1, 40))
    chosen = [assign(pool)[0] for pool in pools]
    assert (chosen[0], chosen[-1]) == (1, 0)
