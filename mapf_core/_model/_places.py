"""Numbers the places that agents hold: the map's own, exclusive groups, and a domain's others."""

from __future__ import annotations

import functools
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from .._kernel import Holds
from ._binding import holds_whole_moves
from ._domain import options_declared_by, position_of
from ._extra_vertices import Extra, ExtraEdge
from ._forms import Between
from ._instance import Instance, maps_of
from ._layer import Layer
from ._limits import poll, polled
from ._roadmap import Roadmap


class Body(NamedTuple):
    """An agent, or the moving obstacles."""

    layer: Layer
    radius: float
    edges: Sequence[ExtraEdge]


def compile_holds(
    instance: Instance,
    options: frozenset[str],
    shared: Roadmap,
    extras: Mapping[Extra, int],
    bodies: Sequence[Body],
) -> list[Holds]:
    """What each body holds."""
    places = _Places(instance, options, shared, [*extras])
    sweeps = holds_whole_moves(instance)
    keys = [(body.layer, body.radius if sweeps else 0) for body in bodies]
    held = {key: places.held_on(key[0]) for key in dict.fromkeys(keys)}
    midway = {number for extra, number in extras.items() if extra.share}
    for key, body in zip(keys, bodies, strict=True):
        for source, _, _, like in body.edges:
            if like and source in midway:
                held[key].add_rest_of(like, source)
    lasting = places.count
    if sweeps:
        places.keep_actions_apart(held)
    for each in held.values():
        for extra in extras:
            if not extra.share:
                each.at[extras[extra]] = [*each.on(extra.source)]
    for key, body in zip(keys, bodies, strict=True):
        along = held[key].along
        along.update(
            {(u, v): along[like] for u, v, _, like in body.edges if like and u not in midway}
        )
    holds = {key: each.compiled(places.count, lasting) for key, each in held.items()}
    return [holds[key] for key in keys]


def places_for_late_robots(
    instance: Instance, radius: float | None = None
) -> dict[tuple[int, int], frozenset[int]]:
    """By the numbers of their ends, what like agents' moves and stays hold if `executable`.

    With a `radius`, agents of that size make the same moves.
    """
    own = maps_of(instance).get(None, instance.shared_radius)
    layer, size = Layer(own, own.roadmap, False, []), len(own.roadmap.graph)
    places = _Places(instance, frozenset(("exclusive", "footprints")), own.roadmap, [])
    held = places.held_on(layer)
    places.keep_actions_apart({(layer, radius or instance.shared_radius or 0): held})
    stays = {(vertex, vertex): frozenset(held.on(vertex)) for vertex in range(size)}
    return stays | {move: frozenset(held.along[move]) for move in held.moves()}


class _Held:
    """The places of one kind of body, by the shared numbers of vertices and moves."""

    def __init__(self, layer: Layer, shared: Roadmap, solid: int) -> None:
        self.numbers = layer.renumbering or range(len(layer.map.roadmap.graph))
        self.at: dict[int, list[int]] = defaultdict(list)
        self.along: dict[tuple[int, int], list[int]] = defaultdict(list)
        self.midway: dict[int, int] = {}
        """The starts in the middle of a move, each with the end of that move."""
        self._roads, self._graph, self._solid = layer.map.whole.roadmap.graph, shared.graph, solid

    def moves(self) -> Iterator[tuple[int, int]]:
        for own, source in enumerate(polled(self.numbers)):
            yield from ((source, self.numbers[to]) for to, _ in self._roads.successors(own))
        yield from self.midway.items()

    def on(self, vertex: int) -> set[int]:
        return {*self.at.get(vertex, ()), *[self._graph.place(vertex)] * (vertex < self._solid)}

    def add_rest_of(self, move: tuple[int, int], start: int) -> None:
        """What is left of a move at tick 0 holds only what the whole holds all the way."""
        source, target = move
        places = (self.on(source) & self.on(target)) | {*self.along.get(move, ())}
        self.at[start], self.along[start, target] = [*places], [*places]
        self.midway[start] = target

    def add_copies(self, offset: int) -> None:
        for vertex in polled([*self.numbers, *self.midway]):
            self.at[vertex] += [place + offset for place in self.on(vertex)]
        for places in polled(self.along.values()):
            places += [place + offset for place in places]

    def compiled(self, count: int, lasting: int) -> Holds:
        poll()
        at = [(v, place) for v, places in polled(self.at.items()) for place in places]
        along = [(*move, place) for move, places in polled(self.along.items()) for place in places]
        return Holds(self._graph, self._solid, count, at, along, lasting)


