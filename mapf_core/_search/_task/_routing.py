"""The paths of a task's single agents: planning, making and reading them."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ..._kernel import FOREVER, Action, Path, Reservations, ReservationTable
from .._constraint import Constraint
from .._constraint_set import ConstraintSet
from .._context import Context
from ._map import Map

Paths = Sequence[Path | None] | Mapping[int, Path]
"""By agent number: a list with None for each agent that has no path, or a plan."""


class Routing(Map):
    agents: tuple[int, ...]
    """The agents to plan for, which may be only some of the instance's."""
    starts: Sequence[int]
    """Each agent's first vertex."""
    goal_sets: Sequence[tuple[int, ...]]
    """For each agent, the vertices on which it may end."""
    goals: tuple[Any, ...]
    """By agent, its goal; None where it has a choice. An empty goal set means anywhere."""
    avoid: Sequence[Path | None]
    """By agent, the paths outside the task. A plan that avoids them is preferred."""
    _context: Context

    def constraint_set(self, agent: int, constraints: Iterable[Constraint] = ()) -> ConstraintSet:
        """The agent's set with just these constraints."""
        root = self._context.cache.root(agent)
        return functools.reduce(ConstraintSet.plus, constraints, root)

    def plan(
        self, constraints: ConstraintSet, avoid: Paths | None = None, most: int | None = None
    ) -> Path | None:
        """A path that costs up to `most` (default: the least), and meets `avoid` least often."""
        if constraints.cost == FOREVER:
            return None
        bound = constraints.cost if most is None else min(most, FOREVER // 2 - 1)
        others = self._listed(avoid or self.avoid)
        return self._context.cache.plan(constraints, others, False, bound)

    def make_path(self, agent: int, states: Sequence[tuple[int, int]]) -> Path:
        """A path from its (vertex, tick) pairs."""
        return self.kernel.make_path(agent, states)

    def obeys(self, path: Path, constraint: Constraint) -> bool:
        """Whether the path satisfies the constraint, whichever agent that names."""
        return self._context.cache.lower(constraint).primitives.allows(path)

    def actions(self, path: Path) -> Iterator[Action]:
        """A path's moves and single waits, then its rest on the goal unless the agent leaves."""
        states, wait = path.states(), self.graph.wait
        for (source, start), (target, end) in itertools.pairwise(states):
            if source != target:
                yield Action(source, target, start, end)
            else:
                yield from (Action(source, source, t, t + wait) for t in range(start, end, wait))
        if not path.leaves:
            goal, arrival = states[-1]
            yield Action(goal, goal, arrival, FOREVER)

    def reservation_table(self) -> ReservationTable | Reservations:
        """An empty set of paths to plan around. It knows collisions, but no added rule."""
        if self.options:
            return Reservations(self.kernel, self.agents)
        return ReservationTable(self.kernel)

    def _listed(self, paths: Paths) -> Sequence[Path | None]:
        if isinstance(paths, Mapping):
            return [paths.get(agent) for agent in range(len(self.starts))]
        return paths
