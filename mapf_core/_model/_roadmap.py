"""A domain as the kernel sees it: numbered vertices and durations in whole ticks."""

from __future__ import annotations

import itertools
import math
import numbers
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from .._kernel import FOREVER, Graph, Workspace
from ._domain import Domain, Vertex, duration_of, edges_from, position_of
from ._errors import InputError
from ._input_limits import MAX_ACTION_TICKS, MAX_COORDINATE, MAX_EDGES, MAX_VERTICES
from ._limits import polled
from ._short_repr import short_repr


class Clock(NamedTuple):
    """The model of time: the length of a tick, and how many ticks a wait takes."""

    tick: float
    """The length of a tick, in time units."""
    wait_ticks: int
    """How many ticks one wait takes."""
    discs: bool
    """Whether the agents have a radius."""

    @classmethod
    def of(cls, tick: float | None, wait: float | None, discs: bool) -> Clock:
        """The clock for these settings, of which None means the default."""
        clock = cls(tick or (0.01 if discs else 1), 1, discs)
        return clock if wait is None else clock._replace(wait_ticks=clock.ticks(wait))

    def ticks(self, duration: float) -> int:
        """A duration in ticks: nearest, halves up, at least one."""
        if duration > MAX_ACTION_TICKS * self.tick:
            raise InputError(
                f"a duration of {short_repr(duration)} is more than {MAX_ACTION_TICKS:,} ticks of "
                f"{self.tick}; use a longer tick"
            )
        # The nudge keeps decimal halves, such as 0.35 / 0.1, from rounding down in binary.
        return max(1, math.floor(float(duration) / self.tick * (1 + 1e-14) + 0.5))

    def time(self, ticks: int) -> float:
        """A number of ticks in time units, free of binary noise."""
        return ticks if self.tick == 1 else float(f"{ticks * self.tick:.14g}")

    def at_speed(self, speed: float) -> Clock:
        """The clock for the moves of an agent with this speed."""
        clock = _ClockAtSpeed(*self)
        clock.speed = speed
        return clock


class _ClockAtSpeed(Clock):
    speed: float

    def ticks(self, duration: float) -> int:
        return super().ticks(duration / self.speed)

    def _replace(self, /, **changes: Any) -> Clock:  # type: ignore[override]
        """A domain that changes the unit of time keeps the speed."""
        return Clock(*self)._replace(**changes).at_speed(self.speed)


class Step(NamedTuple):
    """A move on a lattice, legal where every cell in `clear` (offsets from its start) is free."""

    dx: int
    """The change of column."""
    dy: int
    """The change of row."""
    ticks: int
    """How long it takes."""
    clear: Sequence[tuple[int, int]]
    """The cells that must be free, as offsets from its start."""


class Roadmap:
    """Translates between a domain's vertices and the numbers that searches use."""

    def __init__(
        self,
        graph: Graph,
        vertex: Callable[[int], Vertex],
        number: Callable[[Vertex], int | None],
    ) -> None:
        self.graph = graph
        """The map, with numbers for vertices."""
        self.vertex = vertex
        """The domain's vertex that has a number."""
        self.find = number
        """A vertex's number, or None where it is blocked or not on the map."""
        self.fuels: dict[tuple[int, int], float] = {}
        """By the numbers of their ends, the fuel of the edges that state it."""

    @property
    def has_fuel(self) -> bool:
        """Whether some edge states its fuel."""
        return bool(self.fuels)

    def __contains__(self, vertex: Vertex) -> bool:
        return self.find(vertex) is not None

    def number(self, vertex: Vertex) -> int:
        """A vertex's number. An `InputError` if it is blocked or not on the map."""
        number = self.find(vertex)
        if number is None:
            raise InputError(f"vertex {vertex!r} is blocked or not on the map")
        return number

    def route(self, source: Vertex, target: Vertex) -> list[Vertex] | None:
        """The vertices of a quickest way for an agent alone, or None if there is no way."""
        agent = (self.graph, self.number(source), self.number(target), 0.0)
        kernel = Workspace([agent], math.inf, math.inf, lambda: None)
        free = kernel.primitives([], [])
        cost = kernel.cost(0, free)
        path = None if cost == FOREVER else kernel.plan(0, free, [None], False, cost, cost)
        return None if path is None else [self.vertex(number) for number, _ in path.states()]

    @classmethod
    def from_lattice(
        cls,
        width: int,
        free: bytes,
        steps: Sequence[Step],
        clock: Clock,
        footprint: Sequence[tuple[int, int]] = (),
    ) -> Roadmap:
        """Build natively from one byte a cell, row by row; vertices are `(x, y)`.

        An agent may stand where the cells at the offsets in `footprint` are free too.
        """
        if (len(free) - free.count(0)) * len(steps) > MAX_EDGES:
            raise InputError(f"the map has more than {MAX_EDGES:,} edges (free cells times steps)")
        graph = Graph.lattice(width, free, steps, clock.wait_ticks, MAX_EDGES)

        def number(vertex: Vertex) -> int | None:
            if not (isinstance(vertex, tuple) and len(vertex) == 2):
                return None
            x, y = vertex
            if type(x) is not int or type(y) is not int:
                whole = all(type(c) in (int, float) and c % 1 == 0 for c in vertex)
                return number((int(x), int(y))) if whole else None
            if not (0 <= x < MAX_VERTICES and 0 <= y < MAX_VERTICES):
                return None
            if footprint and None in (graph.cell_number(x + i, y + j) for i, j in footprint):
                return None
            return graph.cell_number(x, y)

        return cls(graph, graph.cell, number)

    @classmethod
    def from_domain(cls, domain: Domain, clock: Clock) -> Roadmap:
        """Compiles a domain, by listing its vertices and edges."""
        vertices = list(
            dict.fromkeys(itertools.islice(polled(domain.vertices()), MAX_VERTICES + 1))
        )
        if len(vertices) > MAX_VERTICES:
            raise InputError(f"the map has more than {MAX_VERTICES:,} vertices")
        numbering = {vertex: number for number, vertex in enumerate(vertices)}
        positions = _positions(domain, vertices) if clock.discs else []
        rows, edges = [], 0
        fuels: dict[tuple[int, int], float] = {}
        for vertex in polled(vertices):
            rows.append(_row(domain, vertex, numbering, clock, fuels))
            edges += len(rows[-1])
            if edges > MAX_EDGES:
                raise InputError(f"the map has more than {MAX_EDGES:,} edges")
        first_in: dict[Hashable, int] = {}
        places = [first_in.setdefault(domain.place(v), i) for i, v in enumerate(vertices)]

        def number(vertex: Vertex) -> int | None:
            try:
                return numbering.get(vertex)
            except TypeError:
                return None

        graph = Graph(rows, places, positions, clock.wait_ticks)
        if not clock.discs and (drawing := _drawing(domain, vertices)):
            graph._find_grid(drawing)  # noqa: SLF001
        roadmap = (ListedRoadmap if cls is Roadmap else cls)(graph, vertices.__getitem__, number)
        roadmap.fuels = fuels
        return roadmap


