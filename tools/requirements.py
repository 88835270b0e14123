"""Prints what the package needs with the given extras, so that pip can fetch it during a build."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator

from wheels import PROJECT


def needed_for(extras: Iterable[str]) -> Iterator[str]:
    for extra in extras:
        for requirement in PROJECT["optional-dependencies"][extra]:
            name, _, others = requirement.partition("[")
            if name == PROJECT["name"]:
                yield from needed_for(others.rstrip("]").split(","))
            else:
                yield requirement


if __name__ == "__main__":
    print(*PROJECT["dependencies"], *needed_for(sys.argv[1:]), sep="\n")
