"""A table that is an adjacency matrix, with or without names along its sides."""

from __future__ import annotations

import math
import re
from array import array
from collections import Counter
from collections.abc import Sequence

import numpy as np

from headwater._core.errors import counted
from headwater.io.edges._matrix_layout import MatrixLayout, cell_value, not_square, plain
from headwater.io.edges._parsed import Parsed, numbered
from headwater.io.tables import _header_words as looks
from headwater.io.tables._names import shown
from headwater.io.tables._table import Table


def read_matrix(table: Table, layout: MatrixLayout) -> Parsed:
    table.skip_titles(layout.titles)
    width = layout.n + layout.row_names
    sides: list[str] = []
    ends, weights = array("i"), array("d")
    unknown = 0
    for at, row in enumerate(table.rows(layout.body[0].line)):
        if len(row.cells) < width or any(row.cells[width:]):
            raise table.ragged(row, width)
        sides.append(row.cells[0])
        for column, cell in enumerate(row.cells[layout.row_names : width]):
            if cell == "0" or (value := cell_value(cell)) == 0:
                continue
            if value is None:
                raise table.fault(f"{shown(cell)} is not a number. Use 0 for no tie.", row.line)
            if math.isnan(value):
                unknown += column != at
            else:
                ends.extend((at, column))
                weights.append(value)
    if len(sides) != layout.n:
        raise not_square(table, len(sides), layout.n)
    if unknown:
        table.source.tell(f"took {counted(unknown, 'missing value')} in the matrix as no tie.")
    names, places = _names(table, layout, sides)
    parsed = Parsed.of(names, ends)
    parsed.second = np.asarray(places, np.int32)[parsed.second]
    parsed.details = table.details
    return parsed.without_mirror_images(weights)


def _names(table: Table, layout: MatrixLayout, sides: list[str]) -> tuple[list[str], Sequence[int]]:
    """The name of each row, and the row that each column stands for."""
    header, same = layout.header, range(len(sides))
    for names in (header or [], sides if layout.row_names else []):
        for name, count in Counter(names).most_common(1):
            if count > 1 or not name:
                raise table.fault(
                    f"{count} rows or columns of the matrix are called {shown(name)}. "
                    "Give each its own name."
                )
    if not layout.row_names:
        if header is None:
            table.source.tell("read as an adjacency matrix without names; its rows are 1, 2, ...")
        return header or numbered(len(sides)), same
    if header is None:
        return sides, same
    for spell in (str, plain):
        rows = {spell(name): at for at, name in enumerate(sides)}
        if len(rows) == len(sides) and set(rows) == set(map(spell, header)):
            return sides, [rows[spell(name)] for name in header]
    if looks.is_row_counter(None, sides):
        return (sides if all(map(looks.is_placeholder, header)) else header), same
    counting = looks.is_row_counter(None, [re.sub(r"^\D+", "", name) for name in header])
    if counting and all(map(looks.is_placeholder, header)):
        return sides, same
    stray = next(name for name in header if name not in sides)
    raise table.fault(
        f"the matrix has a column {shown(stray)} but no such row. Give rows and columns the same "
        "names. If they are different kinds of thing, list the ties as edges."
    )
