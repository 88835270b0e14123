"""Discs need an order wherever the ground that they cover overlaps, whenever they cover it."""

from __future__ import annotations

import functools
import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._domain import position_of
from .._spacing import TOUCH
from .._validate._executable import closest
from .._validate._fault import Track
from .._validate._places import Hold


class _Sweep(NamedTuple):
    """A move, or a stay between two moves."""

    hold: Hold
    radius: float
    source: Sequence[float]
    target: Sequence[float]

    def tick_at(self, part: float) -> float:
        return self.hold.start + part * (self.hold.end - self.hold.start)


def passings(tracks: list[Track]) -> Iterator[tuple[Hold, Hold]]:
    """Two discs' sweeps that overlap, the one that is there first before the other.

    In a valid plan the same disc is first at all points of an overlap, so any one point tells.
    """
    sweeps = [sweep for mover, track in enumerate(tracks) for sweep in _sweeps(mover, track)]
    side = max(max(4 * s.radius, math.dist(s.source, s.target) / 4) for s in sweeps)
    squares: dict[tuple[int, ...], list[_Sweep]] = defaultdict(list)
    # Robots take the same few lanes again and again.
    approach = functools.cache(closest)
    for sweep in sweeps:
        ends = [sorted((sweep.source[axis], sweep.target[axis])) for axis in (0, 1)]
        spans = (
            range(int((low - sweep.radius) // side), int((high + sweep.radius) // side) + 1)
            for low, high in ends
        )
        own = [squares[square] for square in itertools.product(*spans)]
        for other in dict.fromkeys(itertools.chain(*own)):
            if other.hold.mover != sweep.hold.mover:
                gap, mine, theirs = approach(sweep[2:], other[2:])
                if gap < sweep.radius + other.radius - TOUCH:
                    first = sweep.tick_at(mine) < other.tick_at(theirs)
                    yield (sweep.hold, other.hold) if first else (other.hold, sweep.hold)
        for square in own:
            square.append(sweep)


def _sweeps(mover: int, track: Track) -> Iterator[_Sweep]:
    vertices, ticks = track.vertices, track.ticks
    points = [tuple(position_of(track.domain, vertex)) for vertex in vertices]
    first = 0
    if ticks[0] < 0:
        # It is under way, and the ground that it covered before time 0 needs no order.
        share = ticks[0] / (ticks[0] - ticks[1])
        now = tuple(a + (b - a) * share for a, b in zip(*points[:2], strict=True))
        yield _Sweep(Hold(0, mover, ticks[1], 1, 0), track.radius, now, points[1])
        first = 1
    for stop, point in enumerate(points[first:], first):
        final = stop + 1 == len(points)
        if final or vertices[stop + 1] != vertices[stop]:
            stay = Hold(ticks[first], mover, ticks[stop], first, stop)
            yield _Sweep(stay, track.radius, point, point)
            first = stop + 1
            if not final:
                move = Hold(ticks[stop], mover, ticks[first], first, stop)
                yield _Sweep(move, track.radius, point, points[first])
