"""LaCAM* (Okumura, 2023), for points on any graph.

A depth-first search over configurations, whose successors are made one at a time, PIBT's choice
first. Configurations are finitely many and no successor is missed, so it is complete.
Outside unit time, as with slow turns, it plans over places and is not.
"""

import attrs

from mapf_core.plugin import Outcome, Search, Steps, Task, Turns, option

# The back-up's plans are far longer, so it waits until LaCAM should long have had one.
_LEAST_HEAD_START = 1_000_000
_HEAD_START_FOR_EACH_STEP = 30
# PIBT pushes in vain where an agent must turn before it can leave. Planning over places does not.
_HEAD_START_IN_SHARED_PLACES = 20_000


@attrs.frozen
class LaCAM(Search):
    """Moves all agents a step at a time, and backtracks where that leads nowhere."""

    name = "lacam"
    needs = ("points", "standard-rules")
    complete_with = ("unit-time",)
    references = (
        "Okumura, Improving LaCAM for Scalable Eventually Optimal Multi-Agent Pathfinding, IJCAI "
        "2023",
    )

    improve: bool = option(False, "Keep looking for cheaper plans until a limit or a proof.")
    lanes: bool = option(True, "In a crowd, steer agents away from oncoming traffic.")

    def may_use(self) -> tuple[str, ...]:
        return ("scheduled-lacam", "push-and-rotate", "lns")

    def advice(self, task: Task) -> str:
        return "If a few agents block each other for good, the solver auto finds and names them."

    def steps(self, task: Task) -> Steps:
        from ._explorer import Explorer
        from ._improve import improve, shorten
        from ._native import Configurations

        if "unit-time" not in task.features:
            return (yield from self._over_places(task))
        explorer = Explorer(
            task, Configurations(task.kernel, task.agents, task.seed % 2**64), self.lanes
        )
        head_start = (
            _LEAST_HEAD_START + _HEAD_START_FOR_EACH_STEP * len(task.agents) * explorer.longest
        )
        turns = Turns(task)
        turns.add(explorer.first_plan())
        for backup in task.fitting(["push-and-rotate"]):
            turns.add(task.run(backup), delay=head_start)
        for over_places in task.fitting(["scheduled-lacam"]) * task.graph.has_shared_places:
            turns.add(task.run(over_places), share=4, delay=_HEAD_START_IN_SHARED_PLACES)
        outcome = yield from turns.race()
        if not outcome.paths or task.any_plan:
            return outcome
        if self.improve:
            return (yield from improve(task, explorer, outcome.paths))
        return outcome if explorer.plan else (yield from shorten(task, outcome.paths))

    def _over_places(self, task: Task) -> Steps:
        from ._improve import shorten

        outcome = Outcome.gave_up("Outside unit time, lacam needs the search scheduled-lacam.")
        for search in task.fitting(["scheduled-lacam"]):
            outcome = yield from task.run(search)
        if not outcome.paths or task.any_plan:
            return outcome
        return (yield from shorten(task, outcome.paths, self.improve))
