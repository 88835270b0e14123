"""The facts about an instance and a solver that components may need."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from .._model._binding import has_extra_vertices, holds_whole_moves, options_to_solve
from .._model._instance import Instance, map_of

_MOST_COARSE_TICKS = 10

FEATURES = {
    "points": "agents without a radius",
    "discs": "agents with a radius",
    "unit-time": "moves and waits that all take one tick",
    "lockstep": "points that take one step for every move, and may follow each other",
    "coarse-ticks": f"waits, and moves on average, of at most {_MOST_COARSE_TICKS} ticks",
    "one-tick-waits": "waits that take one tick",
    "one-margin": "no `executable` beside `robust`, unless in unit time",
    "undirected": "edges that all go both ways, in the same time",
    "single-places": "no two vertices in one place",
    "square-grid": "places in the cells of a square grid, with edges only across their sides",
    "grid4": "a 4-neighbour grid whose vertices are named (x, y)",
    "sum_of_costs": "the objective sum_of_costs",
    "makespan": "the objective makespan",
    "fuel": "the objective fuel",
    "release": "agents that enter late",
    "leaves": "agents that leave on arrival",
    "standard-rules": "no detector that adds a rule",
    "move-rules": "no added rules other than timeless `Rule` detectors",
    "constraint-tree": "a search that grows a constraint tree",
    "joint-states": "a search over joint states",
    "pair-splits": "a search without a tree that takes the splits of pair detectors",
    "rule-checks": "a search that puts its paths to the added rules",
    "collisions": "a detector of collisions",
    "loop-pruning": "a detector that prunes joint loops",
}
RULE_FEATURES = {"standard-rules", "move-rules"}


def features_of(instance: Instance) -> set[str]:
    """What components may rely on in an instance."""
    graphs = {instance.roadmap_for(agent).graph for agent in range(len(instance.agents))}
    options = options_to_solve(instance, "sum_of_costs")
    slowest = min((agent.speed or 1 for agent in instance.agents), default=1)
    ticks = (graph._mean_ticks() / slowest for graph in graphs)  # noqa: SLF001
    found = {
        "points": instance.radii is None,
        "discs": instance.radii is not None,
        "unit-time": "speed" not in options and all(graph.unit for graph in graphs),
        "coarse-ticks": max([instance.clock.wait_ticks, *ticks]) <= _MOST_COARSE_TICKS,
        "one-tick-waits": instance.clock.wait_ticks == 1,
        "one-margin": not (instance.robust_ticks and holds_whole_moves(instance)),
        "undirected": all(graph.undirected for graph in graphs)
        and ("speed" not in options or _is_undirected_at_any_speed(instance)),
        "square-grid": all(graph.is_grid for graph in graphs),
        "single-places": not any(graph.has_shared_places for graph in graphs),
    }
    features = {*(name for name, holds in found.items() if holds), *instance.domain.features()}
    if has_extra_vertices(instance):
        features -= {"unit-time", "undirected", "square-grid", "grid4"}
        features -= {"single-places"} if instance.radii is None else set()
    return features - {"grid4"} if instance.closed else features


def _is_undirected_at_any_speed(instance: Instance) -> bool:
    """Two durations that round to the same ticks may not do so at another speed."""
    maps = {map_of(instance, agent) for agent in range(len(instance.agents))}
    return all(own.ranked and own.ranked.graph.undirected for own in maps)


def unmet(needs: Iterable[str], features: Collection[str]) -> list[str]:
    return [need for need in needs if not any(each in features for each in need.split("|"))]


def in_words(needs: Iterable[str]) -> str:
    return " and ".join(map(_alternatives, needs))


def _alternatives(need: str) -> str:
    return " or ".join(
        f"{FEATURES[name]} ({name})" if name in FEATURES else repr(name) for name in need.split("|")
    )
