"""Small, crowded instances of every kind, each a function of its seed."""

from __future__ import annotations

import contextlib
import functools
import itertools
from collections.abc import Callable, Collection, Iterator, Sequence
from random import Random

import attrs

from .._model._domain import Domain, Edge, Vertex
from .._model._errors import InputError
from .._model._instance import Agent, Instance
from .._model._move import Move
from .._model._options import COMPILED_TO
from .._registry._hooks import hookimpl
from .._registry._registry import Registry
from .._search._parts import Detector
from .._search._rule import Rule
from ._job_samples import with_forms
from ._option_samples import Depot, is_plainly_unsolvable, with_options


@attrs.frozen
class Storeys(Domain):
    """A graph in which the vertices 0 and 1 share a place, then 2 and 3, and so on."""

    name = "sample-storeys"

    nodes: tuple[int, ...]
    links: tuple[tuple[int, int, int], ...]

    def vertices(self) -> Sequence[int]:
        return self.nodes

    def edges(self, vertex: int) -> list[Edge]:
        return [Edge(a + b - vertex, ticks) for a, b, ticks in self.links if vertex in (a, b)]

    def place(self, vertex: int) -> int:
        return vertex // 2

    def position(self, vertex: int) -> tuple[int, int]:
        return divmod(vertex // 2, 2)


class OneStartAtATime(Rule):
    """No two agents start to move at the same tick."""

    name = "sample-rule"

    def forbids(self, first: Move, second: Move) -> bool:
        moving = first.source != first.target and second.source != second.target
        return moving and first.start == second.start


@hookimpl
def mapf_domains() -> list[type[Domain]]:
    return [Storeys, Depot]


@hookimpl
def mapf_detectors() -> list[type[Detector]]:
    return [OneStartAtATime]


def samples(count: int, seed: int, options: Collection[str] = ()) -> Iterator[Instance]:
    """`count` instances of each family, the families in turn; then some with options and forms."""
    for number in range(count):
        for family in (_tight, _open, _corridor, _weighted, _discs, _disc_grid, _storeys):
            yield _sample(family, f"{family.__name__} {seed} {number}")
    for number in range(2 * count if options else 0):
        yield sample_with_options(tuple(sorted(options)), f"{seed} {number}")
    if any(needed <= {*options} for needed in COMPILED_TO.values()):
        for number in range(count):
            yield sample_with_forms(tuple(sorted(options)), f"{seed} {number}")


@functools.cache
def sample_with_forms(options: tuple[str, ...], seed: str) -> Instance:
    """One with up to three of the forms that compile to these options, and up to two of those."""
    rng = Random(f"forms {seed}")
    usable = [form for form, needed in COMPILED_TO.items() if needed <= {*options}]
    forms = rng.sample(usable, min(len(usable), rng.randint(1, 3)))
    others = [name for name in options if name != "kinds" or "footprints" in options]
    names = rng.sample(others, min(len(others), rng.randint(0, 2)))
    families = _tight, _open, _corridor, _weighted, _weighted, _discs, _discs, _disc_grid, _storeys
    while True:
        with contextlib.suppress(InputError):
            instance = with_forms(with_options(rng.choice(families)(rng), names, rng), forms, rng)
            if not is_plainly_unsolvable(instance) or rng.random() < 0.1:
                return instance


@functools.cache
def sample_with_options(options: tuple[str, ...], seed: str) -> Instance:
    """An instance of any family, with up to four of these options."""
    rng = Random(seed)
    families = _tight, _tight, _open, _corridor, _weighted, _weighted, _discs, _disc_grid, _storeys
    usable = [name for name in options if name != "kinds" or "footprints" in options]
    names = rng.sample(usable, min(len(usable), rng.randint(1, 4)))
    while True:
        with contextlib.suppress(InputError):
            return with_options(rng.choice(families)(rng), names, rng)


def swaps() -> Iterator[Instance]:
    """The smallest instances without a plan: two agents that cannot pass on one edge."""
    grid, graph = _domain("grid", [".."]), _domain("graph", {0: (0, 0), 1: (2, 0)}, [(0, 1, 2)])
    yield Instance(grid, [((0, 0), (1, 0)), ((1, 0), (0, 0))])
    yield Instance(graph, [(0, 1), (1, 0)], wait=2)
    yield Instance(graph, [(0, 1), (1, 0)], wait=2, radius=0.4, tick=2)


@functools.cache
def _sample(family: Callable[[Random], Instance], seed: str) -> Instance:
    rng = Random(seed)
    while True:
        with contextlib.suppress(InputError):
            return family(rng)


def _tight(rng: Random) -> Instance:
    grid = _grid(rng, rng.randint(2, 4), rng.randint(2, 3), 0.2)
    return Instance(grid, _trips(rng, grid, rng.randint(2, 3)))


def _open(rng: Random) -> Instance:
    """Two agents that start on a diagonal and must cross, which they can in many equal ways."""
    size, inset = rng.randint(4, 5), rng.randint(1, 2)
    goals = (size - 1, rng.randint(inset, size - 2)), (rng.randint(inset, size - 2), size - 1)
    trips = zip(((0, inset), (inset, 0)), goals, strict=True)
    return Instance(_grid(rng, size, size, rng.choice([0, 0.1])), trips)


def _corridor(rng: Random) -> Instance:
    """A chain with a fork at each end, and two agents that go opposite ways."""
    last = rng.randint(2, 4)
    ends = [(0, last + 1), (0, last + 2), (last, last + 3), (last, last + 4)]
    links: list[tuple[int, ...]] = [*itertools.pairwise(range(last + 1)), *ends]
    links += [(last + 2, last + 4, 1, True)] * (rng.random() < 0.2)
    graph = _domain("graph", {v: (v, v * v % 7) for v in range(last + 5)}, links)
    left, right = [0, 1, last + 1, last + 2], [last, last + 3, last + 4]
    trips = [(rng.choice(a), rng.choice(b)) for a, b in ((left, right), (right, left))]
    return Instance(graph, trips)


def _weighted(rng: Random) -> Instance:
    graph = _graph(rng, 2)
    return Instance(graph, _trips(rng, graph, rng.choice([2, 2, 3])), wait=rng.randint(1, 3))


def _discs(rng: Random) -> Instance:
    graph = _graph(rng, rng.choice([2, 2, 3]))
    agents = [Agent(*trip, radius=rng.choice([0.2, 0.45, 0.6])) for trip in _trips(rng, graph, 2)]
    return Instance(graph, agents, tick=1, wait=rng.randint(1, 2))


def _disc_grid(rng: Random) -> Instance:
    grid = _grid(rng, 3, rng.randint(2, 3), 0.1, rng.choice([4, 8]))
    return Instance(grid, _trips(rng, grid, 2), radius=rng.choice([0.3, 0.5]), tick=0.5)


def _storeys(rng: Random) -> Instance:
    places, longest = rng.randint(3, 4), rng.choice([1, 2, 3])
    pairs = [(2 * place, 2 * place + 1) for place in range(places)]
    pairs += [(2 * a + rng.randrange(2), 2 * b + rng.randrange(2)) for a, b in _pairs(rng, places)]
    links = tuple((*pair, rng.randint(1, longest)) for pair in pairs)
    domain = Storeys(tuple(range(2 * places)), links)
    return Instance(domain, _trips(rng, domain, 2), wait=rng.randint(1, min(2, longest)))


def _grid(rng: Random, width: int, height: int, walls: float, neighbors: int = 4) -> Domain:
    rows = ["".join(".@"[rng.random() < walls] for _ in range(width)) for _ in range(height)]
    return _domain("grid", rows, neighbors)


def _graph(rng: Random, dimensions: int) -> Domain:
    size = rng.randint(3, 5)
    points = rng.sample(list(itertools.product(range(4), repeat=dimensions)), size)
    links = [(*pair, rng.randint(1, 3), rng.random() < 0.1) for pair in _pairs(rng, size)]
    return _domain("graph", dict(enumerate(points)), links)


def _pairs(rng: Random, size: int) -> list[tuple[int, ...]]:
    """The edges of a random tree, and a few more."""
    pairs: set[tuple[int, ...]] = {(rng.randrange(node), node) for node in range(1, size)}
    pairs |= {tuple(sorted(rng.sample(range(size), 2))) for _ in range(rng.randint(1, 3))}
    return sorted(pairs)


def _trips(rng: Random, domain: Domain, count: int) -> list[tuple[Vertex, Vertex]]:
    vertices = list(domain.vertices())
    if len(vertices) < count:
        raise InputError("too few vertices")
    return list(zip(rng.sample(vertices, count), rng.sample(vertices, count), strict=True))


def _domain(name: str, *options: object) -> Domain:
    return _domain_class(name)(*options)


@functools.cache
def _domain_class(name: str) -> Callable[..., Domain]:
    return Registry().get(Domain, name)
