"""One fleet in vertex numbers: asks its planner each step, and lets only safe moves through."""

from __future__ import annotations

import contextlib
import itertools
import time
from collections.abc import Callable, Iterator, Mapping, Sequence, Set

from .._model._component import Component
from .._model._errors import MapfError, PluginError
from .._model._plugin_errors import describe
from .._model._short_repr import short_repr
from .._search._lifelong import FleetState
from .._search._site import Barred, Site
from ._config import Setup
from ._moves import checked_moves, hold_back
from ._order import Order
from ._rescue import Rescue
from ._traits import Traits

_SECONDS_TO_CHECK_A_ROBOT = 4e-6
# The system may take the core away for a few slices of 4 ms, and the last tenth gains little.
_SPARE_SHARE = 0.15
_MOST_NAMED = 12


class Control:
    def __init__(self, site: Site, setup: Setup, traits: Sequence[Traits] = ()) -> None:
        """There are `traits` for each of the site's starts."""
        self.site, self._setup = site, setup
        self.planner = setup.planner(site, len(site.starts))
        self.lockstep = "lockstep" in site.features
        self.positions = list(site.starts)
        """Where each robot was last seen."""
        self.queues: list[Sequence[int]] = [()] * len(self.positions)
        self.goals = [-1] * len(self.positions)
        self._speeds = tuple(each.speed for each in traits)
        self.barred: tuple[Barred, ...] = tuple(each.barred for each in traits)
        self.paused: set[int] = set()
        self.order = Order()
        self._serials = itertools.count()
        self._robots = tuple(next(self._serials) for _ in self.positions)
        self._closed: Sequence[tuple[int, int]] = []
        self._plan: Callable[[FleetState], Sequence[int]] | None = None
        self._fleet_size = len(self.positions)
        self._occupants: dict[int, int] | None = None
        self._sent: dict[int, int] = {}
        """In lockstep, the last step's moves."""
        self._awaits_report = False
        self.rescue = Rescue(len(self.positions), setup.patience, self.lockstep)

    def prepare(self, seconds: float) -> Callable[[FleetState], Sequence[int]]:
        self.site.starts, self.site.seconds = self.order.ends(self.positions), max(seconds, 0)
        self.planner = self._setup.planner(self.site, len(self.positions))
        # What moves hold is worked out on first use, which must not be within a step.
        self.site.holds(0, 0)
        with blaming(self.planner):
            self._plan = self.planner.prepare(self.site)
        return self._plan

    def add(self, start: int, traits: Traits) -> int:
        robot = len(self.positions)
        self._robots += (next(self._serials),)
        self._speeds += (traits.speed,)
        self.barred += (traits.barred,)
        self.positions.append(start)
        self.queues.append(())
        self.goals.append(-1)
        self.rescue.add()
        if self._occupants is not None:
            self._occupants.update(dict.fromkeys(self.site.holds(start, start), robot))
        self._start_over()
        return robot

    def remove(self, robot: int) -> None:
        self._start_over()
        self.order.remove(robot)
        self.rescue.remove(robot)
        self._robots = self._robots[:robot] + self._robots[robot + 1 :]
        self._speeds = self._speeds[:robot] + self._speeds[robot + 1 :]
        self.barred = self.barred[:robot] + self.barred[robot + 1 :]
        del self.positions[robot], self.queues[robot], self.goals[robot]
        self.paused = {other - (other > robot) for other in self.paused - {robot}}
        self._occupants = None
        self._sent = {r - (r > robot): to for r, to in self._sent.items() if r != robot}

    def set_queue(self, robot: int, queue: Sequence[int], has_arrived: bool = False) -> None:
        goal = queue[0] if queue else -1
        if has_arrived or goal != self.goals[robot]:
            self.rescue.forget(robot)
        self.queues[robot], self.goals[robot] = queue, goal

    def pause(self, robot: int) -> None:
        self.paused.add(robot)
        if self.order.waits_for(robot):
            self._start_over()

    def close(self, lanes: Sequence[tuple[int, int]]) -> None:
        """From now on, just these lanes are closed."""
        if lanes != self._closed:
            self.site, self._closed = self.site._with_closed(lanes), lanes  # noqa: SLF001
            self._plan = None
            self._start_over()

    def occupant(self, vertex: int) -> int | None:
        """A robot that leaves no room there, by where it stands or by a move that it has begun."""
        if self._occupants is None:
            robots = range(len(self.positions))
            self._occupants = {held: robot for robot in robots for held in self._holds(robot)}
            if self._awaits_report:
                self._occupants |= {self.site.places[to]: r for r, to in self._sent.items()}
        found = (self._occupants.get(held) for held in self.site.holds(vertex, vertex))
        return next((robot for robot in found if robot is not None), None)

    def clash(self, seen: Mapping[int, int]) -> tuple[int, int] | None:
        """One of these robots and another that would be in each other's way, if seen there."""
        moved = {robot: at for robot, at in seen.items() if at != self.positions[robot]}
        others = (robot for robot in range(len(self.positions)) if robot not in moved)
        holders = {held: robot for robot in others for held in self._holds(robot)}
        for robot, at in moved.items():
            for held in self.site.holds(at, at):
                if holders.setdefault(held, robot) != robot:
                    return robot, holders[held]
        return None

    def see(self, seen: Mapping[int, int]) -> None:
        is_surprise = False
        for robot, at in seen.items():
            if at != self.positions[robot]:
                # An escort's script is safe only while robots go nowhere but where they were sent.
                sent = self._sent.pop(robot, None) if self.lockstep else self.order.finish(robot)
                is_surprise |= at != sent
                self.positions[robot] = at
        self._occupants, self._awaits_report = None, False
        if is_surprise:
            self._start_over()

    def is_on_goal(self, robot: int) -> bool:
        goal, places = self.goals[robot], self.site.places
        is_there = goal >= 0 and places[self.positions[robot]] == places[goal]
        return is_there and robot not in self.order.begun

    def unreachable(self, names: Sequence[object]) -> dict[int, str]:
        causes = {}
        for robot, (cause, _, blockers) in sorted(self.rescue.failures.items()):
            listed = ", ".join(short_repr(names[other]) for other in blockers[:_MOST_NAMED])
            listed += ", ..." * (len(blockers) > _MOST_NAMED)
            causes[robot] = cause + f"; the robots in its way: {listed}" * bool(blockers)
        return causes

    def step(self, deadline: float) -> dict[int, int]:
        """The target of each robot that may begin a move now."""
        site, ends, began = self.site, self.order.ends(self.positions), time.perf_counter()
        spare = min(_SPARE_SHARE * max(deadline - began, 0), 1)
        due = deadline - spare - _SECONDS_TO_CHECK_A_ROBOT * len(ends)
        self._occupants = None
        rescue = self.rescue
        if self.lockstep or self.order.has_made_a_round(self.paused):
            rescue.watch(site, ends, self.goals, self.paused)
        # A robot that was paused on its move may never end it, so nobody queues behind it.
        blocked = self.order.held_by(self.paused)
        ordered, stopped, reserved = rescue.step(
            site, ends, self.goals, self.paused, blocked, self.barred, (began + due) / 2
        )
        stopped |= self.paused
        targets = self._proposal(ends, frozenset(stopped), due)
        if reserved := reserved | blocked:
            is_clear = reserved.isdisjoint
            moves = enumerate(zip(ends, targets, strict=True))
            stopped.update(r for r, (u, v) in moves if u != v and not is_clear(site.holds(u, v)))
        if self.lockstep:
            hold_back(site.places, ends, targets, stopped)
            self._sent = {r: to for r, to in enumerate(targets) if to != ends[r]} | ordered
            self._awaits_report = True
            return {**self._sent}
        # A planner that knows nothing of barred moves only makes these robots wait.
        stopped.update(r for r, own in enumerate(self.barred) if (ends[r], targets[r]) in own)
        for robot in stopped:
            targets[robot] = ordered.get(robot, ends[robot])
        self.order.add(site, ends, targets)
        return self.order.release()

    def _proposal(self, ends: list[int], held: Set[int], due: float) -> list[int]:
        if len(ends) != self._fleet_size:
            self._fleet_size = len(ends)
            if self._setup.planner(self.site, len(ends)) is not self.planner:
                self._plan = None
        plan = self._plan or self.prepare((due - time.perf_counter()) / 2)
        goals, queues = self.goals[:], self.queues[:]
        for robot in filter(self.rescue.is_hopeless, self.rescue.failures):
            # It would only push the others about.
            goals[robot], queues[robot] = -1, ()
        moving = frozenset(self.order.actions)
        state = FleetState(
            self._robots, ends[:], goals, queues, held, due, moving, self._speeds, self.barred
        )
        with blaming(self.planner):
            answer = plan(state) if ends else ()
        return checked_moves(self.site, ends, answer, named(self.planner))

    def _holds(self, robot: int) -> Set[int]:
        if robot in self.order.begun:
            return self.order.actions[robot].holds
        return self.site.holds(self.positions[robot], self.positions[robot])

    def _start_over(self) -> None:
        self.order.drop_waiting()
        self.rescue.start_over()


def named(component: Component) -> str:
    return f"{component.kind} {component.name!r}"


@contextlib.contextmanager
def blaming(component: Component) -> Iterator[None]:
    try:
        yield
    except (MapfError, MemoryError):
        raise
    except Exception as error:
        raise PluginError(f"{named(component)} raised {describe(error)}") from error
