"""The baseline among task assigners."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence, Set

from mapf_core.plugin import Site, TaskAssigner, TaskPool


class Nearest(TaskAssigner):
    """Gives each free robot in turn the free task whose first errand is nearest, for good."""

    name = "nearest"

    def prepare(self, site: Site) -> Callable[[TaskPool], Sequence[int]]:
        def assign(pool: TaskPool) -> list[int]:
            assigned, taken = list(pool.assigned), {*pool.assigned}
            waiting: dict[int, list[int]] = {}
            for task, errands in pool.tasks.items():
                if task not in taken:
                    waiting.setdefault(site.places[errands[0]], []).append(task)
            for robot, position in enumerate(pool.positions):
                if assigned[robot] >= 0 or not waiting:
                    continue
                barred = pool.barred[robot]
                places = (site.places[vertex] for vertex in _nearest_first(site, position, barred))
                offers = ((place, task) for place in places for task in waiting.get(place, ()))
                for place, task in offers:
                    if not barred or site.can_do(position, pool.tasks[task], barred):
                        assigned[robot] = task
                        waiting[place].remove(task)
                        if not waiting[place]:
                            del waiting[place]
                        break
            return assigned

        return assign


def _nearest_first(site: Site, start: int, barred: Set[tuple[int, int]]) -> Iterator[int]:
    from heapq import heappop, heappush

    queue, seen = [(0, start)], set()
    while queue:
        ticks, vertex = heappop(queue)
        if vertex not in seen:
            seen.add(vertex)
            yield vertex
            for target, more in site.graph.successors(vertex):
                if (vertex, target) not in barred:
                    heappush(queue, (ticks + more, target))
