"""One run of a solver, and a verdict that claims only what the run has proven."""

from __future__ import annotations

import time
import weakref
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import attrs

from .._kernel import LimitReached, Path
from .._model._instance import Instance
from .._model._limits import limited
from .._model._result import BestPlan, Result, percent
from .._search._context import Parts, context_of
from .._search._open_list import discard
from .._search._search import Outcome, Search
from .._search._stats import Stats
from .._search._task import Task
from .._search._unsolvable_core import UnsolvableCore, agent_without_a_path
from ._interrupt import Interrupts
from ._plan import finished_plan, seconds_to_finish
from ._settings import Settings
from ._solver import Solver

STOPS = LimitReached, KeyboardInterrupt, MemoryError
_HUGE_MAP = 200_000
_STOPPED = {
    "time": "The time limit was reached",
    "memory": "The memory limit was reached",
    "interrupt": "The search was interrupted",
}


class Progress(NamedTuple):
    """A search under way. Bounds are in time units."""

    expanded: int
    """The high-level nodes that have been expanded."""
    generated: int
    """The high-level nodes that have been made."""
    lower_bound: float
    """No plan costs less."""
    seconds: float
    """How long the search has run."""
    upper_bound: float | None = None
    """The cost of the best plan so far."""


def no_stats() -> dict[str, Any]:
    return {**Stats().to_dict(), "runtime_s": 0.0, "searches": {}, "finished_by": None}


def limit_of(error: BaseException) -> Any:
    if isinstance(error, LimitReached):
        return error.args[0]
    return "memory" if isinstance(error, MemoryError) else "interrupt"


def at_a_limit(
    limit: str, plan: BestPlan, cost: float, gap: float | None, is_solved: bool
) -> dict[str, Any]:
    """What a result says of the best plan when a limit has ended the run."""
    if is_solved:
        return {"message": f"{_STOPPED[limit]}; this is the best plan so far."}
    within = f", at most {percent(gap)} above the optimum" if gap else ""
    found = f"The best plan found costs {cost}{within}."
    message = f"{_STOPPED[limit]} before a plan was proven optimal. {found}"
    return {"status": "limit", "best": plan, "gap": gap, "message": message}


