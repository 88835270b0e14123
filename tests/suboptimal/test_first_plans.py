"""The searches that find first plans where prioritized planning fails."""

import itertools
import os
import random

import attrs
import pytest
from generators import FAMILIES, TIMED, examples, instances
from oracle import assert_true_verdict

from mapf_core import Agent, InputError, Instance, Stay, compose, solve
from mapf_core.plugin import EVERY_OPTION, Domain, Edge
from mapf_core.testing._samples import sample_with_forms, sample_with_options
from mapf_plugins.domains import Graph, Grid

SCALE = int(os.environ.get("MAPF_EXAMPLES", 1))
SCHEDULED = compose({"search": "scheduled-lacam"})
IMPATIENT = compose("lns2", options={"lns2": {"patience": 5}})


def scattered(rng, domain, count, **model):
    vertices = list(domain.vertices())
    ends = zip(rng.sample(vertices, count), rng.sample(vertices, count), strict=True)
    return Instance(domain, ends, **model)


def uneven_lattices(rng):
    """Edges that cross and graze, vertices that overlap, and discs of several sizes."""
    cells = list(itertools.product(range(4), repeat=2))
    points = {cell: tuple(at + rng.uniform(-0.3, 0.3) for at in cell) for cell in cells}
    links = [
        (a, b, rng.choice([None, 0.3, 2.5]))
        for a, b in itertools.combinations(cells, 2)
        if max(abs(a[0] - b[0]), abs(a[1] - b[1])) == 1 and rng.random() < 0.8
    ]
    ends = zip(rng.sample(cells, 4), rng.sample(cells, 4), strict=True)
    agents = [Agent(*pair, radius=rng.choice([0.15, 0.25, 0.3])) for pair in ends]
    tick, waits = rng.choice([0.01, 0.1, 0.5]), rng.choice([1, 1, 3])
    return Instance(Graph(points, links), agents, tick=tick, wait=tick * waits)


def long_edges(rng):
    links = [(v, (v + step) % 12, rng.randint(1, 9)) for v in range(12) for step in (1, 3)]
    return scattered(rng, Graph(range(12), links), 9, wait=rng.randint(1, 3))


def mixed_fleets(rng):
    plain = rng.choice([uneven_lattices, long_edges])(rng)
    vertices, clock = list(plain.domain.vertices()), plain.clock
    agents = [attrs.evolve(agent, speed=rng.choice([0.5, 1, 2])) for agent in plain.agents[:5]]
    robust = 0 if plain.radii else rng.randint(0, 4)
    groups = [rng.sample(vertices, 2)]
    return Instance(plain.domain, agents, tick=clock.tick, exclusive=groups, robust=robust)


@pytest.mark.parametrize("family", [uneven_lattices, long_edges, mixed_fleets])
def test_scheduled_moves_never_collide(family):
    statuses = [solve(instance, SCHEDULED).status for _, instance in instances(family, 30)]
    assert statuses.count("solved") > len(statuses) / 2


def share_solved(solver, family, count):
    """Of the instances that have a plan. Every claim on the way must be true."""
    solved = []
    for seed, instance, best in examples(family, count):
        assert_true_verdict(result := solve(instance, solver, seed=seed), best)
        solved += [result.status == "solved"] * (best is not None)
    return sum(solved) / len(solved)


@pytest.mark.parametrize("family", TIMED)
def test_scheduled_lacam_finds_most_plans_and_claims_nothing_false(family):
    assert share_solved(SCHEDULED, family, 15) >= 0.8


@pytest.mark.parametrize(("neighbors", "radius"), [(4, 0.5), (8, None), (32, None)])
def test_scheduled_lacam_plans_a_room_three_quarters_full_of_discs(neighbors, radius):
    instance = scattered(random.Random(0), Grid(["." * 6] * 6, neighbors), 27, radius=radius)
    assert solve(instance, SCHEDULED).status == "solved"


@pytest.mark.parametrize("sample", [sample_with_options, sample_with_forms])
def test_scheduled_lacam_plans_under_mixed_options(sample):
    """Every plan passes the validator, or `solve` raises an error."""
    samples = (sample(EVERY_OPTION, str(seed)) for seed in range(60 * SCALE))
    statuses = [solve(instance, SCHEDULED).status for instance in samples]
    assert statuses.count("solved") > len(statuses) / 5


