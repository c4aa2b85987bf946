"""The columns of a table of edges besides the two ends."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import partial

import numpy as np

from headwater._core.errors import counted
from headwater.io.contacts._facts import Facts
from headwater.io.edges._edge_columns import is_clock
from headwater.io.edges._parsed import Parsed
from headwater.io.tables import _header_words as looks
from headwater.io.tables._table import EdgeLayout, Row, Table, column_title, values

_MOST_COLUMNS = 50
_WAYS = {"directed", "undirected", "mutual"}
_SHARE_REPEATED = 0.1


def describe_extras(
    table: Table, layout: EdgeLayout, body: Sequence[Row], parsed: Parsed, used: Sequence[int]
) -> None:
    """Give `parsed` the columns not `used` as facts, and find their weights and directions."""
    header = layout.header
    if header and all(header[end] for end in layout.ends):
        parsed.titles = header[layout.ends[0]], header[layout.ends[1]]
    if layout.width > len(used):
        parsed.facts = _table_facts(table, layout, used)
        if header is None or all(map(looks.is_placeholder, filter(None, header))):
            _guess_by_place(table, layout, body, parsed.facts)
    for column in range(min(layout.width, _MOST_COLUMNS)):
        cells = [] if column in used else values(body, column)
        if header is None:
            weights = parsed.facts is not None and parsed.facts.weight == str(column + 1)
        else:
            weights = bool(cells) and not looks.WEIGHT_WORDS.isdisjoint(looks.words(header[column]))
        parsed.weighted |= weights
        spelled = {cell.lower() for cell in cells}
        parsed.directed |= "directed" in spelled
        if spelled & _WAYS and spelled <= _WAYS | {""}:
            texts, codes = table.cells(layout, column)
            both = np.array([text.lower() in _WAYS - {"directed"} for text in texts])
            parsed.two_way = both[codes if parsed.rows is None else codes[parsed.rows]]
        if spelled in ({"yes", "no"}, {"true", "false"}, {"y", "n"}):
            table.source.tell(
                f"took every {table.unit} as an edge, whether column "
                f"{column_title(header, column)} says yes or no. Delete any that are no tie."
            )
        zeros = sum(looks.is_number(cell) and not cell.strip("0.,") for cell in cells)
        if weights and zeros:
            table.source.tell(
                f"{counted(zeros, table.unit)} among the first {len(body):,} have 0 in column "
                f"{column_title(header, column)} and still count as edges. "
                "If 0 means no tie, delete them."
            )


def _table_facts(table: Table, layout: EdgeLayout, ends: Sequence[int]) -> Facts:
    """The columns other than `ends`. One with no title of its own goes by its number."""
    header = layout.header or [""] * layout.width
    uses = Counter(header)
    order = [
        title if title and uses[title] == 1 and not looks.is_placeholder(title) else str(at)
        for at, title in enumerate(header, 1)
    ]
    others = [at for at in range(layout.width) if at not in ends]
    columns = {order[at]: partial(table.cells, layout, at) for at in others}
    return Facts(columns, partial(table.place, layout.start), order)


def _guess_by_place(table: Table, layout: EdgeLayout, body: Sequence[Row], facts: Facts) -> None:
    """With no titles, dates and a sensor's ticks are times, and a number after the ends a weight.

    Where pairs come again and again, that number is a time if it only rises, and else unclear.
    """
    after = max(layout.ends) + 1
    for column in range(min(layout.width, _MOST_COLUMNS)):
        cells = [cell for cell in values(body, column) if cell.lower() not in looks.NOT_KNOWN]
        if cells and column not in layout.ends and facts.time is None:
            ticks = column < min(layout.ends) and is_clock(cells, values(body, layout.ends[0]))
            if ticks or all(map(looks.is_moment, cells)):
                facts.time = str(column + 1)
    cells = [cell for cell in values(body, after) if cell.lower() not in looks.NOT_KNOWN]
    if not cells or facts.time == str(after + 1) or not all(map(looks.is_number, cells)):
        return
    pairs = {tuple(row.get(end) for end in layout.ends) for row in body}
    if facts.time or len(pairs) >= (1 - _SHARE_REPEATED) * len(body) or len(set(cells)) < 3:
        # More numbers after it are facts about the two ends, such as their classes.
        if after + 1 == layout.width or layout.ends == (0, 1):
            facts.weight = str(after + 1)
    elif cells == sorted(cells, key=lambda cell: (len(cell.partition(".")[0]), cell)):
        facts.time = str(after + 1)
    else:
        table.source.tell(
            f"column {after + 1} may hold weights or times, and is not used. Say which with "
            f"--weight-column {after + 1} or --time-column {after + 1}."
        )
