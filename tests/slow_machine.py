"""A pytest plugin for the sanitizers and the emulators, under which all is slower."""

import functools

import pytest

from mapf_core._search._task import Task

_SLOWDOWN = 10
# Shorter limits are there to be reached, and longer ones only guard against a hang.
_LONGEST_LIMIT_TO_REACH = 1
_READ_THE_LIMITS = ("test_run_table.py",)


@pytest.fixture(autouse=True)
def _longer_limits(monkeypatch, request):
    if request.path.name in _READ_THE_LIMITS:
        return
    create = Task.__init__

    @functools.wraps(create)
    def with_more_time(self, *arguments, seconds, **keywords):
        seconds *= _SLOWDOWN if seconds > _LONGEST_LIMIT_TO_REACH else 1
        create(self, *arguments, seconds=seconds, **keywords)

    monkeypatch.setattr(Task, "__init__", with_more_time)


def pytest_configure(config):
    config.addinivalue_line("markers", "threads: the test runs several threads")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        arguments = item.callspec.params if hasattr(item, "callspec") else {}
        if "thread" in item.originalname or arguments.get("threads", 1) > 1:
            item.add_marker("threads")
