"""A table with one edge in each row."""

from __future__ import annotations

from array import array
from collections.abc import Sequence

import numpy as np

from headwater.io.edges._edge_columns import choose_ends
from headwater.io.edges._edge_header import split_header, tell_reading
from headwater.io.edges._extras import describe_extras
from headwater.io.edges._parsed import Options, Parsed, is_count
from headwater.io.tables import _header_words as looks
from headwater.io.tables._names import listed, shown
from headwater.io.tables._table import EdgeLayout, Row, Table, column_title, usual_width, values

_TOTALS = looks.word_set("total totals sum grandtotal count")


def read_edges(table: Table, options: Options) -> tuple[Parsed, EdgeLayout]:
    if not table.head:
        raise table.fault("it holds no edges, only comments or blank rows. Check the export.")
    header_row, body = split_header(table, options)
    if not body:
        raise table.fault("it has a header but no edges. Check the export.")
    header, width = _aligned(table, header_row, body)
    if width < 2:
        raise table.fault(
            f"{shown(body[0].cells[0])} is one cell, but an edge needs two names. Name the "
            "separator with --delimiter. If this is the infected list, give the network first.",
            body[0].line,
        )
    regular = [row for row in body if len(row.cells) == width] or body
    ends = choose_ends(table, options, header, regular, width)
    layout = EdgeLayout(body[0].line, width, ends, header)
    parsed = table.quick_edges(layout) or _row_by_row(table, layout)
    if not parsed.names:
        raise table.fault("the columns for the two ends are empty. Choose others with --columns.")
    _mend_floats(table, regular, ends, parsed)
    if header is None and options.header is None:
        _question_first_row(table, body[0], parsed)
    _question_last_row(table, parsed)
    describe_extras(table, layout, regular, parsed)
    if not options.exact_names:
        parsed.join_accounts(table.source)
    parsed.details = table.details | {
        "Header": f"{table.unit} {header_row.line}" if header_row else "none",
        "Columns": ", ".join((header and header[end]) or str(end + 1) for end in ends),
    }
    if table.has_header:
        del parsed.details["Header"]
    return parsed, layout


def _aligned(table: Table, header: Row | None, body: Sequence[Row]) -> tuple[list[str] | None, int]:
    """The header with one cell for each column, and the number of columns."""
    width = usual_width(body)
    if header is None:
        return None, max(width, usual_width([row for row in body if row.cells[1:]]))
    cells, names = header.cells, values(body, 0)
    has_row_names = width == len(cells) + 1 and all(row.get(width - 1) for row in body)
    if has_row_names and looks.is_row_counter(None, names) and _is_quoted(table, body[0]):
        return ["", *cells], width  # R's write.table leaves their column out of the header
    spare = [row.cells[len(cells) :] for row in body] + [cells[width:]]
    if any(map(any, spare)) or (len(cells) == 2 and any(len(row.cells) == 2 for row in body)):
        width = len(cells)
        if all(len(row.cells) != width for row in body):
            raise table.ragged(body[0], width)
    return (cells + [""] * width)[:width], width


def _is_quoted(table: Table, row: Row) -> bool:
    return next(text for line, text in table.source.lines() if line == row.line).startswith('"')


def _row_by_row(table: Table, layout: EdgeLayout) -> Parsed:
    numbers: dict[str, int] = {}
    ends, kept = array("i"), array("i")
    (left, right), width = layout.ends, layout.width
    skipped: dict[str, list[int]] = {"that repeat the header": [], "with no name at either end": []}
    repeats, blanks = skipped.values()
    for at, row in enumerate(table.rows(layout.start)):
        cells = row.cells
        if len(cells) != width and (width > 2 or len(cells) < 2 or any(cells[2:])):
            raise table.ragged(row, width)
        first, second = cells[left], cells[right]
        if cells == layout.header:
            repeats.append(row.line)
        elif first and second:
            kept.append(at)
            ends.append(numbers.setdefault(first, len(numbers)))
            ends.append(numbers.setdefault(second, len(numbers)))
        elif first or second:
            raise table.fault(
                f"the edge at {shown(first or second)} has no other end in column "
                f"{column_title(layout.header, right if first else left)}. Fill it in or delete "
                f"the {table.unit}. For a node without edges, put its name in both columns.",
                row.line,
            )
        else:
            blanks.append(row.line)
    for why, lines in skipped.items():
        if lines:
            table.source.tell(
                f"skipped {table.unit}s {why}: {len(lines):,}, first {table.unit} {lines[0]}."
            )
    parsed = Parsed.of(list(numbers), ends)
    parsed.rows = np.asarray(kept)
    return parsed


def _mend_floats(table: Table, body: Sequence[Row], ends: tuple[int, int], parsed: Parsed) -> None:
    """Undo what pandas does to a column of whole numbers that once had a gap: 7 becomes 7.0."""
    whole, pointed = sorted((values(body, end) for end in ends), key=lambda cells: "." in cells[0])
    if len(body) < 3 or not all(map(is_count, whole)):
        return
    if all(cell.endswith(".0") and is_count(cell[:-2]) for cell in pointed):
        parsed.names = [x[:-2] if x[-2:] == ".0" and is_count(x[:-2]) else x for x in parsed.names]
        parsed.merged()
        table.source.tell(
            f"one column has whole numbers written as {shown(pointed[0])}; read them without the .0"
        )


def _mentions(parsed: Parsed, node: int) -> int:
    return int(np.count_nonzero(parsed.first == node) + np.count_nonzero(parsed.second == node))


def _question_first_row(table: Table, row: Row, parsed: Parsed) -> None:
    """Say which reading was taken where the first edge could as well be a header."""
    nodes = [int(parsed.first[0]), int(parsed.second[0])]
    names = [parsed.names[node] for node in nodes]
    lonely = [name for node, name in zip(nodes, names, strict=True) if _mentions(parsed, node) == 1]
    wordy = [name for name in lonely if not looks.is_number(name)]
    counts = names[1] == str(len(parsed.first) - 1) and names[0] in [
        str(len(parsed.names) - extra) for extra in range(3)
    ]
    odd = any(map(looks.is_header_word, wordy)) or all(map(looks.is_number, parsed.names[2:50]))
    doubtful = len(wordy) == 2 or (wordy and odd) or (counts and len(parsed.first) > 5)
    if doubtful and len(parsed.first) > 1:
        tell_reading(table, row, as_header=False)


def _question_last_row(table: Table, parsed: Parsed) -> None:
    nodes = [int(parsed.first[-1]), int(parsed.second[-1])]
    names = [parsed.names[node] for node in nodes]
    if looks.squeezed(names[0]) in _TOTALS and _mentions(parsed, nodes[0]) == 1:
        table.source.tell(
            f"took the last {table.unit} ({listed(names)}) as an edge. If it is a total, delete it."
        )
