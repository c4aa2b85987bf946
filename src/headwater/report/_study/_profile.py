"""Maps over network size and density: the effect of hiding, and exchange rates."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np
import polars as pl
from matplotlib.collections import PolyCollection
from matplotlib.colors import LogNorm, SymLogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from headwater.report._study._canvas import KINDS, Drawing, grid, heading, matrix, shown, values
from headwater.report._study._heat import ink, tiles
from headwater.study import after_hiding, before_hiding, exchange_rates, strongest

AXES = ("mean_degree", "nodes")
_ROUND = np.outer(10.0 ** np.arange(-3, 7), (1, 3)).ravel()


def _axes_values(rows: pl.DataFrame) -> tuple[list[Any], list[Any]]:
    return sorted(values(rows, AXES[0]), reverse=True), sorted(values(rows, AXES[1]))


def _finish(figure: Figure, axes: Any, panels: list[str], key: str = "") -> None:
    for ax, panel in zip(axes[0], panels, strict=True):
        ax.set_title(heading(panel))
    figure.supxlabel("nodes" + key, fontsize="medium")
    figure.supylabel("mean degree", fontsize="medium")


def _colour_bar(figure: Figure, mesh: Any, axes: Any, title: str, aspect: float) -> None:
    ticks = [t for t in (0, *_ROUND) if mesh.norm.vmin <= t <= mesh.norm.vmax]
    if isinstance(mesh.norm, SymLogNorm):
        ticks = [t for t in ticks if not 0 < t < 1]
    bar = figure.colorbar(
        mesh, ax=axes, label=title, ticks=ticks, format="{x:g}", pad=0.015, aspect=aspect
    )
    bar.ax.yaxis.set_minor_locator(NullLocator())


def _strategy_bars(ax: Any, mesh: Any, rows: pl.DataFrame, names: list[str], *ticks: Any) -> None:
    """In each tile, a bar a strategy for its change in rank, relative to the largest there."""
    changes = np.array([matrix(rows.filter(series=n), "change", *AXES, *ticks) for n in names])
    changes = np.nan_to_num(changes)
    heights = 0.3 * changes / np.maximum(np.abs(changes).max(axis=0), 1e-9)
    backs, width = mesh.to_rgba(mesh.get_array()), 0.8 / len(names)
    shapes, colours = [], []
    for (bar, y, x), height in np.ndenumerate(heights):
        left, base = x - 0.4 + bar * width, y + 0.28
        right, top = left + 0.8 * width, base - float(np.clip(height, -0.18, 0.3))
        shapes.append([(left, base), (right, base), (right, top), (left, top)])
        colours.append(ink(backs[y, x]))
    ax.add_collection(PolyCollection(shapes, color=colours, linewidth=0.3), autolim=False)


def profiles(rows: pl.DataFrame) -> Iterator[Drawing]:
    panels, (ys, xs) = values(rows, "panel"), _axes_values(rows)
    for method in values(rows, "method"):
        own = rows.filter(method=method)
        bands = {"rank before hiding": before_hiding(own)}
        for kind, chosen in KINDS.items():
            if len(part := after_hiding(own).filter(chosen)):
                bands[f"change with {kind}"] = part
        size = (max(0.52 * len(xs), 1.5), max(0.44 * len(ys), 1.5))
        figure, axes = grid(len(bands), len(panels), size, (1.5, 1.3), sharex=True, sharey=True)
        caption, key = "Colours are on a log scale.", "\n"
        for band, (title, part) in enumerate(bands.items()):
            value, names = "change" if band else "mean_rank", values(part, "series")
            best = strongest(part)
            high = max(float(best[value].to_numpy().max()), 3)
            norm = SymLogNorm(1, 0.3, vmin=0, vmax=high) if band else LogNorm(1, high)
            for ax, panel in zip(axes[band], panels, strict=True):
                data = matrix(best.filter(panel=panel), value, *AXES, ys, xs)
                mesh = tiles(ax, data, ys, xs, 0.24 * bool(band), cmap="viridis", norm=norm)
                if band:
                    _strategy_bars(ax, mesh, part.filter(panel=panel), names, ys, xs)
            _colour_bar(figure, mesh, axes[band], title, 14)
            if band:
                order = f"Bars in row {band + 1}: {', '.join(map(shown, names))}"
                key += "\n" + textwrap.fill(order, int(15 * figure.get_figwidth()))
        _finish(figure, axes, panels, key.rstrip())
        figure.suptitle(shown(method))
        if len(bands) > 1:
            caption += " A number is the best strategy's; a bar that points down backfires."
        yield Drawing(f"profile-{method}", f"Size and density: {shown(method)}", caption, figure)


def exchange(rows: pl.DataFrame) -> Iterator[Drawing]:
    rates = exchange_rates(rows)
    if rates.is_empty():
        return
    panels, methods, (ys, xs) = values(rates, "panel"), values(rates, "method"), _axes_values(rates)
    size = (max(0.45 * len(xs), 1.5), max(0.24 * len(ys), 0.9))
    figure, axes = grid(len(methods), len(panels), size, (1.8, 0.8), sharex=True, sharey=True)
    known = rates["exchange_rate"].drop_nulls().to_numpy()
    reach = float(np.clip(known.max(initial=0), 3, 100))
    norm = LogNorm(1 / reach, reach)
    for (row, column), ax in np.ndenumerate(axes):
        part = rates.filter(method=methods[row], panel=panels[column])
        data = matrix(part, "exchange_rate", *AXES, ys, xs)
        mesh = tiles(ax, data, ys, xs, cmap="PuOr", norm=norm)
        ax.set_ylabel(heading(methods[row], 18) if column == len(panels) - 1 else "")
        ax.yaxis.set_label_position("right")
    _colour_bar(figure, mesh, axes, "confederates worth one edge", 6 * len(methods) + 6)
    _finish(figure, axes, panels)
    caption = (
        "The best edge strategy's gain an edge over the best planting strategy's gain a "
        "confederate. Above 1 (purple) an edge is worth more; n/a means that a kind gains nothing."
    )
    yield Drawing("exchange", "Exchange rates", caption, figure)
