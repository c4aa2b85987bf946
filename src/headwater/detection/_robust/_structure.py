"""Kernels that measure the network around the infected nodes."""

from __future__ import annotations

import numpy as np

from headwater._core.jit import kernel
from headwater._core.types import Floats, Ints

# Sharing a neighbour with more ties than this says little, and looking costs its degree squared.
_CROWD = 64


@kernel
def core_numbers(indptr: Ints, indices: Ints) -> Ints:
    """The largest k such that each node is in a subgraph of least degree k (Batagelj 2003)."""
    n = len(indptr) - 1
    core = np.empty(n, np.int64)
    first = np.zeros(n + 2, np.int64)
    for v in range(n):
        core[v] = indptr[v + 1] - indptr[v]
        first[core[v] + 2] += 1
    for k in range(n + 1):
        first[k + 1] += first[k]
    order, place = np.empty(n, np.int64), np.empty(n, np.int64)
    for v in range(n):
        place[v] = first[core[v] + 1]
        order[place[v]] = v
        first[core[v] + 1] += 1
    for i in range(n):
        v = order[i]
        for edge in range(indptr[v], indptr[v + 1]):
            w = indices[edge]
            if core[w] > core[v]:
                front = first[core[w]]
                other = order[front]
                order[front], order[place[w]] = w, other
                place[other], place[w] = place[w], front
                first[core[w]] += 1
                core[w] -= 1
    return core


@kernel
def clustering(indptr: Ints, indices: Ints, nodes: Ints, position: Ints) -> float:
    """How often two ties of an uninfected neighbour of `nodes` are closed by a third.

    Uninfected nodes are not planted, so planted cliques do not move this figure.
    """
    mark = np.full(len(position), -1, np.int64)
    seen = np.zeros(len(position), np.bool_)
    closed, ties = 0.0, 4.0
    for v in nodes:
        for edge in range(indptr[v], indptr[v + 1]):
            w = indices[edge]
            degree = indptr[w + 1] - indptr[w]
            if position[w] >= 0 or seen[w] or degree < 2 or degree > _CROWD:
                continue
            seen[w] = True
            for at in range(indptr[w], indptr[w + 1]):
                mark[indices[at]] = w
            pairs = small = 0
            for at in range(indptr[w], indptr[w + 1]):
                x = indices[at]
                if indptr[x + 1] - indptr[x] <= _CROWD:
                    small += 1
                    for far in range(indptr[x], indptr[x + 1]):
                        pairs += mark[indices[far]] == w
            closed += pairs / (degree - 1)
            ties += small
    return closed / ties


@kernel
def near_misses(
    indptr: Ints, indices: Ints, nodes: Ints, position: Ints, group: Ints, start: int, stop: int
) -> Floats:
    """For each infected node, its two-step paths to the positions `start:stop` of other groups.

    A path counts 1 / (degree - 1) of its middle node: the chance that a tie made by following a
    friend to one of their friends takes it.
    """
    found = np.zeros(len(nodes))
    for i in range(start, stop):
        for edge in range(indptr[nodes[i]], indptr[nodes[i] + 1]):
            middle = indices[edge]
            degree = indptr[middle + 1] - indptr[middle]
            for at in range(indptr[middle], indptr[middle + 1] if degree <= _CROWD else 0):
                j = position[indices[at]]
                if j >= 0 and group[j] != group[i]:
                    found[j] += 1 / (degree - 1)
    return found


@kernel
def lost_tie_odds(counts: Ints) -> Floats:
    """(d + 1) P(d + 1) / P(d) for each degree d, from smoothed `counts` of the degrees.

    A node seen with degree d has lost a tie in proportion to this (Robbins' formula). A degree
    that nobody else has, just under one that many have, is thus a sign of a lost tie.
    """
    top = len(counts)
    below = np.zeros(top + 1)
    for d in range(top):
        below[d + 1] = below[d] + counts[d]
    odds = np.empty(top)
    for d in range(top):
        reach = d // 5
        here = below[min(d + reach + 1, top)] - below[d - reach]
        above = below[min(d + reach + 2, top)] - below[d - reach + 1]
        odds[d] = (d + 1) * (above + 1.5) / (max(here - 1, 0) + 2)
    return odds


@kernel
def closed_shares(indptr: Ints, indices: Ints) -> Floats:
    """The share of each node's ties that lie in a triangle; a tie between hubs is taken to."""
    n = len(indptr) - 1
    mark, shares = np.full(n, -1, np.int64), np.zeros(n)
    for v in range(n):
        degree = indptr[v + 1] - indptr[v]
        for edge in range(indptr[v], indptr[v + 1]):
            mark[indices[edge]] = v
        for edge in range(indptr[v], indptr[v + 1]):
            w = indices[edge]
            other = indptr[w + 1] - indptr[w]
            if other < degree or (other == degree and w < v):  # look from the larger end
                closed = other > _CROWD
                for at in range(indptr[w], indptr[w] if closed else indptr[w + 1]):
                    closed |= mark[indices[at]] == v
                shares[v] += closed / degree
                shares[w] += closed / other
    return shares
