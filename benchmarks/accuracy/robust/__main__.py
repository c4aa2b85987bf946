"""Measure the robust detector, keep each trial's figures in FOLDER, and print the tables.

    HEADWATER_DATA=DATA python -m benchmarks.accuracy.robust FOLDER [TABLE ...]

A table whose file is in FOLDER is not measured again. With `field` and `undated` there, the
reliability diagram is drawn too.
"""

import logging
import sys
from pathlib import Path

import polars as pl
from polars import col

from benchmarks.accuracy.robust import reliability
from benchmarks.accuracy.robust.measures import measure
from benchmarks.accuracy.robust.trials import TABLES

_COUNTS = ("cases", "suspects")


def summary(rows, keys):
    """Means by `keys`, with the best rival in place of all of them."""
    flat = rows.select(name for name, kind in rows.schema.items() if kind != pl.List).drop("bin")
    means = flat.group_by(keys, maintain_order=True).agg(
        pl.len().alias("trials"), pl.exclude(pl.String).mean()
    )
    rivals = {x[:-5] for x in rows.columns if x.endswith(" rank")} - {"robust", "if hiding"}
    for figure, best in (
        ("first", pl.max_horizontal),
        ("top 5", pl.max_horizontal),
        ("rank", pl.min_horizontal),
    ):
        names = [f"{rival} {figure}" for rival in rivals]
        means = means.with_columns(best(names).alias(f"rival {figure}")).drop(names)
    shares = [x for x in means.columns if x not in (*keys, "trials", *_COUNTS) and "rank" not in x]
    return means.with_columns((col(shares) * 100).round(), col(pl.Float64).exclude(shares).round(2))


def main(folder, *names):
    logging.getLogger("headwater").setLevel(logging.ERROR)
    Path(folder).mkdir(exist_ok=True, parents=True)
    for name in names or TABLES:
        file = Path(folder, f"{name}.parquet")
        if not file.exists():
            pl.DataFrame(map(measure, TABLES[name]()), infer_schema_length=None).write_parquet(file)
        rows = pl.read_parquet(file)
        print(f"\n## {name}\n\n{summary(rows, ['row']).write_csv(separator='|')}")
        if rows["network"].n_unique() > 1:
            print(summary(rows, ["row", "network"]).write_csv(separator="|"), flush=True)
    files = {name: Path(folder, f"{name}.parquet") for name in ("field", "undated")}
    if all(file.exists() for file in files.values()):
        reliability.draw(*map(pl.read_parquet, files.values()), Path(folder, "reliability.png"))


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
