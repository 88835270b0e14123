"""The suite for domains."""

from __future__ import annotations

import contextlib
import functools
import random
from collections.abc import Callable, Collection, Iterator, Sequence

import attrs

from .._model._domain import Domain, Vertex, duration_of, edges_from
from .._model._errors import InputError, MapfError
from .._model._instance import Agent, Instance
from .._model._plugin_errors import naming_the_plugin_at_fault
from .._solve._stock import stock
from . import _domain_laws as laws
from ._case import Failure
from ._suite import Suite
from ._verdicts import check_verdict

_NEARBY = 8
_ATTEMPTS = 20


class DomainSuite(Suite):
    """Checks a map's vertices, edges, durations and positions, and solves instances on it."""

    domain: Domain
    """A small map, of some tens of vertices, with each kind of edge and obstacle."""
    radius: float | None = None
    """The radius of the agents, if not the domain's default."""
    tick: float | None = None
    """By default 1 for points, and for discs half of the shortest edge."""
    wait: float | None = None
    """The duration of a wait, if not one tick."""
    kinds: Sequence[str] = ()
    """The kinds of agent that `for_kind` knows."""

    def test_vertices_are_hashable_distinct_and_in_order(self) -> None:
        __tracebackhide__ = True
        self._law(laws.check_vertices)

    def test_edges_join_vertices_and_take_time(self) -> None:
        __tracebackhide__ = True
        self._law(laws.check_edges)

    def test_positions_are_consistent(self) -> None:
        __tracebackhide__ = True
        self._law(laws.check_positions)

    def test_places_and_kinds_are_well_defined(self) -> None:
        __tracebackhide__ = True
        self._law(laws.check_places)
        for kind in self.kinds:
            self._law(functools.partial(laws.check_kind, kind=kind))

    def test_shortcuts_agree_with_the_edges(self) -> None:
        __tracebackhide__ = True
        self._law(laws.check_edges)
        self._law(lambda _: laws.check_shortcuts(self._empty()))

    def test_it_can_be_saved_and_read_back(self) -> None:
        __tracebackhide__ = True
        self._law(lambda _: laws.check_file(self._empty(), self._registry))

    def test_solvers_give_true_verdicts_on_it(self) -> None:
        __tracebackhide__ = True
        self._law(laws.check_edges)
        instances = list(self.instances())
        presets = stock("complete_tree").preset, stock("complete_joint").preset, "auto"
        hint = "make `features` promise only what holds, and `place` and `position` never change."
        self._check(
            lambda case: check_verdict(case, self.time_limit, f"on {self._who}, the solver", hint),
            (run for preset in presets for run in self._runs({"extends": preset}, instances)),
            f"no instance on {self._who} was settled; try a smaller map or a longer `tick`",
        )

    def instances(self) -> Iterator[Instance]:
        """Two or three agents whose starts and goals are close together."""
        rng, empty = random.Random(self.seed), self._empty()
        vertices = list(self.domain.vertices())
        for index in range(self.samples):
            for _ in range(_ATTEMPTS):
                nearby = self._around(rng.choice(vertices))
                count = min(len(nearby), 2 + (index % 3 == 1 and not empty.clock.discs))
                trips = zip(rng.sample(nearby, count), rng.sample(nearby, count), strict=True)
                agents = [Agent(*trip, kind=self._kind(rng)) for trip in trips]
                with contextlib.suppress(InputError):
                    yield attrs.evolve(empty, agents=agents)
                    break

    @property
    def _who(self) -> str:
        return f"domain {type(self.domain).name!r}"

    @property
    def _options(self) -> Collection[str]:
        """A domain brings its own options, and one that has any is solved for fuel too."""
        return ("fuel",)

    def _kind(self, rng: random.Random) -> str | None:
        return rng.choice(self.kinds) if self.kinds else None

    def _components(self) -> Sequence[object]:
        return [type(self.domain)]

    def _empty(self) -> Instance:
        domain, tick = self.domain, self.tick
        if tick is None and (self.radius or domain.default_radius()):
            edges = ((v, edge) for v in domain.vertices() for edge in edges_from(domain, v))
            durations = (duration_of(domain, *each, discs=True) for each in edges)
            tick = min((each for each in durations if each > 0), default=1) / 2
        return Instance(domain, [], radius=self.radius, tick=tick, wait=self.wait)

    def _around(self, centre: Vertex) -> list[Vertex]:
        found, places = {centre: None}, {self.domain.place(centre)}
        queue = [centre]
        for vertex in queue:
            for to, _ in edges_from(self.domain, vertex):
                if to not in found and len(places) < _NEARBY:
                    found[to] = None
                    places.add(self.domain.place(to))
                    queue.append(to)
        return queue

    def _law(self, check: Callable[[Domain], None]) -> None:
        __tracebackhide__ = True
        if not isinstance(self.domain, Domain):
            raise TypeError(f"`domain` must be a map made from your class, not {self.domain!r}")
        try:
            with naming_the_plugin_at_fault(unless=(Failure,)):
                return check(self.domain)
        except Failure as found:
            failure = Failure(f"{self._who} {found}", found.mend)
        except MapfError as error:
            failure = Failure(str(error), "what this error names.")
            failure.__cause__ = error.__cause__
        self._fail(failure, Instance(self.domain, [], radius=self.radius, tick=self.tick))
