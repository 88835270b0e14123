"""A plan in polynomial time, after Push and Rotate (de Wilde, ter Mors and Witteveen, 2014).

It finds one wherever the pebble motion test says yes, unless that plan is too long to hold. Its
cost is far from the optimum. Unlike the paper's algorithm it also works with one empty vertex or
none, since agents may rotate on a full cycle.
"""

from mapf_core.plugin import Outcome, Search, Steps, Task

from ._pebble_motion import PebbleMotion, pebble_graph

_WORK_OF_A_STEP = 50_000


class PushAndRotate(Search):
    """Takes agents home one at a time, each pushing others aside or exchanging places with them."""

    name = "push-and-rotate"
    needs = ("points", "unit-time", "single-places", "standard-rules")
    supports = ("via",)
    references = (
        "de Wilde, ter Mors and Witteveen, Push and Rotate: a Complete Multi-agent Pathfinding "
        "Algorithm, JAIR 2014",
    )

    def steps(self, task: Task) -> Steps:
        from ._native import PebblePlanner

        feasibility = PebbleMotion().decide(task)
        if feasibility.solvable is False:
            return Outcome.unsolvable(feasibility.core, feasibility.reason)
        try:
            planner = PebblePlanner(pebble_graph(task), task.agents)
            while not planner.advance(_WORK_OF_A_STEP):
                yield
            paths = planner.paths()
        except PebblePlanner.Stuck as stuck:
            return Outcome.gave_up(f"Push and Rotate stopped: {stuck}. A plan may still exist.")
        return Outcome.solved(dict(zip(task.agents, paths, strict=True)))
