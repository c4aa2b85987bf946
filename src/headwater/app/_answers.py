"""Jobs that ask the library, and give back plain text and rows for the views."""

from __future__ import annotations

import itertools
import pickle
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import headwater as hw
from headwater import report
from headwater._core.errors import InputError, counted, did_you_mean
from headwater._core.notes import collecting_notes
from headwater._core.text import printable
from headwater.app._question import Question, WhatIf
from headwater.app._reading import load
from headwater.io import Upload, table_csv

KEY = "key"
_FIGURES = {
    "timeline": "Timeline",
    "tree": "Probable transmission tree",
    "network": "Network",
    "curve": "Epidemic curve",
}
_MOST_LINKS = 20_000  # in one menu; a case's own links are always offered with it
_MOST_ROWS = 500
_OF_CASES = ("case", "named infector", "from", "to")
_COMPARED = 5


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]
    case_columns: tuple[int, ...] = ()
    cluster_column: int | None = None


class Basis(NamedTuple):
    """What later jobs need of an answer. The server holds it pickled and never opens it."""

    question: Question
    verdict: hw.Verdict
    facts: list[tuple[str, str]]

    @property
    def command(self) -> str:
        return self.question.command("locate", method="robust", report="page.html")


class Answer(NamedTuple):
    """`first` has each case's probability of being the first of all, best first, as text."""

    what_if: WhatIf
    basis: bytes
    sentences: list[str]
    cautions: list[str]
    first: dict[str, str]
    clusters: Table
    details: dict[str, Table]
    dated: list[str]
    links: list[tuple[str, str]]
    tables: tuple[str, ...]
    command: str


class Chain(NamedTuple):
    """One cluster, or with `number` None all the cases."""

    number: int | None
    sentences: list[str]
    suspects: Table
    figures: dict[str, str]


class Case(NamedTuple):
    name: str
    sentences: list[str]
    infectors: Table
    dated: bool
    contacts: list[str]


def opened(basis: bytes) -> Basis:
    found: Basis = pickle.loads(basis)
    return found


def answer(question: Question) -> Answer:
    record = load(question)
    seen = record.observations
    with collecting_notes() as notes:
        verdict: Any = hw.locate(seen, **question.what_if.options)
    found, results = hw.Findings(verdict), report.Results([verdict])
    supposed = [("What if", str(question.what_if))] * bool(question.what_if)
    named = tuple(Upload(file.name, b"") for file in question.files)
    basis = Basis(replace(question, files=named), verdict, record.facts + supposed)
    cases = set(seen.infected)
    links = (sorted(map(str, (a, b))) for a, b in seen.network.edges if a in cases or b in cases)
    links_offered: list[Any] = list(itertools.islice(links, _MOST_LINKS + 1))
    return Answer(
        question.what_if,
        sentences=found.sentences(),
        cautions=[*found.cautions, *(x for x in notes if "Compiling" not in x), report.CAUTION],
        first={case: report.percent(chance) for case, chance in verdict.scores.items()},
        clusters=_clusters(results),
        details=_details(results),
        dated=list(map(str, seen.onsets)),
        links=[(a, b) for a, b in sorted(links_offered)]
        if len(links_offered) <= _MOST_LINKS
        else [],
        tables=found.tables,
        command=basis.command,
        basis=pickle.dumps(basis),
    )


def _clusters(results: report.Results) -> Table:
    """A case is named only where it is more likely than not to be its cluster's first."""
    rows = []
    for number, cluster in enumerate(results.clusters[: results.n_chains], 1):
        leader, chance = results.first_of(number)
        first = (leader, report.percent(chance)) if chance >= report.PROBABLE else (None, "unclear")
        rows.append((number, len(cluster), *first, len(cluster.suspects())))
    return Table(["Cluster", "Cases", "Began with", "Chance", "Suspects"], rows, (2,), 0)


