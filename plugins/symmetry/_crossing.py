"""Where two agents cross on a grid, seen on axes that are turned so that both move up both."""

from __future__ import annotations

from typing import NamedTuple

from mapf_core.plugin import Graph, Path

Cell = tuple[int, int]
States = tuple[tuple[int, int], ...]


def distance(a: Cell, b: Cell) -> int:
    return abs(a[0] - b[0]) + abs(a[1] - b[1])


class Axes(NamedTuple):
    graph: Graph
    signs: Cell

    def cell(self, vertex: int) -> Cell:
        x, y = self.graph.cell(vertex)
        return x * self.signs[0], y * self.signs[1]

    def place(self, cell: Cell) -> int | None:
        return self.graph.cell_number(cell[0] * self.signs[0], cell[1] * self.signs[1])

    def end_of_dash(self, path: Path, tick: int) -> Cell:
        """The last cell that the path reaches from `tick` on, by steps up the axes and turns."""
        vertex = path.at(tick)
        for following in (v for v, later in path.states() if later > tick):
            if following == vertex or sum(self.cell(following)) < sum(self.cell(vertex)):
                break
            vertex = following
        return self.cell(vertex)


class Crossing(NamedTuple):
    """One agent's way up to a side of the rectangle, which ends in the corner `far`."""

    agent: int
    path: Path
    start: Cell
    side: list[Cell]

    @property
    def far(self) -> Cell:
        return self.side[-1]
