"""Parquet tables."""

from __future__ import annotations

import io

from headwater.io.edges._parsed import Options, Parsed
from headwater.io.edges._tabular import read_table
from headwater.io.source import _limits
from headwater.io.source._source import Source
from headwater.io.source._unpack import allowance, damage_reported, grows_too_much
from headwater.io.tables._table import Table

_CELL_BYTES = 8


def recognises(source: Source) -> bool:
    return source.data.startswith(b"PAR1") and (
        source.data.endswith(b"PAR1") or b"\x00" in source.data[:200]
    )


def open_table(source: Source) -> Table:
    import polars as pl

    from headwater.io.tables._frame import FrameTable

    with damage_reported(source.title, "Parquet"):
        scan = pl.scan_parquet(io.BytesIO(source.data))
        kinds = scan.collect_schema()
        plain = [
            at
            for at, (name, kind) in enumerate(kinds.items())
            if not kind.is_nested() and not name.startswith("__index_level_")
        ]
        rows = scan.select(pl.len()).collect().item()
        most = allowance(len(source.data))
        if rows > _limits.MOST_EDGES or rows * len(plain) * _CELL_BYTES > 4 * most:
            raise grows_too_much(source.title)
        frame = scan.select(pl.nth(plain)).collect()
        as_text = [
            column.cast(pl.String)
            for column in frame.iter_columns()
            if not (column.dtype.is_integer() or column.dtype.is_float())
        ]
        return FrameTable(source, frame.with_columns(as_text), named=True)


def read(source: Source, options: Options) -> Parsed:
    return read_table(open_table(source), options)
