"""The answer in words, then one cluster at a time with its suspects and figures."""

from __future__ import annotations

import re
from html import unescape
from urllib.parse import quote

from nicegui import html, ui

from headwater.app._tab import Tab
from headwater.app.views import _parts as parts

_CLICKED_CASE = """(event) => {
  const mark = event.target.closest("[data-case]");
  if (mark) emit(decodeURIComponent(mark.dataset.case));
}"""


def answer_view(tab: Tab) -> None:
    parts.live(tab, lambda: _overall(tab), "answer")
    parts.live(tab, lambda: _cluster(tab), "chain").classes("chain")


def _overall(tab: Tab) -> None:
    if (answer := tab.answer) is None:
        return
    html.h2("Where it started")
    for place, text in enumerate(answer.sentences):
        html.p(text).classes("lead" if place < 2 else "")
    parts.callout("Before you act on this", answer.cautions)
    if len(answer.clusters.rows) > 1:
        html.h3("Clusters")
        parts.table(answer.clusters, "Clusters", tab)
    for title, content in answer.details.items():
        with html.details():
            html.summary(title)
            parts.table(content, title, tab)


def _cluster(tab: Tab) -> None:
    if (answer := tab.answer) is None:
        return
    chain, rows = tab.chain, answer.clusters.rows
    several = len(rows) > 1 or any(size < len(answer.first) for _, size, *_ in rows)
    with parts.fields():
        if several:
            names = {0: "All cases"} | {x: f"Cluster {x}: {size:,} cases" for x, size, *_ in rows}
            parts.menu(
                "Cluster",
                names,
                chain and (chain.number or 0),
                on_change=lambda e: tab.show_cluster(e.value or None),
            )
        parts.search("Look up a case", list(answer.first), tab.show_case)
    if chain is None:
        return
    if several:
        html.h2(f"Cluster {chain.number}" if chain.number else "All cases")
    parts.paragraphs(chain.sentences)
    html.h3("Suspects")
    parts.table(chain.suspects, "Suspects", tab)
    html.p("Choose a case in a table or a figure for its probable infectors and dates.").classes(
        "aside"
    )
    for title, figure in chain.figures.items():
        html.h3(title)
        drawn = ui.html(_with_quoted_cases(figure)).classes("drawing")
        drawn.on("click", lambda event: tab.show_case(str(event.args)), js_handler=_CLICKED_CASE)


def _with_quoted_cases(figure: str) -> str:
    """The browser's sanitiser drops an attribute that looks like markup, even if it is escaped."""
    return re.sub(r'(?<= data-case=")[^"]*', lambda name: quote(unescape(name[0])), figure)
