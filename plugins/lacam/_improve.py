"""Makes a plan cheaper, by turns with LaCAM* and with large neighbourhood search.

LaCAM* ends the search with a proof where the agents are few. Replanning is what pays in a crowd.
"""

from collections.abc import Mapping

from mapf_core.plugin import Outcome, Path, Steps, Task, within

from ._explorer import Explorer

_WORK_OF_A_TURN = 50_000
_FEW_AGENTS = 8
_WORK_OF_SHORTENING = 2_000_000


def improve(task: Task, explorer: Explorer, plan: Mapping[int, Path]) -> Steps:
    task.offer(plan)
    replanning = [task.run(search) for search in task.fitting(["lns"])]
    # Among many agents LaCAM* finds nothing more, and only fills the memory.
    share = min(1, _FEW_AGENTS / len(task.agents))
    while not task.is_settled:
        explorer.ceiling = min(explorer.ceiling, task.upper_bound)
        until = task.work + share * _WORK_OF_A_TURN
        while task.work < until and explorer.has_more():
            explorer.advance()
        task.offer(explorer.plan or plan)
        if not explorer.has_more():
            task.prove(explorer.ceiling)
            break
        for steps in replanning:
            next(steps, None)
        yield
    return Outcome.solved(task.best_plan or plan)


def shorten(task: Task, plan: Mapping[int, Path], until_the_limit: bool = False) -> Steps:
    """A moment of replanning, which takes most of the waste out of the back-up's plan."""
    task.offer(plan)
    for search in task.fitting(["lns"]):
        steps = task.run(search)
        yield from steps if until_the_limit else within(task, _WORK_OF_SHORTENING, steps)
    return Outcome.solved(task.best_plan or plan)
