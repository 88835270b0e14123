"""A format reads and writes one tool's files. It implements the methods that it can."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from .._model._component import Component
from .._model._domain import Domain, Vertex
from .._model._errors import InputError
from .._model._instance import Agent, Instance
from .._model._result import Plan, Result
from ._document import Document

if TYPE_CHECKING:
    from .._model._jobs import Jobs, Simulation

__all__ = ["Document", "Draft", "Format"]


class Draft(NamedTuple):
    """An instance as a file gives it, before the user's options and the checks apply."""

    domain: Domain
    """The map."""
    agents: Sequence[Agent] | None = None
    """None for a map alone."""
    radius: float | None = None
    """The agents' radius, if the file implies one."""
    tick: float | None = None
    """The tick, if the file implies one."""
    wait: float | None = None
    """The duration of a wait, if the file implies one."""
    line_of: Callable[[int], int | None] | None = None
    """The line on which an agent is given, by its index."""
    options: Mapping[str, Any] = MappingProxyType({})
    """Further keywords of `Instance`: no_wait, exclusive, closed, moving_obstacles and so on."""
    error_at: Callable[[tuple[Any, ...], object], InputError | None] | None = None
    """Puts a file and line to the fault of an option's value, such as ("agents", 2, "via", 0)."""
    locate: Callable[[Vertex], Vertex] | None = None
    """The vertex that agents mean by an alias or a point. It may raise an `InputError`."""
    metres: bool = False
    """Whether the map is in metres, so that agents are robots that should have a radius."""
    locate_set: Callable[[Vertex, str | None], Sequence[Vertex]] | None = None
    """The vertices that a station's name means to an agent of a kind. Empty for other names."""
    jobs: Callable[[Instance], Jobs] | None = None
    """For a lifelong problem, whose agents have no goals: adds the tasks to the instance."""


class Format(Component):
    """A kind of file, recognised by its content."""

    __slots__ = ()
    kind: ClassVar[str] = "format"

    extensions: ClassVar[tuple[str, ...]] = ()
    """Endings, such as ".json", that choose this format for writing."""
    tolerance: ClassVar[float | None] = None
    """Set where plans have continuous times: how far their times and distances may be off."""
    supports: ClassVar[tuple[str, ...]] = ()
    """The options that its files keep. Writing is refused where it would lose another."""
    takes: ClassVar[tuple[str, ...]] = ()
    """Which of `document.options` it acts on, such as "weight". The others are refused."""

    def recognizes(self, document: Document) -> bool:
        """Whether the text is of this format. It is asked of every file, so only glance."""
        return False

    def read_instance(self, document: Document, k: int | None) -> Draft:
        """A map, with its agents if it has any. Agents after the first `k` may be left out."""
        raise document.error(f"a {self.name} file holds no map")

    def read_agents(self, document: Document, draft: Draft, k: int | None) -> Draft:
        """`draft`, read from another file, with this file's agents."""
        raise document.error(f"a {self.name} file holds no agents")

    def read_plan(self, document: Document, instance: Instance) -> Plan:
        """The paths as the file has them; judging them is left to the validator."""
        raise document.error(f"a {self.name} file holds no plan")

    def read_simulation(self, document: Document, jobs: Jobs) -> Mapping[str, Any]:
        """A lifelong run's `paths` and `tasks_finished`, with any `events` and `duration`."""
        raise document.error(f"a {self.name} file holds no lifelong run")

    def write_simulation(self, simulation: Simulation) -> str:
        """The text of a run on a problem that names this format."""
        raise self.cannot_hold("a lifelong run")

    def write_instance(self, instance: Instance, file: Path) -> Mapping[Path, str]:
        """The text of `file`, and of any file that goes beside it."""
        raise self.cannot_hold("an instance")

    def write_plan(self, instance: Instance, paths: Plan) -> str:
        """The text of a plan whose paths each follow the map, though they may collide."""
        raise self.cannot_hold("a plan")

    def write_result(self, result: Result) -> str:
        """The text of a result. By default, that of its plan alone."""
        if result.plan is None:
            raise self.cannot_hold(f"a result without a plan (its status is {result.status})")
        return self.write_plan(result.instance, result.plan)

    def cannot_hold(self, what: str) -> InputError:
        """The error to raise instead of writing a file that loses `what`."""
        return InputError(f"the {self.name} format cannot hold {what}")
