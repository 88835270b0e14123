"""What `compare` hands back, and how it reads."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import attrs

from .._model._errors import MapfError
from .._model._result import Result
from .._released import fill_in_later_fields
from ._shadow_report import ShadowReport
from ._split_score import SplitScore

SPLITS_ABOVE_HITS = (
    "Splits can exceed hits: a colliding pair is examined once, and its conflict may then be "
    "split in every node that inherits the pair."
)
_COUNTS = ("calls", "hits", "splits", "bypasses")


@attrs.frozen(kw_only=True)
class Comparison:
    """Results in the order asked. After an interrupt, only those of the solvers that began."""

    results: tuple[Result, ...]
    """One for each solver."""
    contradictions: tuple[str, ...]
    """A sentence for each claim that another solver's valid plan disproves."""
    shadows: tuple[ShadowReport, ...]
    """One for each shadow and solver."""
    errors: Mapping[str, MapfError]
    """By solver: a plugin's exception, or an invalid plan. Such a result is "gave_up"."""
    notes: tuple[str, ...] = ()
    """A sentence for each disagreement that is no contradiction, since the problems differ."""

    def to_list(self) -> list[dict[str, Any]]:
        """What `--json` prints: each result, with its `shadows` and its `error`."""
        return [
            {
                **result.to_dict(),
                "shadows": [s.to_dict() for s in self.shadows if s.solver == result.solver],
                "error": result.message if result.solver in self.errors else None,
            }
            for result in self.results
        ]

    def __str__(self) -> str:
        head = ["solver", "verdict", "cost", "bound", "expanded", "generated", "time"]
        head += ["detector", *_COUNTS, "share"]
        rows = [row for result in self.results for row in self._rows(result)]
        blocks = [_table([head, *rows], left={0, 1, 7})]
        if rows := [row for result in self.results for row in _search_rows(result)]:
            head = ["solver", "search", "work", "share", "expanded", "generated", "bound", "cost"]
            blocks.append(_table([[*head, "end"], *rows], left={0, 1, 8}))
        if rows := [row for result in self.results for row in _part_rows(result)]:
            head = ["solver", "kind", "name", "calls", "hits", "time"]
            blocks.append(_table([head, *rows], left={0, 1, 2}))
        if watching := [shadow for shadow in self.shadows if shadow.against or not shadow.splits]:
            head = ["solver", "shadow", "nodes", "hits", "missed", "extra", "time"]
            rows = [_shadow_row(shadow) for shadow in watching]
            blocks.append(_table([[*head, "against", "time"], *rows], left={0, 1, 7}))
        if rows := [_split_row(each, each.splits) for each in self.shadows if each.splits]:
            head = ["solver", "shadow", "conflicts", "applies", "higher", "same", "lower"]
            blocks.append(_table([[*head, "rise", "made rise", "time"], *rows], left={0, 1}))
        return "\n\n".join(filter(None, [*blocks, "\n".join(self._notes())]))

    def _rows(self, result: Result) -> Iterator[list[str]]:
        stats = result.stats
        verdict = result.status.replace("_", " ")
        if result.solver in self.errors:
            verdict = "error"
        elif result.optimal:
            verdict = "optimal"
        elif result.status == "limit":
            verdict = "interrupted" if result.limit == "interrupt" else f"{result.limit} limit"
        cells = [result.solver, verdict, _cost(_reached(result)), _cost(result.lower_bound)]
        cells += [f"{stats['expanded']:,}", f"{stats['generated']:,}", _time(stats["runtime_s"])]
        if not stats["detectors"]:
            yield cells
        for name, counts in stats["detectors"].items():
            share = counts["time_s"] / (stats["runtime_s"] or 1)
            yield [*cells, name, *(f"{counts[key]:,}" for key in _COUNTS), f"{share:.1%}"]
            cells = [""] * len(cells)

    def _notes(self) -> Iterator[str]:
        for result in self.results:
            if result.status == "gave_up":
                yield f"{result.solver}: {result.message}"
            elif result.status == "solved" and not result.optimal:
                yield f"{result.solver} claims no optimum: {result.message or result.guarantee}"
        counts = (each for result in self.results for each in result.stats["detectors"].values())
        if any(each["splits"] + each["bypasses"] > each["hits"] for each in counts):
            yield SPLITS_ABOVE_HITS
        for shadow in self.shadows:
            who = f"{shadow.detector}, beside {shadow.solver},"
            if first := shadow.first:
                what = "missed a conflict" if first.kind == "missed" else "found an extra conflict"
                agents = ", ".join(map(str, first.agents))
                yield f"{who} first {what} in node {first.node}: agents {agents}, time {first.time}"
            if shadow.error:
                yield f"{who} stopped watching: {shadow.error}"
        yield from self.notes
        yield from (f"contradiction: {sentence}" for sentence in self.contradictions)


def _search_rows(result: Result) -> Iterator[list[str]]:
    """For a solver with several searches. One that only hands work on is left out."""
    searches, label = result.stats.get("searches", {}), result.solver
    total = sum(each["work"] for each in searches.values()) or 1
    for name, each in searches.items() if len(searches) > 1 else ():
        end = "" if each["gave_up"] is None else "gave up"
        end = "could not load" if each["could_not_load"] else end
        end = "finished" if name == result.stats["finished_by"] else end
        if each["work"] or end:
            work = f"{each['work']:,}", f"{each['work'] / total:.1%}"
            nodes = f"{each['expanded']:,}", f"{each['generated']:,}"
            costs = _cost(each["lower_bound"]), _cost(each["best_cost"])
            yield [label, name, *work, *nodes, *costs, end]
            label = ""


def _part_rows(result: Result) -> Iterator[list[str]]:
    label = result.solver
    for kind in ("cut", "neighborhood"):
        for name, each in result.stats.get(f"{kind}s", {}).items():
            counts = f"{each['calls']:,}", f"{each['hits']:,}"
            yield [label, kind, name, *counts, _time(each["time_s"])]
            label = ""


def _shadow_row(shadow: ShadowReport) -> list[str]:
    counts = (f"{n:,}" for n in (shadow.nodes, shadow.hits, shadow.missed, shadow.extra))
    against = [", ".join(shadow.against), _time(shadow.against_time_s)] if shadow.against else "--"
    return [shadow.solver, shadow.detector, *counts, _time(shadow.time_s), *against]


def _split_row(shadow: ShadowReport, score: SplitScore) -> list[str]:
    same = score.applies - score.higher - score.lower
    counts = (f"{n:,}" for n in (score.conflicts, score.applies, score.higher, same, score.lower))
    rises = ("-" if rise is None else f"{rise:.2f}" for rise in (score.rise, score.made_rise))
    return [shadow.solver, shadow.detector, *counts, *rises, _time(shadow.time_s)]


def _reached(result: Result) -> float | None:
    cost: float | None = getattr(result.best or result, result.objective)
    return cost


def _cost(value: float | None) -> str:
    return "-" if value is None else f"{value:.10g}"


def _time(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.1f} ms"


def _table(rows: Sequence[Sequence[str]], left: set[int]) -> str:
    widths = [max(len(row[i]) for row in rows if i < len(row)) for i in range(len(rows[0]))]
    return "\n".join(
        "  ".join(
            cell.ljust(widths[i]) if i in left else cell.rjust(widths[i])
            for i, cell in enumerate(row)
        ).rstrip()
        for row in rows
    )


fill_in_later_fields(Comparison)
