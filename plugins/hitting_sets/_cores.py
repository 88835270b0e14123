"""Finds delay cores, and makes them as strong as is cheap to prove."""

import math
from collections.abc import Generator
from typing import NamedTuple

from mapf_core.plugin import FOREVER, Path, Task

from ._native import DelaySolver

Delays = dict[int, int]
"""By agent, its cost less that of its trip if nothing is in the way."""

_WORK_OF_A_STEP = 20_000
_MOST_BYTES = 300_000_000
# Many cheap cores serve better than a few that are as strong as can be.
_TRIALS_OF_A_CORE = 20
_WORK_OF_A_TRIAL = 1_500
_DECISIONS_OF_A_TRIAL = 3


class TooLargeError(Exception):
    """The search cannot go on. The message says why."""


class NoPlanError(Exception):
    """These agents cannot all meet their deadlines."""

    def __init__(self, agents: list[int]) -> None:
        self.agents = agents


class Answer(NamedTuple):
    has_plan: bool | None
    """None if a trial took too long."""
    delays: Delays
    """Those of the plan. Without one, a core: every plan has one of these delays, or more."""


class Cores:
    def __init__(self, task: Task) -> None:
        self._task, self._next_pause = task, 0
        self._solver = DelaySolver(task.kernel)
        costs = {agent: self._solver.costs(agent) for agent in task.agents}
        self.shortest = {agent: least for agent, (least, _) in costs.items()}
        self.slack = {agent: deadline - least for agent, (least, deadline) in costs.items()}
        """The greatest delays that the deadlines allow."""
        self.greatest_delay = FOREVER // 2 - 1 - max(self.shortest.values())

    def ask(self, most: Delays, *, on_trial: bool = False) -> Generator[None, None, Answer]:
        """Whether these agents alone have a plan with at most these delays."""
        solver, task = self._solver, self._task
        solver.ask(list(most.items()))
        before, has_plan = solver.decisions, None
        patience = _DECISIONS_OF_A_TRIAL if on_trial else math.inf
        try:
            while has_plan is None and solver.decisions - before <= patience:
                has_plan = solver.advance(_WORK_OF_A_TRIAL if on_trial else _WORK_OF_A_STEP)
                if task.work >= self._next_pause:
                    if solver.bytes > _MOST_BYTES:
                        raise TooLargeError("The agents' routes would take too much memory.")
                    yield
                    self._next_pause = task.work + _WORK_OF_A_STEP
        finally:
            task.stats.expanded += solver.decisions - before
            task.stats.generated += solver.decisions - before
        return Answer(has_plan, {} if has_plan is None else dict(solver.delays()))

    def plan(self, answer: Answer) -> dict[int, Path]:
        """The paths of the last answer."""
        return dict(zip(answer.delays, self._solver.paths(), strict=True))

    def in_time(self, core: Delays) -> Delays:
        """The delays of a core that the deadlines allow."""
        if allowed := {agent: delay for agent, delay in core.items() if delay <= self.slack[agent]}:
            return allowed
        raise NoPlanError(list(core))

    def strengthen(self, core: Delays, asked: Delays) -> Generator[None, None, Delays]:
        """Raise the delays of the core that refuted `asked`, each time the one nearest to that.

        As found, a core rules out little more than what was asked, and the next hitting set would
        get round it by its nearest delay.
        """
        self.in_time(core)
        total = sum(asked.values())
        ceilings = {a: self._ceiling(a, core[a], asked[a], total) for a in core}
        for _ in range(_TRIALS_OF_A_CORE):
            gaps = {a: delay - asked[a] for a, delay in core.items() if delay < ceilings[a]}
            if not gaps:
                break
            agent = min(gaps, key=gaps.__getitem__)
            most = {each: min(delay - 1, self.slack[each]) for each, delay in core.items()}
            most[agent] = min(
                core[agent] + max(gaps[agent], core[agent] // 4, total // 64), ceilings[agent] - 1
            )
            answer = yield from self.ask(most, on_trial=True)
            if answer.has_plan is False:
                core = answer.delays
            else:
                ceilings[agent] = answer.delays.get(agent, 0)
        return core

    def _ceiling(self, agent: int, delay: int, asked: int, total: int) -> int:
        """A cheap hitting set is unlikely to delay the agent by as much."""
        enough = max(2 * delay, asked + total // 3)
        return min(enough, self.slack[agent], self.greatest_delay - 1) + 1
