"""Whether two moves collide, worked out without the kernel."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Hashable, Iterator, Sequence

import attrs

from .._kernel import FOREVER
from .._model._domain import Vertex, position_of
from .._model._forms import Between
from .._model._instance import TOUCH, Instance
from .._model._move import Move

_GROUP = object()


@attrs.frozen
class Midway:
    """Where an agent that is under way is at tick 0."""

    source: Vertex
    target: Vertex
    share: float


def start_of(instance: Instance, index: int) -> Vertex:
    agent = instance.agents[index]
    if not agent.under_way:
        return agent.start
    share = instance.elapsed_ticks(index) / instance.move_ticks(index)
    return Midway(agent.start, agent.under_way.to, share)


def real(vertex: Vertex) -> Vertex:
    """A `Midway` goes by the name of the vertex that it has left."""
    return vertex.source if isinstance(vertex, Midway) else vertex


def on_the_map(move: Move) -> Move:
    return Move(real(move.source), real(move.target), move.start, move.end)


def collide(instance: Instance, a: int, first: Move, b: int | None, second: Move) -> bool:
    """If `b` is None, the second move is a moving obstacle's. An entry lasts an instant."""
    own, other = _holds(instance, a, first), _holds(instance, b, second)
    start, end = max(first.start, second.start), min(first.end, second.end)
    for place in own.keys() & other.keys():
        if max(own[place], other[place]) <= end + instance.robust_ticks:
            return True
    if instance.executable and _are_close(instance, a, first, b, second):
        return True
    if instance.radii is None:
        ways = [[*map(instance.domain.place, on_the_map(move)[:2])] for move in (first, second)]
        return start < end and ways[0] == ways[1][::-1]
    return start <= end and _least_gap(instance, first, second) < _reach(instance, a, b)


def _reach(instance: Instance, a: int, b: int | None) -> float:
    radii = instance.radii or ()
    return radii[a] + (instance.obstacle_radius or 0 if b is None else radii[b]) - TOUCH


def _are_close(instance: Instance, a: int, first: Move, b: int | None, second: Move) -> bool:
    """Whether the moves have a tick in common, and would collide at some relative timing."""
    since = max(min(move.start + 1, move.end) for move in (first, second))
    has_begun = any(isinstance(m.target, Midway) and m.target.share for m in (first, second))
    if since > min(first.end, second.end) or has_begun:
        return False
    own, other = (
        {*_holds(instance, agent, move), *_holds(instance, agent, Move(move[0], move[0], 0, 0))}
        for agent, move in ((a, first), (b, second))
    )
    if own & other or instance.radii is None:
        return bool(own & other)
    ends = (tuple(_position(instance, v)) for move in (first, second) for v in move[:2])
    return _between_segments(*ends) < _reach(instance, a, b)


@functools.lru_cache(maxsize=10_000)
def _between_segments(*ends: tuple[float, ...]) -> float:
    """By ternary search, since the distance to a segment is convex along a line."""

    def gap(share: float) -> float:
        return _nearest([p + (q - p) * share for p, q in zip(*ends[:2], strict=True)], *ends[2:])

    low, high = 0.0, 1.0
    for _ in range(60 * (ends[0] != ends[1])):
        left, right = (2 * low + high) / 3, (low + 2 * high) / 3
        low, high = (low, right) if gap(left) < gap(right) else (left, high)
    return gap(low)


def obstacle_moves(instance: Instance) -> Iterator[Move]:
    for path in instance.obstacle_paths:
        stops = [path[0], *path, (path[-1][0], FOREVER)]
        for (source, start), (target, end) in itertools.pairwise(stops):
            yield Move(source, target, start, end)


def _holds(instance: Instance, agent: int | None, move: Move) -> dict[Hashable, int]:
    """The tick from which the move holds each place, up to its end."""
    domain = instance.obstacle_domain if agent is None else instance.domain_for(agent)
    if isinstance(midway := move.target, Midway) and midway.share:
        whole = _holds(instance, agent, Move(midway.source, midway.target, 0, 2))
        return {place: move.end for place, since in whole.items() if since == 1}
    move = on_the_map(move)
    source, target = (
        {
            *domain.holds(vertex),
            *([] if instance.radii else [instance.domain.place(vertex)]),
            *((_GROUP, group) for group in instance.exclusive if vertex in group),
        }
        for vertex in move[:2]
    )
    all_the_way = source & target
    if move.source != move.target:
        all_the_way.update(domain.holds_between(move.source, move.target))
    if instance.exclusive:
        edges = {Between(move.source, move.target), Between(move.target, move.source)}
        all_the_way.update((_GROUP, group) for group in instance.exclusive if edges & {*group})
    under_way = min(move.start + 1, move.end)
    return dict.fromkeys(target, move.end) | dict.fromkeys(all_the_way, under_way)


def _position(instance: Instance, vertex: Vertex) -> Sequence[float]:
    if isinstance(vertex, Midway):
        return _along(instance, vertex, vertex.share)
    return position_of(instance.domain, vertex)


def _along(instance: Instance, move: Move | Midway, share: float) -> Sequence[float]:
    source, target = _position(instance, move.source), _position(instance, move.target)
    return [p + (q - p) * share for p, q in zip(source, target, strict=True)]


def _least_gap(instance: Instance, first: Move, second: Move) -> float:
    def at(move: Move, tick: int) -> Sequence[float]:
        return _along(instance, move, (tick - move.start) / (move.end - move.start or 1))

    before, after = (
        [p - q for p, q in zip(at(first, tick), at(second, tick), strict=True)]
        for tick in (max(first.start, second.start), min(first.end, second.end))
    )
    return _nearest([0] * len(before), before, after)


def _nearest(point: Sequence[float], source: Sequence[float], target: Sequence[float]) -> float:
    drift = [(p - o, q - p) for o, p, q in zip(point, source, target, strict=True)]
    speed = sum(d * d for _, d in drift)
    nearest = min(1, max(0, -sum(p * d for p, d in drift) / speed)) if speed else 0
    return math.hypot(*(p + d * nearest for p, d in drift))
