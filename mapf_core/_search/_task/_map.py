"""A task's map: the names of its vertices, and where actions on it meet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..._kernel import Action, Graph, Workspace
from ..._kernel._arrays import GraphArrays, distance_array, graph_arrays
from ..._model._domain import Vertex
from ..._model._instance import Instance
from ..._model._move import Move
from ..._model._roadmap import Roadmap

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Map:
    instance: Instance
    """The whole problem."""
    options: frozenset[str]
    """The options of the model that are in use. "fuel" is one if it is the objective."""
    roadmap: Roadmap
    """Gives the vertices the numbers that all agents share."""
    graph: Graph
    """The map, whatever the options. For discs it is that of the first agent's radius."""
    graphs: Sequence[Graph]
    """By agent, its own graph over the same vertices."""
    kernel: Workspace

    def vertex(self, number: int) -> Vertex:
        """The domain's own name for a vertex."""
        return self.roadmap.vertex(number)

    def number(self, vertex: Vertex) -> int | None:
        """The reverse; None where the vertex is blocked or not on the map."""
        return self.roadmap.find(vertex)

    def move(self, action: Action) -> Move:
        """The action in the domain's own vertices."""
        return Move(self.vertex(action[0]), self.vertex(action[1]), action[2], action[3])

    def graph_arrays(self, agent: int | None = None) -> GraphArrays:
        """A copy of the map, or of one agent's own graph, in NumPy arrays."""
        return graph_arrays(self.graph if agent is None else self.graphs[agent])

    def distances(self, agent: int, target: int | None = None) -> NDArray[np.int32]:
        """By vertex, the agent's ticks to a target or else its nearest goal, ignoring waypoints.

        The array is a read-only copy, and has `FOREVER` where there is no way.
        """
        return distance_array(self.kernel, agent, target)

    def places(self, agent: int, vertex: int) -> tuple[int, ...]:
        """With options: the numbers of the places that the agent holds on a vertex."""
        return tuple(self.kernel.places(agent, vertex))

    def margin(self, place: int) -> int:
        """With options: `robust` in ticks, or 0 for a place that only serves `executable`."""
        return self.kernel.margin(place)

    def shared_place(
        self, a: int, first: Action, b: int, second: Action
    ) -> tuple[int, int, int] | None:
        """With options: `(place, since, until)` if two actions hold one place within its margin.

        Both have held it by `since`, and `until` is the last tick of the hold that ends first.
        """
        return self.kernel.shared_place(a, first, b, second)

    @property
    def lookback(self) -> int:
        """For how many past ticks the agents' phases still bear on what may follow."""
        # A phase on a vertex does not tell what the move that led there held.
        return max(0, self.instance.robust_ticks - ("footprints" not in self.options))

    def offsets(self, a: int, first: Action, b: int, second: Action) -> tuple[int, int] | None:
        """The range of `first.start - second.start` over which two discs' actions collide.

        An action whose ends are equal stands for a single instant at that vertex.
        """
        return self.kernel.offsets(a, first.source, first.target, b, second.source, second.target)

    def offsets_around(
        self, a: int, first: Action, b: int, vertices: Sequence[int]
    ) -> list[tuple[int, int, int, int]]:
        """`(source, target, *offsets)` for b's being at, leaving or entering these vertices."""
        return self.kernel.offsets_around(a, first.source, first.target, b, vertices)
