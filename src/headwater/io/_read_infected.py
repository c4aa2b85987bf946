"""A file, or names typed on the command line, as a list of infected nodes."""

from __future__ import annotations

import dataclasses
import itertools
import os
from collections.abc import Iterable, Sequence
from typing import Any, Literal

from headwater._core.errors import counted
from headwater._core.types import Label
from headwater.io.cases._case_table import choose_id_column, split_header, text_table
from headwater.io.cases._options import CaseOptions
from headwater.io.cases._record import Cases
from headwater.io.cases._records import RecordTable, starts_with_record
from headwater.io.cases._status import is_answer
from headwater.io.formats import _json, _parquet, _workbook
from headwater.io.linelist import _open, _titles
from headwater.io.linelist._columns import Columns, Header
from headwater.io.linelist._ids import Ids
from headwater.io.linelist._joining import join_parts
from headwater.io.linelist._matching import Nodes, matched
from headwater.io.linelist._people import People, read_people
from headwater.io.linelist._read import Reader
from headwater.io.linelist._roles import RoleFinder
from headwater.io.linelist._times import Times
from headwater.io.source._foreign import refuse_foreign
from headwater.io.source._source import File, Source, open_source
from headwater.io.tables import _header_words as looks
from headwater.io.tables._delimited import TextTable
from headwater.io.tables._names import clean_name, listed, shown
from headwater.io.tables._table import Row, Table
from headwater.network import Network, as_network

_HEAD_ROWS = 3000
_CASE_SHEETS = looks.word_set("cases case infected affected linelist patients positives")


def read_infected(
    path: str | os.PathLike[str],
    network: Any = None,
    *,
    id_column: str | int | None = None,
    status_column: str | int | None = None,
    status_values: str | Iterable[object] | None = None,
    all_rows: bool = False,
    header: bool | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    missing: Literal["error", "drop", "keep", "match"] = "error",
) -> list[Label]:
    """Read a list of infected nodes.

    Parameters
    ----------
    path : str or path
        A file with one name a line, a table (text, xlsx or Parquet), or a JSON list.
    network : Network, graph, matrix, table or list of pairs, optional
        Names are checked against it and come back as its labels, so ``7`` in the file is the
        integer 7 of a networkx graph.
    id_column : str or int, optional
        The column of names, by name or by number from 1.
    status_column : str or int, optional
        The column that says who is infected, if it is not called ``status`` or ``infected``.
    status_values : str or iterable, optional
        Its values that mean so. Yes, true, 1 and positive are known unasked.
    all_rows : bool, default False
        Everyone listed is infected, whatever the other columns say.
    header : bool, optional
        Whether the first row names the columns.
    sheet : str or int, optional
        The sheet of a workbook, by name or by number from 1.
    encoding : str, optional
        Of a text file that is not Unicode, such as ``"cp1251"``.
    missing : {"error", "drop", "keep"}, default "error"
        What to do with names that `network` lacks. ``Network(network, nodes=infected)`` adds kept
        ones as isolated nodes.

    Returns
    -------
    list
        The infected nodes, each once, in the file's order.

    See Also
    --------
    read_observations : Also reads dates, states and named infectors.

    Examples
    --------
    >>> import headwater as hw
    >>> from pathlib import Path
    >>> _ = Path("cases.csv").write_text("id,infected\\n1,yes\\n2,no\\n3,yes\\n")
    >>> hw.read_infected("cases.csv", [(1, 2), (2, 3)])
    [1, 3]
    """
    options = CaseOptions.of(
        id_column=id_column,
        status_column=status_column,
        status_values=status_values,
        all_rows=all_rows,
        header=header,
        sheet=sheet,
        missing=missing,
    )
    graph = None if network is None else as_network(network)
    return load_cases(path, graph, options, encoding, evidence=False).nodes


