"""Label propagation based source identification (Wang, Wang, Pei and Ye 2017)."""

from __future__ import annotations

import math

import numpy as np
from scipy import sparse

from headwater._core.checks import probability
from headwater._core.errors import InputError
from headwater._core.types import Floats
from headwater.detection._snapshot import Snapshot

_PRECISION = 1e-14


def score(snapshot: Snapshot, *, alpha: float = 0.5) -> Floats:
    """Each case's label once +1 on the cases and -1 on all others have spread to a fixed point.

    That is (1 - alpha) (I - alpha S)^-1 Y, where Y holds the first labels, S is the adjacency
    matrix scaled on both sides by the root of the degrees, and `alpha` is the share of its label
    that a node takes from its neighbours.
    """
    alpha = probability("alpha", alpha)
    if not 0 < alpha <= 0.999:
        raise InputError(f"alpha must be above 0 and at most 0.999; got {alpha!r}.")
    graph = snapshot.graph
    indptr, indices = graph.csr
    scale = 1 / np.sqrt(np.maximum(graph.degrees(), 1))
    entries = alpha * np.repeat(scale, graph.degrees()) * scale[indices]
    spread = sparse.csr_array((entries, indices, indptr), shape=(graph.n, graph.n))
    own = np.full(graph.n, alpha - 1)
    own[snapshot.nodes] = 1 - alpha
    labels = own
    for _ in range(math.ceil(math.log(_PRECISION, alpha))):
        labels = spread @ labels + own
    return labels[snapshot.nodes].round(12)
