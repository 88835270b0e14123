"""Where a command's output goes: pipes, odd terminals, `--json` and `-o`."""

import json
import os
import shutil
import subprocess
import sys

import pytest
from support import CASES
from systems import not_on_windows

from mapf_core import InputError, load, save, solve
from mapf_core._cli import run

SWAP, TEE = (str(CASES / "paper" / f"{name}.json") for name in ("swap-2", "t-3-agents"))
MAPF = [sys.executable, "-m", "mapf_core"]


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["solve", TEE, "-o", "out.json"], 0),
        (["solve", SWAP, "--json", "-o", "out.json"], 3),
        (["compare", TEE, "-o", "out.json"], 0),
        (["view", TEE, "-o", "out.svg"], 0),
    ],
)
def test_a_closed_pipe_loses_neither_the_file_nor_the_verdict(arguments, code):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*MAPF, *arguments], stdout=writer, stderr=writer)
    os.close(writer)
    assert done.returncode == code
    assert os.path.getsize(arguments[-1])


@not_on_windows("cannot close a stream between fork and exec")
@pytest.mark.parametrize("stream", [1, 2])
def test_a_stream_may_be_closed_from_the_start(stream):
    done = subprocess.run([*MAPF, "solve", SWAP, "--json"], preexec_fn=lambda: os.close(stream))
    assert done.returncode == 3


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_is_an_error():
    with open("/dev/full", "w") as full:
        done = subprocess.run([*MAPF, "solve", TEE], stdout=full, stderr=subprocess.PIPE, text=True)
    assert done.returncode == 2
    assert done.stderr.startswith("error: cannot write to standard output")


def test_a_file_can_go_to_standard_output():
    done = subprocess.run([*MAPF, "convert", TEE, "-o", "/dev/stdout"], capture_output=True)
    assert done.returncode == 0 and b'"agents"' in done.stdout


def test_names_that_the_terminal_cannot_spell_are_escaped(tmp_path):
    ends = [{"start": "路", "goal": "b"}, {"start": "b", "goal": "路"}]
    instance = {"vertices": ["路", "b"], "edges": [{"from": "路", "to": "b"}], "agents": ends}
    (tmp_path / "in.json").write_text(json.dumps(instance))
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    done = subprocess.run([*MAPF, "solve", "in.json"], capture_output=True, env=environment)
    assert done.returncode == 3
    assert rb"\u8def" in done.stdout


@pytest.mark.parametrize(
    "arguments",
    [["solve", TEE], ["compare", TEE], ["validate", TEE, "--plan", "plan.json"], ["plugins"]],
)
def test_what_a_plugin_prints_stays_out_of_the_json(arguments, tmp_path):
    (tmp_path / "chatty.py").write_text("print('hello')")
    save(solve(load(TEE)), "plan.json")
    command = [*MAPF, *arguments, "--plugin", "chatty.py", "--json"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert json.loads(done.stdout)
    assert done.stderr == "hello\n"


@pytest.mark.parametrize(
    ("command", "output", "words"),
    [
        *(
            (command, *case)
            for command in ("solve", "compare")
            for case in [
                (".", "it is a folder"),
                ("", "expected the name of a file"),
                ("-", "/dev/stdout"),
                ("./in.json", "would replace the input"),
            ]
        ),
        ("view", "missing/plan.png", "no such folder"),
        ("solve", "plan.PNG", "`mapf view`"),
        ("solve", "plan.map", "cannot hold a plan"),
    ],
)
def test_a_bad_destination_is_refused_before_the_search(command, output, words, capsys):
    shutil.copy(TEE, "in.json")
    assert run([command, "in.json", "-o", output]) == 2
    out, err = capsys.readouterr()
    assert not out and words in err
    assert os.listdir() == ["in.json"]


def test_a_plan_never_replaces_its_instance():
    shutil.copy(TEE, "in.json")
    result = solve(load("in.json"))
    for subject, paths in ((result, None), (result.instance, result.paths)):
        with pytest.raises(InputError, match="would replace the input"):
            save(subject, "in.json", paths=paths)
    assert load("in.json") == result.instance


def test_a_format_for_plans_alone_keeps_the_exit_code_of_the_verdict(capsys):
    assert run(["solve", SWAP, "-o", "plan.paths"]) == 3
    assert "plan.paths was not written" in capsys.readouterr().err
    assert not os.listdir()
