"""Lines with 95% bands: rank against steps, and against a swept setting."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from headwater._core.display import COLOURS
from headwater.report._study._canvas import (
    IS_MIXED,
    KINDS,
    Drawing,
    grid,
    heading,
    room_for,
    shown,
    values,
)
from headwater.study import after_hiding, before_hiding, strongest

_DASHES = ("-", "--", ":", "-.")
_MARKERS = "os^Dv<>"
_BANDS = "Bands are 95% intervals."
_STEPS = {"confederates": "confederates planted", "edges": "edges changed", "lies": "lies told"}
_AXES = {
    "mean_rank": ("ci95", "mean rank of the source"),
    "change": ("change_ci95", "change in the source's rank"),
}


def _styles(rows: pl.DataFrame) -> dict[str, dict[str, Any]]:
    """A colour and marker for each strategy; dashes tell links, and repeated colours, apart."""
    names, links = values(rows, "strategy"), sorted(rows["links"].drop_nulls().unique())[::-1]
    styles = {}
    for series, name, count in rows.select("series", "strategy", "links").iter_rows():
        turn, place = divmod(names.index(name), len(COLOURS))
        dash = turn * max(len(links), 1) + (links.index(count) if count else 0)
        line = {"color": COLOURS[place], "marker": _MARKERS[place]}
        styles[series] = line | {"linestyle": _DASHES[dash % len(_DASHES)]}
    return styles


def _lines(
    rows: pl.DataFrame, x: str, y: str, x_title: str, across: str = "method", share_x: bool = True
) -> Figure:
    """A row of axes a `panel`, a column for each value of `across`, and a line a `series`."""
    panels, columns, styles = values(rows, "panel"), values(rows, across), _styles(rows)
    per_row = max(int((1.7 * len(columns) + 1) / (room_for(list(styles)) + 0.7)), 1)
    margin = (1.0, 0.7 + 0.2 * -(-len(styles) // per_row))
    figure, axes = grid(len(panels), len(columns), (1.7, 1.5), margin, sharex=share_x or "row")
    handles = {}
    for (panel, column, series), line in rows.partition_by(
        "panel", across, "series", as_dict=True
    ).items():
        ax, line = axes[panels.index(panel), columns.index(column)], line.sort(x)
        at, mean, error = (line[name].to_numpy() for name in (x, y, _AXES[y][0]))
        (handles[series],) = ax.plot(at, mean, linewidth=1.1, markersize=2.2, **styles[series])
        colour = styles[series]["color"]
        ax.fill_between(at, mean - error, mean + error, color=colour, alpha=0.16, linewidth=0)
    for ax in axes.flat:
        ax.xaxis.set_major_locator(MaxNLocator(5, integer=rows[x].dtype.is_integer()))
        ax.yaxis.set_major_locator(MaxNLocator(4))
        if y == "change":
            ax.axhline(0, color="0.7", linewidth=0.6, zorder=0)
        else:
            ax.set_ylim(bottom=0)
    _label(figure, axes, panels, columns, x_title, _AXES[y][1])
    names = list(map(shown, styles))
    lines = [handles[series] for series in styles]
    figure.legend(lines, names, loc="outside upper center", ncols=per_row, handlelength=3)
    return figure


def _label(
    figure: Figure, axes: Any, panels: Sequence[str], columns: Sequence[str], x: str, y: str
) -> None:
    for ax, panel in zip(axes[:, 0], panels, strict=True):
        ax.set_ylabel(heading(panel, 24))
    for ax, column in zip(axes[0], columns, strict=True):
        ax.set_title(heading(column, 24))
    figure.supxlabel(x, fontsize="medium")
    figure.supylabel(y, fontsize="medium")


def _from_zero(rows: pl.DataFrame, hiding: pl.DataFrame) -> pl.DataFrame:
    """`hiding` with the state before hiding as step 0 of each of its series."""
    names = ["strategy", "links", "series"]
    lines = hiding.select("panel", "method", *names).unique(maintain_order=True)
    start = before_hiding(rows).drop(names)
    zero = lines.join(start, ["panel", "method"], maintain_order="left")
    return pl.concat([hiding, zero.select(hiding.columns)])


def steps(rows: pl.DataFrame) -> Iterator[Drawing]:
    best, counted = [], []
    for kind, chosen in KINDS.items():
        hiding = rows.filter(chosen, pl.col("step") > 0)
        if len(hiding.select("series", "step").unique()) == hiding["series"].n_unique():
            continue
        pure = hiding.filter(~IS_MIXED)
        hiding = hiding if pure.is_empty() else pure
        lines = _from_zero(rows, hiding)
        figure = _lines(lines, "step", "mean_rank", _STEPS[kind])
        caption = f"A higher line is a better hidden source. {_BANDS}"
        yield Drawing(f"steps-{kind}", f"Rank against {_STEPS[kind]}", caption, figure)

        last = hiding.filter(pl.col("step") == pl.col("step").max().over("series"))
        means = last.group_by("series", maintain_order=True).agg(pl.col("mean_rank").mean())
        winner = means["series"][means["mean_rank"].arg_max() or 0]
        counted.append(_STEPS[kind])
        best.append(
            lines.filter(series=winner).with_columns(
                column="panel",
                panel=pl.col("series").str.replace(", ", "\n"),
                series="method",
                strategy="method",
            )
        )
    if best:
        lines = pl.concat(best).with_columns(links=pl.lit(None, pl.Int64))
        title = f"steps ({' or '.join(counted)})"
        figure = _lines(lines, "step", "mean_rank", title, "column", share_x=False)
        caption = f"The strategy of each kind with the highest mean rank overall. {_BANDS}"
        yield Drawing("steps-best", "The best strategies, by detector", caption, figure)


def sweep(rows: pl.DataFrame, key: str) -> Iterator[Drawing]:
    """Figures against `key`, from rows in which `panel` spells out every other swept key."""
    last = after_hiding(rows)
    parts = {"before hiding": before_hiding(rows)}
    for kind, chosen in KINDS.items():
        parts[f"best with {kind}"] = strongest(last.filter(chosen))
    ranks = pl.concat(
        part.with_columns(series=pl.lit(name), strategy=pl.lit(name), links=pl.lit(None, pl.Int64))
        for name, part in parts.items()
    )
    title = shown(key) + " (0 is the exact rank)" * (key == "comparison_group")
    caption = f"After hiding, each point is the best strategy of its kind there. {_BANDS}"
    figure = _lines(ranks, key, "mean_rank", title)
    yield Drawing(f"sweep-{key}", f"Rank against {key}", caption, figure)
    for kind, chosen in KINDS.items():
        if len(part := last.filter(chosen)):
            yield Drawing(
                f"sweep-{key}-{kind}",
                f"Hiding with {kind} against {key}",
                f"The change in rank at the full budget; below 0 it backfires. {_BANDS}",
                _lines(part, key, "change", title),
            )
