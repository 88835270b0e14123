"""The memory limit of a run that is given none, so that it ends before the system kills it."""

from __future__ import annotations

import contextlib
import math
import os
import sys
from pathlib import Path

from .._kernel import resident_megabytes


def default_megabytes() -> float:
    """Half of the memory, on top of what the process holds already."""
    if sys.platform == "win32":
        import psutil

        total: int = psutil.virtual_memory().total
    elif sys.platform in ("linux", "darwin"):
        total = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    else:
        return math.inf
    return resident_megabytes() + min([total, *cgroup_limits(Path("/"))]) / 2**21


def cgroup_limits(root: Path) -> list[int]:
    """The limits, in bytes, of the process's control group and of each that it is nested in."""
    mount, limits = root / "sys/fs/cgroup", []
    own = {"": "", "memory": ""}
    with contextlib.suppress(OSError, ValueError):
        for line in (root / "proc/self/cgroup").read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            own.update(dict.fromkeys(controllers.split(","), group.lstrip("/")))
    # Version 2 has one tree, and version 1 a tree for each controller.
    for controller, name in (("", "memory.max"), ("memory", "memory.limit_in_bytes")):
        innermost = Path(own[controller])
        for folder in (innermost, *innermost.parents):
            with contextlib.suppress(OSError, ValueError):
                limits.append(int((mount / controller / folder / name).read_text()))
    return limits
