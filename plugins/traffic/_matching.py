"""A task assigner that thinks again at every step.

Robots that are about to finish take part in the matching too, though they get nothing yet. So a
free robot leaves a task alone if another will soon stand beside it.
"""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Callable, Sequence

import attrs
from attrs.validators import ge, gt, le

from mapf_core.plugin import FOREVER, Site, TaskAssigner, TaskPool, option

# A large fleet is matched so many robots at a time, each with its best few tasks.
_BATCH, _OFFERS = 128, 24
# A busy robot is thought to get a task as good as its next best if it gets none of so many.
_WISHES = 8


@attrs.frozen
class Matching(TaskAssigner):
    """Matches robots to the tasks that nobody has begun, at the least total cost, every step."""

    name = "matching"
    needs = ("unit-time",)

    length: float = option(
        0.2,
        "What share of a task's length counts beside the way to it, so that short ones go first.",
        validator=[ge(0), le(4)],
    )
    patience: float = option(
        100.0,
        "For every so many steps that a task waits, it counts as a step nearer.",
        validator=ge(1),
    )
    memory: float = option(500.0, "The most megabytes for distance tables.", validator=gt(0))

    def prepare(self, site: Site) -> Callable[[TaskPool], Sequence[int]]:
        return _Matcher(self, site)


class _Matcher:
    def __init__(self, options: Matching, site: Site) -> None:
        from ._native import STEP, Dispatch

        due = time.perf_counter() + site.seconds
        self._options, self._site = options, site
        self._discount_for_a_step = STEP / options.patience
        self._dispatch = Dispatch(site.kernel, options.memory, site.seed % 2**64)
        self._dispatch.prepare(due - time.perf_counter())
        self._now = 0
        self._first_seen: dict[int, int] = {}
        self._last_matched: dict[int, int] = {}

    def __call__(self, pool: TaskPool) -> list[int]:
        self._now += 1
        begun = {task for task, done in zip(pool.assigned, pool.done, strict=True) if done}
        tasks = [task for task in pool.tasks if task not in begun]
        self._price(tasks, pool)
        columns = {task: column for column, task in enumerate(tasks)}
        own = {r: columns.get(task, -1) for r, task in enumerate(pool.assigned) if not pool.done[r]}
        taken = bytearray(len(tasks))
        for column in own.values():
            if column >= 0:
                taken[column] = True
        # If time runs out, idle robots have had their turn, and the others get theirs by rotation.
        robots = sorted(own, key=lambda r: (own[r] >= 0, self._last_matched.get(r, 0)))
        assigned, soon_free = list(pool.assigned), self._soon_free(pool, len(tasks))
        for first in range(0, len(robots), _BATCH):
            began, batch = time.perf_counter(), robots[first : first + _BATCH]
            for column in (own[robot] for robot in batch if own[robot] >= 0):
                taken[column] = False
            offers = [self._offers(pool, robot, own[robot], tasks, taken) for robot in batch]
            matches = self._match(offers, [own[robot] for robot in batch], soon_free, taken)
            for robot, column in zip(batch, matches, strict=True):
                assigned[robot] = tasks[column] if column >= 0 else -1
                self._last_matched[robot] = self._now
            if 2 * time.perf_counter() - began >= pool.deadline:
                break
        return assigned

    def _price(self, tasks: list[int], pool: TaskPool) -> None:
        self._first_seen = {task: self._first_seen.get(task, self._now) for task in tasks}
        waited = (self._now - seen for seen in self._first_seen.values())
        self._dispatch.set_tasks(
            [pool.tasks[task] for task in tasks],
            [min(int(steps * self._discount_for_a_step), 2**20) for steps in waited],
            self._options.length,
            (pool.deadline - time.perf_counter()) / 2,
        )

    def _soon_free(self, pool: TaskPool, tasks: int) -> list[tuple[float, int]]:
        """For the busy robots that will finish first: how much their wishes count, and where."""
        robots = zip(pool.positions, pool.assigned, pool.done, strict=True)
        busy = ((at, pool.tasks[task][done:]) for at, task, done in robots if done)
        ends = sorted((self._dispatch.length(at, errands), errands[-1]) for at, errands in busy)
        # This is the chance that a given task is still there once so many others have chosen.
        return [(math.exp(-n / (tasks + 1)), end) for n, (_, end) in enumerate(ends[:_BATCH])]

    def _offers(
        self, pool: TaskPool, robot: int, own: int, tasks: list[int], taken: bytearray
    ) -> list[tuple[int, int]]:
        """The robot's `own` column and its cheapest others, each with its cost."""
        at, barred = pool.positions[robot], pool.barred[robot]
        offers = self._dispatch.offers(at, False, own, taken, len(tasks) if barred else _OFFERS)
        if not barred:
            return offers
        able = (o for o in offers if self._site.can_do(at, pool.tasks[tasks[o[0]]], barred))
        return [*itertools.islice(able, _OFFERS)]

    def _match(
        self,
        offers: list[list[tuple[int, int]]],
        former: list[int],
        soon_free: list[tuple[float, int]],
        taken: bytearray,
    ) -> list[int]:
        """A column for each of these robots, or -1. Those are marked as `taken`."""
        least = min((cost for row in offers for _, cost in row), default=0)
        rows = [[(column, cost - least) for column, cost in row] for row in offers]
        # Each row has a further column of its own, for going without any of these tasks.
        for weight, end in soon_free:
            if wishes := self._dispatch.offers(end, True, -1, taken, _WISHES + 1):
                best, wishes[-1] = wishes[0][1], (len(taken) + len(rows), wishes[-1][1])
                rows.append([(column, int(weight * (cost - best))) for column, cost in wishes])
        idling = 2 * max((cost for row in rows for _, cost in row), default=0) + 1
        for index in range(len(offers)):
            rows[index].append((len(taken) + index, min(idling, FOREVER - 1)))
        others = [-1] * (len(rows) - len(offers))
        matches = self._site.kernel.assign(rows, former + others, FOREVER - 1) or former
        matches = [column if column < len(taken) else -1 for column in matches[: len(offers)]]
        for column in matches:
            if column >= 0:
                taken[column] = True
        return matches
