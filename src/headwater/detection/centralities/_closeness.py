"""Closeness in the infected subgraph (Comin and da Fontoura Costa 2011)."""

from __future__ import annotations

import numpy as np

from headwater._core.jit import kernel
from headwater._core.parallel import in_pieces, total
from headwater._core.simd import aligned, any_lane, bit_count, filled, loader, store
from headwater._core.types import Floats, Ints
from headwater.detection._stack import Scored
from headwater.detection.centralities._bitsets import WIDTH, add_member, tally

_BATCH = 2 * WIDTH
_load = loader(8)


def score(snapshot: Scored, *, candidates: Ints | None = None) -> Floats:
    """1 / the sum of distances to the other infected nodes; 0 if there is none.

    A node that cannot be reached counts as the longest distance possible, (infected - 1).
    """
    n = len(snapshot)
    _, order, starts = snapshot.subgraph.components
    indptr, indices = snapshot.by_component
    # Neighbours in breadth-first order lie close together, so their searches overlap.
    by_source = candidates is not None
    sources = np.arange(n) if candidates is None else np.flatnonzero(np.isin(order, candidates))

    def search(first: int, last: int) -> Ints:
        return _distance_sums(indptr, indices, sources[first * _BATCH : last * _BATCH], by_source)

    batches = -(-len(sources) // _BATCH)
    cost = (10 * len(indices) + 50 * n) / min(batches, len(snapshot.bounds) - 1)
    sums = total(in_pieces(search, batches, cost=cost, title="closeness"))
    scores = _inverted(sums, order, starts, snapshot.bounds)
    return scores if candidates is None else scores[candidates]


@kernel
def _inverted(sums: Ints, order: Ints, starts: Ints, bounds: Ints) -> Floats:
    scores, state = np.zeros(len(order)), 0
    for part in range(len(starts) - 1):
        state += starts[part] == bounds[state + 1]
        n = bounds[state + 1] - bounds[state]
        unreachable = n - (starts[part + 1] - starts[part])
        for i in range(starts[part], starts[part + 1] if n > 1 else 0):
            scores[order[i]] = 1 / (sums[i] + unreachable * (n - 1))
    return scores


@kernel
def _distance_sums(indptr: Ints, indices: Ints, sources: Ints, by_source: bool) -> Ints:
    """Breadth-first search from 512 sources at once, one bit each.

    Gives each node's total distance to the sources, which needs only a count of bits; or, if
    `by_source`, each source's total distance to all nodes.
    """
    n = len(indptr) - 1
    sums = np.zeros(n, np.int64)
    offered, seen = aligned(8 * n, np.uint64), aligned(8 * n, np.uint64)
    frontier_sets = aligned(8 * n + 8, np.uint64)
    frontier, touched = np.empty(n + 1, np.uint32), np.empty(n + 1, np.uint32)
    listed = np.zeros(n, np.uint8)
    scratch, counts = np.empty(32, np.uint64), np.zeros(_BATCH, np.int64)
    zero = filled(_load(seen, 0), 0)
    for first in range(0, len(sources), _BATCH):
        batch = sources[first : first + _BATCH]
        for v in range(n):
            store(offered, v, zero)
            store(seen, v, zero)
        for i, v in enumerate(batch):
            add_member(offered, 2 * v + i // WIDTH, i % WIDTH)
            touched[i] = v
        n_touched, distance = len(batch), 0
        while n_touched:
            size = 0
            for v in touched[:n_touched]:
                listed[v] = 0
                known = _load(offered, v)
                new = known ^ _load(seen, v)
                store(seen, v, known)
                store(frontier_sets, size, new)
                frontier[np.uint64(size)] = v
                size += any_lane(new)
            if by_source:
                tally(frontier_sets, 0, 2 * size, 2, scratch, counts, WIDTH)
                tally(frontier_sets, 1, 2 * size, 2, scratch, counts[WIDTH:], WIDTH)
                for i, v in enumerate(batch):
                    sums[v] += distance * counts[i]
                    counts[i] = 0
            n_touched = 0
            for i in range(size):
                u, new = frontier[i], _load(frontier_sets, i)
                if not by_source:
                    sums[u] += distance * bit_count(new)
                for j in range(indptr[u], indptr[u + np.uint32(1)]):
                    w = indices[j]
                    store(offered, w, _load(offered, w) | new)
                    touched[np.uint64(n_touched)] = w
                    n_touched += 1 - listed[w]
                    listed[w] = 1
            distance += 1
    return sums
