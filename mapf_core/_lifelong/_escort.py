"""Brings one robot towards its goal, a stretch at a time, by telling those around it what to do."""

from __future__ import annotations

import itertools
import time
from collections.abc import Generator, Sequence, Set
from typing import NamedTuple, TypeVar

from .._model._short_repr import show
from .._search._site import Barred, Site
from ._passage import PassageSearch

T = TypeVar("T")
_Steps = Generator[None, None, T]
_REGIONS = (64, 256, 1024, 4096)
_LEAST_SLICES = 10
_VERTICES_A_SLICE = 100


class Failure(NamedTuple):
    """Why the robot did not get there. Without a cause, it may do so a little later."""

    cause: str = ""
    is_proven: bool = False
    blockers: Sequence[int] = ()


class _Move(NamedTuple):
    robot: int
    source: int
    target: int


class Escort:
    def __init__(
        self, site: Site, robot: int, goal: int, places: int, barred: Sequence[Barred]
    ) -> None:
        """It ends at the goal, or so many `places` nearer to it."""
        self._places_left = places
        self.robot, self.goal = robot, goal
        self.held: set[int] = {robot}
        """The robots that do only as it says."""
        self.reserved: Set[int] = set()
        """What no other robot's move may hold."""
        self.wanted: Set[int] = set()
        """While it waits for other escorts to make room, what it needs."""
        self.has_moved = self.is_over = False
        self.failure: Failure | None = None
        self.steps_in_vain = 0
        """For how long it has waited for a robot to make its move."""
        self._site, self._barred = site, barred
        self._script: list[_Move] = []
        self._search: _Steps[Failure | None] | None = None

    def step(
        self,
        positions: Sequence[int],
        paused: Set[int],
        blocked: Set[int],
        taken: Set[int],
        deadline: float,
    ) -> dict[int, int]:
        """The moves of the robots that it holds. It keeps clear of what others have `taken`."""
        site, self._positions, self._paused, self._taken = self._site, positions, paused, taken
        self._blocked = blocked
        self._strike_out_what_is_done()
        self.is_over |= site.places[positions[self.robot]] == site.places[self.goal]
        self.is_over |= self._places_left <= 0 and not self._script
        if not (self._script or self.is_over):
            self._think(deadline)
        if self._script:
            self.held = {self.robot, *(move.robot for move in self._script)}
            self.reserved = {held for _, *ends in self._script for held in site.holds(*ends)}
        return {} if self.is_over else self._next_moves()

    def _strike_out_what_is_done(self) -> None:
        left, seen = [], set()
        for move in self._script:
            at = self._positions[move.robot]
            if move.robot in seen or at == move.source:
                left.append(move)
            elif at != move.target:
                self.is_over = True
            seen.add(move.robot)
        self.steps_in_vain = self.steps_in_vain + 1 if 0 < len(left) == len(self._script) else 0
        self._script = left

    def _next_moves(self) -> dict[int, int]:
        site, moves = self._site, {}
        may_follow, needed, seen = "lockstep" in site.features, {*self._blocked}, {*self._paused}
        for robot, source, target in self._script:
            holds = site.holds(source, target)
            if robot not in seen and needed.isdisjoint(holds):
                moves[robot] = target
                holds = site.holds(target, target) if may_follow else holds
            needed |= holds
            seen.add(robot)
        return moves

    def _think(self, deadline: float) -> None:
        self._search = self._search or self._stretch()
        try:
            for slices in itertools.count():
                if slices >= _LEAST_SLICES and time.perf_counter() >= deadline:
                    return
                next(self._search)
                if self.wanted:
                    return
        except StopIteration as stop:
            self._search, self.failure = None, stop.value
            self.is_over = self.failure is not None

    def _stretch(self) -> _Steps[Failure | None]:
        """Write the script for the next part of the way, with as few robots around as will do."""
        site, goal = self._site, show(self._site.roadmap.vertex(self.goal))
        self.held, self.reserved = {self.robot}, set()
        # Searches span steps, so what counts is the walls that they had, not who is paused by now.
        walls = self._stands(self._paused)
        if not (route := (yield from self._route(walls))):
            if walls and (yield from self._route(set())):
                return Failure()
            return Failure(f"no open lanes lead to its goal {goal}", is_proven=True)
        for size in _REGIONS:
            stretch = route[: min(size // 2, self._places_left + 1)]
            region = self._region(stretch, size)
            yield from self._reserve(region)
            if site.places[start := self._positions[self.robot]] != route[0]:
                # Another escort has moved it meanwhile.
                return (yield from self._stretch())
            outside = {*range(len(self._positions))} - self.held
            walls, has_paused = self._stands(outside), bool(self._paused)
            theirs = frozenset().union(*{self._barred[r] for r in self.held - {self.robot}})
            search = PassageSearch(
                site, region, walls, stretch[-1], self._barred[self.robot], theirs
            )
            robots = {self._positions[robot]: robot for robot in self.held}
            is_last = len(region) < size or size == _REGIONS[-1]
            moves, is_certain = yield from search.run(start, robots.keys() - {start}, is_last)
            for source, end in moves or ():
                robots[end] = robots.pop(source)
                self._script.append(_Move(robots[end], source, end))
            if moves:
                self._places_left -= len(stretch) - 1
                return None
            if is_last:
                break
        on_route = {*route[1:]}
        blockers = [r for r, at in enumerate(self._positions) if site.places[at] in on_route]
        if has_paused:
            return Failure()
        if not (len(region) < size and is_certain and walls.isdisjoint(self.reserved)):
            return Failure(f"no way was found to its goal {goal}", False, blockers)
        if "lockstep" in site.features and self._has_cycle(region):
            cause = f"unless a full ring of robots rotates, it cannot reach its goal {goal}"
            return Failure(cause, False, blockers)
        return Failure(f"there is no room for it to reach its goal {goal}", True, blockers)

    def _stands(self, robots: Set[int]) -> set[int]:
        """What these robots hold where they stand, and what is blocked by those paused."""
        vertices = map(self._positions.__getitem__, robots)
        return {held for v in vertices for held in self._site.holds(v, v)}.union(self._blocked)

    def _reserve(self, region: Set[int]) -> _Steps[None]:
        """Stop all robots in the region, once no other escort is at work there."""
        site = self._site
        vertices = [vertex for place in region for vertex in site.graph.same_place(place)]
        moves = ((v, w) for v in vertices for w in (v, *site.successors(v)))
        holds = {held for v, w in moves if site.places[w] in region for held in site.holds(v, w)}
        while not self._taken.isdisjoint(holds):
            self.held, self.reserved, self.wanted = {self.robot}, set(), holds
            yield
        inside = {robot for robot, at in enumerate(self._positions) if site.places[at] in region}
        self.held, self.reserved, self.wanted = inside - self._paused, holds, set()

    def _route(self, walls: Set[int]) -> _Steps[list[int]]:
        """The places on a way of fewest moves to the goal; empty if there is none."""
        site, start = self._site, self._positions[self.robot]
        queue, parents = [start], {start: -1}
        for count, vertex in enumerate(queue, 1):
            if site.places[vertex] == site.places[self.goal]:
                route = []
                while vertex >= 0:
                    route.append(site.places[vertex])
                    vertex = parents[vertex]
                return list(dict.fromkeys(reversed(route)))
            for target in site.successors(vertex):
                is_new = target not in parents and (vertex, target) not in self._barred[self.robot]
                if is_new and walls.isdisjoint(site.holds(vertex, target)):
                    parents[target] = vertex
                    queue.append(target)
            if count % _VERTICES_A_SLICE == 0:
                yield
        return []

    def _neighbors(self, place: int) -> set[int]:
        graph, places = self._site.graph, self._site.places
        edges = (
            e for v in graph.same_place(place) for e in graph.successors(v) + graph.predecessors(v)
        )
        return {places[vertex] for vertex, _ in edges} - {place}

    def _region(self, stretch: Sequence[int], size: int) -> set[int]:
        """So many of the places that are nearest to the stretch."""
        queue, region = list(stretch), {*stretch}
        for place in queue:
            for other in self._neighbors(place) - region:
                if len(region) == size:
                    return region
                region.add(other)
                queue.append(other)
        return region

    def _has_cycle(self, region: Set[int]) -> bool:
        return sum(len(self._neighbors(place)) for place in region) >= 2 * len(region)
