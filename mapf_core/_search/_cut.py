"""Cuts: valid inequalities for a search that solves a linear program over paths."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar, Literal, NamedTuple

from .._kernel import FOREVER, Graph, Path
from .._model._component import Component

if TYPE_CHECKING:
    from ._task import Task


class Event(NamedTuple):
    """Something that a path does at some tick of a closed range. A vertex stands for its place."""

    kind: Literal["visit", "move", "finish"]
    """Which of the class methods made it."""
    source: int
    """The vertex, or where the move begins; -1 for a finish."""
    target: int
    """Where the move ends; otherwise the same as `source`."""
    first: int
    """The first tick of its range."""
    last: int
    """The last tick of its range."""

    @classmethod
    def visit(cls, vertex: int, first: int, last: int) -> Event:
        """It is at the vertex. The rest on its goal counts."""
        return cls("visit", vertex, vertex, first, last)

    @classmethod
    def move(cls, source: int, target: int, first: int, last: int) -> Event:
        """It is under way on this move from that tick to the next. Equal ends mean a stay."""
        return cls("move", source, target, first, last)

    @classmethod
    def finish(cls, first: int, last: int) -> Event:
        """It arrives at its goal for the last time."""
        return cls("finish", -1, -1, first, last)

    def happens(self, path: Path, graph: Graph) -> bool:
        """Whether the path does it."""
        if self.kind == "finish":
            return self.first <= path.arrival <= self.last
        states, wanted = path.merged_states(), (graph.place(self.source), graph.place(self.target))
        rest = states[-1] if path.leaves else (states[-1][0], FOREVER)
        for (source, start), (target, end) in itertools.pairwise([states[0], *states, rest]):
            if start > self.last:
                break
            if end < self.first or graph.place(target) != wanted[1]:
                continue
            if self.kind == "move":
                first, last = (start, end - 1) if graph.place(source) == wanted[0] else (1, 0)
            else:
                first, last = start if graph.place(source) == wanted[0] else end, end
            if max(first, self.first) <= min(last, self.last):
                return True
        return False


class Inequality:
    """In every valid plan, at most `at_most` of these agents do any of their own events."""

    def __init__(self, events: Mapping[int, Iterable[Event]], at_most: int = 1) -> None:
        self.events = {agent: tuple(own) for agent, own in events.items()}
        """By agent. One that does several of its events still counts once."""
        self.at_most = at_most
        """How many of the agents may do one of their events."""

    def __repr__(self) -> str:
        return f"Inequality({self.events}, at_most={self.at_most})"

    def counts(self, agent: int, path: Path, graph: Graph) -> bool:
        """Whether the agent counts towards the limit if it takes this path."""
        return any(event.happens(path, graph) for event in self.events.get(agent, ()))


class FractionalSolution:
    """A solution of the linear program: for each agent, a mix of paths that may collide."""

    def __init__(self, task: Task, paths: Mapping[int, Sequence[tuple[Path, float]]]) -> None:
        self.task = task
        """The task that is being solved."""
        self.paths = paths
        """For each of the task's agents, some paths with weights that add up to at most 1."""

    def value(self, inequality: Inequality) -> float:
        """The weight of the paths that it counts. Above its `at_most`, the solution breaks it."""
        return sum(
            weight
            for agent, own in self.paths.items()
            for path, weight in own
            if inequality.counts(agent, path, self.task.graph)
        )


class Cut(Component):
    """Finds inequalities that every plan obeys, and a fractional solution breaks."""

    __slots__ = ()

    kind: ClassVar[str] = "cut"

    def separate(self, solution: FractionalSolution) -> Iterable[Inequality]:
        """Inequalities that the solution may break. The search keeps just those that it does.

        Each must hold for every valid plan of the task's agents, however dear that plan is.
        """
        raise NotImplementedError
