"""`Fleet`: the planner that a control loop keeps between steps."""

from __future__ import annotations

import functools
import time
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import attrs

from .._model._domain import Domain, Vertex
from .._model._errors import InputError
from .._model._instance import Agent, Instance
from .._model._short_repr import short_repr, show
from .._model._values import as_seed, as_vertex
from .._registry._registry import Plugins
from .._solve._settings import RUN_KEYS
from ._config import Config, Setup
from ._control import Control
from ._simulate import DEFAULT_STEP_TIME, as_seconds
from ._traits import Sorter, Traits, site_of


class Fleet:
    """Robots on one map, and a lifelong planner that keeps its tables and plans between steps.

    `site` is a map, as `Instance` takes it, or an instance, whose agents become the robots, under
    their names or indices. `planner` is a lifelong planner's name, a config file or a dict.
    """

    def __init__(
        self,
        site: Instance | Domain | Any,
        planner: Config = None,
        *,
        seed: int = 0,
        threads: int = 1,
        plugins: Plugins = None,
    ) -> None:
        instance = site if isinstance(site, Instance) else Instance(site, ())
        setup, threads = Setup(planner, plugins), RUN_KEYS["threads"](threads)
        whole = attrs.evolve(instance, closed=()) if instance.closed else instance
        site = site_of(whole, seed=as_seed(seed), threads=threads, plugins=setup.registry)
        self._control, self._sorter = Control(site, setup), Sorter(site)
        self._domain, self._roadmap = instance.domain, site.roadmap
        self._radius = instance.shared_radius or site.radius
        self._indices: dict[Hashable, int] = {}
        self._closed = {*self._sorter.map.moves(instance.closed)}
        self._control.close(sorted(self._closed))
        for index, agent in enumerate(instance.agents):
            if len(agent.goal_set) > 1:
                raise InputError(f"{instance.label(index)}: a fleet's robot has no choice of goals")
            radius = instance.radii[index] if instance.radii else None
            self._add(index if agent.name is None else agent.name, agent, radius, agent.goal_set)

    @property
    def lockstep(self) -> bool:
        """Whether the moves of a step are to be made together: for points in unit time.

        Otherwise, as with `executable=True`, each robot may take as long as it likes.
        """
        return self._control.lockstep

    @property
    def positions(self) -> dict[Hashable, Vertex]:
        """Where each robot was last reported."""
        vertices = map(self._roadmap.vertex, self._control.positions)
        return dict(zip(self._indices, vertices, strict=True))

    @property
    def unreachable(self) -> dict[Hashable, str]:
        """The robots for which the complete search has found no way, each with the cause."""
        names = list(self._indices)
        return {names[r]: cause for r, cause in self._control.unreachable(names).items()}

    def goals(self, robot: Hashable) -> list[Vertex]:
        """The goals that the robot has yet to reach, in order."""
        return [*map(self._roadmap.vertex, self._control.queues[self._index(robot)])]

    def add(
        self,
        robot: Hashable,
        at: Vertex,
        goals: Iterable[Vertex] = (),
        *,
        radius: float | None = None,
        speed: float | None = None,
        avoid: Iterable[Vertex] = (),
    ) -> None:
        """Put a robot on the map, under any name. There must be room, also beside moves begun.

        The options are an `Agent`'s, and not for `lockstep`. No robot may be larger than those
        that the fleet was made for.
        """
        agent = Agent(as_vertex(at), goals=(), radius=radius, speed=speed, avoid=avoid)
        if agent.radius and agent.radius > (largest := self._control.site.radius or 0):
            made_for = f"a radius of at most {largest:g}" if largest else "points"
            raise InputError(
                f"robot {short_repr(robot)} is too large: this fleet is for {made_for}"
            )
        if self._number(agent.start) in {*map(self._number, agent.avoid)}:
            raise InputError(f"robot {short_repr(robot)} is on a vertex that it must avoid")
        if not self._sorter.fits(agent.start, radius := agent.radius or self._radius):
            raise InputError(
                f"robot {short_repr(robot)} cannot be at {show(agent.start)}: "
                f"it is too narrow there for a radius of {radius:g}"
            )
        self._add(robot, agent, radius, goals)

    def remove(self, robot: Hashable) -> None:
        """Take a robot off the map at once."""
        self._control.remove(self._index(robot))
        names = (name for name in self._indices if name != robot)
        self._indices = {name: index for index, name in enumerate(names)}

    def set_goals(self, robot: Hashable, goals: Iterable[Vertex]) -> None:
        """Replace the robot's queue. Robots may share goals; one without any only makes way.

        A goal is reached anywhere in its place, so with any heading. It may be given as the place.
        """
        self._control.set_queue(self._index(robot), self._queue(goals))

    def report(self, positions: Mapping[Hashable, Vertex]) -> list[Hashable]:
        """Say on which vertices these robots stand. Return all that are now on their goals.

        A robot that is left out is where it was or, without `lockstep`, still on its move.
        """
        if not isinstance(positions, Mapping):
            raise InputError(f"expected a vertex by each robot's name, got {short_repr(positions)}")
        control, names = self._control, list(self._indices)
        seen = {self._index(robot): self._number(at) for robot, at in positions.items()}
        if clash := control.clash(seen):
            self._expect_room(names[clash[0]], seen[clash[0]], clash[1])
        control.see(seen)
        arrived = [*filter(control.is_on_goal, range(len(names)))]
        for robot in arrived:
            control.set_queue(robot, control.queues[robot][1:], has_arrived=True)
        return [names[robot] for robot in arrived]

    def pause(self, robot: Hashable) -> None:
        """Give the robot no more moves, as while it loads, until `resume`. Others go round it."""
        self._control.pause(self._index(robot))

    def resume(self, robot: Hashable) -> None:
        """Let a paused robot move again."""
        self._control.paused.discard(self._index(robot))

    def close(self, source: Vertex, target: Vertex) -> None:
        """Close one direction of a lane. A robot that is on it finishes its move."""
        self._closed.add(self._lane(source, target))
        self._control.close(sorted(self._closed))

    def open(self, source: Vertex, target: Vertex) -> None:
        """Open one direction of a lane, also one that the instance had closed."""
        self._closed.discard(self._lane(source, target))
        self._control.close(sorted(self._closed))

    def prepare(self, seconds: float) -> None:
        """Give the planner time for its tables. Otherwise it takes that from the first steps."""
        self._control.prepare(as_seconds("the time to prepare", seconds))

    def step(self, seconds: float = DEFAULT_STEP_TIME) -> dict[Hashable, Vertex]:
        """The next vertex of each robot that may begin a move now. However short the time, these
        moves are safe. Without `lockstep`, a robot gets its next one once it is reported there.
        """
        moves = self._control.step(time.perf_counter() + as_seconds("a step's time", seconds))
        names = list(self._indices)
        return {names[robot]: self._roadmap.vertex(target) for robot, target in moves.items()}

    def _add(
        self, robot: Hashable, agent: Agent, radius: float | None, goals: Iterable[Vertex]
    ) -> None:
        if robot in self._indices:
            raise InputError(f"there is a robot {short_repr(robot)} already")
        queue, start = self._queue(goals), self._number(agent.start)
        traits = self._sorter.traits(agent, radius)
        if self.lockstep and traits != Traits():
            raise InputError(
                f"robot {short_repr(robot)} cannot keep in lockstep with a speed or lanes of its "
                "own; make the fleet of an instance with executable=True"
            )
        self._expect_room(robot, start, self._control.occupant(start))
        self._indices[robot] = index = self._control.add(start, traits)
        self._control.set_queue(index, queue)

    def _index(self, robot: Hashable) -> int:
        if robot not in self._indices:
            raise InputError(f"there is no robot {short_repr(robot)}")
        return self._indices[robot]

    def _number(self, vertex: Vertex) -> int:
        return self._roadmap.number(as_vertex(vertex))

    def _queue(self, goals: Iterable[Vertex]) -> tuple[int, ...]:
        if isinstance(goals, str) or not isinstance(goals, Iterable):
            raise InputError(f"goals must be a list of vertices, got {short_repr(goals)}")
        return tuple(
            self._number(goal if goal in self._roadmap else self._in_place.get(goal, goal))
            for goal in map(as_vertex, goals)
        )

    @functools.cached_property
    def _in_place(self) -> dict[Hashable, Vertex]:
        graph = self._roadmap.graph
        places = {*map(graph.place, range(len(graph)))} if graph.has_shared_places else ()
        return {self._domain.place(vertex): vertex for vertex in map(self._roadmap.vertex, places)}

    def _lane(self, source: Vertex, target: Vertex) -> tuple[int, int]:
        lane = self._number(source), self._number(target)
        if lane[1] not in dict(self._roadmap.graph.successors(lane[0])):
            raise InputError(f"no lane leads from {show(source)} to {show(target)}")
        return lane

    def _expect_room(self, robot: Hashable, vertex: int, other: int | None) -> None:
        if other is not None:
            where, name = show(self._roadmap.vertex(vertex)), list(self._indices)[other]
            raise InputError(
                f"robot {short_repr(robot)} cannot be at {where}: robot {short_repr(name)} "
                "is there, or on its way through"
            )
