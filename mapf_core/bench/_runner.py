"""Runs a suite: hands out jobs, and stores each row as it arrives."""

from __future__ import annotations

import contextlib
import os
import queue
import time
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from .._io._files import File
from .._model._errors import MapfError
from ._agenda import Agenda, Run
from ._database import FAULTS, Database
from ._pools import DaskPool, LocalPool, Pool
from ._suite import read_suite
from ._table import positive

_SECONDS_BETWEEN_NEWS = 1.0


class Progress(NamedTuple):
    """How far a suite has come. With sweeps, `left` is an estimate."""

    done: int
    """How many runs have a row."""
    resumed: int
    """How many of the runs that are done were in the database already."""
    running: int
    """How many runs are under way."""
    left: int
    """How many runs are still to make."""
    seconds_left: float | None
    """An estimate, or None until there is one."""
    statuses: Mapping[str, int]
    """The runs that are done, counted by status."""
    notes: tuple[str, ...] = ()
    """What loading assumed about the suite's files. Only the last report has them."""


def run(
    suite: File | Mapping[str, Any],
    database: File,
    *,
    folder: File | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    plugins: Iterable[File] = (),
    scenarios: int | None = None,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    retry: bool = False,
    progress: Callable[[Progress], None] | None = None,
) -> Progress:
    """Make those of a suite's runs that the SQLite file `database` does not hold yet.

    `suite` is a TOML file or the same as a dict, and `folder` holds its maps (default: the
    suite's own). `jobs` runs are made at once (default: one a core), locally or through the Dask
    `scheduler`. `plugins` names modules or .py files. `scenarios` caps those of each map, the
    limits override the suite's, and `retry` repeats the runs in which something broke.
    """
    jobs = positive("jobs", jobs, whole=True)
    names = [plugins] if isinstance(plugins, str | os.PathLike) else plugins
    limits = {"time_limit": time_limit, "memory_limit": memory_limit}
    series = read_suite(suite, folder, names, scenarios, limits)
    pool = LocalPool(jobs) if scheduler is None else DaskPool(scheduler, jobs)
    with contextlib.closing(pool), Database.open(database, create=True) as store:
        store.enter(series)
        known = {key: s for key, s in store.statuses().items() if not (retry and s in FAULTS)}
        end = _Session(Agenda(series, known), pool, store, progress).work()
    notes = dict.fromkeys(note for each in series for note in each.problem.notes)
    return end._replace(notes=tuple(notes))


class _Session:
    def __init__(
        self,
        agenda: Agenda,
        pool: Pool,
        store: Database,
        listener: Callable[[Progress], None] | None,
    ) -> None:
        self._agenda, self._pool, self._store, self._listener = agenda, pool, store, listener
        self._running: dict[Any, Run] = {}
        self._finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._began = time.monotonic()
        self._made = self._lost = 0

    def work(self) -> Progress:
        room, next_news = 0, 0.0
        while self._running or self._agenda.has_more:
            if news_is_due := time.monotonic() >= next_news:
                room, next_news = self._pool.room(), time.monotonic() + _SECONDS_BETWEEN_NEWS
            while len(self._running) < room and (run := self._agenda.take()):
                future = self._pool.submit(run.series.job(run.agents))
                self._running[future] = run
                future.add_done_callback(self._finished.put)
            if news_is_due:
                self._tell()
            with contextlib.suppress(queue.Empty):
                self._collect(self._finished.get(timeout=_SECONDS_BETWEEN_NEWS))
        if self._lost:
            raise MapfError(
                f"{self._lost} of the runs lost their workers again and again. "
                "The others are saved, and the same command resumes"
            )
        return self._tell()

    def _collect(self, future: Any) -> None:
        run, row = self._running.pop(future), self._pool.row_of(future)
        if row is None:
            self._lost += 1
        elif row.get("limit") == "interrupt":
            raise KeyboardInterrupt
        else:
            self._store.add(run.series, run.agents, row)
            self._agenda.record(run, row["status"])
            self._made += 1

    def _tell(self) -> Progress:
        done, left, made = self._agenda.done, self._agenda.left(), self._made
        seconds = left * (time.monotonic() - self._began) / made if made else None
        statuses = dict(Counter(done.values()))
        now = Progress(len(done), len(done) - made, len(self._running), left, seconds, statuses)
        if self._listener:
            self._listener(now)
        return now
