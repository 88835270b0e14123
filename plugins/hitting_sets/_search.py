"""Implicit hitting sets over the agents' delays.

An agent's delay is its cost less the least that it could be. A delay core says that one of a
few agents must have at least some delay, such as "a by 0.7, or b by 1.4". Delays that satisfy all
known cores are put to a solver, which finds either a plan within them or a new core. So conflicts
in different places add to the effort, where in a constraint tree they multiply it.

Optimal for the sum of costs and the makespan. Without a plan, only deadlines make it end.
"""

from mapf_core.plugin import EVERY_OPTION, FOREVER, Outcome, Search, Steps, Task


class ImplicitHittingSets(Search):
    """Learns which agents cannot all be early, and delays the cheapest of them."""

    name = "hitting-sets"
    needs = ("standard-rules", "sum_of_costs|makespan")
    supports = tuple(option for option in EVERY_OPTION if option != "fuel")
    optimal = True
    solved_at_limit = False
    references = (
        "Davies and Bacchus, Solving MAXSAT by Solving a Sequence of Simpler SAT Instances, "
        "CP 2011",
        "Gange et al., Lazy CBS: Implicit Conflict-Based Search Using Lazy Clause Generation, "
        "ICAPS 2019",
    )

    def steps(self, task: Task) -> Steps:
        from ._cores import Cores, NoPlanError, TooLargeError
        from ._deepening import least_sum_of_costs
        from ._makespan import least_makespan

        for agent in task.agents:
            if task.constraint_set(agent).cost == FOREVER:
                return Outcome.unsolvable([agent])
            yield
        search = least_makespan if task.objective == "makespan" else least_sum_of_costs
        try:
            return (yield from search(task, Cores(task)))
        except NoPlanError as error:
            return Outcome.unsolvable(error.agents)
        except TooLargeError as error:
            return Outcome.gave_up(str(error))