AISLES = Grid(["." * 13, ".@@@.@@@.@@@."] * 3 + ["." * 13])


@pytest.mark.parametrize("radius", [None, 0.4])
@pytest.mark.parametrize("option", ["release", "leaves", "via", "goals", "avoid", "no_wait"])
def test_scheduled_lacam_plans_a_crowd_under_an_option(option, radius):
    rng = random.Random(0)
    plain = scattered(rng, AISLES, 20, radius=radius)
    ends = {end for agent in plain.agents for end in (agent.start, agent.goal)}
    free = [cell for cell in AISLES.vertices() if cell not in ends]
    draw = {
        "release": lambda: {"release": rng.randrange(30)},
        "leaves": lambda: {"leaves": True},
        "via": lambda: {"via": rng.sample(free, 2)},
        "goals": lambda: {"goal": None, "goals": rng.choice([[], free])},
        "avoid": lambda: {"avoid": [rng.choice([cell for cell in free if cell[1] == 3])]},
    }.get(option, dict)
    agents = [attrs.evolve(agent, **draw()) for agent in plain.agents]
    no_wait = free[::3] if option == "no_wait" else ()
    assert solve(attrs.evolve(plain, agents=agents, no_wait=no_wait), SCHEDULED).status == "solved"


def test_scheduled_lacam_gets_a_crowd_out_of_an_obstacles_way():
    agents = [((x, 2), (12 - x, 4)) for x in range(4, 12)]
    track = [((x, 2), 3 + x) for x in range(13)]
    instance = Instance(AISLES, agents, moving_obstacles=[[((0, 2), 0), *track]])
    assert solve(instance, SCHEDULED).status == "solved"


def test_scheduled_lacam_plans_discs_on_a_raster_finer_than_they_are():
    corners = [(1, 1), (12, 1), (12, 12), (1, 12), (6, 6)]
    ends = zip(corners, corners[2:] + corners[:2], strict=True)
    assert solve(Instance(Grid(["." * 14] * 14), ends, radius=1.3), SCHEDULED).status == "solved"


@pytest.fixture
def only_the_back_up(monkeypatch):
    def never(self):
        while True:
            self._task.spend(10_000)
            yield

    monkeypatch.setattr("mapf_plugins.lacam._explorer.Explorer.first_plan", never)


def test_the_back_up_is_skipped_where_idle_agents_have_one_stop_to_rest_on(only_the_back_up):
    agents = [Agent((2, 0), (4, 0)), Agent((3, 0), goals=[]), Agent((0, 0), goals=[])]
    instance = Instance(["....."], agents, exclusive=[[(0, 0), (4, 0)], [(1, 0), (4, 0)]])
    assert solve(instance, SCHEDULED).paths is None


def test_push_and_rotate_backs_scheduled_lacam_up(only_the_back_up):
    assert solve(scattered(random.Random(0), AISLES, 20, radius=0.4), SCHEDULED).status == "solved"


def comb(teeth):
    points = {(x, y): (2 * x, y) for x in range(teeth) for y in range(3)}
    links = [((x, y), (x, y + 1)) for x in range(teeth) for y in range(2)]
    return points, links + [((x, 0), (x + 1, 0)) for x in range(teeth - 1)]


@pytest.mark.parametrize("seed", range(6))
def test_the_back_up_takes_stays_and_agents_that_enter_leave_or_idle(only_the_back_up, seed):
    rng, (points, links) = random.Random(seed), comb(7)
    plain = scattered(rng, Graph(points, links), 13, radius=0.3, tick=0.1)
    kinds = [{}, {"release": 5}, {"leaves": True}, {"goal": None, "goals": []}]
    agents = [
        attrs.evolve(agent, via=[Stay(rng.choice([*points]), 3)], **kinds[index % 4])
        for index, agent in enumerate(plain.agents)
    ]
    assert solve(plain.with_agents(agents), SCHEDULED).status == "solved"


