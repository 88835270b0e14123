"""The options that widen the classic problem: their names, and the instance's own values."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, TypeAlias

from ._domain import Vertex
from ._errors import InputError
from ._forms import Between, as_member
from ._roadmap import Clock
from ._short_repr import short_repr
from ._values import as_flag, as_list, as_time, as_vertex, as_vertices

AGENT_OPTIONS = ("release", "leaves", "goals", "via", "deadline", "avoid", "speed")
INSTANCE_OPTIONS = ("no_wait", "exclusive", "moving_obstacles", "robust")
EVERY_OPTION = (*AGENT_OPTIONS, *INSTANCE_OPTIONS, "fuel", "footprints", "kinds")
"""The names of all options, for a component's `supports`."""
JOB_FORMS = ("stay", "closed", "under_way", "exclusive_edges", "late_obstacles", "executable")
"""Further names in `Instance.options`, for a format's `supports`. No search needs to know them."""
COMPILED_TO = {
    "stay": {"via", "kinds", "goals"},
    "closed": {"avoid"},
    "under_way": {"kinds", "no_wait", "footprints", "via"},
    "exclusive_edges": {"exclusive", "footprints"},
    "late_obstacles": {"moving_obstacles"},
    "executable": {"robust", "footprints"},
}
"""The options that a component must support for each form."""

TimedPath: TypeAlias = tuple[tuple[Vertex, float], ...]


class OptionError(InputError):
    """A bad value of an option. `route` leads to it, so that a reader can add the line."""

    def __init__(self, message: str, route: tuple[Any, ...] = ()) -> None:
        super().__init__(message)
        self.route = route


def nearest_tick(time: float, clock: Clock) -> int:
    """Rounds as `Clock.ticks` does, but a moment, unlike an action, may be at tick 0."""
    return math.floor(time / clock.tick * (1 + 1e-14) + 0.5)


def as_no_wait(value: Iterable[Vertex] | None) -> tuple[Vertex, ...]:
    return as_vertices("no_wait", value)


def as_groups(value: Iterable[Iterable[Any]] | None) -> tuple[tuple[Vertex | Between, ...], ...]:
    groups = [] if value is None else as_list("exclusive", value, "groups")
    return tuple(
        tuple(map(as_member, as_list(f"exclusive group {i}", group, "vertices")))
        for i, group in enumerate(groups)
    )


def as_executable(value: bool | None) -> bool:
    return as_flag("executable", value or False)


def as_obstacles(value: Iterable[Iterable[tuple[Vertex, float]]] | None) -> tuple[TimedPath, ...]:
    paths = [] if value is None else as_list("moving_obstacles", value, "paths")
    return tuple(_as_path(f"moving obstacle {i}", path) for i, path in enumerate(paths))


def _as_path(name: str, path: object) -> TimedPath:
    stops = []
    for entry in as_list(name, path, "(vertex, time) pairs"):
        try:
            vertex, time = entry
        except (TypeError, ValueError):
            time = None
        if (moment := as_time(f"a time of {name}", time)) is None:
            raise InputError(f"{name} has {short_repr(entry)}, not a (vertex, time) pair")
        stops.append((as_vertex(vertex), moment))
    return tuple(stops)
