"""Which figures a study gets, judged from its summary alone."""

from __future__ import annotations

import functools
import itertools
import re
from collections import defaultdict
from collections.abc import Callable, Iterator

import polars as pl

from headwater.report._study import _bars, _heat, _lines, _profile
from headwater.report._study._canvas import Drawing, labelled, pages
from headwater.study import cell_columns

_Painter = Callable[[pl.DataFrame], Iterator[Drawing]]
_UNSWEPT: list[_Painter] = [_bars.before, _lines.steps, _heat.changes, _heat.mixed, _heat.top5]


def drawings(summary: pl.DataFrame) -> Iterator[Drawing]:
    """Each figure in turn, under a distinct name that is safe for a file."""
    taken: set[str] = set()
    for axes, rows in _by_axes(summary).items():
        painters = _UNSWEPT
        if axes == _profile.AXES:
            painters = [_profile.profiles, _profile.exchange]
        elif axes:
            painters = [functools.partial(_lines.sweep, key=axes[0])]
        rows = labelled(rows, [key for key in cell_columns(summary) if key not in axes])
        for paint in painters:
            for page in pages(rows):
                for drawing in paint(page):
                    name = _fresh(drawing.name, taken)
                    taken.add(name)
                    yield drawing._replace(name=name, title=drawing.title + _scope(page, summary))


def _scope(page: pl.DataFrame, summary: pl.DataFrame) -> str:
    """The name of the scenario, if the figure shows only one of several."""
    if "scenario" in page and page["scenario"].n_unique() == 1 < summary["scenario"].n_unique():
        return f" ({page['scenario'][0]})"
    return ""


def _fresh(wanted: str, taken: set[str]) -> str:
    stem = re.sub(r"[^a-z0-9_]+", "-", wanted.lower())[:60].strip("-")
    names = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
    return next(name for name in names if name not in taken)


def _by_axes(summary: pl.DataFrame) -> dict[tuple[str, ...], pl.DataFrame]:
    """The rows, by the swept numbers that go on their axes. Other sweeps make further panels."""
    keys = cell_columns(summary)
    numbers = [key for key in keys if summary[key].dtype.is_numeric()]
    parts = defaultdict(list)
    for rows in summary.partition_by([key for key in keys if key not in numbers]):
        counts = {key: count for key in numbers if (count := rows[key].n_unique()) > 1}
        axes: tuple[str, ...] = ()
        if set(_profile.AXES) <= set(counts):
            axes = _profile.AXES
        elif counts:
            axes = (max(counts, key=counts.__getitem__),)
        parts[axes].append(rows)
    return {axes: pl.concat(rows) for axes, rows in parts.items()}
