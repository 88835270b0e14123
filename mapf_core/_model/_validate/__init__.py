"""The judge of every plan. It shares no collision code with the detectors or the kernel."""

from __future__ import annotations

import math
import numbers
from collections.abc import Iterable
from typing import Any, NamedTuple, Self

from .._errors import InputError
from .._instance import Instance, expect_instance
from .._plugin_errors import naming_the_plugin_at_fault
from .._result import Plan
from .._short_repr import short_repr
from .._values import is_list
from .._with_fuel import WithFuel
from ._classic import classic_costs, classic_tracks
from ._fault import Fault, Rule, Track, earliest, time_of
from ._rules import first_breach


class _Validation(NamedTuple):
    valid: bool
    fault: Fault | None
    sum_of_costs: float | None
    makespan: float | None


class Validation(WithFuel, _Validation):
    """A verdict on a plan, true if it is valid. Its costs and `fuel` are None if it is not."""

    def __new__(
        cls,
        valid: bool,
        fault: Fault | None,
        sum_of_costs: float | None,
        makespan: float | None,
        fuel: float | None = None,
    ) -> Self:
        verdict = tuple.__new__(cls, (valid, fault, sum_of_costs, makespan))
        verdict.fuel = fuel
        return verdict

    def __bool__(self) -> bool:
        return self.valid


def validate(
    instance: Instance,
    paths: Plan,
    *,
    rules: Iterable[Rule] = (),
    tolerance: float | None = None,
) -> Validation:
    """Check a plan against the instance, its domain's rules and any other `rules`.

    The verdict names the earliest fault. With a `tolerance`, time is continuous: waits have any
    length, and durations and the gaps between discs may be off by that much. `load_plan` supplies
    it for formats that need one.
    """
    expect_instance(instance)
    if tolerance is None:
        tolerance = getattr(paths, "tolerance", None)
    if tolerance is not None and not (isinstance(tolerance, numbers.Real) and 0 <= tolerance <= 1):
        raise InputError(f"tolerance must be a number from 0 to 1, got {short_repr(tolerance)}")
    checked: list[Any] = list(rules) if is_list(rules) else [rules]
    for rule in checked:
        if not hasattr(rule, "name") or not hasattr(rule, "forbids"):
            raise InputError(
                f"a rule needs `name` and `forbids(first, second)`, got {short_repr(rule)}"
            )
    with naming_the_plugin_at_fault():
        given = {rule.name for rule in checked}
        checked += [rule for rule in instance.domain.rules() if rule.name not in given]
        checked = [r.for_instance(instance) if hasattr(r, "for_instance") else r for r in checked]
        costs = None if tolerance is not None else classic_costs(instance, paths)
        if costs is not None:
            tracks = classic_tracks(instance, paths, costs[0]) if checked else []
            fault = _with_breaches(instance, tracks, checked, None)
            return Validation(False, fault, None, None) if fault else _valid(instance, *costs)
        return _examine(instance, paths, checked, None if tolerance is None else float(tolerance))


def _examine(
    instance: Instance, paths: Plan, rules: list[Rule], tolerance: float | None
) -> Validation:
    from ._discs import first_overlap
    from ._executable import first_close_call
    from ._paths import obstacle_tracks, trace
    from ._places import first_shared_place
    from ._swaps import first_swap

    # A path that breaks off at its fault is true up to then, and nothing later can come first.
    tracks, fault = trace(instance, paths, tolerance)
    movers = tracks and tracks + obstacle_tracks(instance)
    if len(movers) > 1:
        faults = [fault, first_shared_place(instance, movers, tolerance or 0)]
        if instance.radii:
            fault = earliest([*faults, first_overlap(instance, movers, tolerance or 0)])
        else:
            fault = earliest([*faults, first_swap(instance, movers)])
        if instance.executable and not fault:
            fault = first_close_call(instance, movers, tolerance or 0)
        fault = _with_breaches(instance, tracks, rules, fault)
    if fault:
        return Validation(False, fault, None, None)
    fuel = math.fsum(track.fuel for track in tracks)
    return _valid(instance, [track.ticks[-1] for track in tracks], fuel)


def _with_breaches(
    instance: Instance, tracks: list[Track], rules: list[Rule], fault: Fault | None
) -> Fault | None:
    for rule in rules:
        fault = first_breach(instance, tracks, rule, fault) or fault
    return fault


def _valid(instance: Instance, costs: list[int] | list[float], fuel: float) -> Validation:
    total, longest = time_of(instance, sum(costs)), time_of(instance, max(costs, default=0))
    fuel = float(f"{fuel:.14g}")
    return Validation(True, None, total, longest, int(fuel) if fuel.is_integer() else fuel)
