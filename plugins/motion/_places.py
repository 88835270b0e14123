"""Conflicts over places, on instances with options.

Any two holds of one place within a range as long as `robust` collide, so one of the two agents
holds it at no tick of that range (Atzmon et al., 2020). That bans every vertex and move by which
the agent could hold the place, which matters for large agents (Li et al., 2019).
"""

import attrs

from mapf_core.plugin import (
    EVERY_OPTION,
    FOREVER,
    Action,
    Branch,
    Conflict,
    ConflictingPair,
    Constraint,
    Graph,
    Others,
    Primitive,
)

from ._constraints import Visit


@attrs.frozen
class AvoidHold(Constraint):
    """Do not hold a place within a range no longer than `robust`."""

    name = "avoid-hold"
    supports = EVERY_OPTION

    agent: int
    place: int
    first: int
    last: int
    is_vertex: bool = False
    """Whether the only way to hold the place is to be on the vertex of that number."""

    def lower(self, graph: Graph) -> list[Primitive]:
        ban = Primitive.ban_vertex if self.is_vertex else Primitive.ban_place
        return [ban(self.place, self.first, self.last)]

    def negation(self) -> Branch:
        if not self.is_vertex:
            return (Others(self),)
        return Visit(self.agent, self.place, self.place, self.first, self.last), Others(self)


def place_conflict(pair: ConflictingPair, first: Action, second: Action) -> Conflict | None:
    """The split for two actions of the pair, if they collide by holding one place."""
    task, (a, b) = pair.task, pair.agents
    shared = task.shared_place(a, first, b, second)
    if not shared:
        return None
    place, since, until = shared
    # The last tick that both hold it delays the agent that yields the most.
    tick = since if until == FOREVER else until
    last = tick + task.margin(place)
    plain = "footprints" not in task.options and not task.graph.has_shared_places
    is_vertex = plain and place < len(task.graph)
    branches = [[AvoidHold(agent, place, tick, last, is_vertex)] for agent in pair.agents]
    return Conflict(pair.agents, tick, branches)
