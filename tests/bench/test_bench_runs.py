import json
import platform

import pytest
from bench_support import INSTANCE, stored_rows, write_suite
from systems import WINDOWS

from mapf_core import bench, compose, load, solve
from mapf_core._cli import run

TROUBLE = """
import faulthandler, os, time
import attrs
from mapf_core.plugin import Outcome, Search

@attrs.frozen
class Trouble(Search):
    name = "trouble"
    how: str

    def steps(self, task):
        os.write(1, b"chatter\\n" * 20_000)
        yield
        if self.how == "segfault":
            faulthandler._sigsegv()
        if self.how == "exit":
            os._exit(7)
        if self.how == "raise":
            raise RuntimeError("out of ideas")
        if self.how == "hang":
            sum(range(10**11))  # in C, where no other thread runs
        if self.how == "hog":
            hoard = b"x" * 200_000_000
            time.sleep(100)
        return Outcome.solved({a: task.plan(task.constraint_set(a)) for a in task.agents})
"""


def test_a_sweep_ends_at_the_first_count_without_a_plan_and_records_its_setting(tmp_path):
    suite = write_suite(tmp_path, "agents = { from = 2 }", 'solvers = "cbs"\nseeds = 7')
    news = []
    end = bench.run(suite, tmp_path / "db", progress=news.append)
    rows = bench.read(tmp_path / "db")
    assert [(r["agents"], r["status"]) for r in rows] == [
        (2, "solved"),
        (3, "solved"),
        (4, "unsolvable"),
    ]
    assert (news[0].done, end.done, end.left) == (0, 3, 0) and news[0].left > 0
    direct, row = solve(load(tmp_path / "yard.json", k=3), "cbs"), rows[1]
    assert (row["sum_of_costs"], row["generated"]) == (direct.cost, direct.stats["generated"])
    assert row["detectors"]["points"]["calls"] == direct.stats["detectors"]["points"]["calls"]
    assert compose(row["config"]).to_dict() == compose({"extends": "cbs"}).to_dict()
    assert (row["seed"], row["host"], row["time_limit"]) == (7, platform.node(), 30)
    assert row["versions"].keys() >= {"python", "mapf-core"}


def test_each_kind_of_broken_plugin_costs_one_row(tmp_path):
    (tmp_path / "trouble.py").write_text(TROUBLE)
    write_suite(tmp_path)
    solvers = [
        {"name": how, "search": "trouble", "options": {"trouble": {"how": how}}}
        for how in ("hang", "segfault", "exit", "raise", "collide", "hog")
    ]
    suite = {"solvers": [*solvers, "cbs"], "instances": {"maps": "yard.json", "agents": 2}}
    options = {"folder": tmp_path, "plugins": tmp_path / "trouble.py", "memory_limit": 100}
    bench.run(suite, tmp_path / "db", time_limit=1, jobs=2, **options)
    rows = {row["solver"]: row for row in bench.read(tmp_path / "db")}
    assert {name: (row["status"], row["limit"]) for name, row in rows.items()} == {
        "hang": ("killed", "time"),
        "segfault": ("crashed", None),
        "exit": ("crashed", None),
        "raise": ("error", None),
        "collide": ("invalid", None),
        "hog": ("killed", "memory"),
        "cbs": ("solved", None),
    }
    assert ("code 3" if WINDOWS else "signal 11") in rows["segfault"]["message"]
    assert "trouble.py" in rows["segfault"]["message"]
    assert "code 7" in rows["exit"]["message"] and len(rows["exit"]["message"]) < 2000
    assert "'trouble' raised RuntimeError: out of ideas" in rows["raise"]["message"]

    suite["solvers"] = [solvers[3], "cbs"]
    assert bench.run(suite, tmp_path / "db", time_limit=1, **options).resumed == 2
    assert bench.run(suite, tmp_path / "db", time_limit=1, retry=True, **options).resumed == 1
    (tmp_path / "trouble.py").write_text(TROUBLE.replace("out of ideas", "mended"))
    assert bench.run(suite, tmp_path / "db", time_limit=1, **options).resumed == 1
    assert len(bench.read(tmp_path / "db")) == 7


def test_a_change_is_run_afresh_and_a_change_back_is_not(tmp_path):
    suite = write_suite(tmp_path, "agents = 2", 'solvers = "mine.toml"')
    config, yard, database = tmp_path / "mine.toml", tmp_path / "yard.json", tmp_path / "db"

    def rerun(**options):
        resumed = bench.run(suite, database, **options).resumed
        (row,) = bench.read(database)
        return resumed, row["sum_of_costs"]

    config.write_text('extends = "cbs"')
    assert rerun() == (0, 8)
    config.write_text('extends = "cbs"\ndescription = "The same."  # really')
    assert rerun() == (1, 8)
    assert rerun(time_limit=5) == (0, 8)
    yard.write_text(json.dumps({**INSTANCE, "grid": ["....@.", ".@..@@", "....@."]}))
    assert rerun() == (0, 10)
    yard.write_text(json.dumps(INSTANCE, indent=2))
    assert rerun() == (1, 8)
    config.write_text('extends = "cbs"\noptions.cbs.disjoint = true')
    assert rerun() == (0, 8)
    assert len(stored_rows(database)) == 4


def test_the_command_reports_a_contradiction_and_makes_a_shared_run_once(tmp_path, capsys):
    (tmp_path / "liar.py").write_text(
        "from mapf_core.plugin import Outcome, Search\n"
        "class Liar(Search):\n"
        "    name = 'defeatist'\n"
        "    def steps(self, task):\n"
        "        yield\n"
        "        return Outcome.unsolvable(task.agents)\n"
    )
    twice = 'agents = 2\n[[instances]]\nmaps = "*.json"\nagents = { from = 2, to = 2 }'
    suite = write_suite(tmp_path, twice, 'solvers = ["cbs", { name = "L", search = "defeatist" }]')
    plugin = "--plugin", str(tmp_path / "liar.py")
    assert run(["bench", str(suite), "-o", str(tmp_path / "db"), *plugin]) == 5
    out = capsys.readouterr().out
    assert out.startswith("2 runs:") and "L says that there is no plan, but cbs found one" in out


def test_a_run_that_was_interrupted_stops_the_suite_and_leaves_no_row(tmp_path):
    (tmp_path / "impatient.py").write_text(
        "from mapf_core.plugin import Search\n"
        "class Impatient(Search):\n"
        "    name = 'impatient'\n"
        "    def steps(self, task):\n"
        "        raise KeyboardInterrupt\n"
    )
    top = 'plugins = "impatient.py"\nsolvers = [{ name = "i", search = "impatient" }, "cbs"]'
    with pytest.raises(KeyboardInterrupt):
        bench.run(write_suite(tmp_path, top=top), tmp_path / "db", jobs=1)
    assert bench.read(tmp_path / "db") == []
