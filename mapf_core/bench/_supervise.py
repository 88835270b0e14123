"""Runs one job in a process of its own, and ends that process if it oversteps its limits."""

from __future__ import annotations

import contextlib
import functools
import json
import math
import os
import platform
import queue
import subprocess
import threading
import time
from collections.abc import Callable
from datetime import UTC, datetime
from importlib import metadata
from typing import IO

from .._registry._hooks import PROJECT
from ._process import fate, python_process
from ._series import Job, Row, dumps

_SECONDS_TO_LOAD = 120
_SECONDS_BETWEEN_LOOKS = 0.025
_SECONDS_FOR_LAST_WORDS = 1
_OUTPUT_KEPT = 1500


def supervise(job: Job, stop: threading.Event | None = None) -> Row:
    """The run's row, whatever becomes of its process."""
    began = time.monotonic()
    # A solver stops itself at a limit. The margins leave it room to report what it had found.
    seconds = job["time_limit"] and 1.1 * job["time_limit"] + 2
    megabytes = 1.1 * (job["memory_limit"] or math.inf) + 32
    with python_process(["-P", "-m", f"{__package__}._child"]) as process:
        watch = _Watch(process, seconds or math.inf, megabytes)
        watch.send({**job, "deadline": seconds})
        row = watch.until_the_end(stop or threading.Event())
    return {
        **row,
        "wall_s": time.monotonic() - began,
        "versions": _versions(int(time.time() // 60)),
        "host": platform.node(),
        "platform": f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores",
        "finished": datetime.now(UTC).isoformat(timespec="seconds"),
    }


@functools.lru_cache(1)
def _versions(minute: int) -> dict[str, str]:
    """Read again each minute, since a worker may outlive an upgrade."""
    packages = {point.dist for point in metadata.entry_points(group=PROJECT) if point.dist}
    return {
        "python": platform.python_version(),
        **dict(sorted((p.name, p.version) for p in packages)),
    }


class _Watch:
    def __init__(self, process: subprocess.Popen[bytes], seconds: float, megabytes: float) -> None:
        import psutil

        self._process, self._seconds, self._megabytes = process, seconds, megabytes
        self._probe = psutil.Process(process.pid)
        self._deadline = time.monotonic() + _SECONDS_TO_LOAD
        self._row: Row = {"peak_mb": 0.0}
        self._answers: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._unfinished = self._output = b""
        assert process.stdout and process.stderr
        self._readers = [
            _reader(process.stdout, self._hear_answers),
            _reader(process.stderr, self._hear_output),
        ]

    def send(self, job: Job) -> None:
        assert self._process.stdin
        unsent = memoryview(dumps(job).encode() + b"\n")
        # If the process has died, `until_the_end` says how.
        with contextlib.suppress(OSError):
            while unsent:
                unsent = unsent[self._process.stdin.write(unsent) :]

    def until_the_end(self, stop: threading.Event) -> Row:
        while not ("status" in self._row or "missing" in self._row):
            if stop.is_set():
                return self._ended("limit", "interrupt", "Interrupted.")
            if time.monotonic() > self._deadline:
                return self._ended("killed", "time", "Killed: it ignored the time limit.")
            if self._resident_megabytes() > self._megabytes:
                return self._ended("killed", "memory", "Killed: it ignored the memory limit.")
            if (code := self._process.poll()) is not None:
                # Its last words may be on their way, but its children may keep a pipe open.
                while self._readers:
                    self._readers.pop().join(_SECONDS_FOR_LAST_WORDS)
                if self._answers.empty():
                    return self._ended("crashed", None, f"Its process {fate(code)}.")
            with contextlib.suppress(queue.Empty):
                self._row |= json.loads(self._answers.get(timeout=_SECONDS_BETWEEN_LOOKS))
            if self._row.pop("searching", False):
                self._deadline = time.monotonic() + self._seconds
        return self._row

    def _hear_answers(self, data: bytes) -> None:
        *lines, self._unfinished = (self._unfinished + data).split(b"\n")
        for line in lines:
            self._answers.put(line)

    def _hear_output(self, data: bytes) -> None:
        self._output = (self._output + data)[-_OUTPUT_KEPT:]

    def _resident_megabytes(self) -> float:
        import psutil

        try:
            now: float = self._probe.memory_info().rss / 2**20
        except psutil.Error:
            return 0
        self._row["peak_mb"] = max(self._row["peak_mb"], now)
        return now

    def _ended(self, status: str, limit: str | None, message: str) -> Row:
        if output := self._output.decode(errors="replace").strip():
            message += f" Its last output:\n{output}"
        return {**self._row, "status": status, "limit": limit, "message": message}


def _reader(pipe: IO[bytes], hear: Callable[[bytes], None]) -> threading.Thread:
    """Each pipe has a thread, since Windows cannot wait for several at once."""

    def read() -> None:
        with pipe:
            while data := pipe.read(1 << 16):
                hear(data)

    thread = threading.Thread(target=read, daemon=True)
    thread.start()
    return thread
