"""Windows's job objects, which serve there as process groups do elsewhere."""

from __future__ import annotations

import ctypes
import sys
from ctypes import c_size_t, c_uint32, c_uint64, c_void_p

assert sys.platform == "win32"

_EXTENDED_LIMITS = 9
_NO_DIALOG_AFTER_A_CRASH, _KILL_ON_CLOSE = 0x400, 0x2000
_RIGHTS_TO_ASSIGN = 0x101

_windows = ctypes.WinDLL("kernel32", use_last_error=True)
_windows.CreateJobObjectW.restype = _windows.OpenProcess.restype = c_void_p


class _Limits(ctypes.Structure):
    """JOBOBJECT_EXTENDED_LIMIT_INFORMATION, of which only the flags are set."""

    _fields_ = (
        ("times", c_uint64 * 2),
        ("flags", c_uint32),
        ("working_set", c_size_t * 2),
        ("processes", c_uint32),
        ("affinity", c_size_t),
        ("classes", c_uint32 * 2),
        ("traffic", c_uint64 * 6),
        ("memory", c_size_t * 4),
    )


class WindowsJob:
    """A process and all that it starts. They end when this is closed, or when we die."""

    def __init__(self, pid: int) -> None:
        self._job = c_void_p(_windows.CreateJobObjectW(None, None))
        process = c_void_p(_windows.OpenProcess(_RIGHTS_TO_ASSIGN, False, pid))
        limits = _Limits(flags=_NO_DIALOG_AFTER_A_CRASH | _KILL_ON_CLOSE)
        try:
            if not _windows.SetInformationJobObject(
                self._job, _EXTENDED_LIMITS, ctypes.byref(limits), ctypes.sizeof(limits)
            ) or not _windows.AssignProcessToJobObject(self._job, process):
                error = ctypes.WinError(ctypes.get_last_error())
                self.close()
                raise error
        finally:
            _windows.CloseHandle(process)

    def close(self) -> None:
        _windows.CloseHandle(self._job)
