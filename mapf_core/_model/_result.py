"""What a solver hands back."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypeAlias

import attrs

from . import _services
from ._domain import Vertex
from ._instance import Instance

RESULT_VERSION = 1

Status: TypeAlias = Literal["solved", "unsolvable", "limit", "gave_up"]
Objective: TypeAlias = Literal["sum_of_costs", "makespan", "fuel"]
Plan: TypeAlias = Sequence[Sequence[tuple[Vertex, float]]]
"""Per agent, `(vertex, time)` pairs from `(start, 0)` to the last arrival, in time units."""


@attrs.frozen
class BestPlan:
    """The cheapest valid plan that a run had found when a limit ended it."""

    paths: Plan = attrs.field(repr=False)
    """For each agent, its (vertex, time) pairs up to its last arrival."""
    sum_of_costs: float
    """The sum of the agents' last arrivals."""
    makespan: float
    """The latest of the agents' last arrivals."""
    fuel: float
    """The fuel of all moves together."""


@attrs.frozen(kw_only=True)
class Result:
    """A verdict. A plan in it has passed the validator; costs are in time units."""

    instance: Instance = attrs.field(repr=False)
    """The problem that was asked."""
    solver: str
    """The solver's name."""
    objective: Objective
    """What was minimised."""
    status: Status
    """`solved`; `unsolvable`, which is proven; `limit`; or `gave_up`."""
    optimal: bool = False
    """Whether the plan is proven to cost the least."""
    sum_of_costs: float | None = None
    """The sum of the last arrivals in `paths`."""
    makespan: float | None = None
    """The latest of the last arrivals in `paths`."""
    fuel: float | None = None
    """The fuel of all moves in `paths`."""
    lower_bound: float | None = None
    """No plan has a lower value of the objective."""
    paths: Plan | None = attrs.field(default=None, repr=False)
    """If solved: for each agent, its (vertex, time) pairs up to its last arrival."""
    best: BestPlan | None = None
    """With "limit": the best plan found, if any was."""
    gap: float | None = None
    """The cost of the plan, or of `best`, over `lower_bound`, less 1."""
    core: tuple[int, ...] | None = None
    """With "unsolvable": agents that cannot be solved even with all others removed."""
    core_minimal: bool | None = None
    """Whether dropping any one agent of the core is proven to make the rest solvable."""
    limit: Literal["time", "memory", "interrupt"] | None = None
    """What stopped the run early, if anything did."""
    message: str = ""
    """The verdict in words."""
    guarantee: str = ""
    """What the solver's parts promise on this instance, in words."""
    rules: tuple[str, ...] = ()
    """The rules that the solver or the domain added. Bounds and verdicts hold only under them."""
    stats: dict[str, Any] = attrs.field(factory=dict, repr=False)
    """Counts of nodes, the search's time, and what each search and part did."""

    @property
    def cost(self) -> float | None:
        """The value of the objective that was asked for."""
        cost: float | None = getattr(self, self.objective)
        return cost

    @property
    def plan(self) -> Plan | None:
        """`paths`, or else those of `best`."""
        return self.best.paths if self.best else self.paths

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        names = (field.name for field in attrs.fields(Result) if field.name != "instance")
        values = {"version": RESULT_VERSION, **{name: getattr(self, name) for name in names}}
        best = self.best and attrs.asdict(self.best, recurse=False)
        return values | {"best": best, "notes": self.instance.notes}

    def _repr_html_(self) -> str:
        return _services.notebook_html(self)

    def __str__(self) -> str:
        """The verdict for a person."""
        verdict = self.status.replace("_", " ")
        if self.status == "solved":
            quality = "optimal for" if self.optimal else "not proven optimal for"
            verdict += f": a valid plan, {quality} {self.objective.replace('_', ' ')}"
        counts = "{expanded:,} expanded, {generated:,} generated, {runtime_s:.3f} s"
        shows_fuel = "fuel" in (self.objective, *self.instance.options)
        rows = {
            "sum of costs": (self.best or self).sum_of_costs,
            "makespan": (self.best or self).makespan,
            "fuel": (self.best or self).fuel if shows_fuel else None,
            "lower bound": None if self.optimal else self.lower_bound,
            "gap": f"at most {percent(self.gap)} above the optimum" if self.gap else None,
            "solver": self.solver,
            "guarantee": self.guarantee or None,
            "search": counts.format(**self.stats) if "runtime_s" in self.stats else None,
            **_searches_in_words(self.stats),
        }
        table = [f"  {name:14}{value}" for name, value in rows.items() if value is not None]
        return "\n".join([verdict, *filter(None, [self.message]), *table])


def _searches_in_words(stats: Mapping[str, Any]) -> dict[str, str | None]:
    """Who did the work, where more than one search took part."""
    searches = stats.get("searches", {})
    total = sum(each["work"] for each in searches.values())
    shares = sorted(
        ((each["work"] / (total or 1), n) for n, each in searches.items()), reverse=True
    )
    effort = ", ".join(f"{name} {share:.0%}" for share, name in shares if share >= 0.005)
    unloaded = " ".join(each["gave_up"] for each in searches.values() if each["could_not_load"])
    finisher = stats.get("finished_by")
    return {
        "finished by": None if [*searches] == [finisher] else finisher,
        "effort": effort if effort and len(searches) > 1 else None,
        "note": unloaded or None,
    }


def percent(gap: float) -> str:
    """Rounded up, since a gap is a promise."""
    return f"{math.ceil(gap * 1e4 - 1e-9) / 100:.10g}%"
