"""Where the edges of a table start: below any title, and below the header if there is one."""

from __future__ import annotations

from collections.abc import Sequence

from headwater.io.edges._parsed import Options, is_count
from headwater.io.tables import _header_words as looks
from headwater.io.tables._table import (
    MOST_TITLE_ROWS,
    Row,
    Table,
    columns_called,
    usual_width,
    values,
)

_EVERYDAY_WORDS = looks.word_set("head left parent u i")


def split_header(table: Table, options: Options) -> tuple[Row | None, list[Row]]:
    """The header, if any, and the first rows of edges."""
    rows = table.head
    if table.has_header:
        return rows[0], rows[1:]
    if options.header is False:
        return None, rows
    for remark in table.remarks[-1:]:
        if (
            tuple(remark.cells) in looks.SURE_PAIRS
            and usual_width(rows) == 2
            and not options.header
        ):
            return remark, rows[rows[0].cells == remark.cells :]
    at = _named_header(table, options)
    if at is not None:
        table.skip_titles(rows[:at])
        return rows[at], rows[at + 1 :]
    at = _count_titles(rows)
    table.skip_titles(rows[:at])
    first, body = rows[at], rows[at + 1 :]
    if options.header:
        return first, body
    for remark in table.remarks[-2:]:
        if len(remark.cells) == usual_width(rows) and _ends_named(remark, options):
            return remark, rows[at:]
    if not _is_header(first, body, _likely_ends(first, options)):
        return None, rows[at:]
    tell_reading(table, first, as_header=True)
    return first, body


def tell_reading(table: Table, row: Row, *, as_header: bool) -> None:
    """Say how a row that may be a header or an edge was taken, and how to change that."""
    header = "the header. If it is an edge, use --no-header"
    table.tell_taken(row, header if as_header else "an edge. If it is a header, use --header")


def _ends_named(row: Row, options: Options) -> Sequence[int] | None:
    wanted = [name for name in options.columns or () if not is_count(name)]
    if not wanted:
        return looks.end_columns(row.cells)
    found = [columns_called(name, row.cells) for name in wanted]
    return [columns[0] for columns in found] if all(found) else looks.end_columns(row.cells)


def _likely_ends(row: Row, options: Options) -> list[int]:
    given = [int(name) - 1 for name in options.columns or () if is_count(name) and int(name)]
    return given or [0, 1]


def _names(rows: Sequence[Row], columns: Sequence[int]) -> set[str]:
    return {row.get(column) for row in rows for column in columns} - {""}


def _named_header(table: Table, options: Options) -> int | None:
    """The first row that names both ends, unless those are the names of nodes."""
    rows = table.head
    for at, row in enumerate(rows[:MOST_TITLE_ROWS]):
        if (ends := _ends_named(row, options)) is None:
            continue
        body = [other for other in rows[at + 1 :] if other.cells != row.cells]
        if table.splits_at_spaces and len(row.cells) > usual_width(body) > 0:
            continue  # a sentence, such as "Contacts from May to June"
        names, cells = _names(body, ends), [row.cells[end] for end in ends]
        above = [other for other in rows[:at] if all(map(other.get, ends))]
        if not _names(above, ends).isdisjoint(names | set(cells)):
            return None
        by_user = any(not is_count(name) for name in options.columns or ())
        if by_user or options.header or tuple(map(looks.squeezed, cells)) in looks.SURE_PAIRS:
            return at
        if len(above) > 1 and not _contrasts(row, body):
            return None
        alike = {looks.shape(name) for name in names} & {looks.shape(cell) for cell in cells}
        if stem := looks.twins(*cells):
            alike |= {name for name in names if looks.words(name)[:1] == [stem]}
        letters = all(len(name) == 1 and name.isalpha() for name in names | set(cells))
        if _contrasts(row, body):
            return at
        if names and not alike and not letters:
            if cells[0].lower() in _EVERYDAY_WORDS:
                tell_reading(table, row, as_header=True)
            return at
        if at == 0:
            tell_reading(table, row, as_header=False)
        return None
    return None


