"""Writes reference.md from the declarations: `python docs/make_reference.py`."""

from __future__ import annotations

import ast
import functools
import inspect
import itertools
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any, get_args

import mapf_core
from mapf_core import Registry, _released, bench, compose, plugin, presets, testing, view
from mapf_core._cli._plugins import describe, shown, supported
from mapf_core._model._component import is_table, options_of
from mapf_core._registry import _hooks
from mapf_core._solve._config import KEYS, LISTS
from mapf_core._solve._features import FEATURES
from mapf_core.testing._suite import Suite
from mapf_plugins.domains import Link

PAGE = Path(__file__).with_name("reference.md")
SOURCES = Path(mapf_core.__file__).parent
MODULES = (mapf_core, plugin, testing, bench, view)
COMPONENTS = "A name in brackets is the class, in `mapf_plugins`."


def page() -> str:
    sections = {
        "Config keys": table(("Key", "Meaning"), ((code(k), text) for k, text in KEYS.items())),
        "Presets": preset_table(),
        "Components": "\n\n".join(
            [COMPONENTS, *component_tables(), class_section(Link), *option_tables()]
        ),
        "Features": feature_table(),
        "Hooks": hook_table(),
        **{module.__name__: "\n\n".join(module_entries(module)) for module in MODULES},
        "Earlier names": alias_table(),
    }
    contents = " · ".join(f"[{title}](#{anchor(title)})" for title in sections)
    opening = "# Reference\n\nGenerated from the declarations by `python docs/make_reference.py`."
    parts = (f"## {title}\n\n{text}" for title, text in sections.items())
    return "\n\n".join([opening, contents, *parts]) + "\n"


def preset_table() -> str:
    rows = []
    for name in presets():
        config = compose(name).to_dict()
        parts = (part for key in LISTS for part in config.get(key, ()))
        listed = ", ".join(code(part) + "?" * (part in config["optional"]) for part in parts)
        rows.append((code(name), config.get("description", ""), code(config["search"]), listed))
    return "A part marked ? is left out where it does not fit.\n\n" + table(
        ("Preset", "What it is", "Search", "Parts"), rows
    )


def component_tables() -> Iterator[str]:
    entries = [e for e in Registry().entries() if e.component.__module__.startswith("mapf_plugins")]
    for kind, hook in _hooks.HOOKS.items():
        rows = []
        for entry in (each for each in entries if each.component.kind == kind):
            row = describe(entry)
            options = (
                code(f"{name} = {shown(each['default'])}" if "default" in each else name)
                + f": {each['help']}"
                for name, each in row["options"].items()
            )
            declared = (
                f"{key} {', '.join(map(code, value)) or 'anything'}"
                for key in ("needs", "provides", "sound_with", "complete_with")
                if (value := getattr(entry.component, key, None))
                or (key == "complete_with" and value is not None)
            )
            optimal = ["optimal"] * getattr(entry.component, "optimal", False)
            able = [f"supports {supported(row['supports'])}"] * bool(row["supports"])
            cells = "<br>".join([*optimal, *declared, *able]), "<br>".join(options)
            about = "<br>".join([row["summary"], *(f"*{paper}*" for paper in row["references"])])
            exported = entry.component.__name__ in getattr(
                sys.modules[f"mapf_plugins.{entry.plugin}"], "__all__", ()
            )
            named = f"<br>({code(f'{entry.plugin}.{entry.component.__name__}')})" * exported
            rows.append((code(row["name"]) + named, about, *cells))
        title = hook.removeprefix("mapf_").replace("_", " ").capitalize()
        if rows:
            yield f"### {title}\n\n" + table(("Name", "What it is", "Declares", "Options"), rows)


def option_tables() -> Iterator[str]:
    """The options that are tables, or lists of them."""
    seen = set()
    for component, _ in Registry().entries():
        for name, field in options_of(component).items():
            kind, *_ = get_args(field.type) or [field.type]
            if is_table(kind) and kind not in {*seen, Link}:
                seen.add(kind)
                rows = (
                    (code(key), "" if own.default is None else code(shown(own.default)), said)
                    for key, own in options_of(kind).items()
                    if (said := own.metadata.get("help"))
                )
                listing = table(("Key", "Default", "Meaning"), rows)
                yield f"### {code(f'{component.name}.{name}')}\n\n{kind.__doc__}\n\n{listing}"


def feature_table() -> str:
    rows = ((code(name), words) for name, words in FEATURES.items())
    return (
        "Components list these in `needs`, `provides`, `sound_with` and `complete_with`. "
        "A plugin may add its own, through `provides` or `Domain.features`.\n\n"
    ) + table(("Feature", "Holds with"), rows)


def hook_table() -> str:
    hooks = (getattr(_hooks, name) for name in _hooks.HOOKS.values())
    rows = ((code(f"{h.__name__}()"), code(h.__annotations__["return"]), h.__doc__) for h in hooks)
    return (
        f"Mark each with `@hookimpl`. The hook version is {_hooks.HOOK_VERSION}; a plugin names "
        "the one it targets in `MAPF_HOOK_VERSION`.\n\n"
    ) + table(("Hook", "Returns", "What"), rows)


def alias_table() -> str:
    rows = [(f"plugin.{old}", new) for old, new in _released.NAMES.items()]
    for owner, renamed in _released.MEMBERS.items():
        rows += ((f"{owner}.{old}", new) for old, new in renamed.items())
    for function, renamed in _released.PARAMETERS.items():
        called = function.removesuffix(".__init__")
        rows += ((f"{called}({old}=)", new) for old, new in renamed.items())
    rows += (
        (f"plugin.{old}", f"mapf_plugins.{at}._native") for old, at in _released.ENGINES.items()
    )
    rows.append(("Task.configurations", "mapf_plugins.lacam._native"))
    rows.append(("Detector.joint_key", "duplicate_rule"))
    return "These names of earlier releases still work, without a warning.\n\n" + table(
        ("Earlier", "Now"), (map(code, row) for row in rows)
    )


