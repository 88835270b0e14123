"""Why a component is refused, and the ways out."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence

from .._model._component import Component
from .._model._options import COMPILED_TO
from .._search._parts import Detector
from .._search._rule import Rule
from .._search._search import Search
from ._features import RULE_FEATURES, in_words, unmet
from ._solver import Solver

_FORMS = {
    "stay": "a stay at a waypoint",
    "closed": "an agent's closed lanes",
    "under_way": "a start in the middle of a move",
    "exclusive_edges": "an edge in an exclusive group",
    "executable": "an executable plan",
}


class Misfit(Exception):
    """A component lacks features that it needs, or does not support options of the instance."""

    def __init__(
        self,
        component: Component,
        features: Collection[str],
        missing: Sequence[str] = (),
        unsupported: Sequence[str] = (),
    ) -> None:
        self._component, self._features = component, features
        self._missing, self._unsupported = missing, unsupported

    def explain(self, solver: Solver, written: Collection[str], fitting: Iterable[str]) -> str:
        """`written` has the instance's options as the user gave them."""
        component = self._component
        options = (
            "the objective fuel" if name == "fuel" else f"the option {name}"
            for name in self._unsupported
        )
        fault = f"needs {in_words(self._missing)}" if self._missing else None
        fault = fault or f"does not support {' or '.join(options)}"
        listed = ", ".join(fitting)
        sentences = [
            f"{solver.name}: {component.kind} {component.name!r} {fault}.",
            self._forms_at_fault(written),
            self._rule_at_fault(solver),
            self._what_to_load(solver) or self._how_to_leave_out(),
            listed and f"Presets that fit: {listed}.",
        ]
        return " ".join(filter(None, sentences))

    def _forms_at_fault(self, written: Collection[str]) -> str:
        implied = {*self._unsupported} - {*written}
        forms = [_FORMS[form] for form in _FORMS if form in written and implied & COMPILED_TO[form]]
        return f"That is needed for {' and for '.join(forms)}." if forms else ""

    def _rule_at_fault(self, solver: Solver) -> str:
        if not RULE_FEATURES & {*self._missing}:
            return ""
        adder = next((p for p in solver.parts if isinstance(p, Detector) and p.adds_rules), None)
        if adder is None:
            return "The domain has rules of its own."
        if isinstance(adder, Rule):
            return f"Detector {adder.name!r} adds a rule."
        return (
            f"Detector {adder.name!r} adds a rule; if it only reports collisions, "
            "give it `adds_rules = False`."
        )

    def _what_to_load(self, solver: Solver) -> str:
        givers = [
            each
            for each, _ in solver.registry.entries()
            if self._missing
            and not unmet(each.needs, {*self._features, "collisions"})
            and not unmet(self._missing[:1], each.provides)
        ]
        if not givers:
            return ""
        kind, search = givers[0].kind, next(iter(solver.searches))
        names = " or ".join(repr(each.name) for each in givers if each.kind == kind)
        how = f"in place of {search!r}" if kind == "search" else "as well"
        return f"Load the {kind} {names} {how}."

    def _how_to_leave_out(self) -> str:
        name = self._component.name
        if isinstance(self._component, Search | Rule):
            return ""
        return (
            f'Drop {name!r} with `without = ["{name}"]` or --without {name}, '
            f'or skip it where it does not fit with `optional = ["{name}"]`.'
        )
