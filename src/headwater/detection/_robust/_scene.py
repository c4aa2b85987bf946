"""What the seeker can measure before any inference."""

from __future__ import annotations

import weakref
from functools import cached_property
from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats, Ints
from headwater.detection._robust import _structure
from headwater.detection._robust._messages import reverse_edges
from headwater.detection._snapshot import Snapshot


def lost_tie_odds(counts: Ints, length: int) -> Floats:
    """For each degree d below `length`, (d + 1) P(d + 1) / P(d).

    A node seen with degree d has lost a tie in proportion to this (Robbins' formula). A degree
    that nobody else has, just under one that many have, is thus a sign of a lost tie.
    """
    padded = np.zeros(2 * length + 3)
    padded[: len(counts)] = counts
    below = np.concatenate(([0.0], np.cumsum(padded)))
    degree = np.arange(length)
    reach = degree // 5
    here = below[degree + reach + 1] - below[degree - reach]
    above = below[degree + reach + 2] - below[degree - reach + 1]
    odds: Floats = (degree + 1) * (above + 1.5) / (np.maximum(here - 1, 0) + 2)
    return odds


class Scene:
    """The infected subgraph and the network around it, in arrays by position."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.n = len(snapshot)
        self.network = snapshot.graph.csr
        indptr, indices = snapshot.subgraph.csr
        self.subgraph = (indptr, indices, reverse_edges(indptr, indices))
        self.position = np.full(snapshot.graph.n, -1, np.int32)
        self.position[snapshot.nodes] = np.arange(self.n)
        self.degree = snapshot.degrees
        self.inner = indptr[1:] - indptr[:-1]
        self.boundary = self.degree - self.inner
        self.part = snapshot.subgraph.components.member
        self.parts = snapshot.subgraph.n_components
        self.forest = len(indices) // 2 == self.n - self.parts
        self.counts = np.bincount(snapshot.graph.degrees())
        self.size = snapshot.graph.n
        self.lost = lost_tie_odds(self.counts, len(self.counts) + 40)
        self.lost_total = float(self.counts @ self.lost[: len(self.counts)])
        self.clustering = _structure.clustering(*self.network, snapshot.nodes, self.position)
        mean = self.lost_total / self.size
        self.closure = min(1 - (1 - self.clustering) ** max(mean - 1, 1), 0.9)
        self.appetite = self.lost[self.degree]
        self.at_random = self.appetite * ((1 - self.closure) / self.lost_total)
        self.by_friend = self.appetite * (self.closure / mean**2)

    def near(self, group: Ints, start: int, stop: int) -> Floats:
        return _structure.near_misses(
            *self.network, self.snapshot.nodes, self.position, group, start, stop
        )
