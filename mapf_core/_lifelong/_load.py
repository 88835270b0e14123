"""From files to lifelong problems, and to the runs that were saved of them."""

from __future__ import annotations

import inspect
import random
from collections.abc import Mapping
from typing import Any

import attrs

from .._io._assemble import RANDOM_NOTE
from .._io._files import File
from .._io._format import Draft
from .._io._load import load, read
from .._io._recognize import naming_the_format, open_document
from .._model._errors import InputError, nearest
from .._model._forms import Stay
from .._model._instance import Instance
from .._model._jobs import Jobs
from .._model._values import as_seed
from .._registry._registry import Registry

_RANDOM_TASKS_A_ROBOT = 1000
_MOST_RANDOM_TASKS = 500_000


def load_jobs(
    file: File,
    jobs: File | None = None,
    *,
    turns: bool = True,
    stay: float | None = None,
    **options: Any,
) -> Jobs:
    """Read a lifelong problem, or a map and the file of its `jobs`. `options` are those of `load`.

    Where the files give no tasks, goals are drawn by `seed`, and robots `stay` so long at each.
    Without `turns`, the League's robots step in any direction.
    """
    known = inspect.signature(load).parameters.keys() - {"file", "agents", "plan"}
    for key in options.keys() - known:
        raise InputError(f"load_jobs has no option {key!r}. {nearest(key, known)}")
    instance, draft = read(file, jobs, {**options, "no_turns": not turns})
    return jobs_of(instance, draft, as_seed(options.get("seed", 0)), stay)


def jobs_of(instance: Instance, draft: Draft, seed: int, stay: float | None) -> Jobs:
    if draft.jobs:
        if stay is not None:
            raise InputError(
                f"--stay is for random goals, and {instance.files[-1]} gives the tasks"
            )
        return draft.jobs(instance)
    idle = instance.with_agents(attrs.evolve(a, goal=None, goals=()) for a in instance.agents)
    if not any(RANDOM_NOTE in note for note in instance.notes):
        note = f"the agents' goals are not used, but drawn with --seed {seed}"
        vars(idle)["notes"] = (*idle.notes, f"{instance.files[-1]}: {note}")
    return Jobs(instance=idle, tasks=random_tasks(idle, seed, stay), files=idle.files)


def random_tasks(instance: Instance, seed: int, stay: float | None) -> list[tuple[Any, ...]]:
    """Goals in the largest part of the map in which all can be reached."""
    roadmap, draws = instance.default_roadmap(), random.Random(f"tasks {seed}")
    (order,) = roadmap.graph.random_orders([draws.getstate()[1][:-1]])
    count = min(_RANDOM_TASKS_A_ROBOT * len(instance.agents), _MOST_RANDOM_TASKS)
    vertices = map(roadmap.vertex, memoryview(order).cast("i")[:count])
    tasks = [(Stay(v, stay) if stay else v,) for v in vertices if v in roadmap]
    return draws.choices(tasks, k=count) if tasks else []


def load_run(file: File, jobs: Jobs, registry: Registry) -> Mapping[str, Any]:
    format, document = open_document(file, registry)
    with naming_the_format(format, document):
        return format.read_simulation(document, jobs)
