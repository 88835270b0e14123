"""Which lifelong planner and task assigner a fleet uses, and their options."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any, TypeAlias, TypeVar

from .._io._files import File
from .._model._component import Component, build, options_of, plain
from .._model._errors import InputError, nearest
from .._registry._registry import Plugins, as_registry
from .._search._lifelong import LifelongPlanner, TaskAssigner
from .._search._site import Site
from .._solve._config import Layer
from .._solve._features import in_words, unmet

C = TypeVar("C", bound=Component)
Config: TypeAlias = File | Mapping[str, Any] | None
KEYS = {
    "version": "The version of this format: 1.",
    "planners": "Lifelong planners. The first that fits the map and suits the fleet is used.",
    "assigners": "Task assigners, likewise.",
    "patience": "After how many steps without progress a robot is rescued; 0 for never.",
    "options": "A table of options for each component: `[options.NAME]`.",
}
_DEFAULT = os.path.join(os.path.dirname(__file__), "default.toml")


class _Layer(Layer):
    def _check(self, key: str, value: object) -> None:
        if key not in KEYS:
            raise self.error(key, f"unknown key {key!r} for a lifelong run. {nearest(key, KEYS)}")
        if key in ("planners", "assigners"):
            is_list = isinstance(value, list | tuple) and all(type(n) is str for n in value)
            if not (is_list and value):
                raise self.error(key, f'{key} must be names, as in ["NAME"], got {value!r}')
        elif key == "patience":
            if type(value) is not int or value < 0:
                raise self.error(key, f"patience must be a whole number of steps, got {value!r}")
        else:
            super()._check(key, value)


class Setup:
    """A config: a planner's name, a TOML file or the same as a dict, and then `changes` to it."""

    def __init__(self, config: Config, plugins: Plugins = None, **changes: Any) -> None:
        self.registry = as_registry(plugins)
        if isinstance(config, str) and not config.lower().endswith(".toml"):
            config = None if config == "auto" else {"planners": [config]}
        default = _Layer.read(_DEFAULT)
        given = {key: value for key, value in changes.items() if value not in (None, {})}
        layers = [_Layer.read(each) for each in (config, given) if each]
        self.patience: int | None = None
        self._options: dict[str, dict[str, Any]] = {}
        for layer in layers:
            self.patience = layer.values.get("patience", self.patience)
            for name, options in layer.values.get("options", {}).items():
                self._options.setdefault(name, {}).update(options)
        self._planners = self._listed(LifelongPlanner, "planners", default, layers)
        self._assigners = self._listed(TaskAssigner, "assigners", default, layers)
        self.names = loaded = [each.name for each in (*self._planners, *self._assigners)]
        for layer in layers:
            for name in layer.values.get("options", {}).keys() - loaded:
                cause = f"options for {name!r}, which is not loaded. {nearest(name, loaded)}"
                raise layer.error(name, cause)

    def planner(self, site: Site, robots: int) -> LifelongPlanner:
        ranked = sorted(self._planners, key=lambda each: not each.suits(site, robots))
        return _first_that_fits(ranked, site)

    def assigner(self, site: Site) -> TaskAssigner:
        return _first_that_fits(self._assigners, site)

    def to_dict(self) -> dict[str, Any]:
        """The whole config, with every option's value."""
        return {
            "planners": [each.name for each in self._planners],
            "assigners": [each.name for each in self._assigners],
            **({} if self.patience is None else {"patience": self.patience}),
            "options": {
                each.name: {k: plain(own) for k in keys if (own := getattr(each, k)) is not None}
                for each in (*self._planners, *self._assigners)
                if (keys := options_of(type(each)))
            },
        }

    def _listed(self, kind: type[C], key: str, default: Layer, layers: list[Layer]) -> list[C]:
        layer = next((each for each in reversed(layers) if key in each.values), default)
        installed = {each.name for each in self.registry.all(kind)}
        names = [name for name in layer.values[key] if layer is not default or name in installed]
        built = []
        for name in names:
            try:
                built.append(build(self.registry.get(kind, name), self._options.get(name, {})))
            except InputError as error:
                setters = (each for each in layers if name in each.values.get("options", ()))
                source = next(setters, layer)
                raise (source.error(name, str(error)) if source.file else error) from None
        return built


def _first_that_fits(candidates: list[C], site: Site) -> C:
    causes = []
    for each in candidates:
        if not (missing := unmet(each.needs, site.features)):
            return each
        causes.append(f"the {each.kind} {each.name!r} needs {in_words(missing)}")
    raise InputError("; ".join(causes) or "the plugins for lifelong runs are not installed")
