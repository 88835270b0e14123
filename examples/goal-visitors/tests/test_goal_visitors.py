import itertools
import random

from mapf_goal_visitors import GoalVisitors

from mapf_core import Instance, compose, solve
from mapf_core.testing import NeighborhoodSuite


class TestNeighborhood(NeighborhoodSuite):
    neighborhood = GoalVisitors
    samples = 3


def test_it_is_counted_in_a_run_that_it_makes_cheaper():
    draw, cells = random.Random(0), list(itertools.product(range(12), repeat=2))
    trips = zip(draw.sample(cells, 50), draw.sample(cells, 50), strict=True)
    crowd = Instance(["." * 12] * 12, trips)
    bare = {"extends": "lns", "neighborhoods": []}
    first = solve(crowd, bare)
    # The gap ends the run, so that a slow machine changes nothing.
    improved = solve(crowd, compose(bare, add=[GoalVisitors]), time_limit=60, gap=0.95 * first.gap)
    counts = improved.stats["neighborhoods"]["goal-visitors"]
    assert counts["calls"] > counts["hits"] > 0
    assert improved.sum_of_costs < first.sum_of_costs
