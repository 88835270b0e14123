"""The parts that a search loads: detectors, priorities, heuristics and repairs."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, ClassVar

import attrs

from .._model._component import Component
from .._model._options import EVERY_OPTION
from ._constraint import Branch
from ._duplicates import DuplicateRule

if TYPE_CHECKING:
    from ._node import ConflictingPair, Node


@attrs.define(eq=False)
class Conflict:
    """A conflict in a plan, and the split that resolves it.

    Each branch must rule out the plan at hand, and every optimal plan must obey at least one
    branch. A `PairDetector` must keep every valid plan.
    """

    agents: tuple[int, ...]
    """The agents that are in conflict."""
    time: int
    """The tick of the conflict; where its constraints reach much further, their last tick."""
    branches: Sequence[Branch]
    """For each child of the split, the constraints that it adds."""
    urgent: bool = False
    """While it stands no later conflict is split, which is what keeps a tree finite."""
    detector: str = attrs.field(default="", init=False)
    """The name of the detector that found it, filled in by the tree."""
    from_pair: bool = attrs.field(default=False, init=False)
    """Whether it was found in one conflicting pair rather than in the whole plan."""


class Detector(Component):
    """Finds conflicts in the whole plan of a tree node."""

    __slots__ = ()
    kind: ClassVar[str] = "detector"
    needs: ClassVar[tuple[str, ...]] = ("constraint-tree",)

    adds_rules: ClassVar[bool] = True
    """False if it rejects only plans that collide or can be improved, which other parts rely on."""

    def detect(self, node: Node) -> Iterable[Conflict]:
        """The conflicts in `node.paths`. Agents that have finished still rest on their goals."""
        raise NotImplementedError

    def duplicate_rule(self) -> DuplicateRule | None:
        """What makes two states of a joint search equal, if this detector prunes duplicates."""
        return None


class PairDetector(Detector):
    """Explains a collision that the kernel has found between two agents."""

    __slots__ = ()
    needs: ClassVar[tuple[str, ...]] = ("constraint-tree|pair-splits",)
    adds_rules: ClassVar[bool] = False
    """False, since it only splits collisions that the kernel has found."""

    def examine(self, pair: ConflictingPair) -> Iterable[Conflict]:
        """Conflicts of this pair. Yield them one by one: the tree stops at one that will do."""
        raise NotImplementedError

    def detect(self, node: Node) -> Iterable[Conflict]:
        return (conflict for pair in node.conflicting_pairs for conflict in self.examine(pair))


class Priority(Component):
    """Chooses the conflict to split. Without one, the earliest is taken."""

    __slots__ = ()
    kind: ClassVar[str] = "priority"
    supports: ClassVar[tuple[str, ...]] = EVERY_OPTION
    needs: ClassVar[tuple[str, ...]] = ("constraint-tree",)

    def rank(self, node: Node, conflict: Conflict) -> tuple[float, ...]:
        """The least is split. A pair's rank is kept until one of the two agents changes."""
        raise NotImplementedError

    def will_do(self, rank: tuple[float, ...]) -> bool:
        """Whether a pair with a conflict of this rank need not be examined further."""
        return False


class Heuristic(Component):
    """An admissible heuristic: a lower bound on the cost of resolving a node's conflicts."""

    __slots__ = ()
    kind: ClassVar[str] = "heuristic"
    needs: ClassVar[tuple[str, ...]] = ("constraint-tree",)

    def estimate(self, node: Node) -> int:
        """Ticks above `node.cost`, never too many; `DEAD_END` if no plan lies below the node.

        Exactly `FOREVER` means that too, so a sum that happens to equal it must be lowered by one.
        """
        raise NotImplementedError


class Repair(Component):
    """Repairs a node's plan instead of splitting the node, as a bypass does."""

    __slots__ = ()
    kind: ClassVar[str] = "repair"
    supports: ClassVar[tuple[str, ...]] = EVERY_OPTION
    needs: ClassVar[tuple[str, ...]] = ("constraint-tree",)

    def mend(self, node: Node, conflict: Conflict, child: Node) -> Node | None:
        """Sees each child as it is made. A node returned takes the place of all the children."""
        raise NotImplementedError


class Observer:
    """Watches constraint trees grow, without steering them."""

    def visited(self, node: Node, conflict: Conflict | None) -> None:
        """`node` is about to be split on `conflict`, or is a solution."""

    def branched(self, node: Node, branch: Branch, child: Node | None) -> None:
        """One branch of a split was tried; `child` is None if no plan obeys it.

        `branch` is the conflict's own, followed by whatever a disjoint split adds.
        """

    def split(self, node: Node, conflict: Conflict, children: Sequence[Node]) -> None:
        """`node` was split. After a repair the only child is the mended node."""
