"""What a search is given: some agents of an instance, the parts loaded, and the kernel."""

from __future__ import annotations

import copy
import time
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from ..._kernel import Action, JointSearch
from ..._model._compiled import CompiledInstance
from ..._model._component import Component
from ..._model._instance import Instance
from ..._model._limits import limited
from ..._model._result import Objective
from .._context import Context, Parts
from .._duplicates import for_kernel
from .._feasibility import Feasibility
from .._incumbent import Incumbent
from .._low_level import new_cache
from .._parts import Observer
from .._rule import forbidden_by, scan_for
from .._search import Search, Steps
from .._stats import Stats
from .._supervised import supervised
from .._tree import Tree
from ._bounds import Bounds
from ._effort import Effort, charger
from ._routing import Paths, Routing

C = TypeVar("C", bound=Component)

# With these, an agent alone still walks the whole map from one start to one goal, and stays.
_MDDS_SUPPORT = {"robust", "exclusive", "footprints", "kinds", "avoid", "deadline"}


class Task(Routing, Bounds, Effort):
    """Agents keep their numbers from the instance. Times are ticks, and vertices are numbers."""

    def __init__(
        self,
        instance: Instance,
        parts: Parts,
        *,
        seed: int,
        seconds: float,
        megabytes: float,
        heartbeat: Callable[[], None],
        observers: Sequence[Observer],
        gap: float = 0,
        threads: int = 1,
    ) -> None:
        self.instance = instance
        self.agents = tuple(range(len(instance.agents)))
        self.objective = parts.objective
        self.features: frozenset[str] = parts.features
        """The features that hold for this instance and solver."""
        self.seed = seed
        """The seed of every random choice."""
        self.gap = gap
        self.threads = threads
        self.stats = Stats()
        self.lower_bound = 0
        self.enough = 0
        self.any_plan = self._ignores_rules = False

        self.splits: Counter[tuple[int, ...]] = Counter()
        """How often this task's trees have split a conflict of each pair of agents."""
        self.notes: dict[str, Any] = {}
        """What parts remember for the whole run, each under its own name."""

        began = time.perf_counter()
        compiled = CompiledInstance(instance, parts.objective, parts.fuel_scale)
        seconds -= time.perf_counter() - began
        self.options = compiled.options
        self.roadmap = compiled.roadmap
        self.graph = compiled.roadmap.graph
        self.graphs = compiled.graphs
        self.starts, self.goal_sets = compiled.starts, compiled.goal_sets
        self.goals = tuple(g[0] if len(g) == 1 else None for g in self.goal_sets)
        self.kernel = compiled.workspace(seconds, megabytes, heartbeat)
        self.avoid = (None,) * len(self.agents)
        has_mdds = {"points", "unit-time"} <= self.features and self.options <= _MDDS_SUPPORT
        self._context = Context(parts, new_cache(self, parts, has_mdds), observers)
        self._compiled = compiled
        self._heartbeat = heartbeat
        self._charge = None
        self._megabytes, self._deadline = megabytes, time.perf_counter() + seconds
        self._incumbent = Incumbent(self.agents, None)

    def subtask(
        self, agents: Iterable[int], *, avoid: Paths | None = None, any_plan: bool = False
    ) -> Task:
        """Some of the agents alone. Ties are broken against the other paths in `avoid`."""
        task = copy.copy(self)
        task.agents, task.any_plan = tuple(sorted(agents)), any_plan
        task.lower_bound, task.splits = 0, Counter()
        task._incumbent = Incumbent(task.agents, self._incumbent)  # noqa: SLF001
        task.enough = max(self.enough, self.lower_bound) if self.objective == "makespan" else 0
        task.avoid = others = list(self._listed(avoid or self.avoid))
        for agent in task.agents:
            others[agent] = None
        return task

    def without_rules(self) -> Task:
        """A subtask of all these agents that no `Rule` binds, so that more searches fit it.

        Its lower bounds and cores hold for this task too; its plans only if they break no rule.
        """
        task = self.subtask(self.agents, any_plan=self.any_plan)
        if parts := self._context.parts.without_rules:
            task.features, task._ignores_rules = parts.features, True  # noqa: SLF001
            task._context = Context(parts, self._context.cache, ())  # noqa: SLF001
        return task

    def for_instance(
        self, instance: Instance, objective: Objective | None = None, *, is_relaxed: bool = False
    ) -> Task | None:
        """The same solver's task for another instance, such as an easier one; None if it misfits.

        It shares this task's limits, and what `run` does on it counts as this task's work too.
        Its vertex numbers, paths, bounds and `stats` are its own. If it `is_relaxed`, with the same
        agents and every plan of this task, it counts in this task's `stats` instead, is shown to
        the observers, and misfits if a part would be unsound on it.
        """
        parts = self._context.parts
        if not (parts.refit and (fitted := parts.refit(instance, objective or self.objective))):
            return None
        if is_relaxed and fitted.unsound:
            return None
        with limited(self.seconds_left, self._megabytes):
            task = Task(
                instance,
                fitted if objective else fitted._replace(fuel_scale=parts.fuel_scale),
                seed=self.seed,
                seconds=self.seconds_left,
                megabytes=self._megabytes,
                heartbeat=self._heartbeat,
                observers=self._context.observers if is_relaxed else (),
                gap=self.gap,
                threads=self.threads,
            )
        task._charge = charger(task.kernel, task._context, self.kernel)
        if is_relaxed:
            task.stats, task._ignores_rules = self.stats, True
        return task

    def unobserved(self, *, own_caches: bool = False) -> Task:
        """A copy whose nodes are neither counted nor shown to observers.

        With `own_caches`, what it works out is not shared with this task either.
        """
        task, parts, cache = copy.copy(self), self._context.parts, self._context.cache
        if own_caches:
            task.notes, cache = {}, new_cache(task, parts, cache.has_mdds)
        task.stats, task.splits = Stats(), Counter()
        task._context = Context(parts, cache, ())  # noqa: SLF001
        return task

    def twin(self, heartbeat: Callable[[], None]) -> Task:
        """A copy for another thread, with this task's best plan and counts, and no limits.

        Only an exception from `heartbeat`, which it calls now and then, ends its searches early.
        """
        task = copy.copy(self)
        task.kernel = self.kernel.twin(heartbeat)
        task._heartbeat, task._charge = heartbeat, None  # noqa: SLF001
        task = task.unobserved(own_caches=True)
        task.stats = self.stats.twin()
        return task

    def search(self, name: str) -> Search:
        """One of the searches that the running search `uses`, with its options from the config."""
        return self._context.parts.searches[name]

    def fitting(self, names: Iterable[str]) -> list[Search]:
        """Of the searches that the running search `may_use`, those named that fit the instance."""
        searches = self._context.parts.searches
        return [searches[name] for name in names if name in searches]

    def run(self, search: Search) -> Steps:
        """A search's steps on this task, counted under its name in `stats.searches`.

        An optimal search's plan raises the bound to its cost. A search on which the solver's
        guarantee does not rest gives up if it cannot load a library.
        """
        return supervised(self, search)

    def parts(self, kind: type[C]) -> list[C]:
        """The solver's parts of one kind, such as `Cut`, that fit the instance, in their order."""
        return [part for part in self._context.parts.loaded if isinstance(part, kind)]

    def tree(self, *, disjoint: bool = False, slack: float = 1, earliest: bool = False) -> Tree:
        """A constraint tree. To avoid others, a path may cost `slack` times the least that it can.

        With `earliest` it ignores the config's priority.
        """
        return Tree(self, disjoint, slack, earliest)

    def joint_search(self) -> JointSearch:
        """A* over joint states. The first detector with a `duplicate_rule` says which are equal."""
        parts = self._context.parts
        rule = next(filter(None, (each.duplicate_rule() for each in parts.detectors)), None)
        # Where time tells states apart, a greedy search could wait for ever.
        greedy = self.any_plan and rule is not None and "tick" not in rule.fields
        makespan, forbids = self.objective == "makespan", forbidden_by(parts.rules, self)
        return JointSearch(self.kernel, self.agents, makespan, greedy, *for_kernel(rule), forbids)

    def feasibility(self) -> Feasibility:
        """The answer of the first feasibility test that has one."""
        for test in self._context.parts.feasibility_tests:
            if (answer := test.decide(self)).solvable is not None:
                if not answer.solvable:
                    self.stats.ledger.refuted(test.name, answer.core or self.agents)
                return answer
        return Feasibility()

    def colliders(self, agent: int, paths: Paths) -> list[int]:
        """The agents whose paths collide with this agent's, or break a plugin's rule with it."""
        paths = self._listed(paths)
        found = self.kernel.colliders(agent, paths, False)
        if not self._context.parts.rules:
            return found
        return sorted({*found, *(other for other, _, _ in self.breaches(agent, paths))})

    def breaches(self, agent: int, paths: Paths) -> list[tuple[int, Action, Action]]:
        """`(other agent, own action, theirs)` for the first breach of each `Rule` with each."""
        paths = self._listed(paths)
        return [
            (other, Action(*own), Action(*theirs))
            for rule in self._context.parts.rules
            for other, own, theirs in scan_for(rule, self).breaches(agent, paths)
        ]
