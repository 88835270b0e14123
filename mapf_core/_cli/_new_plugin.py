"""`mapf new-plugin`."""

from __future__ import annotations

import contextlib
import os
import re
import string
from pathlib import Path

import click

from .. import plugin, testing
from .._io._files import shell_word
from .._model._errors import InputError
from .._registry._hooks import HOOK_VERSION
from .._registry._registry import Registry

_TEMPLATES = Path(__file__).with_name("_templates")
_LIFELONG = {"planner": "lifelong planner", "assigner": "task assigner"}
_KINDS = (
    *("domain", "rule", "detector", "constraint", "search", "cut", "neighborhood", "native"),
    *_LIFELONG,
)
# Where a kind has no template of its own for a file.
_SHARED = {
    "rule.toml": "auto.toml",
    "detector.toml": "auto.toml",
    "test_rule.py": "test_detector.py",
    "test_native.py": "test_search.py",
}
_NAMES_IN_TEMPLATES = (
    "Callable",
    "Iterator",
    "Sequence",
    "Obey",
    "Restarts",
    "None",
    "True",
    "False",
)
_MOST_LETTERS = 40


@click.command("new-plugin")
@click.argument("folder")
@click.option("--kind", required=True, type=click.Choice(_KINDS), help="What the plugin adds.")
@click.option("--name", metavar="NAME", help="The component's name. Default: the folder's.")
def command(folder: str, kind: str, name: str | None) -> None:
    """Write a plugin package that installs, runs and passes its tests as it stands."""
    words = _words(name or os.path.basename(os.path.abspath(folder)), kind)
    files = {
        "pyproject.toml": "pyproject.toml",
        "README.md": "README.md",
        f"{words['module']}/__init__.py": f"{kind}.py",
        f"{words['module']}/py.typed": None,
        f"tests/test_{words['module']}.py": f"test_{kind}.py",
        "instance.json": "ring.json" if kind == "domain" else "grid.json",
        "solver.toml": f"{kind}.toml",
    }
    if kind in _LIFELONG:
        files["jobs.json"] = "jobs.json"
    if kind == "native":
        files["CMakeLists.txt"] = "native.cmake"
        files["native/search.cpp"] = "native.cpp"
        files[f"{words['module']}/_native.pyi"] = "native.pyi"
    _write_new({Path(folder, file): _fill(template, words) for file, template in files.items()})
    click.echo(
        f"Wrote the {words['noun']} {words['name']!r} to {Path(folder, words['module'])}. Next:"
    )
    click.echo(f"  cd {shell_word(folder)}")
    click.echo(f"  {words['install']}\n  pytest")
    click.echo(f"  {words['run']}")


def _words(given: str, kind: str) -> dict[str, str]:
    """What the templates call the component, its class and its module."""
    name = re.sub(r"[-_. ]+", "-", given.lower()).strip("-").removeprefix("mapf-")
    if not re.fullmatch(r"[a-z][a-z0-9-]*", name) or len(name) > _MOST_LETTERS:
        raise InputError(
            f"cannot name a plugin after {given!r}; give a --name of up to {_MOST_LETTERS} "
            "letters a to z, digits and hyphens, with a letter first"
        )
    entries = Registry().entries()
    if name in ("core", "plugins") or any(name in (e.component.name, e.plugin) for e in entries):
        raise InputError(f"the name {name!r} is in use; choose another with --name")
    class_name = name.title().replace("-", "")
    if class_name in (*plugin.__all__, *testing.__all__, *_NAMES_IN_TEMPLATES):
        class_name = f"My{class_name}"
    module = f"mapf_{name.replace('-', '_')}"
    words = {"name": name, "Class": class_name, "module": module, "version": str(HOOK_VERSION)}
    if kind in _LIFELONG:
        words["run"] = "mapf simulate instance.json jobs.json --solver solver.toml"
        words["check"] = "run it on small fleets; a failure\nprints the fleet"
    else:
        words["run"] = "mapf solve instance.json --solver solver.toml"
        words["check"] = "hold it against exhaustive search; a failure\nprints a small instance"
    if kind == "native":
        return words | {
            "noun": "native search",
            "requires": '"scikit-build-core>=0.11", "nanobind>=2.4"',
            "backend": "scikit_build_core.build",
            "install": 'pip install -e ".[test]"  # again after each change to the C++',
            "sources": f"`{module}/__init__.py` and `native/search.cpp`",
        }
    return words | {
        "noun": _LIFELONG.get(kind, kind),
        "requires": '"flit_core>=3.9"',
        "backend": "flit_core.buildapi",
        "install": 'pip install -e ".[test]"',
        "sources": f"`{module}/__init__.py`",
    }


def _fill(template: str | None, words: dict[str, str]) -> str:
    """A template that ends in .in has words to fill in. Any other is copied."""
    if not template:
        return ""
    file = _TEMPLATES / _SHARED.get(template, template)
    if file.exists():
        return file.read_text("utf-8")
    return string.Template(Path(f"{file}.in").read_text("utf-8")).substitute(words)


def _write_new(files: dict[Path, str]) -> None:
    """All of the files or none, and never over one that is there."""
    if there := [str(file) for file in files if os.path.lexists(file)]:
        raise InputError(f"this would overwrite {', '.join(there)}; nothing was written")
    written = []
    try:
        for file, text in files.items():
            file.parent.mkdir(parents=True, exist_ok=True)
            with file.open("x", encoding="utf-8") as stream:
                written.append(file)
                stream.write(text)
    except OSError as error:
        for each in written:
            with contextlib.suppress(OSError):
                each.unlink()
        raise InputError(f"cannot write {file}: {error.strerror}") from error