def load_cases(
    path: File,
    network: Network | None,
    options: CaseOptions,
    encoding: str | None = None,
    *,
    evidence: bool = True,
) -> Cases:
    """The infected nodes at `path`, the `evidence` about them, and what was read."""
    source = open_source(path, encoding)
    known = None if network is None else Nodes(network)
    table: Table
    if _workbook.recognises(source):
        flag = "--infected-sheet"
        sheets = _workbook.open_sheets(source, options.sheet, flag)
        table = _workbook.best_sheet(sheets, lambda x: _merit(x, known), "the infected", flag)
    elif _parquet.recognises(source):
        table = _parquet.open_table(source)
    else:
        refuse_foreign(source)
        if not (_json.recognises(source) and source.text.rstrip().endswith((b"]", b"}"))):
            table = _text_table(source, known, options)
        elif starts_with_record(source):
            table = RecordTable(source)
        else:
            return matched(source, Cases(list(_json_names(source)), [], {}, []), known, options)
    return matched(source, _table_cases(table, known, options, evidence), known, options)


def typed_cases(
    text: str, network: Network, options: CaseOptions, title: str = "the infected list"
) -> Cases:
    """The nodes in a comma-separated list. A name that holds a comma goes in double quotes."""
    if clean_name(text) in Nodes(network):
        return listed_cases([clean_name(text)], network, options, title)
    source = Source(title, b"")
    # The comma in front keeps a first name such as #tag from being a comment.
    source.text = "\n".join("," + line for line in text.splitlines()).encode(errors="replace")
    names = [name for row in TextTable(source, ",").rows() for name in row.filled]
    return listed_cases(names, network, options, title)


def listed_cases(names: list[str], network: Network, options: CaseOptions, title: str) -> Cases:
    return matched(Source(title, b""), Cases(list(names), [], {}, []), Nodes(network), options)


def _json_names(source: Source) -> list[str]:
    value = _json.load(source)
    if isinstance(value, dict) and "infected" in value:
        value = value["infected"]
    if not isinstance(value, list) or any(isinstance(item, dict | list) for item in value):
        raise source.fault("as JSON, the infected must be a plain list of names. Or use CSV.")
    names = [_json.name_of(source, item) for item in value]
    if "" in names:
        raise source.fault(f"item {names.index('') + 1} is empty. Fill it in or delete it.")
    return names


def _merit(table: Table, known: Nodes | None) -> float:
    """How much a sheet looks like a list of cases."""
    if _workbook.names_ends(table) and not any(map(looks.names_nodes, table.head[0].cells)):
        return 0.0
    cells = [cell for row in table.head[:200] for cell in row.filled]
    fits = any(cell in known if known is not None else looks.names_nodes(cell) for cell in cells)
    return 1 + 2 * fits + (not _CASE_SHEETS.isdisjoint(looks.words(table.sheet or "")))


def _text_table(source: Source, known: Nodes | None, options: CaseOptions) -> Table:
    found = _open.text_table(source, None, options, known or ())
    if found is not None and _is_line_list(found.header) and not found.table.splits_at_spaces:
        return found.table
    return text_table(source, known)


def _is_line_list(header: Header) -> bool:
    """Whether a header is one of a table that says more of its cases than who they are."""
    tells = (_titles.link(x) or _titles.when(x) > _titles.When.UNKNOWN for x in header.titles)
    return header.headings > 1 and any(tells)


def _header(table: Table, known: Nodes | None, options: CaseOptions) -> tuple[Header, list[Row]]:
    """The header, whose names are blank if there is none, and the first rows below it."""
    head = list(itertools.islice(table.rows(), _HEAD_ROWS))
    header = _open.header_of(table, head, options, known or ()) if head else None
    if header is not None and _is_line_list(header):
        rows = [row for row in head if row.line >= header.start]
    else:
        names, rows = split_header(table, head, known, options.id_column, options.header)
        if rows and names and looks.is_hxl(rows[0].cells):
            del rows[0]
        header = Header.of(names or [""] * len(rows[0].cells), rows[0].line) if rows else None
    if header is None or not (
        rows := [x for x in rows if x.cells != header.names or not x.cells[1:]]
    ):
        raise table.fault("it has a header but lists nobody. Check the export.")
    return header, rows


