"""Parquet tables."""

from __future__ import annotations

import base64
import contextlib
import io
import json
import re
from typing import TYPE_CHECKING

from headwater.io.edges._parsed import Options, Parsed
from headwater.io.edges._several import names_several
from headwater.io.edges._tabular import read_table
from headwater.io.source import _limits
from headwater.io.source._source import Source
from headwater.io.source._unpack import allowance, damage_reported, grows_too_much
from headwater.io.tables._names import shown
from headwater.io.tables._table import Table

if TYPE_CHECKING:
    import polars as pl

_CELL_BYTES = 8
_MOST_DIGITS = 38
_ARROW, _HIDDEN = "ARROW:schema", "ARROW:hidden"
_ZONE = re.compile(rb"\0\0\0((?:UTC)?[+-]\d\d:\d\d|[A-Z]\w+/[\w/+-]+|UTC)(?=\0)")


def recognises(source: Source) -> bool:
    return source.data.startswith(b"PAR1") and (
        source.data.endswith(b"PAR1") or b"\x00" in source.data[:200]
    )


def open_table(source: Source) -> Table:
    import polars as pl

    from headwater.io.tables._frame import FrameTable, as_cells

    if source.opened:
        table: Table = source.opened.pop(None)[0]
        return table
    with damage_reported(source.title, "Parquet"):
        # Polars panics at a time zone such as +05:30. Zones are named only in the schema that
        # Arrow adds, so a file that has times is read by Parquet's own types.
        bare = _without_arrow_schema(source.data)
        scan, about = pl.scan_parquet(io.BytesIO(bare)), pl.read_parquet_metadata(io.BytesIO(bare))
        if "Datetime(" not in str(scan.collect_schema().dtypes()):
            scan = pl.scan_parquet(io.BytesIO(source.data))
        names = _useful_columns(source, scan.collect_schema(), about)
        rows = scan.select(pl.len()).collect().item()
        most = allowance(len(source.data))
        if rows > _limits.MOST_EDGES or rows * len(names) * _CELL_BYTES > 4 * most:
            raise grows_too_much(source.title)
        everyone = scan.collect_schema().names()
        frame = scan.select(pl.nth([everyone.index(name) for name in names])).collect()
    zones = set(_ZONE.findall(_arrow_schema(about)))
    zone = zones.pop().decode() if len(zones) == 1 else None
    cells = pl.DataFrame([as_cells(column, zone) for column in frame.iter_columns()])
    return FrameTable(source, cells, named=True)


def _without_arrow_schema(data: bytes) -> bytes:
    at = data.rfind(_ARROW.encode(), max(0, len(data) - 8 - int.from_bytes(data[-8:-4], "little")))
    return data if at < 0 else b"".join([data[:at], _HIDDEN.encode(), data[at + len(_ARROW) :]])


def _arrow_schema(about: dict[str, str]) -> bytes:
    with contextlib.suppress(ValueError):
        return base64.b64decode(about.get(_HIDDEN, ""))
    return b""


def _useful_columns(source: Source, kinds: pl.Schema, about: dict[str, str]) -> list[str]:
    """The columns that cells can hold: the keys of a pandas index first, lists of names last."""
    import polars as pl

    plain, lists = [], []
    for name, kind in kinds.items():
        if isinstance(kind, pl.Decimal) and (kind.precision or 0) > _MOST_DIGITS:
            source.tell(f"left out column {shown(name)}, of numbers past {_MOST_DIGITS} digits.")
        elif not kind.is_nested():
            plain.append(name)
        elif isinstance(kind, pl.List) and not kind.inner.is_nested() and names_several(name):
            lists.append(name)
    keys = []
    with contextlib.suppress(ValueError, LookupError, TypeError, RecursionError):
        keys = [name for name in json.loads(about["pandas"])["index_columns"] if name in plain]
    unnamed = [name for name in plain if name.startswith("__index_level_")]
    own = [name for name in plain if name not in keys and name not in unnamed]
    if len(keys) < 2 and len(own) + len(lists) > 1 and not _is_square(kinds, own, keys):
        return [name for name in plain if name not in unnamed] + lists  # the index labels rows
    return keys + own + lists


def _is_square(kinds: pl.Schema, own: list[str], keys: list[str]) -> bool:
    """Whether names in the index stand beside numbers alone, as along the side of a matrix."""
    named = any(not kinds[key].is_numeric() and not kinds[key].is_temporal() for key in keys)
    return (
        named
        and len(own) > 2
        and len({kinds[name] for name in own}) == 1
        and all(kinds[name].is_numeric() for name in own)
    )


def read(source: Source, options: Options) -> Parsed:
    return read_table(open_table(source), options)
