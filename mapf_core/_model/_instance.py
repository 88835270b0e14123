"""An instance: a domain, its agents, and the model of time and shape."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable
from typing import Any

import attrs

from . import _services
from ._agent import Agent, as_agents
from ._agent_checks import checked_agents
from ._domain import Domain, Vertex, options_declared_by
from ._errors import InputError
from ._forms import Between, Closed, as_closed
from ._maps import Map, Maps
from ._option_checks import checked_options, in_unit_time
from ._options import (
    INSTANCE_OPTIONS,
    TimedPath,
    as_executable,
    as_groups,
    as_no_wait,
    as_obstacles,
    nearest_tick,
)
from ._plugin_errors import naming_the_plugin_at_fault
from ._roadmap import Clock, Roadmap
from ._short_repr import short_repr, show
from ._spacing import TOUCH
from ._values import as_radius, as_robust, as_tick, as_vertex, as_wait

__all__ = ["TOUCH", "Agent", "Instance", "as_vertex", "expect_instance", "show"]

_DEFAULT_RADIUS = math.sqrt(2) / 4


def _as_domain(value: object) -> Domain:
    if isinstance(value, Domain):
        return value

    with naming_the_plugin_at_fault():
        for candidate in _services.installed_domains():
            if (domain := candidate.adopt(value)) is not None:
                return domain
    raise InputError(
        f"cannot use a {type(value).__name__} as a map: "
        "give a Domain, a networkx graph or a two-dimensional array"
    )


@attrs.frozen(slots=False)
class Instance:
    """A problem to solve. Making one checks it, so an `Instance` is never bad input.

    `domain` is a `Domain`, a networkx graph or an array whose true cells are blocked.
    `radius`, `tick` and `wait` stay None where defaults apply; `radii` and `clock` resolve them.
    """

    domain: Domain = attrs.field(converter=_as_domain)
    """The map."""
    agents: tuple[Agent, ...] = attrs.field(converter=as_agents)
    """Results and errors number them from 0, in this order."""
    radius: float | None = attrs.field(default=None, kw_only=True, converter=as_radius)
    """Makes the agents discs, unless they have radii of their own."""
    tick: float | None = attrs.field(default=None, kw_only=True, converter=as_tick)
    """The unit to which times are rounded."""
    wait: float | None = attrs.field(default=None, kw_only=True, converter=as_wait)
    """How long one wait takes, in time units."""
    no_wait: tuple[Vertex, ...] = attrs.field(default=(), kw_only=True, converter=as_no_wait)
    """Vertices on which no agent waits. The final rest is allowed."""
    exclusive: tuple[tuple[Vertex | Between, ...], ...] = attrs.field(
        default=(), kw_only=True, converter=as_groups
    )
    """Groups of vertices and edges, such as a lift, that hold one agent at a time."""
    moving_obstacles: tuple[TimedPath, ...] = attrs.field(
        default=(), kw_only=True, converter=as_obstacles
    )
    """Fixed paths of `(vertex, time)` pairs. Each rests on its last vertex for ever."""
    robust: float | None = attrs.field(default=None, kw_only=True, converter=as_robust)
    """No two points are in one place within this time of each other."""
    closed: Closed = attrs.field(default=(), kw_only=True, converter=as_closed)
    """`(from, to)` pairs: moves that no agent makes."""
    executable: bool = attrs.field(default=False, kw_only=True, converter=as_executable)
    """Two agents' actions that would collide at some relative timing never overlap in time."""
    files: tuple[str, ...] = attrs.field(default=(), kw_only=True, eq=False, repr=False)
    """The files that `load` read it from."""
    notes: tuple[str, ...] = attrs.field(default=(), kw_only=True, eq=False, repr=False)
    """What `load` has to tell the user about those files."""

    radii: tuple[float, ...] | None = attrs.field(init=False, eq=False, repr=False)
    """Each agent's radius, or None for points."""
    clock: Clock = attrs.field(init=False, eq=False, repr=False)
    """The tick and the wait, with their defaults resolved."""
    _maps: Maps = attrs.field(init=False, eq=False, repr=False)

    @naming_the_plugin_at_fault()
    def __attrs_post_init__(self) -> None:
        fields, radii = vars(self), self._resolve_radii()
        clock = Clock.of(self.tick, self.wait, radii is not None)
        fields.update(radii=radii, clock=clock)
        if "_maps" not in fields or self._maps.clock != clock:
            fields["_maps"] = Maps(self.domain, clock, self.closed)
        fields["agents"] = checked_agents(self, self._maps)
        fields.update(checked_options(self, self._maps))

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild, (self.domain, self.agents, self._keywords())

    @functools.cached_property
    def options(self) -> frozenset[str]:
        """The names of the options in use; empty for the classic problem.

        A domain may add "footprints", "no_wait" and, if an edge states its fuel, "fuel".
        """
        used = {name for name in (*INSTANCE_OPTIONS, "closed", "executable") if getattr(self, name)}
        if not nearest_tick(self.robust or 0, self.clock):
            used.discard("robust")
        if any(isinstance(member, Between) for group in self.exclusive for member in group):
            used.add("exclusive_edges")
        if any(path[0][1] for path in self.obstacle_paths):
            used.add("late_obstacles")
        used.update(*(agent.options for agent in self.agents))
        for own in {map_of(self, agent) for agent in range(len(self.agents))}:
            used |= options_declared_by(own.domain)
            if getattr(own.roadmap, "has_fuel", False):
                used.add("fuel")
        if self.moving_obstacles:
            used |= options_declared_by(self.obstacle_domain) & {"footprints"}
        return frozenset(used)

    def release_tick(self, agent: int) -> int | None:
        """The first tick at which the agent may enter, or None if it is there from the start."""
        release = self.agents[agent].release
        return None if release is None else nearest_tick(release, self.clock)

    def deadline_tick(self, agent: int) -> int | None:
        """The last tick at which the agent may arrive, or None."""
        deadline = self.agents[agent].deadline
        return None if deadline is None else nearest_tick(deadline, self.clock)

    def move_ticks(self, agent: int) -> int:
        """How long the whole of the move takes on which the agent is under way; else 0."""
        own = self.agents[agent]
        if not own.under_way:
            return 0
        on = map_of(self, agent)
        ends = map(on.roadmap.vertex, on.numbers([own.start, own.under_way.to]))
        return self.clock.ticks(on.duration(*ends) / (own.speed or 1))

    def elapsed_ticks(self, agent: int) -> int:
        """How much of that move lies before tick 0. At least a tick of it is left."""
        move = self.agents[agent].under_way
        return (
            min(nearest_tick(move.elapsed, self.clock), self.move_ticks(agent) - 1) if move else 0
        )

    @functools.cached_property
    def robust_ticks(self) -> int:
        """`robust` in ticks; 0 without it. For points in unit time, `executable` makes it 1."""
        least = self.executable and in_unit_time(self, self._maps)
        return max(nearest_tick(self.robust or 0, self.clock), int(least))

    @property
    def obstacle_paths(self) -> tuple[tuple[tuple[Vertex, int], ...], ...]:
        """`moving_obstacles` with times in ticks."""
        return tuple(
            tuple((vertex, nearest_tick(time, self.clock)) for vertex, time in path)
            for path in self.moving_obstacles
        )

    @property
    def obstacle_radius(self) -> float | None:
        """The radius of moving obstacles; None for points."""
        return None if self.radii is None else self.shared_radius or _DEFAULT_RADIUS

    @property
    def obstacle_domain(self) -> Domain:
        """The domain on which obstacles move."""
        return self._maps.get(None, self.obstacle_radius).domain

    @property
    def obstacle_roadmap(self) -> Roadmap:
        """The same, compiled."""
        return self._maps.get(None, self.obstacle_radius).whole.roadmap

    def label(self, agent: int) -> str:
        """How messages name an agent."""
        name = self.agents[agent].name
        if name in (None, f"agent{agent}"):
            return f"agent {agent}"
        return f"agent {agent} ({name if str(name).isprintable() else short_repr(name)})"

    def domain_for(self, agent: int) -> Domain:
        """The domain for this agent's kind, with only the edges that it fits through."""
        return map_of(self, agent).domain

    def roadmap_for(self, agent: int) -> Roadmap:
        """The same, compiled, without the instance's `closed`. One kind has one numbering."""
        return map_of(self, agent).roadmap

    def subset(self, agents: Iterable[int]) -> Instance:
        """The same map, model and moving obstacles with only these agents."""
        chosen, radius = [self.agents[i] for i in agents], self.radius
        if self.radii and not self.shared_radius and all(a.radius is None for a in chosen):
            # They were discs only because an agent that is now left out has a radius.
            radius = _DEFAULT_RADIUS
        return attrs.evolve(self, agents=chosen, radius=radius, files=(), notes=())

    def with_agents(self, agents: Iterable[Agent | tuple[Vertex, Vertex]]) -> Instance:
        """The same map and model with other agents. The map is not compiled again."""
        other = object.__new__(Instance)
        vars(other)["_maps"] = self._maps
        Instance.__init__(other, self.domain, agents, **self._keywords())
        return other

    def default_roadmap(self) -> Roadmap:
        """The compiled map for an agent that has the shared radius."""
        return self._maps.get(None, self.shared_radius).roadmap

    def _repr_html_(self) -> str:
        return _services.notebook_html(self)

    def _keywords(self) -> dict[str, Any]:
        return {f.name: getattr(self, f.name) for f in attrs.fields(Instance) if f.kw_only}

    @property
    def shared_radius(self) -> float | None:
        """The radius of an agent that gives none; None for points."""
        return self.radius or self.domain.default_radius()

    def _resolve_radii(self) -> tuple[float, ...] | None:
        shared = self.shared_radius
        if shared is None and all(agent.radius is None for agent in self.agents):
            return None
        return tuple(agent.radius or shared or _DEFAULT_RADIUS for agent in self.agents)


def maps_of(instance: Instance) -> Maps:
    return instance._maps  # noqa: SLF001


def map_of(instance: Instance, agent: int) -> Map:
    radius = None if instance.radii is None else instance.radii[agent]
    return maps_of(instance).get(instance.agents[agent].kind, radius)


def expect_instance(value: object) -> None:
    if not isinstance(value, Instance):
        raise InputError(f"expected an Instance, such as `load` returns, got {short_repr(value)}")


def _rebuild(domain: Domain, agents: tuple[Agent, ...], model: dict[str, Any]) -> Instance:
    return Instance(domain, agents, **model)
