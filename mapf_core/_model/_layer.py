"""The graphs of the agents of one kind and size, in the numbers that all agents share."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from typing import NamedTuple

from .._kernel import Graph
from ._agent import Agent
from ._domain import Vertex
from ._limits import poll, polled
from ._maps import Map
from ._roadmap import Roadmap


class Edits(NamedTuple):
    """How an agent's graph differs from those of its kind and speed."""

    avoid: tuple[int, ...] = ()
    closed: tuple[tuple[int, int], ...] = ()
    added: tuple[tuple[int, int, int], ...] = ()


class Layer:
    def __init__(self, own: Map, shared: Roadmap, renumbers: bool, no_wait: Sequence[int]) -> None:
        self.map, self._shared = own, shared.graph
        self.renumbering: list[int] = []
        """The shared number of each of its own; empty if they are the same."""
        if renumbers:
            vertices = map(own.roadmap.vertex, polled(range(len(own.roadmap.graph))))
            self.renumbering = [shared.number(vertex) for vertex in vertices]
        self._no_wait = self._renumbered(no_wait)
        self._goals: dict[tuple[Vertex, ...], tuple[int, ...]] = {}
        self._by_speed: dict[float | None, Graph] = {}
        self._by_timing: dict[tuple[float, ...], Graph] = {}
        self._grown: dict[Graph, Graph] = {}
        self._edited: dict[tuple[Graph, Edits], Graph] = {}

    def number(self, vertex: Vertex) -> int:
        number = self.map.roadmap.number(vertex)
        return self.renumbering[number] if self.renumbering else number

    def goals(self, vertices: tuple[Vertex, ...]) -> tuple[int, ...]:
        """Many agents may share a long list."""
        if vertices not in self._goals:
            self._goals[vertices] = tuple(sorted(set(map(self.number, vertices))))
        return self._goals[vertices]

    def edits(self, agent: Agent) -> Edits:
        closed = map(self._renumbered, self.map.moves(agent.closed))
        avoid = self._renumbered(self.map.numbers(agent.avoid))
        return Edits(tuple(sorted({*avoid})), tuple(sorted({(u, v) for u, v in closed})))

    def at_speed(self, speed: float | None) -> Graph:
        if speed not in self._by_speed:
            timing = self.map.timing_at(speed) if speed and self.map.is_changed_by(speed) else ()
            if timing not in self._by_timing:
                self._by_timing[timing] = self._timed(speed if timing else None)
            self._by_speed[speed] = self._by_timing[timing]
        return self._by_speed[speed]

    def _timed(self, speed: float | None) -> Graph:
        poll()
        if not speed:
            roads = self.map.roadmap.graph
            return self.on_shared_vertices(roads) if self.renumbering or self._no_wait else roads
        if self._ranks is None:
            return self.on_shared_vertices(self.map.graph_at(speed))
        return self._ranks._retimed(self.map.ticks_by_rank(speed))  # noqa: SLF001

    @functools.cached_property
    def _ranks(self) -> Graph | None:
        return self.on_shared_vertices(self.map.ranked.graph) if self.map.ranked else None

    def on_shared_vertices(self, roads: Graph) -> Graph:
        poll()
        return self._shared.with_edges(roads, self.renumbering, (), self._no_wait)

    def grown(self, graph: Graph, larger: Graph, no_wait: Sequence[int]) -> Graph:
        """The graph on the vertices of `larger`, some more of which have no wait."""
        if graph not in self._grown:
            poll()
            self._grown[graph] = larger.with_edges(graph, (), (), [*self._no_wait, *no_wait])
        return self._grown[graph]

    def edited(self, graph: Graph, edits: Edits) -> Graph:
        if not any(edits):
            return graph
        if (graph, edits) not in self._edited:
            poll()
            self._edited[graph, edits] = graph._edited(*edits)  # noqa: SLF001
        return self._edited[graph, edits]

    def _renumbered(self, numbers: Sequence[int]) -> Sequence[int]:
        return [self.renumbering[v] for v in numbers] if self.renumbering else numbers
