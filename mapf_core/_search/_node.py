"""A constraint tree's nodes, and the pairs of agents that collide in them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from .._kernel import FOREVER, Action, Path
from ._constraint_set import ConstraintSet, Lowered
from ._context import context_of

if TYPE_CHECKING:
    from ._assignment import Offers
    from ._parts import Conflict
    from ._task import Task
    from ._tree import Tree

_MOST_COLLISIONS = 6


class Collision(NamedTuple):
    """Two actions that collide, at or just after `tick`."""

    tick: int
    """When they first collide."""
    first: Action
    """The action of the pair's first agent."""
    second: Action
    """The action of its second."""


class Mutexes(NamedTuple):
    """What two agents' cheapest paths imply for each other. States are (vertex, tick)."""

    blocked: bool
    """No two of those paths avoid each other."""
    tick: int
    """The last tick with a dead state."""
    dead: list[list[tuple[int, int]]]
    """Per agent, states that it cannot reach if the other keeps to its cheapest paths."""
    layer: list[list[tuple[int, int]]]
    """Per agent, the states of its cheapest paths at `tick`; empty if blocked."""


class ConflictingPair:
    """Two agents whose paths collide. Nodes share it until either's path or constraints change."""

    __slots__ = ("_collisions", "agents", "chosen", "constraint_sets", "notes", "paths", "task")

    def __init__(
        self,
        task: Task,
        constraint_sets: tuple[ConstraintSet, ConstraintSet],
        paths: tuple[Path, Path],
    ) -> None:
        self.task = task
        """The task that the agents belong to."""
        self.agents = constraint_sets[0].agent, constraint_sets[1].agent
        """The two agents' numbers."""
        self.constraint_sets = constraint_sets
        """Their constraints, in the order of `agents`."""
        self.paths = paths
        """Their paths, in the same order."""
        self.notes: dict[str, Any] = {}
        """What parts have worked out about this pair, each under its own name."""
        self._collisions: list[Collision] | None = None
        self.chosen: tuple[tuple[float, ...], Conflict] | tuple[()] | None = None
        """The rank and conflict that the tree chose for this pair; None until it has looked."""

    @property
    def collisions(self) -> list[Collision]:
        """The first and last collisions, and a few between."""
        if self._collisions is None:
            (a, b), (first, second) = self.agents, self.paths
            found = self.task.kernel.collisions(a, first, b, second, _MOST_COLLISIONS)
            self._collisions = [Collision(tick, Action(*x), Action(*y)) for tick, x, y in found]
        return self._collisions

    def propagate_mutexes(self, effort: int, delays: Sequence[int] = (0, 0)) -> Mutexes | None:
        """Mutex propagation over both agents' MDDs, unless that would take more than `effort` work.

        Needs the features points, unit-time and single-places. Under `robust`, an agent also
        collides with the other's past: the MDDs may be delayed, by less than `robust`, to see that.
        Ticks in the result then include the delay.
        """
        mdds = zip(map(context_of(self.task).cache.mdd, self.constraint_sets), delays, strict=True)
        first, second = (mdd.delayed(ticks) if ticks else mdd for mdd, ticks in mdds)
        found = self.task.kernel.propagate_mutexes(first, second, effort)
        return found and Mutexes(*found)


class Node:
    """A constraint set and a path for each agent. Only its bound changes once it is made."""

    __slots__ = (
        "bound",
        "conflicting_pairs",
        "constraint_sets",
        "cost",
        "deferred",
        "depth",
        "estimated",
        "horizon",
        "offers",
        "outside",
        "paths",
        "repairs",
        "tree",
    )

    tree: Tree
    """The constraint tree that it belongs to."""
    constraint_sets: tuple[ConstraintSet, ...]
    """By agent number, like `paths`. Read only the entries of `tree.agents`."""
    paths: tuple[Path, ...]
    """By agent number."""
    conflicting_pairs: list[ConflictingPair]
    """The pairs of agents whose paths collide."""
    cost: int
    """The objective's value if each agent took its cheapest path, in ticks."""
    bound: int
    """No plan below this node costs less."""
    horizon: int
    """No plan below this node has a smaller makespan."""
    depth: int
    """How many splits lie between it and the root."""
    repairs: int
    """How often the node has been mended since it was made."""
    estimated: bool
    """Whether the heuristics have been asked."""
    outside: Mapping[int, int]
    """For each agent that collides with agents outside the task, with how many."""
    deferred: tuple[tuple[int, Lowered], ...]
    """The `Others` constraints so far. Each joins an agent's set once a path of its breaks it."""
    offers: Sequence[Offers]
    """Where agents compete for goals, what each would pay for each."""

    @property
    def task(self) -> Task:
        """Its tree's task."""
        return self.tree.task

    @property
    def outside_conflicts(self) -> int:
        """Collisions with agents outside the task, which are better avoided but do not count."""
        return sum(self.outside.values())

    def plan(self) -> dict[int, Path]:
        """The paths of the tree's agents."""
        return {agent: self.paths[agent] for agent in self.tree.agents}

    def actions(self, agent: int) -> Iterator[Action]:
        """The agent's moves and single waits, then its rest on the goal."""
        return self.task.actions(self.paths[agent])

    def loops(self, most: int) -> list[tuple[int, int]]:
        """The first pairs of ticks with equal phases for all, the earlier before `horizon`.

        With options it may be later, and the phases agree for `task.lookback` ticks before too.
        """
        task = self.tree.task
        horizon, lookback = (FOREVER, task.lookback) if task.options else (self.horizon, 0)
        return task.kernel.loops(self.paths, self.tree.agents, horizon, lookback, most)

    def with_paths_of(self, child: Node) -> Node | None:
        """This node with a descendant's paths, or None if they cost more than it allows."""
        return self.tree.bypass(self, child)

    def __copy__(self) -> Node:
        """The start of a child: not yet repaired or estimated."""
        copy = Node()
        copy.tree, copy.constraint_sets, copy.paths = self.tree, self.constraint_sets, self.paths
        copy.cost, copy.bound, copy.horizon = self.cost, self.bound, self.horizon
        copy.conflicting_pairs, copy.deferred = self.conflicting_pairs, self.deferred
        copy.outside, copy.offers = self.outside, self.offers
        copy.depth, copy.repairs, copy.estimated = self.depth, 0, False
        return copy
