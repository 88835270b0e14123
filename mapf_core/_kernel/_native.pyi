from collections.abc import Callable, Sequence
from typing import TypeAlias

_Action: TypeAlias = tuple[int, int, int, int]
_Agent: TypeAlias = tuple[Graph, int, int, float]
_Journey: TypeAlias = tuple[
    int | None, int, bool, Sequence[int], Sequence[int], Holds, Graph | None
]
_States: TypeAlias = list[tuple[int, int]]
_Paths: TypeAlias = Sequence[Path | None]

FOREVER: int
"""The tick that never comes: the end of the final rest, or the cost where there is no path."""

class LimitReached(BaseException): ...

class Graph:
    """Numbered vertices, and edges as (vertex, ticks)."""

    wait: int
    """How many ticks one wait takes."""
    shortest: int
    """No edge takes fewer ticks."""
    unit: bool
    """Whether every move and wait takes one tick."""
    undirected: bool
    """Whether every edge has a reverse."""
    has_shared_places: bool
    """Whether some place has several vertices."""
    is_grid: bool
    """Each place has a `cell` of its own, and edges between places join cells that share a side."""
    def __init__(
        self,
        rows: Sequence[Sequence[tuple[int, int]]],
        places: Sequence[int],
        positions: Sequence[Sequence[float]],
        wait: int,
        /,
    ) -> None: ...
    @staticmethod
    def lattice(
        width: int,
        free: bytes,
        steps: Sequence[tuple[int, int, int, Sequence[tuple[int, int]]]],
        wait: int,
        max_edges: int,
        /,
    ) -> Graph:
        """A grid, from a byte for each cell and each `Step` that agents may take."""
    def with_edges(
        self, roads: Graph, numbers: Sequence[int], avoid: Sequence[int], no_wait: Sequence[int], /
    ) -> Graph:
        """These vertices with the edges of `roads`, renumbered, less those into `avoid`."""
    def _edited(
        self,
        avoid: Sequence[int],
        closed: Sequence[tuple[int, int]],
        added: Sequence[tuple[int, int, int]],
        /,
    ) -> Graph: ...
    def _retimed(self, table: Sequence[int], /) -> Graph: ...
    def _extended(
        self, extras: Sequence[tuple[int, int, float]], in_their_places: bool, /
    ) -> Graph: ...
    def _reaches(self, sources: Sequence[int], targets: Sequence[int], /) -> bool: ...
    def can_wait(self, vertex: int, /) -> bool:
        """Whether an agent may wait there."""
    def __len__(self) -> int: ...
    def successors(self, vertex: int, /) -> list[tuple[int, int]]:
        """Where each edge from the vertex leads, with its ticks."""
    def predecessors(self, vertex: int, /) -> list[tuple[int, int]]:
        """Where each edge to the vertex comes from, with its ticks."""
    def degree(self, vertex: int, /) -> int:
        """How many edges leave the vertex."""
    def place(self, vertex: int, /) -> int:
        """A number that the vertices of one place share."""
    def same_place(self, vertex: int, /) -> list[int]:
        """The vertices of its place, itself included."""
    def random_orders(self, states: Sequence[Sequence[int]], /) -> list[bytes]:
        """The largest strongly connected component, as C ints, shuffled once for each state.

        Each order is the one that `random.shuffle` makes from that newly seeded state.
        """
    def set_cell_size(self, size: float, /) -> None:
        """Scale a lattice that has just been built, where radii are not counted in cells."""
    def _mean_ticks(self) -> float: ...
    def _find_grid(self, drawing: Sequence[Sequence[float]], /) -> None: ...
    def cell(self, vertex: int, /) -> tuple[int, int]:
        """The vertex's (x, y), on a grid."""
    def cell_number(self, x: int, y: int, /) -> int | None:
        """The place in that cell of a grid; None where it is blocked or outside."""

