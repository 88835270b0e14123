"""The config file: which parts a solver is made of, and their options."""

from __future__ import annotations

import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from typing import Any

from .._io._files import File, file_name, read_text
from .._model._errors import InputError, nearest, version_fault
from ._settings import RUN_KEYS

CONFIG_VERSION = 1
LISTS = (
    "detectors",
    "priorities",
    "heuristics",
    "repairs",
    "feasibility_tests",
    "low_level_searches",
    "cuts",
    "neighborhoods",
)
_NAME_LISTS = (*LISTS, "optional", "with", "without")
_TEXTS = ("extends", "description", "search", "objective")
KEYS = {
    "version": "The version of this format: 1.",
    "extends": "A preset, or a config file relative to this one, to start from.",
    "description": "One line about the solver.",
    "search": "The name of the search.",
    "objective": "`sum_of_costs` (the default), `makespan` or `fuel`. `--objective` overrides it.",
    "detectors": "The detectors, in the order they are asked. Replaces the list that it extends.",
    "priorities": "Likewise. The first that fits chooses the conflict to split.",
    "heuristics": "Likewise. The highest estimate counts.",
    "repairs": "Likewise. The first that repairs a node is taken.",
    "feasibility_tests": "Likewise. The first that has an answer counts.",
    "low_level_searches": "Likewise. The first that fits replaces the kernel's own.",
    "cuts": "Likewise. A search that solves a linear program asks them all.",
    "neighborhoods": "Likewise. A large neighbourhood search favours those that pay.",
    "with": "Parts to put at the front of their lists, and searches to join the solver's own.",
    "without": "Parts to take out of their lists, and searches that the solver can do without.",
    "optional": "Parts to leave out where they do not fit. A `Rule` is never left out.",
    "run": "A table of defaults for `seed`, `threads`, `time_limit`, `memory_limit` and `gap`.",
    "options": "A table of options for each component: `[options.NAME]`.",
}
_PRESETS = os.path.join(os.path.dirname(__file__), "presets")


def presets() -> list[str]:
    """The names of the solvers that come with the package."""
    return sorted(name.removesuffix(".toml") for name in os.listdir(_PRESETS))


class Layer:
    """One config, checked for shape. The layer it `extends` is read separately."""

    def __init__(self, origin: str, values: Mapping[str, Any], text: str = "", file: str = ""):
        self.origin, self.values, self.file, self._text = origin, values, file, text
        if fault := version_fault(values.get("version", CONFIG_VERSION), CONFIG_VERSION):
            raise self.error("version", fault)
        for key, value in values.items():
            self._check(key, value)

    @classmethod
    def read(cls, source: File | Mapping[str, Any], folder: str = "") -> Layer:
        if isinstance(source, Mapping):
            return cls("config", source)
        name = file_name(source)
        if isinstance(source, str) and name in presets():
            origin, file = name, os.path.join(_PRESETS, f"{name}.toml")
        else:
            origin = file = os.path.join(folder, name)
            if not (os.path.exists(file) or name.lower().endswith(".toml")):
                raise InputError(
                    f"{name!r} is neither a preset nor a config file. {nearest(name, presets())}"
                )
        text = read_text(file)
        try:
            return cls(origin, tomllib.loads(text), text, os.path.realpath(file))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(f"{origin}: not valid TOML: {error}") from error
        except InputError:
            raise
        except ValueError as error:
            raise InputError(f"{origin}: a number is too long") from error

    def error(self, word: object, cause: str) -> InputError:
        """An error that points at the first line with `word` outside a comment."""
        found = re.search(rf"(?m)^[^#\n]*?(?<![\w-]){re.escape(str(word))}(?![\w-])", self._text)
        line = f", line {self._text.count(chr(10), 0, found.end()) + 1}" if found else ""
        return InputError(f"{self.origin}{line}: {cause}")

    def _check(self, key: str, value: object) -> None:
        if key not in KEYS:
            hint = "It belongs under [run]." if key in RUN_KEYS else nearest(key, KEYS)
            raise self.error(key, f"unknown key {key!r}. {hint}")
        if key in _TEXTS and not isinstance(value, str):
            raise self.error(key, f"{key} must be text, got {value!r}")
        if key in _NAME_LISTS and not (
            isinstance(value, list | tuple) and all(isinstance(name, str) for name in value)
        ):
            raise self.error(key, f'{key} must be a list of names, as in ["NAME"], got {value!r}')
        if key == "options" and not (
            isinstance(value, Mapping) and all(isinstance(v, Mapping) for v in value.values())
        ):
            raise self.error(key, "options must be tables, each headed [options.NAME]")
        if key == "run":
            self._check_run(value)

    def _check_run(self, table: object) -> None:
        if not isinstance(table, Mapping):
            raise self.error("run", "run must be a table, headed [run]")
        for key, value in table.items():
            if key not in RUN_KEYS:
                raise self.error(key, f"[run] has no key {key!r}. {nearest(key, RUN_KEYS)}")
            if value is None or isinstance(value, bool):
                raise self.error(key, f"{key} must be a number, got {value!r}")
            try:
                RUN_KEYS[key](value)
            except InputError as error:
                raise self.error(key, str(error)) from None


def read_layers(source: File | Mapping[str, Any]) -> list[Layer]:
    """A config and those that it extends, the base first."""
    layers = [Layer.read(source)]
    while (base := layers[0].values.get("extends")) is not None:
        try:
            layer = Layer.read(base, os.path.dirname(layers[0].origin))
        except InputError as error:
            raise layers[0].error("extends", str(error)) from error
        if any(layer.file == other.file for other in layers):
            raise layers[0].error("extends", f"{base!r} leads back to this file")
        layers.insert(0, layer)
    return layers


def to_toml(config: Mapping[str, Any]) -> str:
    return "\n".join(_lines(config)).lstrip() + "\n"


def _lines(table: Mapping[str, Any], name: str = "") -> Iterator[str]:
    """A table's own values, then the tables within it."""
    values = {key: value for key, value in table.items() if not isinstance(value, Mapping)}
    if name and (values or not table):
        yield from ("", f"[{name}]")
    for key, value in values.items():
        if isinstance(value, list) and value and isinstance(value[0], Mapping):
            yield from (f"{_key(key)} = [", *(f"  {_value(row)}," for row in value), "]")
        else:
            yield f"{_key(key)} = {_value(value)}"
    for key in (key for key in table if key not in values):
        yield from _lines(table[key], f"{name}.{_key(key)}" if name else key)


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)


def _value(value: object) -> str:
    import json

    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{_key(k)} = {_value(v)}' for k, v in value.items())}}}"
    if isinstance(value, list | tuple | set | frozenset):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, float):
        return repr(value)
    return json.dumps(value, ensure_ascii=False, default=str).replace("\x7f", "\\u007f")
