"""TRDP over zones: a joint search in which one state stands for every timing of the same moves.

Optimal for every objective, and complete. It is meant for a few discs, or points on long edges,
where a search over ticks has a state for every phase of every move.

A successor lets one agent depart, before or after each move that it could meet. Bounds that no
other agent can run into are dropped, so the orders of independent moves lead to one zone.

Releases and deadlines are bounds against the origin of time, and moving obstacles are agents whose
departures are fixed. Under `no_wait` a late departure pushes the arrival before it. Under `robust`
each agent's last few moves stay in the zone; the search gives up where these number over 4,096.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from mapf_core.plugin import EVERY_OPTION, Outcome, Search, Steps, Task

if TYPE_CHECKING:
    from ._native import ZoneSearch

_WORK_OF_A_STEP = 20_000


class Zones(Search):
    """A* over sets of joint timings, at an effort that does not depend on the tick."""

    name = "zones"
    needs = ("standard-rules", "one-tick-waits")
    supports = EVERY_OPTION
    optimal = True
    solved_at_limit = False
    complete_with = ()
    references = (
        "Walker and Sturtevant, On the Completeness of Conflict-Based Search: "
        "Temporally-Relative Duplicate Pruning",
        "Dill, Timing Assumptions and Verification of Finite-State Concurrent Systems, 1989",
    )

    def steps(self, task: Task) -> Steps:
        from ._native import ZoneSearch

        try:
            optimum = ZoneSearch(task.kernel, task.agents, makespan=task.objective == "makespan")
        except OverflowError as error:
            return Outcome.gave_up(f"The zone search stopped: {error}.")
        # Only the search for any plan is sure to end, so the two take turns until it has.
        verdict = None if task.best_plan else ZoneSearch(task.kernel, task.agents, any_plan=True)
        is_solvable = False
        while not (task.is_settled and task.best_plan):
            if verdict and not _advance(task, verdict):
                try:
                    if not (paths := verdict.paths()):
                        return Outcome.unsolvable(task.agents)
                    task.offer(dict(zip(task.agents, paths, strict=True)))
                except OverflowError:
                    # This plan has the agents take turns, and so may outlast the ticks there are.
                    is_solvable = True
                verdict = None
            elif not (verdict and task.any_plan) and not _advance(task, optimum):
                break
            if task.best_plan:
                verdict = None
            yield
        if paths := optimum.paths():
            return Outcome.solved(dict(zip(task.agents, paths, strict=True)))
        if is_solvable and not task.best_plan:
            return Outcome.gave_up("There is a plan, but it lasts more ticks than can be counted.")
        return Outcome.solved(task.best_plan) if task.best_plan else Outcome.unsolvable(task.agents)


def _advance(task: Task, search: ZoneSearch) -> bool:
    expanded, generated = search.expanded, search.generated
    try:
        return search.advance(_WORK_OF_A_STEP, task.upper_bound)
    finally:
        task.prove(search.lower_bound)
        task.stats.expanded += search.expanded - expanded
        task.stats.generated += search.generated - generated
