"""The two kinds of plugin that keep a fleet moving. Both work in vertex numbers and steps."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence, Set
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from .._model._component import Component

if TYPE_CHECKING:
    from ._site import Barred, Site


class FleetState(NamedTuple):
    """A fleet before a step, with one entry for each robot. Copy what you keep or change."""

    robots: tuple[int, ...]
    """A number for each robot, which stays its own while others are added and removed."""
    positions: Sequence[int]
    """Where they really are, which need not be where they were last sent."""
    goals: Sequence[int]
    """The next goal, or -1. It counts once the robot ends a step anywhere in the goal's place."""
    queues: Sequence[Sequence[int]]
    """All the goals that are known, beginning with that one."""
    held: Set[int]
    """The indices of the robots that will not move as you say. Plan as if they stood still."""
    deadline: float
    """When the answer is due, by `time.perf_counter`. It may have passed."""
    moving: Set[int]
    """The indices of those that are still on the way to their positions, and get no move yet."""
    speeds: Sequence[float]
    """These divide the durations of moves. In lockstep all are 1."""
    barred: Sequence[Barred]
    """The `(from, to)` moves that each robot may not make. In lockstep there are none."""


class TaskPool(NamedTuple):
    """The unfinished tasks before a step, and who has them."""

    positions: Sequence[int]
    """Each robot's vertex."""
    tasks: Mapping[int, Sequence[int]]
    """By number, the vertices of each task's errands, in order."""
    assigned: Sequence[int]
    """Each robot's task, or -1."""
    done: Sequence[int]
    """How many errands of it each robot has done. After the first, it must keep the task."""
    deadline: float
    """When the answer is due, by `time.perf_counter`. It may have passed."""
    barred: Sequence[Barred]
    """The moves that each robot may not make. `Site.can_do` says which tasks that leaves it."""


class LifelongPlanner(Component):
    """Chooses every robot's next move, step after step."""

    __slots__ = ()
    kind: ClassVar[str] = "lifelong planner"

    def suits(self, site: Site, robots: int) -> bool:
        """If not, it is passed over for a later planner in the config that does."""
        return True

    def prepare(self, site: Site) -> Callable[[FleetState], Sequence[int]]:
        """The function that gives each robot's next vertex: its own, or one an edge away.

        No two robots may end in one place, or exchange places. The function keeps what it likes
        between steps. When a lane closes or opens, a new one is prepared.
        """
        raise NotImplementedError


class TaskAssigner(Component):
    """Shares out a pool of tasks among the robots."""

    __slots__ = ()
    kind: ClassVar[str] = "task assigner"

    def prepare(self, site: Site) -> Callable[[TaskPool], Sequence[int]]:
        """The function that gives each robot's task, or -1, before every step."""
        raise NotImplementedError
