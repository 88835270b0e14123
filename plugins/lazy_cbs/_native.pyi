from collections.abc import Sequence

from mapf_core.plugin import Path

class NogoodSearch:
    """Decides by clause learning whether points have a plan within given delays.

    A literal is a number, and `literal ^ 1` its negation.
    """

    def __init__(self, kernel: object, rectangles: bool, /) -> None: ...
    def distance(self, agent: int, /) -> int:
        """The agent's least cost, moving obstacles aside; `FOREVER` if it has no way."""
    def late(self, agent: int, delay: int, /) -> int:
        """The literal for: the agent's cost exceeds its distance by more than `delay`."""
    def new_literal(self) -> int: ...
    def add_clause(self, literals: Sequence[int], /) -> None:
        """For good, so it may only define new literals, or follow from what is known."""
    def suggest(self, paths: Sequence[Path | None], /) -> None:
        """By agent, paths to start from, or to keep clear of."""
    def ask(self, delays: Sequence[tuple[int, int]], assumptions: Sequence[int], /) -> None:
        """Pose a question. An agent is left out unless listed with a delay that it keeps to."""
    def advance(self, work: int, /) -> bool | None:
        """Whether there is a plan; None if that is still open after this much work."""
    def pause_at_a_pair(self, least_splits: int, /) -> None:
        """Make `advance` stop early, before it splits a pair that has had `least_splits`."""
    def pair(self) -> tuple[int, int] | None:
        """Those two, straight after it has stopped."""
    def add_split(
        self, a: int, b: int, branches: Sequence[Sequence[tuple[int, object]]], /
    ) -> bool:
        """Learn that every plan obeys a branch, given as agents with their primitive constraints.

        Only bans and earliest finishes are kept. Returns whether the two routes must now change.
        """
    def core(self) -> list[int]:
        """After a no: assumptions that cannot all hold."""
    def path(self, agent: int, /) -> Path:
        """The agent's present route: after a yes, its part of the plan."""
    def counts(self) -> dict[str, int]:
        """Decisions, conflicts, routes and explanations so far, and the clauses of each kind."""
