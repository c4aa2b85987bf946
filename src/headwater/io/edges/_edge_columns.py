"""Which two columns of a table hold the ends of its edges."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

from headwater._core.errors import InputError
from headwater.io.edges._parsed import Options, is_count
from headwater.io.tables import _header_words as looks
from headwater.io.tables._names import listed, shown
from headwater.io.tables._table import Row, Table, column_title, values
from headwater.network import period_titles

_MOST_COMPARED = 12


def choose_ends(
    table: Table, options: Options, header: list[str] | None, body: Sequence[Row], width: int
) -> tuple[int, int]:
    """The user's columns, else those the header names, else those that share their names."""
    if options.columns:
        a, b = (table.column(name, header, width, "--columns") for name in options.columns)
        if a == b:
            raise table.fault("--columns names one column twice. Name two different ones.")
        return a, b
    named = None
    if header and not all(map(looks.is_placeholder, filter(None, header))):
        named = named_ends(header, body)
        header = _without_periods(header, body) if named is None else header
    if header is None or named is None:
        return _guess(table, header, body, width)
    for title in (header[end] for end in named):
        if sum(looks.squeezed(cell) == looks.squeezed(title) for cell in header) > 1:
            raise _unclear(table, header, body, f"two columns are called {shown(title)}")
    return named


def named_ends(header: list[str], body: Sequence[Row]) -> tuple[int, int] | None:
    """The two columns that `header` names as ends. ``from`` and ``to`` may be times instead."""
    return looks.end_columns(_without_periods(header, body))


def _without_periods(header: list[str], body: Sequence[Row]) -> list[str]:
    """`header` with "date" in the titles of a pair that would pass for ends, but holds times."""
    if len(header) < 4 or (pair := looks.end_columns(header)) is None:
        return header
    retitled = [f"{title} date" if at in pair else title for at, title in enumerate(header)]
    rows = [[row.get(at) for at in pair] for row in body[:200]]
    cells = [cell for row in rows for cell in row if cell.lower() not in looks.NOT_KNOWN]
    if 2 * sum(map(looks.is_day, cells)) > len(cells):
        return retitled
    others, titles = looks.end_columns(retitled), [header[at] for at in pair]
    is_period = period_titles(titles) is not None
    if others and is_period and all(map(is_count, cells)):
        in_order = all(int(a) <= int(b) for a, b in rows if is_count(a) and is_count(b))
        if in_order and others[0] < pair[0]:
            return retitled
    return header


def _unclear(
    table: Table,
    header: list[str] | None,
    body: Sequence[Row],
    cause: str,
    guess: Sequence[int] = (),
) -> InputError:
    have = (
        f"The columns are {listed(header, 12)}" if header else f"One row is {listed(body[0].cells)}"
    )
    a, b = guess or (0, 1)
    return table.fault(
        f"cannot tell which two columns hold the ends of an edge: {cause}. {have}. "
        f"Choose with --columns, by name or number, such as --columns {a + 1},{b + 1}."
        + " For an adjacency list, use --input-format adjlist."
        * (header is None)
    )


def _overlap(first: set[str], second: set[str]) -> float:
    return len(first & second) / max(1, len(first | second))


def is_clock(cells: Sequence[str], following: Sequence[str]) -> bool:
    """Whether `cells` are dates, Unix times, or the 20-second ticks of a proximity sensor."""
    if all(map(looks.is_date, cells)):
        return not all(map(looks.is_date, following))
    if not all(map(is_count, cells)):
        return False
    ticks = list(map(int, cells))
    if all(len(cell) in (10, 13) and cell[0] == "1" for cell in cells):
        return all(len(cell) < 9 or not is_count(cell) for cell in following)
    steady = len(set(ticks)) > 3 and all((tick - ticks[0]) % 20 == 0 for tick in ticks)
    return steady and not all(is_count(x) and (int(x) - ticks[0]) % 20 == 0 for x in following)


