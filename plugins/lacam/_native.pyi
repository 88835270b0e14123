from collections.abc import Sequence

from mapf_core.plugin import Path

class Configurations:
    """A vertex for each of some agents, numbered as they are found. The start is number 0."""

    def __init__(self, kernel: object, agents: Sequence[int], seed: int, /) -> None: ...
    @staticmethod
    def relaxed(
        kernel: object, agents: Sequence[int], seed: int, attempt: int, suspects: list[int], /
    ) -> Configurations | None:
        """For any fleet: unit steps between stations, without rotations, which `paths` then times.

        Each attempt chooses the stations in another way. None if some trip does not fit them.
        Agents that keep each other from getting to stations are then added to `suspects`.
        """
    def successor(self, number: int, /) -> int | None:
        """Another configuration one step away, PIBT's choice first; None after the last."""
    def use_lanes(self, wanted: bool, /) -> None:
        """Whether PIBT shuns edges that most agents cross the other way. Needs `undirected`."""
    def distances(self, number: int, /) -> tuple[int, int]:
        """The sum and the greatest of the agents' distances to their goals."""
    def busy(self, first: int, second: int, /) -> int:
        """How many agents do not rest on their goals from one configuration to the other."""
    def paths(self, route: Sequence[int], /) -> list[Path]:
        """Each agent's path along configurations that lead from the start to the goals.

        Empty if relaxed steps cannot be timed under deadlines, `no_wait` or moving obstacles.
        """

def shape(space: Configurations, /) -> tuple[int, bool, int]:
    """Its graph's vertices, whether that is undirected, and the distance of its shortest step."""

def classic(space: Configurations, /) -> tuple[list[list[int]], list[list[int]]] | None:
    """Relaxed steps for Push and Rotate: each vertex's successors, and each agent's stops."""

def timed(space: Configurations, plan: Sequence[Sequence[tuple[int, int]]], /) -> list[Path]:
    """As `paths`, for a plan of `classic`. Empty if that has a rotation."""
