from collections.abc import Sequence

from mapf_core.plugin import Path

class DelaySolver:
    """Whether some agents alone have a plan in which none is delayed by more than a given time.

    A delay is a cost less that of the trip if nothing is in the way. What one question teaches
    serves the later ones. Needs one-tick-waits and standard-rules.
    """

    corridors: int
    """How many of its splits are for a head-on meeting in a corridor."""
    barriers: int
    """How many of its splits ban whole wavefronts."""
    bytes: int
    decisions: int
    def __init__(self, kernel: object, /) -> None: ...
    def costs(self, agent: int, /) -> tuple[int, int]:
        """The cost that means no delay, and the agent's deadline."""
    def sweep_at_once(self) -> None:
        """Seek barriers at each pair's first collision, and not only once it has had many."""
    def ask(self, most: Sequence[tuple[int, int]], /) -> None:
        """Set the question, as pairs of an agent and its greatest delay."""
    def advance(self, work: int, /) -> bool | None:
        """Search for about that much work. The answer, once it is known."""
    def delays(self) -> list[tuple[int, int]]:
        """After a yes, the plan's. After a no, a core: each plan has one of these or more."""
    def paths(self) -> list[Path]:
        """After a yes, the plan, in the order of the question."""

class HittingSets:
    """Delays for some agents that reach at least one delay of every core."""

    def __init__(self, kernel: object, agents: Sequence[int], /) -> None: ...
    def add(self, core: Sequence[tuple[int, int]], /) -> None:
        """Add a core, as pairs of an agent and a delay. The search goes on from where it is."""
    def restart(self) -> None:
        """Begin the search. Until the next restart, the bound may fall but not rise."""
    def advance(self, work: int, bound: int, /) -> bool | None:
        """Whether there is a hitting set whose total is below `bound`, once that is known."""
    def delays(self) -> list[tuple[int, int]]:
        """After a yes, each agent with its delay."""
