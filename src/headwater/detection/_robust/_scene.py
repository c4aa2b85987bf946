"""What the seeker can measure before any inference."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from headwater._core.types import Bools, Floats, Ints
from headwater.detection._robust import _structure
from headwater.detection._snapshot import Snapshot
from headwater.detection.estimators._reverse import reverse_edges
from headwater.network import assemble, labels_of

MOST_CONCEALED = 40  # tables by degree reach this far past the largest degree


class Scene:
    """The infected subgraph and the network around it, in arrays by position.

    `absent` counts nodes of the network that were cut out as planted and are left with no tie.
    """

    def __init__(self, snapshot: Snapshot, absent: int = 0) -> None:
        self.snapshot, self.absent = snapshot, absent
        self.n = len(snapshot)
        self.size = snapshot.graph.n - absent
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
        self.large = len(indices) > 4000  # so that each run of inference takes a while
        self.clustering = _structure.clustering(*self.network, snapshot.nodes, self.position)

        degrees = snapshot.graph.degrees()
        self.counts = np.bincount(degrees, minlength=int(degrees.max()) + MOST_CONCEALED + 2)
        self.counts[0] -= absent
        self.lost = _structure.lost_tie_odds(self.counts)
        self.mean_lost = float(self.counts @ self.lost) / self.size
        self.appetite = self.lost[self.degree]
        # The share of all unseen ties that would end at each infected node, and at any of them.
        self.pull = self.appetite / (self.mean_lost * self.size)
        self.inside = min(float(self.pull.sum()), 1.0)
        # An unseen tie joins two random nodes or, with this probability, two with a common friend.
        self.closure = min(1 - (1 - self.clustering) ** max(self.mean_lost - 1, 1), 0.9)
        self._at_random = (1 - self.closure) * self.pull
        self._by_friend = self.closure * self.appetite / np.maximum(self.degree, self.mean_lost)
        self._alone = np.arange(self.n, dtype=np.int32)

    def _tie_odds(self, group: Ints, start: int, stop: int, ties: float) -> Floats:
        """Where an unseen tie would end, from the positions `start:stop` with their `ties`."""
        nodes = self.snapshot.nodes
        paths = _structure.near_misses(*self.network, nodes, self.position, group, start, stop)
        odds: Floats = self._at_random + paths * self._by_friend / max(ties, self.mean_lost)
        return odds

    def tie_odds(self, node: int) -> Floats:
        """The probability that an unseen tie of `node` ends at each infected node."""
        indptr, indices, _ = self.subgraph
        odds = self._tie_odds(self._alone, node, node + 1, self.degree[node])
        odds[indices[indptr[node] : indptr[node + 1]]] = odds[node] = 0
        return odds

    @cached_property
    def stray_tie_odds(self) -> Floats:
        """The same for a tie of any infected node. Common friends count only across components,
        or a component could be infected from within itself."""
        return self._tie_odds(self.part, 0, self.n if self.parts > 1 else 0, self.degree.sum())

    @cached_property
    def most_missing(self) -> float:
        """Roughly the largest share of ties whose random loss could leave these degrees.

        Losing ties everywhere fills the low degrees. Degree 0 is no guide: edge lists omit it.
        """
        return self.mean_lost / float(self.lost[1 : max(int(self.mean_lost), 2)].max())

    @cached_property
    def schedule(self) -> tuple[Ints, Ints]:
        """The order in which nodes send messages, and where each turn starts in it.

        Taking turns calms dense graphs. Only nodes that look alike share a turn, whatever their
        labels, so symmetric nodes get equal scores.
        """
        around = np.bincount(self.subgraph[1], self.degree[self.tie_ends()], self.n)
        looks = self.inner + 1 / (2 + around + self.degree / (self.degree + 1))
        order = np.argsort(looks)
        ordered = looks[order]
        return order, np.flatnonzero(np.concatenate(([True], ordered[1:] != ordered[:-1], [True])))

    def tie_ends(self) -> Ints:
        """The position at which each entry of the subgraph's rows starts."""
        return np.repeat(np.arange(self.n), self.inner)

    def without(self, cut: Bools) -> Scene:
        """The scene from which the positions `cut` and their ties are gone."""
        graph, nodes = self.snapshot.graph, self.snapshot.nodes
        gone = nodes[cut]
        starts, others = graph.rows(gone)
        ends = np.repeat(gone, starts[1:] - starts[:-1])
        once = (ends < others) | ~np.append(cut, False)[self.position[others]]
        graph = graph.toggled(np.column_stack((ends[once], others[once])))
        network = assemble(graph, labels_of(self.snapshot.network))
        return Scene(Snapshot(network, nodes[~cut]), self.absent + len(gone))
