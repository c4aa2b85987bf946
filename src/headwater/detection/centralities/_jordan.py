"""The Jordan centre of the infected subgraph (Zhu and Ying 2016)."""

from __future__ import annotations

import numpy as np

from headwater._core.jit import kernel
from headwater._core.parallel import progress
from headwater._core.types import Floats, Ints
from headwater.detection._snapshot import Snapshot
from headwater.network import Graph

_BATCH = 64


def score(snapshot: Snapshot) -> Floats:
    """Minus the distance to the farthest infected node, within the infected subgraph.

    Each node that cannot be reached costs a further (infected - 1), so a larger component always
    outranks a smaller one.
    """
    graph, n = snapshot.subgraph, len(snapshot)
    member, sizes = graph.components.member, graph.components.sizes
    depth = _depths(graph, int(graph.components.order[graph.components.starts[sizes.argmax()]]))
    largest = np.flatnonzero(depth >= 0)
    # Search from the small components, then inward from the rim of the largest, until no node
    # that is left can be farther from anyone than what has been found.
    sources = np.append(np.flatnonzero(depth < 0), largest[np.argsort(-depth[largest])])
    farthest, open_nodes = np.zeros(n, np.int64), largest
    with progress("jordan", n) as advance:
        for start in range(0, n, 16 * _BATCH):
            if (left := depth[sources[start]]) >= 0:
                open_nodes = open_nodes[farthest[open_nodes] < depth[open_nodes] + left]
                if len(open_nodes) <= 16 * _BATCH:
                    _search_all(graph, open_nodes, farthest)
                    break
            _search_all(graph, sources[start : start + 16 * _BATCH], farthest)
            advance(min(16 * _BATCH, n - start))
    scores: Floats = 0.0 - (farthest + (n - sizes[member]) * (n - 1))
    return scores


def _depths(graph: Graph, start: int) -> Ints:
    """Distances from the middle of a long path in the component of `start`; -1 outside it."""
    one = graph.distances(int(graph.distances(start).argmax()))
    other = graph.distances(int(one.argmax()))
    return graph.distances(int(np.where(one < 0, graph.n, np.maximum(one, other)).argmin()))


def _search_all(graph: Graph, sources: Ints, farthest: Ints) -> None:
    """A call for each batch, so that Ctrl-C never waits long."""
    for first in range(0, len(sources), _BATCH):
        _search(*graph.csr, sources[first : first + _BATCH], farthest)


@kernel
def _search(indptr: Ints, indices: Ints, sources: Ints, farthest: Ints) -> None:
    """Raise `farthest` to each node's distance from any source, and each source's from any node.

    Up to 64 searches run at once, one bit each.
    """
    n = len(indptr) - 1
    seen, offered = np.zeros(n, np.uint64), np.zeros(n, np.uint64)
    frontier, touched = np.empty(n, np.int32), np.empty(n, np.int32)
    arrived = np.empty(n, np.uint64)
    for i in range(len(sources)):
        touched[i] = sources[i]
        offered[touched[i]] = np.uint64(1) << np.uint64(i)
    size, distance = len(sources), 0
    while size:
        alive = np.uint64(0)
        for i in range(size):
            frontier[i] = v = touched[i]
            arrived[i] = offered[v]
            seen[v] |= offered[v]
            alive |= offered[v]
            offered[v] = 0
            farthest[v] = max(farthest[v], distance)
        for i in range(len(sources)):
            if alive >> np.uint64(i) & np.uint64(1):
                farthest[sources[i]] = max(farthest[sources[i]], distance)
        reached = 0
        for i in range(size):
            for edge in range(indptr[frontier[i]], indptr[frontier[i] + 1]):
                w = indices[edge]
                new = arrived[i] & ~seen[w]
                if new:
                    if not offered[w]:
                        touched[reached] = w
                        reached += 1
                    offered[w] |= new
        size, distance = reached, distance + 1
