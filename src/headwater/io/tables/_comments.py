"""Whether a line that starts with ``#`` or ``%`` is a comment or a row.

CSV has no comments, and hashtags, case numbers and HXL tags start that way. Yet archives and
people do put comments in such files. The other rows settle which a line is.
"""

from __future__ import annotations

from collections.abc import Sequence

from headwater.io.tables import _header_words as looks
from headwater.io.tables._table import Row, values


class Unmarked:
    """The first rows of a table that start with neither mark."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._rows = [row for row in rows if len(row.cells) > 1]
        self._top = rows[0].line if rows else None
        self._widths = {len(row.cells) for row in self._rows}
        self._names = {cell for row in rows for cell in row.cells if cell[:1] in ("#", "%")}

    def is_below_top(self, row: Row) -> bool:
        return self._top is not None and row.line > self._top

    def names(self, row: Row) -> bool:
        """Whether `row` starts with a name that the other rows hold."""
        first = row.cells[0]
        is_name = first in self._names and bool(first.strip("#% "))
        return is_name and len(row.cells) > 1 and not self._has_header_below(row)

    def admits(self, row: Row, line: str, delimiter: str, *, whole: bool) -> bool:
        """Whether `row`, which is `line` split, is like the others. It may not be `whole` yet."""
        first, width = row.cells[0], len(row.cells)
        if width < 2 or (whole and self._widths and width not in self._widths):
            return self.is_below_top(row) and looks.is_hxl(row.cells) and width > 1
        if not any(cell.strip("#%-= ") for cell in row.cells):
            return False
        if first in ("#", "%") and delimiter != "\t":  # the title of a column of row numbers
            return True
        if first.lstrip("#%")[:1] in ("", " "):
            return first.lower().startswith(("# of ", "% of ")) and not self.is_below_top(row)
        is_prose = " " in first and line.partition(delimiter)[2].startswith(" ")
        if self.is_below_top(row):
            return not is_prose
        bare = [first.lstrip("#%"), *row.cells[1:]]
        return not (is_prose or self._has_header_below(row) or self._is_header(bare))

    def _has_header_below(self, row: Row) -> bool:
        if self.is_below_top(row) or not self._rows:
            return False
        return self._is_header(self._rows[0].cells, self._rows[1:])

    def _is_header(self, cells: list[str], below: Sequence[Row] | None = None) -> bool:
        if looks.end_columns(cells) or looks.is_hxl([f"#{cells[0]}", *cells[1:]]):
            return True
        if 2 * sum(len(x) > 1 and looks.is_header_word(x) for x in cells) > len(cells):
            return True
        body = self._rows if below is None else below
        columns = [(cell, values(body, at)) for at, cell in enumerate(cells[:50])][1:]
        return bool(body) and any(
            cell and not _is_measure(cell) and all(map(_is_measure, column))
            for cell, column in columns
        )


def _is_measure(cell: str) -> bool:
    return looks.is_number(cell) or looks.is_date(cell)
