"""The forms in which a real job is stated, where a plain vertex would not do."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import attrs

from ._domain import Vertex
from ._errors import InputError
from ._short_repr import short_repr
from ._values import as_list, as_time, as_vertex

Closed: TypeAlias = tuple[tuple[Vertex, Vertex], ...]


def _as_stay(value: float) -> float:
    return as_time("stay", value) or 0


def _as_elapsed(value: float) -> float:
    return as_time("elapsed", value) or 0


@attrs.frozen
class Stay:
    """A waypoint that counts once the agent has stood there for `stay` without a break."""

    at: Vertex = attrs.field(converter=as_vertex)
    """The waypoint."""
    stay: float = attrs.field(converter=_as_stay)
    """How long the agent stands there, in time units."""


@attrs.frozen
class Between:
    """An edge, in both directions and without its ends, as a member of an exclusive group."""

    source: Vertex = attrs.field(converter=as_vertex)
    """One end of the edge."""
    target: Vertex = attrs.field(converter=as_vertex)
    """The other end."""


@attrs.frozen
class UnderWay:
    """At time 0 an agent has been moving from its start towards `to` for the time `elapsed`."""

    to: Vertex = attrs.field(converter=as_vertex)
    """The vertex at which the move ends."""
    elapsed: float = attrs.field(converter=_as_elapsed)
    """How long the move has already lasted, in time units."""


def vertex_of(waypoint: Vertex | Stay) -> Vertex:
    return waypoint.at if isinstance(waypoint, Stay) else waypoint


def fields_of(name: str, value: Mapping[str, Any], *keys: str) -> list[Any]:
    """The values of a form that is written as in a file."""
    if value.keys() != {*keys}:
        listed = ", ".join(map(repr, keys))
        raise InputError(f"{name} must have just the keys {listed}, got {short_repr(value)}")
    return [value[key] for key in keys]


def as_waypoint(value: Any) -> Vertex | Stay:
    if isinstance(value, Mapping):
        value = Stay(*fields_of("a waypoint with a stay", value, "at", "stay"))
    return (value if value.stay else value.at) if isinstance(value, Stay) else as_vertex(value)


def as_member(value: Any) -> Vertex | Between:
    if isinstance(value, Mapping):
        return Between(*fields_of("an edge in an exclusive group", value, "from", "to"))
    return value if isinstance(value, Between) else as_vertex(value)


def as_closed(value: Iterable[Iterable[Vertex]] | None) -> Closed:
    if value is None or (type(value) is tuple and not value):
        return ()
    return tuple(map(_as_move, as_list("closed", value, "(from, to) pairs")))


def _as_move(value: Any) -> tuple[Vertex, Vertex]:
    try:
        ordered: Any = None if isinstance(value, str | Mapping | set | frozenset) else value
        source, target = ordered
    except (TypeError, ValueError):
        raise InputError(f"closed has {short_repr(value)}, not a (from, to) pair") from None
    return as_vertex(source), as_vertex(target)
