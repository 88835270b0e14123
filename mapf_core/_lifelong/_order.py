"""The dependency graph of the moves under way, through which late robots never collide.

Hönig et al., Persistent and Robust Execution of MAPF Schedules in Warehouses, RA-L 2019.
"""

from __future__ import annotations

from collections.abc import Sequence, Set
from typing import NamedTuple

from .._search._site import Site

_LONGEST_ROUND = 100


class _Action(NamedTuple):
    target: int
    holds: Set[int]


class Order:
    """At most one move for each robot. It may begin once the earlier ones in its way have ended."""

    def __init__(self) -> None:
        self.actions: dict[int, _Action] = {}
        """By robot, the earliest first."""
        self.begun: set[int] = set()
        self._round: set[int] = set()
        self._round_size = self._calls = 0

    def ends(self, positions: Sequence[int]) -> list[int]:
        """Where the robots will be after these moves."""
        ends = list(positions)
        for robot, action in self.actions.items():
            ends[robot] = action.target
        return ends

    def add(self, site: Site, ends: Sequence[int], targets: Sequence[int]) -> None:
        """Take those of the moves that can be made one after another, which a rotation cannot."""
        standing = {place: r for r, end in enumerate(ends) for place in site.holds(end, end)}
        moving = [r for r, end in enumerate(ends) if targets[r] != end and r not in self.actions]
        behind: dict[int, list[int]] = {}
        while moving:
            robot = moving.pop()
            source, target = ends[robot], targets[robot]
            holds = site.holds(source, target)
            ahead = next((standing[p] for p in holds if standing.get(p, robot) != robot), None)
            if ahead is not None:
                behind.setdefault(ahead, []).append(robot)
                continue
            self.actions[robot] = _Action(target, holds)
            for place in site.holds(source, source):
                del standing[place]
            standing.update(dict.fromkeys(site.holds(target, target), robot))
            moving += behind.pop(robot, ())

    def release(self) -> dict[int, int]:
        """The moves that may begin now, as each robot's target. None is given twice."""
        taken: set[int] = set()
        released = {}
        for robot, action in self.actions.items():
            if robot not in self.begun and taken.isdisjoint(action.holds):
                released[robot] = action.target
            taken |= action.holds
        self.begun.update(released)
        return released

    def finish(self, robot: int) -> int | None:
        """End the robot's move, and return its target if it had begun."""
        action, had_begun = self.actions.pop(robot, None), robot in self.begun
        self.begun.discard(robot)
        self._round.discard(robot)
        return action.target if action and had_begun else None

    def held_by(self, robots: Set[int]) -> set[int]:
        """What the moves hold that these robots have begun."""
        return {held for robot in self.begun & robots for held in self.actions[robot].holds}

    def waits_for(self, robot: int) -> bool:
        """Whether a move that has not begun is the robot's, or needs what its move holds."""
        if robot not in self.begun:
            return robot in self.actions
        is_clear = self.actions[robot].holds.isdisjoint
        return any(r != robot and not is_clear(each.holds) for r, each in self.actions.items())

    def has_made_a_round(self, paused: Set[int]) -> bool:
        """Whether most of the moves have ended that were under way when this last held.

        It stands for a step, since a planner is asked whenever any robot arrives. A robot that has
        broken down on its move cannot make a round last for ever.
        """
        self._calls += 1
        if 2 * len(self._round) > self._round_size and self._calls < _LONGEST_ROUND:
            return False
        self._round = self.begun - paused
        self._round_size, self._calls = len(self._round), 0
        return True

    def drop_waiting(self) -> None:
        """Forget the moves that have not begun. Those that have depend on none of them."""
        self.actions = {r: action for r, action in self.actions.items() if r in self.begun}

    def remove(self, robot: int) -> None:
        """The robots after it move up."""
        self.finish(robot)
        self.actions = {r - (r > robot): action for r, action in self.actions.items()}
        self.begun, self._round = {r - (r > robot) for r in self.begun}, set()
