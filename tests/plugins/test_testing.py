"""The suites catch broken plugins, and say what to mend."""

import re
import shlex

import broken_plugins as broken
import pytest
from support import CASES, read_rows

from mapf_core import Instance, load
from mapf_core._cli import run
from mapf_core.testing import (
    ConformanceError,
    ConstraintSuite,
    DetectorSuite,
    DomainSuite,
    SearchSuite,
    _suite,
)
from mapf_core.testing._oracle import Oracle


def failure(base, test="test_", **settings):
    """The first failure among a suite's tests whose names have `test` in them, or None."""
    suite = type("Suite", (base,), {"samples": 6, **settings})()
    try:
        for name in vars(base):
            if name.startswith("test_") and test in name:
                getattr(suite, name)()
    except ConformanceError as error:
        return error
    return None


@pytest.mark.parametrize(
    ("detector", "words"),
    [
        (broken.BlindToRest, "'blind-to-rest' finds no conflict.*To mend: .*stays on its goal"),
        (broken.OverWide, "'over-wide' split.*obeys no branch.*spill=1.*To mend: .*too wide"),
        (broken.Idle, "already obey.*To mend: make each branch forbid"),
        (broken.WrongNegation, "neither Presumptuous.*To mend: make `negation`"),
        (broken.FlatBranches, "To mend: .*a list of lists"),
        (broken.OneSidedRule, "To mend: make `forbids` test both orders"),
        (broken.RestlessRule, "To mend: .*rests on its goal"),
        (broken.ClockRule, "To mend: declare `timeless = False`"),
    ],
)
def test_a_broken_detector_is_caught(detector, words):
    assert re.search(words, str(failure(DetectorSuite, detector=detector)), re.DOTALL)


@pytest.mark.parametrize(
    ("search", "test", "words"),
    [
        (broken.FalselyOptimal, "true", "is optimal, but one costs.*set `optimal = False`"),
        (broken.FalselyBounded, "true", "over 1.01 times the optimum.*`suboptimality`"),
        (broken.FalselyComplete, "true", "gave up, but is declared complete.*`complete_with"),
        (broken.FalselyComplete, "complete", "does not prove this unsolvable"),
        (broken.Defeatist, "true", "but they have one.*`Outcome.gave_up`"),
        (broken.Unseeded, "seed", "two plans for one seed.*`random.Random"),
        (broken.Careless, "true", "invalid plan.*`task.colliders`"),
    ],
)
def test_a_broken_search_is_caught(search, test, words):
    assert re.search(words, str(failure(SearchSuite, test, search=search)), re.DOTALL)


def test_a_suite_that_finds_nothing_to_test_fails():
    assert "nothing was tested" in str(failure(DetectorSuite, detector=broken.Silent, samples=1))


def test_a_search_that_ignores_limits_is_stopped(monkeypatch):
    monkeypatch.setattr(_suite, "_PATIENCE", 0.1)
    assert "call `task.spend()`" in str(failure(SearchSuite, search=broken.Endless))


@pytest.mark.parametrize(
    ("domain", "words"),
    [
        (broken.Downhill, "'downhill' has an edge from 1 to 0 with the duration -1.*not negative"),
        (broken.OffTheEnd, "from 2 to 3, which is not one of its vertices.*make `edges` skip"),
        (broken.Unordered, "not a set"),
        (broken.WrongLookup, "make `edge` agree with `edges`"),
        (broken.TornPlace, "one place, but two positions"),
        (broken.FalseGrid, "drop it from `features`"),
    ],
)
def test_a_broken_domain_is_caught(domain, words):
    assert re.search(words, str(failure(DomainSuite, domain=domain())), re.DOTALL)


@pytest.mark.parametrize(("spill", "words"), [(1, "too wide"), (-1, "too narrow"), (0, "None")])
def test_a_constraint_is_held_to_its_meaning(spill, words):
    def examples(self, task, rng):
        if "unit-time" in task.features:
            yield broken.Stay(0, rng.randrange(len(task.graph)), rng.randint(1, 4), spill)

    def means(self, stay, actions, task):
        return next(each for each in actions if stay.tick < each.end).source != stay.vertex

    settings = {"constraint": broken.Stay, "examples": examples, "means": means}
    assert words in str(failure(ConstraintSuite, **settings))


def test_the_same_plugins_pass_without_their_mistakes():
    on_the_clock = type("Timed", (broken.ClockRule,), {"timeless": False})
    secretive = type("Secretive", (broken.Scan,), {"adds_rules": True, "provides": ()})
    for detector in (broken.Scan, on_the_clock, secretive):
        assert failure(DetectorSuite, detector=detector, samples=2) is None
    assert failure(SearchSuite, search=broken.DepthFirst, samples=2) is None
    assert failure(DomainSuite, domain=broken.Line()) is None


def test_a_failure_is_shrunk_and_can_be_replayed(tmp_path, monkeypatch, capsys):
    roomy = Instance(
        [".....", ".....", "....."], [((0, 2), (1, 2)), ((2, 1), (2, 0)), ((0, 0), (4, 0))]
    )
    error = failure(DetectorSuite, detector=broken.BlindToRest, instances=lambda _: [roomy])
    assert len(error.instance.agents) == 2
    assert len(list(error.instance.domain.vertices())) <= 7

    shown = re.search(r"json:\n(.*)\nfailure.toml:\n(.*)\nTo replay: mapf (.*)", str(error), re.S)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "failure.json").write_text(shown[1])
    (tmp_path / "failure.toml").write_text(shown[2])
    assert load("failure.json").agents == error.instance.agents
    assert run(shlex.split(shown[3].replace("\\", "/"))) == 5
    assert "invalid plan" in capsys.readouterr().err


@pytest.mark.parametrize(
    "row", read_rows(CASES / "random" / "expected.csv")[20::3], ids=lambda row: row["file"]
)
def test_the_exhaustive_search_gives_the_known_answers(row):
    instance = load(CASES / "random" / row["file"])
    for objective in ("sum_of_costs", "makespan"):
        best = row[f"best_{objective}"]
        assert Oracle(instance, objective, []).optimum == (float(best) if best else None)
