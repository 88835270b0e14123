"""Which of a solver's parts fit an instance, and what the whole then guarantees."""

from __future__ import annotations

import contextlib
import functools
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import TypeVar

from .._model._binding import options_to_solve
from .._model._component import Component
from .._model._domain import Domain
from .._model._errors import InputError, PluginError
from .._model._instance import Instance
from .._model._result import Objective
from .._search._context import Parts
from .._search._feasibility import FeasibilityTest
from .._search._low_level import LowLevelSearch
from .._search._parts import Detector, Heuristic, Priority, Repair
from .._search._rule import Rule
from .._search._search import Search, relied_on
from ._config import presets
from ._features import RULE_FEATURES, features_of, in_words, unmet
from ._misfit import Misfit
from ._solver import Solver, compose

C = TypeVar("C", bound=Component)


def fit(solver: Solver, instance: Instance, objective: Objective, *, advise: bool = True) -> Parts:
    """Leave out the optional parts that do not fit, and refuse any other misfit by name.

    With `advise`, the refusal lists the presets that fit, which takes longer than a small solve.
    """
    try:
        parts = _fit(solver, instance, objective)
    except Misfit as misfit:
        fitting = _presets_that_fit(solver, instance, objective) if advise else ()
        raise InputError(misfit.explain(solver, instance.options, fitting)) from None
    return _completed(solver, instance, parts)


def _refit(solver: Solver, instance: Instance, objective: Objective) -> Parts | None:
    try:
        return _completed(solver, instance, _fit(solver, instance, objective))
    except (Misfit, InputError):
        return None


def _completed(solver: Solver, instance: Instance, parts: Parts) -> Parts:
    parts, objective = parts._replace(refit=functools.partial(_refit, solver)), parts.objective
    if parts.rules:
        # A part may need what a rule provides, and then there is no solver without the rules.
        with contextlib.suppress(Misfit, InputError):
            return parts._replace(without_rules=_fit(solver, instance, objective, rules=False))
    return parts


def _presets_that_fit(solver: Solver, instance: Instance, objective: Objective) -> Iterator[str]:
    """With the solver's own rules added, since those are part of the problem."""
    rules = [rule.name for rule in solver.rules]
    refused, _, _changes = solver.name.partition(" ")
    for preset in (name for name in presets() if name != refused):
        with contextlib.suppress(Misfit, InputError):
            if not _fit(
                compose(preset, add=rules, plugins=solver.registry), instance, objective
            ).unsound:
                yield preset


def _fit(solver: Solver, instance: Instance, objective: Objective, rules: bool = True) -> Parts:
    options = options_to_solve(instance, objective)
    first, domain = next(iter(solver.searches.values())), instance.domain
    needed = relied_on(first, solver.searches)
    features = {objective, *options, *features_of(instance), *_provided(needed)}
    if missing := unmet(domain.needs, features):
        name = getattr(domain, "name", type(domain).__name__)
        raise InputError(f"domain {name!r} needs {in_words(missing)}")
    for search in needed:
        _supports(solver, search, options)
    loaded = [p for p in _with_rules_of(domain, solver.parts) if rules or not isinstance(p, Rule)]
    features |= _rule_features(
        part
        for part in loaded
        if isinstance(part, Detector)
        and not unmet(part.needs, features | RULE_FEATURES)
        and options <= {*part.supports}
    )
    parts = [part for part in loaded if _fits(solver, part, features)]
    parts = [part for part in parts if _supports(solver, part, options)]
    parts = [part.for_instance(instance) if isinstance(part, Rule) else part for part in parts]
    features |= _provided(parts)
    for search in needed:
        _fits(solver, search, features)
    searches = {
        name: search
        for name, search in solver.searches.items()
        if search in needed
        or not any(
            unmet((*each.needs, *each.sound_with), features) or options - {*each.supports}
            for each in relied_on(search, solver.searches)
        )
    }

    unsound = [
        f"{each.kind} {each.name!r} is sound only with {in_words(missing[:1])}"
        for each in (*needed, *parts)
        if (missing := unmet(each.sound_with, features))
    ]
    # A search promises no more than those that it hands its work to.
    optimal = not unsound and all(each.optimal for each in needed)
    wanted = [each.complete_with for each in needed]
    lacking = any(unmet(needs or (), features) for needs in wanted)
    complete = not (unsound or None in wanted or lacking)
    guarantee = (
        f"a plan is valid, but no more: {unsound[0]}"
        if unsound
        else _guarantee(first, optimal, complete, None in wanted, objective)
    )
    return Parts(
        objective=objective,
        features=frozenset(features),
        searches=searches,
        loaded=parts,
        low_level_search=next(iter(_only(LowLevelSearch, parts)), None),
        feasibility_tests=_only(FeasibilityTest, parts),
        detectors=_only(Detector, parts),
        rules=_only(Rule, parts),
        priority=next(iter(_only(Priority, parts)), None),
        heuristics=_only(Heuristic, parts),
        repairs=_only(Repair, parts),
        unsound=unsound,
        optimal=optimal,
        complete=complete,
        guarantee=guarantee,
    )


def _with_rules_of(domain: Domain, parts: Sequence[Component]) -> list[Component]:
    rules = list(domain.rules())
    for rule in rules:
        if not isinstance(rule, Rule) or not hasattr(rule, "name"):
            raise PluginError(f"a domain's rules must be named Rule objects, got {rule!r:.80}")
    names = {rule.name for rule in rules}
    return [*rules, *(part for part in parts if part.name not in names)]


def _guarantee(
    search: Search, optimal: bool, complete: bool, may_miss: bool, objective: Objective
) -> str:
    factor = search.suboptimality()
    quality = "optimal" if factor == 1 else f"within {factor} times the optimum"
    if factor is None or (search.optimal and not optimal):
        quality = "valid"
    if complete:
        return f"a plan is {quality}, and given time there is always a verdict"
    if may_miss:
        return f"a plan is {quality}, but the search may miss one"
    if objective == "fuel":
        return f"a plan is {quality}, but since waiting is free the search may never end"
    return f"a plan is {quality}, but on an unsolvable instance the search may never end"


def _fits(solver: Solver, component: Component, features: Collection[str]) -> bool:
    if (missing := unmet(component.needs, features)) and not _is_optional(solver, component):
        raise Misfit(component, features, missing=missing)
    return not missing


def _supports(solver: Solver, component: Component, options: frozenset[str]) -> bool:
    if (unknown := options - {*component.supports}) and not _is_optional(solver, component):
        raise Misfit(component, (), unsupported=sorted(unknown))
    return not unknown


def _is_optional(solver: Solver, component: Component) -> bool:
    return component.name in solver.optional and not isinstance(component, Rule | Search)


def _rule_features(detectors: Iterable[Detector]) -> set[str]:
    adders = [detector for detector in detectors if detector.adds_rules]
    if not adders:
        return RULE_FEATURES
    return {"move-rules"} if all(isinstance(d, Rule) and d.timeless for d in adders) else set()


def _provided(components: Iterable[Component]) -> set[str]:
    return {feature for component in components for feature in component.provides}


def _only(kind: type[C], parts: Sequence[Component]) -> list[C]:
    return [part for part in parts if isinstance(part, kind)]
