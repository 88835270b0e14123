"""Robots choose in the order of how long they have had their goals, and push others aside."""

from __future__ import annotations

import itertools
import random
import time
from collections.abc import Hashable, Sequence, Set
from typing import NamedTuple

from mapf_core.plugin import FOREVER, FleetState, Site

_LONGEST_CHAIN = 200
_TABLES_WITHOUT_TIME = 4
_A_MOMENT = 1e-6


class _Exit(NamedTuple):
    """A way to another place, after any turns on the spot."""

    first: int
    """The vertex after this step."""
    target: int
    ticks: int
    holds: Set[int]
    moves: Sequence[tuple[int, int]]


class Inheritance:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._random = random.Random(site.seed)
        self._exits: dict[int, list[_Exit]] = {}
        self._steps = 0
        self._since: dict[int, tuple[int, float]] = {}
        self._tables: dict[Hashable, Sequence[int]] = {}

    def step(self, state: FleetState) -> list[int]:
        site, self._state = self._site, state
        self._steps += 1
        self._since = {
            robot: since
            if (since := self._since.get(robot, (None, 0)))[0] == goal
            else (goal, self._steps + self._random.random())
            for robot, goal in zip(state.robots, state.goals, strict=True)
        }
        ranks = [(goal < 0, since) for goal, since in self._since.values()]
        order = sorted(range(len(ranks)), key=ranks.__getitem__)
        self._fetch_tables(order)
        self._standing = {p: r for r, at in enumerate(state.positions) for p in site.holds(at, at)}
        self._claims: dict[int, int] = {}
        self._decided, self._leaving = {*state.held}, set[int]()
        self._targets = list(state.positions)
        for robot in order:
            self._cornered: list[int] = []
            if robot not in self._decided and not self._choose(robot, None, 0):
                self._let_out(robot)
        return self._targets

    def _let_out(self, pusher: int) -> None:
        """Robots that it has pushed into a dead end go before it from now on."""
        robots, goals = self._state.robots, self._state.goals
        for robot in self._cornered:
            self._since[robots[robot]] = goals[robot], self._since[robots[pusher]][1] - _A_MOMENT

    def _fetch_tables(self, order: Sequence[int]) -> None:
        """Without the time for its table of distances, a robot only makes way."""
        known, self._tables, new = self._tables, {}, 0
        for key in map(self._key, order):
            if key in known:
                self._tables[key] = known[key]
            elif key[0] >= 0 and (
                new < _TABLES_WITHOUT_TIME or time.perf_counter() < self._state.deadline
            ):
                self._tables[key] = self._site.distances(*key)
                new += 1

    def _key(self, robot: int) -> tuple[int, frozenset[tuple[int, int]]]:
        return self._state.goals[robot], self._state.barred[robot]

    def _choose(self, robot: int, pusher: int | None, depth: int) -> bool:
        """Whether the robot leaves its place in this step, or has begun to turn in order to."""
        site, at = self._site, self._state.positions[robot]
        self._decided.add(robot)
        for way in self._wishes(robot, pusher):
            if not self._is_open(robot, way):
                continue
            claimed = [p for p in way.holds - site.holds(at, at) if p not in self._claims]
            self._claims.update(dict.fromkeys(claimed, robot))
            ahead = {self._standing.get(place, robot) for place in way.holds} - {robot}
            if depth < _LONGEST_CHAIN and all(
                other in self._leaving
                or (other not in self._decided and self._choose(other, robot, depth + 1))
                for other in ahead
            ):
                self._leaving.add(robot)
                is_turning = way.first != way.target
                if is_turning or all(map(self._has_left, ahead)):
                    self._targets[robot] = way.first
                return True
            for place in claimed:
                del self._claims[place]
        if pusher is not None and self._wants_past(robot, pusher):
            self._cornered.append(robot)
        return False

    def _wants_past(self, robot: int, other: int) -> bool:
        ways = self._wishes(robot, None)
        return bool(ways) and any(self._standing.get(place) == other for place in ways[0].holds)

    def _has_left(self, robot: int) -> bool:
        places = self._site.places
        return places[self._targets[robot]] != places[self._state.positions[robot]]

    def _is_open(self, robot: int, way: _Exit) -> bool:
        """A robot may cross what another has claimed only to get out of it."""
        at = self._state.positions[robot]
        needed = self._site.holds(way.target, way.target) - self._site.holds(at, at)
        return all(self._claims.get(place, robot) == robot for place in needed)

    def _wishes(self, robot: int, pusher: int | None) -> list[_Exit]:
        """The best first. One that is not pushed takes no way that leads away from its goal."""
        state, at = self._state, self._state.positions[robot]
        own = self._tables.get(self._key(robot))
        own = own if own and own[at] < FOREVER else None
        theirs = None if pusher is None else self._tables.get(self._key(pusher))
        ways = [way for way in self._ways_out(at) if state.barred[robot].isdisjoint(way.moves)]
        if pusher is None:
            ways = [way for way in ways if own and own[way.target] < own[at]]

        def cost(way: _Exit) -> tuple[float, ...]:
            is_in_the_way = theirs is not None and theirs[way.target] < theirs[at]
            is_taken = self._site.places[way.target] in self._standing
            ticks = way.ticks + (own[way.target] if own else 0)
            is_detour = not own or ticks > own[at]
            is_trap = ticks >= FOREVER
            return (
                is_trap,
                is_detour,
                is_detour and is_in_the_way,
                ticks,
                is_taken,
                self._random.random(),
            )

        return sorted(ways, key=cost)

    def _ways_out(self, start: int) -> list[_Exit]:
        if start not in self._exits:
            self._exits[start] = [*map(self._exit, self._site.ways_out(start))]
        return self._exits[start]

    def _exit(self, walk: Sequence[int]) -> _Exit:
        site, moves = self._site, list(itertools.pairwise(walk))
        ticks = sum(dict(site.graph.successors(source))[target] for source, target in moves)
        holds = {held for move in moves for held in site.holds(*move)}
        return _Exit(walk[1], walk[-1], ticks, holds, moves)
