"""One action of one agent, in the domain's own vertices."""

import functools
from collections.abc import Callable
from typing import NamedTuple

from ._domain import Vertex


class Move(NamedTuple):
    """A move, or a wait if `source == target`, in ticks. The final rest ends at `FOREVER`."""

    source: Vertex
    """The vertex that it leaves."""
    target: Vertex
    """The vertex that it reaches."""
    start: int
    """The tick at which it begins."""
    end: int
    """The tick at which it ends."""


as_move: Callable[[tuple[Vertex, Vertex, int, int]], Move] = functools.partial(tuple.__new__, Move)
"""Quicker than calling `Move`, for where moves are made by the hundred thousand."""
