"""Which character separates the cells of a text table."""

from __future__ import annotations

import re
from typing import NamedTuple

from headwater._core.errors import InputError
from headwater.io.source._source import Source
from headwater.io.tables._delimited import DELIMITERS, SPACES, TextTable
from headwater.io.tables._header_words import SURE_PAIRS, end_columns, is_number, titles_an_end
from headwater.io.tables._table import MOST_TITLE_ROWS, usual_width, values


class _Fit(NamedTuple):
    """How well a delimiter explains the first lines. Fields are in order of weight."""

    header: bool
    names_recur: bool
    regular: bool


def given_delimiter(text: str) -> str:
    delimiter = DELIMITERS.get(text.lower(), "\t" if text == "\\t" else text)
    if len(delimiter) != 1 or not delimiter.isascii() or delimiter in '"\r\n':
        raise InputError(
            f"The delimiter must be one character or one of {', '.join(DELIMITERS)}; got {text!r}."
        )
    return delimiter


def declared_delimiter(source: Source) -> str | None:
    """The delimiter that a first line such as ``sep=;`` names for Excel."""
    match = re.match(r"sep=([\t;,|:])\n", source.start)
    return match[1] if match else None


def _fit(source: Source, delimiter: str) -> _Fit | None:
    table = TextTable(source, delimiter)
    rows = table.sample()
    wide = [row for row in rows if len(row.filled) > 1]
    width = usual_width(wide)
    header = any(
        abs(len(row.cells) - width) <= 1 and end_columns(row.cells) is not None
        for row in wide[:MOST_TITLE_ROWS]
    )
    if rows and delimiter != SPACES and len(rows[0].cells) == width:
        header = header or all(map(titles_an_end, rows[0].cells[:2]))
    in_comment = any(tuple(row.cells) in SURE_PAIRS for row in table.remarks[-1:])
    if in_comment and wide and all(len(row.cells) == 2 for row in rows):
        return _Fit(True, True, True)
    if not wide or (not header and 2 * sum(len(row.cells) > 1 for row in rows) < len(rows)):
        return None
    if delimiter == SPACES:
        # Names hold spaces, so against another delimiter only a header or numbers speak for them.
        header = header and not re.search("[,;|]", "".join(wide[0].cells))
        header = header and all(len(row.cells) == width for row in wide[1:])
        if not header and not all("".join(row.cells[:2]).isdigit() for row in rows):
            return None
    first, second = values(wide, 0), values(wide, 1)
    regular = all(len(row.cells) == width for row in rows[rows.index(wide[0]) :])
    return _Fit(header, not set(first).isdisjoint(second), regular)


def _is_only_inside(source: Source) -> bool:
    """Whether semicolons divide a cell of some rows, in a table that commas divide from the top."""
    by_comma, by_semicolon = (TextTable(source, mark).sample() for mark in ",;")
    uneven = len({len(row.cells) for row in by_semicolon[1:]}) > 1
    return uneven and len(by_semicolon[0].cells) == 1 < len(by_comma[0].cells)


def _has_long_cell(source: Source, delimiter: str) -> bool:
    return any("\n" in cell for row in TextTable(source, delimiter).sample() for cell in row.cells)


def _tabs_are_spaces(source: Source, fits: dict[str, _Fit]) -> bool:
    """Whether tabs stand among plain numbers, or beside spaces that align the columns."""
    tabbed, spaced = (TextTable(source, delimiter).sample() for delimiter in ("\t", SPACES))
    if SPACES in fits and not fits[SPACES].header:
        numeric = all(is_number(cell) for row in spaced for cell in row.cells)
        return numeric and tabbed == spaced  # archives have a stray space in place of a tab
    is_even = len({len(row.cells) for row in spaced}) == 1
    return is_even and len({len(row.cells) for row in tabbed}) > 1 and "  " in source.start


def edge_delimiter(source: Source) -> str:
    """The delimiter under which the text looks most like a table of edges."""
    present = [d for d in DELIMITERS.values() if d in source.start or d == SPACES]
    fits = {d: fit for d in present if (fit := _fit(source, d)) is not None}
    if not fits:
        return SPACES
    if '"' in source.start:
        # The lines of a long quoted note pass for rows under any delimiter but the right one.
        whole = {d: fit for d, fit in fits.items() if fit.regular and _has_long_cell(source, d)}
        fits = whole or fits
    best = max(fits, key=fits.__getitem__)
    if best == "\t" and _tabs_are_spaces(source, fits):
        return SPACES
    if best == SPACES and "\t" in fits and not fits["\t"].regular and fits["\t"].header:
        return "\t"
    if ";" in fits and "," in fits and fits[","].regular and _is_only_inside(source):
        del fits[";"]
        best = max(fits, key=fits.__getitem__)
    if best == "," and ";" in fits and fits[best][:2] == fits[";"][:2] and not fits[best].header:
        best = ";"  # a ragged row must not turn "Smith, J;Doe, A" into three names
    rivals = [
        d for d, fit in fits.items() if d != best and fit.regular and fit[:2] == fits[best][:2]
    ]
    if rivals and not fits[best].header and (best, rivals) != ("\t", [SPACES]):
        names = {value: name for name, value in DELIMITERS.items()}
        source.tell(
            f"split the lines at each {names[best]}; --delimiter {names[rivals[0]]} is the other "
            "way to read them."
        )
    return best
