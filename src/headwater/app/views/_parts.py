"""The pieces that views are made of."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable
from typing import Any

from nicegui import html, ui

from headwater.app._answers import Table
from headwater.app._tab import Part, Tab
from headwater.io import Upload

_PAGE_ROWS = 10
_CASE_CELL = """
<q-td :props="props">
  <button v-if="props.value" class="case" @click="$parent.$emit('case', props.value)">
    {{ props.value }}
  </button>
</q-td>
"""
_CLUSTER_CELL = """
<q-td :props="props">
  <button class="case" @click="$parent.$emit('cluster', props.value)">
    Cluster&nbsp;{{ props.value }}
  </button>
</q-td>
"""


def live(tab: Tab, draw: Callable[[], None], *parts: Part) -> ui.element:
    """Call `draw` in a box here, and again whenever one of `parts` changes."""
    box: ui.element = html.div().classes("stack")

    def redraw() -> None:
        box.clear()
        with box:
            draw()

    for part in parts:
        tab.on(part, redraw)
    redraw()
    return box


def paragraphs(sentences: Iterable[str], style: str = "") -> None:
    if text := " ".join(sentences):
        html.p(text).classes(style)


def bullets(items: Iterable[str]) -> None:
    with html.ul():
        for item in items:
            html.li(item)


def callout(title: str, texts: Iterable[str], style: str = "warning") -> ui.element:
    """A box whose title, and not only its colour, says what kind of news it holds."""
    box: ui.element = html.div(role="alert" if style == "error" else "note")
    with box.classes(f"callout {style}"):
        html.strong(title)
        for text in texts:
            html.p(text)
    return box


def button(
    text: str, action: Callable[[], object], *, main: bool = False, label: str = ""
) -> ui.element:
    """`label` names it for a screen reader, where `text` needs its surroundings."""
    made: ui.element = html.button(text, type="button").classes("action main" if main else "action")
    if label:
        made.props["aria-label"] = label
    return made.on("click", lambda: action(), args=[])


def menu(label: str, choices: Any, value: Any = None, **options: Any) -> ui.select:
    made = ui.select(choices, label=label, value=value, **options)
    return made.props("outlined dense options-dense stack-label behavior=menu")


def search(label: str, choices: Any, pick: Callable[[Any], object]) -> None:
    """A long menu to type into, which acts on a choice and is then empty again."""

    def picked() -> None:
        if (value := made.value) is not None:
            made.value = None
            pick(value)

    made = menu(label, choices, with_input=True, on_change=picked)
    made.props('placeholder="Type or choose"').set_enabled(bool(choices))


def table(content: Table, label: str, tab: Tab | None = None) -> None:
    """With `tab`, the cases and clusters in the table open their details."""
    columns = [
        {"name": f"c{at}", "field": f"c{at}", "label": title, "align": "left"}
        for at, title in enumerate(content.header)
    ]
    rows = [
        {"id": number, **{f"c{at}": cell for at, cell in enumerate(row)}}
        for number, row in enumerate(content.rows)
    ]
    paged = len(rows) > _PAGE_ROWS
    made = ui.table(columns=columns, rows=rows, pagination=_PAGE_ROWS if paged else None)
    made.props("flat bordered dense wrap-cells role=group").props["aria-label"] = label
    made.props["rows-per-page-options"] = [_PAGE_ROWS]
    if tab is not None:
        for at in content.case_columns:
            made.add_slot(f"body-cell-c{at}", _CASE_CELL)
        made.on("case", lambda event: tab.show_case(str(event.args)))
    if tab is not None and content.cluster_column is not None:
        made.add_slot(f"body-cell-c{content.cluster_column}", _CLUSTER_CELL)
        made.on("cluster", lambda event: tab.show_cluster(int(event.args)))
        made.on("cluster", js_handler="() => headwater.reveal('.chain')")


def command(text: str) -> ui.label:
    with html.div().classes("command"):
        line = ui.label(text).classes("line")
        copy = html.button("Copy", type="button").classes("action")
        copy.props["aria-label"] = "Copy the command"
        copy.on("click", js_handler="(e) => headwater.copy(e.target)")
    return line


def file_input(label: str, *, add: bool = False, main: bool = False) -> None:
    with html.label(label).classes("action main" if main else "action"):
        chooser = html.input_(type="file", multiple=not add).classes("unseen")
    chooser.on("change", js_handler=f"(e) => headwater.chosen(e.target, {json.dumps(add)})")


def saver() -> Callable[[Upload], None]:
    """A function that hands a file to this tab's browser, straight from memory."""
    client = ui.context.client
    return lambda file: client.download(file.data, file.name, "application/octet-stream")


def row() -> ui.element:
    return ui.element().classes("buttons")


def fields() -> ui.element:
    return ui.element().classes("fields")
