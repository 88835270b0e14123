"""The graphs of one domain: one for each kind and size of agent, each compiled once."""

from __future__ import annotations

import copy
import functools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from .._kernel import Graph
from ._domain import Domain, Vertex, duration_of, edges_from
from ._errors import MapfError, PluginError
from ._forms import Closed
from ._limits import polled
from ._plugin_errors import describe
from ._roadmap import Clock, ListedRoadmap
from ._short_repr import short_repr

_MOST_RANKS = 100_000


class Ranked(NamedTuple):
    """A graph whose ticks are only keys to its edges' durations."""

    graph: Graph
    durations: dict[int, float]


class _RecordingClock(Clock):
    known: dict[float, int] | None = None

    def ticks(self, duration: float) -> int:
        known = {} if self.known is None else self.known
        return known.get(duration) or known.setdefault(duration, super().ticks(duration))


class Map:
    """A domain and its roadmap, which lacks the moves that are closed to all agents."""

    def __init__(self, domain: Domain, clock: Clock) -> None:
        self.domain, self._clock = domain, clock
        recorder = _RecordingClock(*clock)
        recorder.known = {}
        self.roadmap = domain.compile(recorder)
        self._durations = tuple(recorder.known)
        """Empty if the domain did not ask this clock, as when it has a cache or another unit."""
        self._closed: list[tuple[int, int]] = []
        self._whole: Map | None = None

    @property
    def whole(self) -> Map:
        """The same with no move closed."""
        return self._whole or self

    def without(self, closed: Closed) -> Map:
        if not (moves := [*self.moves(closed)]):
            return self
        other = copy.copy(self)
        vars(other).update(roadmap=copy.copy(self.roadmap), _closed=moves, _whole=self)
        other.roadmap.graph = self.roadmap.graph._edited((), moves, ())  # noqa: SLF001
        return other

    def numbers(self, vertices: Iterable[Vertex]) -> list[int]:
        """Of those that are on this map."""
        return [number for number in map(self.roadmap.find, vertices) if number is not None]

    def moves(self, pairs: Iterable[tuple[Vertex, Vertex]]) -> Iterator[tuple[int, int]]:
        """The numbers of the ends of those that are edges of this map."""
        for ends in map(self.numbers, pairs):
            if len(ends) == 2 and ends[1] in dict(self.roadmap.graph.successors(ends[0])):
                yield ends[0], ends[1]

    def duration(self, source: Vertex, target: Vertex) -> float:
        """Of an edge, before rounding."""
        edge = self.domain.edge(source, target)
        assert edge
        return duration_of(self.domain, source, edge, self._clock.discs)

    def is_changed_by(self, speed: float | None) -> bool:
        """Whether some move may take another number of ticks at this speed."""
        if not speed or speed == 1:
            return False
        ticks, durations = self._clock.ticks, self._durations
        return not durations or any(ticks(each / speed) != ticks(each) for each in durations)

    def timing_at(self, speed: float) -> tuple[float, ...]:
        """Speeds for which this is equal have equal graphs."""
        return tuple(map(self._clock.at_speed(speed).ticks, polled(self._durations))) or (speed,)

    def graph_at(self, speed: float) -> Graph:
        """Compiled anew, for a map that is not `ranked`."""
        graph = self.domain.compile(self._clock.at_speed(speed)).graph
        return graph._edited((), self._closed, ())  # noqa: SLF001

    @functools.cached_property
    def ranked(self) -> Ranked | None:
        """One graph for all speeds, if there is a way to tell its edges' durations apart."""
        if isinstance(self.roadmap, ListedRoadmap):
            return self._by_duration()
        durations = {self._clock.ticks(each): each for each in self._durations}
        if not (0 < len(durations) == len(self._durations) and max(durations) <= _MOST_RANKS):
            return None
        try:
            self.roadmap.graph._retimed([int(t in durations) for t in range(max(durations) + 1)])  # noqa: SLF001
        except ValueError:
            # The domain made some edge's ticks without the clock.
            return None
        return Ranked(self.roadmap.graph, durations)

    def ticks_by_rank(self, speed: float) -> list[int]:
        assert self.ranked
        durations, ticks = self.ranked.durations, self._clock.at_speed(speed).ticks
        table = [0] * (1 + max(durations, default=0))
        for rank, duration in polled(durations.items()):
            table[rank] = ticks(duration)
        return table

    def _by_duration(self) -> Ranked:
        domain, roadmap = self.domain, self.roadmap
        ranks: dict[float, int] = {}
        rows = []
        for number in polled(range(len(roadmap.graph))):
            source = roadmap.vertex(number)
            durations = {
                roadmap.number(edge.to): duration_of(domain, source, edge, self._clock.discs)
                for edge in reversed(edges_from(domain, source))
            }
            targets = (to for to, _ in roadmap.graph.successors(number))
            rows.append([(to, ranks.setdefault(durations[to], len(ranks) + 1)) for to in targets])
        graph = Graph(rows, range(len(rows)), [], 1)
        return Ranked(graph, {rank: duration for duration, rank in ranks.items()})


class Maps:
    def __init__(self, domain: Domain, clock: Clock, closed: Closed) -> None:
        self.clock = clock
        self._domain, self._closed = domain, closed
        self._kinds: dict[str | None, Domain] = {None: domain}
        self._known: dict[tuple[str | None, float | None], Map] = {}

    def get(self, kind: str | None, radius: float | None) -> Map:
        if (kind, radius) not in self._known:
            try:
                self._known[kind, radius] = self._compile(kind, radius)
            except (MapfError, MemoryError):
                raise
            except Exception as error:
                name = getattr(self._domain, "name", type(self._domain).__name__)
                cause = describe(error)
                cause += "; make vertices tuples, not lists" * ("unhashable type: 'list'" in cause)
                raise PluginError(f"domain {name!r} failed to list its map: {cause}") from error
        return self._known[kind, radius]

    def of_kind(self, kind: str | None) -> Domain:
        if kind is not None and kind not in self._kinds:
            domain: object = self._domain.for_kind(kind)
            if not isinstance(domain, Domain):
                name = getattr(self._domain, "name", type(self._domain).__name__)
                raise PluginError(
                    f"domain {name!r}: for_kind({kind!r}) gave {short_repr(domain)}, not a Domain"
                )
            self._kinds[kind] = domain
        return self._kinds[kind]

    def _compile(self, kind: str | None, radius: float | None) -> Map:
        domain = self.of_kind(kind)
        domain = domain if radius is None else domain.for_radius(radius)
        # Domains that ignore the radius are compiled once, however many radii there are.
        known = next((each for each in self._known.values() if each.domain is domain), None)
        return known or Map(domain, self.clock).without(self._closed)
