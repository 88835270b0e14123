"""A plan to begin with.

In prioritized planning, an agent that finds no path cancels a few in its way, which are planned
again. The other searches join in if that fails or, off a plain grid, after a head start.
"""

import itertools
import random
from collections import Counter, deque
from collections.abc import Generator, Iterable, Iterator, Sequence

from mapf_core.plugin import FOREVER, Outcome, Path, Steps, Task, Turns

from ._native import NeighborhoodSearch

_HEAD_START = 200_000
_HEAD_START_FOR_EACH_AGENT = 5_000
_HEAD_START_OF_THE_NEXT = 1_000_000
_SHARE_OF_THE_SUREST = 8
# On a plain grid, an agent that must wait longer than this is better planned earlier.
_MOST_DELAY = 400
_STEPS_OF_GRACE = 4
_MOST_ORDERS = 6
_REPAIRS_OF_AN_AGENT = 5
_AGENTS_FOR_EACH_STUCK = 16
_FEWEST_REPAIRED, _AGENTS_FOR_EACH_REPAIRED = 3, 4


def first_plan(task: Task, planner: NeighborhoodSearch) -> Steps:
    """Prioritized planning has the cheapest plans, so the surer searches join in only later.

    It ends as soon as the task has a plan, unless prioritized planning may be about to beat that.
    """
    # Taking the nearest free goal in turn would leave the last agents very far ones.
    chooses = any(len(task.goal_sets[agent]) > 1 for agent in task.agents)
    assigns = task.fitting(["prioritized"]) if chooses else []
    searches = task.fitting(["lacam"]) or task.fitting(["scheduled-lacam"])
    if not planner.is_on_a_plain_grid:
        searches += task.fitting(["lns2"] if assigns else ["prioritized", "lns2"])
    turns, tables = Turns(task), len(task.agents) * len(task.graph) // 4
    own = task.subtask(task.agents, any_plan=True)
    in_turn = turns.add(own.run(assigns[0]) if assigns else _in_turn(task, planner))
    delay = _HEAD_START + _HEAD_START_FOR_EACH_AGENT * len(task.agents) + tables // 8
    # On a plain grid it ends quickly, one way or the other.
    delay += FOREVER * planner.is_on_a_plain_grid
    for rank, search in enumerate(searches):
        steps = task.subtask(task.agents, any_plan=True).run(search)
        turns.add(steps, 1 if rank else _SHARE_OF_THE_SUREST, delay)
        delay += _HEAD_START_OF_THE_NEXT + tables
    while turns.spent and not task.best_plan:
        if (outcome := turns.advance()) and outcome.core:
            return outcome
        if outcome and outcome.paths:
            task.offer(outcome.paths)
            if in_turn in turns.spent and not assigns:
                yield
                task.offer((yield from in_turn).paths or outcome.paths)
        yield
    if task.best_plan:
        return Outcome.solved(task.best_plan)
    return Outcome.gave_up("No search found a first plan to improve. One may still exist.")


def _in_turn(task: Task, planner: NeighborhoodSearch) -> Steps:
    """Prioritized planning, which has a tenth of LaCAM's delays where there is room.

    For the sum of costs the short trips go first. It costs little to go round an agent that rests
    on its goal, and much to keep it from there until the last of the others has passed.
    """
    alone = {agent: task.constraint_set(agent).cost for agent in task.agents}
    order = sorted(task.agents, key=alone.__getitem__, reverse=task.objective == "makespan")
    most_delay = _MOST_DELAY if planner.is_on_a_plain_grid else FOREVER // 2
    bounds = {agent: cost + most_delay for agent, cost in alone.items()}
    for attempt in range(_MOST_ORDERS):
        planner.clear(_grace(planner, 1 + attempt))
        paths = yield from _in_order(task, planner, order, bounds)
        if len(paths) == len(order):
            return Outcome.solved(paths)
        if len(order) - len(paths) > _most_stuck(task) or task.best_plan:
            break
        order.sort(key=lambda agent: agent in paths)
    return Outcome.gave_up("The crowd is too dense for prioritized planning.")


def _grace(planner: NeighborhoodSearch, times: int) -> int:
    return min(planner.step_ticks * _STEPS_OF_GRACE * times, FOREVER // 4)


def _most_stuck(task: Task) -> int:
    return 1 + len(task.agents) // _AGENTS_FOR_EACH_STUCK


def _in_order(
    task: Task, planner: NeighborhoodSearch, order: list[int], bounds: dict[int, int]
) -> Generator[None, None, dict[int, Path]]:
    """An agent without a path takes the place of some in its way, which are then planned again."""
    paths: dict[int, Path] = {}
    queue, chance, repairs, stuck = deque(order), random.Random(task.seed), Counter[int](), 0
    while (
        queue
        and stuck <= _most_stuck(task)
        and len(repairs) <= _FEWEST_REPAIRED + len(order) // _AGENTS_FOR_EACH_REPAIRED
    ):
        agent = queue.popleft()
        evicted: list[int] = []
        victims = _victims(task, planner, agent, paths, repairs[agent])
        while not (path := planner.insert(agent, bounds[agent])):
            repairs[agent] += not evicted
            if (batch := next(victims, None)) is None:
                break
            for other in batch:
                # One that has been stuck gets longer to turn and get away.
                planner.cancel(
                    other, _grace(planner, 1 + repairs[other]) if repairs[other] else None
                )
                del paths[other]
            evicted += batch
            yield
        if path:
            paths[agent] = path
        stuck += not path
        chance.shuffle(evicted)
        queue.extendleft(sorted(evicted, key=repairs.__getitem__))
        yield
    return paths


def _victims(
    task: Task, planner: NeighborhoodSearch, agent: int, paths: dict[int, Path], repairs: int
) -> Iterator[list[int]]:
    """Ever more agents to cancel. One is mostly stuck near its start, or cut off from its goal."""
    cheapest = task.plan(task.constraint_set(agent))
    for level in range(repairs, _REPAIRS_OF_AN_AGENT):
        count = 2**level
        blockers = planner.blockers(agent, cheapest) if cheapest else []
        batch = blockers[: 2 * count] + blockers[-count:]
        # Two in one aisle would cancel each other for ever, unless its other end is open.
        for ends in (task.starts, task.goals) if level else ():
            batch += itertools.islice(_nearest(task, agent, paths, ends), 2 * count)
        yield [*dict.fromkeys(batch)]


def _nearest(
    task: Task, agent: int, others: Iterable[int], ends: Sequence[int | None]
) -> Iterator[int]:
    """The others, by the steps between their end and this agent's."""
    ending = {ends[other]: other for other in others}
    reached = [end for end in [ends[agent]] if end is not None]
    seen = set(reached)
    for vertex in reached:
        task.spend(10)
        if vertex in ending:
            yield ending[vertex]
        fresh = [each for each, _ in task.graphs[agent].successors(vertex) if each not in seen]
        seen.update(fresh)
        reached += fresh
