"""Lazy CBS (Gange, Harabor and Stuckey, 2019), for points on any graph.

It asks whether there is a plan that costs no more than the lower bound. Each no raises the bound,
so the first plan is optimal. Where there is no plan the bound only rises: it is not complete.

It does not minimise fuel. Waits are then free, so no bound on the cost limits the ticks, and even
one question could have no end.
"""

import attrs

from mapf_core.plugin import EVERY_OPTION, FOREVER, Detector, Outcome, Rule, Search, Steps, Task


@attrs.frozen
class LazyCBS(Search):
    """Branches on collisions as CBS does, but learns a clause from every dead end."""

    name = "lazy-cbs"
    needs = ("points", "coarse-ticks", "one-margin")
    provides = ("pair-splits", "rule-checks")
    supports = tuple(option for option in EVERY_OPTION if option != "fuel")
    optimal = True
    references = (
        "Gange, Harabor and Stuckey, Lazy CBS: Implicit Conflict-Based Search Using Lazy Clause "
        "Generation, ICAPS 2019",
        "Morgado, Dodaro and Marques-Silva, Core-Guided MaxSAT with Soft Cardinality Constraints, "
        "CP 2014",
    )

    def steps(self, task: Task) -> Steps:
        from ._bounds import least_makespan, least_sum_of_costs
        from ._detectors import NoClauseError
        from ._learner import Learner

        for detector in task.parts(Detector):
            if detector.adds_rules and not isinstance(detector, Rule):
                return Outcome.gave_up(f"Lazy CBS cannot ask the detector {detector.name!r}.")
        for agent in task.agents:
            if task.constraint_set(agent).cost == FOREVER:
                return Outcome.unsolvable([agent])
        task.stats.generated += 1
        least = least_makespan if task.objective == "makespan" else least_sum_of_costs
        try:
            learner = Learner.of(task)
            learner.search.suggest(task.avoid)
            return (yield from least(task, learner))
        except OverflowError as error:
            return Outcome.gave_up(f"Lazy CBS would need too much memory: {error}.")
        except NoClauseError as error:
            return Outcome.gave_up(str(error))
