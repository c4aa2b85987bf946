"""The page, the tables, and the command that repeats them."""

from __future__ import annotations

from nicegui import html, ui

from headwater.app._answers import KEY
from headwater.app._tab import Tab
from headwater.app.views import _parts as parts


def download_view(tab: Tab) -> None:
    save = parts.saver()

    def draw() -> None:
        if (answer := tab.answer) is None:
            return

        def offer(text: str, table: str | None) -> None:
            parts.button(text, lambda: tab.download(table, codes.value, save), main=table is None)

        html.h2("Take it with you")
        html.p("These files name people. Share them as carefully as the data.")
        codes = ui.checkbox("Replace names with codes")
        with parts.row().bind_visibility_from(codes, "value"):
            html.p("Dates and links stay, and may identify people. Keep the key to yourself.")
            offer("Download the key to the codes", KEY)
        html.h3("The page")
        html.p("One file with the answer and the figures. It opens offline and prints.")
        with parts.row():
            offer("Download the page", None)
        html.h3("The tables")
        with parts.row():
            for table in answer.tables:
                offer(f"{table}.csv", table)
        html.h3("The command")
        html.p("Run in the folder that holds your files, this repeats the result.")
        shown = parts.command(answer.command)
        codes.on_value_change(lambda: shown.set_text(answer.command + " --codes" * codes.value))

    parts.live(tab, draw, "answer")
