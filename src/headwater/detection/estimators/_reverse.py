"""The pairing of a graph's directed edges, which message passing needs."""

from __future__ import annotations

import numpy as np

from headwater._core.jit import kernel
from headwater._core.types import Ints


@kernel
def reverse_edges(indptr: Ints, indices: Ints) -> Ints:
    """For each entry (i, j) of the sorted rows, the place of (j, i)."""
    cursor = indptr.copy()
    reverse = np.empty(len(indices), np.int64)
    for edge in range(len(indices)):
        reverse[edge] = cursor[indices[edge]]
        cursor[indices[edge]] += 1
    return reverse
