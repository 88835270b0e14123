"""What is written reads back the same, and what a format lacks is refused by name."""

import json
import os

import attrs
import networkx
import pytest
from format_samples import HALL, SAMPLES, sample
from support import CASES
from systems import not_on_windows

from mapf_core import Agent, InputError, Instance, Result, load, load_plan, save, validate
from mapf_core._cli import run
from mapf_core.plugin import read_text, write_atomically
from mapf_plugins.domains import Graph, Grid

PLAN_FORMATS = ["json", "cbsh2-rtc", "mapf-visualizer", "libmrp", "tracker"]


def problem(instance):
    """Everything about an instance that a solver sees, with vertices by number."""
    roadmap = instance.roadmap_for(0)
    edges = [sorted(roadmap.graph.successors(v)) for v in range(len(roadmap.graph))]
    ends = [(roadmap.number(a.start), roadmap.number(a.goal)) for a in instance.agents]
    return edges, ends, instance.radii, instance.clock


def ticks(path):
    return [next(v for v, t in reversed(path) if t <= now) for now in range(int(path[-1][1]) + 1)]


@pytest.mark.parametrize("format", PLAN_FORMATS)
def test_plans_read_back_on_a_map_that_is_not_square(format, tmp_path):
    hall = load(HALL)
    paths = load_plan(SAMPLES / "plan.csv", hall)
    result = Result(
        instance=hall, solver="cbs", objective="sum_of_costs", status="solved", paths=paths
    )
    save(result, tmp_path / "plan", format=format)
    assert list(map(ticks, load_plan(tmp_path / "plan", hall))) == list(map(ticks, paths))


def test_plans_are_written_as_their_tools_expect(tmp_path):
    (tmp_path / "hall-even-7.scen").write_text(sample("hall.scen"))
    hall = load(SAMPLES / "hall.map", tmp_path / "hall-even-7.scen")
    paths = load_plan(SAMPLES / "plan.json", hall)
    paths[0].append(((4, 2), 20))

    def written(format):
        return save(hall, tmp_path / "plan", paths=paths, format=format)[0].read_text()

    assert written("cbsh2-rtc") == sample("plan.paths")
    assert written("mapf-visualizer") == sample("plan-lacam.txt").partition("solution=\n")[2]
    assert written("tracker").partition("\n")[2] == 'hall,even,7,3,,14,FALSE,"3r2dr\n3w4ld\n"\n'


def test_a_roadmap_schedule_reads_back(tmp_path):
    instance = Instance(networkx.path_graph(3), [(0, 2)])
    save(instance, tmp_path / "plan.yaml", paths=[[(0, 0), (1, 1), (2, 2)]])
    assert load_plan(tmp_path / "plan.yaml", instance) == [[(0, 0), (1, 1), (2, 2)]]


def test_a_graph_keeps_its_levels_kinds_and_data(tmp_path):
    nodes = {"a": (0, 0, 0), "b": (1, 0, 0), "c": (1, 0, 4)}
    slow = Graph({v: nodes[v] for v in "ab"}, [("a", "b", 7, True)], data={("a", "b"): {"x": 1}})
    more = {"levels": {"L1": 0, "L2": 4}, "kinds": {"slow": slow}, "data": {("c",): {"theta": 1}}}
    instance = Instance(Graph(nodes, ["ab", "bc"], **more), [Agent("a", "b", kind="slow")])
    (file,) = save(instance, tmp_path / "copy")
    assert load(file) == instance
    assert json.loads(file.read_text())["version"] == 3
    assert list(map(instance.domain.level_of, "bc")) == ["L1", "L2"]
    assert validate(instance, [[("a", 0), ("b", 7)]])
    with pytest.raises(InputError, match="some of the same vertices"):
        Graph({"a": (0, 0, 0)}, [], kinds={"slow": slow})


def test_every_case_reads_back_from_json(tmp_path):
    for file in [*CASES.glob("[pt]*/*.json"), SAMPLES / "roads.json"]:
        instance = load(file)
        assert load(*save(instance, tmp_path / "copy")) == instance, file


