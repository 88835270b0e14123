"""Stops code that ignores its limits."""

from __future__ import annotations

import _thread
import contextlib
import signal
import sys
import threading
import time
from collections.abc import Iterator


class Hang(BaseException):
    pass


@contextlib.contextmanager
def deadline(seconds: float) -> Iterator[None]:
    """Raise `Hang` after so much CPU time. Only the main thread can be stopped."""
    if threading.current_thread() != threading.main_thread():
        yield
        return

    def stop(*_: object) -> None:
        raise Hang

    before = signal.signal(_ALARM, stop)
    try:
        with _alarm_after(seconds):
            yield
    finally:
        signal.signal(_ALARM, before)


if sys.platform == "win32":
    _ALARM = signal.SIGBREAK

    @contextlib.contextmanager
    def _alarm_after(seconds: float) -> Iterator[None]:
        end, done = time.process_time() + seconds, threading.Event()

        def watch() -> None:
            while not done.wait(end - time.process_time()):
                if time.process_time() >= end:
                    return _thread.interrupt_main(_ALARM)

        watcher = threading.Thread(target=watch, daemon=True)
        watcher.start()
        try:
            yield
        finally:
            done.set()
            watcher.join()

else:
    _ALARM = signal.SIGVTALRM

    @contextlib.contextmanager
    def _alarm_after(seconds: float) -> Iterator[None]:
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
