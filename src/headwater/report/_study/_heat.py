"""Heat maps of strategies by detectors, and of mixed strategies."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import polars as pl
from matplotlib.colors import CenteredNorm, Normalize
from matplotlib.figure import Figure

from headwater.report._study._canvas import (
    IS_MIXED,
    KINDS,
    Drawing,
    grid,
    heading,
    matrix,
    room_for,
    shown,
    values,
)
from headwater.study import after_hiding, before_hiding

_DIVERGING = "RdBu"
_CHANGE = "Blue hides the source and red exposes it."


def number(value: float) -> str:
    text = f"{value:.1f}" if abs(value) < 9.95 else f"{value:.0f}"
    return "0.0" if text == "-0.0" else text


def ink(colour: Sequence[float]) -> str:
    """Black or white, whichever shows on `colour`."""
    return "black" if np.dot(colour[:3], (0.3, 0.59, 0.11)) > 0.5 or not colour[3] else "white"


def tiles(
    ax: Any, data: Any, ys: Sequence[Any], xs: Sequence[Any], lift: float = 0, **options: Any
) -> Any:
    """Draw `data` as coloured tiles with their values written in, the first row on top."""
    write = options.pop("write", number)
    edges = (np.arange(len(xs) + 1) - 0.5, np.arange(len(ys) + 1) - 0.5)
    mesh = ax.pcolormesh(*edges, data, edgecolors="white", linewidth=0.6, **options)
    colours = mesh.to_rgba(np.ma.masked_invalid(data))
    for (y, x), value in np.ndenumerate(data):
        text, style = "n/a" if np.isnan(value) else write(value), {"ha": "center", "va": "center"}
        ax.text(x, y - lift, text, color=ink(colours[y, x]), fontsize=7, in_layout=False, **style)
    ax.set_xticks(range(len(xs)), map(shown, xs))
    ax.set_yticks(range(len(ys)), map(shown, ys))
    ax.set_ylim(len(ys) - 0.5, -0.5)
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    return mesh


def _slant(ax: Any) -> None:
    for label in ax.get_xticklabels():
        label.set(rotation=40, ha="right", rotation_mode="anchor")


def _by_mean(rows: pl.DataFrame, key: str, value: str) -> list[str]:
    means = rows.group_by(key, maintain_order=True).agg(pl.col(value).mean())
    return means.sort(value, descending=True, maintain_order=True)[key].to_list()


def _centred(rows: pl.DataFrame) -> Normalize:
    return CenteredNorm(0, max(float(np.abs(rows["change"].to_numpy()).max()), 1))


def _by_detector(rows: pl.DataFrame, value: str, title: str, **options: Any) -> Figure:
    panels = values(rows, "panel")
    ys, xs = _by_mean(rows, "series", value), _by_mean(rows, "method", value)
    size = (max(0.38 * len(xs), 1.6), max(0.23 * len(ys), 1.0))
    margin = (room_for(ys) + 1.1, 0.7 * room_for(xs) + 0.7)
    figure, axes = grid(1, len(panels), size, margin, sharey=True)
    for ax, panel in zip(axes[0], panels, strict=True):
        data = matrix(rows.filter(panel=panel), value, "series", "method", ys, xs)
        mesh = tiles(ax, data, ys, xs, **options)
        ax.set_title(heading(panel))
        _slant(ax)
    figure.colorbar(mesh, ax=axes, label=title, pad=0.015, aspect=8 * size[1])
    return figure


def changes(rows: pl.DataFrame) -> Iterator[Drawing]:
    for kind, chosen in KINDS.items():
        if len(part := after_hiding(rows).filter(chosen)):
            figure = _by_detector(
                part, "change", "change in rank", cmap=_DIVERGING, norm=_centred(part)
            )
            caption = f"At the full budget, sorted by mean. {_CHANGE}"
            yield Drawing(f"heat-{kind}", f"Change in rank with {kind}", caption, figure)


def top5(rows: pl.DataFrame) -> Iterator[Drawing]:
    part = pl.concat([before_hiding(rows), after_hiding(rows)])
    figure = _by_detector(
        part.with_columns(pl.col("top5") * 100),
        "top5",
        "% in the top 5",
        cmap="cividis",
        norm=Normalize(0, 100),
        write="{:.0f}".format,
    )
    caption = "The share of cascades, with ties split evenly, at the full budget."
    yield Drawing("top5", "How often the source is in the top 5", caption, figure)


def mixed(rows: pl.DataFrame) -> Iterator[Drawing]:
    last = after_hiding(rows)
    if last.filter(IS_MIXED).is_empty():
        return
    choices = ["max-degree", "random", "min-degree"]
    name, pattern = pl.col("strategy"), "|".join(choices)
    part = last.filter(name.str.contains(rf"^((remove|add)-({pattern})\+?)+$")).with_columns(
        name.str.extract(f"{verb}-({pattern})").fill_null("none").alias(verb)
        for verb in ("remove", "add")
    )
    if part.is_empty():
        return
    panels, methods = values(part, "panel"), values(part, "method")
    figure, axes = grid(len(panels), len(methods), (1.4, 1.2), (2, 1.2), sharex=True, sharey=True)
    ys, xs, norm = [*choices, "none"], ["none", *choices], _centred(part)
    for (row, column), ax in np.ndenumerate(axes):
        cell = part.filter(panel=panels[row], method=methods[column])
        data = matrix(cell, "change", "remove", "add", ys, xs)
        mesh = tiles(ax, data, ys, xs, cmap=_DIVERGING, norm=norm)
        _slant(ax)
        ax.set_title(heading(methods[column], 20) if row == 0 else "")
        ax.set_ylabel(heading(panels[row], 20) if column == 0 else "")
    figure.supxlabel("edges added", fontsize="medium")
    figure.supylabel("edges removed", fontsize="medium")
    figure.colorbar(mesh, ax=axes, label="change in rank", pad=0.015, aspect=10 * len(panels))
    caption = f"The first column and the last row are the pure strategies. {_CHANGE}"
    yield Drawing("mixed", "Mixed strategies", caption, figure)
