"""Adds the forms of real jobs to a sample."""

from __future__ import annotations

from collections.abc import Collection
from random import Random
from typing import Any

import attrs

from .._model._domain import duration_of, edges_from
from .._model._errors import InputError
from .._model._forms import Between, Stay, UnderWay
from .._model._instance import Agent, Instance
from ._option_samples import stroll


def with_forms(base: Instance, names: Collection[str], rng: Random) -> Instance:
    """The instance with some use of each of these forms. It may be bad input."""
    domain, tick = base.domain, base.clock.tick
    moves = [(v, edge.to) for v in domain.vertices() for edge in edges_from(domain, v)]
    if not moves:
        raise InputError("the sample has no edge")

    def some_moves() -> list[Any]:
        return [rng.choice(moves) for _ in range(rng.randint(1, 2))]

    def own_forms(agent: Agent) -> dict[str, Any]:
        forms: dict[str, Any] = {}
        if "stay" in names and rng.random() < 0.7:
            places = [agent.start, *agent.goal_set[:1], *agent.via, *rng.choice(moves)]
            stays = [Stay(rng.choice(places), rng.randint(1, 3) * tick) for _ in range(2)]
            via = [*agent.via[:1], *stays[: rng.choice([1, 1, 2])]]
            forms["via"] = rng.sample(via, len(via))
        if "closed" in names and rng.random() < 0.5:
            forms["closed"] = some_moves()
        # It may have left the start of another agent.
        start = rng.choice([agent.start, rng.choice(base.agents).start])
        if "under_way" in names and rng.random() < 0.7 and (edges := edges_from(domain, start)):
            edge = rng.choice(edges)
            duration = duration_of(domain, start, edge, base.clock.discs) / (agent.speed or 1)
            move = UnderWay(edge.to, rng.choice([0, 0.4, 0.7]) * duration)
            forms |= {"start": start, "under_way": move, "release": None}
        return forms

    shared: dict[str, Any] = {"executable": "executable" in names}
    if "closed" in names and rng.random() < 0.5:
        shared["closed"] = some_moves()
    if "exclusive_edges" in names:
        group = [Between(*move) for move in some_moves() + some_moves()]
        shared["exclusive"] = [*base.exclusive, group + [rng.choice(moves)[0]] * rng.randint(0, 1)]
    if "late_obstacles" in names:
        delay = rng.randint(1, 4) * tick
        shared["moving_obstacles"] = [[(v, time + delay) for v, time in stroll(base, rng)]]
    agents = [attrs.evolve(agent, **own_forms(agent)) for agent in base.agents]
    return attrs.evolve(base, agents=agents, **shared)
