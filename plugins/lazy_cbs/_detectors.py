"""Turns the splits of the solver's detectors and rules into clauses.

A detector sees two of the search's routes under no constraints, so its split holds in every plan.
"""

from collections.abc import Mapping
from time import perf_counter

from mapf_core.plugin import (
    Branch,
    Conflict,
    ConflictingPair,
    Detector,
    Others,
    PairDetector,
    Path,
    Primitive,
    Rule,
    Task,
)

from ._native import NogoodSearch

_WORK_OF_A_CALL = 300
# The search settles most pairs faster than Python looks at them, so detectors get only this much.
_FREE_WORK = 20_000
_SHARE_OF_THE_WORK = 0.03
# After the free work they see only pairs that keep colliding. Other pairs' clauses slow the search.
_SPLITS_OF_A_HARD_PAIR = 40


class NoClauseError(Exception):
    """A rule's split cannot be learnt. The message says why."""


class Detectors:
    def __init__(self, task: Task, search: NogoodSearch) -> None:
        self._search = search
        self._rules = [each for each in task.parts(Detector) if isinstance(each, Rule)]
        # The search makes the plain splits of a collision itself.
        self._of_pairs = [
            each
            for each in task.parts(PairDetector)
            if "collisions" not in each.provides and any("pair-splits" in n for n in each.needs)
        ]
        self._credit: float = _FREE_WORK
        self._spent = 0

    def earn(self, work: int) -> None:
        """Take note of the search's work, and ask it for a pair if the detectors' turn has come."""
        self._credit += _SHARE_OF_THE_WORK * work
        if self._of_pairs and self._credit > 0:
            self._search.pause_at_a_pair(1 if self._spent < _FREE_WORK else _SPLITS_OF_A_HARD_PAIR)

    def examine(self, task: Task, a: int, b: int) -> None:
        """Learn each detector's first split of two agents whose routes collide."""
        before = task.work
        sets = task.constraint_set(a), task.constraint_set(b)
        pair = ConflictingPair(task, sets, (self._search.path(a), self._search.path(b)))
        for detector in self._of_pairs:
            task.spend(_WORK_OF_A_CALL)
            counts, began = task.stats.detector(detector.name), perf_counter()
            conflict = next(iter(detector.examine(pair)), None)
            counts.time_s += perf_counter() - began
            counts.calls += 1
            if conflict:
                counts.hits += 1
                known = self._search.counts()["splits"]
                self._learn(task, conflict, a, b)
                counts.splits += self._search.counts()["splits"] - known
        self._credit -= task.work - before
        self._spent += task.work - before

    def accept(self, task: Task, plan: Mapping[int, Path]) -> bool:
        """Whether the plan breaks no rule. If it does, the search learns not to repeat that."""
        accepted = True
        for rule in self._rules:
            task.spend(_WORK_OF_A_CALL + 10 * len(plan))
            counts, began = task.stats.detector(rule.name), perf_counter()
            conflicts = rule.conflicts_in(task, plan)
            counts.time_s += perf_counter() - began
            counts.calls += 1
            counts.hits += bool(conflicts)
            counts.splits += len(conflicts)
            for conflict in conflicts:
                accepted = False
                if not self._learn(task, conflict, *conflict.agents):
                    raise NoClauseError(
                        f"Lazy CBS cannot learn a split of the rule {rule.name!r}. Each of the two "
                        "agents needs a branch that bans what that agent does, and binds no other."
                    )
        return accepted

    def _learn(self, task: Task, conflict: Conflict, a: int, b: int) -> bool:
        task.spend(_WORK_OF_A_CALL)
        branches = [_lowered(task, branch, a, b) for branch in conflict.branches]
        return self._search.add_split(a, b, branches)


def _lowered(task: Task, branch: Branch, a: int, b: int) -> list[tuple[int, object]]:
    """Its primitive constraints, by agent. Leaving the watches out only allows more plans."""
    lowered: list[tuple[int, object]] = []
    for each in branch:
        constraint = each.constraint if isinstance(each, Others) else each
        agents = {a, b} - {constraint.agent} if isinstance(each, Others) else {constraint.agent}
        rows = [row for row in constraint.lower(task.graph) if isinstance(row, Primitive)]
        lowered += ((agent, task.kernel.primitives(rows, ())) for agent in sorted(agents))
    return lowered
