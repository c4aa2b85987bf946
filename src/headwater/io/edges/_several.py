"""Whether a row names several contacts: in one cell, in numbered columns, or all along the row."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from headwater.io.tables import _header_words as looks
from headwater.io.tables._names import clean_name
from headwater.io.tables._table import Row, values

# Columns that are rightly empty where a post is an original.
_OPTIONAL = looks.SEVERAL_WORDS | looks.ORIGIN_WORDS
_ONE_OF_SEVERAL = looks.word_set(
    "contact mention friend neighbour neighbor partner alter recipient nomination choice met "
    "kontakt contacto contato contatto"
)
_BRACKETS = re.compile(r"\[(.*)\]|\{(.*)\}|c\((.*)\)|(?:set|character)\(0?\)()", re.DOTALL)
_ITEM = re.compile(r"""\s*+(?:'([^']*+)'|"([^"]*+)"|([^,'"\[\]{}]++))\s*+(?:,|\Z|(?=['"]))""")
_SPACED_HANDLES = re.compile(r"@\w+( +@\w+)+")
_MARKS = {";": "semicolon", "|": "pipe", "\n": "line break", ",": "comma"}
_FEW_WIDTHS = 3


@dataclass(frozen=True)
class Several:
    """The node in column `owner` has the contacts that `split` finds in each of `columns`.

    `columns` is None for all the rest of the row. `reading` words that for the user.
    """

    owner: int
    columns: Sequence[int] | None
    reading: str
    split: Callable[[str], list[str]] = lambda cell: [cell]


def names_several(title: str) -> bool:
    return not looks.SEVERAL_WORDS.isdisjoint(looks.words(title))


def _items(cell: str) -> list[str] | None:
    """The names in a list as Python, NumPy, JSON or R spell it."""
    if not (match := _BRACKETS.fullmatch(cell)):
        return None
    inside, at, items = match[match.lastindex or 1].strip(), 0, []
    while at < len(inside):
        if not (item := _ITEM.match(inside, at)):
            return None
        items.append(clean_name(item[item.lastindex or 1]))
        at = item.end()
    return items


def _of_list(cell: str) -> list[str]:
    return [cell] if (items := _items(cell)) is None else items


def _cutter(marks: str) -> Callable[[str], list[str]]:
    pattern = re.compile(f"[{re.escape(marks)}]")
    return lambda cell: list(map(clean_name, pattern.split(cell)))


def list_reading(
    owners: Sequence[str], cells: Sequence[str], title: str = ""
) -> tuple[Callable[[str], list[str]], str] | None:
    """How to split `cells`, and words for that, if they list names like those in `owners`.

    Names have commas in them too, so a mark divides only if it is absent from `owners`, and the
    parts come again as names of their own or the `title` is a plural.
    """
    filled = [cell for cell in cells if cell.lower() not in looks.NOT_KNOWN]
    lists = [cell for cell in filled if _items(cell) is not None]
    if 2 * len(lists) > len(filled) and not any(map(_BRACKETS.fullmatch, owners)):
        return _of_list, "as a list of names"
    if any(map(_SPACED_HANDLES.fullmatch, filled)) and not any(" " in x for x in owners):
        return _cutter(" ,;"), "as handles with spaces between them"
    names, marks = {x.removeprefix("@").casefold() for x in (*owners, *filled)}, ""
    for mark in _MARKS:
        pieces = [piece for cell in filled for piece in (_cutter(marks)(cell) if marks else [cell])]
        holders = {x for x in pieces if mark in x and not _is_grouped_number(x)}
        rows = [list(filter(None, _cutter(mark)(cell))) for cell in holders]
        rows = [row for row in rows if len(row) > 1]
        if not rows or any(mark in owner for owner in owners):
            continue
        parts = {part.removeprefix("@").casefold() for row in rows for part in row}
        known = len(parts & names)
        uneven = len(set(map(len, rows))) > 1 or len(holders) < len(set(pieces))
        if mark in ";|":
            divides = 4 * known >= len(parts) or (uneven and names_several(title))
        else:  # in "Li, A" or "Paris, France", never both parts are nodes
            plural = names_several(title) and not marks and len(set(owners)) == len(owners)
            both = sum(
                all(x.removeprefix("@").casefold() in names for x in row[:2]) for row in rows
            )
            coded = {looks.shape(x) for x in parts} <= {
                looks.shape(x) for x in names if "0" in looks.shape(x)
            }
            divides = 4 * both >= len(rows) or coded or (uneven and plural)
        marks += mark * divides
    if not marks:
        return None
    return _cutter(
        marks
    ), f"as several names, split at each {' or '.join(map(_MARKS.__getitem__, marks))}"


def _is_grouped_number(cell: str) -> bool:
    return bool(re.fullmatch(r"\d{1,2}(,\d{3})+", cell))


def in_one_cell(
    header: list[str] | None, body: Sequence[Row], ends: tuple[int, int]
) -> Several | None:
    """One of the two `ends` lists names, or is a column that may name nobody."""
    for owner, column in (ends, ends[::-1]):
        title, cells = header[column] if header else "", values(body, column)
        if reading := list_reading(values(body, owner), cells, title):
            return Several(owner, [column], reading[1], reading[0])
        if "" in cells and any(cells) and not _OPTIONAL.isdisjoint(looks.words(title)):
            return Several(owner, [column], "as one contact or none")
    return None


def in_numbered_columns(header: list[str], body: Sequence[Row]) -> Several | None:
    """``name, contact_1, contact_2``, which ``edge, node_1, node_2`` must not be taken for."""
    groups: dict[tuple[str, ...], list[int]] = {}
    for at, title in enumerate(header):
        if not looks.names_a_fact(title) and not looks.is_placeholder(title):
            groups.setdefault(tuple(x for x in looks.words(title) if not x.isdigit()), []).append(
                at
            )
    ends = looks.end_columns(header)
    for stem, columns in groups.items():
        if len(columns) < 2 or not stem:
            continue
        before = [at for at in range(columns[0]) if not looks.names_a_fact(header[at])]
        later = (at for at in range(columns[0], len(header)) if at not in columns)
        before = before or [at for at in later if looks.names_nodes(header[at])]
        if not before or (ends and not set(ends) & set(columns)):
            continue
        named = {cell for at in columns for cell in values(body, at)} - looks.NOT_KNOWN
        owner = max(
            before,
            key=lambda at: (
                len(named.intersection(values(body, at))),
                looks.names_nodes(header[at]),
            ),
        )
        shared = named.intersection(values(body, owner))
        gaps = any(cell.lower() in looks.NOT_KNOWN for cell in values(body, columns[-1]))
        plain = len(columns) > 2 or gaps
        if not _ONE_OF_SEVERAL.isdisjoint(stem):
            counts_rows = looks.is_row_counter(header[owner], values(body, owner))
            fits = plain or (looks.names_nodes(header[owner]) and not counts_rows)
        else:
            fits = plain and not all(map(looks.is_number, shared))
        if fits and named:
            return Several(owner, columns, "as one contact each")
    return None


def along_the_row(rows: Sequence[Row]) -> bool:
    """Whether `rows` are an adjacency list, and no list of edges with a few slips or extras."""
    lists = [row.filled for row in rows]
    heads = {cells[0] for cells in lists}
    if len(heads) < max(3, len(rows)) or max(map(len, lists)) < 3:
        return False
    if any(row.cells[: len(x)] != x for row, x in zip(rows, lists, strict=True)):
        return False
    if 10 * sum(len(set(cells)) < len(cells) for cells in lists) > len(lists):
        return False
    further = [name for cells in lists for name in cells[2:]]
    numeric = all(map(looks.is_number, heads))
    if numeric != all(map(looks.is_number, further)) or any("." in x for x in further if numeric):
        return False
    if any(looks.is_number(x) or looks.is_date(x) for x in set(further) - heads if not numeric):
        return False  # weights or times
    pairs = {(cells[0], name) for cells in lists for name in cells[1:]}
    widths = [len(cells) for cells in lists]
    if all((b, a) in pairs for a, b in pairs):
        return len(set(widths)) > 1 or not numeric
    if all(name in heads for _, name in pairs) and 1 in widths:
        return True  # as networkx writes it: each edge once, and a row for every node
    known = heads | {cells[1] for cells in lists if cells[1:]}
    recur = sum(name in known for name in further) / len(further)
    if numeric:
        return len(set(widths)) > _FEW_WIDTHS or (len(set(widths)) == _FEW_WIDTHS and recur >= 0.5)
    odd = len(widths) - max(map(widths.count, set(widths)))
    return odd > 1 and 4 * odd >= len(widths) and recur >= (0.25 if max(widths) > 3 else 0.75)
