"""Robots that drive at their own pace: the planner `booking`, and fleets of unlike robots."""

import json
import random

import attrs
import pytest
from lifelong_samples import HALL, longest_wait, maze, random_jobs

from mapf_core import Agent, Fleet, InputError, Instance, Jobs, load_jobs, simulate
from mapf_core._lifelong._replay import replay
from mapf_core.testing import LifelongPlannerSuite
from mapf_plugins.domains import Grid
from mapf_plugins.traffic import Booking

AMPLE = 60


class TestBooking(LifelongPlannerSuite):
    planner = Booking


def valid_run(jobs, planner, steps, patience=None, **settings):
    config = {"planners": [planner]} | ({} if patience is None else {"patience": patience})
    run = simulate(jobs, config, steps=steps, step_time=AMPLE, **settings)
    assert replay(jobs, run.to_dict()).fault is None
    return run


def test_booking_needs_no_rescue_in_a_maze_and_beats_yielding():
    jobs = random_jobs(maze(4, 1, loops=2), 8, stay=2, executable=True)
    booking, yielding = (valid_run(jobs, p, 400, 0, delay=0.2) for p in ("booking", "yielding"))
    assert longest_wait(booking) < 200
    assert booking.tasks_finished > 1.15 * yielding.tasks_finished


@pytest.mark.parametrize("seed", range(3))
def test_a_lone_robot_books_a_quickest_way(seed):
    jobs = random_jobs(maze(4, seed, loops=5), 1, seed, executable=True)
    booking, yielding = (valid_run(jobs, p, 60) for p in ("booking", "yielding"))
    assert booking.events == yielding.events


def arrivals(rows, robots, steps):
    """Who arrives under `booking`, without the rescue. A robot is (start, goals, speed)."""
    fleet = Fleet(Instance(rows, [], executable=True), {"planners": ["booking"], "patience": 0})
    for name, (start, goals, speed) in enumerate(robots):
        fleet.add(name, start, goals, speed=speed)
    return {robot for _ in range(steps) for robot in fleet.report(fleet.step(AMPLE))}


@pytest.mark.parametrize(("moves", "speed"), [(700, 1), (30, 0.1), (3, 0.001), (30, 1000)])
def test_no_trip_is_too_long_to_book(moves, speed):
    assert arrivals(["." * (moves + 1)], [((0, 0), [(moves, 0)], speed)], moves) == {0}


@pytest.mark.parametrize("speeds", [(1, 0.01), (0.01, 1), (0.001, 0.001), (100, 0.1)])
@pytest.mark.parametrize("goals", [[], [(0, 0)]])
def test_booking_gives_a_robot_of_any_speed_the_time_to_make_way(speeds, goals):
    robots = [((0, 0), [(6, 0)], speeds[0]), ((2, 0), goals, speeds[1])]
    assert arrivals([".......", "@@@@@.@"], robots, 60) == ({0, 1} if goals else {0})


def test_booking_goes_round_a_robot_that_is_paused_for_long():
    fleet = Fleet(Instance(HALL, [((1, 0), (4, 2)), ((0, 0), (2, 0))], executable=True), "booking")
    fleet.pause(0)
    assert [r for _ in range(40) for r in fleet.report(fleet.step(AMPLE))] == [1]


@pytest.mark.parametrize(("planner", "patience"), [("booking", 0), ("yielding", 5)])
@pytest.mark.parametrize("speed", [1, 0.1])
@pytest.mark.parametrize("steps_before", [0, 2])
def test_others_go_round_a_robot_that_is_paused_on_its_move(planner, patience, speed, steps_before):
    instance = Instance(["......", *[".@@@@."] * 3, "......"], [], executable=True)
    fleet = Fleet(instance, {"planners": [planner], "patience": patience})
    fleet.add("broken", (2, 0), [(5, 2)], speed=speed)
    fleet.add("behind", (1, 0), [(5, 0)])
    moves = fleet.step(AMPLE)
    assert moves.pop("broken") == (3, 0)
    for _ in range(steps_before):
        fleet.report(moves)
        moves = fleet.step(AMPLE)
    fleet.report(moves)
    fleet.pause("broken")
    assert [r for _ in range(300) for r in fleet.report(fleet.step(AMPLE))] == ["behind"]


@pytest.mark.parametrize("planner", ["booking", "yielding"])
@pytest.mark.parametrize("dealing", ["first-come", "pool"])
def test_each_robot_keeps_to_its_own_size_speed_and_lanes(planner, dealing):
    grid = Grid(["......", "......", "..@...", "......", "......"], neighbors=8)
    agents = [
        Agent((0, 0), goals=(), radius=0.2, speed=2),
        Agent((5, 0), goals=(), radius=0.5, speed=0.5),
        Agent((0, 4), goals=(), avoid=[(3, 1), (3, 2), (3, 3)]),
        Agent((5, 4), goals=(), closed=[((x, 4), (x - 1, 4)) for x in range(1, 6)]),
    ]
    corners = random.Random(0).choices([(0, 1), (5, 1), (0, 3), (5, 3), (2, 0)], k=200)
    instance = Instance(grid, agents, tick=0.1)
    jobs = Jobs(instance=instance, tasks=[[c] for c in corners], dealing=dealing, revealed=4)
    run = valid_run(jobs, planner, 120, delay=0.1)
    assert {event.robot for event in run.events if event.done} == {0, 1, 2, 3}


