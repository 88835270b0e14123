"""One instance under one solver, and what exhaustive search says about it."""

from __future__ import annotations

import itertools
import math
import random
from collections.abc import Iterable, Sequence

from .._kernel import Action, Path
from .._model._component import options_of
from .._model._errors import InputError
from .._model._instance import Instance
from .._model._move import Move
from .._model._short_repr import show
from .._search._context import compiled_of
from .._search._task import Task
from .._solve._fit import fit
from .._solve._solver import Solver
from ._meeting import collide, obstacle_moves, start_of
from ._oracle import Oracle, Route, TooLarge
from ._routes import cheapest_routes

_MOST_REMEMBERED = 500
# Suites share their samples, so they share the answers too. The instance keeps its id in use.
_oracles: dict[object, tuple[Instance, Oracle | None]] = {}


class Failure(Exception):
    """What a check saw, and what the author should mend."""

    def __init__(self, seen: str, mend: str) -> None:
        super().__init__(seen)
        self.mend = mend


class Unfit(Exception):
    """The case shows nothing: the solver refuses the instance, or it is too large to settle."""


class Case:
    def __init__(self, instance: Instance, solver: Solver, seed: int) -> None:
        self.instance, self.solver, self.seed = instance, solver, seed
        self.rng = random.Random(seed)
        try:
            self.parts = fit(solver, instance, solver.objective, advise=False)
        except InputError as error:
            raise Unfit(str(error)) from None

    def task(self) -> Task:
        return Task(
            self.instance,
            self.parts,
            seed=self.seed,
            seconds=math.inf,
            megabytes=math.inf,
            heartbeat=lambda: None,
            observers=(),
        )

    def oracle(self, agents: Iterable[int] | None = None) -> Oracle:
        instance = self.instance if agents is None else self.instance.subset(agents)
        rules = self.solver.rules
        known = [(type(r), repr([getattr(r, key) for key in options_of(type(r))])) for r in rules]
        key = id(instance), self.solver.objective, *known
        if key not in _oracles:
            if len(_oracles) > _MOST_REMEMBERED:
                _oracles.clear()
            try:
                _oracles[key] = instance, Oracle(instance, self.solver.objective, rules)
            except TooLarge:
                _oracles[key] = instance, None
        if oracle := _oracles[key][1]:
            return oracle
        raise Unfit("the instance is too large for exhaustive search")

    def plans(self, task: Task, count: int, slack: int) -> list[list[Path]]:
        """Up to `count` valid plans within `slack` ticks of the optimum, the cheapest first."""
        oracle = self.oracle()
        if oracle.optimum is None:
            return []
        drawn = (tuple(oracle.plan(self.rng, slack * (i % 2))) for i in range(count))
        plans = [
            [as_path(task, agent, route) for agent, route in enumerate(plan)]
            for plan in dict.fromkeys(drawn)
        ]
        return sorted(plans, key=task.cost)

    def routes(self, task: Task, agent: int, most: int) -> list[Path]:
        """Some of the agent's quickest paths that keep clear of obstacles, the cheapest first."""
        obstacles = list(obstacle_moves(self.instance))

        def is_free(path: Path) -> bool:
            start, entry = path.states()[0]
            moves = [*map(task.move, [Action(start, start, entry, entry), *task.actions(path)])]
            at = start_of(self.instance, agent)
            moves[:2] = [Move(at, at, entry, entry), *(m._replace(source=at) for m in moves[1:2])]
            pairs = itertools.product(moves, obstacles)
            return not any(collide(self.instance, agent, own, None, other) for own, other in pairs)

        paths = (as_path(task, agent, each) for each in cheapest_routes(self.instance, agent, most))
        return sorted(filter(is_free, paths), key=lambda path: path.cost)

    def timed(self, task: Task, agent: int, path: Path) -> list[tuple[object, float]]:
        return compiled_of(task).timed(agent, path.states())


def as_path(task: Task, agent: int, route: Route) -> Path:
    return task.make_path(agent, compiled_of(task).states(agent, route))


def spell(task: Task, paths: Sequence[Path], first: int = 0) -> str:
    """Paths for a message, with the numbers that constraints use beside the domain's vertices."""
    return "".join(
        f"\n  agent {agent}: "
        + ", ".join(f"{show(task.vertex(v))} (#{v}) at {tick}" for v, tick in path.states())
        for agent, path in enumerate(paths, first)
    )
