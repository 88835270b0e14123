"""What a fleet's robots have in common, and what sets each apart."""

from __future__ import annotations

from typing import Any, NamedTuple

import attrs

from .._model._agent import Agent
from .._model._domain import Vertex, options_declared_by
from .._model._errors import InputError
from .._model._instance import Instance, maps_of
from .._search._site import Barred, Site, has_unlike_agents

_MODELLED = {
    *("goals", "exclusive", "exclusive_edges", "footprints", "closed", "executable", "fuel"),
    *("speed", "avoid"),
}


class Traits(NamedTuple):
    speed: float = 1.0
    barred: Barred = frozenset()


def site_of(instance: Instance, **settings: Any) -> Site:
    """The map and model of a fleet, if nothing in them is beyond what a fleet can keep to.

    It has the smallest robot's lanes, and on them all keep as far apart as the largest must.
    """
    options = (instance.options | options_declared_by(instance.domain)) - _MODELLED
    if instance.robust_ticks <= 1:
        options -= {"robust"}
    options |= {f"the rule {rule.name!r}" for rule in instance.domain.rules()}
    if options:
        raise InputError(f"lifelong planning cannot keep to {', '.join(sorted(options))}")
    empty = instance.with_agents(())
    radii = {*(instance.radii or ()), instance.shared_radius or 0} - {0}
    if radii and min(radii) != instance.shared_radius:
        empty = attrs.evolve(empty, radius=min(radii))
    if has_unlike_agents(instance) and not instance.robust_ticks:
        empty = attrs.evolve(empty, executable=True)
    return Site(empty, radius=max(radii, default=None), **settings)


class Sorter:
    """Gives each robot its traits. Like robots share theirs."""

    def __init__(self, site: Site) -> None:
        self._maps, self._radius = maps_of(site.instance), site.instance.shared_radius
        self.map = self._maps.get(None, self._radius)
        self._known: dict[object, Barred] = {}

    def fits(self, vertex: Vertex, radius: float | None) -> bool:
        return vertex in self._maps.get(None, radius or self._radius).roadmap

    def traits(self, agent: Agent, radius: float | None) -> Traits:
        key = radius, agent.avoid, agent.closed
        if key not in self._known:
            graph, avoided = self.map.roadmap.graph, self.map.numbers(agent.avoid)
            barred = {(u, v) for v in avoided for u, _ in graph.predecessors(v)}
            barred.update(self.map.moves(agent.closed))
            if (own := self._maps.get(None, radius or self._radius)) is not self.map:
                for u in range(len(graph)):
                    fitting = dict(own.roadmap.graph.successors(u))
                    barred.update((u, v) for v, _ in graph.successors(u) if v not in fitting)
            self._known[key] = frozenset(barred)
        return Traits(agent.speed or 1.0, self._known[key])
