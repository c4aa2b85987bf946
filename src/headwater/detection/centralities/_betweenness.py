"""Betweenness in the infected subgraph, by Brandes's algorithm (2001) on many sources at once."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from headwater._core.jit import inline, kernel
from headwater._core.parallel import in_pieces, total
from headwater._core.simd import aligned, any_lane, filled, lane_sum, loader, store, where
from headwater._core.types import Floats, Ints
from headwater.detection._stack import Scored

_LANES = 8
_load = loader(_LANES)
_MOST_PATHS = 1e280
_STEP = 4  # rows are padded to a multiple of this, and read that many at a time
_LONG_ROW = 6  # steps, from which the cost of a mispredicted end of row no longer matters


def score(snapshot: Scored) -> Floats:
    """Over unordered pairs of other infected nodes, the share of shortest paths through a node.

    Not normalised. Pairs with no path add nothing.
    """
    graph, (weight, parent, _) = snapshot.subgraph, snapshot.folded
    member, order, starts = graph.components
    scores = _pairs_split_by_trees(weight, parent, member, starts)
    core, weights = _clustered_core(*graph.csr, order, weight, parent)
    indptr, indices = _padded_rows(*graph.csr, core)
    if not len(indices):
        return scores
    # The core's components lie end to end. Within each, rows of one length are taken together.
    part = -member[core].astype(np.int64)
    spans = np.searchsorted(part, part), np.searchsorted(part, part, "right")
    lengths = np.minimum(np.diff(indptr) // _STEP, _LONG_ROW).astype(np.int64)
    by_length = np.argsort(part * (_LONG_ROW + 1) + lengths, kind="stable").astype(np.uint32)

    def search(first: int, last: int) -> Floats:
        start, stop = first * _LANES, min(last * _LANES, len(core))
        sums, overflowed = _dependencies(indptr, indices, weights, *spans, by_length, start, stop)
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
def _padded_rows(indptr: Ints, indices: Ints, nodes: Ints) -> tuple[Ints, Ints]:
    """The subgraph on `nodes` by position. Rows are filled up with the spare node after them."""
    place, room = np.full(len(indptr) - 1, -1, np.int32), 1
    for i, v in enumerate(nodes):
        place[v] = i
        room += indptr[v + 1] - indptr[v] + _STEP
    starts, rows = np.zeros(len(nodes) + 1, np.uint64), np.empty(room, np.uint32)
    used = 0
    for i, v in enumerate(nodes):
        for j in range(np.uint64(indptr[v]), np.uint64(indptr[v + 1])):
            w = place[np.uint32(indices[j])]
            rows[np.uint64(used)] = w
            used += w >= 0
        for spare in range(_STEP):
            rows[np.uint64(used + spare)] = len(nodes)
        starts[i + 1] = used = -(-used // _STEP) * _STEP
    return starts, rows[:used]


@inline
def _row_sum(indptr: Ints, indices: Ints, v: np.uint32, cells: Floats, zero: Any) -> Any:
    found, j, end = zero, indptr[v], indptr[v + np.uint32(1)]
    while j < end:
        a, b = _load(cells, indices[j]), _load(cells, indices[j + np.uint64(1)])
        c, d = _load(cells, indices[j + np.uint64(2)]), _load(cells, indices[j + np.uint64(3)])
        found = found + ((a + b) + (c + d))
        j += np.uint64(_STEP)
    return found


@inline
def _add_to_row(indptr: Ints, indices: Ints, v: np.uint32, cells: Floats, amount: Any) -> None:
    j, end = indptr[v], indptr[v + np.uint32(1)]
    while j < end:
        for k in range(np.uint64(_STEP)):
            w = indices[j + k]
            store(cells, w, _load(cells, w) + amount)
        j += np.uint64(_STEP)


@inline
def _length(indptr: Ints, v: np.uint32) -> int:
    return int(np.int64(indptr[v + np.uint32(1)] - indptr[v]))


@kernel
def _dependencies(
    indptr: Ints,
    indices: Ints,
    weights: Floats,
    span_starts: Ints,
    span_ends: Ints,
    by_length: Ints,
    start: int,
    stop: int,
) -> tuple[Floats, bool]:
    """Each node's weighted dependency on the sources ``start..stop-1``, and whether it overflowed.

    One lane follows one source. A *visit* is a node at one distance, with its path counts in the
    lanes that reach it at that distance and 0 in the others. A node is *open* until every lane has
    reached it. Going out, each level is found from the side that has fewer edges: the last level
    offers its paths, or the open nodes ask for them. Coming back, `cell` holds
    (weight + dependency) / paths for the visits done so far, and a node's neighbours can have
    those only at the next distance. So neither pass tests distances.
    """
    n = len(indptr) - 1
    sums = np.zeros(n)
    cell, known = aligned(_LANES * (n + 1), np.float64), aligned(_LANES * (n + 1), np.float64)
    visit_paths = aligned(_LANES * (_LANES * n + 1), np.float64)
    visit_node, level_ends = np.empty(_LANES * n + 1, np.uint32), np.zeros(n + 3, np.int64)
    touched, still_open = np.empty(n + 1, np.uint32), np.empty(n + 1, np.uint32)
    listed, is_open = np.zeros(n + 1, np.uint8), np.full(n, 1, np.uint8)
    lane_weights = np.zeros(_LANES)
    zero = filled(_load(lane_weights, 0), 0.0)
    for v in range(n + 1):
        store(cell, v, zero)
        store(known, v, zero)
    listed[n] = 1
    for first in range(start, stop, _LANES):
        n_touched = min(_LANES, stop - first)
        store(lane_weights, 0, zero)
        for lane in range(n_touched):
            touched[lane] = first + lane
            cell[_LANES * (first + lane) + lane] = 1.0
            lane_weights[lane] = weights[first + lane]
        source_weights = _load(lane_weights, 0)
        low, high = span_starts[first], span_ends[first + n_touched - 1]
        unfinished, open_edges = by_length[low:high], np.int64(indptr[high] - indptr[low])
        offered_to, visits, levels = touched[:n_touched], 0, 0
        while True:
            for v in offered_to:
                paths = where(_load(known, v), zero, _load(cell, v))
                store(cell, v, zero)
                store(visit_paths, visits, paths)
                visit_node[np.uint64(visits)], listed[v] = v, 0
                visits += any_lane(paths)
            if visits == level_ends[levels]:
                break
            all_paths, level_edges = zero, 0
            for i in range(level_ends[levels], visits):
                v, paths = visit_node[np.uint64(i)], _load(visit_paths, i)
                so_far = _load(known, v) + paths
                store(known, v, so_far)
                is_open[v] = remains = any_lane(where(so_far, zero, source_weights))
                level_edges += _length(indptr, v)
                open_edges -= _length(indptr, v) * (1 - remains)
                all_paths = all_paths + paths
            if lane_sum(all_paths) > _MOST_PATHS:
                return sums, True
            level_start, levels = level_ends[levels], levels + 1
            level_ends[levels] = visits

            if 2 * level_edges < len(unfinished) and level_edges < open_edges:
                n_touched = 0
                for i in range(level_start, visits):
                    v, paths = visit_node[np.uint64(i)], _load(visit_paths, i)
                    for j in range(indptr[v], indptr[v + np.uint32(1)]):
                        w = indices[j]
                        store(cell, w, _load(cell, w) + paths)
                        touched[np.uint64(n_touched)] = w
                        n_touched += 1 - listed[w]
                        listed[w] = 1
                offered_to = touched[:n_touched]
                continue
            n_open = 0
            for v in unfinished:
                still_open[np.uint64(n_open)] = v
                n_open += is_open[v]
            offered_to = unfinished = still_open[:n_open]
            if 2 * open_edges < 3 * level_edges:
                for v in unfinished:
                    paths = where(_load(known, v), zero, _row_sum(indptr, indices, v, known, zero))
                    store(visit_paths, visits, paths)
                    visit_node[np.uint64(visits)] = v
                    visits += any_lane(paths)
                offered_to = touched[:0]
            else:
                for i in range(level_start, visits):
                    v = visit_node[np.uint64(i)]
                    _add_to_row(indptr, indices, v, cell, _load(visit_paths, i))

        reached = by_length[low:high] if high - low < visits else visit_node[:visits]
        for v in reached:
            store(cell, v, zero)
            store(known, v, zero)
            is_open[v] = 1
        store(cell, n, zero)
        for level in range(levels - 1, 0, -1):
            for i in range(level_ends[level], level_ends[level + 1]):
                v, paths, onward = visit_node[np.uint64(i)], _load(visit_paths, i), zero
                if level < levels - 1:
                    onward = _row_sum(indptr, indices, v, cell, zero)
                    sums[v] += lane_sum(paths * onward * source_weights)
                store(visit_paths, i, where(paths, filled(zero, weights[v]) / paths + onward, zero))
            for i in range(level_ends[level], level_ends[level + 1] if level > 1 else 0):
                v = visit_node[np.uint64(i)]
                store(cell, v, _load(cell, v) + _load(visit_paths, i))
        for v in reached:
            store(cell, v, zero)
    return sums, False


@kernel
def _dependencies_in_logs(
    indptr: Ints, indices: Ints, weights: Floats, start: int, stop: int
) -> Floats:
    """`_dependencies` for graphs with more shortest paths than a float can count."""
    n = len(indptr) - 1
    sums, log_paths, dependency = np.zeros(n), np.zeros(n), np.zeros(n)
    distance, queue = np.full(n + 1, -1, np.int64), np.empty(n, np.int64)
    distance[n] = n + 1  # the spare node is never new, and never the next on a path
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
