"""Ways to reshape the infected subgraph so that the searches over it cost less."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from headwater._core.jit import kernel
from headwater._core.types import Ints


@kernel
def renumbered(indptr: Ints, indices: Ints, nodes: Ints) -> tuple[Ints, Ints]:
    """The subgraph on `nodes`, numbered by position, each row in its old order.

    Entries are unsigned, which spares the kernels that follow them a test for negative indices.
    """
    place = np.full(len(indptr) - 1, -1, np.int32)
    room = 1
    for i, v in enumerate(nodes):
        place[v] = i
        room += indptr[v + 1] - indptr[v]
    starts = np.zeros(len(nodes) + 1, np.uint64)
    rows = np.empty(room, np.uint32)
    used = 0
    for i, v in enumerate(nodes):
        for j in range(np.uint64(indptr[v]), np.uint64(indptr[v + 1])):
            w = place[np.uint32(indices[j])]
            rows[np.uint64(used)] = w
            used += w >= 0
        starts[i + 1] = used
    return starts, rows[:used]


class Folded(NamedTuple):
    """A graph whose hanging trees are folded into the nodes they hang from.

    What remains is the *core*: the 2-core, and one node of each component that is a tree.
    """

    weight: Ints  # 1 + the number of nodes folded into each node
    parent: Ints  # the node each was folded into; -1 in the core
    peeled: Ints  # the folded nodes, each before its parent


@kernel
def fold(indptr: Ints, indices: Ints) -> tuple[Ints, Ints, Ints]:
    """The fields of `Folded`."""
    n = len(indptr) - 1
    degree = np.empty(n, np.int64)
    weight = np.full(n, 1, np.int32)
    parent = np.full(n, -1, np.int32)
    peeled = np.empty(n, np.int32)
    for v in range(n):
        degree[v] = indptr[v + 1] - indptr[v]
    count = 0
    for leaf in range(n):
        v = leaf
        while degree[v] == 1:
            j = indptr[v]
            while degree[indices[j]] == 0:
                j += 1
            above = indices[j]
            parent[v], degree[v], peeled[count] = above, 0, v
            weight[above] += weight[v]
            degree[above] -= 1
            count += 1
            v = above
    return weight, parent, peeled[:count]