def module_entries(module: ModuleType) -> Iterator[str]:
    """A table of the module's functions and constants, then a section for each class."""
    names = sorted(set(module.__all__) - {*_released.NAMES, *_released.ENGINES})
    things = {name: getattr(module, name) for name in names}
    if module is testing:
        things["Suite"] = Suite
    classes = {n: t for n, t in things.items() if isinstance(t, type) and t is not Any}
    rows = [plain_entry(name, thing) for name, thing in things.items() if name not in classes]
    if rows:
        yield table(("Name", "Meaning"), rows)
    yield from map(class_section, classes.values())


def plain_entry(name: str, thing: object) -> tuple[str, str]:
    home = getattr(thing, "__module__", None) if inspect.isfunction(thing) else None
    for body in [body_of(home)] if home else map(parsed, sorted(SOURCES.rglob("*.py*"))):
        for shown_as, meaning in members(body, constants=True):
            if re.match(rf"`{name}\b", shown_as) and meaning:
                return shown_as, meaning
    raise LookupError(f"the public name {name} has no docstring")


@functools.cache
def parsed(file: Path) -> list[ast.stmt]:
    return ast.parse(file.read_text("utf-8")).body if file.suffix in (".py", ".pyi") else []


def body_of(module: str) -> list[ast.stmt]:
    if module.endswith("_native"):
        return parsed(SOURCES / "_kernel" / "_native.pyi")
    return parsed(Path(inspect.getfile(sys.modules[module])))


def definition(cls: type) -> ast.ClassDef:
    nodes = (node for node in body_of(cls.__module__) if isinstance(node, ast.ClassDef))
    return next(node for node in nodes if node.name == cls.__name__)


def class_section(cls: type) -> str:
    node = definition(cls)
    public = {"Suite", *(name for module in MODULES for name in module.__all__)}
    name = (
        cls.__name__
        if cls.__name__ in public
        else f"{cls.__module__.split('._')[0]}.{cls.__name__}"
    )
    bases = "".join(f"({base.__name__})" for base in cls.__bases__ if base.__name__ in public)
    # A class that is split over a package has its members in private bases.
    pieces = [base for base in cls.__mro__ if base.__module__.startswith(f"{cls.__module__}.")]
    shown_as: dict[str, str] = {}
    for each in (*pieces, cls):
        for text, _ in members(definition(each).body):
            shown_as.setdefault(member_name(text), text)
    rows = {text: meaning_of(cls, member) for member, text in shown_as.items()}
    listing = table(("Member", "Meaning"), rows.items()) if rows else ""
    return "\n\n".join(
        filter(None, [f"### {code(name + bases)}", ast.get_docstring(node), listing])
    )


def member_name(shown_as: str) -> str:
    return re.split(r"[:(`]", shown_as)[1]


def meaning_of(cls: type, member: str) -> str:
    """The member's own description, or else that of the member which it overrides."""
    ours = (base for base in cls.__mro__ if base.__module__.startswith("mapf_"))
    rows = (row for base in ours for row in members(definition(base).body))
    return next((said for text, said in rows if said and member_name(text) == member), "")


def anchor(title: str) -> str:
    return title.lower().replace(" ", "-").replace(".", "")


def members(
    body: Sequence[ast.stmt], constants: bool = False, local: bool = False
) -> Iterator[tuple[str, str]]:
    """Public methods, and attributes with the text that follows them.

    In a `local` body, which is a function's, only what is set on `self` is a member.
    """
    for node, after in itertools.zip_longest(body, body[1:]):
        if isinstance(node, ast.If | ast.With):
            yield from members(node.body, local=local)
        elif isinstance(node, ast.FunctionDef) and node.name == "__init__":
            yield from members(node.body, local=True)
        elif isinstance(node, ast.FunctionDef) and not (local or node.name.startswith("_")):
            arguments = ast.unparse(node.args).removeprefix("self").removeprefix("cls")
            returns = ast.unparse(node.returns) if node.returns else "None"
            text = f"{node.name}({arguments.removeprefix(', ').removesuffix(', /')}) -> {returns}"
            if "property" in map(ast.unparse, node.decorator_list):
                text = f"{node.name}: {returns}"
            if not node.name.startswith("test_"):
                yield code(text), ast.get_docstring(node) or ""
        elif isinstance(node, ast.AnnAssign | ast.Assign):
            target = node.target if isinstance(node, ast.AnnAssign) else node.targets[0]
            name = ast.unparse(target).removeprefix("self.")
            on_self = isinstance(target, ast.Attribute)
            is_component_kind = ast.unparse(node).startswith("kind: ClassVar")
            public = name.isidentifier() and name[0] != "_" and not is_component_kind
            if public and (constants or on_self or (isinstance(node, ast.AnnAssign) and not local)):
                text = name if on_self or constants else ast.unparse(node).split(" = attrs.")[0]
                said = getattr(getattr(after, "value", None), "value", "")
                yield code(text), said if isinstance(after, ast.Expr) and type(said) is str else ""


def code(text: str) -> str:
    return f"`{text}`"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Markdown, without the columns that are empty."""
    columns = [column for column in zip(header, *rows, strict=True) if any(column[1:])]
    first, *rest = zip(*columns, strict=True)
    return "\n".join(
        "| " + " | ".join(" ".join(cell.split()).replace("|", "\\|") for cell in row) + " |"
        for row in (first, ["---"] * len(first), *rest)
    )


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
