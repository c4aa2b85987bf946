"""The frame of the page: its views, the jobs that are running, and what went wrong."""

from __future__ import annotations

import json
from functools import partial
from importlib import resources

from nicegui import html, ui

from headwater.app._jobs import Workers
from headwater.app._tab import Part, Tab
from headwater.app._uploads import Uploads
from headwater.app.views import _parts as parts
from headwater.app.views._answer import answer_view
from headwater.app.views._case import case_dialog
from headwater.app.views._check import check_view
from headwater.app.views._data import data_view
from headwater.app.views._download import download_view
from headwater.app.views._what_if import changes_in_force, what_if_view

_DATA = "Data"
_VIEWS = {
    "Answer": answer_view,
    "What if": what_if_view,
    "Check": check_view,
    "Download": download_view,
}


def show_page(workers: Workers, uploads: Uploads) -> None:
    """Build one browser tab, with data of its own."""
    tab, client = Tab(workers), ui.context.client
    uploads.receivers[client.id] = tab.open

    def close() -> None:
        del uploads.receivers[client.id]
        tab.close()

    client.on_delete(close)
    _add_assets(uploads)
    ui.on("upload_failed", lambda event: tab.complain(str(event.args)))
    panels: dict[str, ui.element] = {}
    links: dict[str, ui.element] = {}

    def go(chosen: str) -> None:
        for name, link in links.items():
            link.props["aria-current"] = "page" if name == chosen else "false"
            link.props["disabled"] = name != _DATA and tab.reading is None
            panels[name].set_visibility(name == chosen)
        if chosen != _DATA:
            tab.locate()

    with html.header().classes("top"):
        with html.div().classes("bar"):
            html.h1("Headwater")
            with html.nav(**{"aria-label": "Views"}):
                for name in (_DATA, *_VIEWS):
                    links[name] = html.button(name, type="button")
                    links[name].on("click", lambda name=name: go(name), args=[])
        with html.div(role="status"):
            _jobs(tab)
        parts.live(tab, lambda: _error(tab), "error")

    def panel(name: str) -> ui.element:
        panels[name] = html.section(**{"aria-label": name}, tabindex="-1").classes("view stack")
        return panels[name]

    with panel(_DATA):
        data_view(tab, uploads.limit, lambda: go("Answer"))
    for name, view in _VIEWS.items():
        with panel(name):
            parts.live(tab, lambda: _no_answer_yet(tab), "answer", "jobs")
            parts.live(tab, lambda: changes_in_force(tab), "answer")
            view(tab)
    case_dialog(tab, go)
    tab.on("data", lambda: go(_DATA))
    go(_DATA)


def _add_assets(uploads: Uploads) -> None:
    folder = resources.files(__package__)
    limits = json.dumps({"mostBytes": uploads.most_bytes, "tooLarge": uploads.too_large})
    ui.colors(primary="#005a8e")
    ui.add_head_html(f"<style>{(folder / 'app.css').read_text('utf-8')}</style>")
    ui.add_head_html(
        f"<script>const limits = {limits};\n{(folder / 'app.js').read_text('utf-8')}</script>"
    )


def _jobs(tab: Tab) -> None:
    """A line for each running job. Progress changes it in place, so Cancel can be hit."""
    lines: dict[Part, tuple[ui.label, ui.element]] = {}

    def update() -> None:
        for part, (label, bar) in lines.items():
            title, share = tab.running[part]
            label.text = f"{title[:1].upper()}{title[1:]}…"
            bar.props.pop("value", None)
            if share is not None:
                bar.props["value"] = round(share, 3)

    def draw() -> None:
        lines.clear()
        for part in tab.running:
            with html.div().classes("job"):
                lines[part] = ui.label(), html.progress(**{"aria-label": "Progress"})
                parts.button("Cancel", partial(tab.cancel, part))
        update()

    parts.live(tab, draw, "jobs")
    tab.on("progress", update)


def _error(tab: Tab) -> None:
    if tab.error:
        with parts.callout("That did not work", [tab.error], "error"):
            parts.button("Dismiss", lambda: tab.complain(""))


def _no_answer_yet(tab: Tab) -> None:
    if tab.answer is None and "answer" in tab.running:
        html.p("Working on the answer. The first one on a machine can take a minute.")
    elif tab.answer is None:
        html.p("There is no answer yet.")
        with parts.row():
            parts.button("Find the source", tab.locate, main=True)
