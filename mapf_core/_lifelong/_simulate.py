"""`simulate`: runs a fleet on a lifelong problem."""

from __future__ import annotations

import contextlib
import numbers
import signal
import threading
import time
from collections.abc import Callable, Iterator

import attrs

from .._model._collector import collector_paused
from .._model._errors import InputError
from .._model._instance import Instance
from .._model._jobs import Jobs, Simulation
from .._model._short_repr import short_repr
from .._model._values import as_seed
from .._registry._registry import Plugins
from .._search._site import Site
from .._solve._settings import RUN_KEYS
from ._config import Config, Setup
from ._control import Control
from ._dealer import Dealer, PoolDealer
from ._traits import Sorter, site_of
from ._world import Lockstep, OwnPace

DEFAULT_STEPS = 300
DEFAULT_STEP_TIME = 0.1
DEFAULT_PREPARATION_TIME = 30.0
_MOST_STEPS = 10**8


def simulate(
    jobs: Jobs,
    planner: Config = None,
    *,
    steps: int = DEFAULT_STEPS,
    step_time: float = DEFAULT_STEP_TIME,
    preparation_time: float = DEFAULT_PREPARATION_TIME,
    delay: float | None = None,
    seed: int = 0,
    threads: int = 1,
    plugins: Plugins = None,
    progress: Callable[[int, int], None] | None = None,
) -> Simulation:
    """Run a fleet for so many steps, with `step_time` seconds to plan each.

    `planner` is a lifelong planner's name, a config file or the same as a dict. With a `delay`,
    each move is held up for a step with that probability, in place of the problem's own delays.
    `progress` gets the steps done and the tasks finished. Ctrl-C ends the run after its step.
    """
    began = time.perf_counter()
    if not isinstance(jobs, Jobs):
        raise InputError(f"expected Jobs, such as `load_jobs` returns, got {short_repr(jobs)}")
    if not (isinstance(steps, numbers.Integral) and 0 <= steps <= _MOST_STEPS):
        raise InputError(f"steps must be from 0 to {_MOST_STEPS:,}, got {short_repr(steps)}")
    step_time = as_seconds("step time", step_time)
    ready = began + as_seconds("preparation time", preparation_time)
    if delay is not None:
        jobs = attrs.evolve(jobs, delay=delay, delay_steps=(1,))
    setup = Setup(planner, plugins)
    threads = RUN_KEYS["threads"](threads)
    site = site_of(jobs.instance, seed=as_seed(seed), threads=threads, plugins=setup.registry)
    control = _with_robots(site, setup, jobs.instance)
    assigner = setup.assigner(site) if jobs.dealing == "pool" else None
    site.seconds = max(ready - time.perf_counter(), 0) / 3
    if assigner:
        dealer: Dealer = PoolDealer(jobs, site, control.set_queue, assigner)
    else:
        dealer = Dealer(jobs, site, control.set_queue)
    control.prepare(0.95 * (ready - time.perf_counter()))
    world = (Lockstep if control.lockstep else OwnPace)(jobs, control, dealer)
    preparation, planning = time.perf_counter() - began, list[float]()
    with _noting_interrupts() as interrupts:
        while len(planning) < steps and not (interrupts or dealer.is_out_of_tasks):
            # One pass of the collector over a long run's record would make a step late.
            with collector_paused():
                planning.append(world.step(step_time))
            if progress:
                progress(len(planning), dealer.finished)
    return Simulation(
        jobs=jobs,
        planner=control.planner.name,
        assigner=assigner.name if assigner else None,
        steps=len(planning),
        duration=world.now,
        tasks_finished=dealer.finished,
        paths=world.paths(),
        events=dealer.events,
        tasks=dealer.revealed,
        preparation_s=preparation,
        planning_s=planning,
        late_steps=sum(seconds > step_time for seconds in planning),
        rescues=control.rescue.count,
        unreachable=control.unreachable(range(len(control.positions))),
        interrupted=bool(interrupts),
    )


def _with_robots(site: Site, setup: Setup, instance: Instance) -> Control:
    site.starts = [site.roadmap.number(agent.start) for agent in instance.agents]
    radii = instance.radii or [None] * len(site.starts)
    holders: dict[int, int] = {}
    for robot, start in enumerate(site.starts):
        for held in site.holds(start, start):
            if (other := holders.setdefault(held, robot)) != robot:
                cause = f"{instance.label(other)} and {instance.label(robot)} start too close"
                if {*radii} != {site.radius}:
                    cause += f"; in a fleet, all keep the distance for a radius of {site.radius:g}"
                raise InputError(cause + ", or in one exclusive group" * bool(instance.exclusive))
    return Control(site, setup, [*map(Sorter(site).traits, instance.agents, radii)])


def as_seconds(name: str, value: float) -> float:
    if not (isinstance(value, numbers.Real) and 0 <= value <= 1e6):
        raise InputError(f"{name} must be from 0 to 1e6 seconds, got {short_repr(value)}")
    return float(value)


@contextlib.contextmanager
def _noting_interrupts() -> Iterator[list[int]]:
    """The first Ctrl-C lets the step end, so that the record is whole. A second one is raised."""
    seen: list[int] = []
    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not (usual and threading.current_thread() is threading.main_thread()):
        yield seen
        return

    def note(number: int, _: object) -> None:
        seen.append(number)
        signal.signal(signal.SIGINT, signal.default_int_handler)

    signal.signal(signal.SIGINT, note)
    try:
        yield seen
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
