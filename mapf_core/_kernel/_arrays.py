"""Graphs and distance tables as read-only NumPy arrays, for Numba or another language."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from . import Graph, Workspace, distance_bytes, graph_bytes

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class GraphArrays(NamedTuple):
    """A graph in compressed rows: the edges from `v` are those from `offsets[v]` to before
    `offsets[v + 1]`. Each array is read-only, and holds 32-bit integers."""

    offsets: NDArray[np.int32]
    """For each vertex, the index of its first edge; and at the end, the count of edges."""
    targets: NDArray[np.int32]
    """By edge, the vertex to which it leads."""
    ticks: NDArray[np.int32]
    """By edge, its duration."""
    places: NDArray[np.int32]
    """By vertex, a number that the vertices of one place share."""


def graph_arrays(graph: Graph) -> GraphArrays:
    return GraphArrays(*map(_array, graph_bytes(graph)))


def distance_array(workspace: Workspace, agent: int, target: int | None) -> NDArray[np.int32]:
    return _array(distance_bytes(workspace, agent, target))


def _array(numbers: bytes) -> NDArray[np.int32]:
    import numpy

    return numpy.frombuffer(numbers, numpy.int32)
