"""Rectangles where turns, or long edges, make the time to a cell depend on the way there.

An agent that is on a vertex as early as it can be has come by a quickest way. If all such ways to
two barriers lead up the axes they cross, so it is enough that they collide in every common place.
"""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Sequence

from mapf_core.plugin import Task

from ._crossing import Axes, Crossing, States, distance

_MOST_VERTICES, _WORK_OF_A_VERTEX = 1_000, 30
# By place, the latest that the agent may arrive and the earliest that it may leave.
_Stays = dict[int, tuple[int, int]]


def barriers_on_quickest_ways(task: Task, axes: Axes, both: Sequence[Crossing]) -> list[States]:
    """Whole sides if that is sound, or else the paths' own states on them. Empty if neither is."""
    ways = []
    for crossing in both:
        ways.append(_QuickestWays(task, axes, crossing))
        if not ways[-1].barriers:
            return []
    margin = task.instance.robust_ticks
    for barriers in dict.fromkeys(zip(*(each.barriers for each in ways), strict=True)):
        mine, theirs = map(_QuickestWays.stays, ways, barriers)
        common = ((mine[place], theirs[place]) for place in mine.keys() & theirs.keys())
        if mine and theirs and all(max(a[0], b[0]) <= min(a[1], b[1]) + margin for a, b in common):
            return [*barriers]
    return []


class _QuickestWays:
    def __init__(self, task: Task, axes: Axes, crossing: Crossing) -> None:
        self._axes, self._graph = axes, task.graphs[crossing.agent]
        self._ticks: dict[int, int] = {}
        self._parents: dict[int, list[int]] = defaultdict(list)
        self.barriers: list[States] = []
        side = {*crossing.side}
        own = next((s for s in crossing.path.states() if axes.cell(s[0]) in side), None)
        if own and self._explore(task, crossing, own) and self._ticks.get(own[0]) == own[1]:
            whole = tuple(state for state in self._ticks.items() if axes.cell(state[0]) in side)
            self.barriers = [whole, (own,)]

    def _explore(self, task: Task, crossing: Crossing, own: tuple[int, int]) -> bool:
        """Dijkstra's algorithm on the states that could reach the corner as soon as `own`."""

        def at_the_corner(vertex: int, tick: int) -> int:
            return tick + self._graph.shortest * distance(self._axes.cell(vertex), crossing.far)

        latest, heap = at_the_corner(*own), [(0, task.starts[crossing.agent], -1)]
        while heap and len(self._ticks) < _MOST_VERTICES:
            tick, vertex, parent = heapq.heappop(heap)
            is_new = vertex not in self._ticks
            if self._ticks.setdefault(vertex, tick) == tick and parent >= 0:
                self._parents[vertex].append(parent)
            for to, ticks in self._graph.successors(vertex) if is_new else ():
                if at_the_corner(to, tick + ticks) <= latest:
                    heapq.heappush(heap, (tick + ticks, to, vertex))
        task.spend(_WORK_OF_A_VERTEX * len(self._ticks))
        return not heap

    def stays(self, barrier: States) -> _Stays:
        """On the ways to these states. Empty if one of them goes down an axis."""
        cell, place = self._axes.cell, self._graph.place
        arrivals: dict[int, int] = defaultdict(int)
        departures = [(place(vertex), tick) for vertex, tick in barrier]
        reached = [vertex for vertex, _ in barrier]
        seen = {*reached}
        for vertex in reached:
            for parent in self._parents[vertex]:
                if sum(cell(parent)) > sum(cell(vertex)):
                    return {}
                if place(parent) != place(vertex):
                    arrivals[place(vertex)] = max(arrivals[place(vertex)], self._ticks[vertex])
                    departures.append((place(parent), self._ticks[parent]))
                if parent not in seen:
                    seen.add(parent)
                    reached.append(parent)
        # The earliest departure from a place comes last, and so is the one that is kept.
        return {at: (arrivals[at], tick) for at, tick in sorted(departures, reverse=True)}
