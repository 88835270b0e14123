"""How a portfolio shares its effort, as data: the rows of a schedule, and the constants.

Effort is counted as `Task.work`, of which a second holds about ten million.
"""

import math
from collections.abc import Collection

import attrs
from attrs.validators import ge, gt, le

from mapf_core.plugin import Task, option


@attrs.frozen(kw_only=True)
class Slot:
    """A row of a portfolio's schedule. Each member follows the first row that applies to it."""

    search: str | None = option(None, "The member that it is for; without one, any.")
    when: tuple[str, ...] = option(
        (),
        "What must hold, where `a|b` means either and `!a` not: features, `few-agents`, "
        "`many-agents`, `few-configurations`, `options` if any of the model's is in use, or the "
        "member's role: `prover`, `rival` or `planner`, and among those that fit `first-rival`, "
        "`second-rival` or `first-planner`.",
    )
    share: float = option(
        1,
        "Its effort beside the prover's and the rivals', which grows while its bound leads; for a "
        "planner, a factor of the portfolio's `share`. 0 leaves a rival or planner out.",
        validator=(ge(0), le(1e6)),
    )
    fixed: bool = option(False, "Keep that share, however the bounds move.")
    starts_after: int = option(
        0, "The work of the prover and the rivals before it starts.", validator=(ge(0), le(10**18))
    )
    standby: bool = option(False, "Start only if the member before it in its list gives up.")
    trial: int = option(3_000_000, "Its work before it is judged by its bound.", validator=gt(0))
    trial_share: float | None = option(None, "Its share until then, if not `share`.")

    def applies(self, search: str, facts: Collection[str]) -> bool:
        def holds(word: str) -> bool:
            return (word.removeprefix("!") in facts) != word.startswith("!")

        is_met = all(any(map(holds, each.split("|"))) for each in self.when)
        return is_met and self.search in (None, search)


BY_ROLE = (
    Slot(when=("prover", "few-agents"), fixed=True),
    Slot(when=("prover", "few-configurations"), share=10, fixed=True),
    Slot(when=("prover",), share=0.04, trial=400_000, trial_share=1),
    Slot(when=("first-rival",), starts_after=100_000),
    Slot(when=("second-rival",), share=0.2, starts_after=5_100_000),
    Slot(when=("rival",), share=0.04, starts_after=40_100_000),
    Slot(when=("planner",), starts_after=500_000, standby=True),
)
"""For the members to which no row of the config's schedule applies."""


@attrs.frozen(kw_only=True)
class Tuning:
    """The constants of a portfolio."""

    few_agents: int = option(5, "The most agents with which `few-agents` holds.")
    many_agents: int = option(70, "The fewest agents with which `many-agents` holds.")
    few_configurations: float = option(
        1e9, "`few-configurations` holds with fewer ways to place the agents.", validator=gt(0)
    )
    lead_exponent: float = option(
        3,
        "A share is scaled, up to 1, by this power of its bound's rise over the best other's.",
        validator=(ge(0), le(10)),
    )
    least_share: float = option(0.02, "What a member keeps however far it trails.", validator=gt(0))
    rival_wait_per_distance: float = option(
        0.0625,
        "A rival fills every distance table, so a late start is later by this much for each "
        "agent and vertex.",
        validator=(ge(0), le(1e6)),
    )
    planner_wait_per_agent: int = option(
        400, "A planner's late start is later by this much for each agent.", validator=ge(0)
    )
    crowd: int = option(
        50,
        "Until there is a plan, a planner has the others' effort once for each so many agents, "
        "and at least once.",
        validator=gt(0),
    )
    first_plan_work: int = option(
        10_000_000, "A planner that needs more for a first plan may seek one that does not exist."
    )
    first_plan_work_per_agent: int = option(30_000, "What each agent adds to that.")
    overdue_share: float = option(
        0.25, "Such a planner's effort for each unit of the others'.", validator=gt(0)
    )

    def facts(self, task: Task) -> set[str]:
        """What the rows of a schedule may ask of a task."""
        choices = (max(1, len(task.graph) - placed) for placed in range(len(task.agents)))
        found = {
            "options": bool(task.options),
            "few-agents": len(task.agents) <= self.few_agents,
            "many-agents": len(task.agents) >= self.many_agents,
            "few-configurations": sum(map(math.log, choices)) < math.log(self.few_configurations),
        }
        return {*task.features, *(fact for fact, holds in found.items() if holds)}
