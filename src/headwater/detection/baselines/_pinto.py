"""The estimator for sparse observers of Pinto, Thiran and Vetterli (2012)."""

from __future__ import annotations

import math

import numpy as np

from headwater._core.checks import positive
from headwater._core.jit import kernel
from headwater._core.parallel import in_pieces
from headwater._core.types import Floats, Ints
from headwater.detection._ranking import Ranking
from headwater.detection._snapshot import Snapshot


def score(
    snapshot: Snapshot,
    *,
    delay: float | None = None,
    delay_sd: float | None = None,
    unseen: bool = False,
) -> Ranking:
    """The log density of the differences between onsets, in each node's breadth-first tree.

    Each tie delays the spread by a normal time with mean `delay` and deviation `delay_sd`. Either
    defaults to its likeliest value for each node. With `unseen`, nodes that are no recorded case
    are ranked too. A node that reaches fewer dated cases than another scores minus infinity.
    """
    ranked = snapshot.with_unseen() if unseen else snapshot
    logs = log_densities(snapshot, ranked.nodes, delay, delay_sd)
    return Ranking("pinto", ranked, logs, logs=True)


def log_densities(
    snapshot: Snapshot, roots: Ints, delay: float | None = None, delay_sd: float | None = None
) -> Floats:
    """The scores of these nodes of the network."""
    graph = snapshot.graph
    times = np.full(graph.n, np.nan)
    times[snapshot.nodes] = snapshot.onsets - np.nanmin(snapshot.onsets)

    def some(start: int, stop: int) -> Floats:
        return _contrasts(*graph.csr, times, roots[start:stop])

    cost = 20 * (graph.n + graph.n_edges)
    sums = np.vstack([*in_pieces(some, len(roots), cost=cost, title="pinto")])
    reached, log_determinant, time_time, time_hops, hops_hops = sums.T
    mean = np.maximum(time_hops, 0) / np.maximum(hops_hops, 1e-12)
    if delay is not None:
        mean = np.full(len(roots), positive("delay", delay))
    squares = np.maximum(time_time - 2 * mean * time_hops + mean**2 * hops_hops, 0)
    count = np.maximum(reached - 1, 0)
    variance = np.maximum(squares / np.maximum(count, 1), (1e-3 * (np.nanmax(times) or 1)) ** 2)
    if delay_sd is not None:
        variance = np.full(len(roots), positive("delay_sd", delay_sd) ** 2)
    logs = -(squares / variance + count * np.log(2 * np.pi * variance) + log_determinant) / 2
    return np.where(reached == reached.max(), logs, -np.inf)


@kernel
def _contrasts(indptr: Ints, indices: Ints, times: Floats, roots: Ints) -> Floats:
    """For each root: the dated nodes in reach, and the sums that make up their normal density.

    Felsenstein's (1973) independent contrasts give those in one pass up the tree, where the
    covariance matrix would cost the cube of the number of observers.
    """
    n, sums = len(times), np.zeros((len(roots), 5))
    order, parent, depth = np.empty(n, np.int64), np.empty(n, np.int64), np.empty(n, np.int64)
    time, hops, variance = np.empty(n), np.empty(n), np.empty(n)
    for k in range(len(roots)):
        for v in range(n):
            depth[v] = -1
        order[0], depth[roots[k]], size, done = roots[k], 0, 1, 0
        while done < size:
            v = order[done]
            done += 1
            dated = not math.isnan(times[v])
            time[v], hops[v], variance[v] = times[v], depth[v], 0.0 if dated else np.inf
            sums[k, 0] += dated
            for entry in range(indptr[v], indptr[v + 1]):
                w = indices[entry]
                if depth[w] < 0:
                    order[size], parent[w], depth[w] = w, v, depth[v] + 1
                    size += 1
        for place in range(size - 1, 0, -1):
            v = order[place]
            above, own = parent[v], variance[v] + 1
            if own < np.inf and variance[above] == np.inf:
                time[above], hops[above], variance[above] = time[v], hops[v], own
            elif own < np.inf:
                total = own + variance[above]
                later, farther = time[v] - time[above], hops[v] - hops[above]
                sums[k, 1] += math.log(total)
                sums[k, 2] += later * later / total
                sums[k, 3] += later * farther / total
                sums[k, 4] += farther * farther / total
                share = variance[above] / total
                time[above] += share * later
                hops[above] += share * farther
                variance[above] = share * own
    return sums