def _count_titles(rows: Sequence[Row]) -> int:
    """How many rows at the top are prose: not of the table's form, and naming none of its nodes."""
    width = usual_width([row for row in rows if len(row.filled) > 1][-50:])
    at = next((i for i, row in enumerate(rows[:MOST_TITLE_ROWS]) if _fits(row, width)), 0)
    if at == 0:
        return 0
    names = _names(rows[at:], range(min(width, 3)))
    headed = _is_header(rows[at], rows[at + 1 :], [0, 1])
    for row in rows[:at]:
        parts = {*row.filled, *" ".join(row.filled).replace(";", " ").replace(",", " ").split()}
        numeric = all(map(looks.is_number, parts))
        if headed and not numeric:
            continue
        half_an_edge = len(row.cells) == width and " " not in row.filled[0]
        if numeric or half_an_edge or any(not looks.is_number(part) for part in parts & names):
            return 0
        if looks.is_number(row.cells[0]):
            return 0
    return at


def _fits(row: Row, width: int) -> bool:
    """Whether `row` has the table's width, or is a header that leaves out R's row names."""
    made_up = all(looks.is_placeholder(cell) and not cell.isdigit() for cell in row.cells)
    return len(row.filled) > 1 and len(row.cells) in (width, width - made_up)


def _is_measure(cell: str) -> bool:
    return looks.is_number(cell) or looks.is_date(cell)


def _contrasts(first: Row, body: Sequence[Row]) -> bool:
    """Whether `first` has a word above a column of numbers or dates."""
    for column, cell in enumerate(first.cells[:50]):
        below = [value for value in values(body, column) if value.lower() not in looks.NOT_KNOWN]
        wordy = cell.lower() not in looks.NOT_KNOWN | {"inf"} and not _is_measure(cell)
        if wordy and below and all(map(_is_measure, below)):
            return True
    return False


def _is_header(first: Row, body: Sequence[Row], ends: Sequence[int]) -> bool:
    """Whether `first`, which names no known pair of ends, is a header all the same."""
    cells, names = [first.get(end) for end in ends], _names(body, ends)
    if not names:
        return False
    counting = [str(column) for column in range(len(first.cells))]
    if not first.cells[0] and len(first.cells) > 2 and all(first.cells[1:]):
        index = values(body, 0)
        if first.cells[1:] == counting[:-1] or not any(map(_is_measure, first.cells)):
            return len(set(index)) == len(index) and names.isdisjoint(set(cells) - {"0"})
    if first.cells == counting and not any(map(looks.is_number, names)):
        return True
    if not all(cells) or any(map(_is_measure, cells)):
        return False
    if all(len(cell) > 1 and looks.is_header_word(cell) for cell in cells) and not any(
        len(name) > 1 and looks.is_header_word(name) for name in names
    ):
        return True
    if not names.isdisjoint(cells):
        return False
    if _contrasts(first, body):
        return True
    if all(map(looks.titles_an_end, cells)) and not any(map(looks.titles_an_end, names)):
        return True
    if (
        first.cells[2:]
        and (stem := looks.twins(*first.cells[1:3]))
        and looks.titles_an_end(cells[0])
    ):
        return not any(stem in looks.squeezed(name) for name in names)
    if (stem := looks.twins(cells[0], cells[-1])) is not None:
        return not any(stem in looks.squeezed(name) for name in names)
    coded = [looks.shape(name) != name or "0" in name or "@" in name for name in (*cells, *names)]
    if len(body) > 1 and all(coded[len(cells) :]) and not any(coded[: len(cells)]):
        return True
    rest = [(at, cell) for at, cell in enumerate(first.cells[:50]) if at not in ends]
    return any(looks.names_a_fact(cell) and cell not in values(body, at) for at, cell in rest)
