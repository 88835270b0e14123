"""The suites for lifelong planners and task assigners."""

from __future__ import annotations

import contextlib
import random
import time
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from .._io._random_agents import with_random_agents
from .._lifelong._fleet import Fleet
from .._lifelong._load import random_tasks
from .._lifelong._replay import replay
from .._lifelong._simulate import simulate
from .._model._agent import Agent
from .._model._component import Component, build
from .._model._domain import Domain
from .._model._errors import MapfError
from .._model._instance import Instance
from .._model._jobs import Jobs, Simulation
from .._search._lifelong import LifelongPlanner, TaskAssigner
from .._search._site import Site
from .._solve._features import unmet
from ._suite import ConformanceError, Suite

_ROWS = ("......", ".@@.@.", "......", ".@....", "......")
_ROBOTS = 6
_STEPS = 60
_GRACE_SECONDS = 0.25


class _LifelongSuite(Suite):
    options: Mapping[str, Any] = {}
    samples = 2
    time_limit = 0.005
    _key: str

    def instances(self) -> Iterator[Instance]:
        """Maps, whose agents play no part: a grid without and with turning, and discs.

        Override it to try a domain of your own.
        """
        grid, turning = (
            build(self._registry.get(Domain, name), {"rows": _ROWS})
            for name in ("grid", "turning-grid")
        )
        yield from (Instance(grid, ()), Instance(turning, ()), Instance(grid, (), radius=0.4))

    @property
    def _subject(self) -> type[Component]:
        raise NotImplementedError

    def _components(self) -> Sequence[object]:
        return [self._subject]

    @property
    def _config(self) -> dict[str, Any]:
        name = self._subject.name
        return {self._key: [name], "options": {name: dict(self.options)}}

    def _fleets(self, robots: int = _ROBOTS) -> Iterator[tuple[Instance, int]]:
        """Robots at random on each map that the component fits, with a seed for each."""
        maps = [instance.with_agents(()) for instance in self.instances()]
        if not (maps := [m for m in maps if not unmet(self._subject.needs, Site(m).features)]):
            raise ConformanceError("nothing was tested: it fits none of the maps of `instances`.")
        for empty in maps:
            for seed in range(self.seed, self.seed + self.samples):
                agents = with_random_agents(empty, robots, seed).agents
                yield empty.with_agents(Agent(each.start, goals=()) for each in agents), seed

    def _run(self, jobs: Jobs, seed: int, **settings: Any) -> Simulation:
        """A run without the rescue, which would hide a planner's faults, and its replay."""
        settings = {"steps": _STEPS, "step_time": self.time_limit, **settings}
        with self._trying(jobs.instance, seed):
            config = {**self._config, "patience": 0}
            run = simulate(
                jobs, config, seed=seed, preparation_time=0.1, plugins=self._registry, **settings
            )
            if fault := replay(jobs, run.to_dict()).fault:
                raise MapfError(f"the run is invalid: {fault}")
        return run

    @contextlib.contextmanager
    def _trying(self, instance: Instance, seed: int) -> Iterator[None]:
        __tracebackhide__ = True
        try:
            yield
        except MapfError as error:
            starts = [agent.start for agent in instance.agents]
            where = f"On the {instance.domain.name} map, with seed {seed} and robots at {starts}."
            failure = ConformanceError(f"{error}\n\n{where}")
            failure.instance = instance
            raise failure from error


