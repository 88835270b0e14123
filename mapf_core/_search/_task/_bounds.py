"""What a task asks for, and how near it is: its lower bound and its best plan."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ..._kernel import Path
from ..._model._compiled import CompiledInstance
from ..._model._result import Objective
from .._incumbent import Incumbent
from .._stats import Stats
from .._tree import DEAD_END


class Bounds:
    objective: Objective
    """What to minimise."""
    gap: float
    """The run ends once the best plan is proven to be within this share of the optimum."""
    lower_bound: int
    """No plan for these agents costs less. `prove` raises it."""
    enough: int
    """A plan that costs no more than this is as good as an optimal one."""
    any_plan: bool
    """Whether the only question is if there is a plan at all."""
    stats: Stats
    """The run's counts, to which a search adds its nodes."""
    agents: tuple[int, ...]
    starts: Sequence[int]
    _ignores_rules: bool
    _compiled: CompiledInstance
    _incumbent: Incumbent

    def prove(self, bound: int) -> None:
        """Record that no plan costs less than `bound`."""
        if bound > self.lower_bound:
            self.lower_bound = bound
        if len(self.agents) == len(self.starts):
            self.stats.ledger.proved(self.stats.running, bound)

    def offer(self, paths: Mapping[int, Path]) -> None:
        """Keep a valid plan for the task's agents, if it is the cheapest so far."""
        cost = self.cost(paths.values())
        self._incumbent.offer(paths, cost)
        self._credit(paths, cost)

    def _credit(self, paths: Mapping[int, Path], cost: int) -> None:
        if self._ignores_rules:
            self.stats.ledger.found_without_rules(self.stats.running, paths)
        elif len(self.agents) == len(self.starts):
            self.stats.ledger.found(self.stats.running, paths, cost)

    @property
    def best_plan(self) -> Mapping[int, Path] | None:
        """The cheapest plan offered to this task, or to one that it is a subtask of."""
        return self._incumbent.best(self.cost).paths

    @property
    def upper_bound(self) -> int:
        """The cost of `best_plan`; `DEAD_END` without one."""
        return self._incumbent.best(self.cost).cost

    @property
    def is_settled(self) -> bool:
        """Whether `best_plan` is as good as the task asks for."""
        cost = self.upper_bound
        return cost <= max(self.lower_bound, self.enough) or (self.any_plan and cost < DEAD_END)

    def cost(self, paths: Iterable[Path] | Mapping[int, Path]) -> int:
        """The objective's value for these paths."""
        costs = [path.cost for path in (paths.values() if isinstance(paths, Mapping) else paths)]
        return max(costs, default=0) if self.objective == "makespan" else sum(costs)

    def value(self, cost: int) -> float:
        """A cost in the user's own units, of time or of fuel."""
        return self._compiled.value(cost)
