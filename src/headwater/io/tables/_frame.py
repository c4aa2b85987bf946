"""A Polars frame as a table."""

from __future__ import annotations

import contextlib
import json
import re
from collections.abc import Iterator
from datetime import timedelta
from typing import TypeAlias

import numpy as np
import polars as pl

from headwater._core.errors import InputError, counted
from headwater._core.text import printable
from headwater.io.edges._parsed import Parsed
from headwater.io.source._source import Source
from headwater.io.tables._names import shown, value_name
from headwater.io.tables._table import NO_VALUE, RECALCULATE, EdgeLayout, Row, Table

QUICK_FROM_ROWS = 20_000
Lost: TypeAlias = dict[tuple[int, int], tuple[str, str]]  # by row and column: a cell, what it held

_DAYS = (-719_000, 2_932_000)  # from 1970, within the years 1 to 9999
_TICKS_A_SECOND = {"ms": 1e3, "us": 1e6, "ns": 1e9}
_OFFSET = re.compile(r"(?:UTC)?(([+-])(\d\d):(\d\d))")
_MOST_SHOWN = 4


class FrameTable(Table):
    """With `named`, the frame's column names are a header above row 1."""

    def __init__(
        self,
        source: Source,
        frame: pl.DataFrame,
        *,
        named: bool,
        sheet: str | None = None,
        lost: Lost | None = None,
    ) -> None:
        super().__init__(source)
        self._frame, self.has_header, self.sheet = frame, named or None, sheet
        self._lost = lost or {}

    def lost_value(self, line: int, column: int) -> str | None:
        return self._lost.get((line, column), ("", None))[1]

    def tell_of_lost_values(self) -> None:
        kinds: dict[str, list[str]] = {}
        for cell, what in self._lost.values():
            kinds.setdefault(what, []).append(cell)
        for what, cells in list(kinds.items())[:20]:
            more = ", ..." * (len(cells) > _MOST_SHOWN)
            self.source.tell(
                f"read {counted(len(cells), 'cell')} holding "
                f"{what if what == NO_VALUE else f'the error {shown(what)}'} as empty: "
                f"{', '.join(cells[:_MOST_SHOWN])}{more}.{f' {RECALCULATE}' * (what == NO_VALUE)}"
            )

    def fault(self, text: str, line: int | None = None) -> InputError:
        """A lost value in the row, or anywhere if no row is at fault, may be the real cause."""
        for (row, _), (cell, what) in self._lost.items():
            if line in (None, row) and what not in text:
                cure = f" {RECALCULATE}" * (what == NO_VALUE)
                text += f" Cell {cell} holds {printable(what)}.{cure}"
                break
        return super().fault(text, line)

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


def as_cells(column: pl.Series, zone: str | None = None) -> pl.Series:
    """A column of any type as numbers or text. Moments are put in `zone`."""
    kind = column.dtype
    if kind.is_integer() or kind.is_float():
        return column
    if isinstance(kind, pl.Duration):
        return column.to_physical() / _TICKS_A_SECOND[kind.time_unit]
    if isinstance(kind, pl.Decimal) and kind.scale:
        return column.cast(pl.String).str.replace(r"\.?0+$", "")
    if isinstance(kind, pl.Date | pl.Datetime):
        return _moments(column, zone)
    with contextlib.suppress(pl.exceptions.PolarsError):
        return column.cast(pl.String)
    if kind == pl.Binary:
        return column.bin.encode("hex")
    return pl.Series(column.name, list(map(_as_text, column.to_list())), pl.String)


def _as_text(value: object) -> str:
    if isinstance(value, list):
        return json.dumps(list(map(value_name, value)), ensure_ascii=False)
    return value_name(value)


def _moments(column: pl.Series, zone: str | None) -> pl.Series:
    """Databases write "never" as a date too far off to spell, which is read as no date."""
    kind = column.dtype
    ticks = 86400 * _TICKS_A_SECOND[kind.time_unit] if isinstance(kind, pl.Datetime) else 1
    near = (column.to_physical() / ticks).is_between(*_DAYS)
    column = pl.select(pl.when(near).then(column)).to_series().alias(column.name)
    if zone and isinstance(kind, pl.Datetime) and kind.time_zone:
        if offset := _OFFSET.fullmatch(zone):
            shift = timedelta(hours=int(offset[3]), minutes=int(offset[4]))
            local = column.dt.replace_time_zone(None) + (shift if offset[2] == "+" else -shift)
            return local.cast(pl.String) + offset[1]
        with contextlib.suppress(pl.exceptions.PolarsError):
            column = column.dt.convert_time_zone(zone)
    return column.cast(pl.String)
