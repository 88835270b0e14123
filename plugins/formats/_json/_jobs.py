"""Reads our own files of lifelong jobs and runs."""

from __future__ import annotations

from typing import Any

import attrs

from mapf_core import Agent, InputError, Instance, Jobs, Stay
from mapf_core.plugin import Document, Draft, Vertex

from .._shared._tree import Node
from ._graph import known
from ._read import open_versioned, path_of, waypoint

VERSION = 1


def read_jobs(root: Node, draft: Draft, k: int | None) -> Draft:
    fields = root.fields(("robots", "tasks"), ("version", "dealing", "revealed"))
    if "version" in fields and fields["version"].value != VERSION:
        raise fields["version"].expected(
            f"{VERSION}, the version of jobs that this mapf-core reads"
        )
    names, robots = getattr(draft.domain, "nodes", ()), fields["robots"].items()[:k]
    for key in ("robots", "tasks"):
        if not fields[key].items():
            raise fields[key].error("the list is empty")

    def errand(node: Node, instance: Instance) -> Vertex | Stay:
        given = waypoint(node, names)
        at = given.at if isinstance(given, Stay) else given
        try:
            roadmap = instance.default_roadmap()
            at = roadmap.vertex(roadmap.number(draft.locate(at) if draft.locate else at))
        except InputError as error:
            raise node.error(error) from None
        return Stay(at, given.stay) if isinstance(given, Stay) else at

    def task(node: Node, instance: Instance) -> tuple[Vertex | Stay, ...]:
        if not node.items():
            raise node.error("a task needs at least one errand")
        return tuple(errand(each, instance) for each in node.items())

    def with_tasks(instance: Instance) -> Jobs:
        tasks = [task(node, instance) for node in fields["tasks"].items()]
        jobs = Jobs(instance=instance, tasks=tasks, files=instance.files)
        if "dealing" in fields:
            jobs = _changed(jobs, "dealing", fields["dealing"])
        if "revealed" in fields:
            return _changed(jobs, "revealed", fields["revealed"])
        return attrs.evolve(jobs, revealed=len(robots)) if jobs.dealing == "pool" else jobs

    agents = [_robot(node, names) for node in robots]
    return draft._replace(agents=agents, line_of=lambda a: robots[a].line(), jobs=with_tasks)


def _robot(node: Node, names: Any) -> Agent:
    if type(node.value) is not dict:
        return Agent(known(node, names), goals=())
    fields = node.fields(("start",), ("radius", "speed", "avoid"))
    avoid = fields["avoid"].items() if "avoid" in fields else ()
    return Agent(
        known(fields["start"], names),
        goals=(),
        radius=fields["radius"].positive() if "radius" in fields else None,
        speed=fields["speed"].positive() if "speed" in fields else None,
        avoid=[known(each, names) for each in avoid],
    )


def _changed(jobs: Jobs, key: str, node: Node) -> Jobs:
    try:
        return attrs.evolve(jobs, **{key: node.value})
    except InputError as error:
        raise node.error(error) from None


def read_simulation(document: Document) -> dict[str, Any]:
    root = open_versioned(document, VERSION)
    entries = root.entries()
    for key in ("paths", "tasks_finished"):
        if key not in entries:
            raise root.error(f"the file holds no lifelong run: the key {key!r} is missing")
    run: dict[str, Any] = {
        "paths": [path_of(path) for path in entries["paths"].items()],
        "tasks_finished": entries["tasks_finished"].whole(0),
    }
    if "duration" in entries:
        run["duration"] = entries["duration"].number(0)
    if "events" in entries:
        run["events"] = [_event(node) for node in entries["events"].items()]
    return run


def _event(node: Node) -> tuple[float, ...]:
    if len(fields := node.items()) != 4:
        raise node.expected("[time, robot, task, errands done]")
    return fields[0].number(0), fields[1].whole(0), fields[2].whole(-1), fields[3].whole(0)
