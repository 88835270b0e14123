"""Small random instances, each a function of its seed.

MAPF_EXAMPLES=20 multiplies the number of examples in every property test by 20.
"""

import contextlib
import functools
import itertools
import os
import random

import attrs
from oracle import optimum

from mapf_core import Agent, InputError, Instance
from mapf_core.plugin import Domain, Edge
from mapf_plugins.domains import Graph, Grid

OBJECTIVES = ("sum_of_costs", "makespan")


def instances(family, count):
    """(seed, instance) for the first seeds of a family."""
    seeds = range(count * int(os.environ.get("MAPF_EXAMPLES", 1)))
    return ((seed, make(family, seed)) for seed in seeds)


def examples(family, count, objective="sum_of_costs"):
    """The same with each instance's optimum, or None where there is no plan."""
    for seed, instance in instances(family, count):
        yield seed, instance, _optimum(family, seed, objective)


@functools.cache
def make(family, seed):
    rng = random.Random(f"{family.__name__} {seed}")
    while True:
        with contextlib.suppress(InputError):
            return family(rng)


@functools.cache
def _optimum(family, seed, objective):
    return optimum(make(family, seed), objective)


def tight_grids(rng):
    """Crowded enough that many have no plan."""
    grid = _grid(rng, rng.randint(2, 4), rng.randint(2, 3), 0.2)
    return Instance(grid, _ends(rng, grid, rng.randint(2, 3)))


def open_grids(rng):
    """Agents that start on one diagonal, which makes rectangles."""
    size = rng.randint(4, 6)
    grid = _grid(rng, size, size, rng.choice([0, 0.08]))
    diagonal = [(x, 2 - x) for x in range(3)]
    far = [(x, y) for x in range(2, size) for y in range(2, size)]
    count, flip = rng.randint(2, 3), rng.choice([lambda c: c, lambda c: (size - 1 - c[0], c[1])])
    starts, goals = (map(flip, rng.sample(cells, count)) for cells in (diagonal, far))
    return Instance(grid, zip(starts, goals, strict=True))


def corridors(rng):
    """Junctions joined by chains of vertices, with dead ends to step into."""
    junctions = list(range(rng.randint(2, 3)))
    names, links = itertools.count(len(junctions)), []
    pairs = [*itertools.pairwise(junctions), *([rng.sample(junctions, 2)] * rng.randint(0, 1))]
    for source, target in pairs:
        chain = [source, *itertools.islice(names, rng.randint(1, 4)), target]
        links += itertools.pairwise(chain)
    links += [(junction, next(names)) for junction in junctions for _ in range(rng.randint(1, 2))]
    graph = Graph(range(next(names)), links)
    return Instance(graph, _ends(rng, graph, rng.choice([2, 2, 3])))


def unit_graphs(rng):
    graph = _graph(rng, lambda: None)
    return Instance(graph, _ends(rng, graph, rng.randint(2, 3)))


def weighted_graphs(rng):
    graph = _graph(rng, lambda: rng.randint(1, 3))
    return Instance(graph, _ends(rng, graph, rng.randint(2, 3)), wait=rng.randint(1, 3))


def disc_graphs(rng):
    """Weighted and directed, in two or three dimensions, with radii that differ."""
    graph = _graph(rng, lambda: rng.randint(1, 4), dimensions=rng.choice([2, 2, 3]))
    ends = _ends(rng, graph, rng.choice([2, 2, 3]))
    agents = [Agent(*pair, radius=rng.choice([0.15, 0.3, 0.45, 0.6])) for pair in ends]
    return Instance(graph, agents, tick=1, wait=rng.randint(1, 3))


def disc_grids(rng):
    grid = attrs.evolve(_grid(rng, 3, rng.randint(2, 3), 0.1), neighbors=rng.choice([4, 8, 16]))
    tick, radius = rng.choice([0.5, 0.25]), rng.choice([0.25, 0.3536, 0.5])
    return Instance(grid, _ends(rng, grid, 2), radius=radius, tick=tick)


def shared_places(rng):
    """Each place has two vertices, and going from one to the other takes time."""
    domain = _TwoFloors(_graph(rng, lambda: rng.randint(1, 2)), rng.randint(1, 3))
    return Instance(domain, _ends(rng, domain, 2), wait=rng.randint(1, 2))


