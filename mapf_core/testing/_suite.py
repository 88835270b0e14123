"""What the suites share: their samples, and the report of a failure."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NoReturn

from .._io._files import shell_word
from .._io._load import instance_to_json
from .._model._errors import MapfError
from .._model._instance import Instance
from .._model._plugin_errors import naming_the_plugin_at_fault
from .._registry._registry import Registry
from .._solve._solver import Solver, compose
from . import _samples
from ._case import Case, Failure, Unfit
from ._deadline import Hang, deadline
from ._shrink import shrink

Check = Callable[[Case], int]
"""Raises a `Failure`, or says how many things it has found to be right."""

_PATIENCE = 5.0


class ConformanceError(AssertionError):
    """A component broke its contract. The message says how, and what to mend."""

    instance: Instance | None = None
    """The smallest instance found that shows it."""
    solver: Solver | None = None
    """The solver with which that instance shows it."""


class Suite:
    """The settings that every suite has."""

    plugins: Sequence[object] = ()
    """Other plugins that are needed and not installed."""
    samples: int = 20
    """How many random instances of each kind to try."""
    seed: int = 0
    """Another seed gives other instances."""
    time_limit: float = 0.1
    """Seconds for one solver on one instance. A run that reaches it is no failure."""

    def instances(self) -> Iterable[Instance]:
        """Tiny grids and graphs, with points, discs and every option that the component supports.

        Override it to try a domain of your own.
        """
        return _samples.samples(self.samples, self.seed, self._options)

    @property
    def _options(self) -> Collection[str]:
        """The options of the model to try: those that the component supports."""
        return tuple(getattr(self._components()[0], "supports", ()))

    def _components(self) -> Sequence[object]:
        raise NotImplementedError

    @functools.cached_property
    def _registry(self) -> Registry:
        return Registry(_samples, *self.plugins, *self._components())

    def _runs(
        self, config: Mapping[str, Any], instances: Iterable[Instance] | None = None
    ) -> Iterator[tuple[Instance, Solver]]:
        """Each instance with the config's solver, for the objectives in turn."""
        solvers = [
            compose({"objective": objective, **config}, name="the solver", plugins=self._registry)
            for objective in ("sum_of_costs", "sum_of_costs", "makespan", "fuel")
        ]
        for index, instance in enumerate(self.instances() if instances is None else instances):
            fuel = instance.options and "fuel" in self._options and index % 3 == 1
            yield instance, solvers[-1 if fuel else index % 3]

    def _check(self, check: Check, runs: Iterable[tuple[Instance, Solver]], lack: str = "") -> int:
        """Run a check on every case. With `lack`, it is a failure to find nothing to check."""
        __tracebackhide__ = True
        found, refusal = 0, ""
        for instance, solver in runs:
            try:
                found += self._attempt(check, instance, solver)
            except Unfit as unfit:
                refusal = f" Some were left out, as: {unfit}"
            except Failure as failure:
                self._report(failure, check, instance, solver)
        if lack and not found:
            raise ConformanceError(f"nothing was tested: {lack}.{refusal}")
        return found

    def _attempt(self, check: Check, instance: Instance, solver: Solver) -> int:
        try:
            with (
                deadline(self.time_limit + _PATIENCE),
                naming_the_plugin_at_fault(unless=(Failure, Unfit)),
            ):
                return check(Case(instance, solver, self.seed))
        except MapfError as error:
            raise Failure(str(error), "the component that this error names.") from error.__cause__
        except Hang as hang:
            raise Failure(
                f"a run was still going {_PATIENCE:g} s past its time limit.",
                "call `task.spend()` in every loop that may be long: limits take effect there.",
            ) from hang

    def _report(
        self, failure: Failure, check: Check, instance: Instance, solver: Solver
    ) -> NoReturn:
        __tracebackhide__ = True
        failures = [failure]

        def fails(smaller: Instance) -> bool:
            try:
                self._attempt(check, smaller, solver)
            except Unfit:
                return False
            except Failure as found:
                failures.extend([found] * (found.mend == failure.mend))
                return found.mend == failure.mend
            return False

        if not isinstance(failure.__cause__, Hang):
            instance = shrink(instance, fails)
        self._fail(failures[-1], instance, solver)

    def _fail(self, failure: Failure, instance: Instance, solver: Solver | None = None) -> NoReturn:
        __tracebackhide__ = True
        try:
            text = instance_to_json(instance, self._registry).strip()
        except MapfError as refusal:
            text = f"{instance!r}\n({refusal})"
        lines = [str(failure), "", f"To mend: {failure.mend}", "", "failure.json:", text]
        command = "mapf solve failure.json" + " -k 1" * (not instance.agents)
        if solver:
            lines += ["", "failure.toml:", solver.to_toml().strip()]
            command += " --solver failure.toml"
        command += "".join(f" --plugin {module}" for module in self._modules(instance, solver))
        error = ConformanceError("\n".join([*lines, "", f"To replay: {command}"]))
        error.instance, error.solver = instance, solver
        raise error from failure.__cause__

    def _modules(self, instance: Instance, solver: Solver | None) -> list[str]:
        """What `--plugin` must load, since it is used and not installed."""
        parts = [*solver.searches.values(), *solver.parts] if solver else []
        installed = {entry.component for entry in Registry().entries()}
        names = (type(p).__module__ for p in (instance.domain, *parts) if type(p) not in installed)
        return [shell_word(_source_of(name)) for name in dict.fromkeys(names)]


def _source_of(name: str) -> str:
    """A module as `--plugin` takes it: by name inside a package, and else by its file."""
    if name == _samples.__name__:
        return "mapf_core.testing"
    return name if "." in name else getattr(sys.modules.get(name), "__file__", None) or name
