"""The typed face of the C++ kernel: the loops that run once per search state."""

import os
from collections.abc import Sequence
from typing import NamedTuple

from ._native import (
    FOREVER,
    Graph,
    Holds,
    JointSearch,
    LimitReached,
    Mdd,
    Options,
    Path,
    Primitives,
    Reservations,
    ReservationTable,
    RuleScan,
    Straightener,
    Workspace,
    distance_bytes,
    graph_bytes,
    min_vertex_cover,
    resident_megabytes,
)

__all__ = [
    "FOREVER",
    "Action",
    "Graph",
    "Holds",
    "JointSearch",
    "Journey",
    "LimitReached",
    "Mdd",
    "Options",
    "Path",
    "Primitives",
    "ReservationTable",
    "Reservations",
    "RuleScan",
    "Straightener",
    "Workspace",
    "distance_bytes",
    "get_include",
    "graph_bytes",
    "min_vertex_cover",
    "resident_megabytes",
]


def get_include() -> str:
    """The folder of the kernel's C++ headers, and of `mapf.cmake`, which builds a native plugin."""
    return os.path.join(os.path.dirname(os.path.dirname(__file__)), "include")


class Action(NamedTuple):
    """A move or wait between numbered vertices, in ticks. The final rest ends at `FOREVER`."""

    source: int
    """The vertex that it leaves."""
    target: int
    """The vertex that it reaches; for a wait, the same."""
    start: int
    """The tick at which it begins."""
    end: int
    """The tick at which it ends."""


class Journey(NamedTuple):
    """What the model's options ask of one agent, in vertex numbers and ticks."""

    release: int | None
    deadline: int
    leaves: bool
    via: Sequence[int]
    goals: Sequence[int]
    """None at all means anywhere."""
    holds: Holds
    fuel: Graph | None
    """The agent's graph with fuel in place of ticks, if that is the objective."""
