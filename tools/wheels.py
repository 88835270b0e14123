"""The wheels that are built, and the folders that the tools work in."""

from __future__ import annotations

import subprocess
import tomllib
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent
DIST, BUILD = ROOT / "dist", ROOT / "build"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


class Platform(NamedTuple):
    tag: str
    zig_target: str
    cmake_system: str


PLATFORMS = {
    "linux": Platform("manylinux_2_17_x86_64", "x86_64-linux-gnu.2.17", "Linux"),
    "aarch64": Platform("manylinux_2_17_aarch64", "aarch64-linux-gnu.2.17", "Linux"),
    "windows": Platform("win_amd64", "x86_64-windows-gnu", "Windows"),
    "macos": Platform("macosx_11_0_arm64", "aarch64-macos.11.0", "Darwin"),
}
# nanobind can keep to the stable ABI from 3.12 on, so that wheel serves every later Python.
PYTHONS = {"3.11": "cp311-cp311", "3.12": "cp312-abi3"}


class Wheel(NamedTuple):
    platform: str
    python: str

    @property
    def tag(self) -> str:
        return f"{PYTHONS[self.python]}-{PLATFORMS[self.platform].tag}"

    @property
    def file(self) -> Path:
        return DIST / f"mapf_core-{PROJECT['version']}-{self.tag}.whl"

    @property
    def has_stable_abi(self) -> bool:
        return "abi3" in self.tag


def run(*command: str | Path, **options: Any) -> None:
    """Run a program. It has said what is wrong if it fails, so no traceback is added."""
    if code := subprocess.run(command, **options).returncode:
        raise SystemExit(f"{Path(command[0]).name} failed with exit code {code}")
