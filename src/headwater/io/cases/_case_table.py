"""The header of a list of infected nodes, and the column that holds their names."""

from __future__ import annotations

from collections.abc import Container, Sequence

from headwater.io.cases._status import is_answer, names_status
from headwater.io.edges._parsed import is_count
from headwater.io.source._source import Source
from headwater.io.tables import _header_words as looks
from headwater.io.tables._delimited import DELIMITERS, SPACES, WHOLE_LINE, TextTable
from headwater.io.tables._delimiter import declared_delimiter
from headwater.io.tables._names import listed
from headwater.io.tables._table import (
    MOST_TITLE_ROWS,
    Row,
    Table,
    column_title,
    columns_called,
    values,
)

Known = Container[str] | None
_PLAIN_HEADINGS = looks.word_set("id ids node nodes name names infected cases")
_OTHER_PEOPLE = looks.word_set("parent infector source contact contacts by from doctor")


def _is_heading(cell: str) -> bool:
    return looks.names_nodes(cell) or names_status(cell)


def _knowing(source: Source, delimiter: str, known: Known) -> TextTable:
    """A table in which a line that starts with a node is no comment."""
    table = TextTable(source, delimiter)
    table.known = () if known is None else known
    return table


def text_table(source: Source, known: Known) -> TextTable:
    """Split lines only where the file is a table: names may hold spaces and commas."""
    if declared := declared_delimiter(source):
        return _knowing(source, declared, known)
    whole = _knowing(source, WHOLE_LINE, known)
    lines = whole.sample()
    hits = [known is not None and row.cells[0] in known for row in lines]
    if 2 * sum(hits) > len(lines) or (
        hits[1:] and all(hits[1:]) and _is_heading(lines[0].cells[0])
    ):
        return whole
    best, most = whole, 0.0
    for delimiter in DELIMITERS.values():
        table = _knowing(source, delimiter, known)
        rows = table.sample()
        wide = [row for row in rows if len(row.cells) > 1]
        if not wide or (delimiter == SPACES and best is not whole):
            continue
        has_quoted_cells = len(lines) < len(rows)  # so that a whole line cannot be one cell
        headed = any(_is_heading(cell) for row in wide[:MOST_TITLE_ROWS] for cell in row.cells)
        if not has_quoted_cells:
            if delimiter == SPACES and not _is_spaced_table(rows, known):
                continue
            if not headed and len(rows[0].cells) == 1 and _is_heading(rows[0].cells[0]):
                continue  # one column under its header, with names such as "Smith, John"
        share = len(wide) / len(rows) + headed
        if share > most and (share >= 0.5 or has_quoted_cells):
            best, most = table, share
    return best


def _is_spaced_table(rows: Sequence[Row], known: Known) -> bool:
    """Whether spaces part columns: each line ends in a yes or no, or starts with a node."""
    body = rows[1:] or rows
    if any(len(row.cells) < 2 for row in body):
        return False
    if rows[1:] and len(rows[0].cells) > 1 and all(is_answer(row.cells[-1]) for row in body):
        return (
            len({row.cells[-1] for row in rows}) < len(rows)
            or is_answer(rows[0].cells[-1])
            or names_status(rows[0].cells[-1])
        )
    if known is None:
        return False
    if len(rows) == 1:
        return all(cell in known for cell in rows[0].cells)
    # "Ana Smith" must not pass for the node Ana, so the rest must be figures or have a heading.
    figures = all(looks.is_number(x) or looks.is_date(x) for row in body for x in row.cells[1:])
    headed = _is_heading(rows[0].cells[0]) and len(rows[0].cells) == len(body[0].cells)
    headed = headed and not _is_heading(" ".join(rows[0].cells))
    return (figures or headed) and all(row.cells[0] in known for row in body)


def split_header(
    table: Table, rows: list[Row], known: Known, id_column: str | None, header: bool | None
) -> tuple[list[str] | None, list[Row]]:
    """The header, if any, among the first `rows` of `table`, and the rows below it."""
    if not rows:
        raise table.fault("it lists nobody. Check the export.")
    if table.has_header:
        return rows[0].cells, rows[1:]
    if header is False:
        return None, rows
    at = _header_row(table, rows, known, None if is_count(id_column or "") else id_column)
    if at is None and (header or _stands_out(table, rows, known)):
        at = 0
    if at is None:
        for remark in table.remarks[-1:]:
            if len(remark.cells) == len(rows[0].cells) > 1 and any(map(_is_heading, remark.cells)):
                return remark.cells, rows
        return None, rows
    table.skip_titles(rows[:at])
    cells, body = rows[at].cells, rows[at + 1 :]
    wider = bool(body) and all(len(row.cells) == len(cells) + 1 for row in body)
    if wider and looks.is_row_counter(None, values(body, 0)):
        return ["", *cells], body  # R's write.table
    return cells + [""] * (wider and not any(values(body, len(cells)))), body


def _header_row(table: Table, rows: list[Row], known: Known, id_column: str | None) -> int | None:
    """The row at the top that has a usual heading, with no node above it."""
    found = None
    for at, row in enumerate(rows[:MOST_TITLE_ROWS]):
        nodes = [cell for cell in row.filled if known is not None and cell in known]
        if id_column is not None and columns_called(id_column, row.cells):
            return at
        if at == 0 and row.cells[0] in ("node", "id"):
            if row.cells == nodes:
                _tell_reading(table, row, as_header=True)
            return at
        headings = _headings(row, rows[at + 1 :])
        if nodes and len(nodes) >= len(headings):
            if headings and at == 0:
                _tell_reading(table, row, as_header=False)
            break
        if headings and row.filled[1:]:
            return at
        if headings:  # or a title such as "Cases", with the header still to come
            found = at
        elif known is None and (found is not None or not _is_prose(rows, at)):
            break
        if found is not None and known is None and not _is_prose(rows, at):
            break
    if found is not None:
        words = set(looks.words(rows[found].filled[0]))
        if not words <= (looks.NODE_WORDS if known is not None else _PLAIN_HEADINGS):
            _tell_reading(table, rows[found], as_header=True)
    return found


