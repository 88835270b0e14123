"""Large neighbourhood search (Li et al., 2021), for every domain.

It replans a few agents at a time around all the others. That proves no bound, so it ends by itself
only if its plan meets one that is known. At a limit, the best plan that it has offered stands.
"""

import attrs

from mapf_core.plugin import (
    EVERY_OPTION,
    Detector,
    Neighborhood,
    Outcome,
    Rule,
    Search,
    Steps,
    Task,
    option,
)

from ._neighborhoods import FOREIGN, KINDS, PAPER


@attrs.frozen
class LNS(Search):
    """Finds a plan quickly, and keeps making it cheaper by replanning a few agents at a time."""

    name = "lns"
    provides = ("rule-checks",)
    supports = EVERY_OPTION
    references = (PAPER,)

    timed: bool = option(
        False,
        "Time the annealing to end with the limit. Past a tenth of it, runs may not repeat.",
    )

    def may_use(self) -> tuple[str, ...]:
        return ("prioritized", "lacam", "scheduled-lacam", "lns2")

    def default_parts(self) -> list[str]:
        return [neighborhood.name for neighborhood in KINDS]

    def steps(self, task: Task) -> Steps:
        from ._first_plan import first_plan
        from ._improve import improve
        from ._native import NeighborhoodSearch

        if any(each.adds_rules and not isinstance(each, Rule) for each in task.parts(Detector)):
            return Outcome.gave_up("The search lns knows only the added rules that are a Rule.")
        search = NeighborhoodSearch(
            task.kernel,
            task.agents,
            task.objective == "makespan",
            task.seed % 2**64,
            task.threads,
            [KINDS.get(type(each), FOREIGN) for each in task.parts(Neighborhood)],
            task.breaches if task.parts(Rule) else None,
        )
        if not (outcome := (yield from first_plan(task, search))).paths:
            return outcome
        return (yield from improve(task, search, self.timed))