class ListedRoadmap(Roadmap):
    """One that was made by asking a domain for each vertex's edges."""


def _name(domain: Domain) -> str:
    return getattr(domain, "name", type(domain).__name__)


def _row(
    domain: Domain,
    vertex: Vertex,
    numbering: dict[Vertex, int],
    clock: Clock,
    fuels: dict[tuple[int, int], float],
) -> list[tuple[int, int]]:
    """The edges out of a vertex. Any fuel that they state goes into `fuels`."""
    row: dict[int, int] = {}
    stated: dict[int, float | None] = {}
    for edge in edges_from(domain, vertex):
        fault = None
        given, fuel = edge.duration, edge.fuel
        if edge.to not in numbering:
            fault = f"{edge.to!r} is not one of the vertices"
            if type(edge.to) is tuple and len(edge.to) == 2 and edge.to[0] in numbering:
                fault += "; to give a duration, yield Edge(to, duration)"
        elif given is not None and not (isinstance(given, numbers.Real) and 0 <= given < math.inf):
            fault = f"its duration must be a finite number, not negative, got {short_repr(given)}"
        elif fuel is not None and not (isinstance(fuel, numbers.Real) and 0 < fuel < math.inf):
            fault = f"its fuel must be a finite number above 0, got {short_repr(fuel)}"
        else:
            ticks = clock.ticks(duration_of(domain, vertex, edge, clock.discs))
            if edge.to == vertex:
                # No speed changes a wait.
                if given is not None and Clock.ticks(clock, given) != clock.wait_ticks:
                    fault = "an edge from a vertex to itself is a wait; set `wait` instead"
            elif row.setdefault(numbering[edge.to], ticks) != ticks:
                fault = "it is given twice with different durations; put a vertex on one of them"
            elif stated.setdefault(numbering[edge.to], fuel) != fuel:
                fault = "it is given twice with different fuels; put a vertex on one of them"
            elif fuel is not None:
                fuels[numbering[vertex], numbering[edge.to]] = float(fuel)
        if fault:
            raise InputError(f"domain {_name(domain)!r}, edge {vertex!r} -> {edge.to!r}: {fault}")
    return list(row.items())


def _drawing(domain: Domain, vertices: Sequence[Vertex]) -> list[tuple[float, float]]:
    """Where the vertices lie, by their positions or their names; empty if that is not known."""
    try:
        return [(float(at[0]), float(at[1])) for at in (domain.position(v) or v for v in vertices)]
    except Exception:
        # Points need no positions, so a domain that cannot give them is not at fault.
        return []


def _positions(domain: Domain, vertices: Iterable[Vertex]) -> list[tuple[float, ...]]:
    positions, dimensions = [], None
    for vertex in polled(vertices):
        position = tuple(position_of(domain, vertex))
        dimensions = dimensions or len(position)
        finite = all(isinstance(c, numbers.Real) and abs(c) <= MAX_COORDINATE for c in position)
        if not finite or len(position) != dimensions or dimensions not in (2, 3):
            raise InputError(
                f"domain {_name(domain)!r}, vertex {vertex!r}: positions must all be two, or all "
                f"three, numbers no larger than {MAX_COORDINATE:g}, got {short_repr(position)}"
            )
        positions.append((*map(float, position), 0.0)[:3])
    return positions
