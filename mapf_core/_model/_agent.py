"""One agent, with the options that are its own."""

from __future__ import annotations

import itertools
import operator
from collections.abc import Iterable, Mapping
from typing import Any

import attrs

from ._domain import Vertex
from ._errors import InputError
from ._forms import Closed, Stay, UnderWay, as_closed, as_waypoint, fields_of
from ._input_limits import MAX_AGENTS
from ._options import AGENT_OPTIONS
from ._short_repr import short_repr
from ._values import as_flag, as_list, as_positive, as_radius, as_time, as_vertex, as_vertices


class AgentError(InputError):
    """A bad start or goal. It tells which agent, so that a reader can add the line."""

    def __init__(self, message: str, agent: int = 0) -> None:
        super().__init__(message)
        self.agent = agent


def _as_start(value: Vertex) -> Vertex:
    return value if isinstance(value, Mapping) else as_vertex(value)


def _as_release(value: float | None) -> float | None:
    return as_time("release", value)


def _as_leaves(value: bool) -> bool:
    return as_flag("leaves", value)


def _as_goals(value: Iterable[Vertex] | None) -> tuple[Vertex, ...] | None:
    return None if value is None else as_vertices("goals", value)


def _as_via(value: Iterable[Vertex | Stay] | None) -> tuple[Vertex | Stay, ...]:
    if value is None or (type(value) is tuple and not value):
        return ()
    if isinstance(value, set | frozenset):
        raise InputError("via must be a list, since its vertices are visited in order")
    return tuple(map(as_waypoint, as_list("via", value, "vertices")))


def _as_deadline(value: float | None) -> float | None:
    return as_time("deadline", value)


def _as_avoid(value: Iterable[Vertex] | None) -> tuple[Vertex, ...]:
    return as_vertices("avoid", value)


def _as_speed(value: float | None) -> float | None:
    return as_positive("speed", value)


@attrs.frozen(repr=False)
class Agent:
    """One agent, with either a `goal` or `goals`. Times are in time units."""

    start: Vertex = attrs.field(converter=_as_start)
    """The vertex on which it begins."""
    goal: Vertex = attrs.field(default=None, converter=as_vertex)
    """The vertex on which it ends; None if it has `goals`."""
    radius: float | None = attrs.field(default=None, kw_only=True, converter=as_radius)
    """Overrides the instance's."""
    name: str | None = attrs.field(default=None, kw_only=True)
    """What messages, pictures and orders call it."""
    release: float | None = attrs.field(default=None, kw_only=True, converter=_as_release)
    """It is off the map until it enters at its start, at this time or later."""
    leaves: bool = attrs.field(default=False, kw_only=True, converter=_as_leaves)
    """It is gone after the instant of its last arrival."""
    goals: tuple[Vertex, ...] | None = attrs.field(default=None, kw_only=True, converter=_as_goals)
    """It ends on any one of these; anywhere, if there are none."""
    via: tuple[Vertex | Stay, ...] = attrs.field(default=(), kw_only=True, converter=_as_via)
    """Waypoints, visited in this order. Its start counts as a visit."""
    deadline: float | None = attrs.field(default=None, kw_only=True, converter=_as_deadline)
    """Its last arrival is no later."""
    avoid: tuple[Vertex, ...] = attrs.field(default=(), kw_only=True, converter=_as_avoid)
    """Vertices that it never enters."""
    speed: float | None = attrs.field(default=None, kw_only=True, converter=_as_speed)
    """Divides the durations of its moves, but not its waits or its fuel."""
    kind: str | None = attrs.field(default=None, kw_only=True)
    """Chooses its graph, in a domain that has one for each kind of agent."""
    closed: Closed = attrs.field(default=(), kw_only=True, converter=as_closed)
    """`(from, to)` pairs: moves that it never makes."""
    under_way: UnderWay | None = attrs.field(default=None, kw_only=True)
    """The move from its start that it must finish first."""

    def __attrs_post_init__(self) -> None:
        if isinstance(self.start, Mapping):
            source, *move = fields_of("a start under way", self.start, "from", "to", "elapsed")
            object.__setattr__(self, "start", as_vertex(source))
            object.__setattr__(self, "under_way", UnderWay(*move))
        if not isinstance(self.under_way, UnderWay | None):
            raise InputError(f"under_way must be an UnderWay, got {short_repr(self.under_way)}")
        for key, text in (("name", self.name), ("kind", self.kind)):
            if text is not None and not isinstance(text, str):
                raise InputError(f"an agent's {key} must be text, got {short_repr(text)}")
        if self.goal is None and self.goals is None:
            raise InputError("an agent needs a goal, or a list of goals")
        if self.goal is not None and self.goals is not None:
            raise InputError("an agent has either a goal or a list of goals, not both")

    def __repr__(self) -> str:
        given = ((field, getattr(self, field.name)) for field in attrs.fields(Agent))
        return f"Agent({', '.join(f'{f.name}={v!r}' for f, v in given if v != f.default)})"

    @property
    def goal_set(self) -> tuple[Vertex, ...]:
        """The vertices on which it may end; empty for anywhere."""
        return (self.goal,) if self.goals is None else self.goals

    @property
    def options(self) -> frozenset[str]:
        """The names of the options that it uses."""
        if _optional_values(self) == _UNUSED:
            return frozenset()
        used = {
            "release": self.release is not None,
            "leaves": self.leaves,
            "goals": self.goals is not None,
            "via": self.via,
            "deadline": self.deadline is not None,
            "avoid": self.avoid,
            "speed": self.speed not in (None, 1),
            "kinds": self.kind is not None,
            "stay": any(isinstance(waypoint, Stay) for waypoint in self.via),
            "closed": self.closed,
            "under_way": self.under_way,
        }
        return frozenset(itertools.compress(used, used.values()))


_optional_values = operator.attrgetter(*AGENT_OPTIONS, "kind", "closed", "under_way")
_UNUSED = _optional_values(Agent(0, 0))


def as_agents(values: Iterable[Agent | tuple[Vertex, Vertex]]) -> tuple[Agent, ...]:
    try:
        given = list(itertools.islice(values, MAX_AGENTS + 1))
    except TypeError:
        raise InputError(
            f"expected a list of (start, goal) pairs, got {short_repr(values)}"
        ) from None
    if len(given) > MAX_AGENTS:
        raise InputError(f"there are more than {MAX_AGENTS:,} agents")
    return tuple(itertools.starmap(_as_agent, enumerate(given)))


def _as_agent(index: int, value: Any) -> Agent:
    if isinstance(value, Agent):
        return value
    ordered: Any = None if isinstance(value, dict | set) else value
    try:
        start, goal = ordered
    except (TypeError, ValueError):
        raise InputError(
            f"agent {index}: expected (start, goal), got {short_repr(value)}"
        ) from None
    return Agent(start, goal)
