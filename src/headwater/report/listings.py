"""Tables for people to read, in the terminal and on the page."""

from __future__ import annotations

from typing import NamedTuple

from headwater._core.errors import counted
from headwater._core.types import Label
from headwater.detection import Ranking
from headwater.report import sentences
from headwater.report._results import Results
from headwater.report._wording import names, percent, rank_text

_MOST_SUSPECTS = 3
_LEAST_INTRODUCTION = 0.1


class Listing(NamedTuple):
    """Text in rows: the leading ones of `total`. The columns in `numeric` sort as numbers."""

    header: list[str]
    rows: list[list[str]]
    total: int
    numeric: list[str]


def _listing(columns: dict[str, list[object]], total: int, numeric: list[str]) -> Listing:
    """Columns that would be blank all the way down are left out."""
    columns = {title: cells for title, cells in columns.items() if any(x != "" for x in cells)}
    rows = [[*map(str, row)] for row in zip(*columns.values(), strict=True)]
    return Listing(list(columns), rows, total, numeric)


def _dates(results: Results, nodes: list[Label]) -> list[object]:
    return [
        "not a recorded case" if node in results.unseen else results.when(results.onsets.get(node))
        for node in nodes
    ]


def ranks(results: Results, nodes: list[Label]) -> Listing:
    """The rank of `nodes` under each method, the verdict's with its probability."""

    def cell(ranking: Ranking, node: Label) -> str:
        chance = f" ({percent(ranking.scores[node])})" if ranking is results.verdict else ""
        return rank_text(ranking, node) + chance

    columns: dict[str, list[object]] = {"node": [*results.named(nodes)]}
    columns["date"] = _dates(results, nodes)
    columns |= {each.method: [cell(each, node) for node in nodes] for each in results.rankings}
    return _listing(columns, len(results.lead), [each.method for each in results.rankings])


def clusters(results: Results, most: int) -> Listing:
    """The largest clusters of two cases or more, and where each began."""

    def suspects(number: int) -> str:
        nodes = results.suspects(number)
        few = len(nodes) <= _MOST_SUSPECTS
        return names(results.named(nodes)) if few else counted(len(nodes), "case")

    numbers = range(1, min(results.n_chains, most) + 1)
    found = results.clusters[: len(numbers)]
    columns: dict[str, list[object]] = {
        "cluster": [*numbers],
        "cases": [f"{len(each):,}" for each in found],
        "probably began with": [sentences.beginning(results, number) for number in numbers],
        f"{results.level * 100:g}% suspects": [suspects(number) for number in numbers],
        "dates": [results.period(results.span(each.nodes)) for each in found],
    }
    return _listing(columns, results.n_chains, ["cluster", "cases"])


def introductions(results: Results, most: int) -> Listing:
    """The cases that may well have brought the spread in."""
    chances = results.verdict.introductions if results.verdict and results.infers_links else {}
    likely = [x for x in results.best_first(chances) if chances[x] >= _LEAST_INTRODUCTION]
    nodes = likely[:most]
    columns: dict[str, list[object]] = {
        "case": [*results.named(nodes)],
        "probability": [percent(chances[node]) for node in nodes],
        "date": _dates(results, nodes),
        "cluster": [results.cluster_of[node] for node in nodes],
        "cluster size": [len(results.cluster(results.cluster_of[node])) for node in nodes],
    }
    return _listing(columns, len(likely), ["probability", "cluster", "cluster size"])


def contradicted(results: Results, most: int) -> Listing:
    """The recorded links that the dates speak against."""
    links = sentences.contradicted_links(results)
    firsts, seconds = ([link[end] for link in links[:most]] for end in (0, 1))
    named = all(sentences.is_named(results, *link) for link in links)
    one, other = ("named infector", "case") if named else ("from", "to")
    columns: dict[str, list[object]] = {
        one: [*results.named(firsts)],
        f"{one}: date": _dates(results, firsts),
        other: [*results.named(seconds)],
        f"{other}: date": _dates(results, seconds),
    }
    return _listing(columns, len(links), [])


def cases(results: Results, most: int) -> Listing:
    """Each case's cluster, dates and likeliest infectors: by cluster, then earliest first."""
    verdict = results.verdict
    assert verdict is not None
    times = results.times

    def place(node: Label) -> tuple[int, float]:
        return results.cluster_of[node], results.number(times[node].time) if times else 0

    nodes = sorted(results.ranked(verdict), key=place)[:most]
    estimate = "infected about" if results.times_infections else "estimated date"
    columns: dict[str, list[object]] = {
        "case": [*results.named(nodes)],
        "cluster": [results.cluster_of[node] for node in nodes],
        "date": _dates(results, nodes),
        "infected by": [sentences.infected_by(results, node, 2) for node in nodes],
        estimate: [results.when(times[x].time) if times else "" for x in nodes],
        "introduction": [percent(verdict.introductions[node]) for node in nodes],
    }
    return _listing(columns, len(verdict), ["cluster", "introduction"])
