"""High-level searches, and what they hand back."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Mapping
from typing import TYPE_CHECKING, ClassVar, NamedTuple, TypeAlias

from .._kernel import Path
from .._model._component import Component

if TYPE_CHECKING:
    from ._task import Task


class Outcome(NamedTuple):
    """How a search ended. Make one with `solved`, `unsolvable` or `gave_up`."""

    paths: Mapping[int, Path] | None = None
    """If it found a plan: each agent's path."""
    core: tuple[int, ...] | None = None
    """If it proved that there is none: the agents that have no plan."""
    reason: str = ""
    """Why it gave up, or why there is no plan, in words."""

    @classmethod
    def solved(cls, paths: Mapping[int, Path]) -> Outcome:
        """A path for each of the task's agents."""
        return cls(paths=paths)

    @classmethod
    def unsolvable(cls, agents: Iterable[int], reason: str = "") -> Outcome:
        """A proof that these agents have no plan, even with all others removed."""
        return cls(core=tuple(sorted(agents)), reason=reason)

    @classmethod
    def gave_up(cls, reason: str) -> Outcome:
        """Neither a plan nor a proof."""
        return cls(reason=reason)


Steps: TypeAlias = Generator[None, None, Outcome]
"""A search under way: a generator that yields now and then, and returns an `Outcome`."""


class Search(Component):
    """Finds a plan for a task. Implement `solve`, or `steps` to let others share time with it."""

    __slots__ = ()
    kind: ClassVar[str] = "search"

    optimal: ClassVar[bool] = False
    """Whether every plan that it returns is optimal."""
    complete_with: ClassVar[tuple[str, ...] | None] = None
    """The features with which it always reaches a verdict; None if nothing makes it."""
    solved_at_limit: ClassVar[bool] = True
    """Whether a plan that it offered makes a run `solved` at a limit, or is the result's `best`."""

    def suboptimality(self) -> float | None:
        """The factor by which its plans may exceed the optimum, if there is one."""
        return 1 if self.optimal else None

    def uses(self) -> Iterable[str]:
        """The names of the searches that it gets from `task.search`."""
        return ()

    def may_use(self) -> Iterable[str]:
        """The names of further searches, which it gets from `task.fitting`.

        They are left out where they do not fit, and its guarantee must not rest on them.
        """
        return ()

    def mentions(self) -> Iterable[str]:
        """The names of any other searches in its options. A misspelt one is refused."""
        return ()

    def default_parts(self) -> Iterable[str]:
        """The names of the optional parts that come with it, unless the config lists their kind."""
        return ()

    def joined_by(self, other: Search) -> Search | None:
        """This search with `other` among those that it `may_use`, if it takes any: see `--with`."""
        return None

    def advice(self, task: Task) -> str:
        """What to tell the user when a limit ends the search."""
        return ""

    def solve(self, task: Task) -> Outcome:
        """Search to the end. Call `task.spend` in long loops: that is where limits take effect."""
        raise NotImplementedError

    def steps(self, task: Task) -> Steps:
        """The same as a generator that yields now and then."""
        yield
        return self.solve(task)


def relied_on(first: Search, searches: Mapping[str, Search]) -> list[Search]:
    """A search, and all that it `uses`, directly or not."""
    found = [first]
    for search in found:
        used = (searches[name] for name in search.uses() if name in searches)
        found += (each for each in used if each not in found)
    return found


def finish(steps: Steps) -> Outcome:
    """Run a search's steps to their end."""
    try:
        while True:
            next(steps)
    except StopIteration as stop:
        outcome: Outcome = stop.value
        return outcome
