"""Constraint types, and the primitive constraints to which they lower themselves."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, ClassVar, NamedTuple, TypeAlias

from .._kernel import FOREVER, Graph
from .._model._component import Component

# Twice as fast as a named tuple's own constructor, and these are made by the million.
_new = tuple.__new__


class Primitive(NamedTuple):
    """A constraint that the kernel applies natively. Ranges of ticks are closed."""

    code: int
    """Which of the static methods made it. Use those, and not this number."""
    source: int
    """The vertex or place, or where the move begins; 0 if it has none."""
    target: int
    """Where the move ends; otherwise the same as `source`."""
    first: int
    """The first tick of its range."""
    last: int
    """The last tick of its range."""

    @staticmethod
    def ban_vertex(vertex: int, first: int, last: int) -> Primitive:
        """Never at `vertex` within the range, which may end at `FOREVER`."""
        return _new(Primitive, (0, vertex, vertex, first, last))

    @staticmethod
    def ban_move(source: int, target: int, first: int, last: int) -> Primitive:
        """Never start this move within the range. With equal ends: never stay to the next tick."""
        return _new(Primitive, (1, source, target, first, last))

    @staticmethod
    def require_vertex(vertex: int, first: int, last: int) -> Primitive:
        """At `vertex` at some tick of the range."""
        return _new(Primitive, (2, vertex, vertex, first, last))

    @staticmethod
    def require_move(source: int, target: int, first: int, last: int) -> Primitive:
        """Start this move at some tick of the range."""
        return _new(Primitive, (3, source, target, first, last))

    @staticmethod
    def finish_within(first: int, last: int = FOREVER) -> Primitive:
        """Make the last arrival at the goal within the range."""
        return _new(Primitive, (4, 0, 0, first, last))

    @staticmethod
    def same_phase(earlier: int, later: int) -> Primitive:
        """Be equally far through the same action at both ticks."""
        return _new(Primitive, (5, 0, 0, earlier, later))

    @staticmethod
    def other_phase(earlier: int, later: int) -> Primitive:
        """The opposite of `same_phase`."""
        return _new(Primitive, (6, 0, 0, earlier, later))

    @staticmethod
    def ban_place(place: int, first: int, last: int) -> Primitive:
        """With options: within the range, never hold one of `task.places` in any way."""
        return _new(Primitive, (7, place, place, first, last))

    @staticmethod
    def finish_on(goal: int) -> Primitive:
        """With options: of all the agent's goals, end on this one."""
        return _new(Primitive, (8, goal, goal, 0, 0))

    @staticmethod
    def ban_finish(goal: int, last: int) -> Primitive:
        """With options: end on another goal, or make the last arrival after this tick."""
        return _new(Primitive, (9, goal, goal, 0, last))


class Watch(NamedTuple):
    """A state machine for what `Primitive` cannot say.

    `step(state, source, target, start, end)` reads each action that touches the ticks `first` to
    `last`, and returns the next state: a small whole number, 0 at first, negative to forbid.
    """

    step: Callable[[int, int, int, int, int], int]
    """Gives the state after an action."""
    first: int
    """The first tick that it watches."""
    last: int
    """The last tick that it watches."""


class Constraint(Component):
    """A restriction on one agent's path. Subclasses are frozen attrs classes with an `agent`."""

    __slots__ = ()
    kind: ClassVar[str] = "constraint"

    if TYPE_CHECKING:

        @property
        def agent(self) -> int:
            """The number of the agent that it binds."""

    def lower(self, graph: Graph) -> Iterable[Primitive | Watch]:
        """The same restriction as primitive constraints and watches."""
        raise NotImplementedError

    def negation(self) -> Branch:
        """What holds in every valid plan that breaks this constraint. Disjoint splits use it."""
        return ()


class Others(NamedTuple):
    """Binds every agent except `constraint.agent` by that constraint."""

    constraint: Constraint
    """What the others must obey. Its `agent` is the one that is exempt."""


Branch: TypeAlias = Sequence[Constraint | Others]
"""The constraints that one child of a split adds."""
