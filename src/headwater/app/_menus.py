"""A menu for each guess that the reader makes. Each sets one keyword of `read_observations`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, Literal, NamedTuple

from headwater import io
from headwater._core.errors import InputError
from headwater.app._question import Question, flag_of

_GUESS: dict[Any, str] = {None: "Work it out"}
_ROLES = {
    "id_column": "Case",
    "date_column": "Date of onset",
    "infector_column": "Infected by",
    "contact_columns": "Contacts",
    "status_column": "Status",
    "outcome_column": "Outcome",
    "recovery_column": "Date of recovery",
    "test_date_column": "Date of test",
}
_LINK_ROLES = {"weight_column": "Weight of a link", "time_column": "Date of a link"}
_ORDERS = {"dmy": "Day, month, year", "mdy": "Month, day, year", "ymd": "Year, month, day"}
_MISSING = {
    None: "Stop and tell me",
    "keep": "Keep them",
    "drop": "Leave them out",
    "match": "Match near spellings",
}
_WORDS = {
    "status_values": "Statuses of a case",
    "outcome_values": "Outcomes that end it",
    "placeholders": "Words for no infector",
}
_SWITCHES = {
    "all_rows": ("Who is a case", "As the status says", "Every row"),
    "partial": ("Who was watched", "Everyone", "Only those listed"),
    "all_dates": ("Dates far from the rest", "Set them aside", "Keep them"),
}
_KINDS = {**_GUESS, True: "A case", False: "A link"}
_HEADER = {**_GUESS, True: "Names of columns", False: "Data"}
_DELIMITERS = {**_GUESS, ",": "Comma", ";": "Semicolon", "tab": "Tab", "space": "Space", "|": "Bar"}
_ENCODINGS = {
    **_GUESS,
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1256": "Arabic",
    "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "shift_jis": "Japanese",
    "cp949": "Korean",
}


class Menu(NamedTuple):
    """`value` is what is in force, guessed or chosen.

    The kinds ``several`` and ``pair`` hold a list of choices, and ``text`` has none.
    """

    group: Literal["cases", "links", "more"]
    option: str
    label: str
    choices: dict[Any, str]
    value: Any
    kind: Literal["one", "several", "pair", "text"] = "one"

    @property
    def flag(self) -> str:
        return flag_of(self.option)


def menus_for(question: Question, record: io.Record | None) -> list[Menu]:
    """The menus that suit these files. Without a `record` nothing is known to have been taken."""
    return list(_Menus(question, record).all())


class _Menus:
    def __init__(self, question: Question, record: io.Record | None) -> None:
        self.question, self.record = question, record
        self.given = question.options
        self.taken = record.columns if record else {}

    def all(self) -> Iterator[Menu]:
        files, record = self.question.files, self.record
        two = len(files) == 2
        sheets, header = _preview(files[0], self.given.get("sheet"))
        case_sheets, case_header = (
            _preview(files[1], self.given.get("infected_sheet")) if two else ([], header)
        )
        is_line_list = not two and record is not None and record.cases is not None
        if len(sheets) > 1:
            yield self.plain("links" if two else "cases", "sheet", "Sheet", _named(sheets))
        if len(case_sheets) > 1:
            yield self.plain("cases", "infected_sheet", "Sheet of cases", _named(case_sheets))
        if case_header := (record and record.header) or case_header:
            yield from self.columns("cases", _ROLES, case_header)
            yield self.plain("cases", "date_order", "Order in dates", _GUESS | _ORDERS)
            for option, label in _WORDS.items():
                yield Menu("more", option, label, {}, self.given.get(option), "text")
            for option, (label, off, on) in _SWITCHES.items():
                yield self.plain("more", option, label, {None: off, True: on})
        if header and not is_line_list:
            yield from self.columns(
                "links", {"columns": "Two ends of a link", **_LINK_ROLES}, header
            )
        if not is_line_list:
            ways = {**_GUESS, False: "Either way", True: "From first end to second"}
            yield self.plain("links", "directed", "Spread along a link", ways)
        if two:
            yield self.plain("cases", "missing", "Cases with no link", _MISSING)
            yield self.plain("more", "infected_header", "First row of the cases", _HEADER)
        yield self.plain("more", "line_list", "Each row is", _KINDS)
        yield self.plain("more", "exact_names", "Names", {None: "Tidy them", True: "As written"})
        yield self.plain("more", "header", "First row", _HEADER)
        yield self.plain("more", "delimiter", "Between cells", _DELIMITERS)
        yield self.plain("more", "encoding", "Alphabet, if not Unicode", _ENCODINGS)
        yield self.plain("more", "format", "Format", _named(list(io.FORMATS)))
        names = {**_GUESS, "id": "Their ids", "label": "Their labels"}
        yield self.plain("more", "node_names", "Names of a graph's nodes", names)

    def plain(self, group: Any, option: str, label: str, choices: dict[Any, str]) -> Menu:
        return Menu(group, option, label, choices, self.given.get(option))

    def columns(self, group: Any, roles: dict[str, str], header: list[str]) -> Iterator[Menu]:
        names = {_key(header, at): name or f"Column {at + 1}" for at, name in enumerate(header)}
        keys = {name: key for key, name in reversed(names.items())}
        for option, label in roles.items():
            given, taken = self.given.get(option), self.taken.get(option)
            if option.endswith("columns"):
                parts = (given or taken or "").split(",")
                value = [x if given else keys.get(x.strip()) for x in parts]
                kind: Any = "pair" if option == "columns" else "several"
                yield Menu(group, option, label, names, [x for x in value if x in names], kind)
                continue
            none = False if option in _LINK_ROLES else io.NO_COLUMN
            choices: dict[Any, str] = names if option == "id_column" else {none: "(none)"} | names
            guessed = keys.get(taken or "", none) if self.record else None
            chosen = guessed if given is None else given
            yield Menu(group, option, label, choices, chosen if chosen in choices else None)


def _named(names: list[str]) -> dict[Any, str]:
    return {**_GUESS, **dict(zip(names, names, strict=True))}


def _key(header: list[str], at: int) -> str:
    """How an option names a column: by its name where that is unmistakable, else by its number."""
    name = header[at]
    plain = name and "," not in name and not name.isdecimal() and name.lower() != io.NO_COLUMN
    return name if plain and header.count(name) == 1 else str(at + 1)


def _preview(file: io.Upload, sheet: str | None) -> tuple[list[str], list[str]]:
    with suppress(InputError):
        sheets, header = io.preview(file, sheet=sheet)
        return sheets, header
    return [], []
