"""What changes without some of the evidence, or if the source hides."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from nicegui import html, ui

from headwater.app._answers import comparison
from headwater.app._experiments import strategies
from headwater.app._question import WhatIf
from headwater.app._tab import Tab
from headwater.app.views import _parts as parts
from headwater.app.views._check import outcome

_HIDING = {"Allow for both": None, "Suppose that it is": 1.0, "Suppose that it is not": 0.0}
_MOST_STEPS = 200


def what_if_view(tab: Tab) -> None:
    parts.live(tab, lambda: _evidence(tab), "answer")
    parts.live(tab, lambda: _strategy(tab), "answer")
    parts.live(tab, lambda: outcome(tab.hiding, "Ranks before and after hiding"), "hiding")


def changes_in_force(tab: Tab) -> None:
    """Shown above every view, so that nobody takes a what-if for the answer."""
    if tab.answer is None or not (what_if := tab.answer.what_if):
        return
    with parts.callout("You are looking at a what-if", [], "supposed"):
        for text, rest in what_if.changes():
            with html.div().classes("heading"):
                html.span(text[0].upper() + text[1:])
                parts.button("Undo", partial(tab.suppose, rest), label=f"Undo: {text}")


def _evidence(tab: Tab) -> None:
    if (answer := tab.answer) is None or tab.plain is None:
        return
    what_if = answer.what_if
    html.h2("What if the evidence is wrong?")
    html.p("An answer that rests on one doubtful record is a weak one. Your files are not changed.")
    with parts.fields():
        parts.search(
            "Leave out a case", list(answer.first), lambda x: tab.suppose_also(WhatIf(cases=(x,)))
        )
        parts.search(
            "Leave out a date", answer.dated, lambda x: tab.suppose_also(WhatIf(dates=(x,)))
        )
        parts.search(
            "Leave out a link",
            {at: f"{a} and {b}" for at, (a, b) in enumerate(answer.links)},
            lambda at: tab.suppose_also(WhatIf(links=(answer.links[at],))),
        )
        parts.menu(
            "Is the source hiding?",
            list(_HIDING),
            next(text for text, value in _HIDING.items() if value == what_if.hiding),
            on_change=lambda event: tab.suppose(replace(what_if, hiding=_HIDING[event.value])),
        )
        if answer.dated:
            _generation_time(tab, what_if)
    if what_if:
        html.h3("What changes")
        parts.table(comparison(tab.plain, answer), "What changes", tab)
        before, now = tab.plain.sentences, answer.sentences
        with html.div().classes("fields wide"):
            for title, own, other in (("Before", before, now), ("Now", now, before)):
                with html.div().classes("stack"):
                    html.strong(title)
                    for text in [x for x in own if x not in other] or ["The same in words."]:
                        html.p(text)


def _generation_time(tab: Tab, what_if: WhatIf) -> None:
    box = ui.number("Generation time, in days", value=what_if.generation_time, placeholder="Fitted")
    box.props("outlined dense stack-label step=any")
    box.on("change", lambda: tab.suppose(replace(what_if, generation_time=box.value)))


def _strategy(tab: Tab) -> None:
    if (answer := tab.answer) is None:
        return
    offered = strategies(bool(answer.dated))
    html.h2("Could a source hide?")
    html.p("Let a case deny links, invent them or lie about its date, and see who still finds it.")
    with parts.fields():
        source = parts.menu("Source", list(answer.first), next(iter(answer.first)), with_input=True)
        strategy = parts.menu("Strategy", offered, next(iter(offered))).classes("double")
        steps = ui.number("Steps", value=5, min=1, max=_MOST_STEPS, precision=0)
        steps.props("outlined dense stack-label")

    def run() -> None:
        steps.value = min(max(int(steps.value or 1), 1), _MOST_STEPS)
        tab.run_hiding(source.value, strategy.value, steps.value)

    with parts.row():
        parts.button("Run the strategy", run, main=True)