def _is_bookkeeping(title: str | None, columns: Sequence[Sequence[str]]) -> bool:
    """Whether the first of `columns` is a row number or a time, in front of the edge."""
    first, second, third = columns
    counter = looks.is_row_counter(title, first)
    if title is None or looks.is_placeholder(title):
        # A path 1-2, 2-3, ... also counts upwards, so the next two columns must be names.
        counter = counter and not any(map(looks.is_number, [*second, *third]))
    return counter or is_clock(first, second)


def _guess(
    table: Table, header: list[str] | None, body: Sequence[Row], width: int
) -> tuple[int, int]:
    columns = [values(body, column) for column in range(min(width, _MOST_COMPARED))]
    filled = [at for at, cells in enumerate(columns) if any(cells) or (header and header[at])]
    if len(filled) < 2 and width == 2:
        return 0, 1
    left = [at for at in filled if not (header and looks.names_a_fact(header[at]))]
    while len(left) > 2 and _is_bookkeeping(
        header[left[0]] if header else None, [columns[at] for at in left[:3]]
    ):
        del left[0]
    if len(left) < 2:
        raise _unclear(table, header, body, "fewer than two of them look like names")
    ends = (left[0], left[1])
    sets = {at: set(columns[at]) - {""} for at in left}
    shares = {(a, b): _overlap(sets[a], sets[b]) for a, b in itertools.combinations(left, 2)}
    # Further right, two columns that share values are facts about both ends, such as roles.
    rivals = [(a, b) for a, b in shares if a in ends and min(len(sets[a]), len(sets[b])) > 1]
    rivals = [(a, b) for a, b in rivals if not _may_be_weights(sets[b], next_to_ends=a == ends[1])]
    # In "1 -- 2" and "1 pp 2" the middle is a link word, so the third column is no weight.
    if left[2:] and len(body) > 1 and len(sets[ends[1]]) == 1 and not header:
        rivals += [(ends[0], left[2])] * (not any(map(looks.is_number, sets[ends[1]])))
    best = max(rivals, key=shares.__getitem__, default=ends)
    if width > 2 and _are_matrix_cells(columns[ends[0]], columns[ends[1]]):
        raise _unclear(table, header, body, "it is more like a matrix, but not a square one", ends)
    # Ids have about as many digits at either end of an edge; a time in front has more.
    longer = min(map(len, sets[ends[0]]), default=0) > max(map(len, sets[ends[1]]), default=0)
    if shares[best] > 4 * shares[ends] and (shares[best] >= 0.25 or longer):
        raise _unclear(table, header, body, "the first two share few names", best)
    if not shares[ends]:
        if header:
            titles = [header[at] for at in ends]
            is_node_table = looks.squeezed(titles[1]) in ("label", "name")
            usual = all(looks.is_header_word(x) or looks.titles_an_end(x) for x in titles)
            doubt = is_node_table or (left[2:] and not usual)
        else:
            wordy = [at for at in left if not any(map(looks.is_number, sets[at]))]
            doubt = table.splits_at_spaces and len(wordy) > 2 and ends[1] in wordy
        if doubt:
            raise _unclear(table, header, body, "the first two share no names", ends)
    if len(filled) > 2:
        table.source.tell(
            f"took edges from columns {' and '.join(column_title(header, at) for at in ends)} "
            f"of {width}; --columns chooses others."
        )
    return ends


def _are_matrix_cells(first: Sequence[str], second: Sequence[str]) -> bool:
    """Whether two columns are mostly zeros, or are names and then zeros and ones."""
    zeros = first.count("0"), second.count("0")
    if len(first) < 3 or not zeros[1]:
        return False
    if not any(map(looks.is_number, first)):
        return set(second) <= {"0", "1"} or 2 * zeros[1] >= len(second)
    both = any(a == b == "0" for a, b in zip(first, second, strict=True))
    return both and 3 * min(zeros) >= len(first)


def _may_be_weights(cells: set[str], *, next_to_ends: bool) -> bool:
    """Weights share values with numbered nodes by chance, the more so the smaller they are."""
    if not all(map(is_count, cells)):
        return False
    return not next_to_ends or max(map(int, cells)) <= 10
