"""A throw-away environment that sees the installed packages, and installs only into itself."""

import gc
import importlib.util
import os
import site
import subprocess
import sys
import sysconfig

import pytest

# Where the build backend is missing, pip fetches it as it would for a user.
OFFLINE = "--no-index --no-build-isolation" if importlib.util.find_spec("flit_core") else ""
COMMANDS = {
    "mapf": '-m mapf_core "$@"',
    "pytest": '-P -m pytest -p no:cacheprovider "$@"',
    "pip": f'-m pip "$@" --no-deps --no-compile --disable-pip-version-check {OFFLINE}',
}


class Sandbox:
    def __init__(self, folder):
        if sys.platform == "win32" or os.environ.get("MAPF_EMULATED"):
            pytest.skip("the sandbox needs a POSIX shell, and a Python that is not emulated")
        import venv

        venv.create(folder, symlinks=True)
        packages = sysconfig.get_path("purelib", "venv", {"base": str(folder)})
        with open(os.path.join(packages, "outer.pth"), "w") as file:
            file.write(f"import gc; gc.set_threshold({gc.get_threshold()[0]})\n")
            file.writelines(
                f"import site; site.addsitedir({d!r})\n" for d in site.getsitepackages()
            )
        for name, arguments in COMMANDS.items():
            script = folder / "bin" / name
            script.write_text(f'#!/bin/sh\nexec "{folder}/bin/python" {arguments}\n')
            script.chmod(0o755)
        self.variables = {
            **{key: value for key, value in os.environ.items() if not key.startswith("PYTEST_")},
            "PATH": f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}",
            "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
        }

    def run(self, command, folder):
        """What a shell command prints. It must succeed."""
        done = subprocess.run(
            command, shell=True, cwd=folder, env=self.variables, capture_output=True, text=True
        )
        assert done.returncode == 0, f"$ {command}\n{done.stdout}{done.stderr}"
        return done.stdout
