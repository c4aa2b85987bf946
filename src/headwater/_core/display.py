"""What results share to show themselves in a notebook."""

from __future__ import annotations

import html
import itertools
from collections.abc import Iterable, Sequence
from typing import Any

from headwater._core.errors import counted
from headwater._core.text import printable

# Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")


def axes(ax: Any, size: tuple[float, float] = (6, 4)) -> Any:
    """`ax`, or the axes of a new figure."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.figure(figsize=size, layout="constrained").add_subplot()


def html_table(
    owner: object,
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    count: int,
    most: int = 12,
) -> str:
    """The first `most` of `count` rows under the repr of their `owner`. All is escaped."""

    def line(tag: str, cells: Iterable[object]) -> str:
        texts = (f"{c:.4g}" if isinstance(c, float) else "" if c is None else c for c in cells)
        return "".join(f"<{tag}>{html.escape(printable(text))}</{tag}>" for text in texts)

    body = "".join(f"<tr>{line('td', cells)}</tr>" for cells in itertools.islice(rows, most))
    rest = f"<p>And {counted(count - most, 'more row')}: see <code>.to_frame()</code>.</p>"
    table = f"<table><tr>{line('th', header)}</tr>{body}</table>"
    return line("p", [repr(owner)[1:-1]]) + table + rest * (count > most)
