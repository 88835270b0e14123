"""The problems that a benchmark runs, with other solvers' results: see rows/README.md."""

from __future__ import annotations

import argparse
import csv
import re
from pathlib import Path

Row = dict[str, str]
_FOLDER = Path(__file__).with_name("rows")


def add_row_arguments(parser: argparse.ArgumentParser, default: str | None) -> None:
    """Without a default, the rows are the first argument."""
    name = "--rows" if default else "rows"
    parser.add_argument(name, default=default, help="a CSV file, or the name of one in rows/")
    parser.add_argument("--only", default="", help="a pattern for rows, such as 'den312d.*,52,'")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth row")


def read_rows(parser: argparse.ArgumentParser, arguments: argparse.Namespace) -> list[Row]:
    ours = _FOLDER / f"{arguments.rows}.csv"
    try:
        text = (ours if ours.exists() else Path(arguments.rows)).read_text("utf-8")
    except OSError as error:
        parser.error(f"cannot read {arguments.rows}: {error.strerror}")
    rows = csv.DictReader(text.splitlines())
    chosen = [row for row in rows if re.search(arguments.only, ",".join(row.values()))]
    if not chosen:
        parser.error(f"no row of {arguments.rows} matches {arguments.only!r}")
    return chosen[:: arguments.every]
