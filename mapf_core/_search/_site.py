"""The map of a fleet, as lifelong planners and task assigners see it."""

from __future__ import annotations

import copy
import functools
import math
from collections.abc import Sequence, Set
from typing import Any, TypeAlias

import attrs

from .._kernel import FOREVER, Workspace
from .._model._domain import options_declared_by
from .._model._instance import Instance
from .._model._places import places_for_late_robots

Barred: TypeAlias = frozenset[tuple[int, int]]
_MOST_DISTANCES = 2**25


def has_unlike_agents(instance: Instance) -> bool:
    """Robots with speeds or lanes of their own cannot keep in step."""
    return any(a.speed not in (None, 1) or a.avoid or a.closed for a in instance.agents)


class Site:
    """The map that a fleet moves on, in vertex numbers, and the settings of its run."""

    def __init__(
        self,
        instance: Instance,
        *,
        radius: float | None = None,
        starts: Sequence[int] = (),
        seconds: float = math.inf,
        seed: int = 0,
        threads: int = 1,
        plugins: Any = None,
    ) -> None:
        self._open = instance
        self.radius = radius or instance.shared_radius
        """The largest robot's, by which all keep their distance; None for points."""
        self._closed: Sequence[tuple[int, int]] = ()
        self.roadmap = instance.default_roadmap()
        """Translates between the domain's vertices and their numbers."""
        self.graph = self.roadmap.graph
        """It lacks the lanes that are closed."""
        self.places: Sequence[int] = [*map(self.graph.place, range(len(self.graph)))]
        """The place of each vertex, which is the number of one of its vertices."""
        self.starts = starts
        """Where the robots are now."""
        self.seconds = seconds
        """How long preparing may take."""
        self.seed, self.threads = seed, threads
        self.plugins = plugins
        """The run's registry, for `compose`."""
        self.kept: dict[str, Any] = {}
        """What a component keeps, under its own name, for when it is prepared again."""
        has_footprints = "footprints" in options_declared_by(instance.domain)
        self._is_plain = not (instance.clock.discs or instance.exclusive or has_footprints)
        self._successors: dict[int, tuple[int, ...]] = {}
        self._distances: dict[tuple[int, Barred], Sequence[int]] = {}

    @functools.cached_property
    def instance(self) -> Instance:
        """The map and the model, with the lanes that are closed, and without agents."""
        closed = [tuple(map(self.roadmap.vertex, move)) for move in self._closed]
        own = self._open
        return attrs.evolve(own, closed=[*own.closed, *closed]) if closed else own

    @functools.cached_property
    def features(self) -> frozenset[str]:
        """What components may need.

        In "lockstep", points take one step for every move, and may follow each other and rotate.
        Otherwise a move waits until all that it `holds` is free.
        """
        instance, graph = self._open, self.graph
        keeps_distance = instance.executable or instance.robust_ticks or has_unlike_agents(instance)
        found = {
            "lockstep": self._is_plain and graph.unit and not keeps_distance,
            "points": not instance.clock.discs,
            "discs": instance.clock.discs,
            "unit-time": graph.unit,
            "undirected": graph.undirected,
            "square-grid": graph.is_grid,
            "single-places": not graph.has_shared_places,
        }
        own = {*instance.domain.features()}
        own -= {"grid4"} if instance.closed or self._closed else set()
        return frozenset(own | {name for name, holds in found.items() if holds})

    def _with_closed(self, moves: Sequence[tuple[int, int]]) -> Site:
        """The same site with just these moves closed. The map is not compiled again."""
        other = copy.copy(self)
        for name in ("instance", "features", "kernel", "_predecessors"):
            vars(other).pop(name, None)
        graph = self.roadmap.graph._edited((), moves, ())  # noqa: SLF001
        vars(other).update(graph=graph, _closed=moves, _successors={}, _distances={})
        return other

    @functools.cached_property
    def kernel(self) -> Workspace:
        """For native plugins: a workspace without limits, whose fleet's graph is `graph`."""
        agent = self.graph, 0, 0, self.radius or 0.0
        return Workspace([agent], math.inf, math.inf, lambda: None)

    def successors(self, vertex: int) -> tuple[int, ...]:
        """The vertices that are one move away."""
        if (known := self._successors.get(vertex)) is None:
            known = self._successors[vertex] = tuple(v for v, _ in self.graph.successors(vertex))
        return known

    def ways_out(self, vertex: int) -> list[tuple[int, ...]]:
        """The walks from a vertex into another place: any turns on the spot, and then a move."""
        inside: list[tuple[int, ...]] = [(vertex,)]
        ways = []
        for walk in inside:
            for target in self.successors(walk[-1]):
                if self.places[target] != self.places[vertex]:
                    ways.append((*walk, target))
                elif all(target != other[-1] for other in inside):
                    inside.append((*walk, target))
        return ways

    def holds(self, source: int, target: int) -> Set[int]:
        """What a move, or with equal ends a stay, needs to itself however late others run."""
        if self._is_plain:
            return {self.places[source], self.places[target]}
        return self._held[source, target]

    def distances(self, goal: int, barred: Barred = frozenset()) -> Sequence[int]:
        """The ticks from each vertex to the goal's place, or `FOREVER`. Recent tables are kept."""
        key = self.places[goal], barred
        table = self._distances.pop(key, None) or self._search_back(*key)
        if (len(self._distances) + 1) * len(table) > _MOST_DISTANCES and self._distances:
            del self._distances[next(iter(self._distances))]
        self._distances[key] = table
        return table

    def can_do(self, start: int, errands: Sequence[int], barred: Barred = frozenset()) -> bool:
        """Whether a robot that is alone can go from the vertex to each of these in turn."""
        sources: Sequence[int] = [start]
        for errand in errands:
            if min(map(self.distances(errand, barred).__getitem__, sources)) >= FOREVER:
                return False
            sources = self.graph.same_place(errand)
        return True

    @functools.cached_property
    def _held(self) -> dict[tuple[int, int], frozenset[int]]:
        return places_for_late_robots(self._open, self.radius)

    @functools.cached_property
    def _predecessors(self) -> list[list[tuple[int, int]]]:
        return [*map(self.graph.predecessors, range(len(self.graph)))]

    def _search_back(self, goal: int, barred: Barred) -> Sequence[int]:
        from array import array
        from heapq import heappop, heappush

        table, before = [FOREVER] * len(self.graph), self._predecessors
        queue = [(0, vertex) for vertex in sorted(self.graph.same_place(goal))]
        for _, vertex in queue:
            table[vertex] = 0
        while queue:
            ticks, vertex = heappop(queue)
            if ticks == table[vertex]:
                for source, more in before[vertex]:
                    if ticks + more < table[source] and (source, vertex) not in barred:
                        table[source] = ticks + more
                        heappush(queue, (ticks + more, source))
        return array("q", table)
