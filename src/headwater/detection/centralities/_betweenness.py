"""Betweenness in the infected subgraph, by Brandes's algorithm (2001) on many sources at once."""

from __future__ import annotations

import math

import numpy as np

from headwater._core.jit import kernel
from headwater._core.parallel import in_pieces, total
from headwater._core.simd import aligned, any_lane, filled, lane_sum, loader, store, where
from headwater._core.types import Floats, Ints
from headwater.detection._reshape import renumbered
from headwater.detection._stack import Scored

_LANES = 8
_load = loader(_LANES)
_MOST_PATHS = 1e280


def score(snapshot: Scored) -> Floats:
    """Over unordered pairs of other infected nodes, the share of shortest paths through a node.

    Not normalised. Pairs with no path add nothing.
    """
    graph, (weight, parent, _) = snapshot.subgraph, snapshot.folded
    member, order, starts = graph.components
    scores = _pairs_split_by_trees(weight, parent, member, starts)
    core, weights = _clustered_core(*graph.csr, order, weight, parent)
    indptr, indices = renumbered(*graph.csr, core)
    if not len(indices):
        return scores

    def search(first: int, last: int) -> Floats:
        start, stop = first * _LANES, min(last * _LANES, len(core))
        sums, overflowed = _dependencies(indptr, indices, weights, start, stop)
        return _dependencies_in_logs(indptr, indices, weights, start, stop) if overflowed else sums

    batches = -(-len(core) // _LANES)
    cost = (4 * len(indices) + 30 * len(core)) / (len(snapshot.bounds) - 1)
    scores[core] += total(in_pieces(search, batches, cost=cost, title="betweenness")) / 2
    return scores


@kernel
def _pairs_split_by_trees(weight: Ints, parent: Ints, member: Ints, starts: Ints) -> Floats:
    """The pairs with one end in a tree below a node and the other end anywhere else."""
    twice = np.zeros(len(weight))
    for v in range(len(weight)):
        below, reach = weight[v] - 1.0, starts[member[v] + 1] - starts[member[v]]
        twice[v] += below * below + 2 * below * (reach - weight[v])
        if parent[v] >= 0:
            twice[parent[v]] -= float(weight[v]) * weight[v]
    for v in range(len(weight)):
        twice[v] /= 2
    return twice


@kernel
def _clustered_core(
    indptr: Ints, indices: Ints, order: Ints, weight: Ints, parent: Ints
) -> tuple[Ints, Floats]:
    """The core's nodes in runs of `_LANES` that lie close together, and their weights.

    Such sources reach any other node at few distinct distances, so they share most of their work.
    """
    free = np.empty(len(order), np.bool_)
    for v in range(len(order)):
        free[v] = parent[v] < 0
    result, weights = np.empty(len(order), np.int32), np.empty(len(order))
    done = 0
    for seed in order[::-1]:
        if not free[seed]:
            continue
        head = done
        result[done], free[seed] = seed, False
        done += 1
        while head < done and done % _LANES:
            v = result[head]
            head += 1
            for u in indices[indptr[v] : indptr[v + 1]]:
                if free[u] and done % _LANES:
                    result[done], free[u] = u, False
                    done += 1
            for u in indices[indptr[v] : min(indptr[v + 1], indptr[v] + 8)]:
                for w in indices[indptr[u] : indptr[u + 1] if done % _LANES else 0]:
                    if free[w] and done % _LANES:
                        result[done], free[w] = w, False
                        done += 1
    for i in range(done):
        weights[i] = weight[result[i]]
    return result[:done], weights[:done]


@kernel
def _dependencies(
    indptr: Ints, indices: Ints, weights: Floats, start: int, stop: int
) -> tuple[Floats, bool]:
    """Each node's weighted dependency on the sources ``start..stop-1``, and whether it overflowed.

    One lane follows one source. A *visit* is a node at one distance, with its path counts in the
    lanes that reach it at that distance and 0 in the others. Going out, a lane that has been
    visited holds -inf in `cell`, so later additions do not revive it. Coming back, `cell` holds
    (weight + dependency) / paths for the visits done so far, and a node's neighbours can have
    those only at the next distance. So neither pass tests distances.
    """
    n = len(indptr) - 1
    sums = np.zeros(n)
    cell, visit_paths = (
        aligned(_LANES * n, np.float64),
        aligned(_LANES * (_LANES * n + 1), np.float64),
    )
    visit_node, touched = np.empty(_LANES * n + 1, np.uint32), np.empty(n + 1, np.uint32)
    level_ends, listed = np.zeros(n + 3, np.int64), np.zeros(n, np.uint8)
    lane_weights = np.zeros(_LANES)
    zero = filled(_load(lane_weights, 0), 0.0)
    for v in range(n):
        store(cell, v, zero)
    for first in range(start, stop, _LANES):
        n_touched = min(_LANES, stop - first)
        for lane in range(n_touched):
            touched[lane] = first + lane
            cell[_LANES * (first + lane) + lane] = 1.0
            lane_weights[lane] = weights[first + lane]
        visits = levels = 0
        while n_touched:
            all_paths = zero
            for v in touched[:n_touched]:
                listed[v] = 0
                offered = _load(cell, v)
                paths = where(offered, offered, zero)
                store(cell, v, where(offered, filled(zero, -np.inf), offered))
                store(visit_paths, visits, paths)
                visit_node[np.uint64(visits)] = v
                visits += any_lane(offered)
                all_paths = all_paths + paths
            if lane_sum(all_paths) > _MOST_PATHS:
                return sums, True
            n_touched = 0
            for i in range(level_ends[levels], visits):
                u, paths = visit_node[np.uint64(i)], _load(visit_paths, i)
                for j in range(indptr[u], indptr[u + np.uint32(1)]):
                    w = indices[j]
                    store(cell, w, _load(cell, w) + paths)
                    touched[np.uint64(n_touched)] = w
                    n_touched += 1 - listed[w]
                    listed[w] = 1
            levels += 1
            level_ends[levels] = visits

        for v in visit_node[:visits]:
            store(cell, v, zero)
        source_weights = _load(lane_weights, 0)
        for level in range(levels - 1, 0, -1):
            for i in range(level_ends[level], level_ends[level + 1]):
                u, paths = visit_node[np.uint64(i)], _load(visit_paths, i)
                onward = zero
                for j in range(indptr[u], indptr[u + np.uint32(1)]):
                    onward = onward + _load(cell, indices[j])
                sums[u] += lane_sum(paths * onward * source_weights)
                store(visit_paths, i, where(paths, filled(zero, weights[u]) / paths + onward, zero))
            for i in range(level_ends[level], level_ends[level + 1]):
                u = visit_node[np.uint64(i)]
                store(cell, u, _load(cell, u) + _load(visit_paths, i))
        for v in visit_node[:visits]:
            store(cell, v, zero)
    return sums, False


@kernel
def _dependencies_in_logs(
    indptr: Ints, indices: Ints, weights: Floats, start: int, stop: int
) -> Floats:
    """`_dependencies` for graphs with more shortest paths than a float can count."""
    n = len(indptr) - 1
    sums, log_paths, dependency = np.zeros(n), np.zeros(n), np.zeros(n)
    distance, queue = np.full(n, -1, np.int64), np.empty(n, np.int64)
    for source in range(start, stop):
        queue[0], distance[source], log_paths[source] = source, 0, 0.0
        head, tail = 0, 1
        while head < tail:
            v = queue[head]
            head += 1
            for w in indices[indptr[v] : indptr[v + 1]]:
                if distance[w] < 0:
                    queue[tail], distance[w], log_paths[w] = w, distance[v] + 1, log_paths[v]
                    tail += 1
                elif distance[w] == distance[v] + 1:
                    log_paths[w] = np.logaddexp(log_paths[w], log_paths[v])
        for v in queue[tail - 1 : 0 : -1]:
            dependency[v] = 0.0
            for w in indices[indptr[v] : indptr[v + 1]]:
                if distance[w] == distance[v] + 1:
                    share = math.exp(log_paths[v] - log_paths[w])
                    dependency[v] += share * (weights[w] + dependency[w])
            sums[v] += weights[source] * dependency[v]
        for v in queue[:tail]:
            distance[v] = -1
    return sums
