"""Which of an instance's options can matter to a search, and under which names it knows them.

An option that rules out no plan and changes no cost is left out, so it switches off no fast path.
The forms of real jobs take the names of the options that they compile to.
"""

from __future__ import annotations

import functools
import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

import attrs

from .._kernel import FOREVER
from ._agent import Agent, AgentError
from ._agent_checks import check_apart
from ._domain import Vertex, edges_from, options_declared_by
from ._forms import Between, Stay, vertex_of
from ._instance import Instance, map_of, maps_of
from ._limits import polled
from ._maps import Map
from ._option_checks import in_unit_time
from ._options import nearest_tick
from ._result import Objective


def options_to_solve(instance: Instance, objective: Objective) -> frozenset[str]:
    """The options that a solver must support. Fuel is one only if it is the objective."""
    known = vars(instance)
    if "_binding" not in known:
        known["_binding"] = _Binding(instance).options() if instance.options else frozenset()
    options: frozenset[str] = known["_binding"]
    return options | {"fuel"} if objective == "fuel" else options


def visits(instance: Instance, index: int) -> list[tuple[Vertex, int]]:
    """The waypoints that an agent could miss, each with its stay in ticks of whole waits."""
    agent, clock = instance.agents[index], instance.clock
    stops = []
    for vertex, run in itertools.groupby(agent.via, vertex_of):
        ticks = sum(nearest_tick(each.stay, clock) for each in run if isinstance(each, Stay))
        stops.append((vertex, ticks + -ticks % clock.wait_ticks))
    if stops[:1] == [(agent.start, 0)] and not instance.elapsed_ticks(index):
        del stops[0]
    if stops and not stops[-1][1] and {*agent.goal_set} == {stops[-1][0]}:
        del stops[-1]
    return stops


def has_extra_vertices(instance: Instance) -> bool:
    """Whether stays, or moves under way, make the compiled graph larger than the map."""
    return not instance.options.isdisjoint(("stay", "under_way"))


def holds_whole_moves(instance: Instance) -> bool:
    """Whether `executable` needs places of its own. In unit time, `robust` does the same."""
    return instance.executable and not in_unit_time(instance, maps_of(instance))


def has_own_kinds(instance: Instance) -> bool:
    """Whether some agent's kind gives it another domain."""
    kinds = {agent.kind for agent in instance.agents}
    return any(maps_of(instance).of_kind(kind) is not instance.domain for kind in kinds)


def deadline_of(instance: Instance, index: int) -> int:
    deadline = instance.deadline_tick(index)
    return FOREVER if deadline is None or deadline >= FOREVER // 2 else deadline


class _Binding:
    def __init__(self, instance: Instance) -> None:
        self._instance, self._indices = instance, range(len(instance.agents))
        self._users: dict[Map, list[Agent]] = defaultdict(list)
        for index, agent in enumerate(instance.agents):
            self._users[map_of(instance, index)].append(agent)

    def options(self) -> frozenset[str]:
        instance, written = self._instance, self._instance.options
        tests: dict[str, Callable[[], bool]] = {
            "via": lambda: any(self._visits),
            "goals": self._has_a_choice_of_goals,
            "deadline": lambda: any(deadline_of(instance, a) < FOREVER for a in self._indices),
            "avoid": lambda: self._can_reach(lambda own, agent: own.numbers(agent.avoid)),
            "speed": self._has_other_durations,
            "kinds": lambda: has_own_kinds(instance),
            "no_wait": self._forbids_a_wait,
            "exclusive": lambda: any(map(self._joins_places, instance.exclusive)),
            "footprints": self._holds_more,
        }
        found = {"release", "leaves", "moving_obstacles", "robust"} & written
        found |= {name for name, test in tests.items() if name in written and test()}
        return frozenset(found | self._of_forms())

    def _of_forms(self) -> set[str]:
        instance, written, found = self._instance, self._instance.options, set()
        if "closed" in written and self._can_reach(_sources_of_closed_moves):
            found.add("avoid")
        if "exclusive_edges" in written:
            found.add("footprints")
        if "executable" in written:
            found.add("footprints" if holds_whole_moves(instance) else "robust")
        if "under_way" in written:
            found |= {"kinds", "no_wait", "footprints"}
            found |= {"via" for agent in instance.agents if agent.under_way and not agent.goal_set}
        if "stay" in written:
            found |= {"kinds", "via"}
            # After a stay of one tick, the agent may end on either of two vertices.
            last = zip(instance.agents, self._visits, strict=True)
            if any(stops and stops[-1] in ((g, 1) for g in a.goal_set) for a, stops in last):
                found.add("goals")
        return found

    @functools.cached_property
    def _visits(self) -> list[list[tuple[Vertex, int]]]:
        return [visits(self._instance, index) for index in self._indices]

    def _has_a_choice_of_goals(self) -> bool:
        agents = self._instance.agents
        if any(len({*agent.goal_set}) != 1 for agent in agents):
            return True
        # Searches for the classic problem rely on goals that have room beside each other.
        try:
            fixed = [attrs.evolve(each, goal=each.goal_set[0], goals=None) for each in agents]
            check_apart(self._instance, fixed, "goal")
        except AgentError:
            return True
        return False

    def _has_other_durations(self) -> bool:
        return any(
            own.is_changed_by(speed)
            for own, agents in self._users.items()
            for speed in {agent.speed for agent in agents}
        )

    def _can_reach(self, wanted: Callable[[Map, Agent], Iterable[int]]) -> bool:
        """Whether a way leads from the start of an agent that names vertices to one of them."""
        return any(
            _reaches(own, namers, [v for agent in namers for v in wanted(own, agent)])
            for own, agents in self._users.items()
            if (namers := [agent for agent in agents if wanted(own, agent)])
        )

    def _forbids_a_wait(self) -> bool:
        return any(_reaches(own, users, no_wait_on(self._instance, own))
                   for own, users in self._users.items())  # fmt: skip

    def _joins_places(self, group: Sequence[Vertex | Between]) -> bool:
        if any(isinstance(member, Between) for member in group):
            return True
        places = group if self._instance.radii else map(self._instance.domain.place, group)
        return len({*places}) > 1

    def _holds_more(self) -> bool:
        instance = self._instance
        domains = [own.domain for own in self._users]
        domains += [instance.obstacle_domain] if instance.moving_obstacles else []
        for domain in (each for each in domains if "footprints" in options_declared_by(each)):
            for vertex in polled(domain.vertices()):
                if {*domain.holds(vertex)} - {*(() if instance.radii else [domain.place(vertex)])}:
                    return True
                if any([*domain.holds_between(vertex, e.to)] for e in edges_from(domain, vertex)):
                    return True
        return False


def no_wait_on(instance: Instance, own: Map) -> list[int]:
    numbers = own.numbers(instance.no_wait)
    if "no_wait" in options_declared_by(own.domain):
        can_wait, vertex = own.domain.can_wait, own.roadmap.vertex
        numbers += (v for v in polled(range(len(own.roadmap.graph))) if not can_wait(vertex(v)))
    return numbers


def _sources_of_closed_moves(own: Map, agent: Agent) -> list[int]:
    return [source for source, _ in own.moves(agent.closed)]


def _reaches(own: Map, agents: Sequence[Agent], targets: Sequence[int]) -> bool:
    starts = own.numbers(each.under_way.to if each.under_way else each.start for each in agents)
    return own.roadmap.graph._reaches(starts, targets)  # noqa: SLF001
