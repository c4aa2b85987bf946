"""A table in which each row has a node and any number of its contacts."""

from __future__ import annotations

from array import array

import numpy as np

from headwater._core.errors import counted
from headwater.io.edges._parsed import Parsed
from headwater.io.edges._several import Several
from headwater.io.tables import _header_words as looks
from headwater.io.tables._names import listed, shown
from headwater.io.tables._table import EdgeLayout, Table, column_title

_NOBODY = looks.NOT_KNOWN | looks.word_set("nobody")
_GIVEN_NAMES = ("Na", "Nan", "Nil")


def read_neighbours(table: Table, layout: EdgeLayout, several: Several) -> Parsed:
    """Each edge runs from a row's own node. A word for "nobody" that has no row is no contact."""
    numbers: dict[str, int] = {}
    owners: set[int] = set()
    ends, rows = array("i"), array("i")
    for at, row in enumerate(table.rows(layout.start)):
        if row.cells == layout.header:
            continue
        if several.columns is not None and (
            any(row.cells[layout.width :]) or len(row.cells) <= several.owner
        ):
            raise table.ragged(row, layout.width)
        cells = row.cells[1:] if several.columns is None else map(row.get, several.columns)
        contacts = [name for cell in cells for name in several.split(cell) if name]
        if not (owner := row.cells[several.owner]):
            if contacts:
                raise table.fault(
                    f"{listed(contacts, 3)} has nobody to be a contact of, in column "
                    f"{column_title(layout.header, several.owner)}. Fill it in or delete the "
                    f"{table.unit}.",
                    row.line,
                )
            continue
        owners.add(node := numbers.setdefault(owner, len(numbers)))
        for name in contacts:
            ends.extend((node, numbers.setdefault(name, len(numbers))))
            rows.append(at)
    parsed = Parsed.of(list(numbers), ends)
    parsed.rows = np.asarray(rows)
    if several.columns is not None:
        _drop_nobody(table, parsed, owners, by_column=len(several.columns) > 1)
    return parsed


def _drop_nobody(table: Table, parsed: Parsed, owners: set[int], *, by_column: bool) -> None:
    """Surveys fill the unused ones of their numbered columns with 0."""
    words = _NOBODY | {"0"} if by_column else _NOBODY
    is_word = [x.lower() in words and x not in _GIVEN_NAMES for x in parsed.names]
    gaps = [node for node in np.flatnonzero(is_word).tolist() if node not in owners]
    if gaps:
        spelled, count = [parsed.names[node] for node in gaps], len(parsed.first)
        parsed.drop(gaps)
        table.source.tell(
            f"took {listed(spelled)} for no contact, {counted(count - len(parsed.first), 'time')}. "
            f"If {shown(spelled[0])} is a name, give it a {table.unit} of its own."
        )
