"""The ties around the cases, as sparse matrices that every likelihood and feature shares."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy import sparse

from headwater._core.types import Bools, Floats, Ints
from headwater.detection._snapshot import Snapshot
from headwater.network import distinct
from headwater.observations import contacts_among

Matrix: TypeAlias = Any  # a SciPy CSR array

# A tie transmits in proportion to its weight raised to one of these.
EXPONENTS = np.linspace(0, 1, 5)
# Pairs of cases with a common neighbour are listed up to this many a case, hubs left out first.
_PAIRS_A_CASE, _FREE_PAIRS = 40, 60_000
_CLOSEST = 8


class Indirect(NamedTuple):
    """Pairs of cases with common neighbours, each pair both ways, sorted.

    `overlap` is the resource-allocation index (Zhou, Lu and Zhang 2009), which predicts missing
    ties and sums to a node's degree. `bridges` counts the common neighbours that are no case.
    """

    first: Ints
    second: Ints
    overlap: Floats
    bridges: Floats
    tied: Bools

    def where(self, kept: Bools) -> Indirect:
        rows = np.flatnonzero(kept)
        return Indirect(*(column[rows] for column in self))  # type: ignore[arg-type]


def matrix(first: Ints, second: Ints, values: Floats, shape: tuple[int, int]) -> Matrix:
    """The CSR array with these entries, which are sorted by `first`."""
    starts = np.searchsorted(first, np.arange(shape[0] + 1))
    return sparse.csr_array((values, second, starts), shape=shape)


def looked_up(keys: Ints, table: Ints) -> tuple[Ints, Bools]:
    """Where each of `keys` stands in the sorted `table`, and whether it is there."""
    if not len(table):
        return np.zeros(len(keys), np.int64), np.zeros(len(keys), bool)
    at = np.minimum(np.searchsorted(table, keys), len(table) - 1)
    return at, table[at] == keys


class Ties:
    """An *arc* runs from the case at position `tail` to the node at `head`, one for each tie.

    Heads below `n` are the positions of cases; the rest are their contacts who stayed well.
    A named infector counts as a tie.
    """

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.n = n = len(snapshot)
        starts, neighbours = snapshot.graph.rows(snapshot.nodes)
        near = distinct(np.sort(neighbours))
        well = near[~looked_up(near, np.sort(snapshot.nodes))[1]]
        self.nodes: Ints = np.concatenate((snapshot.nodes, well))
        self._by_number = np.argsort(self.nodes)
        tail = np.repeat(np.arange(n), np.diff(starts))
        case, named = self._claims
        keys = (self._key(tail, self._places(neighbours)), self._key(case, named))
        self._keys = distinct(np.sort(np.concatenate((*keys, self._key(named, case)))))
        self.tail, self.head = np.divmod(self._keys, len(self.nodes))
        self.inside: Bools = self.head < n
        self.degree: Floats = np.bincount(self.tail, minlength=n).astype(float)
        everyone = snapshot.graph.degrees()
        self.node_degree: Floats = np.concatenate((self.degree, everyone[well]))
        self.well: Floats = self.sum(~self.inside)
        # A traced chain lists no contact that stayed well, so the rest of a network says nothing.
        self.traced = not len(well)
        self.network_degrees: Ints = self.degree.astype(np.int64) if self.traced else everyone

    def _key(self, tail: Ints, head: Ints) -> Ints:
        return tail.astype(np.int64) * len(self.nodes) + head

    def _places(self, numbers: Ints) -> Ints:
        """The heads that stand for these nodes of the network; -1 for any that is not near."""
        at, found = looked_up(numbers, self.nodes[self._by_number])
        return np.where(found, self._by_number[at], -1)

    def sum(self, values: Floats | Bools) -> Floats:
        """For each case, the total of `values` over its arcs."""
        return np.bincount(self.tail, values, self.n).astype(float)

    @cached_property
    def _claims(self) -> tuple[Ints, Ints]:
        """The positions of each case that names an infector, and of the one it names."""
        place = self.snapshot.position
        claims = self.snapshot.seen.named_infectors.items()
        pairs = [(place(case), place(x)) for case, named in claims for x in named if x != case]
        case, named = np.array(pairs, np.int64).reshape(-1, 2).T
        return case, named

    @cached_property
    def _details(self) -> tuple[Floats, Bools]:
        """Each arc's total weight (NaN if not known), and whether it runs against the direction."""
        count, contacts = len(self.tail), self.snapshot.seen.contacts
        if contacts is None:
            return np.full(count, np.nan), np.zeros(count, bool)
        rows = contacts_among(contacts, self.snapshot.network)
        first, second = self._places(rows.first), self._places(rows.second)
        weights = np.ones(len(first)) if rows.weights is None else rows.weights
        counted = rows.weights is not None or rows.times is not None
        near = (first >= 0) & (second >= 0)
        totals = []
        for tail, head in ((first, second), (second, first)):
            at, found = looked_up(self._key(tail[near], head[near]), self._keys)
            present = np.bincount(at[found], minlength=count) > 0
            totals.append((np.bincount(at[found], weights[near][found], count), present))
        (along, has_along), (against, has_against) = totals
        weight = np.where(has_along, along, against) if contacts.directed else along + against
        known = (has_along | has_against) & counted
        return np.where(known, weight, np.nan), has_against & ~has_along & contacts.directed

    @cached_property
    def strengths(self) -> Floats:
        """Each arc's weight to each of `EXPONENTS`, with mean 1; one row if weights say nothing."""
        weight = self._details[0]
        positive = weight[weight > 0]
        if not len(positive) or np.nanmin(weight) == np.nanmax(weight):
            return np.ones((1, len(weight)))
        weight = np.where(np.isnan(weight), np.median(positive), weight)
        powers = np.clip(weight / np.median(positive), 1e-3, 1e6) ** EXPONENTS[:, None]
        scaled: Floats = powers / powers.mean(axis=1, keepdims=True)
        return scaled

    @property
    def backward(self) -> Bools:
        """The arcs that run against a directed contact. In a traced chain those are claims."""
        return self._details[1] & (not self.traced)

    @cached_property
    def named(self) -> Bools:
        """The arcs from a named infector to the case that names it."""
        case, named = self._claims
        marked = np.zeros(len(self.tail), bool)
        marked[np.searchsorted(self._keys, self._key(named, case))] = True
        if self.traced:
            marked[self.mirror[self._details[1]]] = True
        return marked

    @cached_property
    def claims(self) -> Bools:
        """Whether each case names an infector."""
        return np.bincount(self.head[self.named], minlength=self.n) > 0

    @cached_property
    def mirror(self) -> Ints:
        """For each of `links`, the number of the link that runs the other way."""
        return np.argsort(self.links[1], kind="stable")

    @cached_property
    def links(self) -> tuple[Ints, Ints]:
        """The tails and heads of the arcs between cases."""
        return self.tail[self.inside], self.head[self.inside]

    @cached_property
    def adjacency(self) -> Matrix:
        """The ties among the cases."""
        return matrix(*self.links, np.ones(len(self.links[0])), (self.n, self.n))

    @cached_property
    def exposed(self) -> Floats:
        """For each case and well contact, how many cases it has a tie to."""
        return np.bincount(self.head, minlength=len(self.nodes)).astype(float)

    @cached_property
    def indirect(self) -> Indirect:
        """The pairs of cases with a common neighbour."""
        sizes, counts = np.unique(self.exposed, return_counts=True)
        pairs = np.cumsum(counts * sizes * (sizes - 1))
        dense = self.n**2 <= _FREE_PAIRS
        most = sizes[dense | (pairs <= _FREE_PAIRS + _PAIRS_A_CASE * self.n)].max(initial=0)
        kept = self.exposed[self.head] <= most
        tail, head, shape = self.tail[kept], self.head[kept], (self.n, len(self.nodes))
        both = 1 / self.node_degree[head] + 1j * (head >= self.n)
        product = matrix(tail, head, both, shape) @ matrix(tail, head, np.ones(len(tail)), shape).T
        product.sort_indices()
        first = np.repeat(np.arange(self.n), np.diff(product.indptr))
        second, values = product.indices.astype(np.int64), product.data
        tied = looked_up(self._key(first, second), self._keys)[1]
        overlap = values.real.round(12)  # equal sums stay equal in any order
        return Indirect(first, second, overlap, values.imag, tied).where(first != second)

    @cached_property
    def closest(self) -> Indirect:
        """Of the pairs with no tie, those in which one is among the other's closest few."""
        apart = self.indirect.where(~self.indirect.tied)
        counts = np.bincount(apart.first, minlength=self.n)
        # By case and falling overlap. Two plain sorts are several times as fast as `np.lexsort`.
        order, size = np.argsort(-apart.overlap), len(apart.first)
        keys = np.sort(apart.first[order] * size + np.arange(size))
        many, bar = counts > _CLOSEST, np.zeros(self.n)
        bar[many] = apart.overlap[order[keys[(np.cumsum(counts) - counts)[many] + _CLOSEST] % size]]
        return apart.where(apart.overlap > np.minimum(bar[apart.first], bar[apart.second]))
