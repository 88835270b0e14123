"""A lifelong problem, and the record of a run on it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple, get_args

import attrs

from . import _services
from ._domain import Vertex
from ._errors import InputError, nearest
from ._forms import Stay, vertex_of
from ._instance import Instance, expect_instance
from ._result import Plan
from ._short_repr import short_repr, show

SIMULATION_VERSION = 1
_MOST_REVEALED = 10**6
Dealing = Literal["round-robin", "round-robin-once", "first-come", "pool"]


@attrs.frozen(kw_only=True)
class Jobs:
    """Robots, and the tasks that they are given one after another."""

    instance: Instance = attrs.field(repr=False)
    """The map, the model and the robots' starts. Their goals play no part."""
    tasks: Sequence[Sequence[Vertex | Stay]] = attrs.field(repr=False)
    """Each task's errands, in order. An errand is done anywhere in its vertex's place."""
    dealing: Dealing = "round-robin"
    """With N robots, "round-robin" gives robot k the tasks k, k + N and so on, and begins the list
    again at its end, as "round-robin-once" does not. "first-come" gives the next task to whoever
    has room. From a "pool", which also begins again, an assigner chooses."""
    revealed: int = 1
    """How many unfinished tasks each robot knows of, or the pool holds."""
    delay: float = 0
    """The probability that a move which is about to begin is held up."""
    delay_steps: Sequence[int] = attrs.field(default=(1,), repr=False)
    """For how long: one of these, at random."""
    format: str = "json"
    """The format in which runs are saved."""
    files: Sequence[str] = attrs.field(default=(), eq=False, repr=False)
    """The files that `load_jobs` read it from."""

    def __attrs_post_init__(self) -> None:
        expect_instance(self.instance)
        if self.dealing not in (known := get_args(Dealing)):
            raise InputError(f"unknown dealing {self.dealing!r}. {nearest(self.dealing, known)}")
        if not (type(self.revealed) is int and 1 <= self.revealed <= _MOST_REVEALED):
            cause = f"from 1 to {_MOST_REVEALED:,}, got {short_repr(self.revealed)}"
            raise InputError(f"revealed must be a whole number {cause}")
        if not (isinstance(self.delay, int | float) and 0 <= self.delay <= 1):
            raise InputError(
                f"delay must be a probability, from 0 to 1, got {short_repr(self.delay)}"
            )
        if not (self.delay_steps and all(type(n) is int and n > 0 for n in self.delay_steps)):
            raise InputError("delay_steps must be whole numbers above 0")
        roadmap, checked = self.instance.default_roadmap(), set()
        for index, task in enumerate(self.tasks):
            if not (isinstance(task, list | tuple) and task):
                raise InputError(f"task {index} must be a list of errands, got {short_repr(task)}")
            for errand in task:
                if id(errand) not in checked and vertex_of(errand) not in roadmap:
                    where = show(vertex_of(errand))
                    raise InputError(f"task {index}: errand {where} is blocked or not on the map")
                checked.add(id(errand))


class Event(NamedTuple):
    """A robot gets a task (-1: none) if `done` is 0, and else has done so many of its errands."""

    time: float
    robot: int
    task: int
    done: int


class Revealed(NamedTuple):
    """When a task became known, and its index in `Jobs.tasks`."""

    time: float
    entry: int


@attrs.frozen(kw_only=True)
class Simulation:
    """What happened in a lifelong run. Times are in time units."""

    jobs: Jobs = attrs.field(repr=False)
    """The problem that was run."""
    planner: str
    """The planner's name."""
    assigner: str | None
    """The task assigner's name, if one was needed."""
    steps: int
    """How many steps were made."""
    duration: float
    """The simulated time that they cover."""
    tasks_finished: int
    """How many tasks were done to their last errand."""
    paths: Plan = attrs.field(repr=False)
    """What the robots really did. A move that had begun by the last step is there in full."""
    events: Sequence[Event] = attrs.field(repr=False)
    """When each robot got a task, and when it did each errand."""
    tasks: Sequence[Revealed] = attrs.field(repr=False)
    """By the numbers that events give them."""
    preparation_s: float
    """The seconds that preparing took."""
    planning_s: Sequence[float] = attrs.field(repr=False)
    """The seconds that planning took, for each step."""
    late_steps: int
    """How many steps took longer to plan than they were given."""
    rescues: int = 0
    """How often robots that made no progress were moved on by the complete search."""
    unreachable: Mapping[int, str] = attrs.field(factory=dict)
    """The robots for which that search has found no way by the end, each with the cause."""
    interrupted: bool = False
    """Whether Ctrl-C ended the run early."""

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        names = (field.name for field in attrs.fields(Simulation) if field.name != "jobs")
        values = {"version": SIMULATION_VERSION, **{name: getattr(self, name) for name in names}}
        return values | {"notes": self.jobs.instance.notes}

    def _repr_html_(self) -> str:
        return _services.notebook_html(self)

    def __str__(self) -> str:
        """The outcome for a person."""
        steps, times = max(self.steps, 1), self.planning_s
        rows = {
            "throughput": f"{self.tasks_finished / steps:.3f} tasks a step",
            "robots": f"{len(self.paths):,}",
            "planner": self.planner,
            "assigner": self.assigner,
            "preparation": f"{self.preparation_s:.3f} s",
            "planning": f"{sum(times) / steps:.3f} s a step, at most {max(times, default=0):.3f} s"
            + f"; {self.late_steps:,} late" * bool(self.late_steps),
            "rescues": self.rescues or None,
        }
        head = f"{self.tasks_finished:,} tasks finished in {self.steps:,} steps"
        table = [f"  {name:14}{value}" for name, value in rows.items() if value is not None]
        stuck = [f"robot {robot}: {cause}" for robot, cause in self.unreachable.items()]
        return "\n".join([head + ", until interrupted" * self.interrupted, *table, *stuck])
