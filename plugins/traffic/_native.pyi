from collections.abc import Mapping, Sequence

STEP: int
"""The cost of one step."""

class Planner:
    def __init__(self, kernel: object, megabytes: float, seed: int, /) -> None:
        """`megabytes` is for its distance tables."""
    @property
    def places(self) -> int: ...
    def set_lanes(self, kernel: object, /) -> None:
        """Carry on with other edges between the same vertices."""
    def prepare(self, robots: int, seconds: float, /) -> None: ...
    def step(
        self,
        robots: Sequence[int],
        positions: Sequence[int],
        queues: Sequence[Sequence[int]],
        held: Sequence[int],
        seconds: float,
        work: float,
        /,
    ) -> list[int]:
        """Each robot's next vertex, once either the seconds or the work are spent."""

class Pibt(Planner): ...

class WindowedPlanner(Planner):
    def tune(self, settings: Mapping[str, float], /) -> None:
        """Comes before any other call, and may come again between steps."""

class BookingPlanner:
    def __init__(
        self,
        places: Sequence[int],
        stays: Sequence[Sequence[int]],
        moves: Sequence[tuple[int, int, int, Sequence[int]]],
        effort: float,
        seed: int,
        /,
    ) -> None:
        """What each stay holds, and each move's ends, ticks and what it holds."""
    def set_lanes(self, kernel: object, /) -> None:
        """Only those of the moves are open that its graph has."""
    def add_kind(self, barred: Sequence[tuple[int, int]], /) -> int: ...
    def step(
        self,
        reports: Sequence[tuple[int, int, int, int, float, bool, bool]],
        seconds: float,
        /,
    ) -> list[int]:
        """A report is a name, a vertex, a goal's place, a kind, a speed, held, and moving."""

class Dispatch:
    def __init__(self, kernel: object, megabytes: float, seed: int, /) -> None: ...
    def prepare(self, seconds: float, /) -> None: ...
    def set_tasks(
        self,
        tasks: Sequence[Sequence[int]],
        discounts: Sequence[int],
        share: float,
        seconds: float,
        /,
    ) -> None:
        """A task costs the way to it, and this share of its length, less its discount."""
    def length(self, start: int, errands: Sequence[int], /) -> int:
        """The cost of the way through them, or `FOREVER`."""
    def offers(
        self, start: int, any_heading: bool, own: int, taken: bytearray, count: int, /
    ) -> list[tuple[int, int]]:
        """(task, cost) for a robot's own task, and then for the cheapest that are not taken."""
