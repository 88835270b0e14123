"""One agent's set of constraints, and what follows from them alone.

Equal sets are one object, so a cost or an MDD is worked out once for the whole run, whichever
nodes and trees ask for it.
"""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple

from .._kernel import FOREVER, Graph, Mdd, Path, Primitives, Workspace
from ._automaton import ConstraintAutomaton
from ._constraint import Constraint, Primitive, Watch

_MOST_REMEMBERED = 100_000
_MOST_MDD_STATES = 10_000_000
_MDD_OVERHEAD = 30


class Lowered(NamedTuple):
    """A constraint as the kernel holds it."""

    primitives: Primitives
    token: int


def _token() -> int:
    # A set of constraints is known by the sum of their tokens, in any order. At 128 bits two
    # sets never meet by chance, and the values steer nothing.
    return int.from_bytes(os.urandom(16))


class ConstraintSetCache:
    """Makes a run's constraint sets, and keeps them and their MDDs until there are too many."""

    def __init__(self, kernel: Workspace, graph: Graph, has_mdds: bool) -> None:
        self.kernel = kernel
        self.has_mdds = has_mdds
        self.known: dict[int, ConstraintSet] = {}
        self.lowered: dict[object, Lowered] = {}
        self.mdds: dict[int, Mdd] = {}
        self._unconstrained = kernel.primitives((), ())
        self._mdd_states = 0
        self._graph = graph
        self._roots: dict[int, int] = {}

    def root(self, agent: int) -> ConstraintSet:
        key = self._roots.get(agent) or self._roots.setdefault(agent, _token())
        return self.known.get(key) or ConstraintSet(self, agent, key, self._unconstrained)

    def lower(self, constraint: Constraint) -> Lowered:
        lowered = self.lowered.get(constraint)
        if lowered is None:
            if len(self.lowered) > _MOST_REMEMBERED:
                self.lowered.clear()
            parts = tuple(constraint.lower(self._graph))
            lowered = self.lowered.get(parts)
            if lowered is None:
                primitives: list[Primitive] = []
                watches: list[Watch] = []
                for part in parts:
                    if isinstance(part, Watch):
                        watches.append(part)
                    else:
                        primitives.append(part)
                lowered = Lowered(self.kernel.primitives(primitives, watches), _token())
            self.lowered[constraint] = self.lowered[parts] = lowered
        return lowered

    def extend(self, base: ConstraintSet, lowered: Lowered) -> ConstraintSet:
        key = base.key + lowered.token
        return self.known.get(key) or ConstraintSet(
            self, base.agent, key, self.kernel.union(base._primitives, lowered.primitives)
        )

    def copy_of(self, foreign: ConstraintSet) -> ConstraintSet:
        """This cache's own set with the constraints of another cache's."""
        own = self.known.get(foreign.key)
        if own is None:
            own = ConstraintSet(self, foreign.agent, foreign.key, foreign._primitives)
            own._cost = foreign._cost
        return own

    def record_cost(self, constraints: ConstraintSet, cost: int) -> None:
        """Spare the set a search for a cost that the caller knows."""
        constraints._cost = cost

    def least_cost(self, constraints: ConstraintSet) -> int:
        return self.kernel.cost(constraints.agent, constraints._primitives)

    def plan(
        self, constraints: ConstraintSet, avoid: Sequence[Path | None], side: bool, most: int
    ) -> Path | None:
        """Call the low-level search. `side` picks the second conflict avoidance table."""
        agent, least = constraints.agent, constraints.cost
        return self.kernel.plan(agent, constraints._primitives, avoid, side, least, most)

    def mdd(self, constraints: ConstraintSet) -> Mdd:
        mdd = self.mdds.get(constraints.key)
        if mdd is None:
            if self._mdd_states > _MOST_MDD_STATES:
                self.mdds.clear()
                self._mdd_states = 0
            mdd = self.kernel.mdd(constraints.agent, constraints._primitives, constraints.cost)
            self.mdds[constraints.key] = mdd
            self._mdd_states += len(mdd) + constraints.cost // 3 + _MDD_OVERHEAD
        return mdd


class ConstraintSet:
    """One agent's set of constraints. Immutable; `key` tells equal sets within a run."""

    __slots__ = ("_cache", "_cost", "_primitives", "agent", "key")

    def __init__(
        self, cache: ConstraintSetCache, agent: int, key: int, primitives: Primitives
    ) -> None:
        self._cache = cache
        self.agent = agent
        """The number of the agent that it binds."""
        self.key = key
        """Equal for equal sets within a run, so it can index a cache."""
        self._primitives = primitives
        self._cost = -1
        if len(cache.known) > _MOST_REMEMBERED:
            cache.known.clear()
        cache.known[key] = self

    @property
    def cost(self) -> int:
        """The least cost of a path that obeys it, in ticks, or `FOREVER`."""
        if self._cost < 0:
            self._cost = self._cache.least_cost(self)
        return self._cost

    def plus(self, constraint: Constraint) -> ConstraintSet:
        """This set with one more constraint."""
        return self._cache.extend(self, self._cache.lower(constraint))

    def allows(self, path: Path) -> bool:
        """Whether the path obeys every constraint."""
        return self._primitives.allows(path)

    def automaton(self) -> ConstraintAutomaton:
        """The constraints as a state machine over actions, for a low-level search."""
        rows, watches = self._primitives.parts()
        return ConstraintAutomaton([*map(Primitive._make, rows), *map(Watch._make, watches)])

    def mdd(self, cost: int | None = None) -> Mdd:
        """The MDD of the paths that cost up to `cost` (default: the least). Needs unit-time points.

        It obeys the bans on vertices and moves, and may hold paths that break other constraints.
        """
        if not self._cache.has_mdds:
            raise ValueError("MDDs need points in unit time, each with one start and one goal")
        if self.cost == FOREVER or (cost is not None and cost < self.cost):
            raise ValueError(f"agent {self.agent} has no MDD, since no path costs so little")
        if cost is None or cost == self.cost:
            return self._cache.mdd(self)
        return self._cache.kernel.mdd(self.agent, self._primitives, cost)

    def is_delayed_by(self, constraint: Constraint) -> bool:
        """Whether the constraint rules out all of the cheapest paths, as in a cardinal conflict.

        It may miss that for an agent whose cost is the earliest finish that it is allowed.
        """
        lowered = self._cache.lower(constraint)
        if self._cache.has_mdds:
            cut = self._cache.mdd(self).is_cut_by(lowered.primitives)
            if cut is not None:
                return cut
        return self._cache.extend(self, lowered).cost > self.cost

    def earliest(self, vertex: int, bound: int = FOREVER) -> int:
        """A tick before which the agent cannot be at `vertex`; `FOREVER` if not by `bound`."""
        return self._cache.kernel.earliest(self.agent, self._primitives, vertex, bound)
