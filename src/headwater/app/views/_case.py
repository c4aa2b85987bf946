"""One case: its probable infectors and dates, and ways to doubt it."""

from __future__ import annotations

from collections.abc import Callable

from nicegui import html, ui

from headwater.app._question import WhatIf
from headwater.app._tab import Tab
from headwater.app.views import _parts as parts


def case_dialog(tab: Tab, go: Callable[[str], None]) -> None:
    def doubt(change: WhatIf) -> None:
        dialog.close()
        tab.suppose_also(change)
        go("What if")

    def draw() -> None:
        if (case := tab.case) is None:
            dialog.close()
            return
        with html.div().classes("heading"):
            html.h2(case.name)
            parts.button("Close", dialog.close)
        parts.bullets(case.sentences)
        parts.table(case.infectors, "Probable infectors", tab)
        html.h3("What if it is wrong?")
        with parts.row():
            parts.button("Leave out this case", lambda: doubt(WhatIf(cases=(case.name,))))
            if case.dated:
                parts.button("Leave out its date", lambda: doubt(WhatIf(dates=(case.name,))))
        if case.contacts:
            parts.search(
                "Leave out its link with",
                case.contacts,
                lambda other: doubt(WhatIf(links=((case.name, other),))),
            )
        dialog.open()

    with ui.dialog().props('aria-label="Case"') as dialog, html.div().classes("sheet"):
        parts.live(tab, draw, "case")
