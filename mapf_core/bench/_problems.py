"""From a suite's [[instances]] tables to problems: maps x scenarios x neighbourhoods."""

from __future__ import annotations

import contextlib
import glob
import inspect
import json
import os
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import attrs

from .._io._assemble import RANDOM_NOTE
from .._io._load import instance_to_json, load
from .._model._component import options_of
from .._model._errors import InputError
from .._model._instance import Instance
from .._model._short_repr import short_repr
from .._registry._registry import Registry
from ._series import Problem, digest
from ._table import Table

_MODEL = ("radius", "tick", "wait")
_ENDLESS = 2**31
_NAMES = ("weight", "fleet")
_FLAGS = {
    name: parameter.default
    for name, parameter in inspect.signature(load).parameters.items()
    if name not in ("file", "agents", "k", "neighbors", "plan", "seed", "plugins")
}
"""The arguments of `load` that a table passes on as they are, with their defaults."""
KEYS = ("maps", "scenarios", "random_scenarios", "neighbors", "agents", *_FLAGS)


def read_problems(
    blocks: Sequence[Table], root: str, most: int | None, registry: Registry
) -> list[Problem]:
    """`most` caps the scenarios of each map. Patterns are relative to `root`."""
    for block in blocks:
        block.allow(KEYS)
    problems = []
    for block, map, map_name, scenarios in maps_with_scenarios(blocks, root, most):
        found: list[Problem] = []
        for scenario, name in scenarios:
            instance = _load(block, root, map, scenario, registry)
            found += _on_each_grid(block, map_name, name, instance, registry)
        if not any(problem.counts for problem in found):
            raise block.error("agents", f"no scenario of {map} has that many agents")
        problems += found
    return problems


def maps_with_scenarios(
    blocks: Sequence[Table], root: str, most: int | None
) -> Iterator[tuple[Table, str, str, list[tuple[str | int | None, str]]]]:
    """Each table's maps, each with its name and with its scenarios and their names."""
    plans = []
    for block in blocks:
        if not (maps := _matches(block, "maps", root)):
            raise block.error("maps", "an [[instances]] table needs maps")
        plans += [(block, map, _scenarios(block, root, map)[:most]) for map in maps]
    map_names = _names(map for _, map, _ in plans)
    for block, map, scenarios in plans:
        names = _names(each for each in scenarios if isinstance(each, str))
        named = [
            (each, f"random-{each}" if isinstance(each, int) else names.get(each or "", ""))
            for each in scenarios
        ]
        yield block, map, map_names[map], named


def _matches(block: Table, key: str, root: str, map: str = "") -> list[str]:
    files = []
    for pattern in block.several(key, str, "file names or patterns"):
        plain = pattern.replace("{map}", _stem(map))
        found = [plain]
        if "\0" not in plain and not os.path.isfile(os.path.join(root, plain)):
            escaped = pattern.replace("{map}", glob.escape(_stem(map)))
            found = glob.glob(escaped, root_dir=root or None, recursive=True)
        if not (found := [file for file in found if os.path.isfile(os.path.join(root, file))]):
            raise block.error(
                pattern,
                f"no file matches {plain!r} in {root or 'the current folder'}; "
                "if the files are elsewhere, give their folder after the suite",
            )
        # These may name a series, which must be the same one on every system.
        files += sorted((os.path.normpath(f).replace(os.sep, "/") for f in found), key=natural)
    return list(dict.fromkeys(files))


def natural(text: str) -> list[Any]:
    """A sort key that puts random-2 before random-10."""
    parts = re.split(r"([0-9]{1,30})", text.lower())
    return [int(part) if i % 2 else part for i, part in enumerate(parts)]


def _scenarios(block: Table, root: str, map: str) -> Sequence[str | int | None]:
    """Files, seeds of random agents, or None for the map file's own agents."""
    drawn = block.number("random_scenarios", whole=True)
    if drawn and ("scenarios" in block.values or _largest(block) is None):
        cause = "random_scenarios takes the place of scenarios, and needs a largest count of agents"
        raise block.error("random_scenarios", cause)
    return range(1, drawn + 1) if drawn else _matches(block, "scenarios", root, map) or [None]


