"""Lifelong planners and a task assigner whose loops are native."""

from mapf_core.plugin import LifelongPlanner, TaskAssigner, hookimpl

from ._booking import Booking
from ._matching import Matching
from ._planners import PIBT, Windowed

__all__ = ["PIBT", "Booking", "Matching", "Windowed"]


@hookimpl
def mapf_lifelong_planners() -> list[type[LifelongPlanner]]:
    return [Windowed, Booking, PIBT]


@hookimpl
def mapf_task_assigners() -> list[type[TaskAssigner]]:
    return [Matching]
