"""What the tests do differently on Windows."""

import signal
import subprocess
import sys

import pytest

WINDOWS = sys.platform == "win32"

# Options for a process that is to hear Ctrl-C. A shell's background jobs ignore it, and on Windows
# it goes to all who share a console.
HEEDS_CTRL_C = (
    {"creationflags": subprocess.CREATE_NO_WINDOW}
    if WINDOWS
    else {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
)
_PRESS_AT_ITS_CONSOLE = """
import ctypes, sys
windows = ctypes.windll.kernel32
windows.FreeConsole()
assert windows.AttachConsole(int(sys.argv[1])) and windows.SetConsoleCtrlHandler(None, True)
assert windows.GenerateConsoleCtrlEvent(0, 0)
"""


def press_ctrl_c(process):
    if WINDOWS:
        subprocess.run([sys.executable, "-c", _PRESS_AT_ITS_CONSOLE, str(process.pid)], check=True)
    else:
        process.send_signal(signal.SIGINT)


def not_on_windows(reason):
    return pytest.mark.skipif(WINDOWS, reason=f"Windows {reason}")