def _headings(row: Row, below: Sequence[Row]) -> list[str]:
    """The cells of `row` that head a column. "Positive" above "negative" is a value instead."""
    if (
        (ends := looks.end_columns(row.cells))
        and row.filled[1:]
        and looks.squeezed(row.cells[ends[0]]) in ("source", "from")
    ):
        return row.filled
    return [
        cell
        for column, cell in enumerate(row.cells[:200])
        if _is_heading(cell)
        and not (
            row.filled[1:] and is_answer(cell) and _is_among_its_kind(cell, values(below, column))
        )
    ]


def _is_among_its_kind(cell: str, below: Sequence[str]) -> bool:
    return cell in below or any(len(other) > 5 and is_answer(other) for other in below)


def _tell_reading(table: Table, row: Row, *, as_header: bool) -> None:
    taken = (
        "the header. If it is a case, use --no-infected-header"
        if as_header
        else "a case. If it is a header, use --infected-header"
    )
    table.tell_taken(row, taken)


def _is_prose(rows: Sequence[Row], at: int) -> bool:
    """Without a network to ask: whether a row is set apart from the table, as a title is."""
    row, widest = rows[at], max(len(other.filled) for other in rows[:MOST_TITLE_ROWS])
    gap = at + 1 < len(rows) and rows[at + 1].line > row.line + 1
    below = rows[at + 1].filled if at + 1 < len(rows) else []
    above_header = len(below) > 1 and all(looks.is_header_word(x) or names_status(x) for x in below)
    return len(row.filled) < widest or gap or above_header


def _stands_out(table: Table, rows: list[Row], known: Known) -> bool:
    """Whether a first row without a usual heading is a header all the same."""
    first, body = rows[0], rows[1:]
    if not body or (
        known is not None and any(cell in known for cell in first.filled if not cell.isdigit())
    ):
        return False
    if first.cells in (["", "x"], ["", "0"], ["x"], ["V1"]) and (
        known is not None or first.cells[1:]
    ):
        return True  # R and pandas, given a bare list
    if first.cells[1:] and first.cells[0] == "" and looks.is_row_counter(None, values(body, 0)):
        return True
    if any(map(looks.is_number, first.cells)) or any(map(is_answer, first.cells[1:])):
        return False
    for column, cell in enumerate(first.cells):
        below = [value for value in values(body, column) if value]
        measures = all(looks.is_number(x) or looks.is_date(x) or is_answer(x) for x in below)
        coded = all(looks.shape(x) != x or "0" in x for x in below) and not any(
            map(str.isdigit, cell)
        )
        if cell.lower() in looks.NOT_KNOWN or looks.is_date(cell) or not below:
            continue
        if first.cells[1:] and (measures or coded or looks.names_a_fact(cell)):
            _tell_reading(table, first, as_header=True)
            return True
        if known is None and coded:
            _tell_reading(table, first, as_header=False)
    return False


def _holds_answers(cells: Sequence[str], expected: bool) -> bool:
    """Whether `cells` are yes and no. Unless that is `expected`, they must also repeat."""
    answers = all(is_answer(cell) or not cell for cell in cells)
    return answers and (expected or len(set(cells)) < len(cells))


def choose_id_column(table: Table, header: list[str] | None, rows: list[Row], known: Known) -> int:
    """The column whose heading, or failing that whose content, says that it holds the nodes."""
    width = len(header or rows[0].cells)
    columns = {at: cells for at in range(width) if any(cells := values(rows, at))}
    titles = header or [""] * width
    unnamed = header and len(columns) > 1 and 0 in columns and not looks.squeezed(header[0])
    if unnamed and all(map(is_count, columns[0])) and not names_status(titles[sorted(columns)[1]]):
        del columns[0]  # the row numbers of R or pandas
    if len(columns) == 1:
        return next(iter(columns))
    if titles.count("node") == 1:
        return titles.index("node")
    share = {
        at: sum(cell in known for cell in cells) / len(rows) if known is not None else 0.0
        for at, cells in columns.items()
    }
    usable = [
        at
        for at, cells in columns.items()
        if not looks.names_a_fact(titles[at])
        and _OTHER_PEOPLE.isdisjoint(looks.words(titles[at]))
        and not _holds_answers(cells, at > 0 or names_status(titles[at]))
    ]
    named = [at for at in usable if looks.names_nodes(titles[at])]
    is_edges = header is not None and not named and looks.end_columns(header) is not None
    best = [at for at in named if share[at] > 0.5] or [at for at in usable if share[at] > 0.5]
    if named and best and best[0] not in named and any(share[at] for at in named):
        best = named
    best = best or named or (usable[:1] if header is None or len(usable) == 1 else usable)
    if known is None:
        best = [at for at in best if looks.squeezed(titles[at]) == "id"] or best
    # Numbers such as a ward or a row count match numbered nodes by chance.
    if len({tuple(columns[at]) for at in best}) == 1 and not is_edges:
        if best[0] not in named or len(named) > 1:
            table.source.tell(
                f"took the names from column {column_title(header, best[0])} of {width}; "
                "--id-column chooses another."
            )
        return best[0]
    have = (
        f"The columns are {listed(header, 12)}" if header else f"One row is {listed(rows[0].cells)}"
    )
    raise table.fault(
        f"cannot tell which column holds the infected nodes. {have}. Choose with --id-column, by "
        f"name or number.{' If this is the network, give it first.' * is_edges}"
    )