class _Places:
    def __init__(
        self, instance: Instance, options: frozenset[str], shared: Roadmap, extras: Sequence[Extra]
    ) -> None:
        self._instance, self._shared, self._extras = instance, shared, extras
        self._size = len(shared.graph) - len(extras)
        self._groups = instance.exclusive if "exclusive" in options else ()
        self._has_footprints = "footprints" in options
        self.count = len(shared.graph) + len(self._groups)

    def held_on(self, layer: Layer) -> _Held:
        domain, whole, vertex = layer.map.domain, layer.map.whole, self._shared.vertex
        held = _Held(layer, self._shared, 0 if self._instance.clock.discs else self._size)
        for place, group in enumerate(self._groups, len(self._shared.graph)):
            ends = [(each.source, each.target) for each in group if isinstance(each, Between)]
            for u, v in whole.moves([*ends, *((b, a) for a, b in ends)]):
                held.along[held.numbers[u], held.numbers[v]].append(place)
            for v in whole.numbers(each for each in group if not isinstance(each, Between)):
                held.at[held.numbers[v]].append(place)
        if self._has_footprints and "footprints" in options_declared_by(domain):
            for v in polled(held.numbers):
                held.at[v] += map(self._number, domain.holds(vertex(v)))
            for u, v in held.moves():
                if places := [*map(self._number, domain.holds_between(vertex(u), vertex(v)))]:
                    held.along[u, v] += places
        return held

    def keep_actions_apart(self, held: Mapping[tuple[Layer, float], _Held]) -> None:
        """Give a common place to each two actions that would collide at some relative timing."""
        if self._instance.clock.discs:
            self._add_sweeps([*held.values()], [radius for _, radius in held])
        # Whole moves need no margin, so under `robust` they hold copies of the places.
        first = self.count if self._instance.robust_ticks else 0
        self.count += first
        for each in held.values():
            if first:
                each.add_copies(first)
            for u, v in each.moves():
                each.along[u, v] += (place for place in each.on(u) | each.on(v) if place >= first)

    def _add_sweeps(self, held: list[_Held], radii: list[float]) -> None:
        from ._sweeps import Sweep, near_pairs

        domain, vertex = self._instance.domain, self._shared.vertex
        sweeps = []
        for body, each in enumerate(held):
            for v in polled([*each.numbers, *each.midway]):
                each.at[v].append(v)
                sweeps.append(Sweep(body, v, v))
            sweeps += dict.fromkeys(Sweep(body, *sorted(move)) for move in each.moves())
        positions = [position_of(domain, vertex(v)) for v in polled(range(self._size))]
        for source, target, share, *_ in self._extras:
            ends = zip(positions[source], positions[target], strict=True)
            positions.append([a + (b - a) * share for a, b in ends])
        for pair in polled(near_pairs(sweeps, positions, radii)):
            for body, u, v in pair:
                if u == v:
                    held[body].at[u].append(self.count)
                for move in ((u, v), (v, u)) if u != v else ():
                    held[body].along[move].append(self.count)
            self.count += 1

    def _number(self, place: Hashable) -> int:
        number = self._numbers.setdefault(place, self.count)
        self.count += number == self.count
        return number

    @functools.cached_property
    def _numbers(self) -> dict[Hashable, int]:
        if self._instance.radii:
            # A disc does not hold its vertex's place, so that number is left to `executable`.
            return {}
        graph, vertex, place = self._shared.graph, self._shared.vertex, self._instance.domain.place
        return {place(vertex(number)): graph.place(number) for number in polled(range(self._size))}
