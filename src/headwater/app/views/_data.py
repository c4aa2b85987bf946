"""Open files, see what was read, and correct the guesses."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias

from nicegui import html, ui

from headwater._core.errors import counted
from headwater.app._menus import Menu
from headwater.app._question import Question
from headwater.app._reading import Attempt, Reading
from headwater.app._tab import Tab
from headwater.app.views import _parts as parts
from headwater.io import NO_COLUMN

Correct: TypeAlias = Callable[[Menu, Any], None]


def data_view(tab: Tab, limit: str, onward: Callable[[], None]) -> None:
    def draw() -> None:
        attempt = tab.attempt
        if attempt is None:
            _welcome(tab, limit)
            return
        html.h2(attempt.question.title)
        correct = _corrector(tab, attempt.question)
        if attempt.reading is None:
            _refusal(tab, attempt, correct)
        else:
            html.p(attempt.reading.summary).classes("lead")
            if notes := attempt.reading.notes:
                html.p(f"See also {counted(len(notes), 'note')} on the reading, below the menus.")
            if attempt.reading.faults:
                with parts.callout("Settle this first", attempt.reading.faults, "error"):
                    _controls(attempt.cures, correct)
            else:
                with parts.row():
                    parts.button("Find the source", onward, main=True)
        _menus(tab, attempt, correct)
        if attempt.reading is not None:
            _what_was_read(attempt.reading)
        html.h3("Other files")
        _chooser(tab, limit)

    parts.live(tab, draw, "data")


def _welcome(tab: Tab, limit: str) -> None:
    html.h2("Where did it start?")
    html.p(
        "Give Headwater a line list: one row a case, with dates and with whoever infected or met "
        "them. Or give it two files: who is in contact with whom, and who is a case."
    )
    _chooser(tab, limit)
    html.p(
        "Your files stay on this machine and are not saved. Reloading or closing this tab forgets "
        "them."
    ).classes("aside")


def _chooser(tab: Tab, limit: str) -> None:
    with html.div().classes("drop"):
        html.p("Drop one or two files here")
        with parts.row():
            parts.file_input("Choose files", main=tab.attempt is None)
            if tab.attempt is not None and len(tab.attempt.question.files) == 1:
                parts.file_input("Add a second file", add=True)
        html.p(f"Excel, CSV or a network file; up to {limit} at a time.").classes("aside")
    with parts.row():
        parts.button("Open an example outbreak", lambda: tab.open_example("outbreak"))
        parts.button("Open an example rumour", lambda: tab.open_example("rumour"))


def _refusal(tab: Tab, attempt: Attempt, correct: Correct) -> None:
    with parts.callout("This could not be read", [attempt.refusal], "error"):
        _controls(attempt.cures, correct)
        if tab.reading is not None:
            html.p(f"Still loaded: {tab.reading.question.title}. {tab.reading.summary}")
            parts.button("Back to what is loaded", tab.back_to_loaded)


def _corrector(tab: Tab, question: Question) -> Correct:
    options = dict(question.options)

    def correct(menu: Menu, value: Any) -> None:
        if menu.kind == "pair" and len(value) == 1:
            return
        if menu.kind in ("pair", "several"):
            value = ",".join(value) or (NO_COLUMN if menu.kind == "several" else None)
        if value == "":
            value = None
        if value != options.get(menu.option):
            options[menu.option] = value
            tab.read(replace(question, options={k: v for k, v in options.items() if v is not None}))

    return correct


def _menus(tab: Tab, attempt: Attempt, correct: Correct) -> None:
    question, cures = attempt.question, attempt.cures
    menus = [menu for menu in attempt.menus if menu not in cures]
    titles = {
        "cases": f"Cases, in {question.files[-1].name}",
        "links": f"Links, in {question.files[0].name}",
    }
    groups = {x: [menu for menu in menus if menu.group == x] for x in (*titles, "more")}
    html.h3("Which column is what")
    html.p("Correct any guess. Under each menu is the name that messages give it.").classes("aside")
    for group in sorted(titles, key=lambda x: not any(menu.value for menu in groups[x])):
        if groups[group]:
            with html.fieldset():
                html.legend(titles[group])
                _controls(groups[group], correct)
    with html.details(open=any(menu.value is not None for menu in groups["more"])):
        html.summary("More ways to read the files")
        _controls(groups["more"], correct)
    with parts.row():
        if len(question.files) == 2:
            parts.button("Swap the two files", lambda: tab.read(Question(question.files[::-1])))
        if question.options:
            parts.button("Undo my corrections", lambda: tab.read(Question(question.files)))


def _controls(menus: list[Menu], correct: Correct) -> None:
    with parts.fields():
        for menu in menus:
            _control(menu, correct).props["hint"] = menu.flag


def _control(menu: Menu, correct: Correct) -> ui.element:
    if menu.kind == "text":
        box = ui.input(menu.label, value=menu.value or "", placeholder="Words, with commas")
        box.props("outlined dense stack-label").on("change", lambda: correct(menu, box.value))
        return box
    # Choices go by number, since None and False are choices too.
    values, several = list(menu.choices), menu.kind != "one"
    shown = dict(enumerate(menu.choices.values()))
    if several:
        made = parts.menu(menu.label, shown, list(map(values.index, menu.value)), multiple=True)
        before = made.value

        def closed() -> None:
            if made.value != before:
                correct(menu, [values[x] for x in made.value])

        made.on("popup-hide", closed)
        if menu.kind == "pair":
            made.props("max-values=2")
    else:
        made = parts.menu(
            menu.label, shown, values.index(menu.value) if menu.value in values else None
        )
        made.on_value_change(lambda: correct(menu, values[made.value]))
    return made


def _what_was_read(reading: Reading) -> None:
    if reading.notes:
        html.h3("Notes and warnings")
        parts.bullets(reading.notes)
    html.h3("Set aside")
    if reading.set_aside:
        parts.bullets(reading.set_aside)
    else:
        html.p("No row was set aside.")
    html.h3("What was read")
    with html.dl():
        for name, text in reading.facts:
            html.dt(name)
            html.dd(text)
