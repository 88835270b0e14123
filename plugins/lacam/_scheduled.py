"""LaCAM for discs, long edges, turning robots and the model's options.

It plans the agents as points in unit steps, without rotations, between well-spaced places. Each
move then begins as soon as it can, in order with the moves that it meets. Such a plan is slow, but
it is found in crowds in which prioritized planning fails.
"""

import attrs

from mapf_core.plugin import EVERY_OPTION, Outcome, Search, Steps, Task, within

# Its configurations may be as many as a real search's, and yet running out of them proves nothing.
_MOST_WORK = 50_000_000
_MORE_WORK_FOR_EACH_DISTANCE = 2


@attrs.frozen
class ScheduledLaCAM(Search):
    """Plans unit steps between well-spaced places with LaCAM, and then times the real moves."""

    name = "scheduled-lacam"
    needs = ("standard-rules",)
    supports = EVERY_OPTION
    references = ("Hönig et al., Multi-Agent Path Finding with Kinematic Constraints, ICAPS 2016",)

    def may_use(self) -> tuple[str, ...]:
        return ("push-and-rotate", "zones")

    def steps(self, task: Task) -> Steps:
        from ._attempts import attempts

        work = _MOST_WORK + _MORE_WORK_FOR_EACH_DISTANCE * len(task.agents) * len(task.graph)
        outcome = yield from within(task, work, attempts(task))
        if outcome.paths or outcome.core:
            return outcome
        return Outcome.gave_up(
            "No plan was found in which the agents take turns between well-spaced places. "
            "A plan may still exist: try anytime."
        )
