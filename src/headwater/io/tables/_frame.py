"""A Polars frame as a table."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import polars as pl

from headwater.io.edges._parsed import Parsed
from headwater.io.source._source import Source
from headwater.io.tables._names import value_name
from headwater.io.tables._table import EdgeLayout, Row, Table

QUICK_FROM_ROWS = 20_000


class FrameTable(Table):
    """With `named`, the frame's column names are a header above row 1."""

    def __init__(
        self, source: Source, frame: pl.DataFrame, *, named: bool, sheet: str | None = None
    ) -> None:
        super().__init__(source)
        self._frame, self.has_header, self.sheet = frame, named or None, sheet

    def rows(self, start: int = 0) -> Iterator[Row]:
        if self.has_header and start == 0:
            yield Row(0, list(map(value_name, self._frame.columns)))
        start = max(start, 1)
        for number, row in enumerate(self._frame.slice(start - 1).iter_rows(), start):
            if any(cells := list(map(value_name, row))):
                yield Row(number, cells)

    def quick_edges(self, layout: EdgeLayout) -> Parsed | None:
        left, right = (self._frame.to_series(end).slice(layout.start - 1) for end in layout.ends)
        if len(left) < QUICK_FROM_ROWS or left.null_count() or right.null_count():
            return None
        names: list[str] = []
        ends = []
        for column in (left, right):
            distinct = column.unique().to_frame("name").with_row_index("number", len(names))
            joined = column.to_frame("name").join(distinct, "name", "left", maintain_order="left")
            names += map(value_name, distinct["name"].to_list())
            ends.append(joined["number"].fill_null(0).to_numpy().astype(np.int32))
        header = layout.header
        if "" in names or (header and all(header[end] in names for end in layout.ends)):
            return None
        return Parsed(names, ends[0], ends[1]).merged()
