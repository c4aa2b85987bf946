"""Every result as rows, for CSV, JSON and Polars."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from datetime import date, datetime
from typing import TYPE_CHECKING, Any, NamedTuple

from headwater._core.errors import InputError, unknown
from headwater.report._results import Results
from headwater.report._wording import CAUTION
from headwater.report.sentences import contradicted_links, evidence, is_named

if TYPE_CHECKING:
    import polars as pl

_Rows = Iterator[tuple[Any, ...]]
_NODE_COLUMNS = ("node", "infector", "likeliest_first")
_TIME_COLUMNS = ("onset", "infector_onset", "first_onset", "last_onset", "time", "low", "high")
_LEAST_CHANCE = 0.001  # of an infector that gets a row


class Table(NamedTuple):
    header: list[str]
    rows: list[tuple[Any, ...]]

    def records(self) -> list[dict[str, Any]]:
        """The rows for JSON, with dates as ISO text."""
        return [dict(zip(self.header, map(plain, row), strict=True)) for row in self.rows]

    def to_csv(self) -> str:
        from headwater.io import table_csv

        return table_csv(self.header, ([*map(plain, row)] for row in self.rows))

    def to_frame(self) -> pl.DataFrame:
        import polars as pl

        from headwater._core.frames import label_column

        columns = {}
        for place, name in enumerate(self.header):
            cells = [row[place] for row in self.rows]
            if name in _TIME_COLUMNS:
                cells = _one_kind(cells)
            is_node = name in _NODE_COLUMNS
            columns[name] = label_column(cells) if is_node else pl.Series(cells, strict=False)
        return pl.DataFrame(columns)


def plain(cell: Any) -> Any:
    return cell.isoformat() if isinstance(cell, date) else cell


def _one_kind(times: list[Any]) -> list[Any]:
    """A column of Polars holds dates or datetimes. Among datetimes a date counts as its noon."""
    moment = next((time for time in times if isinstance(time, datetime)), None)
    if moment is None:
        return times
    noon = moment.timetz().replace(12, 0, 0, 0)
    return [datetime.combine(time, noon) if type(time) is date else time for time in times]


def _ranks(results: Results) -> _Rows:
    for ranking in results.rankings:
        scores = ranking.scores
        for node in results.ranked(ranking):
            place = (ranking.rank(node), ranking.ties(node))
            yield ranking.method, results.name(node), scores[node], *place


def _times(results: Results) -> _Rows:
    times = results.times
    for node in results.members(None):
        if node in times or node in results.onsets:
            yield results.name(node), results.onsets.get(node), *times.get(node, (None,) * 3)


def _cases(results: Results) -> _Rows:
    verdict = results.verdict
    assert verdict is not None
    chances = (verdict.scores, verdict.if_honest, verdict.if_hiding, verdict.introductions)
    for node in results.ranked(verdict):
        number, (infector, chance) = results.cluster_of.get(node), results.infectors(node)[0]
        yield (
            results.name(node),
            number,
            results.onsets.get(node),
            *(each[node] for each in chances),
            None if number is None else results.clusters[number - 1].scores[node],
            None if infector is None else results.name(infector),
            chance,
        )


def _clusters(results: Results) -> _Rows:
    for number, cluster in enumerate(results.clusters, 1):
        node, chance = results.first_of(number)
        dated = sum(case in results.onsets for case in cluster.nodes)
        span = results.span(cluster.nodes) or (None, None)
        suspects = len(cluster.suspects(results.level))
        yield number, len(cluster), dated, *span, results.name(node), chance, suspects


def _infectors(results: Results) -> _Rows:
    for case in results.members(None):
        chances = dict(results.infectors(case))
        for named in results.listed(results.seen.named_infectors.get(case, ())):
            chances.setdefault(named, 0.0)
        for node, chance in chances.items():
            if (claimed := is_named(results, node, case)) or chance >= _LEAST_CHANCE:
                infector = None if node is None else results.name(node)
                yield results.name(case), infector, chance, claimed


def _introductions(results: Results) -> _Rows:
    assert results.verdict is not None
    chances = results.verdict.introductions
    for node in results.best_first(chances):
        number = results.cluster_of.get(node)
        yield results.name(node), number, results.onsets.get(node), chances[node]


def _contradicted(results: Results) -> _Rows:
    for link in contradicted_links(results):
        yield *results.named(link), *map(results.onsets.get, link), is_named(results, *link)


_TABLES: dict[str, tuple[Callable[[Results], _Rows], str]] = {
    "ranks": (_ranks, "method node score rank ties"),
    "cases": (
        _cases,
        "node cluster onset first if_honest if_hiding introduction first_in_cluster infector "
        "infector_probability",
    ),
    "clusters": (
        _clusters,
        "cluster cases dated first_onset last_onset likeliest_first probability n_suspects",
    ),
    "infectors": (_infectors, "node infector probability named"),
    "introductions": (_introductions, "node cluster onset probability"),
    "times": (_times, "node onset time low high"),
    "contradicted": (_contradicted, "infector node infector_onset onset named"),
}


def table_names(has_verdict: bool) -> tuple[str, ...]:
    return tuple(_TABLES) if has_verdict else ("ranks", "times")


def check_table(name: str, has_verdict: bool) -> None:
    if name not in _TABLES:
        raise unknown("table", name, list(_TABLES))
    if name not in table_names(has_verdict):
        raise InputError(f"The {name} table comes from the robust method. Add it to the methods.")


def table(results: Results, name: str) -> Table:
    check_table(name, results.verdict is not None)
    rows, header = _TABLES[name]
    return Table(header.split(), list(rows(results)))


def everything(results: Results) -> dict[str, Any]:
    """All the results, as plain values for JSON."""
    found: dict[str, Any] = {"approximate": results.lead.approximate, "caution": CAUTION}
    found |= {name: table(results, name).records() for name in table_names(bool(results.verdict))}
    if (verdict := results.verdict) is None:
        return found
    for number, record in enumerate(found["clusters"], 1):
        record["nodes"] = results.named(results.members(number))
        record["suspects"] = results.named(results.suspects(number))
    return {
        "level": results.level,
        "suspects": results.named(results.suspects()),
        "model": str(verdict.model),
        "fitted": verdict.fitted,
        "parameters": dict(verdict.parameters),
        "hiding": verdict.hiding,
        "tampered": verdict.tampered,
        "planted": results.named(verdict.planted),
        "concealed": results.named(verdict.concealed),
        "poor_fit": verdict.poor_fit,
        "evidence": evidence(results),
    } | found