class Run:
    def __init__(
        self,
        instance: Instance,
        solver: Solver,
        parts: Parts,
        progress: Callable[[Progress], None] | None,
    ) -> None:
        self.instance, self.solver, self.parts, self.progress = instance, solver, parts, progress
        self.began = time.perf_counter()
        self.outcome = Outcome()
        self.core: UnsolvableCore | None = None
        self.limit: Any = None
        self.interrupts = Interrupts()

    def result(self, settings: Settings) -> Result:
        if not self.instance.agents:
            stats = no_stats()
            zeros = dict.fromkeys(("sum_of_costs", "makespan", "lower_bound", "gap"), 0)
            return self._result(status="solved", optimal=True, paths=[], stats=stats, **zeros)
        self.seconds, self.handover = settings.seconds, settings.handover
        limits = {key: value for key, value in settings._asdict().items() if key != "handover"}
        # The kernel is opaque to the collector, so it must not hold this run strongly.
        beat = weakref.WeakMethod(self._beat)
        try:
            with limited(settings.seconds, settings.megabytes):
                self.task = task = Task(
                    self.instance,
                    self.parts,
                    heartbeat=lambda: (beat() or (lambda: None))(),
                    **limits,
                )
        except STOPS as error:
            return self.stopped_early(error)
        self.searching = True
        try:
            with self.interrupts:
                if self.handover:
                    self.handover.begin(task)
                self._search(task)
        except STOPS as error:
            self.limit = limit_of(error)
        self.searching = False
        stats = {**task.stats.to_dict(), "runtime_s": time.perf_counter() - self.began}
        verdict = self._verdict(task)
        stats |= self._searches(task, verdict["status"])
        cache = context_of(task).cache
        for remembered in (cache.known, cache.lowered, cache.mdds, *task.notes.values()):
            if isinstance(remembered, dict):
                discard(remembered)
        return self._result(stats=stats, **verdict)

    def stopped_early(self, error: BaseException) -> Result:
        self.limit = limit_of(error)
        message = f"{_STOPPED[self.limit]} while the instance was being compiled."
        stats = no_stats() | {"runtime_s": time.perf_counter() - self.began}
        return self._result(status="limit", lower_bound=0, message=message, stats=stats)

    def _search(self, task: Task) -> None:
        if (agent := agent_without_a_path(task)) is not None:
            self.core = UnsolvableCore(task, Outcome.unsolvable([agent]))
            return
        self.outcome = self._outcome(task)
        if self.outcome.core:
            self.core = UnsolvableCore(task, self.outcome)
            self.core.shrink()

    def _outcome(self, task: Task) -> Outcome:
        search, unsound = self.parts.search, self.parts.unsound
        bound_by_distances = task.lower_bound
        steps = task.run(search)
        # A feasibility test reads the whole map, which an easy search of a huge one never does.
        is_huge = len(task.graph) > _HUGE_MAP and type(search).steps is not Search.steps
        test_at: int | None = task.work + is_huge * len(task.graph) // 4
        try:
            while True:
                if test_at is not None and task.work >= test_at:
                    test_at, (solvable, core, reason) = None, task.feasibility()
                    if solvable is not None and not solvable:
                        return Outcome.unsolvable(core or task.agents, reason)
                next(steps)
                if task.gap and task.best_plan:
                    bound = bound_by_distances if unsound else task.lower_bound
                    if task.upper_bound <= (1 + task.gap) * bound:
                        return Outcome.solved(task.best_plan)
        except StopIteration as stop:
            outcome: Outcome = stop.value
        finally:
            steps.close()
            if unsound:
                task.lower_bound = bound_by_distances
        if outcome.core and unsound:
            return Outcome.gave_up(
                f"The search ran out of nodes, which proves nothing: {unsound[0]}."
            )
        return outcome

    def _beat(self) -> None:
        if not self.searching:
            return
        self.interrupts.raise_if_seen()
        task = self.task
        plan, seconds = task.best_plan, time.perf_counter() - self.began
        if self.progress:
            counts = task.stats.totals()
            best = task.value(task.upper_bound) if plan else None
            self.progress(Progress(*counts, task.value(task.lower_bound), seconds, best))
        if self.handover:
            self.handover.look(task)
        # A huge plan takes long to check, and that too must fit into the limit.
        if plan and seconds > self.seconds / 2 and seconds + seconds_to_finish(task) > self.seconds:
            raise LimitReached("time")

    def _searches(self, task: Task, status: str) -> dict[str, Any]:
        ledger = task.stats.ledger
        searches = {name: each.to_dict(task.value) for name, each in ledger.accounts.items()}
        if self.parts.unsound:
            searches = {name: {**each, "lower_bound": None} for name, each in searches.items()}
        has_finished = status == "unsolvable" or (status == "solved" and not self.limit)
        return {"searches": searches, "finished_by": ledger.decisive if has_finished else None}

    def _verdict(self, task: Task) -> dict[str, Any]:
        if core := self.core:
            return {
                "status": "unsolvable",
                "core": core.agents,
                "core_minimal": core.minimal,
                "message": core.explain(),
            }
        verdict: dict[str, Any]
        # A search need not have looked at the plan that it was given to start from.
        is_beaten = self.handover and task.cost(self.outcome.paths or ()) > task.upper_bound
        if paths := (None if is_beaten else self.outcome.paths) or task.best_plan:
            verdict = self._with_plan(task, paths)
        elif self.limit:
            advice = self.parts.search.advice(task) if self.limit != "interrupt" else ""
            message = f"{_STOPPED[self.limit]} before a verdict. {advice}".strip()
            verdict = {"status": "limit", "message": message}
        else:
            verdict = {"status": "gave_up", "message": self.outcome.reason}
        return {"lower_bound": task.value(task.lower_bound), **verdict}

    def _with_plan(self, task: Task, paths: Mapping[int, Path]) -> dict[str, Any]:
        plan, cost = finished_plan(task, paths, self.solver.name, hurry=bool(self.limit))
        bound = task.lower_bound
        gap = (cost - bound) / bound if bound else None if cost else 0
        is_solved = self.parts.search.solved_at_limit or cost <= bound * (1 + task.gap)
        words = at_a_limit(self.limit, plan, task.value(cost), gap, is_solved) if self.limit else {}
        if self.limit and not is_solved:
            return words
        if not (self.limit or self.outcome.paths) and cost > bound:
            words["message"] = f"The search gave up with this plan in hand. {self.outcome.reason}"
            words["guarantee"] = "a plan is valid, but no more: the search gave up"
        return {
            "status": "solved",
            "optimal": cost == bound,
            "gap": gap,
            **words,
            **attrs.asdict(plan, recurse=False),
            # The validator's sum may differ from the units' in its last digit.
            **({"lower_bound": plan.fuel} if task.objective == "fuel" and cost == bound else {}),
        }

    def _result(self, **verdict: Any) -> Result:
        return Result(
            instance=self.instance,
            solver=self.solver.name,
            objective=self.parts.objective,
            rules=tuple(each.name for each in self.parts.detectors if each.adds_rules),
            limit=self.limit,
            **{"guarantee": self.parts.guarantee, **verdict},
        )