class LifelongPlannerSuite(_LifelongSuite):
    """A planner's moves must be legal whatever happens to the fleet, and must finish tasks."""

    planner: type[LifelongPlanner]
    """The class to test."""
    options: Mapping[str, Any] = {}
    """The planner's options."""
    _key = "planners"

    @property
    def _subject(self) -> type[Component]:
        return self.planner

    def test_a_robot_alone_reaches_its_goals(self) -> None:
        for instance, seed in self._fleets(robots=1):
            # The first goal is where it stands, which counts only if it stays there for a step.
            tasks = [(instance.agents[0].start,), *random_tasks(instance, seed, None)[:2]]
            jobs = Jobs(instance=instance, tasks=tasks, dealing="first-come")
            run = self._run(jobs, seed, steps=10 * _STEPS)
            with self._trying(instance, seed):
                if run.tasks_finished < len(tasks):
                    raise MapfError(f"a robot alone did not reach {tasks[run.tasks_finished][0]}")

    def test_a_fleet_that_runs_late_finishes_tasks(self) -> None:
        for instance, seed in self._fleets():
            jobs = Jobs(instance=instance, tasks=random_tasks(instance, seed, None), revealed=2)
            run = self._run(jobs, seed, delay=0.2)
            with self._trying(instance, seed):
                if not run.tasks_finished:
                    raise MapfError(f"no task was finished in {run.steps} steps")

    def test_it_answers_without_time(self) -> None:
        for instance, seed in self._fleets():
            jobs = Jobs(instance=instance, tasks=random_tasks(instance, seed, None))
            began = time.thread_time()
            run = self._run(jobs, seed, steps=5, step_time=0)
            with self._trying(instance, seed):
                if (used := time.thread_time() - began) > _GRACE_SECONDS * run.steps:
                    raise MapfError(
                        f"{run.steps} steps whose deadlines had passed took {used:.1f} s"
                    )

    def test_robots_and_lanes_come_and_go(self) -> None:
        for instance, seed in self._fleets():
            with self._trying(instance, seed):
                fleet = Fleet(instance, self._config, seed=seed, plugins=self._registry)
                draws, roadmap = random.Random(seed), instance.default_roadmap()
                # So few goals are often shared.
                goals = [task[0] for task in random_tasks(instance, seed, None)[:3]]
                spare = [(robot, fleet.positions[robot]) for robot in (0, 1)]
                for step in range(_STEPS):
                    robot, at = draws.choice(list(fleet.positions.items()))
                    fleet.set_goals(robot, draws.sample(goals, draws.randrange(3)))
                    (fleet.pause if draws.random() < 0.2 else fleet.resume)(robot)
                    for target, _ in roadmap.graph.successors(roadmap.number(at))[: step % 5 == 0]:
                        draws.choice([fleet.close, fleet.open])(at, roadmap.vertex(target))
                    for name, start in spare[: step % 7 == 0] + spare[1:][: step % 11 == 0]:
                        _remove_or_add(fleet, name, start)
                    fleet.report(fleet.step(self.time_limit))


def _remove_or_add(fleet: Fleet, robot: int, start: object) -> None:
    if robot in fleet.positions:
        fleet.remove(robot)
    else:
        # Another robot may be there now.
        with contextlib.suppress(ValueError):
            fleet.add(robot, start)


class TaskAssignerSuite(_LifelongSuite):
    """An assigner must give out only free tasks of the pool, and leave begun ones alone."""

    assigner: type[TaskAssigner]
    """The class to test."""
    options: Mapping[str, Any] = {}
    """The assigner's options."""
    _key = "assigners"

    @property
    def _subject(self) -> type[Component]:
        return self.assigner

    def test_tasks_are_finished_from_pools_of_every_size(self) -> None:
        for instance, seed in self._fleets():
            goals = [task[0] for task in random_tasks(instance, seed, None)]
            tasks = [goals[3 * index :][: 1 + index % 3] for index in range(40)]
            for size in (1, _ROBOTS, 3 * _ROBOTS):
                jobs = Jobs(instance=instance, tasks=tasks, dealing="pool", revealed=size)
                run = self._run(jobs, seed, step_time=self.time_limit * (size != _ROBOTS))
                with self._trying(instance, seed):
                    if size != _ROBOTS and not run.tasks_finished:
                        raise MapfError(f"no task of a pool of {size} was finished")
