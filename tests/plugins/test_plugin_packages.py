"""Each example and each kind of scaffold is a package of its own that installs and works."""

import json
import shutil
import subprocess
import sys

import pytest
from sandbox import Sandbox
from support import ROOT

from mapf_core._cli import run

# Each kind of scaffold, and the kind of its component. The native one is built by another test.
KINDS = {
    **{
        kind: kind for kind in ("domain", "detector", "constraint", "search", "cut", "neighborhood")
    },
    "rule": "detector",
    "planner": "lifelong planner",
    "assigner": "task assigner",
}
SCAFFOLDS = [f"my-{kind}" for kind in KINDS]
# The least sum of costs of each example's instance.
EXAMPLES = {
    "hex": 18,
    "drones": 10.5,
    "heading": 23,
    "lift": 31,
    "no-following": 13,
    "space-time-astar": 15,
}
# These have a test of their own that they are counted in a run that they change.
PARTS = ("goal-visitors", "head-on", "oncoming")
SOLVE_FROM_CONFIG = """
import sys, mapf_core
for preset in ("cbs", "cbs-trdp", "ma-astar", "ma-astar-trdp", "auto"):
    config = {"extends": preset, "with": sys.argv[1:]}
    result = mapf_core.solve(mapf_core.load("instance.json"), config)
    print(result.optimal and result.cost)
"""
# Scaffolds run as their users will run them. The examples' own settings are tried less.
FEWER_SAMPLES = """
import pytest
@pytest.fixture(autouse=True)
def fewer_samples(request):
    if request.instance and not request.node.nodeid.startswith("my-"):
        request.instance.samples = 3
"""


@pytest.fixture(scope="module")
def shell(tmp_path_factory):
    """Runs a command in a package's folder, with all the packages installed."""
    root = tmp_path_factory.mktemp("packages")
    sandbox = Sandbox(tmp_path_factory.mktemp("environment"))
    for name in [*EXAMPLES, *PARTS]:
        shutil.copytree(ROOT / "examples" / name, root / name)
    for kind, name in zip(KINDS, SCAFFOLDS, strict=True):
        assert run(["new-plugin", str(root / name), "--kind", kind]) == 0
    sandbox.run("pip install ./*", root)
    # From here on, only the installed copies can be imported.
    for source in root.glob("*/mapf_*"):
        shutil.rmtree(source)
    (root / "conftest.py").write_text(FEWER_SAMPLES)
    (root / "solve.py").write_text(SOLVE_FROM_CONFIG)
    return lambda command, package=".": sandbox.run(command, root / package)


def test_each_package_is_listed(shell):
    listed = json.loads(shell("mapf plugins --json"))
    found = {(each["plugin"], each["kind"]) for each in listed["components"]}
    assert not listed["faults"]
    assert found >= {*zip(SCAFFOLDS, KINDS.values(), strict=True)}
    assert found >= {(name, "domain") for name in ("hex", "drones", "heading", "lift")}
    assert found >= {("no-following", "detector"), ("no-following", "constraint")}


def test_each_package_passes_its_tests(shell):
    report = shell("pytest -v")
    assert all(f"\n{name}/tests/" in report for name in [*EXAMPLES, *PARTS, *SCAFFOLDS])


@pytest.mark.parametrize("name", SCAFFOLDS)
def test_a_scaffold_solves_its_instance(shell, name):
    if name in ("my-planner", "my-assigner"):
        command = "mapf simulate instance.json jobs.json --solver solver.toml --steps 40 --json"
        run = json.loads(shell(command, name))
        assert run["tasks_finished"] and run[name.removeprefix("my-")] == name
    else:
        assert shell("mapf solve instance.json --solver solver.toml", name).startswith("solved")


@pytest.mark.parametrize(("name", "cost"), EXAMPLES.items())
def test_an_example_works_with_every_optimal_solver(shell, name, cost):
    part = name in ("no-following", "space-time-astar")
    assert shell(f"python ../solve.py {name * part}", name).split() == [str(cost)] * 5
    printed = shell("mapf solve instance.json --json" + " --solver solver.toml" * part, name)
    assert json.loads(printed)["sum_of_costs"] == cost


def test_examples_combine_and_misfits_are_refused(shell):
    command = "mapf solve heading/instance.json --with no-following --solver"
    costs = {
        json.loads(shell(f"{command} {s} --json"))["sum_of_costs"] for s in ("auto", "ma-astar")
    }
    assert len(costs) == 1
    assert min(costs) > EXAMPLES["heading"]
    refusal = shell("! mapf solve hex/instance.json --with no-following --solver lacam 2>&1")
    assert "'no-following'" in refusal


def test_scaffolds_pass_the_type_checker(tmp_path):
    pytest.importorskip("mypy")
    for kind in [*KINDS, "native"]:
        run(["new-plugin", str(tmp_path / f"my-{kind}"), "--kind", kind])
    command = [sys.executable, "-m", "mypy", "--strict", *tmp_path.glob("*/mapf_*")]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_new_plugin_overwrites_nothing(tmp_path, capsys):
    (tmp_path / "README.md").write_text("mine")
    assert run(["new-plugin", str(tmp_path), "--kind", "search", "--name", "deep"]) == 2
    assert "would overwrite" in capsys.readouterr().err
    assert [file.read_text() for file in tmp_path.iterdir()] == ["mine"]


def test_new_plugin_leaves_no_half_of_a_package(tmp_path, capsys):
    (tmp_path / "tests").write_text("a file where a folder belongs")
    assert run(["new-plugin", str(tmp_path), "--kind", "search", "--name", "deep"]) == 2
    assert "cannot write" in capsys.readouterr().err
    assert [file.name for file in tmp_path.rglob("*") if file.is_file()] == ["tests"]


@pytest.mark.parametrize("folder", ["3d", "größe", 'a"b', "cbs", "mapf-core", "x" * 41])
def test_new_plugin_refuses_a_name_that_would_not_work(folder, tmp_path, capsys):
    assert run(["new-plugin", str(tmp_path / folder), "--kind", "domain"]) == 2
    assert "--name" in capsys.readouterr().err
    assert not any(tmp_path.iterdir())


def test_new_plugin_keeps_its_class_apart_from_what_it_imports(tmp_path):
    assert run(["new-plugin", str(tmp_path / "Edge"), "--kind", "domain"]) == 0
    assert "class MyEdge(Domain)" in (tmp_path / "Edge/mapf_edge/__init__.py").read_text()
