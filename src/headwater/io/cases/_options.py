"""What the user can say about a table of cases, in place of each guess."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from headwater._core.errors import InputError, unknown
from headwater.io.tables._names import value_name

NO_COLUMN = "none"
DATE_ORDERS = ("dmy", "mdy", "ymd")
_ORDER_NAMES = {"day-first": "dmy", "month-first": "mdy", "year-first": "ymd"}
_MISSING = ("error", "drop", "keep", "match")


@dataclass(frozen=True)
class CaseOptions:
    """The user's overrides. None leaves the matter to the reader.

    `alone` is False for a first file that a list of cases follows.
    """

    id_column: str | None = None
    status_column: str | None = None
    status_values: Sequence[str] | None = None
    all_rows: bool = False
    header: bool | None = None
    sheet: str | None = None
    missing: str = "error"
    date_column: str | None = None
    dates: bool = True
    date_order: str | None = None
    infector_column: str | None = None
    contact_columns: Sequence[str] | None = None
    outcome_column: str | None = None
    outcome_values: Sequence[str] | None = None
    recovery_column: str | None = None
    test_date_column: str | None = None
    all_dates: bool = False
    exact_names: bool = False
    placeholders: Sequence[str] | None = None
    line_list: bool | None = None
    alone: bool = True

    @classmethod
    def of(cls, **given: Any) -> CaseOptions:
        """From keywords as users give them: numbers for columns, and lists as ``"a,b"``."""
        for name, value in given.items():
            if value is None:
                continue
            if name.endswith("_column") or name == "sheet":
                given[name] = NO_COLUMN if value is False else str(value)
            elif name in ("status_values", "outcome_values", "contact_columns", "placeholders"):
                given[name] = [NO_COLUMN] if value is False else _texts(value)
            elif name == "date_order":
                given[name] = _ORDER_NAMES.get(str(value).lower(), str(value).lower())
        return cls(**given)

    def __post_init__(self) -> None:
        if self.missing not in _MISSING:
            raise unknown("choice for missing names", self.missing, _MISSING)
        if self.date_order not in (None, *DATE_ORDERS):
            raise unknown("date order", self.date_order, DATE_ORDERS)
        if self.all_rows and (self.status_column or self.status_values):
            raise InputError(
                "--all-rows contradicts --status-column and --status-values. Drop one."
            )
        if not self.dates and self.date_column not in (None, NO_COLUMN):
            raise InputError("--no-dates contradicts --date-column. Drop one.")

    @property
    def column_names(self) -> list[str]:
        """The columns that the user named."""
        values = [
            getattr(self, f.name) for f in dataclasses.fields(self) if f.name.endswith("_column")
        ]
        return [x for x in (*values, *(self.contact_columns or ())) if x not in (None, NO_COLUMN)]

    @property
    def names_columns(self) -> bool:
        """Whether any option speaks of a table of cases, so that there must be one."""
        return bool(self.column_names or self.status_values or self.sheet)

    @property
    def insists(self) -> bool:
        """Whether the user has said that a file given alone is a line list."""
        links = (self.infector_column, *(self.contact_columns or ()))
        return bool(self.line_list) or any(x not in (None, NO_COLUMN) for x in links)

    @property
    def nobody(self) -> set[str]:
        return {text.casefold() for text in self.placeholders or ()}


def _texts(value: Any) -> list[str]:
    if isinstance(value, str):
        value = value.split(",")
    return list(map(value_name, value if isinstance(value, Iterable) else [value]))
