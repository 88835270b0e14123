"""A complete search for the moves, one after another, that bring one robot through the others.

The others have no goals here, so it matters only where they stand, not who they are. And while
the robot stands still, those in one connected part of the rest can be arranged in any way. So a
state is the robot's place and how many others are in each part, which for points on two-way lanes
loses nothing. Elsewhere a second pass tells all states apart.
"""

from __future__ import annotations

import heapq
import itertools
from collections import Counter
from collections.abc import Callable, Generator, Hashable, Iterable, Iterator, Mapping, Set
from typing import NamedTuple, TypeAlias

from .._search._site import Barred, Site

Walk: TypeAlias = tuple[int, ...]
_MOST_STATES = 30_000
_GREED = 3


class Passage(NamedTuple):
    moves: list[tuple[int, int]] | None
    """The ends of each move, in order; None if none were found."""
    is_certain: bool
    """Whether there surely are none, then, within the region and without rotations."""


class _Way(NamedTuple):
    walk: Walk
    holds: Set[int]
    is_open: tuple[bool, bool]
    """To the others, and to the robot."""


class _State(NamedTuple):
    robot: int
    others: frozenset[int]
    walks: list[Walk]
    parent: _State | None


class _Surroundings(NamedTuple):
    """The places from which others would hinder the robot's next move, and the parts beyond."""

    ring: list[int]
    part_of: dict[int, int]


class _Board:
    """Robots that are moved one at a time, if nothing is in their way."""

    def __init__(self, site: Site, state: _State) -> None:
        self._site, self._robot = site, state.robot
        self.at = {site.places[vertex]: vertex for vertex in (state.robot, *state.others)}
        self._holders = {held: v for v in self.at.values() for held in site.holds(v, v)}
        self.walks: list[Walk] = []

    def allows(self, way: _Way) -> bool:
        source = way.walk[0]
        is_free = all(self._holders.get(held, source) == source for held in way.holds)
        return is_free and way.is_open[source == self._robot]

    def make(self, way: _Way) -> None:
        site, source, target = self._site, way.walk[0], way.walk[-1]
        del self.at[site.places[source]]
        for held in site.holds(source, source):
            del self._holders[held]
        self.at[site.places[target]] = target
        self._holders.update(dict.fromkeys(site.holds(target, target), target))
        self.walks.append(way.walk)


