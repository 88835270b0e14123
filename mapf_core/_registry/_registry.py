"""Finds installed plugins, and keeps one that is broken from harming the others."""

from __future__ import annotations

import functools
from collections.abc import Iterable
from inspect import isroutine
from types import ModuleType
from typing import NamedTuple, TypeAlias, TypeGuard, TypeVar, cast

import pluggy

from .._model._component import Component, declaration_fault, nearest_component
from .._model._errors import InputError, PluginError, nearest
from .._model._plugin_errors import describe
from . import _entry_points, _hooks

C = TypeVar("C", bound=Component)
P = TypeVar("P")


class Entry(NamedTuple):
    """A component and the plugin that brought it."""

    component: type[Component]
    plugin: str


class Fault(NamedTuple):
    """Why a plugin, or one of its components, was left out."""

    plugin: str
    cause: str


class _Manager(pluggy.PluginManager):
    def parse_hookimpl_opts(self, plugin: object, name: str) -> pluggy.HookimplOpts | None:
        # pluggy takes long over each name, and few of a module's are functions.
        if isinstance(plugin, ModuleType) and not isroutine(vars(plugin).get(name)):
            return None
        return super().parse_hookimpl_opts(plugin, name)


class Registry:
    """The components of the installed plugins, and of any `extra` ones, which `register` takes.

    `faults` lists the installed plugins that were left out, and why.
    """

    def __init__(self, *extra: object) -> None:
        self.faults: list[Fault] = []
        """The installed plugins that were left out, each with the reason."""
        self._entries: dict[tuple[str, str], Entry] = {}
        for point in _entry_points.installed():
            try:
                self._add(self._components(point.load()), point.name)
            except PluginError as error:
                self.faults.append(Fault(point.name, str(error)))
            except (Exception, SystemExit) as error:
                self.faults.append(Fault(point.name, f"failed to load: {describe(error)}"))
        for plugin in extra:
            self.register(plugin)

    def __getstate__(self) -> dict[str, object]:
        """Solvers are pickled for other processes, and the manager holds modules."""
        return {name: value for name, value in vars(self).items() if name != "_manager"}

    @functools.cached_property
    def _manager(self) -> pluggy.PluginManager:
        manager = _Manager(_hooks.PROJECT)
        manager.add_hookspecs(_hooks)
        return manager

    def register(self, plugin: P) -> P:
        """Add a component class, or a module or object with hooks, and return it.

        A module without hooks gives the components that it defines. A class that is defined
        again, as when a notebook's cell is run twice, takes the place of the older one.
        """
        name = getattr(plugin, "__name__", type(plugin).__name__)
        try:
            self._add(self._components(plugin), name)
        except PluginError as error:
            raise PluginError(f"plugin {name!r} {error}") from error
        except Exception as error:
            raise PluginError(f"plugin {name!r} failed to load: {describe(error)}") from error
        return plugin

    def entries(self) -> list[Entry]:
        """Every component, with the plugin that brought it."""
        return list(self._entries.values())

    def all(self, kind: type[C]) -> list[type[C]]:
        """Every component of a kind, given as its base class."""
        found = [entry.component for key, entry in self._entries.items() if key[0] == kind.kind]
        return cast("list[type[C]]", found)

    def get(self, kind: type[C], name: str) -> type[C]:
        """The class of that kind and name. An `InputError` suggests a near name."""
        if entry := self._entries.get((kind.kind, name)):
            return cast("type[C]", entry.component)
        others = [other for other, known in self._entries if known == name]
        hint = f" ({name!r} is a {others[0]})" if others else ""
        raise InputError(
            f"unknown {kind.kind} {name!r}{hint}. "
            + nearest_component(name, self.all(kind))
            + why_missing(self)
        )

    def _components(self, plugin: object) -> list[type[Component]]:
        version = getattr(plugin, "MAPF_HOOK_VERSION", 1)
        if version != _hooks.HOOK_VERSION:
            raise PluginError(
                f"targets hook version {version!r}, but this mapf-core has {_hooks.HOOK_VERSION}"
            )
        if _is_component(plugin):
            return [plugin]
        if isinstance(plugin, Component):
            raise PluginError("is an object; give its class, and set its options in the config")
        hooked = self._hooked(plugin)
        if hooked is not None:
            return hooked
        if isinstance(plugin, ModuleType):
            public = [value for key, value in vars(plugin).items() if not key.startswith("_")]
            own = [
                each
                for each in public
                if _is_component(each) and f"{each.__module__}.".startswith(f"{plugin.__name__}.")
            ]
            # A class without a name of its own is a base, unless nothing derives from it.
            own = [c for c in own if "name" in vars(c) or not any(c in d.__bases__ for d in own)]
            if own or not public:
                return own
        raise PluginError("is not a component class, and has neither such classes nor hooks")

    def _hooked(self, plugin: object) -> list[type[Component]] | None:
        """What a plugin's hooks return; None if it has none."""
        kinds = {hook: kind for kind, hook in _hooks.HOOKS.items()}
        try:
            self._manager.register(plugin, "candidate")
            callers = self._manager.get_hookcallers(plugin) or []
            # Called one plugin at a time, so that each component is known by its plugin.
            components = []
            for caller in callers:
                if caller.name not in kinds:
                    raise PluginError(f"has no hook {caller.name!r}. {nearest(caller.name, kinds)}")
                (returned,), kind = caller() or [None], kinds[caller.name]
                if not isinstance(returned, Iterable):
                    raise PluginError(f"returns {returned!r} from {caller.name}, not a list")
                for component in returned:
                    if not _is_component(component) or component.kind != kind:
                        raise PluginError(
                            f"returns {component!r} from {caller.name}, not a {kind} class"
                        )
                    components.append(component)
        except pluggy.PluginValidationError as error:
            raise PluginError(f"has a hook with the wrong signature: {error}") from error
        finally:
            self._manager.unregister(name="candidate")
        return components if callers else None

    def _add(self, components: list[type[Component]], plugin: str) -> None:
        """All of a plugin's components, or none."""
        entries = dict(self._entries)
        for component in components:
            if fault := declaration_fault(component):
                raise PluginError(f"has a {component.kind}, {component.__name__}, {fault}")
            key = component.kind, component.name
            owner = entries.setdefault(key, Entry(component, plugin))
            if _full_name(owner.component) != _full_name(component):
                raise PluginError(
                    f"takes the {component.kind} name {component.name!r}, "
                    f"which plugin {owner.plugin!r} already uses"
                )
            entries[key] = owner._replace(component=component)
        self._entries = entries


Plugins: TypeAlias = Registry | Iterable[object] | type[Component] | ModuleType | None


def as_registry(plugins: Plugins) -> Registry:
    if isinstance(plugins, Registry):
        return plugins
    if isinstance(plugins, Iterable) and not isinstance(plugins, str):
        return Registry(*plugins)
    return Registry() if plugins is None else Registry(plugins)


def why_missing(registry: Registry) -> str:
    """Why a component may be unknown, to end an error with."""
    faults = "".join(f"\nPlugin {plugin!r} {cause}" for plugin, cause in registry.faults)
    return faults or " A plugin that is not installed needs --plugin, or `plugins=` in Python."


def _is_component(value: object) -> TypeGuard[type[Component]]:
    return isinstance(value, type) and issubclass(value, Component) and hasattr(value, "kind")


def _full_name(component: type) -> tuple[str, str]:
    return component.__module__, component.__qualname__
