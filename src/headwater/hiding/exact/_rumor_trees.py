"""Rumor centrality over every shortest-path tree, not just the one that the detector takes.

A tree's *weight* is the product of its subtree sizes; the lighter the tree, the higher its root
scores. Each root's tree is chosen on its own, so a node is surely above the evader only if its
heaviest tree is lighter than the evader's lightest. Weights are exact integers.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from headwater._core.jit import kernel
from headwater._core.types import Ints
from headwater.hiding.exact._work import OutOfWorkError, Work
from headwater.network import Graph

_CHOICES_A_STEP = 100
_MOST_BITS = 2**29  # in the table of partial trees


def always_above(graph: Graph, evader: int, rivals: Ints, threshold: int, work: Work) -> bool:
    """Whether `threshold` of `rivals` outscore `evader` in the connected `graph`, come what may."""
    # One light tree and one heavy one can rule a rival out, far more cheaply than the extremes.
    light = sample_weight(graph, evader, heavy=False)
    heavy = {rival: sample_weight(graph, rival, heavy=True) for rival in rivals.tolist()}
    if sum(weight < light for weight in heavy.values()) < threshold:
        return False
    lightest = extreme_weight(graph, evader, min, work)
    left = sorted((rival for rival in heavy if heavy[rival] < lightest), key=heavy.__getitem__)
    for tried, rival in enumerate(left):
        if not 0 < threshold <= len(left) - tried:
            break
        threshold -= extreme_weight(graph, rival, max, work) < lightest
    return threshold <= 0


def sample_weight(graph: Graph, root: int, *, heavy: bool) -> int:
    """The weight of one tree. Even subtrees make a heavy one, and lopsided ones a light one."""
    return int(math.prod(_greedy_sizes(*graph.csr, graph.distances(root), heavy).tolist()))


@kernel
def _greedy_sizes(indptr: Ints, indices: Ints, depth: Ints, even: bool) -> Ints:
    """Subtree sizes when each node, deepest first, joins its smallest or its largest parent."""
    sign = 1 if even else -1
    n = len(depth)
    sizes = np.ones(n, np.int64)
    parents = np.zeros(n, np.int64)
    for v in range(n):
        for w in indices[indptr[v] : indptr[v + 1]]:
            parents[v] += depth[w] == depth[v] - 1
    for level in range(depth.max(), 0, -1):
        for forced in (True, False):
            for v in range(n):
                if depth[v] != level or (parents[v] == 1) != forced:
                    continue
                best, lowest = -1, 0
                for w in indices[indptr[v] : indptr[v + 1]]:
                    # Of two equal parents, the one with more ties is likelier to grow.
                    bulk = sign * (sizes[w] * n + indptr[w + 1] - indptr[w])
                    if depth[w] == level - 1 and (best < 0 or bulk < lowest):
                        best, lowest = w, bulk
                sizes[best] += sizes[v]
    return sizes


def extreme_weight(graph: Graph, root: int, pick: Callable[[int, int], int], work: Work) -> int:
    """The `min` or `max` weight over the shortest-path trees from `root`.

    Nodes choose parents from the leaves up. Partial trees that have put the same load on each
    unfinished node have the same future, so only the best of them is kept. The loads are packed
    into one integer.
    """
    indptr, indices = (array.tolist() for array in graph.csr)
    depth = graph.distances(root).tolist()
    rows = [indices[indptr[v] : indptr[v + 1]] for v in range(graph.n)]
    bits = graph.n.bit_length()
    table, choices = {0: 1}, 0
    for node in _children_first(rows, depth, root)[:-1]:
        shifts = [bits * parent for parent in rows[node] if depth[parent] < depth[node]]
        steps, choices = divmod(choices + len(table) * len(shifts), _CHOICES_A_STEP)
        work.spend(steps)
        if len(table) * len(shifts) * (bits * graph.n + 1000) > _MOST_BITS:
            raise OutOfWorkError
        grown: dict[int, int] = {}
        for loads, weight in table.items():
            load = (loads >> bits * node) & ((1 << bits) - 1)
            rest, heavier = loads - (load << bits * node), weight * (load + 1)
            for shift in shifts:
                key = rest + (load + 1 << shift)
                grown[key] = pick(grown.get(key, heavier), heavier)
        table = grown
    (weight,) = table.values()
    return weight * graph.n


def _children_first(rows: list[list[int]], depth: list[int], root: int) -> list[int]:
    """Depth-first order, which finishes a branch before it opens the next."""
    order, seen, stack = [], {root}, [(root, iter(rows[root]))]
    while stack:
        node, neighbors = stack[-1]
        child = next((w for w in neighbors if depth[w] > depth[node] and w not in seen), None)
        if child is None:
            order.append(stack.pop()[0])
        else:
            seen.add(child)
            stack.append((child, iter(rows[child])))
    return order