class PassageSearch:
    """Within the places of `region`, and holding nothing of `walls`.

    The robot makes none of its `own` barred moves, and no other makes any of `theirs`.
    """

    def __init__(
        self,
        site: Site,
        region: Set[int],
        walls: Set[int],
        target: int,
        own: Barred = frozenset(),
        theirs: Barred = frozenset(),
    ) -> None:
        self._site, self._target, self._barred = site, target, (theirs, own)
        self._ways: dict[int, list[_Way]] = {}
        self._after: dict[int, set[int]] = {place: set() for place in region}
        self._before: dict[int, set[int]] = {place: set() for place in region}
        self._standing_on: dict[int, set[int]] = {}
        self._surroundings: dict[int, _Surroundings] = {}
        for place in region:
            for vertex in site.graph.same_place(place):
                self._add(vertex, walls)
        self._distance = {target: 0}
        for path in _paths_from(target, self._before, lambda place: True):
            self._distance[path[-1]] = len(path) - 1

    def run(
        self, robot: int, others: Iterable[int], thorough: bool
    ) -> Generator[None, None, Passage]:
        """It yields after each state, so that it can be spread over steps.

        The second pass, which may be long, is made only if it is to be `thorough`.
        """
        start = _State(robot, frozenset(others), [], None)
        found = yield from self._search(start, self._counts, self._shifts)
        if found.moves is not None or self._counts_tell_all():
            return found
        if not thorough:
            return Passage(None, False)
        found = yield from self._search(start, lambda state: state[:2], self._single_moves)
        # What is barred to one of the others may be open to another.
        return found._replace(is_certain=found.is_certain and not self._barred[0])

    def _add(self, vertex: int, walls: Set[int]) -> None:
        site, place = self._site, self._site.places[vertex]
        self._ways[vertex] = []
        for held in site.holds(vertex, vertex):
            self._standing_on.setdefault(held, set()).add(place)
        for walk in site.ways_out(vertex):
            holds = {held for move in itertools.pairwise(walk) for held in site.holds(*move)}
            if (end := site.places[walk[-1]]) in self._after and walls.isdisjoint(holds):
                theirs, own = (each.isdisjoint(itertools.pairwise(walk)) for each in self._barred)
                self._ways[vertex].append(_Way(walk, holds, (theirs, own)))
                self._after[place].add(end)
                self._before[end].add(place)

    def _counts_tell_all(self) -> bool:
        places = self._site.places
        if any(self._barred):
            return False
        return self._after == self._before and all(
            {places[way.walk[-1]] for way in ways} == self._after[places[vertex]]
            and all(way.holds == {places[vertex], places[way.walk[-1]]} for way in ways)
            for vertex, ways in self._ways.items()
        )

    def _search(
        self,
        start: _State,
        key_of: Callable[[_State], Hashable],
        successors: Callable[[_State], Iterable[_State]],
    ) -> Generator[None, None, Passage]:
        places, serials = self._site.places, itertools.count()
        queue, seen = [(0, 0, 0, start)], {key_of(start)}
        while queue and len(seen) < _MOST_STATES:
            _, _, depth, state = heapq.heappop(queue)
            if places[state.robot] == self._target:
                return Passage(_moves_to(state), True)
            for child in successors(state):
                distance = self._distance.get(places[child.robot])
                if distance is not None and (key := key_of(child)) not in seen:
                    seen.add(key)
                    rank = _GREED * distance + depth
                    heapq.heappush(queue, (rank, next(serials), depth + 1, child))
            yield
        return Passage(None, not queue)

    def _counts(self, state: _State) -> Hashable:
        places = self._site.places
        part_of = self._around(places[state.robot]).part_of
        counts = Counter(part_of[places[vertex]] for vertex in state.others)
        return places[state.robot], frozenset(counts.items())

    def _around(self, centre: int) -> _Surroundings:
        if centre not in self._surroundings:
            ways = (way for v in self._site.graph.same_place(centre) for way in self._ways[v])
            held = {each for way in ways for each in way.holds}
            ring = {place for each in held for place in self._standing_on.get(each, ())} - {centre}
            part_of = {place: place for place in (centre, *ring)}
            for first in self._after:
                queue = [first] if first not in part_of else []
                while queue:
                    if (place := queue.pop()) not in part_of:
                        part_of[place] = first
                        queue += (*self._after[place], *self._before[place])
            self._surroundings[centre] = _Surroundings(sorted(ring), part_of)
        return self._surroundings[centre]

    def _single_moves(self, state: _State, movers: Iterable[int] = ()) -> Iterator[_State]:
        board = _Board(self._site, state)
        for vertex in movers or (state.robot, *state.others):
            for walk, *_ in filter(board.allows, self._ways[vertex]):
                if vertex == state.robot:
                    yield _State(walk[-1], state.others, [walk], state)
                else:
                    yield _State(state.robot, state.others ^ {vertex, walk[-1]}, [walk], state)

    def _shifts(self, state: _State) -> Iterator[_State]:
        """The robot moves, or the count of one place of the ring and of a part beside it change."""
        yield from self._single_moves(state, [state.robot])
        places = self._site.places
        ring, part_of = self._around(centre := places[state.robot])
        taken = {places[vertex] for vertex in state.others}
        for place in ring:
            is_push = place in taken
            links = self._after if is_push else self._before
            for part in {part_of[other] for other in links[place]} - {centre}:
                paths = _paths_from(place, links, lambda p, part=part: part_of[p] == part)  # type: ignore[misc]
                ends = (path for path in paths if (path[-1] in taken) != is_push)
                # Where robots are wide, the nearest end may not do.
                for path in itertools.islice(ends, 4):
                    if child := self._shifted(state, path if is_push else path[::-1]):
                        yield child
                        break

    def _shifted(self, state: _State, path: Walk) -> _State | None:
        """The first place of the path is emptied and the last filled; those between stay as is."""
        board, places = _Board(self._site, state), self._site.places
        marks = [index for index, place in enumerate(path) if place in board.at]
        for first, last in reversed([*itertools.pairwise([*marks, len(path) - 1])]):
            for source, target in itertools.pairwise(path[first : last + 1]):
                ways = (w for w in self._ways[board.at[source]] if places[w.walk[-1]] == target)
                if not (way := next(filter(board.allows, ways), None)):
                    return None
                board.make(way)
        return _State(state.robot, frozenset(board.at.values()) - {state.robot}, board.walks, state)


def _paths_from(
    start: int, links: Mapping[int, Set[int]], admits: Callable[[int], bool]
) -> Iterator[Walk]:
    """A shortest path to each other place, the nearest first."""
    paths: list[Walk] = [(start,)]
    seen = {start}
    for path in paths:
        for place in links[path[-1]] - seen:
            if admits(place):
                seen.add(place)
                paths.append((*path, place))
                yield paths[-1]


def _moves_to(state: _State | None) -> list[tuple[int, int]]:
    walks: list[Walk] = []
    while state:
        walks += reversed(state.walks)
        state = state.parent
    return [move for walk in reversed(walks) for move in itertools.pairwise(walk)]
