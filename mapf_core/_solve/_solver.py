"""Composition: names in a config become components, once, before any search begins."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar, cast, get_args

from .._io._files import File
from .._model._component import Component, build, nearest_component, options_of, plain
from .._model._errors import InputError, nearest
from .._model._plugin_errors import naming_the_plugin_at_fault
from .._model._result import Objective
from .._registry._registry import Plugins, Registry, as_registry, why_missing
from .._search._cut import Cut
from .._search._feasibility import FeasibilityTest
from .._search._low_level import LowLevelSearch
from .._search._neighborhood import Neighborhood
from .._search._parts import Detector, Heuristic, Priority, Repair
from .._search._rule import Rule
from .._search._search import Search
from ._config import CONFIG_VERSION, LISTS, Layer, read_layers, to_toml
from ._lineup import Lineup
from ._settings import RUN_KEYS

C = TypeVar("C", bound=Component)
_KINDS: dict[str, type[Component]] = dict(
    zip(
        LISTS,
        (Detector, Priority, Heuristic, Repair, FeasibilityTest, LowLevelSearch, Cut, Neighborhood),
        strict=True,
    )
)


class Solver:
    """A search and its parts, ready for `solve`. Make one with `compose`."""

    def __init__(self, name: str, layers: list[Layer], registry: Registry) -> None:
        self.name = name
        """What results and tables call it."""
        self.description = ""
        """The config's one line about it."""
        self.objective: Objective = "sum_of_costs"
        """What it minimises, unless `solve` is given another objective."""
        self.run: dict[str, Any] = {}
        """The config's `[run]` table, whose values `solve` uses unless it is given others."""
        self.registry = registry
        """Where its components were found."""
        self._search: str | None = None
        self._options: dict[str, dict[str, Any]] = {}
        self._layers = layers
        lineup = Lineup(registry, lambda name: self._build(Search, name))
        for layer in layers:
            self._apply_settings(layer, lineup)
        if self._search is None:
            raise layers[-1].error(
                "search", 'name a search with search = "NAME", or a preset with extends = "auto"'
            )
        with naming_the_plugin_at_fault():
            self.searches: dict[str, Search] = lineup.searches(self._search, layers[-1])
            """The config's own search first, then those to which it hands work."""
            self._left_out: list[str] = lineup.left_out(self.searches.values())
        self._defaults: dict[str, list[str]] = self._default_lists()
        self._names: dict[str, list[str]] = {k: list(v) for k, v in self._defaults.items()}
        self.optional: set[str] = {name for names in self._defaults.values() for name in names}
        """The names of the parts that are left out where they do not fit."""
        for layer in layers:
            self._apply_lists(layer, lineup)
        self.parts: list[Component] = [
            self._build(_KINDS[key], name) for key in LISTS for name in self._names[key]
        ]
        """Its detectors, priorities, heuristics and other parts, before fitting."""
        self._check_options_are_used()

    def __repr__(self) -> str:
        return f"<Solver {self.name}>"

    @property
    def rules(self) -> list[Rule]:
        """The rules that its detectors add to the problem, for `validate`."""
        return [part for part in self.parts if isinstance(part, Rule)]

    def to_dict(self) -> dict[str, Any]:
        """The whole config with every option's value, which `compose` reads back."""
        components = [*self.searches.values(), *self.parts]
        options = {
            each.name: {key: plain(own) for key in keys if (own := getattr(each, key)) is not None}
            for each in components
            if (keys := options_of(type(each)))
        }
        # Lists at their defaults are left out, so that an older config keeps its identity in
        # benchmark databases.
        lists = {
            k: list(v) for k, v in self._names.items() if v != self._defaults[k] or k in LISTS[:4]
        }
        return {
            "version": CONFIG_VERSION,
            **({"description": self.description} if self.description else {}),
            "search": self._search,
            "objective": self.objective,
            **lists,
            **({"without": list(self._left_out)} if self._left_out else {}),
            "optional": [
                name for names in lists.values() for name in names if name in self.optional
            ],
            **({"run": dict(self.run)} if self.run else {}),
            "options": options,
        }

    def to_toml(self) -> str:
        """The same as the text of a config file."""
        return to_toml(self.to_dict())

    def _apply_settings(self, layer: Layer, lineup: Lineup) -> None:
        values = layer.values
        self.description = values.get("description", "")
        self.run |= {key: RUN_KEYS[key](value) for key, value in values.get("run", {}).items()}
        if "objective" in values:
            try:
                self.objective = checked_objective(values["objective"])
            except InputError as error:
                raise layer.error("objective", str(error)) from None
        if "search" in values:
            self._search = self._find(layer, Search, values["search"]).name
        for name, options in values.get("options", {}).items():
            self._options.setdefault(name, {}).update(options)
        for key, change in (("with", lineup.add), ("without", lineup.leave_out)):
            for name in values.get(key, ()):
                if self._is_search(name, lineup):
                    change(name, layer)

    @naming_the_plugin_at_fault()
    def _default_lists(self) -> dict[str, list[str]]:
        lists: dict[str, list[str]] = {key: [] for key in LISTS}
        names = (name for search in self.searches.values() for name in search.default_parts())
        for name in dict.fromkeys(names):
            lists[self._list_of(self._layers[-1], name)].append(name)
        return lists

    def _apply_lists(self, layer: Layer, lineup: Lineup) -> None:
        values = layer.values
        for key, kind in _KINDS.items():
            if key in values:
                found = (self._find(layer, kind, name).name for name in values[key])
                self._names[key] = list(dict.fromkeys(found))
        added, dropped = (
            [name for name in values.get(key, ()) if not self._is_search(name, lineup)]
            for key in ("with", "without")
        )
        for name in added:
            names = self._names[self._list_of(layer, name)]
            self.optional.discard(name)
            # First, so that a specialised part is asked before the general ones.
            names[:] = [name, *names] if name not in names else names
        for name in dropped:
            self._expect_loaded(layer, name, "leave out")
            self._names = {k: [n for n in names if n != name] for k, names in self._names.items()}
        for name in values.get("optional", ()):
            self._expect_loaded(layer, name, "make optional")
            self.optional.add(name)

    def _find(self, layer: Layer, kind: type[C], name: str) -> type[C]:
        try:
            return self.registry.get(kind, name)
        except InputError as error:
            raise layer.error(name, str(error)) from None

    def _list_of(self, layer: Layer, name: str) -> str:
        known = {key: [c.name for c in self.registry.all(kind)] for key, kind in _KINDS.items()}
        keys = [key for key, names in known.items() if name in names]
        if len(keys) > 1:
            raise layer.error(name, f"{name!r} is among both {' and '.join(keys)}; list it there")
        if not keys:
            choices = nearest_component(name, [*self._all_parts(), *self.registry.all(Search)])
            faults = why_missing(self.registry)
            raise layer.error(name, f"unknown part {name!r}. {choices}{faults}")
        return keys[0]

    def _expect_loaded(self, layer: Layer, name: str, verb: str) -> None:
        loaded = [each for names in self._names.values() for each in names]
        if name not in loaded:
            if name in self.searches:
                cause = "a search that the solver can do without is optional already"
                raise layer.error(name, f"cannot {verb} {name!r}: {cause}")
            known = [*self._all_parts(), *self.registry.all(Search)]
            choices = nearest_component(
                name, (c for c in known if c.name in {*loaded, *self.searches})
            )
            raise layer.error(name, f"cannot {verb} {name!r}, which is not loaded. {choices}")

    def _all_parts(self) -> list[type[Component]]:
        return [part for kind in _KINDS.values() for part in self.registry.all(kind)]

    def _is_search(self, name: str, lineup: Lineup) -> bool:
        return lineup.knows(name) and all(part.name != name for part in self._all_parts())

    def _build(self, kind: type[C], name: str) -> C:
        options = self._options.get(name, {})
        setters = [each for each in self._layers if name in each.values.get("options", ())]
        layer = (setters or self._layers)[-1]
        component = self._find(layer, kind, name)
        try:
            return build(component, options)
        except InputError as error:
            word = next((key for key in options if repr(key) in str(error)), name)
            raise layer.error(word, str(error)) from None

    def _check_options_are_used(self) -> None:
        """Options that a base config gives to a part since left out are no mistake."""
        loaded = [*self.searches, *(part.name for part in self.parts)]
        own = self._layers[-2:] if self._layers[-1].origin == _CHANGES else self._layers[-1:]
        # A changed option can also unload a search that another one used.
        searches = (search.name for search in self.registry.all(Search))
        dropped = {*own[-1].values.get("without", ()), *searches}
        for layer in own:
            for name in layer.values.get("options", ()):
                if name not in loaded and (layer is own[-1] or name not in dropped):
                    cause = f"options for {name!r}, which is not loaded. {nearest(name, loaded)}"
                    raise layer.error(name, cause)


