"""Rectangle reasoning (Li et al., 2019). Sound on square grids, for every objective.

Two agents that start equally far from a cell, and cross a rectangle without losing a tick, one
from side to side and one from top to bottom, meet in it whichever cells they take. Under `robust`
they need only be that nearly in step (Chen et al., 2021).
"""

from collections.abc import Iterator, Sequence

from mapf_core.plugin import EVERY_OPTION, FOREVER, Conflict, ConflictingPair, PairDetector

from ._constraints import Barrier
from ._crossing import Axes, Cell, Crossing, States, distance
from ._quickest_ways import barriers_on_quickest_ways

# With two ticks to spare, an agent could step out of the rectangle and round the other one.
_MOST_LATENESS = 1


class Rectangle(PairDetector):
    """Rectangle symmetry: two agents cross at full speed, so one gets a barrier constraint."""

    name = "rectangle"
    needs = (*PairDetector.needs, "points", "square-grid")
    supports = tuple(option for option in EVERY_OPTION if option != "kinds")
    references = (
        "Li et al., Pairwise Symmetry Reasoning for Multi-Agent Path Finding Search, AIJ 2021",
        "Chen, Harabor, Li and Stuckey, Symmetry Breaking for k-Robust Multi-Agent Path Finding, "
        "AAAI 2021",
    )

    def examine(self, pair: ConflictingPair) -> Iterator[Conflict]:
        task, graph, (_, *actions) = pair.task, pair.task.graph, pair.collisions[0]
        meeting, ticks = graph.cell(actions[0].target), [action.end for action in actions]
        if graph.cell(actions[1].target) != meeting or FOREVER in ticks:
            return
        starts = [graph.cell(task.starts[agent]) for agent in pair.agents]
        is_plain = graph.unit and not graph.has_shared_places and "speed" not in task.options
        lateness = (t - distance(start, meeting) for t, start in zip(ticks, starts, strict=True))
        if is_plain and max(lateness) > min(task.instance.robust_ticks, _MOST_LATENESS):
            return
        signs = [{_sign(meeting[axis] - start[axis]) for start in starts} - {0} for axis in (0, 1)]
        if any(len(each) != 1 for each in signs):
            return
        axes = Axes(graph, (signs[0].pop(), signs[1].pop()))
        if not (both := _crossings(pair, axes, ticks)):
            return
        if is_plain:
            sides = _barriers_in_step(axes, both, task.instance.robust_ticks)
        else:
            sides = barriers_on_quickest_ways(task, axes, both)
        barriers = [*map(Barrier, pair.agents, sides)]
        if barriers and not any(map(task.obeys, pair.paths, barriers)):
            last = max(tick for _, tick in sides[0])
            yield Conflict(pair.agents, last, [[each] for each in barriers])


def _crossings(pair: ConflictingPair, axes: Axes, ticks: Sequence[int]) -> list[Crossing]:
    """Empty unless the two paths span a rectangle, which one enters from the side."""
    starts = [axes.cell(pair.task.starts[agent]) for agent in pair.agents]
    ends = [*map(axes.end_of_dash, pair.paths, ticks)]
    across = min((0, 1), key=lambda side: (starts[side][0], -starts[side][1]))
    near = starts[1 - across][0], starts[across][1]
    far = min(ends[0][0], ends[1][0]), min(ends[0][1], ends[1][1])
    if near == far or near[1] < starts[1 - across][1]:
        return []
    column: list[Cell] = [(far[0], y) for y in range(near[1], far[1] + 1)]
    row: list[Cell] = [(x, far[1]) for x in range(near[0], far[0] + 1)]
    sides = (row, column) if across else (column, row)
    return [*map(Crossing, pair.agents, pair.paths, starts, sides)]


def _barriers_in_step(axes: Axes, both: Sequence[Crossing], robust: int) -> list[States]:
    """Each side at the ticks of a dash to it, and as much later as still leaves a collision."""
    lengths = [distance(each.start, each.far) for each in both]
    barriers = []
    for crossing, own, other in zip(both, lengths, lengths[::-1], strict=True):
        lateness = range(1 + min(robust + other - own, _MOST_LATENESS))
        places = ((axes.place(cell), distance(crossing.start, cell)) for cell in crossing.side)
        barriers.append(
            tuple((v, tick + late) for v, tick in places if v is not None for late in lateness)
        )
    return barriers if all(barriers) else []


def _sign(number: int) -> int:
    return (number > 0) - (number < 0)
