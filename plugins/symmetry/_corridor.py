"""Corridor reasoning (Li et al., 2021), for any durations, turning robots and `robust`.

Two agents cannot pass in a chain of places with two neighbours each. So one reaches its exit only
after the other could have left by the opposite one and the whole length been walked, or by another
way.
"""

import itertools
from collections.abc import Iterator, Sequence

import attrs

from mapf_core.plugin import (
    EVERY_OPTION,
    Conflict,
    ConflictingPair,
    Constraint,
    ConstraintSet,
    Graph,
    PairDetector,
    Path,
    Primitive,
    Task,
)

from ._constraints import KeepOut

_WORK_OF_A_PLACE = 10


class Corridor(PairDetector):
    """Corridor symmetry: two agents meet head-on, so one waits until the other is through."""

    name = "corridor"
    needs = (*PairDetector.needs, "points")
    # An agent could enter the map inside the corridor, behind the other one, or overtake it.
    supports = tuple(o for o in EVERY_OPTION if o not in ("release", "kinds", "speed"))
    references = (
        "Li et al., Pairwise Symmetry Reasoning for Multi-Agent Path Finding Search, AIJ 2021",
    )

    def examine(self, pair: ConflictingPair) -> Iterator[Conflict]:
        graph, tried = pair.task.graph, set[int]()
        for _, first, second in pair.collisions:
            places = (graph.place(action.target) for action in (first, second))
            inner = next((place for place in places if len(_neighbors(graph, place)) == 2), None)
            if inner is not None and inner not in tried and (chain := _chain(pair.task, inner)):
                tried.update(chain[1:-1])
                for direction in (chain, chain[::-1]):
                    if conflict := _head_on(pair, direction):
                        yield conflict
                        return


def _neighbors(graph: Graph, place: int) -> list[int]:
    """The places that an edge joins to this one, either way."""
    if graph.undirected and not graph.has_shared_places:
        return [to for to, _ in graph.successors(place)]
    arcs = (a for v in graph.same_place(place) for a in graph.successors(v) + graph.predecessors(v))
    return sorted({graph.place(to) for to, _ in arcs} - {place})


def _chain(task: Task, inner: int) -> list[int]:
    """The corridor through a place, with the place beyond each end; empty if it is a ring."""
    graph, halves = task.graph, []
    for place in _neighbors(graph, inner):
        half = [inner, place]
        while half[-1] != inner and len(around := _neighbors(graph, half[-1])) == 2:
            half.append(around[around[0] == half[-2]])
            task.spend(_WORK_OF_A_PLACE)
        halves.append(half)
    return [] if halves[0][-1] == halves[1][-1] else halves[0][:0:-1] + halves[1]


def _moves(graph: Graph, source: int, target: int) -> list[tuple[int, int, int]]:
    """The edges from one place to another, with their ticks."""
    return [
        (v, to, ticks)
        for v in graph.same_place(source)
        for to, ticks in graph.successors(v)
        if graph.place(to) == target
    ]


def _length(task: Task, chain: Sequence[int]) -> int | None:
    """The ticks of its moves. None if one is missing, or may be made at two speeds."""
    if task.graph.unit:
        return len(chain) - 1
    length = 0
    for ends in itertools.pairwise(chain):
        task.spend(_WORK_OF_A_PLACE)
        durations = {ticks for _, _, ticks in _moves(task.graph, *ends)}
        # At the quicker of two speeds an agent could overtake the other one.
        if len(durations) != 1:
            return None
        length += durations.pop()
    return length


def _arrival(graph: Graph, path: Path, door: int, exit: int) -> int | None:
    """When the path first reaches the exit, if it does so through the door."""
    before, exits = None, graph.same_place(exit)
    for vertex, tick in path.states():
        if vertex in exits:
            return tick if before is not None and graph.place(before) == door else None
        before = vertex
    return None


def _head_on(pair: ConflictingPair, chain: Sequence[int]) -> Conflict | None:
    """The split for the first agent going along the chain, and the second against it."""
    task, graph = pair.task, pair.task.graph
    exits, doors = (chain[-1], chain[0]), (chain[-2], chain[1])
    starts = [graph.place(task.starts[agent]) for agent in pair.agents]
    if all(start in chain[1:-1] for start in starts) and chain.index(starts[0]) > chain.index(
        starts[1]
    ):
        return None
    arrivals, lengths = [], []
    for path, exit, door, way in zip(pair.paths, exits, doors, (chain, chain[::-1]), strict=True):
        arrival = _arrival(graph, path, door, exit)
        if not (arrival and (length := _length(task, way))):
            return None
        arrivals.append(arrival)
        lengths.append(length)
    soonest = [*map(_earliest, (graph, graph), pair.constraint_sets, exits, arrivals)]
    ranges = []
    for side, constraints in enumerate(pair.constraint_sets):
        last = soonest[1 - side] + lengths[side] + task.instance.robust_ticks
        if last >= arrivals[side]:
            shut = constraints.plus(_ShutDoor(constraints.agent, doors[side], exits[side], last))
            last = min(last, _earliest(graph, shut, exits[side], last) - 1)
        if last < arrivals[side]:
            return None
        ranges.append(KeepOut(constraints.agent, exits[side], 0, last))
    return Conflict(pair.agents, max(each.last for each in ranges), [[each] for each in ranges])


def _earliest(graph: Graph, constraints: ConstraintSet, place: int, bound: int) -> int:
    return min(constraints.earliest(vertex, bound) for vertex in graph.same_place(place))


@attrs.frozen
class _ShutDoor(Constraint):
    name = "shut-door"

    agent: int
    door: int
    exit: int
    until: int

    def lower(self, graph: Graph) -> list[Primitive]:
        moves = _moves(graph, self.door, self.exit)
        return [Primitive.ban_move(source, target, 0, self.until) for source, target, _ in moves]