def _details(results: report.Results) -> dict[str, Table]:
    """The lists behind the sentences, under their titles."""
    listed = {
        "Cases that may have brought it in": report.listings.introductions(results, _MOST_ROWS),
        "Links that the dates contradict": report.listings.contradicted(results, _MOST_ROWS),
    }
    return {
        f"{title} ({each.total:,})": Table(
            [name.capitalize() for name in each.header],
            each.rows,
            tuple(at for at, name in enumerate(each.header) if name in _OF_CASES),
        )
        for title, each in listed.items()
        if each.rows
    }


def chain(basis: bytes, number: int | None) -> Chain:
    verdict = opened(basis).verdict
    found, onsets = hw.Findings(verdict), verdict.observations.onsets
    part = verdict if number is None else verdict.clusters[number - 1]
    suspects = part.suspects()
    rows = [
        (case, report.percent(part.scores[case]), *[str(onsets.get(case, "none"))] * bool(onsets))
        for case in suspects[:_MOST_ROWS]
    ]
    sentences = [] if number is None else found.sentences(number)
    if len(suspects) > len(rows):
        sentences.append(
            f"The table has the likeliest {len(rows)} of {counted(len(suspects), 'suspect')}."
        )
    return Chain(
        number,
        sentences,
        Table(["Case", "Chance of being first", *["Recorded date"] * bool(onsets)], rows, (0,)),
        {title: found.to_svg(x, number) for x, title in _FIGURES.items() if x in found.figures},
    )


def case(basis: bytes, name: str) -> Case:
    verdict = opened(basis).verdict
    seen = verdict.observations
    if name not in verdict.scores:  # a figure spells out control characters
        name = next((str(x) for x in seen.infected if printable(x) == name), name)
    if name not in verdict.scores:
        raise InputError(f"{name!r} is not among the cases{did_you_mean(name, seen.infected)}.")
    named = seen.named_infectors.get(name, ())
    chances = dict.fromkeys(named, 0.0) | dict(verdict.infectors[name])
    rows = [
        (x, report.percent(chance), _tie(seen, name, x))
        for x, chance in sorted(chances.items(), key=lambda pair: -pair[1])
        if chance >= 0.005 or x in named
    ]
    return Case(
        name,
        hw.Findings(verdict).about(name),
        Table(["Infected by", "Chance", "In the records"], rows, (0,)),
        name in seen.onsets,
        list(map(str, dict.fromkeys([*named, *seen.network.neighbors(name)]))),
    )


def _tie(seen: hw.Observations, case: str, infector: Any) -> str:
    if infector is None:
        return "someone not recorded"
    if infector in seen.named_infectors.get(case, ()):
        return "named as infector"
    return "a contact" if seen.network.has_edge(case, infector) else "no link"


def comparison(before: Answer, now: Answer) -> Table:
    """The leading suspects of either answer, with their chances in both."""
    leading = [x for each in (now, before) for x in itertools.islice(each.first, _COMPARED)]
    rows = [(x, before.first[x], now.first.get(x, "left out")) for x in dict.fromkeys(leading)]
    slight = report.percent(0.001)
    telling = [row for row in rows if {*row[1:]} - {slight, report.percent(0)}]
    return Table(["First case of all", "Before", "Now"], telling or rows)


def download(basis: bytes, table: str | None, codes: bool) -> Upload:
    """A table, `KEY`, or with None the page."""
    held = opened(basis)
    found = hw.Findings(held.verdict, codes=codes)
    mark = "-what-if" * bool(held.question.what_if) + "-coded" * codes
    if table is None:
        page = found.to_html(facts=held.facts, command=held.command)
        return Upload(f"page{mark}.html", page.encode())
    if table == KEY:
        rows = sorted((code, str(node)) for node, code in found.codes.items())
        return csv_file(f"{KEY}{mark}", table_csv(("code", "node"), rows))
    return csv_file(table + mark, found.to_csv(table))


def csv_file(stem: str, text: str) -> Upload:
    # Without the byte-order mark, Excel takes UTF-8 for the local code page.
    return Upload(f"{stem}.csv", text.encode("utf-8-sig"))
