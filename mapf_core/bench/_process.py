"""A run's process, with all that it starts, kept apart from Ctrl-C and ended as one."""

from __future__ import annotations

import contextlib
import os
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from typing import Any


@contextlib.contextmanager
def python_process(arguments: Sequence[str]) -> Iterator[subprocess.Popen[bytes]]:
    """It imports what we do. Its two outputs are left for their readers to close."""
    variables = {**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    pipes: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with contextlib.ExitStack() as stack:
        if sys.platform == "win32":
            from ._windows_job import WindowsJob

            # A virtual environment's python.exe only starts the real one, whose memory counts.
            process = subprocess.Popen(
                [getattr(sys, "_base_executable", sys.executable), *arguments],
                bufsize=0,
                env={**variables, "__PYVENV_LAUNCHER__": sys.executable},
                creationflags=subprocess.CREATE_NEW_PROCESS_GROUP,
                **pipes,
            )
            stack.callback(_end, process)
            stack.callback(WindowsJob(process.pid).close)
        else:
            command = [sys.executable, *arguments]
            process = subprocess.Popen(
                command, bufsize=0, env=variables, start_new_session=True, **pipes
            )
            stack.callback(_end, process)
        yield process


def fate(code: int) -> str:
    """What an exit code says of a process."""
    if code < 0:
        return f"died of signal {-code} ({signal.strsignal(-code)})"
    # Windows gives the number of the fault, such as 0xC0000005 for a bad address.
    return f"died of fault 0x{code:X}" if code >> 31 else f"exited with code {code}"


def _end(process: subprocess.Popen[bytes]) -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):
        if sys.platform == "win32":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGKILL)
    assert process.stdin
    process.stdin.close()
    process.wait()
