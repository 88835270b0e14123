"""The process of one run. It reads a job from standard input and answers in lines of JSON."""

from __future__ import annotations

import faulthandler
import json
import os
import signal
import sys
import threading
import time
from typing import Any, TextIO

from .._io._load import instance_from_json
from .._model._errors import InvalidPlanError, MapfError
from .._registry._registry import Registry
from .._solve._run import Progress
from .._solve._solve import solve
from .._solve._solver import compose
from ._plugins import Shipped
from ._series import Job, Row, dumps

_VERDICT = (
    "status",
    "optimal",
    "sum_of_costs",
    "makespan",
    "fuel",
    "lower_bound",
    "gap",
    "limit",
    "message",
)
_MOST_IMPROVEMENTS = 200


def main() -> None:
    # What a plugin prints, even from C, must not end up among the answers.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    faulthandler.enable(all_threads=False)
    job = json.loads(sys.stdin.buffer.readline())
    _end_with_the_supervisor()
    try:
        registry = _registry(job)
    except Exception as error:
        _say(answers, missing=str(error))
    else:
        _say(answers, **_outcome(job, registry, answers), cpu_s=time.process_time())
    # Freeing a large tree, or waiting for a plugin's threads, would only take time.
    os._exit(0)


def _say(answers: TextIO, **fields: Any) -> None:
    print(dumps(fields), file=answers, flush=True)


def _end_with_the_supervisor() -> None:
    """It holds our standard input open for as long as it lives. On Windows, its job ends us."""
    if sys.platform != "win32":

        def watch() -> None:
            os.read(0, 1)
            os.killpg(0, signal.SIGKILL)

        threading.Thread(target=watch, daemon=True).start()


def _registry(job: Job) -> Registry:
    registry = Registry(*(Shipped(*plugin).load() for plugin in job["plugins"]))
    have = {(entry.component.kind, entry.component.name) for entry in registry.entries()}
    for kind, name in job["needs"]:
        if (kind, name) not in have:
            faults = "".join(f"; plugin {who!r} {cause}" for who, cause in registry.faults)
            raise LookupError(f"no plugin provides the {kind} {name!r}{faults}")
    return registry


class _History:
    """The seconds at which a cheaper plan was first seen, each with its cost."""

    def __init__(self) -> None:
        self.steps: list[tuple[float, float]] = []

    def note(self, progress: Progress) -> None:
        self.add(progress.seconds, progress.upper_bound)

    def add(self, seconds: float, cost: float | None) -> None:
        if cost is not None and (not self.steps or cost < self.steps[-1][1]):
            if len(self.steps) == _MOST_IMPROVEMENTS:
                # Early steps are kept, since time is plotted on a logarithmic scale.
                del self.steps[_MOST_IMPROVEMENTS // 4 :: 2]
            self.steps.append((round(seconds, 6), cost))


def _begin(job: Job, answers: TextIO) -> None:
    if sys.platform != "win32" and job["deadline"]:
        # In case the supervisor dies while a plugin hangs in C, where no thread of ours runs.
        signal.setitimer(signal.ITIMER_REAL, min(job["deadline"] + 10, 1e8))
    _say(answers, searching=True)


def _outcome(job: Job, registry: Registry, answers: TextIO) -> Row:
    history = _History()
    try:
        if job.get("jobs"):
            from . import _lifelong

            jobs = _lifelong.read_jobs(job, registry)
            _begin(job, answers)
            return _lifelong.outcome(job, jobs, registry)
        instance = instance_from_json(job["instance"], registry)
        solver = compose(job["config"], name=job["solver"], plugins=registry)
        _begin(job, answers)
        limits = {key: job[key] for key in ("time_limit", "memory_limit", "seed")}
        result = solve(instance, solver, progress=history.note, **limits)
    except MapfError as error:
        status = "invalid" if isinstance(error, InvalidPlanError) else "error"
        return {"status": status, "message": str(error)}
    except MemoryError:
        return {"status": "limit", "limit": "memory", "message": "Memory ran out."}
    counts = ("expanded", "generated", "runtime_s", "detectors", "searches", "finished_by")
    cost = getattr(result.best or result, result.objective)
    history.add(result.stats["runtime_s"], cost)
    return {
        "upper_bound": cost,
        "history": history.steps,
        **{key: getattr(result, key) for key in _VERDICT},
        **{key: result.stats[key] for key in counts},
    }


if __name__ == "__main__":
    main()
