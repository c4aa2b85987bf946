"""A look at a file that could not be read, so that a user can be offered its sheets and columns."""

from __future__ import annotations

from headwater.io.cases._options import CaseOptions
from headwater.io.formats import _parquet, _workbook
from headwater.io.linelist._open import header_of, text_table
from headwater.io.source._foreign import refuse_foreign
from headwater.io.source._source import File, open_source


def preview(file: File, sheet: str | None = None) -> tuple[list[str], list[str]]:
    """The sheets of `file`, and the names of the columns in `sheet` or the one likeliest wanted."""
    source, sheets = open_source(file), []
    if _workbook.recognises(source):
        tables = _workbook.open_sheets(source, None, "--sheet")
        sheets = [table.sheet or "" for table in tables]
        tables = [table for table in tables if table.sheet == sheet] or tables
    elif _parquet.recognises(source):
        tables = [_parquet.open_table(source)]
    else:
        refuse_foreign(source)
        found = text_table(source, None, CaseOptions(header=True))
        return [], [] if found is None else found.header.names
    headers = filter(None, (header_of(table, table.head, CaseOptions()) for table in tables))
    best = max(headers, key=lambda header: header.headings, default=None)
    return sheets, tables[0].head[0].cells if best is None else best.names
