"""A split that is slightly too wide seldom changes a cost, so splits are also checked directly:
two paths that between them break every branch must collide."""

import itertools
import random

import pytest
from generators import (
    CLASSIC,
    corridors,
    disc_graphs,
    disc_grids,
    instances,
    long_corridors,
    open_grids,
    robust_open_grids,
    shared_places,
    tight_grids,
    turning_corridors,
    weighted_graphs,
)
from support import Splits
from walks import all_paths

from mapf_core import compose, solve, validate
from mapf_core.plugin import Others

POINTS = (tight_grids, weighted_graphs, shared_places)


def obeys(task, agent, path, branch):
    for constraint in branch:
        others = isinstance(constraint, Others)
        constraint = constraint.constraint if others else constraint
        if (constraint.agent == agent) != others and not task.obeys(path, constraint):
            return False
    return True


def by_broken_branches(node, agent, branches, rng):
    """Some of the agent's paths, the cheapest among them, for each set that they break."""
    task, constraints, kinds = node.task, node.constraint_sets[agent], {}
    for extra in (0, 1, 2, 3, 5):
        for states in itertools.islice(all_paths(task, agent, constraints.cost + extra), 200):
            path = task.make_path(agent, states)
            if constraints.allows(path):
                broken = [not obeys(task, agent, path, branch) for branch in branches]
                kinds.setdefault(tuple(broken), []).append(path)
    return {kind: paths[:20] + rng.choices(paths, k=40) for kind, paths in kinds.items()}


def some_pair_is_valid(task, agents, pairs):
    """The kernel sifts the many pairs; the validator has the last word on a few."""
    a, b = agents
    pairs = sorted(pairs, key=lambda pair: len(task.kernel.collisions(a, pair[0], b, pair[1], 2)))
    time, instance = task.instance.clock.time, task.instance.subset(agents)
    return any(
        validate(instance, [[(task.vertex(v), time(t)) for v, t in path.states()] for path in pair])
        for pair in pairs[:5]
    )


@pytest.mark.parametrize(
    ("detector", "families", "count", "options"),
    [
        ("points", POINTS, 20, {}),
        ("discs", (disc_graphs, disc_grids), 20, {}),
        ("discs", (disc_graphs, disc_grids), 20, {"discs": {"biclique": True}}),
        ("target", (*CLASSIC, weighted_graphs, shared_places), 40, {}),
        ("corridor", (corridors,), 300, {}),
        ("rectangle", (open_grids,), 40, {}),
        ("corridor", (long_corridors,), 120, {}),
        ("corridor", (turning_corridors,), 15, {}),
        ("rectangle", (robust_open_grids,), 25, {}),
        ("mutex", CLASSIC, 60, {}),
    ],
)
def test_no_valid_pair_of_paths_is_lost(detector, families, count, options):
    solver, rng, checked = compose("cbs", add=[detector], options=options), random.Random(0), 0
    for family in families:
        for seed, instance in instances(family, count):
            splits = Splits(12)
            solve(instance, solver, observers=[splits])
            own = [each for each in splits.seen if each[1].detector == detector]
            for node, conflict in own[:1] + own[1:][-2:]:
                sides = [
                    by_broken_branches(node, agent, conflict.branches, rng).items()
                    for agent in conflict.agents
                ]
                for (first, mine), (second, theirs) in itertools.product(*sides):
                    if all(map(max, first, second)):
                        checked += 1
                        pairs = itertools.product(mine, theirs)
                        lost = some_pair_is_valid(node.task, conflict.agents, pairs)
                        assert not lost, (family.__name__, seed, conflict)
    assert checked >= 10
