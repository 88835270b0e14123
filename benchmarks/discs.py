"""The default solver beside Continuous-CBS on discs.

The rows have the columns map, scen, neighbors and agents. Without neighbors, the map is a
roadmap under ccbs/. Each instance is also run with 15, 25 and 30 agents.
"""

from __future__ import annotations

import re
import tempfile
from argparse import Namespace
from pathlib import Path

from duel import Attempt, fight, parse_arguments, summarise
from row_files import Row
from timing import measure, measure_mapf, movingai_files

import mapf_core

_MORE_AGENTS = ("15", "25", "30")
_CONNECTEDNESS = {"": 2, "4": 2, "8": 3, "16": 4, "32": 5}
_CONFIG = """<root><algorithm>
<use_cardinal>true</use_cardinal><use_disjoint_splitting>true</use_disjoint_splitting>
<hlh_type>2</hlh_type><connectedness>{connectedness}</connectedness>
<focal_weight>1.0</focal_weight><agent_size>0.353553</agent_size>
<timelimit>{seconds}</timelimit><precision>0.0000001</precision>
</algorithm></root>"""


def files_of(row: Row, data: Path) -> tuple[Path, Path]:
    if row["neighbors"]:
        return movingai_files(data / "movingai", row["map"], row["scen"])
    folder = data / "ccbs" / row["map"]
    return folder / "map.xml", folder / f"{row['scen']}.xml"


def ours(row: Row, arguments: Namespace) -> Attempt:
    flags = ["-k", row["agents"], *(["--neighbors", row["neighbors"]] if row["neighbors"] else [])]
    run = measure_mapf(*files_of(row, arguments.data), *flags, time_limit=arguments.time_limit)
    return Attempt(run.cpu_s, run.result["sum_of_costs"] if run.result.get("optimal") else None)


def theirs(row: Row, arguments: Namespace) -> Attempt:
    files, neighbors = files_of(row, arguments.data), row["neighbors"]
    instance = mapf_core.load(*files, k=int(row["agents"]), neighbors=int(neighbors or 0) or None)
    with tempfile.TemporaryDirectory() as scratch:
        roads, task, *_ = mapf_core.save(instance, Path(scratch, "map.xml"), format="ccbs")
        config = Path(scratch, "settings.xml")
        config.write_text(
            _CONFIG.format(connectedness=_CONNECTEDNESS[neighbors], seconds=arguments.time_limit)
        )
        run = measure([arguments.peer, roads, task, config], kill_after_s=4 * arguments.time_limit)
    found = re.search(r"found: true.*Flowtime: (\S+)", run.output, re.DOTALL)
    return Attempt(run.cpu_s, float(found[1]) if found else None)


def extended(rows: list[Row]) -> list[Row]:
    """The rows, and each of their instances with more agents."""
    keys = [[row[key] for key in ("map", "scen", "neighbors", "agents")] for row in rows]
    more = [[*key[:3], agents] for key in keys for agents in _MORE_AGENTS]
    return [
        dict(zip(("map", "scen", "neighbors", "agents"), key, strict=True))
        for key in dict.fromkeys(map(tuple, keys + more))
    ]


def main() -> None:
    arguments = parse_arguments(__doc__, "discs")
    duels = fight(extended(arguments.rows), ours, theirs, arguments)
    summarise(duels, "Continuous-CBS")
    gaps = [d.ours.cost / d.theirs.cost - 1 for d in duels if d.ours.cost and d.theirs.cost]
    if gaps:
        print(f"\nOur cost against its cost: {min(gaps):+.2%} to {max(gaps):+.2%}")


if __name__ == "__main__":
    main()
