"""Feasibility from the graph's structure, for points in unit time.

It is exact on an undirected graph, and on a strongly connected one with an empty vertex. With
other one-way edges, shared places, options or added rules it can only say no.

A bridge is an edge on no cycle. A room is a largest set of vertices that no bridge divides, if it
has a cycle. A junction is any other vertex with three or more neighbours. A corridor is a chain of
bridges between rooms, junctions and dead ends. Take one connected component, with h empty vertices.

1. It is one cycle. There is a plan exactly if the goals keep the agents' cyclic order.
2. No vertex is empty. Agents can only rotate, so none crosses a bridge. A room that is one cycle
   keeps its order. A room whose cycles are all odd allows the even permutations, and any other room
   allows all.
3. Otherwise rooms and junctions form regions, within which agents can take any order. The two ends
   of a corridor of d edges are in one region if d, plus the number of its ends that are junctions,
   is at most h. There is a plan exactly if every agent has the same label at its start and goal:
   - In a room, or on a junction with empty vertices in two of its branches: that region.
   - At d edges from a room with d empty vertices on that side, or from a junction with d + 1: that
     region.
   - Anywhere else: its corridor, and the number of agents on one side of it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import attrs

from mapf_core.plugin import Feasibility, FeasibilityTest, Task

if TYPE_CHECKING:
    from ._native import PebbleGraph

_WORK_OF_SHRINKING = 10_000_000
_REASONS = {
    "no-way": "No way leads from the start of {agent} to its goal.",
    "loop-order": "They are on a loop, and cannot change their order around it.",
    "corridor-order": (
        "They cannot pass each other in a corridor: {agent} would have to, and there is no "
        "junction or cycle that it can reach with space to step aside."
    ),
    "separate-regions": (
        "They leave {empty}, too few for {agent} to get through a narrow passage on the way to "
        "its goal."
    ),
    "full-bridge": (
        "They leave no vertex empty, so they can only rotate, and no rotations take {agent} to "
        "its goal."
    ),
    "parity": (
        "They leave no vertex empty, so they can only rotate. Every cycle has an odd length, and "
        "such rotations never add up to the odd number of exchanges that their goals need."
    ),
}


class PebbleMotion(FeasibilityTest):
    """Decides from the graph's corridors, junctions and cycles whether there is a plan."""

    name = "pebble-motion"
    needs = ("points", "unit-time")
    provides = ("pebble-motion",)
    # A no stands under these. Most only rule plans out, and the first three leave an agent out.
    supports = (
        "release",
        "leaves",
        "goals",
        "avoid",
        "via",
        "deadline",
        "no_wait",
        "exclusive",
        "moving_obstacles",
        "robust",
        "fuel",
        "footprints",
    )
    references = (
        "Auletta, Monti, Parente and Persiano, A Linear-Time Algorithm for the Feasibility of "
        "Pebble Motion on Trees, Algorithmica 1999",
        "Yu and Rus, Pebble Motion on Graphs with Rotations: Efficient Feasibility Tests and "
        "Planning Algorithms, WAFR 2014",
    )

    def decide(self, task: Task) -> Feasibility:
        if not (whole := _on_the_whole_map(task)):
            return Feasibility()
        graph, agents = pebble_graph(whole), _bound_to_one_goal(task)
        if not graph.obstruction(agents):
            is_plain = "standard-rules" in task.features and task.options <= {"fuel"}
            is_sure = is_plain and graph.is_exact(task.agents)
            return Feasibility(True if is_sure else None)
        core = _shrink(whole, graph, agents)
        return Feasibility(False, core, _explain(task, graph, core))


def pebble_graph(task: Task) -> PebbleGraph:
    """The structure of the task's graph, worked out once for the whole run."""
    from ._native import PebbleGraph

    graph: PebbleGraph | None = task.notes.get(PebbleMotion.name)
    if graph is None:
        graph = task.notes[PebbleMotion.name] = PebbleGraph(task.kernel)
    return graph


def _on_the_whole_map(task: Task) -> Task | None:
    if "avoid" not in task.options:
        return task
    if (key := f"{PebbleMotion.name} map") not in task.notes:
        agents = [attrs.evolve(agent, avoid=(), closed=()) for agent in task.instance.agents]
        task.notes[key] = task.for_instance(task.instance.with_agents(agents))
    whole: Task | None = task.notes[key]
    return whole


def _bound_to_one_goal(task: Task) -> Sequence[int]:
    """The agents that are on the map throughout. Without the others there is only more room.

    Their starts and goals must all differ, which lists of `goals` need not, even lists of one.
    """
    if not task.options & {"release", "leaves", "goals"}:
        return task.agents
    own = task.instance.agents
    return [
        agent
        for agent in task.agents
        if own[agent].goal is not None and own[agent].release is None and not own[agent].leaves
    ]


def _shrink(task: Task, graph: PebbleGraph, agents: Sequence[int]) -> tuple[int, ...]:
    """Drop agents while an obstruction remains, many at a time for as long as that works."""
    needed: list[int] = []
    untried = list(agents)
    count, last_work = 1, task.work + _WORK_OF_SHRINKING
    while untried and task.work < last_work:
        if graph.obstruction(needed + untried[:-count]):
            del untried[-count:]
            count *= 2
        elif count > 1:
            count //= 2
        else:
            needed.append(untried.pop())
    return tuple(sorted(needed + untried))


def _explain(task: Task, graph: PebbleGraph, core: Sequence[int]) -> str:
    obstruction = graph.obstruction(core)
    assert obstruction is not None
    kind, agent, empty = obstruction
    vertices = f"{empty} vertices empty" if empty != 1 else "1 vertex empty"
    return _REASONS[kind].format(agent=task.instance.label(agent), empty=vertices)
