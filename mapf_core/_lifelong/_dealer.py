"""Hands out a problem's tasks by its rules, and notes who did what when."""

from __future__ import annotations

import operator
from collections import deque
from collections.abc import Callable, Sequence
from typing import NamedTuple

from .._model._errors import PluginError
from .._model._forms import Stay, vertex_of
from .._model._jobs import Event, Jobs, Revealed
from .._model._options import nearest_tick
from .._model._short_repr import short_repr
from .._search._lifelong import TaskAssigner, TaskPool
from .._search._site import Barred, Site
from ._control import blaming, named

_Tell = Callable[[int, Sequence[int], bool], None]


class _Task(NamedTuple):
    number: int
    errands: tuple[int, ...]
    stays: tuple[int, ...]


class Dealer:
    """Each robot has a queue of tasks, which is filled in turn."""

    def __init__(self, jobs: Jobs, site: Site, tell: _Tell) -> None:
        self.events: list[Event] = []
        self.revealed: list[Revealed] = []
        self.finished = 0
        self._jobs, self._site, self._tell = jobs, site, tell
        robots = range(len(jobs.instance.agents))
        self._queues: list[deque[_Task]] = [deque() for _ in robots]
        self._done = [0 for _ in robots]
        self._dealt = [0 for _ in robots]
        self._in_need = list(robots)

    @property
    def is_out_of_tasks(self) -> bool:
        return self.finished == len(self.revealed)

    def refill(self, now: float) -> None:
        for robot in sorted(self._in_need):
            queue = self._queues[robot]
            while len(queue) < self._jobs.revealed and (entry := self._next(robot)) is not None:
                queue.append(self._reveal(entry, now))
                self._dealt[robot] += 1
                self.events.append(Event(now, robot, queue[-1].number, 0))
            self._publish(robot)
        self._in_need.clear()

    def assign(
        self, positions: Sequence[int], barred: Sequence[Barred], now: float, deadline: float
    ) -> None:
        """Only a pool leaves anything to choose."""

    def task_of(self, robot: int) -> int:
        return self._queues[robot][0].number if self._queues[robot] else -1

    def stay(self, robot: int) -> int:
        """How many ticks the robot must stand at its next errand."""
        return self._queues[robot][0].stays[self._done[robot]]

    def do_errand(self, robot: int, now: float) -> None:
        task = self._queues[robot][0]
        self._done[robot] += 1
        self.events.append(Event(now, robot, task.number, self._done[robot]))
        if self._done[robot] == len(task.errands):
            self._finish(robot)
        self._publish(robot, has_arrived=True)

    def _finish(self, robot: int) -> None:
        self._queues[robot].popleft()
        self._done[robot] = 0
        self._in_need.append(robot)
        self.finished += 1

    def _next(self, robot: int) -> int | None:
        dealing, count = self._jobs.dealing, len(self._jobs.tasks)
        if dealing == "first-come":
            entry = len(self.revealed)
        else:
            entry = self._dealt[robot] * len(self._queues) + robot
        if dealing == "round-robin" and count:
            return entry % count
        return entry if entry < count else None

    def _reveal(self, entry: int, now: float) -> _Task:
        errands, clock = self._jobs.tasks[entry], self._jobs.instance.clock
        self.revealed.append(Revealed(now, entry))
        return _Task(
            len(self.revealed) - 1,
            tuple(self._site.roadmap.number(vertex_of(errand)) for errand in errands),
            tuple(nearest_tick(e.stay, clock) if isinstance(e, Stay) else 0 for e in errands),
        )

    def _publish(self, robot: int, has_arrived: bool = False) -> None:
        errands = [errand for task in self._queues[robot] for errand in task.errands]
        self._tell(robot, tuple(errands[self._done[robot] :]), has_arrived)


class PoolDealer(Dealer):
    """An assigner chooses from a pool, and may think again until a task's first errand is done."""

    def __init__(
        self,
        jobs: Jobs,
        site: Site,
        tell: _Tell,
        assigner: TaskAssigner,
    ) -> None:
        super().__init__(jobs, site, tell)
        self._assigner = assigner
        self._pool: dict[int, _Task] = {}
        with blaming(assigner):
            self._choose = assigner.prepare(site)

    def refill(self, now: float) -> None:
        self._in_need.clear()
        while self._jobs.tasks and len(self._pool) < self._jobs.revealed:
            task = self._reveal(len(self.revealed) % len(self._jobs.tasks), now)
            self._pool[task.number] = task

    def assign(
        self, positions: Sequence[int], barred: Sequence[Barred], now: float, deadline: float
    ) -> None:
        before = [*map(self.task_of, range(len(self._queues)))]
        tasks = {number: task.errands for number, task in self._pool.items()}
        pool = TaskPool(positions[:], tasks, before[:], self._done[:], deadline, barred)
        with blaming(self._assigner):
            answer = self._choose(pool)
        for robot, task in enumerate(self._checked(answer, before)):
            if task != before[robot]:
                self._queues[robot] = deque([self._pool[task]] if task >= 0 else [])
                self.events.append(Event(now, robot, task, 0))
                self._publish(robot)

    def _finish(self, robot: int) -> None:
        del self._pool[self._queues[robot][0].number]
        super()._finish(robot)

    def _checked(self, answer: Sequence[int], before: list[int]) -> list[int]:
        who = named(self._assigner)
        try:
            after = [*map(operator.index, answer)]
        except TypeError:
            raise PluginError(f"{who} gave {short_repr(answer)}, not tasks' numbers") from None
        if len(after) != len(before):
            raise PluginError(f"{who} gave {len(after)} tasks for {len(before)} robots")
        owners: dict[int, int] = {}
        for robot, task in enumerate(after):
            if self._done[robot] and task != before[robot]:
                raise PluginError(f"{who} took robot {robot} off a task that it had begun")
            if task != -1 and task not in self._pool:
                raise PluginError(f"{who} gave out task {task}, which is not in the pool")
            if task != -1 and owners.setdefault(task, robot) != robot:
                raise PluginError(f"{who} gave task {task} to two robots")
        return after
