"""Simulated robots, which carry out the moves that they are given, though not always at once."""

from __future__ import annotations

import heapq
import random
import time
from collections.abc import Sequence

from .._model._instance import map_of
from .._model._jobs import Jobs
from .._model._result import Plan
from ._control import Control
from ._dealer import Dealer
from ._moves import hold_back

_ASSIGNERS_SHARE = 0.2


class World:
    """What is the same however the robots move: errands, delays, and the record of the paths."""

    def __init__(self, jobs: Jobs, control: Control, dealer: Dealer) -> None:
        self.tick = 0
        self._control, self._dealer, self._clock = control, dealer, jobs.instance.clock
        self._delay, self._delay_steps = jobs.delay, jobs.delay_steps
        self._random = random.Random(f"delays {control.site.seed}")
        self._stops = [[(start, 0)] for start in control.positions]
        self._staying: dict[int, tuple[int, int]] = {}
        dealer.refill(0)

    @property
    def now(self) -> float:
        return self._clock.time(self.tick)

    def step(self, seconds: float) -> float:
        """Run one step with so much time to plan, and return how much of it was used."""
        raise NotImplementedError

    def paths(self) -> Plan:
        vertex, clock = self._control.site.roadmap.vertex, self._clock
        paths = []
        for stops in self._stops:
            last, since = stops[-1]
            until = self.tick - (self.tick - since) % clock.wait_ticks
            whole = stops + [(last, until)] * (until > since)
            paths.append([(vertex(number), clock.time(tick)) for number, tick in whole])
        return paths

    def _plan(self, seconds: float) -> tuple[dict[int, int], float]:
        began, control = time.perf_counter(), self._control
        ends = control.order.ends(control.positions)
        self._dealer.assign(ends, control.barred, self.now, began + _ASSIGNERS_SHARE * seconds)
        self._pause()
        return control.step(began + seconds), time.perf_counter() - began

    def _pause(self) -> None:
        task_of = self._dealer.task_of
        self._staying = {r: stay for r, stay in self._staying.items() if stay[0] == task_of(r)}
        self._control.paused = {*self._staying}

    def _drawn_delay(self) -> int:
        is_late = self._delay and self._random.random() < self._delay
        return self._random.choice(self._delay_steps) if is_late else 0

    def _record(self, robot: int, target: int, start: int, end: int) -> None:
        stops = self._stops[robot]
        if stops[-1][1] < start:
            stops.append((stops[-1][0], start))
        stops.append((target, end))

    def _on_goals(self) -> list[int]:
        control, places = self._control, self._control.site.places
        ends = enumerate(zip(control.positions, control.goals, strict=True))
        return [r for r, (at, goal) in ends if goal >= 0 and places[at] == places[goal]]

    def _do_errands(self, robots: Sequence[int]) -> None:
        for robot in robots:
            stay = self._dealer.task_of(robot), self.tick + self._dealer.stay(robot)
            if self._staying.setdefault(robot, stay)[1] <= self.tick:
                del self._staying[robot]
                self._dealer.do_errand(robot, self.now)
        self._dealer.refill(self.now)


class Lockstep(World):
    """All robots move at once. One that is held up stops those that follow it."""

    def __init__(self, jobs: Jobs, control: Control, dealer: Dealer) -> None:
        super().__init__(jobs, control, dealer)
        self._late_until: dict[int, int] = {}

    def step(self, seconds: float) -> float:
        control = self._control
        moves, used = self._plan(seconds)
        targets = control.positions[:]
        for robot, target in moves.items():
            targets[robot] = target
            if robot not in self._late_until and (steps := self._drawn_delay()):
                self._late_until[robot] = self.tick + steps
        hold_back(control.site.places, control.positions, targets, self._late_until)
        for robot, target in moves.items():
            if targets[robot] == target:
                self._record(robot, target, self.tick, self.tick + 1)
        control.positions = targets
        self.tick += 1
        self._late_until = {r: end for r, end in self._late_until.items() if end > self.tick}
        self._do_errands(self._on_goals())
        return used


class OwnPace(World):
    """Each move takes its own time. A step is one time unit, rounded up to whole waits.

    Every arrival is planned for.
    """

    def __init__(self, jobs: Jobs, control: Control, dealer: Dealer) -> None:
        super().__init__(jobs, control, dealer)
        self._wait = self._clock.wait_ticks
        self._ticks_a_step = -(-self._clock.ticks(1) // self._wait) * self._wait
        self._arrivals: list[tuple[int, int, int]] = []
        self._instance = jobs.instance

    def step(self, seconds: float) -> float:
        control, used, end = self._control, 0.0, self.tick + self._ticks_a_step
        while self.tick < end:
            # Moves that are yet to begin may end within this step too.
            calls = 2 + sum(tick < end for tick, _, _ in self._arrivals)
            moves, spent = self._plan(max(seconds - used, 0) / min(calls, end - self.tick))
            used += spent
            for robot, target in moves.items():
                self._begin(robot, target)
            stays = (until for _, until in self._staying.values())
            # A robot whose new goal is where it stands has done that errand a tick later.
            soon = [self.tick + 1] * bool(control.paused - self._staying.keys())
            self.tick = min([end, *(each[0] for each in self._arrivals[:1]), *stays, *soon])
            while self._arrivals and self._arrivals[0][0] == self.tick:
                _, robot, target = heapq.heappop(self._arrivals)
                control.positions[robot] = target
                control.order.finish(robot)
            self._do_errands(self._on_goals())
        return used

    def _pause(self) -> None:
        """A robot that is on its goal is not to be sent on."""
        super()._pause()
        self._control.paused.update(self._on_goals())

    def _on_goals(self) -> list[int]:
        return [robot for robot in super()._on_goals() if robot not in self._control.order.actions]

    def _begin(self, robot: int, target: int) -> None:
        control = self._control
        start = self.tick + self._drawn_delay() * self._ticks_a_step
        # A robot can only have stood still for whole waits.
        start += (self._stops[robot][-1][1] - start) % self._wait
        end = start + self._ticks(robot, control.positions[robot], target)
        self._record(robot, target, start, end)
        heapq.heappush(self._arrivals, (end, robot, target))

    def _ticks(self, robot: int, source: int, target: int) -> int:
        own = map_of(self._instance, robot)
        if not (speed := self._instance.agents[robot].speed):
            return dict(own.roadmap.graph.successors(source))[target]
        return self._clock.ticks(own.duration(*map(own.roadmap.vertex, (source, target))) / speed)
