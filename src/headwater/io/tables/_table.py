"""Rows of text cells, whether they come from a text file, a sheet or Parquet."""

from __future__ import annotations

import itertools
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from headwater._core.errors import InputError, counted, did_you_mean
from headwater.io.contacts._facts import Cells
from headwater.io.edges._parsed import Parsed, is_count
from headwater.io.source import _limits
from headwater.io.source._source import Source
from headwater.io.tables._header_words import squeezed
from headwater.io.tables._names import listed, shown

MOST_TITLE_ROWS = 30
NO_VALUE = "a formula with no stored value"
RECALCULATE = "Open the workbook in a spreadsheet program and save it again."
HEAD_ROWS = 3000
_HEAD_CELLS = 300_000


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def get(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class EdgeLayout:
    """Edges stand in the columns `ends` of each row of `width` cells from line `start` on."""

    start: int
    width: int
    ends: tuple[int, int]
    header: list[str] | None


class Table(ABC):
    """`unit` is the word for a row in messages. `sheet` is the sheet's name, if there is one."""

    unit = "row"
    sheet: str | None = None
    has_header: bool | None = None
    splits_at_spaces = False

    def __init__(self, source: Source) -> None:
        self.source = source

    @abstractmethod
    def rows(self, start: int = 1) -> Iterator[Row]:
        """The rows from line `start` on that are not blank, with their cells as names."""

    def quick_edges(self, layout: EdgeLayout) -> Parsed | None:
        """The edges by a faster way than `rows`, or None if a row needs a closer look."""
        return None

    def cells(self, layout: EdgeLayout, column: int) -> Cells:
        """One column of all the rows that `layout` covers."""
        if quick := self.quick_edges(replace(layout, ends=(layout.ends[0], column))):
            return Cells(quick.names, quick.second)
        return Cells.of(row.get(column) for row in self.rows(layout.start))

    def place(self, start: int, at: int) -> str:
        """Where the row is that comes `at` rows after the one on line `start`."""
        line = next(itertools.islice(self.rows(start), at, None)).line
        return f"{'' if self.sheet is None else f'sheet {shown(self.sheet)}, '}{self.unit} {line}"

    def lost_value(self, line: int, column: int) -> str | None:
        """What an empty cell has in place of a value, such as a sheet's ``#N/A``."""
        return None

    def tell_of_lost_values(self) -> None:  # noqa: B027 (only sheets have any)
        """Say which cells have no value to read."""

    @property
    def details(self) -> dict[str, str]:
        return {} if self.sheet is None else {"Sheet": self.sheet}

    @property
    def remarks(self) -> list[Row]:
        """The comment lines above the first row, split into cells."""
        return []

    @cached_property
    def head(self) -> list[Row]:
        """The first rows, on which every guess is made."""
        head, cells = [], 0
        for row in self.rows():
            if len(row.cells) > _limits.MOST_COLUMNS:
                raise self.fault(
                    f"more than {_limits.MOST_COLUMNS:,} cells. Put each edge on its own line.",
                    row.line,
                )
            head.append(row)
            cells += len(row.cells)
            if len(head) == HEAD_ROWS or (cells > _HEAD_CELLS and len(head) > MOST_TITLE_ROWS):
                break
        return head

    def fault(self, text: str, line: int | None = None) -> InputError:
        sheet = "" if self.sheet is None else f", sheet {shown(self.sheet)}"
        place = f", {self.unit} {line}" if line else ""
        return InputError(f"{self.source.title}{sheet}{place}: {text}")

    def ragged(self, row: Row, width: int) -> InputError:
        return self.fault(
            f"{counted(len(row.cells), 'cell')} ({listed(row.cells, 5)}) where {width} "
            f"{'is' if width == 1 else 'are'} expected. Complete or delete the {self.unit}, and "
            "put quotes around any name that holds the separator.",
            row.line,
        )

    def skip_titles(self, titles: Sequence[Row]) -> None:
        if titles:
            self.source.tell(
                f"skipped {counted(len(titles), self.unit)} above the table as a title: "
                f"{listed([' '.join(row.filled) for row in titles], 3)}."
            )

    def tell_taken(self, row: Row, reading: str) -> None:
        self.source.tell(f"took {self.unit} {row.line} ({listed(row.filled, 4)}) as {reading}.")

    def column(self, wanted: str, header: Sequence[str] | None, width: int, flag: str) -> int:
        """The column that `wanted` names, or numbers from 1."""
        if is_count(wanted) and 1 <= int(wanted) <= width:
            return int(wanted) - 1
        if len(found := columns_called(wanted, header or ())) == 1:
            return found[0]
        named = f"one of {listed(list(header), 12)}, or " if header else ""
        raise self.fault(
            f"{'several columns are' if found else 'no column is'} called {shown(wanted)}"
            f"{'' if found else did_you_mean(wanted, header or ())}. "
            f"{flag} takes {named}a number from 1 to {width}."
        )


def columns_called(wanted: str, header: Sequence[str]) -> list[int]:
    exact = [at for at, cell in enumerate(header) if cell == wanted]
    key = squeezed(wanted)
    return exact or [at for at, cell in enumerate(header) if key and squeezed(cell) == key]


def usual_width(rows: Sequence[Row]) -> int:
    return Counter(len(row.cells) for row in rows).most_common(1)[0][0] if rows else 0


def values(rows: Sequence[Row], column: int) -> list[str]:
    return [row.get(column) for row in rows]


def column_title(header: Sequence[str] | None, column: int) -> str:
    named = header is not None and column < len(header) and header[column]
    return shown(named) if named else str(column + 1)