def _stem(file: str) -> str:
    return os.path.splitext(os.path.basename(file))[0]


def _names(files: Iterable[str]) -> dict[str, str]:
    distinct = set(files)
    uses = Counter(map(_stem, distinct))
    return {file: _stem(file) if uses[_stem(file)] == 1 else file for file in distinct}


def counts_of(block: Table) -> Sequence[int]:
    """Empty for all of a scenario's agents."""
    value = block.values.get("agents")
    if isinstance(value, Mapping):
        sweep = block.tables("agents")[0]
        sweep.allow(("from", "to", "step"))
        first, last, step = (sweep.number(key, whole=True) for key in ("from", "to", "step"))
        if counts := range(first or 2, (last or _ENDLESS) + 1, step or 1):
            return counts
        raise block.error("agents", "agents: 'to' is less than 'from'")
    listed = block.several("agents", int, "whole numbers")
    if any(count < 1 for count in listed):
        raise block.error("agents", "agents must hold numbers above 0")
    return sorted(set(listed))


def _largest(block: Table) -> int | None:
    counts = counts_of(block)
    endless = isinstance(counts, range) and counts.stop > _ENDLESS
    return None if endless or not counts else counts[-1]


def flags_of(block: Table) -> dict[str, Any]:
    given = {key: value for key, value in block.values.items() if key in _FLAGS}
    for key, value in given.items():
        if key in _NAMES:
            if type(value) not in (str, int) or value == "":
                raise block.error(key, f"{key} must be a name, got {short_repr(value)}")
        elif _FLAGS[key] is False:
            if not isinstance(value, bool):
                raise block.error(key, f"{key} must be true or false, got {short_repr(value)}")
        else:
            block.number(key)
    return {key: value for key, value in given.items() if value is not _FLAGS[key]}


def _load(
    block: Table, root: str, map: str, scenario: str | int | None, registry: Registry
) -> Instance:
    model = flags_of(block)
    file, largest = os.path.join(root, map), _largest(block)
    if isinstance(scenario, int):
        return load(file, k=largest, seed=scenario, plugins=registry, **model)
    agents = scenario and os.path.join(root, scenario)
    try:
        return load(file, agents, plugins=registry, **model)
    except InputError:
        # The fault may lie in agents that the suite never uses, such as large discs that overlap.
        with contextlib.suppress(InputError):
            return load(file, agents, k=largest, plugins=registry, **model)
        raise


def _on_each_grid(
    block: Table, map: str, scenario: str, instance: Instance, registry: Registry
) -> Iterator[Problem]:
    fields = json.loads(instance_to_json(instance, registry))
    if "grid" in fields:
        fields["grid"] = [sys.intern(row) for row in fields["grid"]]
    content, domain, have = digest(fields), instance.domain, len(instance.agents)
    counts = counts_of(block) or [have]
    if isinstance(counts, range):
        counts = range(counts.start, min(counts.stop, have + 1), counts.step)
    else:
        counts = [count for count in counts if count <= have]
    # A suite gets random agents only by asking for them.
    notes = tuple(note for note in instance.notes if RANDOM_NOTE not in note)
    flags = flags_of(block)
    gridlike = "neighbors" in options_of(type(domain))
    own = getattr(domain, "neighbors", None) if gridlike else None
    for neighbors in dict.fromkeys(block.several("neighbors", int, "whole numbers") or [own]):
        laid = fields
        if neighbors != own:
            if not gridlike:
                raise block.error("neighbors", f"neighbors is for grids, and {map} is not one")
            try:
                attrs.evolve(domain, neighbors=neighbors)  # type: ignore[misc]
            except ValueError as error:
                raise block.error("neighbors", error) from None
            change = {"neighbors": neighbors}
            laid = fields | (change if "grid" in fields else {"domain": fields["domain"] | change})
        model = {"neighbors": neighbors, **{key: getattr(instance, key) for key in _MODEL}}
        # Absent unless it is used, since the model is part of what a stored run is known by.
        model |= {"robust": instance.robust} if instance.robust else {}
        if loading := {key: flags[key] for key in sorted(flags.keys() - {*_MODEL, "robust"})}:
            model["loading"] = loading
        yield Problem(map, scenario, model, laid, content, domain.name, counts, notes)
