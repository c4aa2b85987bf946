"""Whether a table is an adjacency matrix, and which of its sides carry names."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from headwater._core.errors import InputError, counted
from headwater.io.edges._parsed import Options
from headwater.io.tables import _header_words as looks
from headwater.io.tables._table import MOST_TITLE_ROWS, Row, Table, usual_width, values

_MARKS = {
    **dict.fromkeys(("", "0", "-", ".", "false", "no"), 0.0),
    **dict.fromkeys(("1", "true", "yes", "x"), 1.0),
    **dict.fromkeys(("na", "n/a", "nan", "#n/a"), math.nan),
}
_SAMPLE_ROWS = 50
_SAMPLE_COLUMNS = 2000


def cell_value(cell: str) -> float | None:
    """The strength of a tie, NaN if it is unknown, or None if `cell` is no number or mark."""
    if (mark := _MARKS.get(cell.lower())) is not None:
        return mark
    if not looks.is_number(cell):
        return None
    try:
        return float(cell.replace(",", "."))
    except ValueError:  # it has thousands separators
        return 1000.0


def plain(name: str) -> str:
    """`name` without its case, and without what R's make.names does to a header."""
    return re.sub(r"^X(?=\d)|[\W_]", "", name).casefold()


@dataclass
class MatrixLayout:
    """`header` names the `n` columns; `row_names` says that each row starts with its name."""

    titles: list[Row]
    header: list[str] | None
    row_names: bool
    body: list[Row]
    n: int

    @cached_property
    def grid(self) -> list[list[float | None]]:
        """The values in the top left corner."""
        stop = self.row_names + min(self.n, _SAMPLE_COLUMNS)
        columns = range(self.row_names, stop)
        return [[cell_value(row.get(at)) for at in columns] for row in self.body[:_SAMPLE_ROWS]]

    @cached_property
    def cells(self) -> list[float | None]:
        return list(itertools.chain.from_iterable(self.grid))

    @property
    def sides(self) -> list[str]:
        return values(self.body, 0) if self.row_names else []

    @property
    def is_binary(self) -> bool:
        return all(value in (0, 1) or value != value for value in self.cells)

    @property
    def is_hollow(self) -> bool:
        diagonal = (row[at] for at, row in enumerate(self.grid) if at < len(row))
        return all(value == 0 or value != value for value in diagonal)

    @property
    def is_named_alike(self) -> bool:
        """Whether the names along one side are all found along the other."""
        top, side = set(map(plain, self.header or ())), set(map(plain, self.sides))
        return min(len(top), len(side)) > 1 and (top <= side or side <= top)


def _layouts(table: Table, header: bool | None) -> Iterator[MatrixLayout]:
    """The ways to cut `table` into names and cells such that the cells are numbers or marks."""
    top = table.head[:MOST_TITLE_ROWS]
    is_title = [len(row.filled) == 1 and cell_value(row.filled[0]) is None for row in top]
    at = is_title.index(False) if False in is_title else 0
    for start in dict.fromkeys((at, 0)):
        titles, rows = table.head[:start], table.head[start:]
        width = usual_width(rows[1:])
        if width < 2:
            continue
        if all(row.get(width - 2) and not row.get(width - 1) for row in rows):
            width -= 1  # a delimiter ends each line
        for headed, row_names in itertools.product((True, False), repeat=2):
            if header not in (None, headed) or (table.has_header and not headed) or width < 2:
                continue
            names = None
            if headed:
                names = rows[0].cells[:width] + list(filter(None, rows[0].cells[width:]))
                if row_names and len(names) == width and not looks.is_number(names[0]):
                    del names[0]
                if len(names) != width - row_names or not all(names):
                    continue
            layout = MatrixLayout(titles, names, row_names, rows[headed:], width - row_names)
            slips = len(layout.cells) // 4 if layout.is_named_alike else 0
            if all(layout.sides) and layout.cells.count(None) <= slips:
                yield layout


def _is_convincing(layout: MatrixLayout, complete: bool) -> bool:
    """Whether `layout` is more likely a matrix than a few edges with extra columns."""
    n, numbered = layout.n, all(map(looks.is_number, layout.sides))
    if layout.is_named_alike and not numbered:
        return True
    if n < 2 or (len(layout.body) != n if complete else n < max(len(layout.body), 50)):
        return False
    for names in (layout.sides, layout.header or []):
        if len(set(names)) < len(names) and all(map(looks.is_number, names)):
            return False
    if layout.is_named_alike:
        return n > 3 or layout.is_hollow or layout.is_binary
    if n == 2:
        worded = not layout.row_names and not all(map(looks.is_number, layout.header or ()))
        return worded and layout.is_hollow and layout.is_binary
    corner = [tuple(row[: len(layout.grid)]) for row in layout.grid]
    mirrored = corner == list(zip(*corner, strict=True))
    return layout.is_hollow or layout.is_binary or (mirrored and n > 4) or n > 7


def _is_lopsided_matrix(layout: MatrixLayout) -> bool:
    """Whether cells that are not square look like ties, and the second column not like ids."""
    if layout.n < 3 or len(layout.body) < 3:
        return False
    second = [cell_value(cell) for cell in values(layout.body, 1)]
    if not set(second) <= {0, 1} and 2 * second.count(0) <= len(second):
        return False
    return layout.is_binary or 2 * layout.cells.count(0) >= len(layout.cells)


def not_square(table: Table, rows: int, columns: int) -> InputError:
    return table.fault(
        f"it looks like a matrix, but has {counted(rows, 'row')} and {counted(columns, 'column')} "
        "of numbers. An adjacency matrix is square, with no totals and no blank rows. "
        "If it is a list of edges, use --columns."
    )


def find_matrix(table: Table, options: Options) -> MatrixLayout | None:
    """The matrix that `table` holds, or None if it is a table of edges."""
    forced = options.format == "matrix"
    layouts = [] if options.columns and not forced else list(_layouts(table, options.header))
    complete = not layouts or next(table.rows(table.head[-1].line + 1), None) is None
    for layout in layouts:
        top = table.head[len(layout.titles)].cells
        if not (forced or layout.is_named_alike) and (ends := looks.end_columns(top)):
            sure = tuple(looks.squeezed(top[end]) for end in ends) in looks.SURE_PAIRS
            if sure or not (len(layout.body) == layout.n and layout.is_binary):
                continue
        if _is_convincing(layout, complete) or (forced and len(layout.body) == layout.n):
            return layout
    for layout in reversed(layouts):
        ends = looks.end_columns(layout.header or ())
        if forced or (_is_lopsided_matrix(layout) and (layout.n > 4 or not ends)):
            raise not_square(table, sum(1 for _ in table.rows(layout.body[0].line)), layout.n)
    if forced:
        raise table.fault("its cells are not all numbers, so it is no matrix. Check the format.")
    return None
