"""A file, or names typed on the command line, as a list of infected nodes."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Literal

from headwater._core.errors import InputError, counted, did_you_mean
from headwater._core.types import Label
from headwater.io.cases._case_table import choose_id_column, split_header, text_table
from headwater.io.cases._options import CaseOptions
from headwater.io.cases._record import Cases
from headwater.io.cases._status import infected_rows, is_answer
from headwater.io.formats import _json, _parquet, _workbook
from headwater.io.source._foreign import refuse_foreign
from headwater.io.source._source import Source, Upload, open_source
from headwater.io.tables import _header_words as looks
from headwater.io.tables._delimited import TextTable
from headwater.io.tables._names import clean_name, listed, shown, value_name
from headwater.io.tables._table import Row, Table, column_title, values
from headwater.network import Network, as_network

_MOST_LISTED = 5
_CASE_SHEETS = looks.word_set("cases case infected affected linelist patients positives")


class _Nodes:
    """A network's nodes by the text that stands for them in a file."""

    def __init__(self, network: Network) -> None:
        self.network = network

    @cached_property
    def _by_text(self) -> dict[str, list[Label]]:
        found: dict[str, list[Label]] = {}
        for label in self.network:
            if (text := value_name(label)) != label:
                found.setdefault(text, []).append(label)
        return found

    def __contains__(self, text: object) -> bool:
        return text in self.network or text in self._by_text

    def label(self, text: str) -> Label:
        if text in self.network or text not in self._by_text:
            return text
        if len(labels := self._by_text[text]) > 1:
            raise InputError(
                f"The name {shown(text)} fits both the nodes {labels[0]!r} and {labels[1]!r}. "
                "Rename one of them."
            )
        return labels[0]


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
    missing: Literal["error", "drop", "keep"] = "error",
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
    return load_cases(
        path, None if network is None else as_network(network), options, encoding
    ).nodes


def load_cases(
    path: str | os.PathLike[str] | Upload,
    network: Network | None,
    options: CaseOptions,
    encoding: str | None = None,
) -> Cases:
    """The infected nodes at `path`, and what was read."""
    source = open_source(path, encoding)
    known = None if network is None else _Nodes(network)
    table: Table
    if _workbook.recognises(source):
        flag = "--infected-sheet"
        sheets = _workbook.open_sheets(source, options.sheet, flag)
        table = _workbook.best_sheet(sheets, lambda x: _merit(x, known), "the infected", flag)
    elif _parquet.recognises(source):
        table = _parquet.open_table(source)
    else:
        refuse_foreign(source)
        if _json.recognises(source) and source.text.rstrip().endswith((b"]", b"}")):
            return _matched(source, _json_names(source), known, options.missing, {})
        table = text_table(source, known)
    names, details = _table_names(table, known, options)
    return _matched(source, names, known, options.missing, details)


def typed_cases(text: str, network: Network, missing: str) -> Cases:
    """The nodes in a comma-separated list. A name that holds a comma goes in double quotes."""
    source, known = Source("the infected list", b""), _Nodes(network)
    if clean_name(text) in known:
        names = [clean_name(text)]
    else:
        # The comma in front keeps a first name such as #tag from being a comment.
        lines = ("," + line for line in text.splitlines())
        source.text = "\n".join(lines).encode(errors="replace")
        names = [name for row in TextTable(source, ",").rows() for name in row.filled]
    return _matched(source, names, known, missing, {})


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


def _merit(table: Table, known: _Nodes | None) -> float:
    """How much a sheet looks like a list of cases."""
    if _workbook.names_ends(table) and not any(map(looks.names_nodes, table.head[0].cells)):
        return 0.0
    cells = [cell for row in table.head[:200] for cell in row.filled]
    fits = any(cell in known if known is not None else looks.names_nodes(cell) for cell in cells)
    return 1 + 2 * fits + (not _CASE_SHEETS.isdisjoint(looks.words(table.sheet or "")))


