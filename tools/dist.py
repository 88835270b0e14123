"""Builds the source package and every wheel into dist/, on Linux, with Zig as the compiler."""

from __future__ import annotations

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from wheels import BUILD, DIST, PLATFORMS, PYTHONS, ROOT, Wheel, run

CROSS = Path(__file__).resolve().parent / "cross"
FRONT_END = (sys.executable, "-m", "build", "--no-isolation", "-o", DIST, ROOT)


def build_wheel(wheel: Wheel) -> None:
    platform, folder = PLATFORMS[wheel.platform], BUILD / wheel.tag
    cross = folder / "cross"
    if not cross.exists():
        _prepare(wheel, draft := folder / "draft")
        draft.rename(cross)
    _update(cross / "include/pyconfig.h", (CROSS / "pyconfig.h").read_text())
    # Zig builds its C++ library anew for each choice of -O and -s, so CMake's trials get them too.
    programs = {"c++": f" -target {platform.zig_target} -O3 -s", "ar": "", "ranlib": ""}
    for name, arguments in programs.items():
        _update(cross / name, f'#!/bin/sh\nexec {shlex.quote(_zig())} {name}{arguments} "$@"\n')
        (cross / name).chmod(0o755)
    ending = ".pyd" if wheel.platform == "windows" else ".abi3" * wheel.has_stable_abi + ".so"
    settings = {
        "build-dir": folder / "cmake",
        "wheel.tags": wheel.tag,
        "install.strip": "false",
        "cmake.toolchain-file": CROSS / "zig.cmake",
        "cmake.define.CMAKE_SYSTEM_NAME": platform.cmake_system,
        "cmake.define.CROSS_DIR": cross,
        "cmake.define.CROSS_PYTHON": wheel.python,
        "cmake.define.CROSS_SUFFIX": ending,
    }
    run(*FRONT_END, "--wheel", *(f"-C{key}={value}" for key, value in settings.items()))


def _prepare(wheel: Wheel, cross: Path) -> None:
    """Python's headers, and for Windows the library that links a module to Python's DLL."""
    shutil.copytree(_headers(wheel.python), cross / "include", dirs_exist_ok=True)
    if wheel.platform == "windows":
        # The linker takes only the names that are used, so too many do no harm.
        text = "".join(file.read_text("utf-8") for file in (cross / "include").rglob("*.h"))
        names = sorted(set(re.findall(r"\b_?Py\w+", text)))
        dll = "python3" if wheel.has_stable_abi else f"python{wheel.python.replace('.', '')}"
        (cross / "python.def").write_text("\n".join([f"LIBRARY {dll}.dll", "EXPORTS", *names]))
        run(
            _zig(),
            "dlltool",
            "-m",
            "i386:x86-64",
            "-d",
            "python.def",
            "-l",
            "python.lib",
            cwd=cross,
        )


def _headers(python: str) -> Path:
    ask = [f"python{python}", "-c", "import sysconfig; print(sysconfig.get_path('include'))"]
    if shutil.which(ask[0]):
        # Under pyenv, only the chosen version answers.
        chosen = {**os.environ, "PYENV_VERSION": python}
        folder = Path(
            subprocess.run(ask, env=chosen, capture_output=True, text=True).stdout.strip()
        )
        if (folder / "Python.h").exists():
            return folder
    raise SystemExit(
        f"The wheels for Python {python} need {ask[0]} on the PATH, with its headers. "
        "Install it, or choose the other wheels with --python."
    )


def _zig() -> str:
    package = find_spec("ziglang")
    if not (package and package.origin):
        raise SystemExit("The package ziglang is missing. `make dist` installs it.")
    return str(Path(package.origin).with_name("zig"))


def _update(file: Path, text: str) -> None:
    """A file that is written again would have everything compiled again."""
    if not file.exists() or file.read_text() != text:
        file.write_text(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--platform", nargs="+", choices=PLATFORMS, default=PLATFORMS)
    parser.add_argument("--python", nargs="+", choices=PYTHONS, default=PYTHONS)
    asked = parser.parse_args()
    for python in asked.python:
        _headers(python)
    run(*FRONT_END, "--sdist")
    for platform in asked.platform:
        for python in asked.python:
            build_wheel(Wheel(platform, python))


if __name__ == "__main__":
    main()
