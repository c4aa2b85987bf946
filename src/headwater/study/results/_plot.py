"""A study on one pair of axes, for notebooks. ``study report`` draws the paper's figures."""

from __future__ import annotations

from typing import Any

import numpy as np
import polars as pl
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter

from headwater._core.display import COLOURS, axes
from headwater._core.text import printable
from headwater.study.results import _tables


def overview(summary: pl.DataFrame, title: str, ax: Any = None) -> Any:
    """A line for each method and network, from the rank before hiding to the rank after it."""
    ax = axes(ax, (7, 4.5))
    keys = [key for key in ("network", "scenario") if key in summary.columns]
    table = (
        _tables.overview(summary)
        .group_by(*keys, "method", maintain_order=True)
        .agg(pl.col("before", "after").mean())
    )
    methods = table["method"].unique(maintain_order=True).to_list()
    groups = table.partition_by(keys, as_dict=True)
    legend = []
    for number, (key, rows) in enumerate(groups.items()):
        colour = COLOURS[number % len(COLOURS)]
        y = np.array([methods.index(method) for method in rows["method"]], float)
        y += 0.7 * ((number + 0.5) / len(groups) - 0.5)
        before, after = rows["before"].to_numpy(), rows["after"].to_numpy()
        ax.hlines(y, before, after, color=colour, linewidth=1)
        ax.plot(before, y, "o", color=colour, markerfacecolor="white")
        ax.plot(after, y, "o", color=colour)
        legend.append(Line2D([], [], color=colour, label=printable(", ".join(map(str, key)))))
    for fill, label in (("white", "before hiding"), ("grey", "after the strongest strategy")):
        legend.append(Line2D([], [], ls="", marker="o", color="grey", mfc=fill, label=label))

    ax.set_yticks(range(len(methods)), map(printable, methods), parse_math=False)
    ax.set(xscale="log", xlabel="mean rank of the source", ylim=(len(methods) - 0.5, -0.5))
    ax.xaxis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_formatter=NullFormatter())
    ax.xaxis.set_major_formatter("{x:g}")
    ax.set_title(printable(title), parse_math=False)
    labels = [str(line.get_label()) for line in legend]
    box = ax.legend(legend, labels, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    for text in box.get_texts():
        text.set_parse_math(False)
    return ax
