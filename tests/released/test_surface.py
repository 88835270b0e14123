"""Every public name, parameter, flag and preset of a release is still there.

Each release has a folder here. Its `surface.txt` has one item a line.
"""

import functools
import inspect
import pkgutil
import re
import tomllib
from pathlib import Path

import click
import pytest
from support import ROOT

import mapf_core
from mapf_core._cli import mapf

SURFACES = sorted(Path(__file__).parent.glob("*/surface.txt"))


@functools.cache
def resolve(name):
    parts = name.split(".")
    depth = 1 + (parts[0] == "mapf_plugins" or parts[1] in ("plugin", "testing", "bench", "view"))
    thing = pkgutil.resolve_name(".".join(parts[:depth]))
    assert parts[depth] in thing.__all__
    return functools.reduce(getattr, parts[depth:], thing)


def holds(line):
    if line.startswith("preset "):
        return line.removeprefix("preset ") in mapf_core.presets()
    if line.startswith("mapf "):
        _, name, flag = line.split()
        context = click.Context(mapf, **mapf.context_settings)
        command = mapf.get_command(context, name)
        options = command.get_params(click.Context(command, parent=context))
        return any(flag in option.opts for option in options)
    name, parameter, position = re.fullmatch(
        r"([\w.]+)(?:\((\w+)(?:=| at (\d+))\))?", line
    ).groups()
    try:
        thing = resolve(name)
    except (AttributeError, AssertionError):
        return False
    if parameter is None:
        return True
    parameters = inspect.signature(thing).parameters
    found = parameters.get(parameter)
    if found is None or position is None:
        return found and found.kind in (found.POSITIONAL_OR_KEYWORD, found.KEYWORD_ONLY)
    return found.kind == found.POSITIONAL_OR_KEYWORD and [*parameters][int(position)] == parameter


@pytest.mark.parametrize("surface", SURFACES, ids=lambda file: file.parent.name)
def test_every_line_of_a_released_surface_holds(surface):
    lines = surface.read_text().splitlines()
    assert len(lines) > 2000
    assert [line for line in lines if not holds(line)] == []


@pytest.mark.parametrize(
    "line",
    ["mapf_core.sovle", "mapf_core.solve(solver at 0)", "mapf_core.solve(x=)", "mapf solve --x"],
)
def test_a_missing_item_is_noticed(line):
    assert not holds(line)


def test_the_version_counts_the_releases():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert project["version"].startswith(f"0.{len(SURFACES) + 1}."), "raise the version"
