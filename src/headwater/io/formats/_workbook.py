"""Excel workbooks (xlsx)."""

from __future__ import annotations

import dataclasses
import io
import re
from collections.abc import Callable

from headwater._core.errors import InputError, did_you_mean
from headwater.io.edges._parsed import Options, Parsed, is_count
from headwater.io.edges._tabular import read_table
from headwater.io.source import _limits
from headwater.io.source._source import Source
from headwater.io.source._unpack import ZIP_MAGIC, allowance, damage_reported, grows_too_much
from headwater.io.tables import _header_words as looks
from headwater.io.tables._names import listed, shown
from headwater.io.tables._table import MOST_TITLE_ROWS, RECALCULATE, Table, columns_called, values

_CELL = re.compile(rb"<(?:\w+:)?c\s[^<>]*?\br=[\"']([A-Za-z]+)(\d+)[\"'][^<>]*(?<!/)>")
_ROW = re.compile(rb"<(?:\w+:)?row\s[^<>]*?\br=[\"'](\d+)[\"'][^<>]*(?<!/)>")
_MOST_ROWS = 2**20
_EDGE_SHEETS = looks.word_set("edge edges edgelist link links tie ties network contacts matrix")


def recognises(source: Source) -> bool:
    return source.data.startswith(ZIP_MAGIC)


def _check_size(source: Source) -> None:
    """Refuse a workbook that would fill the memory: a sheet is loaded as one dense block."""
    import zipfile

    from headwater.io.formats._lost_cells import column_number

    archive = zipfile.ZipFile(io.BytesIO(source.data))
    if not any(name.lower().endswith("workbook.xml") for name in archive.namelist()):
        raise source.fault("this kind of document cannot be read. Save it as xlsx or CSV.")
    most = allowance(len(source.data))
    if sum(member.file_size for member in archive.infolist()) > most:
        raise grows_too_much(source.title)
    for member in archive.infolist():
        with archive.open(member) as stream:
            content = stream.read(member.file_size + 1)
        cells = _CELL.findall(content)
        last = max(map(int, [0, *(row for _, row in cells), *_ROW.findall(content)]))
        letters = max(
            {column.upper() for column, _ in cells}, key=lambda x: (len(x), x), default=b""
        )
        if last > _MOST_ROWS or last * column_number(letters) > _limits.MOST_CELLS:
            raise source.fault(
                f"a sheet reaches row {last:,} and column {letters[:9].decode()}, past the limit "
                f"of {_limits.MOST_CELLS:,} cells. Delete the stray cells, or save it as CSV."
            )


def open_sheets(source: Source, wanted: str | None, flag: str) -> list[Table]:
    """The sheet called or numbered `wanted`, or else every visible sheet that is not empty."""
    import fastexcel

    from headwater.io.formats._lost_cells import without_lost_cells
    from headwater.io.tables._frame import FrameTable

    if wanted in source.opened:
        return list(source.opened.pop(wanted))
    with damage_reported(source.title, "xlsx"):
        _check_size(source)
        data, lost = without_lost_cells(source.data)
        book = fastexcel.read_excel(data)
        names = book.sheet_names
        if wanted is not None:
            found = columns_called(wanted, names)
            if not found and is_count(wanted) and 1 <= int(wanted) <= len(names):
                found = [int(wanted) - 1]
            if not found:
                raise source.fault(
                    f"there is no sheet {shown(wanted)}{did_you_mean(wanted, names)}. "
                    f"{flag} takes one of {listed(names, 20)}."
                )
            names = [names[found[0]]]
        tables: list[Table] = []
        for name in filter(lost.__contains__, names):
            sheet = book.load_sheet(name, header_row=None, skip_rows=0, dtypes="string")
            if sheet.width and (wanted is not None or sheet.visible == "visible"):
                frame = sheet.to_polars()
                tables.append(
                    FrameTable(source, frame, named=False, sheet=name, lost=lost.get(name))
                )
    if not (tables := [table for table in tables if table.head]):
        if what := next((x for name in names for _, x in lost.get(name, {}).values()), None):
            raise source.fault(
                f"{listed(names)} has no values, only such as {shown(what)}. {RECALCULATE}"
            )
        raise source.fault(f"nothing is in {listed(names)}. Check the export, or use {flag}.")
    return tables


def best_sheet(
    tables: list[Table], merit: Callable[[Table], float], holds: str, flag: str
) -> Table:
    """The one sheet of the highest `merit`. A tie is for the user to settle."""
    if len(tables) == 1:
        tables[0].tell_of_lost_values()
        return tables[0]
    source, merits = tables[0].source, list(map(merit, tables))
    best = [table for table, value in zip(tables, merits, strict=True) if value == max(merits)]
    if len(best) > 1:
        raise source.fault(
            f"cannot tell which of the sheets {listed([table.sheet or '' for table in best])} "
            f"holds {holds}. Choose with {flag}."
        )
    others = [table.sheet or "" for table in tables if table is not best[0]]
    source.tell(
        f"took {holds} from the sheet {shown(best[0].sheet or '')}, not {listed(others)}; "
        f"{flag} chooses another."
    )
    best[0].tell_of_lost_values()
    return best[0]


def names_ends(table: Table) -> bool:
    return any(looks.end_columns(row.cells) for row in table.head[:MOST_TITLE_ROWS])


def _merit_as_edges(table: Table, options: Options) -> float:
    """2 for a header of edges or a matrix, 1 for names that recur, and a half for its name."""
    source = table.source
    table.source = dataclasses.replace(source, notes=[])
    try:
        is_matrix = "Layout" in read_table(table, options).details
        merit = 2.0 if is_matrix or names_ends(table) or options.columns else 0.0
    except InputError:
        merit = 2.0 if names_ends(table) and not options.columns else -1.0
    finally:
        table.source = source
    if merit < 2 and not set(values(table.head, 0)).isdisjoint(filter(None, values(table.head, 1))):
        merit = 1.0
    return merit + 0.5 * (looks.squeezed(table.sheet or "") in _EDGE_SHEETS)


def read(source: Source, options: Options) -> Parsed:
    tables = open_sheets(source, options.sheet, "--sheet")
    table = best_sheet(tables, lambda x: _merit_as_edges(x, options), "the edges", "--sheet")
    return read_table(table, options)
