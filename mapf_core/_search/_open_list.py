"""The open list of a tree search, and the disposal of large ones."""

from __future__ import annotations

import heapq
import itertools
import time
from collections.abc import Iterable
from typing import Any

from ._node import Node
from ._tree import DEAD_END

_SMALL = 5_000
_SECONDS_FOR_THE_RESULT = 0.05
_DRAINING = "mapf-discard"


class OpenList:
    """Open nodes: least bound first, then fewest conflicting pairs, then the newest."""

    def __init__(self) -> None:
        self._heap: list[tuple[int, int, int, Node]] = []
        self._order = itertools.count(0, -1)

    def __len__(self) -> int:
        return len(self._heap)

    def __del__(self) -> None:
        discard(self._heap)

    def push(self, nodes: Iterable[Node | None]) -> None:
        """Add the nodes that may still hold a plan."""
        for node in nodes:
            if node and node.bound != DEAD_END:
                bound = max(node.bound, node.tree.task.enough)
                entry = (
                    bound,
                    len(node.conflicting_pairs) + node.outside_conflicts,
                    next(self._order),
                    node,
                )
                heapq.heappush(self._heap, entry)

    def pop(self) -> Node:
        """Removes the first node, and returns it."""
        return heapq.heappop(self._heap)[-1]


def discard(items: list[Any] | dict[Any, Any]) -> None:
    """Empty a container; a large one on a thread, since that can outlast a limit's grace."""
    if len(items) < _SMALL:
        items.clear()
        return
    import threading

    def drain() -> None:
        time.sleep(_SECONDS_FOR_THE_RESULT)
        take = items.pop if isinstance(items, list) else items.popitem
        while items:
            take()

    try:
        threading.Thread(target=drain, name=_DRAINING, daemon=True).start()
    except RuntimeError:  # the interpreter is shutting down
        return


def wait_for_discards() -> None:
    """Return once all that was discarded is freed."""
    import threading

    # Freeing one container can discard another.
    while threads := [t for t in threading.enumerate() if t.name == _DRAINING and t.is_alive()]:
        threads[0].join()
