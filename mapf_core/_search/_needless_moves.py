"""Searches count time, not travel, so a path may wander where waiting would arrive as early."""

from __future__ import annotations

from .._kernel import Path, Reservations, Straightener
from ._context import context_of
from ._task import Task

_MOST_TICKS = 2_000_000
_MOST_STEPS = 10_000
# The low level does not count its scans of the reservations, which take most of the time here.
_SCANS_FOR_EACH_COUNTED = 7


def drop_needless_moves(task: Task, paths: list[Path], work: int) -> None:
    """Give each agent in turn the least travel that keeps its arrival and avoids the others.

    Once the `work` is done, only points' round trips that a wait can replace are still dropped.
    """
    parts = context_of(task).parts
    # Of the detectors that add a rule, only a `Rule` can be asked about a new path.
    if any(detector.adds_rules and detector not in parts.rules for detector in parts.detectors):
        return
    if task.options and _is_too_long(task, paths):
        return
    straightener = _WithOptions(task, paths) if task.options else Straightener(task.kernel, paths)
    until, changed = task.work + work, True
    while changed and task.work < until:
        changed = False
        for agent, old in enumerate(paths):
            if new := straightener.straighter(agent, max(0, until - task.work)):
                if parts.rules and any(_breaks_a_rule(task, paths, agent, p) for p in (old, new)):
                    continue
                paths[agent], changed = new, True
                straightener.replace(agent, new)


def _is_too_long(task: Task, paths: list[Path]) -> bool:
    """Whether one call of the low level, which no limit ends here, might take too long."""
    # In unit time a path has a state for every tick, and a long `robust` makes millions of them.
    if task.graph.unit and sum(path.arrival for path in paths) > _MOST_TICKS:
        return True
    # Each state scans all the visits to its place, and a path that goes round makes many of both.
    long = [path.merged_states() for path in paths if path.arrival > _MOST_STEPS]
    return any(len(steps) > _MOST_STEPS for steps in (*long, *task.instance.moving_obstacles))


class _WithOptions:
    """A `Straightener` that leaves the search to the low level, which knows every option."""

    def __init__(self, task: Task, paths: list[Path]) -> None:
        self._task, self._paths = task, paths
        self._reservations = Reservations(task.kernel, ())
        for agent, path in enumerate(paths):
            self.replace(agent, path)

    def replace(self, agent: int, path: Path) -> None:
        self._reservations.reserve(agent, path)

    def straighter(self, agent: int, work: int) -> Path | None:
        if not work:
            return None
        old = self._paths[agent]
        self._reservations.cancel(agent)
        before = self._task.work
        new = self._reservations.straighter(agent, old)
        self.replace(agent, old)
        self._task.spend(_SCANS_FOR_EACH_COUNTED * (self._task.work - before))
        if new and new.arrival != old.arrival and self._task.objective != "fuel":
            return None
        # A path that collides is left to the validator.
        return None if new and self._task.colliders(agent, self._paths) else new


def _breaks_a_rule(task: Task, paths: list[Path], agent: int, path: Path) -> bool:
    return bool(task.colliders(agent, [*paths[:agent], path, *paths[agent + 1 :]]))
