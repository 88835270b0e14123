"""Target reasoning (Li et al., 2021). Sound for points with any durations, and every option."""

from collections.abc import Iterator

from mapf_core.plugin import (
    EVERY_OPTION,
    FOREVER,
    Conflict,
    ConflictingPair,
    Constraint,
    Others,
    PairDetector,
)

from ._constraints import FinishAfter, FinishBy, KeepOff, KeepOut


class Target(PairDetector):
    """Target symmetry: a goal is crossed, so its owner finishes later or all others keep out."""

    name = "target"
    needs = (*PairDetector.needs, "points")
    supports = EVERY_OPTION
    references = (
        "Li et al., Pairwise Symmetry Reasoning for Multi-Agent Path Finding Search, AIJ 2021",
    )

    def examine(self, pair: ConflictingPair) -> Iterator[Conflict]:
        # The last crossing delays the owner most.
        for tick, *actions in reversed(pair.collisions):
            for side, (rest, crossing) in enumerate((actions, actions[::-1])):
                # With options, the owner's own hold may be what came first.
                since = crossing.end if pair.task.options and crossing.end != FOREVER else tick
                if conflict := _split(pair, side, rest.target, since):
                    yield conflict
                    return


def _split(pair: ConflictingPair, side: int, goal: int, tick: int) -> Conflict | None:
    """Whoever rests on the goal within `robust` after `tick` has it alone from `tick` on."""
    task, owner, path = pair.task, pair.agents[side], pair.paths[side]
    latest = tick + task.instance.robust_ticks if task.options else tick
    if path.arrival > latest or path.leaves or path.at(FOREVER) != goal:
        return None
    keep_out: Constraint = KeepOut(owner, goal, tick, FOREVER)
    if task.options & {"exclusive", "footprints"}:
        # A place that only serves `executable` has no margin, so others may hold it after `tick`.
        lasting = (
            place for place in task.places(owner, goal) if task.margin(place) == latest - tick
        )
        keep_out = KeepOff(owner, tuple(lasting), tick)
    if task.obeys(pair.paths[1 - side], keep_out):
        return None
    choice = goal if task.goals[owner] is None else None
    sooner = FinishBy(owner, latest, choice), Others(keep_out)
    return Conflict(pair.agents, tick, [[FinishAfter(owner, latest, choice)], sooner])