@pytest.mark.parametrize(
    ("make", "name"),
    [
        (lambda: load(HALL), "out.map"),
        (lambda: load(HALL), "out.yaml"),
        (lambda: load(HALL, neighbors=16, wait=0.5), "out.graphml"),
        (lambda: load(SAMPLES / "roads.json"), "out.graphml"),
        (lambda: load(SAMPLES / "roads.yaml"), "out.yaml"),
        (lambda: load(SAMPLES / "hall.xml", SAMPLES / "hall-task.xml"), "out.xml"),
        (lambda: load(SAMPLES / "roads.graphml", SAMPLES / "roads-task.xml"), "out.xml"),
        (lambda: Instance(networkx.grid_2d_graph(3, 2), [((0, 0), (2, 1))]), "out.json"),
        (lambda: Instance(networkx.DiGraph([(0, 1), (1, 2)]), [(0, 2)]), "out.yaml"),
        (
            lambda: Instance(Graph(["</a>&", "x: y", "z"], [("</a>&", "z")]), [("x: y", "z")]),
            "o.yml",
        ),
        (lambda: Instance(Graph(["</a>&", 7], [("</a>&", 7, 2)]), [("</a>&", 7)]), "out.graphml"),
    ],
)
def test_instances_read_back(make, name, tmp_path):
    instance = make()
    assert problem(load(*save(instance, tmp_path / name)[:2])) == problem(instance)


AGENT_OPTIONS = {
    "release": 2,
    "leaves": True,
    "goals": [(2, 0), (2, 1)],
    "via": [(1, 1)],
    "deadline": 9,
    "avoid": [(1, 0)],
    "speed": 0.5,
}
INSTANCE_OPTIONS = {
    "no_wait": [(1, 0)],
    "exclusive": [[(1, 0), (1, 1)]],
    "moving_obstacles": [[((0, 1), 0), ((1, 1), 1)]],
    "robust": 1,
}


@pytest.mark.parametrize("option", [*AGENT_OPTIONS, *INSTANCE_OPTIONS, "fuel"])
@pytest.mark.parametrize("format", ["json", "graphml", "libmrp", "movingai", "course", "ccbs"])
def test_every_writer_keeps_an_option_or_refuses_it_by_name(format, option, tmp_path):
    agent, layout = Agent((0, 0), (2, 1)), ["...", "..."]
    if option in AGENT_OPTIONS:
        goal = None if option == "goals" else agent.goal
        agent = attrs.evolve(agent, goal=goal, **{option: AGENT_OPTIONS[option]})
    if option == "fuel":
        layout = networkx.grid_2d_graph(3, 2)
        layout.edges[(0, 0), (1, 0)]["fuel"] = 3
    given = {key: value for key, value in INSTANCE_OPTIONS.items() if key == option}
    instance = Instance(layout, [agent], **given)
    try:
        copy = load(*save(instance, tmp_path / "out", format=format)[:2])
    except InputError as error:
        assert "cannot hold" in str(error) and option in str(error)
        assert format not in ("json", "graphml")
    else:
        assert copy.options == {option}
        assert attrs.evolve(copy.agents[0], name=None) == agent
        assert all(getattr(copy, key) == getattr(instance, key) for key in given)


def test_the_course_format_is_written_as_it_is_read(tmp_path):
    (file,) = save(load(HALL), tmp_path / "out", format="course")
    assert file.read_text() == sample("hall-course.txt")


def test_a_scenario_gets_octile_lengths_and_leaves_its_own_map_alone(tmp_path):
    (tmp_path / "hall.map").write_text(sample("hall.map"))
    (file,) = save(load(tmp_path / "hall.map", SAMPLES / "hall.scen"), tmp_path / "hall.scen")
    assert file.read_text() == sample("hall.scen")
    assert (tmp_path / "hall.map").read_text() == sample("hall.map")


def test_a_file_that_was_not_named_is_not_replaced(tmp_path):
    (tmp_path / "out.map").write_text("precious")
    with pytest.raises(InputError, match=r"would also replace .*out\.map"):
        save(load(HALL), tmp_path / "out.scen")
    assert os.listdir(tmp_path) == ["out.map"]


