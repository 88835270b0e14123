"""Real processes are killed in the middle of a suite."""

import json
import subprocess
import sys

import pytest
from bench_support import (
    MAPF,
    costs,
    is_dead,
    process_at,
    stored_rows,
    wait_for,
    write_gated_suite,
    write_suite,
)
from systems import HEEDS_CTRL_C, press_ctrl_c

from mapf_core import InputError, PluginError, bench


@pytest.fixture
def start():
    started = []

    def launch(*command, **options):
        started.append(subprocess.Popen(list(map(str, command)), **options))
        return started[-1]

    yield launch
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("local")
    bench.run(write_gated_suite(folder, folder / "open"), folder / "db")
    rows = bench.read(folder / "db")
    assert len(rows) == 6
    return costs(rows)


@pytest.fixture
def gate(tmp_path):
    (tmp_path / "gate").mkdir()
    return tmp_path / "gate"


def test_the_runner_is_killed_and_resumes(tmp_path, start, gate, undisturbed):
    suite, database = write_gated_suite(tmp_path, gate), tmp_path / "db"
    runner = start(*MAPF, "bench", suite, "-o", database, "-j", 1)
    stuck = process_at(gate)
    runner.kill()
    assert runner.wait() != 0
    wait_for(lambda: is_dead(stuck))
    (before,) = stored_rows(database)

    assert bench.run(suite, database).resumed == 1
    assert before in stored_rows(database) and len(stored_rows(database)) == 6
    assert costs(bench.read(database)) == undisturbed


def test_ctrl_c_ends_the_runs_under_way(tmp_path, start, gate):
    suite, database = write_gated_suite(tmp_path, gate), tmp_path / "db"
    runner = start(*MAPF, "bench", suite, "-o", database, "-j", 1, **HEEDS_CTRL_C)
    stuck = process_at(gate)
    press_ctrl_c(runner)
    assert runner.wait(60) == 130
    assert is_dead(stuck) and len(stored_rows(database)) == 1


def test_one_of_two_dask_workers_is_killed(tmp_path, start, gate, undisturbed, monkeypatch):
    distributed = pytest.importorskip("distributed", reason="the extra 'cluster' is not installed")
    (elsewhere := tmp_path / "elsewhere").mkdir()
    dask, card = (sys.executable, "-m", "dask"), tmp_path / "scheduler.json"
    loopback = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    common = *loopback, "--scheduler-file", card
    start(*dask, "scheduler", "--port", 0, *common, cwd=elsewhere)
    lean = "--no-nanny", "--nthreads", 1, "--local-directory", elsewhere
    workers = [start(*dask, "worker", *lean, *common, cwd=elsewhere) for _ in range(2)]
    wait_for(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
    address = json.loads(card.read_text())["address"]
    with distributed.Client(address) as client:
        client.wait_for_workers(2, timeout=60)

    home, database = tmp_path / "home", tmp_path / "db"
    suite = write_gated_suite(home, gate)
    runner = start(*MAPF, "bench", suite, "-o", database, "--scheduler", address)
    stuck = process_at(gate)
    # The workers go on without the map or the plugin, so they need no shared file system.
    home.rename(tmp_path / "gone")
    (victim,) = (worker for worker in workers if worker.pid == stuck.ppid())
    victim.kill()
    assert runner.wait(60) == 0
    wait_for(lambda: is_dead(stuck))
    before = stored_rows(database)
    assert len(before) == 6 and costs(bench.read(database)) == undisturbed

    (tmp_path / "gone").rename(home)
    assert bench.run(suite, database, scheduler=address).resumed == 6
    assert stored_rows(database) == before

    (home / "only_here.py").write_text((home / "gate.py").read_text())
    monkeypatch.syspath_prepend(home)
    suite.write_text(suite.read_text().replace("gate.py", "only_here"))
    with pytest.raises(
        PluginError, match=r"worker tcp://127.0.0.1:\d+ .* lacks a plugin.*only_here"
    ):
        bench.run(suite, database, scheduler=address)
    assert stored_rows(database) == before


def test_a_bad_scheduler_address_is_bad_input(tmp_path):
    pytest.importorskip("distributed", reason="the extra 'cluster' is not installed")
    with pytest.raises(InputError, match="cannot reach a Dask scheduler"):
        bench.run(write_suite(tmp_path), tmp_path / "db", scheduler="pigeon://127.0.0.1")
    assert not (tmp_path / "db").exists()
