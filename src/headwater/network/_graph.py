"""The numbered graph behind a Network: shared rows plus a small overlay of edits."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from headwater._core.types import Ints
from headwater.network import _csr

NO_EDGES: Ints = np.empty((0, 2), np.int64)


class Components(NamedTuple):
    """Component ``c`` is ``order[starts[c]:starts[c + 1]]``, in breadth-first order."""

    member: Ints
    order: Ints
    starts: Ints

    @property
    def sizes(self) -> Ints:
        return self.starts[1:] - self.starts[:-1]


def _both_ways(first: Ints, second: Ints) -> Ints:
    """Sorted keys ``row << 32 | column`` for each edge, in both directions."""
    keys = np.concatenate((first, second), dtype=np.int64)
    keys <<= 32
    keys[: len(first)] |= second
    keys[len(first) :] |= first
    keys.sort()
    return keys


class Graph:
    """A simple undirected graph on the nodes ``0..n-1``. Never change its arrays.

    `toggled`, `rows`, `degrees` and `induced` cost what they touch, whatever the graph's size.
    `csr` applies the edits to a full copy, once.
    """

    def __init__(
        self, indptr: Ints, indices: Ints, n: int | None = None, edits: Ints | None = None
    ) -> None:
        self._base = (indptr, indices)
        self._edits: Ints = np.empty(0, np.int64) if edits is None else edits
        self.n = len(indptr) - 1 if n is None else n

    @classmethod
    def from_edges(cls, n: int, first: Ints, second: Ints) -> Graph:
        """The graph with these edges, less repeats and self-loops."""
        proper = first != second
        if not proper.all():
            first, second = first[proper], second[proper]
        keys = _csr.distinct(_both_ways(first, second))
        indptr = np.searchsorted(keys, np.arange(n + 1, dtype=np.int64) << 32).astype(np.int64)
        return cls(indptr, keys.astype(np.int32))

    def toggled(self, edges: Ints, new_nodes: int = 0) -> Graph:
        """A view with `new_nodes` more nodes and each of `edges` (k x 2) flipped in turn."""
        keys = _csr.with_flips(self._edits, np.ascontiguousarray(edges, np.int64))
        keys.sort()
        return Graph(*self._base, self.n + new_nodes, _csr.odd_ones(keys))

    @property
    def edits(self) -> Ints:
        """The flipped edges as sorted keys. They tell apart the views of one graph."""
        return self._edits

    @cached_property
    def csr(self) -> tuple[Ints, Ints]:
        """``(indptr, indices)`` of the whole graph."""
        if not len(self._edits) and self.n == len(self._base[0]) - 1:
            return self._base
        touched = _csr.edited_rows(self._edits)
        return _csr.splice(*self._base, self.n, touched, *self.rows(touched))

    @property
    def n_edges(self) -> int:
        return len(self.csr[1]) // 2

    def rows(self, nodes: Ints) -> tuple[Ints, Ints]:
        """The neighbours of each of the distinct `nodes`, as offsets and one flat array."""
        return _csr.gather(*self._base, self._edits, np.ascontiguousarray(nodes, np.int32))

    def neighbors(self, node: int) -> Ints:
        return self.rows(np.array([node], np.int32))[1]

    def has_edge(self, first: int, second: int) -> bool:
        return bool((self.neighbors(first) == second).any())

    def degrees(self, nodes: Ints | None = None) -> Ints:
        """The degree of each of the distinct `nodes`, or of every node."""
        starts = self.csr[0] if nodes is None else self.rows(nodes)[0]
        return starts[1:] - starts[:-1]

    def induced(self, nodes: Ints) -> Graph:
        """The subgraph on the distinct `nodes`, numbered by their position there."""
        nodes = np.ascontiguousarray(nodes, np.int32)
        if len(nodes) == self.n and (nodes[1:] > nodes[:-1]).all():
            return Graph(*self.csr)
        return Graph(*_csr.restrict(*self.rows(nodes), nodes))

    def edges(self) -> Ints:
        """Each edge once (m x 2), smaller end first, sorted."""
        indices = self.csr[1]
        first = np.repeat(np.arange(self.n, dtype=np.int32), self.degrees())
        once = first < indices
        return np.column_stack((first[once], indices[once]))

    @cached_property
    def components(self) -> Components:
        return Components(*_csr.components(*self.csr))

    @property
    def n_components(self) -> int:
        return len(self.components.starts) - 1

    def distances(self, root: int) -> Ints:
        """Hops from `root` to each node; -1 where there is no path."""
        return _csr.distances(*self.csr, int(root))
