"""Node labels as a Polars column."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import polars as pl

from headwater._core.types import Label


def label_column(labels: Sequence[Label | None]) -> pl.Series:
    """Text or integers where all labels are such; otherwise the objects, unchanged."""
    labels = [x.item() if isinstance(x, np.integer | np.str_) else x for x in labels]
    kinds = {type(label) for label in labels if label is not None}
    if kinds <= {str}:
        return pl.Series(labels, dtype=pl.String)
    if kinds == {int} and all(abs(x) < 2**63 for x in labels if isinstance(x, int)):
        return pl.Series(labels, dtype=pl.Int64)
    return pl.Series(labels, dtype=pl.Object)
