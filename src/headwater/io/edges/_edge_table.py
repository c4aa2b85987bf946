"""A table with an edge in each row, or all the edges of one node."""

from __future__ import annotations

import itertools
from array import array
from collections import Counter
from collections.abc import Sequence

import numpy as np

from headwater._core.errors import InputError
from headwater.io.edges._edge_columns import choose_ends
from headwater.io.edges._edge_header import split_header, tell_reading
from headwater.io.edges._extras import describe_extras
from headwater.io.edges._neighbours import read_neighbours
from headwater.io.edges._not_contacts import keep_places_apart
from headwater.io.edges._parsed import Options, Parsed, is_count
from headwater.io.edges._several import (
    Several,
    along_the_row,
    in_numbered_columns,
    in_one_cell,
)
from headwater.io.tables import _header_words as looks
from headwater.io.tables._names import listed, shown
from headwater.io.tables._table import (
    NO_VALUE,
    RECALCULATE,
    EdgeLayout,
    Row,
    Table,
    column_title,
    usual_width,
    values,
)

_TOTALS = looks.word_set("total totals sum grandtotal count")


def read_edges(table: Table, options: Options) -> tuple[Parsed, EdgeLayout]:
    if not table.head:
        raise table.fault("it holds no edges, only comments or blank rows. Check the export.")
    header_row, body = split_header(table, options)
    tags = [cell for row in body[:1] for cell in row.cells if cell.startswith("#")]
    if header_row and looks.is_hxl(tags) and 2 * len(tags) > len(body[0].filled):
        table.source.tell(f"skipped the HXL tags in {table.unit} {body[0].line}.")
        body = body[1:]
    if not body:
        raise table.fault("it has a header but no edges. Check the export.")
    several = None
    if header_row and not options.columns:
        several = in_numbered_columns(header_row.cells, body)
    if header_row and several and several.columns:
        header, width = header_row.cells, len(header_row.cells)
        layout = EdgeLayout(body[0].line, width, (several.owner, several.columns[0]), header)
    else:
        layout = _layout(table, options, header_row, body)
        if not options.exact_names:
            several = in_one_cell(layout.header, body, layout.ends)
    regular = [row for row in body if len(row.cells) == layout.width] or body
    if several:
        parsed = _read_several(table, layout, several)
    else:
        parsed = _read_pairs(table, options, layout, regular)
    used = list(dict.fromkeys([*layout.ends, *((several and several.columns) or ())]))
    describe_extras(table, layout, regular, parsed, used)
    if not options.exact_names:
        parsed.join_accounts(table.source)
    if not several or parsed.titles:
        keep_places_apart(table.source, parsed)
    parsed.details = table.details | {
        "Header": f"{table.unit} {header_row.line}" if header_row else "none",
        "Columns": ", ".join((layout.header and layout.header[at]) or str(at + 1) for at in used),
    }
    if table.has_header:
        del parsed.details["Header"]
    return parsed, layout


def read_adjacency_list(table: Table, options: Options) -> Parsed | None:
    """The network, if each row of `table` is a node and then its neighbours."""
    rows, forced = table.head, options.format == "adjlist"
    if not rows or (not forced and (options.columns or options.format in ("edgelist", "matrix"))):
        return None
    titles: list[Row] = []
    at = 0
    if options.header is not False:
        # Neither a title nor a header has a name that comes again.
        uses = Counter(name for row in rows for name in set(row.filled))
        strange = list(itertools.takewhile(lambda x: all(uses[y] == 1 for y in x.filled), rows))
        titles = list(itertools.takewhile(_is_title, strange[: len(rows) - 1]))
        top = rows[len(titles)].filled
        is_strange = len(strange) > len(titles)
        wordy = all(
            looks.titles_an_end(x) or looks.is_placeholder(x.strip("0123456789") or "?")
            for x in top
        )
        headed = bool(options.header or table.has_header or (is_strange and wordy))
        if not forced and any(x.filled[2:] for x in (*strange, *[rows[len(titles)]] * headed)):
            return None  # its columns have names, so it is a table like any other
        at = len(titles) + headed
    if not rows[at:] or not (forced or along_the_row(rows[at:])):
        return None
    table.skip_titles(titles)
    if at > len(titles):
        table.tell_taken(rows[at - 1], "the header. If it is a node, use --no-header")
    parsed = read_neighbours(
        table, EdgeLayout(rows[at].line, 1, (0, 1), None), Several(0, None, "")
    )
    if not forced:
        table.source.tell(
            f"read as an adjacency list: each {table.unit} is a node and then its neighbours. If "
            "it is a list of edges, use --columns 1,2."
        )
    if not options.exact_names:
        parsed.join_accounts(table.source)
    parsed.details = table.details
    return parsed