class Path:
    """One agent's immutable path, in vertex numbers and ticks."""

    cost: int
    """The tick of its last arrival or, where that is the objective, its fuel in whole units."""
    arrival: int
    """The tick of its last arrival."""
    leaves: bool
    """Whether the agent is gone after that."""
    def states(self) -> _States:
        """(vertex, tick) pairs from the start to the last arrival."""
    def merged_states(self) -> _States:
        """The same, with only the first and the last state of each stay on a vertex."""
    def phase(self, tick: int, /) -> tuple[int, int, int]:
        """(source, target, ticks elapsed); (v, v, 0) when free to act or finished."""
    def at(self, tick: int, /) -> int:
        """The vertex last reached by this tick; the goal, once finished."""
    def visits(self, vertex: int, first: int, last: int, /) -> bool:
        """Whether it is at the vertex at some tick of the closed range."""

class Primitives:
    def allows(self, path: Path, /) -> bool: ...
    def parts(
        self,
    ) -> tuple[
        list[tuple[int, int, int, int, int]],
        list[tuple[Callable[[int, int, int, int, int], int], int, int]],
    ]: ...

class Mdd:
    """A multi-valued decision diagram: one agent's paths up to a cost, level by level."""

    cost: int
    """From this tick on, every level holds just the goal."""
    def __len__(self) -> int: ...
    def level(self, tick: int, /) -> list[int]:
        """The vertices at which those paths are at this tick."""
    def children(self, vertex: int, tick: int, /) -> list[int]:
        """The vertices of the next level to which they go on from there, a wait included."""
    def delayed(self, ticks: int, /) -> Mdd:
        """The same paths after so many ticks on the start."""
    def is_cut_by(self, primitives: Primitives, /) -> bool | None:
        """For the core's use; plugins ask `ConstraintSet.is_delayed_by`."""

class Holds:
    def __init__(
        self,
        graph: Graph,
        solid: int,
        places: int,
        at: Sequence[tuple[int, int]],
        between: Sequence[tuple[int, int, int]],
        lasting: int,
        /,
    ) -> None: ...

class Options:
    def __init__(
        self,
        trips: Sequence[_Journey],
        robust: int,
        obstacles: Sequence[tuple[_Agent, _Journey, _States]],
        /,
    ) -> None: ...

class Workspace:
    work: int
    def __init__(
        self,
        agents: Sequence[_Agent],
        seconds: float,
        megabytes: float,
        heartbeat: Callable[[], None],
        options: Options | None = None,
        /,
    ) -> None: ...
    def spend(self, work: int, /) -> None: ...
    def twin(self, heartbeat: Callable[[], None], /) -> Workspace: ...
    def lift_limits(self) -> None: ...
    def primitives(
        self,
        rows: Sequence[tuple[int, int, int, int, int]],
        watches: Sequence[tuple[Callable[[int, int, int, int, int], int], int, int]],
        /,
    ) -> Primitives: ...
    def union(self, base: Primitives, more: Primitives, /) -> Primitives: ...
    def make_path(self, agent: int, states: Sequence[tuple[int, int]], /) -> Path: ...
    def cost(self, agent: int, primitives: Primitives, /) -> int: ...
    def earliest(self, agent: int, primitives: Primitives, target: int, bound: int, /) -> int: ...
    def plan(
        self,
        agent: int,
        primitives: Primitives,
        paths: _Paths,
        side: bool,
        least: int,
        bound: int,
        /,
    ) -> Path | None: ...
    def mdd(self, agent: int, primitives: Primitives, cost: int, /) -> Mdd: ...
    def propagate_mutexes(
        self, first: Mdd, second: Mdd, effort: int, /
    ) -> tuple[bool, int, list[_States], list[_States]] | None: ...
    def colliders(self, agent: int, paths: _Paths, side: bool, /) -> list[int]: ...
    def collisions(
        self, a: int, first: Path, b: int, second: Path, most: int, /
    ) -> list[tuple[int, _Action, _Action]]: ...
    def offsets(
        self, a: int, a_source: int, a_target: int, b: int, b_source: int, b_target: int, /
    ) -> tuple[int, int] | None: ...
    def offsets_around(
        self, a: int, source: int, target: int, b: int, vertices: Sequence[int], /
    ) -> list[tuple[int, int, int, int]]: ...
    def loops(
        self, paths: _Paths, agents: Sequence[int], horizon: int, lookback: int, count: int, /
    ) -> list[tuple[int, int]]: ...
    def places(self, agent: int, vertex: int, /) -> list[int]: ...
    def margin(self, place: int, /) -> int: ...
    def shared_place(
        self, a: int, first: _Action, b: int, second: _Action, /
    ) -> tuple[int, int, int] | None: ...
    def goal_costs(self, agent: int, /) -> list[int]: ...
    def assign(
        self, rows: Sequence[Sequence[tuple[int, int]]], former: Sequence[int], most: int, /
    ) -> list[int] | None: ...