def _table_names(
    table: Table, known: _Nodes | None, options: CaseOptions
) -> tuple[list[str], dict[str, str]]:
    header, rows = split_header(table, known, options.id_column, options.header)
    if not rows:
        raise table.fault("it has a header but lists nobody. Check the export.")
    width = len(header or rows[0].cells)
    if isinstance(table, TextTable):
        table.tell_of_comments(width, header)
    details = {} if table.sheet is None else {"Infected sheet": table.sheet}
    if header is None and options.id_column is None and _is_run_of_names(rows, known):
        return [name for row in rows for name in row.filled], details
    rows = [row for row in rows if row.cells != header or width == 1]
    for row in rows:
        if len(row.cells) < width or any(row.cells[width:]):
            raise table.ragged(row, width)
    if not rows:
        raise table.fault("it has a header but lists nobody. Check the export.")
    if options.id_column is not None:
        column = table.column(options.id_column, header, width, "--id-column")
    else:
        column = choose_id_column(table, header, rows, known)
    for row in rows:
        if not row.cells[column]:
            raise table.fault(
                f"there is no name in column {column_title(header, column)}. Fill it in or "
                f"delete the {table.unit}.",
                row.line,
            )
    names = values(rows, column)
    if len(set(names)) < len(names) and len(names) > 2 and all(map(is_answer, names)):
        raise table.fault(
            f"column {column_title(header, column)} holds answers ({listed(sorted(set(names)))}), "
            "not names. Add a column of names, or choose it with --id-column."
        )
    if names[-1].lower() == "total" and known is None:
        table.source.tell(f"took {shown(names[-1])} as a name. If it is a total, delete it.")
    status = None
    if not options.all_rows:
        rows, status = infected_rows(
            table, header, rows, column, options.status_column, options.status_values
        )
    for title, at in (
        ("Id column", column if header or width > 1 else None),
        ("Status column", status),
    ):
        if at is not None:
            details[title] = (header and header[at]) or str(at + 1)
    return [row.cells[column] for row in rows], details


def _is_run_of_names(rows: Sequence[Row], known: _Nodes | None) -> bool:
    """Whether the cells are names typed one after another, not the columns of a table."""
    if len(rows) == 1:
        cells = rows[0].filled
        return not (len(cells) == 2 and is_answer(cells[1]) and cells[1] not in (known or ()))
    uneven = len({len(row.cells) for row in rows}) > 1
    cells = [cell for row in rows for cell in row.filled]
    plain = len(set(cells)) == len(cells)
    return uneven and plain and known is not None and all(cell in known for cell in cells)


def _matched(
    source: Source, names: list[str], known: _Nodes | None, missing: str, details: dict[str, str]
) -> Cases:
    distinct = list(dict.fromkeys(names))
    if not distinct:
        raise source.fault("it lists nobody. Name at least one node.")
    if len(distinct) < len(names):
        source.tell(f"merged {counted(len(names) - len(distinct), 'repeated name')}.")
    if known is None:
        source.announce()
        return Cases(list(distinct), [], details, source.notes)
    absent = [name for name in distinct if name not in known]
    if absent:
        some = ", ".join(shown(x) + did_you_mean(x, known.network) for x in absent[:_MOST_LISTED])
        some += f" and {len(absent) - _MOST_LISTED:,} more" * (len(absent) > _MOST_LISTED)
        cause = (
            f"{len(absent):,} of {counted(len(distinct), 'name')} "
            f"{'is' if len(absent) == 1 else 'are'} not in the network: {some}."
        )
        if missing == "error" or (missing == "drop" and absent == distinct):
            source.announce()
            cure = "Correct the names"
            if absent != distinct:
                cure += ", or use --missing drop to leave them out"
            cure += ", or use --missing keep to add them as isolated nodes."
            if (
                absent == distinct[:1]
                and distinct[1:]
                and source.data
                and "Id column" not in details
            ):
                cure += " If that is a header, use --infected-header."
            raise source.fault(f"{cause} {cure}")
        source.tell(f"{cause} {'Left out' if missing == 'drop' else 'Kept as isolated nodes'}.")
    source.announce()
    nodes = [known.label(name) for name in distinct if missing == "keep" or name in known]
    return Cases(nodes, absent, details, source.notes)
