"""Nobody starves: notices a robot that only goes where it has been, and has it escorted.

This works round any planner. A map has only so many places, so every robot that never reaches its
goal is noticed, and the one that has waited longest is escorted first. Others are escorted at the
same time where that is not in its way.
"""

from __future__ import annotations

from collections.abc import Sequence, Set
from typing import NamedTuple

from .._search._site import Barred, Site
from ._escort import Escort, Failure

_LEAST_PATIENCE, _MOST_PATIENCE = 30, 250
_FIRST_ESCORT = 6
_MOST_ESCORTS = 12
_STALLED_IN_A_JAM, _STALLED_AFTER_A_JAM = 1 / 4, 1 / 16
_LOOKS_WITHIN_PATIENCE = 8


class Orders(NamedTuple):
    """What the escorts want of a step."""

    moves: dict[int, int]
    held: set[int]
    """The robots that make no other moves."""
    reserved: set[int]
    """What no other robot's move may hold."""


class Rescue:
    def __init__(self, robots: int, patience: int | None, lockstep: bool) -> None:
        # At their own pace, robots wait out long moves, and cannot follow each other closely.
        self._least_patience = _LEAST_PATIENCE * (1 if lockstep else 3)
        self._escorts: dict[int, Escort] = {}
        self.count = 0
        self.failures: dict[int, Failure] = {}
        self._given_patience, self._now, self._turn = patience, 0, 0
        self._visited: list[set[int]] = [set() for _ in range(robots)]
        self._progressed = [0] * robots
        self._starving: dict[int, None] = {}
        self._is_jammed, self._places = False, 0
        self._tries = [0] * robots
        """How often each robot has been escorted towards its present goal."""

    @property
    def _patience(self) -> int:
        if self._given_patience is not None:
            return self._given_patience
        # In a crowd that moves, a robot may rightly have to let many others pass.
        crowd = 0 if self._is_jammed else len(self._visited)
        return min(self._least_patience + crowd, _MOST_PATIENCE)

    def add(self) -> None:
        self._visited.append(set())
        self._progressed.append(self._now)
        self._tries.append(0)

    def remove(self, robot: int) -> None:
        """The robots after it move up."""
        del self._visited[robot], self._progressed[robot], self._tries[robot]
        self._starving = {r - (r > robot): None for r in self._starving if r != robot}

    def start_over(self) -> None:
        """The robots or the lanes have changed, so neither a script nor a proof still holds."""
        for robot in self.failures:
            self._progressed[robot] = self._now
        self._escorts, self.failures = {}, {}

    def forget(self, robot: int) -> None:
        """The robot has a new goal."""
        self._visited[robot].clear()
        self._tries[robot] = 0
        self._progressed[robot] = self._now
        self._starving.pop(robot, None)
        self.failures.pop(robot, None)
        self._escorts.pop(robot, None)

    def watch(
        self, site: Site, positions: Sequence[int], goals: Sequence[int], paused: Set[int]
    ) -> None:
        """A step has passed."""
        self._now += 1
        patience = self._patience
        if not patience or self._now % max(patience // _LOOKS_WITHIN_PATIENCE, 1):
            return
        for robot, visited in enumerate(self._visited):
            place = site.places[positions[robot]]
            if goals[robot] < 0 or robot in paused or place not in visited:
                visited.add(place)
                self._progressed[robot] = self._now
            elif self._now - self._progressed[robot] >= patience and not self.is_hopeless(robot):
                self._starving[robot] = None
        stalled = sum(self._now - since >= self._least_patience for since in self._progressed)
        share = _STALLED_AFTER_A_JAM if self._is_jammed else _STALLED_IN_A_JAM
        self._is_jammed = stalled > share * len(positions) and self._has_room(site, len(positions))

    def _has_room(self, site: Site, robots: int) -> bool:
        """On a map that is more than half full, standing still is no sign of a jam."""
        self._places = self._places or len({*site.places})
        return 2 * robots <= self._places

    def is_hopeless(self, robot: int) -> bool:
        return robot in self.failures and self.failures[robot].is_proven

    def step(
        self,
        site: Site,
        positions: Sequence[int],
        goals: Sequence[int],
        paused: Set[int],
        blocked: Set[int],
        barred: Sequence[Barred],
        deadline: float,
    ) -> Orders:
        """What is `blocked` is held by the moves that paused robots have begun."""
        orders = Orders({}, set(), set())
        if not (line := self._line(paused)):
            return orders
        self._turn += 1
        for robot in line[0], line[self._turn % len(line)]:
            is_due = robot == line[0] or len(self._escorts) < _MOST_ESCORTS
            if is_due and robot not in self._escorts:
                # But for a jam, the planner moves a fleet better, and soon gets another chance.
                is_short = not (self._is_jammed or self._tries[robot])
                places = _FIRST_ESCORT if is_short else len(site.places)
                self._escorts[robot] = Escort(site, robot, goals[robot], places, barred)
        for robot in filter(self._escorts.__contains__, line):
            escort = self._escorts[robot]
            others = [each for each in self._escorts.values() if each is not escort]
            taken = {held for each in others for held in each.reserved | each.wanted}
            moves = escort.step(positions, paused, blocked, taken, deadline)
            is_held_up = escort.held & paused or escort.reserved & blocked
            if escort.is_over or (is_held_up and escort.steps_in_vain > _MOST_PATIENCE):
                self._end(escort)
            elif escort.wanted and robot != line[0]:
                del self._escorts[robot]
            else:
                self.count += bool(moves) and not escort.has_moved
                escort.has_moved |= bool(moves)
                orders.moves.update(moves)
                orders.held.update(escort.held)
                orders.reserved.update(escort.reserved)
        return orders

    def _line(self, paused: Set[int]) -> list[int]:
        """One that has since found a new place by itself keeps its rank, but is passed over."""
        for robot in self._escorts.keys() & paused:
            del self._escorts[robot]
        due = self._now - self._patience
        waiting = (robot for robot in self._starving if robot not in paused)
        return [r for r in waiting if r in self._escorts or self._progressed[r] <= due]

    def _end(self, escort: Escort) -> None:
        robot = escort.robot
        del self._escorts[robot], self._starving[robot]
        self._tries[robot] += 1
        self._progressed[robot] = self._now
        self.failures.pop(robot, None)
        if escort.failure and escort.failure.cause:
            self.failures[robot] = escort.failure
            # A search that fails holds up many robots, so it is not soon repeated.
            self._progressed[robot] += _MOST_PATIENCE
