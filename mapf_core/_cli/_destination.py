"""Checks of `-o` that come before a search, so that a slip of the pen costs no run."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from .._io._files import STANDARD_STREAMS, file_name, refuse_to_replace
from .._io._format import Format
from .._io._save import writer_for
from .._model._errors import InputError
from .._model._instance import Instance
from .._registry._registry import Registry

if TYPE_CHECKING:
    from .._model._jobs import Jobs

_PICTURES = (".html", ".svg", ".png", ".gif")


def check_destination(file: str, instance: Instance | Jobs) -> None:
    if file_name(file) == "-":
        raise InputError("-o takes the name of a file; for standard output, give /dev/stdout")
    if os.path.isdir(file):
        raise InputError(f"cannot write {file}: it is a folder")
    if file not in STANDARD_STREAMS and not os.path.isdir(os.path.dirname(file) or "."):
        raise InputError(f"cannot write {file}: no such folder")
    refuse_to_replace(instance.files, file)


def check_result_destination(file: str, instance: Instance, registry: Registry) -> None:
    check_destination(file, instance)
    writer = writer_for(file, None, registry)
    if file.lower().endswith(_PICTURES) and not file.lower().endswith(writer.extensions):
        raise InputError(f"cannot write {file}: pictures and pages are made by `mapf view`")
    kind = type(writer)
    if kind.write_plan is Format.write_plan and kind.write_result is Format.write_result:
        raise writer.cannot_hold("a plan")
