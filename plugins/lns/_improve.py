"""Makes the task's best plan cheaper, whoever found it."""

import itertools
import math
import time
from collections.abc import Iterable, Iterator
from numbers import Integral

from mapf_core import PluginError
from mapf_core.plugin import Neighborhood, Outcome, Steps, Task

from ._current_plan import NativePlan
from ._native import NeighborhoodSearch

_WORK_OF_A_STEP = 50_000
# What a call of Python counts for, beside the work that it spends itself.
_WORK_OF_A_CHOICE = 200
# An offer looks at every path, so a large plan is offered less often.
_AGENTS_FOR_EACH_STEP_BETWEEN_OFFERS = 100
_STEPS_OF_FIRST_COOLING = 40
_SHARE_OF_THE_LAST_COOLING = 0.9
# Temperatures are in steps. Where the agents are much delayed, larger losses are worth a try.
_HOTTEST_AT_A_STEP_OF_DELAY, _LEAST_HOTTEST, _MOST_HOTTEST = 1.9, 1.5, 8.0
_COLDEST = 0.3


def improve(task: Task, search: NeighborhoodSearch, timed: bool) -> Steps:
    assert task.best_plan
    alone = [task.constraint_set(agent).cost for agent in task.agents]
    least = max(alone) if task.objective == "makespan" else sum(alone)
    task.prove(least)
    progress, plan, adopted = _progress_of_cooling(task, timed), NativePlan(task, search), False
    while task.parts(Neighborhood) and not task.is_settled:
        if not adopted or task.upper_bound < search.cost():
            adopted = search.adopt([task.best_plan[agent] for agent in task.agents])
        hottest = _hottest((task.upper_bound - least) / search.step / len(task.agents), task)
        for _ in range(1 + len(task.agents) // _AGENTS_FOR_EACH_STEP_BETWEEN_OFFERS):
            yield
            _step(search, plan, hottest * (_COLDEST / hottest) ** next(progress))
        if search.cost() < task.upper_bound:
            task.offer(dict(zip(task.agents, search.paths(), strict=True)))
    if not task.is_settled:
        return Outcome.gave_up("The search lns has no neighborhood with which to improve its plan.")
    return Outcome.solved(task.best_plan)


def _step(search: NeighborhoodSearch, plan: NativePlan, temperature: float) -> None:
    task, began = plan.task, time.perf_counter()
    neighborhoods = task.parts(Neighborhood)
    # Threads wait for each other at the end of a step, so theirs are longer.
    requests = search.run(_WORK_OF_A_STEP * (2 if task.threads > 1 else 1), temperature)
    seconds, tallies = time.perf_counter() - began, search.take_tallies()
    # The clock is too dear to read for each native choice, so they share the time by their work.
    all_work = sum(work for _, _, work in tallies) or 1
    for neighborhood, (calls, hits, work) in zip(neighborhoods, tallies, strict=True):
        _count(task, neighborhood, calls, hits, seconds * work / all_work)
    for arm, index, size in requests:
        if (late := search.late_agent()) is None:
            break
        began, before = time.perf_counter(), task.work
        task.spend(_WORK_OF_A_CHOICE)
        group = _choice(neighborhoods[index], plan, late, min(size, len(task.agents)))
        search.repair(arm, group, task.work - before, temperature)
        calls, hits, _ = search.take_tallies()[index]
        _count(task, neighborhoods[index], calls, hits, time.perf_counter() - began)


def _choice(neighborhood: Neighborhood, plan: NativePlan, late: int, size: int) -> list[int]:
    chosen = neighborhood.choose(plan, late, size)
    group = list(chosen) if isinstance(chosen, Iterable) else None
    if group is None or not _are_distinct_agents(group, plan.task):
        raise PluginError(
            f"neighborhood {neighborhood.name!r} chose {chosen if group is None else group!r:.80}; "
            "it must choose distinct numbers from task.agents"
        )
    return group


def _are_distinct_agents(group: list[int], task: Task) -> bool:
    are_agents = all(isinstance(each, Integral) and each in task.agents for each in group)
    return are_agents and len(set(group)) == len(group)


def _count(task: Task, neighborhood: Neighborhood, calls: int, hits: int, seconds: float) -> None:
    stats = task.stats.part(neighborhood)
    stats.calls += calls
    stats.hits += hits
    stats.time_s += seconds


def _hottest(mean_delay: float, task: Task) -> float:
    if task.objective == "makespan":
        return 2 * _LEAST_HOTTEST
    hottest = _HOTTEST_AT_A_STEP_OF_DELAY * math.sqrt(mean_delay)
    return min(max(hottest, _LEAST_HOTTEST), _MOST_HOTTEST)


def _progress_of_cooling(task: Task, timed: bool) -> Iterator[float]:
    """From 0 to 1. Annealing cools again and again, ever slower, since the end is not known.

    If it is `timed`, the last cooling ends with the time limit. So it does with several threads,
    which do not repeat exactly anyway.
    """
    at_first, by_the_clock = task.seconds_left, (timed or task.threads > 1) and not task.gap
    for cooling in itertools.count():
        left = task.seconds_left
        while by_the_clock and 0 < left < _SHARE_OF_THE_LAST_COOLING * at_first:
            yield 1 - max(task.seconds_left, 0) / left
        steps = int(_STEPS_OF_FIRST_COOLING * 1.5**cooling)
        yield from (step / steps for step in range(steps))
