"""Text in the order of a network's labels, without comparing Python strings."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from headwater._core.types import Ints

_FEW = 500


def label_order(names: Sequence[str]) -> Ints:
    """The positions of the distinct `names`: shorter ones first, then by code point."""
    lengths = np.fromiter(map(len, names), np.int64, len(names))
    joined = "".join(names)
    size = 1 if joined.isascii() else 4
    text = np.frombuffer(joined.encode("ascii" if size == 1 else "utf-32-be"), np.uint8)
    starts = (np.cumsum(lengths) - lengths) * size
    order = np.argsort(lengths.astype(np.min_scalar_type(lengths.max())), kind="stable")
    for group in np.split(order, np.flatnonzero(np.diff(lengths[order])) + 1):
        if len(group) <= _FEW:
            group[:] = sorted(group.tolist(), key=names.__getitem__)
        else:
            rows = sliding_window_view(text, lengths[group[0]] * size)[starts[group]]
            group[:] = group[_row_order(rows)]
    return order


def _row_order(rows: Ints) -> Ints:
    """Sort distinct rows of bytes as 64-bit words, leaving out the columns that never differ."""
    rows = rows[:, (rows != rows[0]).any(axis=0)]
    padded = np.zeros((len(rows), -(-rows.shape[1] // 8) * 8), np.uint8)
    padded[:, : rows.shape[1]] = rows
    words = padded.view(">u8").astype(np.uint64)
    order = np.argsort(words[:, 0])
    if (np.diff(words[order, 0]) == 0).any():
        order = np.lexsort(words.T[::-1])
    return order
