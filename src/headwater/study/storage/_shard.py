"""A unit's raw ranks as Parquet: one row for each trial, state and method, in that order."""

from __future__ import annotations

import io
import json
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import polars as pl

if TYPE_CHECKING:
    from headwater.study.design._cell import Cell
    from headwater.study.engine._units import Outcome

_REVISIONS = "headwater.revisions"
KEYS = pl.Schema({"strategy": pl.String, "links": pl.Int64, "step": pl.Int64, "method": pl.String})
_MEASURES = pl.Schema(
    {
        "rank": pl.Int32,
        "ties": pl.Int32,
        "connected": pl.Boolean,
        "suspects": pl.Int32,
        "covered": pl.Boolean,
        "tampered": pl.Boolean,
    }
)


def label_table(labels: Sequence[Mapping[str, Any]]) -> pl.DataFrame:
    """One row a cell: its network and swept values, each column of one type."""
    return pl.DataFrame(
        [pl.Series(key, [cell.get(key) for cell in labels], strict=False) for key in labels[0]]
    )


def to_parquet(labels: pl.DataFrame, cell: Cell, replicate: int, outcome: Outcome) -> bytes:
    """`labels` is the cell's row of `label_table`."""
    rows = [(*state, method.name) for state in cell.states for method in cell.methods]
    keys = pl.DataFrame(rows, KEYS, orient="row")
    trials = pl.DataFrame(
        {
            "replicate": pl.Series([replicate] * len(outcome.trials), dtype=pl.Int32),
            "trial": pl.Series(outcome.trials, dtype=pl.Int64),
            "evader": pl.Series([_encodable(name) for name in outcome.evaders], dtype=pl.String),
            "infected": pl.Series(outcome.infected, dtype=pl.Int32),
        }
    )
    measures = pl.DataFrame(
        dict(zip(_MEASURES, outcome.values.reshape(-1, len(_MEASURES)).T, strict=True))
    ).select(pl.when(pl.col(k) >= 0).then(pl.col(k)).cast(t) for k, t in _MEASURES.items())
    trial, key = np.divmod(np.arange(len(measures)), len(keys))
    parts = (labels[np.zeros_like(key)], trials[trial], keys[key], measures)
    out = io.BytesIO()
    table = pl.DataFrame([column for part in parts for column in part])
    table.write_parquet(out, metadata={_REVISIONS: json.dumps(cell.revisions)})
    return out.getvalue()


def _encodable(name: str) -> str:
    return name.encode(errors="backslashreplace").decode()


def from_parquet(data: bytes) -> pl.DataFrame:
    return pl.read_parquet(io.BytesIO(data))


def revisions_in(data: bytes) -> dict[str, int]:
    """The revisions that a shard records. What it does not list, it used at revision 1."""
    found: dict[str, int] = json.loads(
        pl.read_parquet_metadata(io.BytesIO(data)).get(_REVISIONS, "{}")
    )
    return found
