"""Standard output: a table for people, or CSV or JSON for scripts."""

from __future__ import annotations

import json
import math
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from enum import StrEnum
from typing import Annotated, Any

import typer

from headwater._core.text import printable


class Format(StrEnum):
    table = "table"
    csv = "csv"
    json = "json"


FormatOption = Annotated[
    Format, typer.Option("--format", help="A table for people, or CSV or JSON for scripts.")
]


def say(text: str = "") -> None:
    """Print a paragraph as plain text, wrapped to the terminal."""
    width = min(shutil.get_terminal_size((100, 0)).columns, 100)
    print(textwrap.fill(printable(text), width, break_on_hyphens=False, break_long_words=False))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print cells as plain text. Nothing is cut short: a terminal too narrow folds the cells."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for title in header:
        table.add_column(Text(printable(title)), overflow="fold")
    for row in rows:
        table.add_row(*(Text("" if cell is None else printable(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else 10_000).print(table)


def print_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from headwater.io import table_csv

    print_data(table_csv(header, rows))


def print_data(text: str) -> None:
    """Print the text of a file. Into a file or a pipe it goes as UTF-8, whatever the locale."""
    if sys.stdout.isatty() or not hasattr(sys.stdout, "buffer"):
        sys.stdout.write(text)
    else:
        sys.stdout.flush()
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))


def print_json(value: Any) -> None:
    """Print strict JSON, in which a score that is not finite is null."""
    print(json.dumps(_finite(value), indent=2, allow_nan=False))


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
