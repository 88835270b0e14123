"""Checks the options of a whole instance against its map."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ._domain import Vertex
from ._forms import Between, Closed
from ._input_limits import MAX_ACTION_TICKS
from ._maps import Map, Maps
from ._options import OptionError, TimedPath, nearest_tick
from ._roadmap import Clock, Roadmap
from ._short_repr import show

if TYPE_CHECKING:
    from ._instance import Instance


def checked_options(instance: Instance, maps: Maps) -> dict[str, Any]:
    """The options that list vertices, with the domain's own spelling of them."""
    _check_robust(instance, maps)
    checked: dict[str, Any] = {}
    if instance.no_wait or instance.exclusive or instance.closed:
        kinds = dict.fromkeys([None, *(agent.kind for agent in instance.agents)])
        wholes = [maps.get(kind, None).whole for kind in kinds]
        plain = [wholes[0].roadmap]
        checked["no_wait"] = known_vertices(instance.no_wait, plain, "no_wait:", ("no_wait",))
        checked["closed"] = known_moves(instance.closed, wholes, "closed:", ("closed",))
        checked["exclusive"] = tuple(
            _group(i, group, wholes) for i, group in enumerate(instance.exclusive)
        )
    if instance.moving_obstacles:
        roadmap = maps.get(None, instance.obstacle_radius).whole.roadmap
        checked["moving_obstacles"] = tuple(
            _obstacle(i, path, roadmap, instance.clock)
            for i, path in enumerate(instance.moving_obstacles)
        )
    return checked


def in_unit_time(instance: Instance, maps: Maps) -> bool:
    """Whether the agents are points, and all of their moves and waits take one tick."""
    movers = {(agent.kind, agent.speed) for agent in instance.agents}
    movers |= {(None, None)} if instance.moving_obstacles else set()
    own = ((maps.get(kind, None), speed) for kind, speed in movers)
    return instance.radii is None and all(
        each.roadmap.graph.unit and not each.is_changed_by(speed) for each, speed in own
    )


def known_vertices(
    vertices: Sequence[Vertex], roadmaps: Sequence[Roadmap], what: str, route: tuple[Any, ...]
) -> tuple[Vertex, ...]:
    """Each vertex as the first of the roadmaps that has it spells it."""
    return tuple(_known(v, roadmaps, what, (*route, index)) for index, v in enumerate(vertices))


def known_moves(moves: Closed, maps: Sequence[Map], what: str, route: tuple[Any, ...]) -> Closed:
    """Likewise for pairs of vertices, which an edge must join in at least one direction."""
    return tuple(_known_move(move, maps, what, (*route, i)) for i, move in enumerate(moves))


def _known(
    vertex: Vertex, roadmaps: Sequence[Roadmap], what: str, route: tuple[Any, ...]
) -> Vertex:
    for roadmap in roadmaps:
        if (number := roadmap.find(vertex)) is not None:
            return roadmap.vertex(number)
    raise OptionError(f"{what} {show(vertex)} is blocked or not on the map", route)


def _known_move(
    move: tuple[Vertex, Vertex], maps: Sequence[Map], what: str, route: tuple[Any, ...]
) -> tuple[Vertex, Vertex]:
    source, target = (_known(end, [each.roadmap for each in maps], what, route) for end in move)
    if not any([*each.moves([(source, target), (target, source)])] for each in maps):
        raise OptionError(f"{what} no edge joins {show(source)} and {show(target)}", route)
    return source, target


def _group(
    number: int, group: Sequence[Vertex | Between], maps: Sequence[Map]
) -> tuple[Vertex | Between, ...]:
    what = f"exclusive group {number}:"
    return tuple(
        Between(*_known_move((each.source, each.target), maps, what, ("exclusive", number, i)))
        if isinstance(each, Between)
        else _known(each, [maps[0].roadmap], what, ("exclusive", number, i))
        for i, each in enumerate(group)
    )


def _check_robust(instance: Instance, maps: Maps) -> None:
    if instance.robust and instance.clock.discs:
        raise OptionError(
            "robust is for points, and these agents are discs; a larger radius keeps discs "
            "further apart",
            ("robust",),
        )
    if instance.robust_ticks > MAX_ACTION_TICKS:
        raise OptionError(
            f"robust is more than {MAX_ACTION_TICKS:,} ticks of {instance.clock.tick}; "
            "use a longer tick",
            ("robust",),
        )


def _obstacle(number: int, path: TimedPath, roadmap: Roadmap, clock: Clock) -> TimedPath:
    name, route = f"moving obstacle {number}", ("moving_obstacles", number)
    if not path:
        raise OptionError(f"{name} has no path", route)
    vertices = known_vertices([vertex for vertex, _ in path], [roadmap], f"{name}:", route)
    times = [time for _, time in path]
    if nearest_tick(times[0], clock) > MAX_ACTION_TICKS:
        late = f"begins after more than {MAX_ACTION_TICKS:,} ticks; use a longer tick"
        raise OptionError(f"{name} {late}", (*route, 0))
    stops = list(zip(vertices, times, strict=True))
    for index, step in enumerate(itertools.pairwise(stops), 1):
        if fault := _step_fault(*step[0], *step[1], roadmap, clock):
            raise OptionError(f"{name} {fault}", (*route, index))
    return tuple(stops)


def _step_fault(
    source: Vertex, start: float, target: Vertex, end: float, roadmap: Roadmap, clock: Clock
) -> str | None:
    if end < start:
        return f"goes back in time, from {start:g} to {end:g}"
    if nearest_tick(end, clock) > MAX_ACTION_TICKS:
        return f"goes on for more than {MAX_ACTION_TICKS:,} ticks; use a longer tick"
    if source == target:
        return None
    move = f"moves from {show(source)} to {show(target)} at time {start:g}"
    ticks = dict(roadmap.graph.successors(roadmap.number(source))).get(roadmap.number(target))
    if ticks is None:
        return f"{move}, but no edge leads there"
    if ticks != nearest_tick(end, clock) - nearest_tick(start, clock):
        return f"{move} in {end - start:g}, but that edge takes {clock.time(ticks):g}"
    return None
