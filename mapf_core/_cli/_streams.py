"""Standard output and error, made safe to print to, and the JSON that commands put there."""

from __future__ import annotations

import contextlib
import errno
import io
import json
import os
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any, TextIO

import click

from .._model._errors import InputError

_JSON_STREAM = "mapf.json_stream"
_SECONDS_BETWEEN_LINES = 0.2
_READER_LEFT = (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)


class _Outlet(io.FileIO):
    """After one failed write it drops the rest, so that the command still saves its files."""

    failure: OSError | None = None

    def write(self, data: Any) -> int:
        if self.failure is None:
            try:
                return super().write(data)
            except OSError as error:
                self.failure = error
        return len(data)


def protect_streams() -> None:
    """Neither a closed pipe nor a name that the terminal cannot spell may end a command."""
    sys.stdout, sys.stderr = _protected(sys.stdout), _protected(sys.stderr)


def _protected(stream: TextIO | None) -> TextIO:
    if stream is None:
        return open(os.devnull, "w", errors="backslashreplace")
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.reconfigure(errors="backslashreplace")
    if stream.isatty():
        return stream
    outlet = io.BufferedWriter(_Outlet(stream.fileno(), "w", closefd=False))
    return io.TextIOWrapper(outlet, stream.encoding, stream.errors, line_buffering=True)


def check_delivery() -> None:
    """A reader may leave early, as `head` does. Any other lost output is an error."""
    sys.stdout.flush()
    outlet = getattr(getattr(sys.stdout, "buffer", None), "raw", None)
    failure = outlet.failure if isinstance(outlet, _Outlet) else None
    if failure and failure.errno not in _READER_LEFT:
        raise InputError(f"cannot write to standard output: {failure.strerror}")


@contextlib.contextmanager
def json_only() -> Iterator[None]:
    """Keep standard output for `print_json`. What a plugin prints goes to standard error."""
    click.get_current_context().meta[_JSON_STREAM] = sys.stdout
    with contextlib.redirect_stdout(sys.stderr):
        yield


def print_json(value: object) -> None:
    click.echo(json.dumps(value, default=repr), click.get_current_context().meta[_JSON_STREAM])


@contextlib.contextmanager
def live_line(words: Callable[..., str]) -> Iterator[Callable[..., None] | None]:
    """On a terminal, a progress callback that shows these words, and leaves no trace of them."""
    if not sys.stderr.isatty():
        yield None
        return
    shown, width = time.perf_counter(), 0

    def show(*now: object) -> None:
        nonlocal shown, width
        if time.perf_counter() >= shown + _SECONDS_BETWEEN_LINES:
            shown = time.perf_counter()
            # Spaces do the erasing, since not every console of Windows knows the code for that.
            line = words(*now).ljust(width)
            width = len(line)
            click.echo(f"\r{line}", err=True, nl=False)

    try:
        yield show
    finally:
        if width:
            click.echo(f"\r{' ' * width}\r", err=True, nl=False)