def robust_open_grids(rng):
    """Starts that are up to two steps off one diagonal."""
    near, far = (list(itertools.product(each, repeat=2)) for each in (range(3), range(2, 5)))
    ends = zip(rng.sample(near, 2), rng.sample(far, 2), strict=True)
    return Instance(_grid(rng, 5, 5, 0.04), ends, robust=rng.randint(1, 3))


def turning_grids(rng):
    plain = robust_open_grids(rng)
    return _turning(rng, plain.domain, [(agent.start, agent.goal) for agent in plain.agents])


def turning_corridors(rng):
    grid = Grid(
        rng.choice(
            [[".@@.", "....", ".@@@"], [".@@@.", ".....", ".@@@."], ["..@.", "@...", "..@."]]
        )
    )
    left, right = ([c for c in grid.vertices() if (c[0] > 1) == side] for side in (False, True))
    return _turning(rng, grid, [[*map(rng.choice, way)] for way in ((left, right), (right, left))])


def long_corridors(rng):
    """Each way along an edge has its own duration, and a few are missing."""
    plain = corridors(rng)
    moves = [(v, edge.to) for v in plain.domain.vertices() for edge in plain.domain.edges(v)]
    links = [(*move, rng.randint(1, 3), True) for move in moves if rng.random() < 0.97]
    graph = Graph(plain.domain.vertices(), links)
    (a, b), (c, d) = _ends(rng, graph, 2)
    trips = [(a, b), rng.choice([(b, a), (b, d), (c, a)])]
    return Instance(graph, trips, wait=rng.choice([1, 1, 2]), robust=rng.choice([0, 2]))


CLASSIC = (tight_grids, open_grids, corridors, unit_graphs)
TIMED = (weighted_graphs, disc_graphs, disc_grids, shared_places)
FAMILIES = CLASSIC + TIMED


@attrs.frozen
class _TwoFloors(Domain):
    name = "two-floors"

    plan: Graph
    climb: int

    def vertices(self):
        return itertools.product(self.plan.vertices(), (0, 1))

    def edges(self, vertex):
        place, floor = vertex
        yield Edge((place, 1 - floor), self.climb)
        for to, duration in self.plan.edges(place):
            if (place + to) % 2 == floor:
                yield Edge((to, floor), duration)

    def place(self, vertex):
        return vertex[0]


@attrs.frozen
class _Turning(Domain):
    name = "turning"

    grid: Grid
    turn: int
    reverse: int | None

    def vertices(self):
        return [(*cell, heading) for cell in self.grid.vertices() for heading in range(4)]

    def edges(self, vertex):
        x, y, heading = vertex
        dx, dy = ((1, 0), (0, 1), (-1, 0), (0, -1))[heading]
        yield from (Edge((x, y, (heading + by) % 4), self.turn) for by in (1, 3))
        for sign, duration in ((1, 1), (-1, self.reverse)):
            if duration and self.grid.is_free(x + sign * dx, y + sign * dy):
                yield Edge((x + sign * dx, y + sign * dy, heading), duration)

    def place(self, vertex):
        return vertex[:2]

    def position(self, vertex):
        return vertex[:2]


def _turning(rng, grid, trips):
    poses = [[(*cell, rng.choice([0, 0, 1, 1, 2])) for cell in trip] for trip in trips]
    domain = _Turning(grid, rng.choice([1, 1, 2]), rng.choice([None, None, 1, 4]))
    return Instance(domain, poses, robust=rng.choice([0, 0, 1, 2]))


def _grid(rng, width, height, walls):
    return Grid("".join(".@"[rng.random() < walls] for _ in range(width)) for _ in range(height))


def _graph(rng, duration, dimensions=2):
    size = rng.randint(3, 6)
    points = rng.sample(list(itertools.product(range(4), repeat=dimensions)), size)
    pairs = {(rng.randrange(node), node) for node in range(1, size)}
    pairs |= {tuple(sorted(rng.sample(range(size), 2))) for _ in range(rng.randint(0, 3))}
    links = [(*rng.sample(pair, 2), duration(), rng.random() < 0.15) for pair in sorted(pairs)]
    return Graph(dict(enumerate(points)), links)


def _ends(rng, domain, count):
    vertices = list(domain.vertices())
    if len(vertices) < count:
        raise InputError("too few vertices")
    return list(zip(rng.sample(vertices, count), rng.sample(vertices, count), strict=True))
