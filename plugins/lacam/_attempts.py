"""Plans on one choice of stations after another, with LaCAM and with Push and Rotate."""

import contextlib
from collections.abc import Sequence

import attrs

from mapf_core import Agent, Instance
from mapf_core.plugin import Domain, Outcome, Steps, Task, Turns, within

from ._explorer import Explorer
from ._native import Configurations, classic, timed

_MOST_ATTEMPTS = 24
# The back-up's plans are far longer, so it waits until LaCAM should have had one.
_LEAST_HEAD_START = 50_000
_HEAD_START_FOR_EACH_STEP = 30
_HEAD_STARTS_OF_AN_ATTEMPT = 12
_MOST_SUSPECTS, _MOST_QUESTIONS, _WORK_OF_A_QUESTION = 4, 12, 500_000


def attempts(task: Task) -> Steps:
    cleared: set[frozenset[int]] = set()
    for attempt in range(_MOST_ATTEMPTS):
        suspects: list[int] = []
        # Agents that take turns may outlast the ticks that there are.
        with contextlib.suppress(OverflowError):
            if (outcome := (yield from _attempt(task, attempt, suspects))).paths:
                return outcome
            # A core between stations proves nothing, so its agents are only suspects.
            if (proof := (yield from _proof(task, suspects or outcome.core or (), cleared))).core:
                return proof
        yield
    return Outcome()


def _proof(task: Task, suspects: Sequence[int], cleared: set[frozenset[int]]) -> Steps:
    """A few agents that block each other between stations often do so on the real map too."""
    for count in range(2, min(len(suspects), _MOST_SUSPECTS) + 1):
        group = frozenset(suspects[:count])
        if group in cleared or len(cleared) == _MOST_QUESTIONS:
            continue
        cleared.add(group)
        for search in task.fitting(["zones"]):
            steps = task.subtask(group, any_plan=True).unobserved().run(search)
            if (outcome := (yield from within(task, _WORK_OF_A_QUESTION, steps))).core:
                return outcome
    return Outcome()


def _attempt(task: Task, number: int, suspects: list[int]) -> Steps:
    space = Configurations.relaxed(task.kernel, task.agents, task.seed % 2**64, number, suspects)
    if not space:
        return Outcome()
    explorer = Explorer(task, space, lanes=True)
    head_start = _LEAST_HEAD_START + _HEAD_START_FOR_EACH_STEP * len(task.agents) * explorer.longest
    turns = Turns(task)
    turns.add(explorer.first_plan())
    turns.add(_back_up(task, space), delay=head_start)
    return (yield from within(task, _HEAD_STARTS_OF_AN_ATTEMPT * head_start, turns.race()))


@attrs.frozen
class _Stations(Domain):
    name = "stations"

    successors: Sequence[Sequence[int]]

    def vertices(self) -> range:
        return range(len(self.successors))

    def edges(self, vertex: int) -> Sequence[int]:
        return self.successors[vertex]


def _back_up(task: Task, space: Configurations) -> Steps:
    """A core in its outcome says only that these stations will not do."""
    if not (problem := classic(space)):
        return Outcome()
    successors, trips = problem
    agents = [Agent(start, goal, via=via) for start, *via, goal in trips]
    points = task.for_instance(
        Instance(_Stations(tuple(map(tuple, successors))), agents), "makespan"
    )
    if not points:
        return Outcome()
    for search in points.fitting(["push-and-rotate"]):
        outcome = yield from points.run(search)
        if outcome.core:
            return Outcome.unsolvable(task.agents[member] for member in outcome.core)
        if not outcome.paths:
            return outcome
        plan = [outcome.paths[agent].merged_states() for agent in points.agents]
        if paths := timed(space, [[(points.vertex(v), t) for v, t in each] for each in plan]):
            return Outcome.solved(dict(zip(task.agents, paths, strict=True)))
    return Outcome()