def _is_title(row: Row) -> bool:
    return len(row.filled) == 1 and " " in row.filled[0]


def _layout(table: Table, options: Options, header_row: Row | None, body: list[Row]) -> EdgeLayout:
    header, width = _aligned(table, header_row, body)
    if width < 2:
        raise table.fault(
            f"{shown(body[0].cells[0])} is one cell, but an edge needs two names. Name the "
            "separator with --delimiter. If this is the infected list, give the network first.",
            body[0].line,
        )
    regular = [row for row in body if len(row.cells) == width] or body
    return EdgeLayout(
        body[0].line, width, choose_ends(table, options, header, regular, width), header
    )


def _read_pairs(table: Table, options: Options, layout: EdgeLayout, body: list[Row]) -> Parsed:
    parsed = table.quick_edges(layout) or _row_by_row(table, layout)
    if not len(parsed.first):
        raise table.fault("the columns for the two ends are empty. Choose others with --columns.")
    _mend_floats(table, body, layout.ends, parsed)
    if layout.header is None and options.header is None:
        _question_first_row(table, body[0], parsed)
    _question_last_row(table, parsed)
    return parsed


def _read_several(table: Table, layout: EdgeLayout, several: Several) -> Parsed:
    parsed = read_neighbours(table, layout, several)
    if several.owner != layout.ends[0]:
        parsed.first, parsed.second = parsed.second, parsed.first
    first, *others = (column_title(layout.header, at) for at in several.columns or ())
    table.source.tell(
        f"read the columns {first} to {others[-1]} {several.reading} of "
        f"{column_title(layout.header, several.owner)}; --columns chooses two instead."
        if others
        else f"read each cell of column {first} {several.reading}; --exact-names takes it whole."
    )
    return parsed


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
    whys = ("that repeat the header", "with no name at either end", "with an error at an end")
    skipped: dict[str, list[int]] = {why: [] for why in whys}
    repeats, blanks, spoilt = skipped.values()
    for at, row in enumerate(table.rows(layout.start)):
        cells = row.cells
        if len(cells) != width and (width > 2 or len(cells) < 2 or any(cells[2:])):
            cure = " For an adjacency list, use --input-format adjlist." * (layout.header is None)
            raise InputError(f"{table.ragged(row, width)}{cure}")
        first, second = cells[left], cells[right]
        if cells == layout.header:
            repeats.append(row.line)
        elif first and second:
            kept.append(at)
            ends.append(numbers.setdefault(first, len(numbers)))
            ends.append(numbers.setdefault(second, len(numbers)))
        elif lost := [x for end in layout.ends if (x := table.lost_value(row.line, end))]:
            if NO_VALUE in lost:
                raise table.fault(f"an end of the edge is {NO_VALUE}. {RECALCULATE}", row.line)
            if first or second:
                numbers.setdefault(first or second, len(numbers))
            spoilt.append(row.line)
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
    if doubtful if len(parsed.first) > 1 else all(map(looks.titles_an_end, names)):
        tell_reading(table, row, as_header=False)


def _question_last_row(table: Table, parsed: Parsed) -> None:
    nodes = [int(parsed.first[-1]), int(parsed.second[-1])]
    names = [parsed.names[node] for node in nodes]
    if looks.squeezed(names[0]) in _TOTALS and _mentions(parsed, nodes[0]) == 1:
        table.source.tell(
            f"took the last {table.unit} ({listed(names)}) as an edge. If it is a total, delete it."
        )