@pytest.mark.parametrize(
    ("make", "format", "words"),
    [
        (lambda: load(HALL, neighbors=8), "movingai", "8 neighbors"),
        (lambda: load(HALL, radius=0.3), "libmrp", "a radius"),
        (lambda: load(HALL, wait=2), "movingai", "a wait of 2"),
        (lambda: load(HALL, tick=0.5), "libmrp", "a tick of 0.5"),
        (lambda: load(HALL), "ccbs", "discs of radius 0.353553"),
        (lambda: load(HALL), "ros", "an instance"),
        (lambda: load(SAMPLES / "roads.yaml"), "movingai", "a graph domain"),
        (lambda: Instance(Graph("ab", [("a", "b", 2)]), ["ab"]), "libmrp", "edge durations"),
        (lambda: Instance(Graph([1, "1"], []), []), "graphml", "spelt alike"),
        (lambda: Instance([".."], [Agent((0, 0), (1, 0), name="x")]), "movingai", "names"),
        (lambda: Instance(type("Mine", (Grid,), {})([".."]), []), "json", "Mine"),
    ],
)
def test_what_a_format_lacks_is_refused_by_name(make, format, words, tmp_path):
    with pytest.raises(InputError, match=f"the {format} format cannot hold .*{words}"):
        save(make(), tmp_path / "out", format=format)
    assert not os.listdir(tmp_path)


@pytest.mark.parametrize("format", PLAN_FORMATS[1:])
def test_stepwise_formats_refuse_other_times(format, tmp_path):
    path = [((0, 0), 0), ((1, 1), 1.41)]
    instance = Instance(Grid(["..", ".."], 8), [((0, 0), (1, 1))])
    assert validate(instance, [path])
    with pytest.raises(InputError, match="whole time steps"):
        save(instance, tmp_path / "out", paths=[path], format=format)


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    write_atomically(tmp_path / "out", "old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(tmp_path / "out", "new")
    assert (os.listdir(tmp_path), read_text(tmp_path / "out")) == (["out"], "old")


@not_on_windows("has no such permissions, and links need a privilege")
def test_a_write_keeps_links_and_permissions(tmp_path):
    (tmp_path / "real").touch(0o600)
    (tmp_path / "link").symlink_to("real")
    write_atomically(tmp_path / "link", b"new")
    assert (tmp_path / "real").read_text() == "new"
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600


def test_the_commands_and_their_exit_codes(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ccbs = ["convert", str(SAMPLES / "hall.xml"), str(SAMPLES / "hall-task.xml"), "-o", "h.map"]
    assert run(ccbs) == 2
    assert "--drop radius" in capsys.readouterr().err
    assert run([*ccbs, "--drop", "radius"]) == 0
    assert run(["convert", "h.scen", "--plan", str(SAMPLES / "plan.yaml"), "-o", "p.paths"]) == 0
    assert run(["validate", "h.map", "h.scen", "--plan", "p.paths"]) == 0
    assert capsys.readouterr().out == "valid: sum of costs 14, makespan 8\n"
    write_atomically("p.paths", sample("plan.paths").replace("(0,4)->", "", 2))
    assert run(["validate", "h.scen", "--plan", "p.paths", "--json"]) == 5
    fault = json.loads(capsys.readouterr().out)["fault"]
    assert (fault["kind"], fault["agents"], fault["time"]) == ("swap", [0, 1], 2)


RULE = """
from mapf_core.plugin import Rule, hookimpl

class Apart(Rule):
    name = "apart"

    def forbids(self, first, second):
        return sum(abs(a - b) for a, b in zip(first.source, second.source)) < 2

@hookimpl
def mapf_detectors():
    return [Apart]
"""


def test_validate_applies_the_rules_of_an_unpackaged_plugin(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_atomically("keep_apart.py", RULE)
    write_atomically("s.toml", 'search = "cbs"\ndetectors = ["apart"]\n')
    command = ["validate", str(HALL), "--plan", str(SAMPLES / "plan.json"), "--solver", "s.toml"]
    assert run(command) == 2
    assert run([*command, "--plugin", "keep_apart.py"]) == 5
    assert "the rule 'apart' at time 3" in capsys.readouterr().out
