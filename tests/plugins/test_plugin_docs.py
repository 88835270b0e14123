"""The plugin pages are run as a reader would: files are saved, commands typed, output compared."""

import re
import runpy

import pytest
from sandbox import Sandbox
from support import ROOT

DOCS = ROOT / "docs"
BLOCK = re.compile(r'^```(\w+)(?: title="(.*?)")?\n(.*?)^```', re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", ["tutorial.md", "writing-plugins.md"])
def test_the_page_works_in_a_clean_environment(page, tmp_path):
    sandbox, folder = Sandbox(tmp_path / "environment"), tmp_path / "empty"
    folder.mkdir()
    for language, title, text in BLOCK.findall((DOCS / page).read_text("utf-8")):
        if title:
            (folder / title).write_text(text)
        elif language == "python":
            (folder / "script.py").write_text(text)
            printed = sandbox.run("python script.py", folder)
            assert printed.splitlines() == re.findall(r"print\(.*\)  # (.*)", text)
        elif language == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
                if command.startswith("cd "):
                    folder /= command.removeprefix("cd ")
                else:
                    pattern = ".*".join(re.escape(part.strip()) for part in shown.split("..."))
                    printed = sandbox.run(command, folder).strip()
                    assert re.fullmatch(pattern or ".*", printed, re.DOTALL), printed


def test_the_reference_is_current():
    fresh = runpy.run_path(str(DOCS / "make_reference.py"))["page"]()
    saved = (DOCS / "reference.md").read_text("utf-8")
    assert saved.splitlines() == fresh.splitlines(), "run: python docs/make_reference.py"


def test_every_row_of_the_reference_is_described():
    tables = re.findall(r"(?:^\|.*\n)+", (DOCS / "reference.md").read_text("utf-8"), re.MULTILINE)
    assert len(tables) > 50
    for table in tables:
        header, _, *rows = (re.split(r"(?<!\\)\|", line) for line in table.splitlines())
        titles = (" Meaning ", " What it is ", " What ", " Holds with ", " Now ")
        column = next((header.index(title) for title in titles if title in header), None)
        assert not [row[1] for row in rows if column is None or not row[column].strip()]
