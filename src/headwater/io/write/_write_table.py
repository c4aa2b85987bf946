"""CSV tables that are safe to open in a spreadsheet or print to a terminal."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterable, Sequence
from numbers import Number

from headwater._core.text import printable

FORMULA_STARTS = ("=", "+", "-", "@")


def table_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """The table as CSV. Numbers stay as they are and None is an empty cell.

    Text that a spreadsheet would run as a formula gets a leading apostrophe, and control
    characters are spelled out.
    """
    out = io.StringIO()
    writer = csv.writer(out, lineterminator="\n")
    writer.writerow(map(_harmless, header))
    writer.writerows(map(_harmless, row) for row in rows)
    return out.getvalue()


def _harmless(cell: object) -> object:
    if cell is None or isinstance(cell, Number):
        return cell
    text = printable(cell)
    return "'" + text if text.lstrip().startswith(FORMULA_STARTS) else text
