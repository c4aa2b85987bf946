"""Rumor centrality (Shah and Zaman 2011)."""

from __future__ import annotations

import math

import numpy as np

from headwater._core.jit import inline, kernel
from headwater._core.parallel import in_pieces
from headwater._core.simd import lowest_bit
from headwater._core.types import Floats, Ints
from headwater.detection._reshape import renumbered
from headwater.detection._stack import Scored


def score(snapshot: Scored, *, candidates: Ints | None = None) -> Floats:
    """ln(n! / the product of subtree sizes) in the breadth-first tree rooted at each node.

    The search takes neighbours in label order, and n is the size of the node's component. The
    scores in a smaller component are lowered to below all those in any larger one.
    """
    graph, (weight, parent, peeled) = snapshot.subgraph, snapshot.folded
    member, _, starts = graph.components
    core, weights, core_reach, logs = _core_of(weight, parent, member)
    indptr, indices = renumbered(*graph.csr, core)
    word_starts, words, masks = _as_words(indptr, indices)
    by_words = 2 * len(words) < len(indices)
    roots = np.arange(len(core))
    if candidates is not None:
        roots = np.unique(np.searchsorted(core, _hung_from(parent, peeled)[candidates]))

    def search(start: int, stop: int) -> Floats:
        if by_words:
            return _log_products_by_words(
                word_starts, words, masks, weights, core_reach, logs, roots[start:stop]
            )
        return _log_products(indptr, indices, weights, core_reach, logs, roots[start:stop])

    cost = (3 * len(words) + 5 * len(core)) / (len(snapshot.bounds) - 1)
    found = np.concatenate(list(in_pieces(search, len(roots), cost=cost, title="rumor")))
    base = _lowered_log_factorials(starts, snapshot.bounds)
    scores = _unfold(core[roots], found, weight, parent, peeled, member, starts, base, logs)
    return scores if candidates is None else scores[candidates]


@kernel
def _core_of(weight: Ints, parent: Ints, member: Ints) -> tuple[Ints, Ints, Ints, Floats]:
    """The core's nodes, their weights, how many of them each can reach, and a table of logs."""
    n = len(weight)
    core, weights, reach = np.empty(n, np.int32), np.empty(n, np.int32), np.empty(n, np.int32)
    in_part, logs = np.zeros(n, np.int32), np.zeros(n + 1)
    count = 0
    for v in range(n):
        logs[v + 1] = math.log(v + 1)
        if parent[v] < 0:
            core[count], weights[count] = v, weight[v]
            in_part[member[v]] += 1
            count += 1
    for i in range(count):
        reach[i] = in_part[member[core[i]]]
    return core[:count], weights[:count], reach[:count], logs


@kernel
def _hung_from(parent: Ints, peeled: Ints) -> Ints:
    """The core node that each node is folded into."""
    root = np.arange(len(parent))
    for v in peeled[::-1]:
        root[v] = root[parent[v]]
    return root


@kernel
def _as_words(indptr: Ints, indices: Ints) -> tuple[Ints, Ints, Ints]:
    """Each sorted row as the 64-bit words of a bit set that are not empty."""
    starts = np.zeros(len(indptr), np.uint64)
    words, masks = np.empty(len(indices), np.uint32), np.zeros(len(indices), np.uint64)
    used = 0
    for v in range(len(indptr) - 1):
        last = -1
        for w in indices[indptr[v] : indptr[v + 1]]:
            word = int(np.int64(w) >> 6)
            used += word != last
            words[used - 1] = last = word
            masks[used - 1] |= np.uint64(1) << np.uint64(w & 63)
        starts[v + 1] = used
    return starts, words[:used], masks[:used]


@inline
def _log_product(
    queue: Ints, above: Ints, count: int, weights: Ints, logs: Floats, below: Ints
) -> float:
    """The sum of ln(subtree size) over a finished search. Leaves `below` all zeros again."""
    total = 0.0
    for back in range(count):
        i = np.uint64(count - 1 - back)
        size = below[i] + weights[queue[i]]
        below[above[i]] += size
        below[i] = 0
        total += logs[np.uint64(size)]
    return total


