"""The planner for robots that drive at their own pace. Its loops are in native/."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence

import attrs
from attrs.validators import ge, le

from mapf_core.plugin import FleetState, LifelongPlanner, Site, option

_MOST_ROBOTS, _MOST_CROWDING = 64, 1 / 4


@attrs.frozen
class Booking(LifelongPlanner):
    """Books each robot's whole way, and keeps improving who goes first: for lanes and discs."""

    name = "booking"
    references = (
        "Phillips and Likhachev, SIPP: Safe Interval Path Planning for Dynamic Environments, "
        "ICRA 2011",
    )

    effort: float = option(
        10.0,
        "How many changes it tries for each move that ends, if there is time.",
        validator=[ge(1), le(1e6)],
    )

    def suits(self, site: Site, robots: int) -> bool:
        """In a large fleet or a crush, whole trips take too long to find."""
        return robots <= _MOST_ROBOTS and robots <= _MOST_CROWDING * len({*site.places})

    def prepare(self, site: Site) -> Callable[[FleetState], Sequence[int]]:
        if self.name not in site.kept:
            site.kept[self.name] = _Booker(site, self.effort)
        booker: _Booker = site.kept[self.name]
        booker.engine.set_lanes(site.kernel)
        return booker.step


class _Booker:
    """It knows all the lanes, so that it can carry on when some close or open."""

    def __init__(self, site: Site, effort: float) -> None:
        from ._native import BookingPlanner

        graph, self._places = site.roadmap.graph, site.places
        vertices = range(len(graph))
        stays = [[*site.holds(v, v)] for v in vertices]
        moves = [
            (u, v, ticks, [*site.holds(u, v)])
            for u in vertices
            for v, ticks in graph.successors(u)
            if u != v
        ]
        self.engine = BookingPlanner(site.places, stays, moves, effort, site.seed % 2**64)
        self._kinds = {frozenset[tuple[int, int]](): 0}

    def step(self, state: FleetState) -> list[int]:
        for barred in state.barred:
            if barred not in self._kinds:
                self._kinds[barred] = self.engine.add_kind([*barred])
        reports = [
            (
                name,
                state.positions[robot],
                self._places[goal] if (goal := state.goals[robot]) >= 0 else -1,
                self._kinds[state.barred[robot]],
                state.speeds[robot],
                robot in state.held,
                robot in state.moving,
            )
            for robot, name in enumerate(state.robots)
        ]
        return self.engine.step(reports, state.deadline - time.perf_counter())