def _table_cases(table: Table, known: Nodes | None, options: CaseOptions, evidence: bool) -> Cases:
    header, head = _header(table, known, options)
    details = {} if table.sheet is None else {"Infected sheet": table.sheet}
    if not any(header.names) and options.id_column is None:
        rows = list(table.rows(header.start))
        if _is_run_of_names(rows, known):
            _tell_of_comments(table, header)
            return Cases([name for row in rows for name in row.filled], [], details, [])
    columns = Columns.of(table, header, table.rows(header.start))
    _tell_of_comments(table, header)
    columns.refuse_overfull()
    join_parts(columns)
    times = Times(columns, options)
    finder = RoleFinder(columns, options, times)
    roles = finder.roles(_id_column(columns, head, known, options, finder))
    if options.contact_columns is None:
        roles.contacts = []  # the network has the last word on who met whom
    if roles.infectors or (columns.has_header and times.candidates):
        columns.tell_of_layout()
        people = read_people(columns, roles, options, known or ())
    else:
        people = _plain_people(columns, roles.ids, known)
    found = Reader(columns, roles, times, options, known or ()).read(people, evidence=evidence)
    found.cases.ties.extend(found.contacts)
    if not evidence:
        found.cases.lines.update(zip(people.of_row, columns.lines, strict=True))
    if known is not None and not roles.contacts:
        _tell_of_claims(columns, found.cases, known)
    return dataclasses.replace(found.cases, details=details | found.cases.details)


def _tell_of_comments(table: Table, header: Header) -> None:
    if isinstance(table, TextTable):
        table.tell_of_comments(len(header.names), header.names)


def _tell_of_claims(columns: Columns, cases: Cases, known: Nodes) -> None:
    claims = cases.evidence.get("named_infectors", {})
    pairs = ((case, other) for case, named in claims.items() for other in named)
    apart = [x for x in pairs if not known.network.has_edge(*map(known.label, x))]
    if apart:
        columns.tell(
            f"the network has no tie for {counted(len(apart), 'named infector')}, such as "
            f"{shown(apart[0][1])} of {shown(apart[0][0])}. To add those ties, name the column "
            "in --contact-columns."
        )


def _id_column(
    columns: Columns, head: list[Row], known: Nodes | None, options: CaseOptions, finder: RoleFinder
) -> int:
    table, header = columns.table, columns.header
    names = header.names if columns.has_header else None
    if options.id_column is not None:
        return table.column(options.id_column, names, len(header.names), "--id-column")
    if (_is_line_list(header) or columns.added) and (at := finder.id_column()) is not None:
        cells = columns.sample(at)
        fits = known is None or 2 * sum(cell in known for cell in cells) > len(cells)
        if fits and finder.is_beyond_doubt(at, known):
            return at
    return choose_id_column(table, names and names[: columns.width], head, known)


def _plain_people(columns: Columns, at: int, known: Nodes | None) -> People:
    """The names in a table that is no line list, where every row must have one."""
    table, names = columns.table, columns.cells[at]
    for row in columns.short:
        raise table.ragged(row, columns.width)
    columns.tell_of_layout()
    if "" in names:
        raise table.fault(
            f"there is no name in column {columns.name(at)}. Fill it in or delete the "
            f"{table.unit}.",
            columns.lines[names.index("")],
        )
    distinct = dict.fromkeys(names)
    if len(distinct) < len(names) and len(names) > 2 and all(map(is_answer, distinct)):
        raise table.fault(
            f"column {columns.name(at)} holds answers ({listed(sorted(distinct))}), "
            "not names. Add a column of names, or choose it with --id-column."
        )
    if names[-1].lower() == "total" and known is None:
        table.source.tell(f"took {shown(names[-1])} as a name. If it is a total, delete it.")
    return People(names, list(range(len(names))), Ids(distinct))


def _is_run_of_names(rows: Sequence[Row], known: Nodes | None) -> bool:
    """Whether the cells are names typed one after another, not the columns of a table."""
    if len(rows) == 1:
        cells = rows[0].filled
        return not (len(cells) == 2 and is_answer(cells[1]) and cells[1] not in (known or ()))
    uneven = len({len(row.cells) for row in rows}) > 1
    cells = [cell for row in rows for cell in row.filled]
    plain = len(set(cells)) == len(cells)
    return uneven and plain and known is not None and all(cell in known for cell in cells)
