"""Tables derived from a summary: the state after hiding, the best strategies, exchange rates."""

from __future__ import annotations

import polars as pl

PLANTS = pl.col("links").is_not_null()
LIES = pl.col("strategy").str.contains(r"-onset(\+|$)")


def cell_columns(summary: pl.DataFrame) -> list[str]:
    """``network``, and the scenario and swept parameters if there are any."""
    names = summary.columns
    return ["network", *names[names.index("cases") + 1 : names.index("top1")]]


def before_hiding(summary: pl.DataFrame) -> pl.DataFrame:
    return summary.filter(pl.col("step") == 0)


def after_hiding(summary: pl.DataFrame) -> pl.DataFrame:
    """The rows at each strategy's full budget."""
    last = pl.col("step").max().over(*cell_columns(summary), "strategy", "links")
    return summary.filter(pl.col("step") > 0, pl.col("step") == last)


def strongest(rows: pl.DataFrame) -> pl.DataFrame:
    """For each cell and method, in their order, the first of `rows` with the worst mean rank."""
    group = [*cell_columns(rows), "method"]
    worst = rows.filter(pl.col("mean_rank") == pl.col("mean_rank").max().over(group))
    first = worst.unique(group, keep="first", maintain_order=True)
    order = rows.select(group).unique(maintain_order=True)
    return _joined(order, first, group).select(rows.columns)


def _joined(left: pl.DataFrame, right: pl.DataFrame, on: list[str]) -> pl.DataFrame:
    return left.join(right, on, how="left", nulls_equal=True, maintain_order="left")


def overview(summary: pl.DataFrame) -> pl.DataFrame:
    """For each cell and method, the mean rank before hiding and after the strongest strategy."""
    group = [*cell_columns(summary), "method"]
    start = before_hiding(summary).select(*group, "cases", before="mean_rank")
    end = strongest(after_hiding(summary)).select(*group, after="mean_rank", strongest="strategy")
    return _joined(start, end, group)


def accuracy(summary: pl.DataFrame) -> pl.DataFrame:
    """How often each method finds the source, before hiding and at each strategy's full budget."""
    names = summary.columns
    last = pl.col("step") == pl.col("step").max().over(*cell_columns(summary), "strategy", "links")
    keys = [key for key in ("strategy", "links") if summary[key].n_unique() > 1]
    found = [key for key in ("top1", "top5", "coverage", "mean_suspects") if key in names]
    return summary.filter(last).select(*cell_columns(summary), *keys, "method", "cases", *found)


def exchange_rates(summary: pl.DataFrame) -> pl.DataFrame:
    group, rows = [*cell_columns(summary), "method"], after_hiding(summary)
    gain = pl.col("change") / pl.col("step")
    edges = strongest(rows.filter(~PLANTS, ~LIES)).select(
        *group, edge_strategy="strategy", per_edge=gain
    )
    planted = strongest(rows.filter(PLANTS)).select(
        *group, "links", confederate_strategy="strategy", per_confederate=gain
    )
    edge, confederate = pl.col("per_edge"), pl.col("per_confederate")
    rate = pl.when(edge > 0, confederate > 0).then(edge / confederate)
    both = _joined(edges, planted, group).filter(confederate.is_not_null())
    return both.with_columns(exchange_rate=rate).with_columns(
        pl.col("per_edge", "per_confederate", "exchange_rate").round(6)
    )