_CHANGES = "solver"


def compose(
    config: File | Mapping[str, Any] = "auto",
    *,
    add: Iterable[str | type[Component]] = (),
    without: Iterable[str] = (),
    options: Mapping[str, Mapping[str, object]] | None = None,
    name: str | None = None,
    plugins: Plugins = None,
) -> Solver:
    """A solver from a preset's name, a TOML file or the same as a dict, with optional changes.

    `add` takes the names of parts or searches, or their classes, which then need no other
    registering.
    """
    layers, registry = read_layers(config), as_registry(plugins)
    label = layers[-1].origin
    added = [
        registry.register(part).name if isinstance(part, type) else part
        for part in ([add] if isinstance(add, str | type) else add)
    ]
    dropped = [without] if isinstance(without, str) else list(without)
    if added or dropped or options:
        layers.append(
            Layer(_CHANGES, {"with": added, "without": dropped, "options": options or {}})
        )
        label += "".join([*(f" +{n}" for n in added), *(f" -{n}" for n in dropped)])
        for part, values in (options or {}).items():
            label += "".join(f" {part}.{key}={value}" for key, value in values.items())
    return Solver(name or label, layers, registry)


def checked_objective(name: object) -> Objective:
    if name not in get_args(Objective):
        raise InputError(f"unknown objective {name!r}. {nearest(name, get_args(Objective))}")
    return cast("Objective", name)
