"""What all of a study's figures share: style, names, and grids of panels."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from matplotlib.figure import Figure

from headwater._core.text import printable
from headwater.study import LIES, PLANTS

STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # names are text, dollar signs and all
    "text.usetex": False,
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.use_mathtext": False,
    "figure.constrained_layout.w_pad": 0.07,
    "legend.frameon": False,
    "savefig.dpi": 150,
    "svg.fonttype": "none",
    "svg.hashsalt": "headwater",
    "pdf.fonttype": 42,
}
# What a strategy's budget counts, and the rows of such strategies.
KINDS = {"confederates": PLANTS, "edges": ~PLANTS & ~LIES, "lies": LIES}
IS_MIXED = pl.col("strategy").str.contains(r"^remove-[a-z-]+\+add-[a-z-]+$")
_MOST_PANELS = 6
_LONGEST_NAME = 60


class Drawing(NamedTuple):
    """A figure, the name of its file without a suffix, and the words that go with it."""

    name: str
    title: str
    caption: str
    figure: Figure


def shown(name: object) -> str:
    """A name as it appears in a figure."""
    text = printable(name)
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"


def values(rows: pl.DataFrame, column: str) -> list[Any]:
    """The distinct values of `column`, in order of appearance."""
    return rows[column].unique(maintain_order=True).to_list()


def labelled(rows: pl.DataFrame, keys: Sequence[str]) -> pl.DataFrame:
    """`rows` with a `panel` column that spells out `keys`, and a `series` column for strategies."""

    def part(key: str) -> pl.Expr:
        text = pl.col(key).cast(pl.String)
        return text if key in ("network", "scenario") else f"{key} = " + text

    varied = [key for key in keys if key == "network" or rows[key].n_unique() > 1]
    series = pl.col("strategy")
    if rows["links"].drop_nulls().n_unique() > 1:
        noun = pl.when(pl.col("links") == 1).then(pl.lit(" link")).otherwise(pl.lit(" links"))
        links = pl.col("links").cast(pl.String) + noun
        series = pl.concat_str(series, links, separator=", ", ignore_nulls=True)
    panel = pl.concat_str(map(part, varied), separator="\n", ignore_nulls=True)
    place = rows.get_column_index("top1")  # among the columns that name a cell
    return rows.with_columns(series=series).insert_column(place, panel.alias("panel"))


def pages(rows: pl.DataFrame) -> Iterator[pl.DataFrame]:
    """`rows` in parts that have few enough panels for one figure, a scenario apiece if need be."""
    names = values(rows, "panel")
    if len(names) > _MOST_PANELS and "scenario" in rows and rows["scenario"].n_unique() > 1:
        for scenario in rows.partition_by("scenario"):
            yield from pages(scenario)
        return
    for start in range(0, len(names), _MOST_PANELS):
        yield rows.filter(pl.col("panel").is_in(names[start : start + _MOST_PANELS]))


def heading(panel: str, width: int = 28) -> str:
    return "\n".join(textwrap.fill(shown(line), width) for line in panel.split("\n"))


def grid(
    rows: int, columns: int, size: tuple[float, float], margin: tuple[float, float], **shared: Any
) -> tuple[Figure, Any]:
    """A figure with `rows` x `columns` axes of `size` inches each, and a `margin` for labels."""
    inches = (max(columns * size[0] + margin[0], 4.5), rows * size[1] + margin[1])
    figure = Figure(figsize=inches, layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **shared)


def room_for(names: Sequence[object]) -> float:
    """The inches that the longest of `names` takes."""
    return 0.062 * max(len(shown(name)) for name in names)


def matrix(rows: pl.DataFrame, value: str, down: str, across: str, ys: Any, xs: Any) -> Any:
    """`value` as an array with a row for each of `ys` and a column for each of `xs`."""
    found = {(y, x): v for y, x, v in rows.select(down, across, value).iter_rows()}
    return np.array([[found.get((y, x)) for x in xs] for y in ys], float)
