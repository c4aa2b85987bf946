"""How far to trust each method on data like these."""

from __future__ import annotations

from functools import partial

from nicegui import html

from headwater.app._experiments import Outcome, strategies
from headwater.app._tab import Tab
from headwater.app.views import _parts as parts

_RUNS = {0: "As suits the size", 10: "10: quick and rough", 100: "100", 400: "400: slow and sure"}


def check_view(tab: Tab) -> None:
    def draw() -> None:
        if tab.answer is not None:
            html.h2("How far can it be trusted?")
            html.p(
                "The check simulates spreads like this one, whose sources are known, and counts "
                "how often each method finds them."
            )
            offered = {"": "Nothing: they are honest"} | strategies(bool(tab.answer.dated))
            with parts.fields():
                strategy = parts.menu("What the sources do to hide", offered, "").classes("double")
                runs = parts.menu("How many spreads", _RUNS, 0)
            with parts.row():
                parts.button(
                    "Run the check",
                    lambda: tab.run_check(strategy.value or None, runs.value or None),
                    main=True,
                )

    parts.live(tab, draw, "answer")
    parts.live(tab, lambda: outcome(tab.check, "Results of the check"), "check")


def outcome(result: Outcome | None, label: str) -> None:
    """The result of a check or of a hiding strategy."""
    if result is None:
        return
    html.h3(label)
    for text in result.sentences:
        html.p(text)
    parts.table(result.table, label)
    html.p(result.legend).classes("aside")
    with parts.row():
        parts.button(f"Download {result.file.name}", partial(parts.saver(), result.file))
    parts.command(result.command)
