import json
import os
import subprocess
import sys

import pytest
from support import CASES, load_case
from systems import HEEDS_CTRL_C, not_on_windows, press_ctrl_c

from mapf_core import Instance, solve
from mapf_core._cli import run
from mapf_plugins.domains import Grid

SWAP, TEE = (str(CASES / "paper" / f"{name}.json") for name in ("swap-2", "t-3-agents"))
SOLVE = [sys.executable, "-m", "mapf_core", "solve"]
# What Python itself takes differs from system to system.
WITH_LITTLE_MEMORY = """
import sys, mapf_core
from mapf_core._cli import main
mapf_core.Registry()
sys.argv += ["--memory-limit", str(mapf_core._kernel.resident_megabytes() + 15)]
main()
"""
HERALD = """
import sys
from mapf_core._cli import main
from mapf_core._kernel import JointSearch
advance = JointSearch.advance
def announced(search, work):
    print("searching", file=sys.stderr)
    return advance(search, 2**31)
JointSearch.advance = announced
main()
"""
NO_OTHER_PROOF = [
    "--without=pebble-motion",
    "--set=portfolio.planners=[]",
    "--set=portfolio.rivals=[]",
]


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        ([TEE], 0, "optimal for sum of costs"),
        ([SWAP, "--solver", "cbs-trdp"], 3, "agent 1, from [1, 0] to [0, 0]"),
        ([str(CASES / "traps" / "goal-walled-off.json")], 3, "No way leads to the goal of agent 0"),
        ([SWAP, "--solver", "cbs-trdp", "--without", "trdp", "--time-limit", "0.1"], 4, "limit"),
        (
            [SWAP, "--without", "trdp", *NO_OTHER_PROOF, "--time-limit", "0.1"],
            4,
            "none",
        ),
        ([SWAP, "--solver", "cbs-trpd"], 2, "Did you mean 'cbs-trdp'?"),
        ([SWAP, "--set", "cbs.disjoint=maybe"], 2, "expected true or false"),
        ([SWAP, "--set", "disjoint"], 2, "PART.OPTION=VALUE"),
        ([SWAP, "--time-limit", "nan"], 2, "time limit must be a number above 0"),
        ([SWAP, "--objective", "soc"], 2, "unknown objective"),
        ([TEE, "-o", "missing/plan.json"], 2, "no such folder"),
    ],
)
def test_exit_codes_and_words(arguments, code, words, capsys):
    assert run(["solve", *arguments]) == code
    assert words in "".join(capsys.readouterr())


def test_json_is_the_whole_output_and_its_plan_validates(tmp_path, capsys):
    saved = str(tmp_path / "plan.json")
    assert run(["solve", TEE, "--json", "--objective", "makespan", "-o", saved]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["status"], result["optimal"], result["core"]) == ("solved", True, None)
    assert result["makespan"] == result["lower_bound"] == 4
    assert result["paths"][0][0] == [[0, 2], 0]
    assert {"expanded", "generated", "runtime_s"} <= result["stats"].keys()
    assert run(["validate", TEE, "--plan", saved]) == 0


def test_plugins_and_presets_are_listed(capsys):
    assert run(["plugins"]) == run(["config"]) == 0
    listing = capsys.readouterr().out
    assert all(word in listing for word in ("trdp", "disjoint = false", "ma-astar-trdp"))


def test_no_agents_is_solved():
    result = solve(Instance(Grid(["."]), []))
    assert (result.status, result.cost, result.paths) == ("solved", 0, [])


def test_progress_is_reported():
    seen = []
    result = solve(load_case("swap-2"), "cbs", time_limit=0.2, progress=seen.append)
    assert 2 <= seen[-1].lower_bound <= result.lower_bound


@pytest.mark.parametrize("solver", ["cbs", "ma-astar"])
def test_the_memory_limit_keeps_the_bound(solver):
    command = [
        sys.executable,
        "-c",
        WITH_LITTLE_MEMORY,
        "solve",
        SWAP,
        "--solver",
        solver,
        "--json",
    ]
    done = subprocess.run(command, capture_output=True)
    result = json.loads(done.stdout)
    assert (done.returncode, result["limit"]) == (4, "memory")
    assert result["lower_bound"] >= 2


def test_ctrl_c_reaches_a_search_in_the_kernel():
    command = [sys.executable, "-c", HERALD, "solve", SWAP, "--solver", "ma-astar", "--json"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, **pipes, **HEEDS_CTRL_C) as process:
        assert process.stderr.readline().startswith(b"searching")
        press_ctrl_c(process)
        result = json.load(process.stdout)
    assert (process.returncode, result["status"], result["limit"]) == (130, "limit", "interrupt")


@not_on_windows("has no pseudo-terminals")
@pytest.mark.parametrize("solver", ["cbs", "ma-astar"])
def test_ctrl_c_after_the_live_line_keeps_the_bound(solver):
    screen, terminal = os.openpty()
    command = [*SOLVE, SWAP, "--solver", solver, "--json"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=terminal, **HEEDS_CTRL_C
    ) as process:
        os.close(terminal)
        assert b"nodes, lower bound" in os.read(screen, 1000)
        press_ctrl_c(process)
        result = json.load(process.stdout)
    os.close(screen)
    assert (process.returncode, result["status"], result["limit"]) == (130, "limit", "interrupt")
    assert result["lower_bound"] >= 2


@pytest.mark.parametrize("case", ["traps/arrival-match-costs-more", "paper/h-3-agents"])
def test_the_hash_seed_changes_nothing(case):
    def outcome(hash_seed):
        environment = {**os.environ, "PYTHONHASHSEED": hash_seed}
        command = [*SOLVE, str(CASES / f"{case}.json"), "--json"]
        result = json.loads(subprocess.check_output(command, env=environment))
        return result["paths"], result["stats"]["generated"]

    assert outcome("1") == outcome("2")


def test_solving_imports_nothing_heavy():
    script = f"import sys, mapf_core._cli as c; c.run(['solve', {TEE!r}]); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "networkx", "yaml", "rich", "PIL", "matplotlib"} & set(modules)