@pytest.mark.parametrize("assigner", ["nearest", "matching"])
def test_no_robot_gets_a_task_that_it_must_avoid(assigner):
    agents = [Agent((0, 0), goals=(), avoid=[(2, 2)]), Agent((4, 2), goals=())]
    tasks = [[(1, 0), (2, 2)], [(0, 2)]]
    jobs = Jobs(instance=Instance(HALL, agents), tasks=tasks, dealing="pool", revealed=2)
    run = simulate(jobs, {"assigners": [assigner]}, steps=40, step_time=AMPLE)
    given = {(e.robot, run.tasks[e.task].entry) for e in run.events if e.task >= 0}
    assert (0, 0) not in given and given >= {(0, 1), (1, 0)}


def test_the_rescue_sends_no_robot_where_it_may_not_go():
    """Only the robot that has the goal may enter the siding."""
    instance = Instance(["....", "@.@@"], [], executable=True)
    fleet = Fleet(instance, {"planners": ["yielding"], "patience": 3})
    fleet.add("a", (2, 0), [(3, 0)])
    fleet.add("b", (3, 0), avoid=[(1, 1)])
    arrived = []
    for _ in range(80):
        arrived += fleet.report(fleet.step(AMPLE))
        assert fleet.positions["b"] != (1, 1)
    assert arrived == ["a"]


def test_a_file_of_jobs_gives_each_robots_options(tmp_path):
    robots = [[0, 0], {"start": [4, 0], "speed": 0.5, "avoid": [[2, 1]]}]
    (tmp_path / "map.json").write_text(json.dumps({"grid": HALL}))
    (tmp_path / "jobs.json").write_text(
        json.dumps({"robots": robots, "tasks": [[[0, 2]], [[4, 2]]]})
    )
    jobs = load_jobs(tmp_path / "map.json", tmp_path / "jobs.json")
    assert jobs.instance.agents[1] == Agent((4, 0), goals=(), speed=0.5, avoid=[(2, 1)])
    run = valid_run(attrs.evolve(jobs, dealing="round-robin-once"), "booking", 10)
    assert [(event.time, event.robot) for event in run.events if event.done] == [(2, 0), (4, 1)]


@pytest.mark.parametrize(
    ("model", "options", "words"),
    [
        ({}, {"speed": 2}, "executable=True"),
        ({}, {"radius": 0.3}, "is for points"),
        ({"radius": 0.3}, {"radius": 0.4}, "at most 0.3"),
        ({"radius": 0.3}, {"avoid": [(0, 0)]}, "must avoid"),
        ({"radius": 0.3}, {"avoid": [(9, 9)]}, "not on the map"),
        ({"radius": 0.3}, {"speed": 0}, "speed"),
    ],
)
def test_a_robot_that_does_not_fit_the_fleet_is_refused(model, options, words):
    fleet = Fleet(Instance(HALL, [], **model))
    with pytest.raises(InputError, match=words):
        fleet.add("a", (0, 0), **options)
    assert not fleet.positions


def test_a_robot_is_added_only_where_its_own_size_fits():
    agents = [Agent((0, 0), goals=(), radius=0.2), Agent((2, 2), goals=(), radius=0.9)]
    fleet = Fleet(Instance(["......."] * 5, agents))
    for options in {"radius": 0.9}, {}:
        with pytest.raises(InputError, match=r"too narrow there for a radius of 0\.9"):
            fleet.add("a", (6, 4), **options)
    fleet.add("a", (6, 4), radius=0.2)
    assert fleet.positions["a"] == (6, 4)


def test_starts_must_leave_room_for_the_largest_robot():
    starts = {(1, 1): 0.2, (2, 1): 0.2, (5, 1): 0.7}
    agents = [Agent(start, goals=(), radius=radius) for start, radius in starts.items()]
    with pytest.raises(InputError, match="agent 0 and agent 1 start too close"):
        simulate(Jobs(instance=Instance(["......."] * 3, agents), tasks=[[(3, 1)]]))


@pytest.mark.parametrize(("robots", "planner"), [(3, "booking"), (8, "yielding")])
def test_a_crush_is_left_to_the_next_planner_unless_there_is_none(robots, planner):
    jobs = random_jobs(HALL, robots, executable=True)
    assert simulate(jobs, steps=1).planner == planner
    assert simulate(jobs, "booking", steps=1).planner == "booking"


def test_two_robots_cannot_start_in_one_exclusive_group():
    agents = [Agent((0, 0), goals=()), Agent((4, 0), goals=())]
    instance = Instance(HALL, agents, exclusive=[[(0, 0), (4, 0)]])
    with pytest.raises(InputError, match="in one exclusive group"):
        simulate(Jobs(instance=instance, tasks=[[(2, 2)]]))
