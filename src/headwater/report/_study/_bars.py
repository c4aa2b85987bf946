"""Bars of the source's rank before hiding."""

from __future__ import annotations

from collections.abc import Iterator

import polars as pl

from headwater._core.display import COLOURS
from headwater.report._study._canvas import Drawing, grid, heading, room_for, shown, values
from headwater.study import before_hiding


def before(rows: pl.DataFrame) -> Iterator[Drawing]:
    rows = before_hiding(rows)
    panels, methods = values(rows, "panel"), values(rows, "method")
    size = (2.3, 0.24 * len(methods))
    figure, axes = grid(1, len(panels), size, (room_for(methods) + 0.3, 1.0), sharey=True)
    for ax, panel in zip(axes[0], panels, strict=True):
        part = rows.filter(panel=panel)
        places = [methods.index(method) for method in part["method"]]
        errors = part["ci95"].to_numpy()
        ax.barh(places, part["mean_rank"], xerr=errors, color=COLOURS[5], capsize=2)
        ax.set_title(heading(panel))
        ax.set_xlim(left=0)
    axes[0, 0].set_yticks(range(len(methods)), map(shown, methods))
    axes[0, 0].invert_yaxis()
    figure.supxlabel("mean rank of the source before hiding", fontsize="medium")
    caption = "A shorter bar is a better detector. Whiskers are 95% intervals."
    yield Drawing("before", "Before hiding", caption, figure)