def test_no_station_is_left_on_a_crossing_of_two_roads():
    """Each road is the only way for its agents, and has a vertex in every crossing."""
    points, links, trips = {}, [], []
    for road, turn in itertools.product(range(4), (1, -1)):
        stops = [(road, turn, i) for i in range(-2, 9)]
        points |= {stop: (stop[2], 2 * road)[::turn] for stop in stops}
        links += itertools.pairwise(stops)
        trips.append((stops[0], stops[-1]))
    assert solve(Instance(Graph(points, links), trips, radius=0.3), SCHEDULED).status == "solved"


def test_two_discs_that_hold_each_other_fast_are_named_in_a_crowd():
    points, links = comb(7)
    crowd = scattered(random.Random(0), Graph(points, links), 8).agents
    # The only way out from "end" leads across "bay", which leads only to "end".
    points |= {"end": (-4, 0), "bay": (-2, 0)}
    links += [(*ends, None, True) for ends in itertools.pairwise([(0, 0), "bay", "end", (0, 0)])]
    free = [v for v in points if v not in {agent.goal for agent in crowd}]
    agents = [*crowd, ("end", free[0]), ("bay", free[1])]
    result = solve(Instance(Graph(points, links), agents, radius=0.3), SCHEDULED)
    assert (result.status, [*result.core]) == ("unsolvable", [8, 9])


@attrs.frozen
class TurningFloor(Domain):
    name = "turning-floor"

    turn: int = 1
    floor: Grid = AISLES

    def vertices(self):
        return [(*cell, heading) for cell in self.floor.vertices() for heading in range(4)]

    def edges(self, vertex):
        x, y, heading = vertex
        ahead = (x + (1, 0, -1, 0)[heading], y + (0, 1, 0, -1)[heading])
        turns = [Edge((x, y, (heading + by) % 4), self.turn) for by in (1, 3)]
        return turns + [(*ahead, heading)] * self.floor.is_free(*ahead)

    def place(self, vertex):
        return vertex[:2]


def test_a_robot_that_must_turn_does_not_zigzag():
    alone = Instance(TurningFloor(5, Grid(["." * 9] * 9)), [((0, 0, 0), (8, 8, 1))])
    assert {solve(alone, SCHEDULED, seed=seed).cost for seed in range(4)} == {16 + 5}


@pytest.mark.parametrize("turn", [1, 2])
def test_lacam_plans_a_crowd_that_must_turn(turn):
    rng = random.Random(0)
    trips = [(agent.start, agent.goal) for agent in scattered(rng, AISLES, 30).agents]
    poses = [[(*cell, rng.randrange(4)) for cell in trip] for trip in trips]
    assert solve(Instance(TurningFloor(turn), poses), "lacam").status == "solved"


def test_scheduled_lacam_gives_up_where_only_a_rotation_helps():
    corners = [(0, 0), (1, 0), (1, 1), (0, 1)]
    ends = zip(corners, corners[1:] + corners[:1], strict=True)
    assert solve(Instance(Grid(["..", ".."]), ends, radius=0.2), SCHEDULED).status == "gave_up"


@pytest.mark.parametrize("family", FAMILIES)
def test_lns2_finds_most_plans_and_claims_nothing_false(family):
    assert share_solved(IMPATIENT, family, 10) >= 0.5


def test_lns2_repairs_a_crowd_that_prioritized_planning_cannot_place():
    instance = scattered(random.Random(0), AISLES, 27)
    assert solve(instance, "prioritized").status == "gave_up"
    result = solve(instance, "lns2")
    assert (result.status, result.stats["expanded"] > 0) == ("solved", True)


def test_lns2_gives_up_and_says_what_to_do():
    result = solve(Instance(Grid(["..."]), [((0, 0), (2, 0)), ((2, 0), (0, 0))]), IMPATIENT)
    assert result.status == "gave_up"
    assert "2 agents still collide" in result.message


@pytest.mark.parametrize("option", ["size", "patience"])
def test_lns2_checks_its_options(option):
    with pytest.raises(InputError, match="at least 1"):
        compose("lns2", options={"lns2": {option: 0}})
