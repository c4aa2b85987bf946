"""Means and intervals, folded in a shard at a time so that memory stays flat."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import polars as pl
from scipy.special import stdtrit

from headwater._core.types import Floats
from headwater.io import table_csv
from headwater.study.storage._shard import KEYS

LEADING = ["network", *KEYS, "mean_rank", "ci95", "cases"]
VERDICT = ["coverage", "mean_suspects", "tampered"]
_TRAILING = ["top1", "top5", "change", "change_ci95", "fair_rank", "connected", "infected"]
MEASURED = ["mean_rank", "ci95", "cases", *_TRAILING, *VERDICT]


class Mean:
    """A mean over cases with a 95% interval over the clusters that they come in.

    With clusters of one size, that is Student's interval for the clusters' means.
    """

    def __init__(self) -> None:
        self.cases = self._clusters = self._size_squares = 0
        self._total = self._squares = self._cross = np.zeros(1)

    def add(self, cases: Floats, clustered: bool) -> None:
        """Add `cases` x rows, as one cluster or as one a case."""
        sums = cases.sum(axis=0, keepdims=True) if clustered else cases
        size = len(cases) if clustered else 1
        self.cases += len(cases)
        self._clusters += len(sums)
        self._size_squares += len(sums) * size**2
        self._total = self._total + sums.sum(axis=0)
        self._squares = self._squares + (sums**2).sum(axis=0)
        self._cross = self._cross + size * sums.sum(axis=0)

    @property
    def value(self) -> Floats:
        return self._total / self.cases

    @property
    def ci95(self) -> Floats:
        """Half the interval's width; NaN with a single cluster."""
        mean, count = self.value, self._clusters
        if count < 2:
            return np.full_like(mean, np.nan)
        spread = self._squares - 2 * mean * self._cross + mean**2 * self._size_squares
        spread[spread < 1e-13 * self._squares] = 0  # rounding, where every cluster agrees
        error = np.sqrt(spread * count / (count - 1)) / self.cases
        return np.asarray(stdtrit(count - 1, 0.975) * error)


def _cases(shard: pl.DataFrame, rows: int) -> dict[str, Floats]:
    """Each quantity as trials x rows."""

    def column(name: str) -> Floats:
        return shard[name].cast(pl.Float64).to_numpy().reshape(-1, rows)

    rank, ties = column("rank"), column("ties")
    methods = int((shard["step"][:rows] == 0).sum())
    return {
        "mean_rank": rank,
        "top1": np.clip((2 - rank) / (ties + 1), 0, 1),
        "top5": np.clip((6 - rank) / (ties + 1), 0, 1),
        "change": rank - np.tile(rank[:, :methods], rows // methods),
        "fair_rank": rank + ties / 2,
        "connected": column("connected"),
        "infected": column("infected"),
        "coverage": column("covered"),
        "mean_suspects": column("suspects"),
        "tampered": column("tampered"),
    }


def cell_summary(shards: Iterable[pl.DataFrame], clustered: bool) -> pl.DataFrame:
    """The rows of one cell. `clustered` takes intervals over shards, that is, over networks."""
    keys = pl.DataFrame(schema=KEYS)
    means: dict[str, Mean] = {}
    for shard in shards:
        if shard.is_empty():
            continue
        if keys.is_empty():
            keys = shard.filter(pl.col("trial") == shard["trial"][0]).select(*KEYS)
        for name, cases in _cases(shard, len(keys)).items():
            means.setdefault(name, Mean()).add(cases, clustered)
    columns = {name: mean.value for name, mean in means.items()}
    if means:
        columns |= {"ci95": means["mean_rank"].ci95, "change_ci95": means["change"].ci95}
        columns["cases"] = np.full(len(keys), means["mean_rank"].cases)
    series = (pl.Series(name, columns.get(name, []), pl.Float64) for name in MEASURED)
    measured = keys.hstack([column.round(6).fill_nan(None) for column in series])
    return measured.cast({"cases": pl.Int64})


def study_summary(labels: pl.DataFrame, cells: Iterable[pl.DataFrame]) -> pl.DataFrame:
    """The cells' rows under their `labels`, with the columns in their fixed order."""
    table = pl.concat(
        rows.hstack(labels[np.full(len(rows), number)]) for number, rows in enumerate(cells)
    )
    verdict = VERDICT if table["coverage"].is_not_null().any() else []
    return table.select(*LEADING, *labels.columns[1:], *_TRAILING, *verdict)


def as_csv(table: pl.DataFrame) -> str:
    flags = pl.col(pl.Boolean).cast(pl.String)
    return table_csv(table.columns, table.with_columns(flags).iter_rows())