class Reservations:
    """A `ReservationTable` for instances with options. It holds the moving obstacles too."""

    def __init__(self, workspace: Workspace, awaited: Sequence[int], /) -> None: ...
    def reserve(self, agent: int, path: Path, /) -> None: ...
    def cancel(self, agent: int, /) -> None: ...
    def plan(self, agent: int, most: int, /) -> Path | None: ...
    def straighter(self, agent: int, old: Path, /) -> Path | None:
        """A free path with less travel, or less fuel if that is the cost, that is no later."""

class JointSearch:
    """A* over the joint states of some agents, run in slices."""

    bytes: int
    lower_bound: int
    expanded: int
    generated: int
    def __init__(
        self,
        workspace: Workspace,
        agents: Sequence[int],
        makespan: bool,
        greedy: bool,
        compared: Sequence[bool],
        key: Callable[..., int] | None,
        forbids: Callable[..., bool] | None,
        /,
    ) -> None: ...
    def advance(self, work: int, /) -> bool: ...
    def paths(self) -> list[Path]: ...

class ReservationTable:
    """Paths that are reserved, and that every path planned afterwards avoids."""

    def __init__(self, workspace: Workspace, /) -> None: ...
    def reserve(self, agent: int, path: Path, /) -> None:
        """Make this the agent's path, in place of any reserved before."""
    def cancel(self, agent: int, /) -> None:
        """Takes back the agent's reservation."""
    def plan(self, agent: int, most: int, /) -> Path | None:
        """The cheapest path that collides with none reserved, if one costs up to `most`."""

class RuleScan:
    """Puts actions to a rule: only those within `reach`, and each case once."""

    def __init__(
        self,
        workspace: Workspace,
        reach: float | None,
        timeless: bool,
        locate: Callable[[int], Sequence[float] | None],
        forbids: Callable[[int, int, int, int, int, int, int, int], bool],
        /,
    ) -> None: ...
    def breaches(
        self, agent: int, paths: Sequence[Path | None], /
    ) -> list[tuple[int, tuple[int, int, int, int], tuple[int, int, int, int]]]:
        """Each agent with which this one breaks the rule, and their first two such actions."""

    def forbids(self, *both: int) -> bool:
        """Takes two of (agent, source, target, start, end), as a joint search gives them."""

class Straightener:
    def __init__(self, workspace: Workspace, paths: Sequence[Path], /) -> None: ...
    def straighter(self, agent: int, work: int, /) -> Path | None: ...
    def replace(self, agent: int, path: Path, /) -> None: ...

def min_vertex_cover(demands: Sequence[tuple[int, int, Sequence[tuple[int, int]]]], /) -> int:
    """The least total delay that meets an option, a delay for each agent, of every (a, b, options).

    This edge-weighted minimum vertex cover is exact on small components, else a lower bound.
    """

def resident_megabytes() -> float: ...
def graph_bytes(graph: Graph, /) -> list[bytes]: ...
def distance_bytes(workspace: Workspace, agent: int, target: int | None, /) -> bytes: ...
