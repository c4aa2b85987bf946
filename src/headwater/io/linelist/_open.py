"""The table in a file that may be a line list, and its header."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import NamedTuple

from headwater.io.cases._options import CaseOptions
from headwater.io.cases._records import RecordTable, starts_with_record
from headwater.io.edges._parsed import Options
from headwater.io.formats import _parquet, _workbook
from headwater.io.linelist import _titles
from headwater.io.linelist._columns import Header, find_header
from headwater.io.linelist._titles import Link, When
from headwater.io.source._source import Source
from headwater.io.tables import _header_words as looks
from headwater.io.tables._delimited import DELIMITERS, SPACES, TextTable
from headwater.io.tables._delimiter import declared_delimiter, given_delimiter
from headwater.io.tables._names import shown
from headwater.io.tables._table import Row, Table

_SAMPLE = 300
_FAINT = 0.5


class Headed(NamedTuple):
    table: Table
    header: Header


def header_of(
    table: Table, rows: Sequence[Row], options: CaseOptions, nodes: Container[str] = ()
) -> Header | None:
    """The header among the first `rows` of `table`, if it has one."""
    if table.has_header:
        return Header.of(rows[0].cells, 1)
    return None if options.header is False else find_header(rows, nodes, options.column_names)


def text_table(
    source: Source, delimiter: str | None, options: CaseOptions, nodes: Container[str] = ()
) -> Headed | None:
    """The text split at the delimiter that brings out most familiar titles, then most columns."""
    given = declared_delimiter(source) if delimiter is None else given_delimiter(delimiter)
    best, most = None, (False, 0, 0)
    for each in [given] if given else [x for x in DELIMITERS.values() if x in source.start]:
        table = TextTable(source, each)
        table.known = nodes
        rows = table.sample(_SAMPLE)
        if not rows or (each == SPACES and best is not None and most[0]):
            continue
        header = header_of(table, rows, options, nodes)
        if header is None and options.header is not None and rows[0].cells[1:]:
            header = _as_told(rows, options.header)
        if header is None:
            continue
        body, width = [row for row in rows if row.line >= header.start], len(header.names)
        even = sum(len(row.cells) == width for row in body)
        if each == SPACES and even < len(body) and not given:
            continue
        if (merit := (2 * even >= len(body), header.headings, width)) > most:
            best, most = Headed(table, header), merit
    return best


def _as_told(rows: Sequence[Row], has_header: bool) -> Header:
    if has_header:
        return Header.of(rows[0].cells, rows[0].line + 1)
    return Header.of([""] * max(len(row.cells) for row in rows), rows[0].line)


def candidate(source: Source, format: str, given: Options, options: CaseOptions) -> Headed | None:
    """The table of `source` that is worth reading whole as a line list, if there is one."""
    if format == "json" and not starts_with_record(source):
        return None
    if format == "edgelist":
        found = text_table(source, given.delimiter, options)
        if found is None or not isinstance(found.table, TextTable):
            return None
        return found if options.insists or _promise(found.header, found.table.sample()) else None
    sheet = (given.sheet or options.sheet) if format == "xlsx" else None
    if format == "xlsx":
        tables = _workbook.open_sheets(source, sheet, "--sheet")
    else:
        tables = [RecordTable(source) if format == "json" else _parquet.open_table(source)]
    if format != "json":
        source.opened[sheet] = tables
    merits = {}
    for table in tables:
        header = header_of(table, table.head, options)
        if header is None and options.header is not None:
            header = _as_told(table.head, options.header)
        merit = _promise(header, table.head) + options.insists if header else 0
        if header and merit >= (1 if tables[1:] else _FAINT):
            merits[table] = (merit, header)
    if not merits:
        return None
    likeliest = max(merits, key=lambda table: merits[table][0])
    if not options.insists and any(_workbook.names_ends(x) for x in tables if x is not likeliest):
        if options.alone and not _workbook.names_ends(likeliest):
            source.tell(
                f"the sheet {shown(likeliest.sheet or '')} looks like a list of cases, and is not "
                "used. To use it with the edges, name this file twice; alone, add --line-list."
            )
        return None
    table = _workbook.best_sheet(
        tables, lambda x: merits[x][0] if x in merits else 0, "the line list", "--sheet"
    )
    return Headed(table, merits[table][1])


def _promise(header: Header, rows: Sequence[Row]) -> float:
    """How much the top of a table looks like a line list; 0 if it surely is none."""
    links = max(map(_titles.link, header.titles))
    body = [row for row in rows[:_SAMPLE] if row.line >= header.start]
    if links < Link.SHARED_FROM and _is_edge_list(header, body):
        return 0
    dated = max(map(_titles.when, header.titles))
    if links or dated >= When.REPORT:
        return 1 + (links >= Link.SOURCE) + (links == Link.INFECTOR) + (dated == When.ONSET)
    return _FAINT * any("" in row.cells or "NA" in row.cells for row in body)


def _is_edge_list(header: Header, body: Sequence[Row]) -> bool:
    """Whether titles such as ``source`` and ``target`` are those of edges, and not of journeys."""
    ends, titles = looks.end_columns(header.names), header.titles
    if ends is None or not any(_titles.is_far_end(titles[end]) for end in ends):
        return False
    rest = [title for at, title in enumerate(titles) if at not in ends]
    if not any(map(_titles.identifies, rest)) or When.ONSET not in map(_titles.when, rest):
        return True
    return not any(map(_titles.link, rest)) and all(row.get(x) for row in body for x in ends)