@kernel
def _log_products(
    indptr: Ints, indices: Ints, weights: Ints, reach: Ints, logs: Floats, roots: Ints
) -> Floats:
    """One search a root, with no branch on whether a neighbour is new."""
    n = len(indptr) - 1
    result = np.empty(len(roots))
    queue, above = np.zeros(n + 1, np.uint32), np.zeros(n + 1, np.uint32)
    unseen, below = np.full(n, 1, np.uint8), np.zeros(n, np.int32)
    for r, root in enumerate(roots):
        queue[0], unseen[root] = root, 0
        head, tail, count = 0, 1, reach[root]
        while tail < count:
            v = queue[np.uint64(head)]
            for j in range(indptr[v], indptr[v + np.uint32(1)]):
                w = indices[j]
                queue[np.uint64(tail)], above[np.uint64(tail)] = w, head
                tail += unseen[w]
                unseen[w] = 0
            head += 1
        result[r] = _log_product(queue, above, count, weights, logs, below)
        for v in queue[:count]:
            unseen[v] = 1
    return result


@kernel
def _log_products_by_words(
    starts: Ints, words: Ints, masks: Ints, weights: Ints, reach: Ints, logs: Floats, roots: Ints
) -> Floats:
    """The same searches for dense graphs, testing up to 64 neighbours at a time."""
    n = len(starts) - 1
    result = np.empty(len(roots))
    queue, above = np.zeros(n, np.uint32), np.zeros(n, np.uint32)
    seen, below = np.zeros(n // 64 + 1, np.uint64), np.zeros(n, np.int32)
    for r, root in enumerate(roots):
        queue[0] = root
        seen[root >> 6] = np.uint64(1) << np.uint64(root & 63)
        head, tail, count = 0, 1, reach[root]
        while tail < count:
            v = queue[np.uint64(head)]
            for j in range(starts[v], starts[v + np.uint32(1)]):
                new = masks[j] & ~seen[words[j]]
                if new:
                    seen[words[j]] |= new
                    while new:
                        queue[np.uint64(tail)] = 64 * words[j] + lowest_bit(new)
                        above[np.uint64(tail)] = head
                        tail += 1
                        new &= new - np.uint64(1)
            head += 1
        result[r] = _log_product(queue, above, count, weights, logs, below)
        for v in queue[:count]:
            seen[v >> np.uint32(6)] = 0
    return result


@kernel
def _lowered_log_factorials(starts: Ints, bounds: Ints) -> Floats:
    """ln(size!) for each component, lowered if its state has larger ones."""
    base, lowered = np.empty(len(starts) - 1), np.empty(bounds[-1] + 1)
    first = stop = 0
    for state in range(len(bounds) - 1):
        for size in range(bounds[state + 1] - bounds[state] + 1):
            lowered[size] = np.nan
        first, largest = stop, 0
        while starts[stop] < bounds[state + 1]:
            size = starts[stop + 1] - starts[stop]
            lowered[size], largest = 0.0, max(largest, size)
            stop += 1
        # A component of s nodes scores from 0 to ln((s - 1)!), so this much lowering is enough.
        so_far = 0.0
        for smaller in range(largest - 1, 0, -1):
            if lowered[smaller] == 0:
                so_far += math.lgamma(smaller) + 1
                lowered[smaller] = so_far
        for part in range(first, stop):
            size = starts[part + 1] - starts[part]
            base[part] = math.lgamma(size + 1) - lowered[size]
    return base


@kernel
def _unfold(
    roots: Ints,
    log_products: Floats,
    weight: Ints,
    parent: Ints,
    peeled: Ints,
    member: Ints,
    starts: Ints,
    base: Floats,
    logs: Floats,
) -> Floats:
    """Scores for all nodes from the core's. Moving the root along a tree edge changes two sizes."""
    for v in peeled:
        base[member[v]] -= logs[weight[v]]
    scores = np.zeros(len(weight))
    for i, v in enumerate(roots):
        scores[v] = base[member[v]] - log_products[i]
    for v in peeled[::-1]:
        size = starts[member[v] + 1] - starts[member[v]]
        scores[v] = scores[parent[v]] + logs[weight[v]] - logs[size - weight[v]]
    return scores
