"""The Short-Fat Tree algorithm (Zhu and Ying 2016)."""

from __future__ import annotations

import numpy as np

from headwater._core.parallel import in_pieces
from headwater._core.types import Floats, Ints
from headwater.detection._snapshot import Snapshot


def score(snapshot: Snapshot, *, candidates: Ints | None = None) -> Floats:
    """The score of `jordan`, plus a fraction that grows with the boundary node degree.

    A case's boundary is the cases farthest from it in the infected subgraph. Their degree counts
    their ties in the whole network, less the one by which each was reached.
    """
    graph, n = snapshot.subgraph, len(snapshot)
    roots = np.arange(n) if candidates is None else candidates
    onward = np.maximum(snapshot.degrees - 1, 0)

    def one(root: int) -> float:
        hops = graph.distances(root)
        height = int(hops.max())
        fatness = int(onward[hops == height].sum()) / (1 + int(onward.sum()))
        return fatness - height - int((hops < 0).sum()) * (n - 1)

    def some(start: int, stop: int) -> Floats:
        return np.array([one(root) for root in roots[start:stop].tolist()])

    cost = 10 * (n + graph.n_edges) + 20_000
    return np.concatenate([*in_pieces(some, len(roots), cost=cost, title="short-fat-tree")])
