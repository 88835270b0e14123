"""LaCAM for discs, long edges, turning robots and the model's options.

It plans the agents as points in unit steps, without rotations, between well-spaced places. Each
move then begins as soon as it can, in order with the moves that it meets. Such a plan is slow, but
it is found in crowds in which prioritized planning fails.

1. It picks stations: places on which agents can wait without touching each other. Two are joined
   if a route between them touches no third. Later attempts drop those that cut a road.
2. Agents move from their starts onto stations, one at a time, and backwards from their goals.
3. LaCAM plans the steps, with waypoints, entries and exits. Push and Rotate backs it up.
4. Each step becomes the agent's own moves, turns included.

If that fails it tries other stations. Up to four agents that held each other up are handed to
`zones`, which may prove that they have no plan. Agents get off a moving obstacle's track, and wait
until it has passed. Deadlines are only checked.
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
