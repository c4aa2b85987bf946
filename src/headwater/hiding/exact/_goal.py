"""Whether a set of edits hides the evader, by the paper's definitions."""

from __future__ import annotations

import itertools
from collections.abc import Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from headwater._core.types import Ints
from headwater.detection import CENTRALITIES, Method, Ranking, Snapshot, arrays_of, detector
from headwater.diffusion import SI, SIR, Model
from headwater.hiding._moves import Move, confederate_names
from headwater.hiding._plan import Plan
from headwater.hiding._states import edited_evidence
from headwater.hiding.exact._rumor_trees import always_above
from headwater.hiding.exact._work import Work
from headwater.network import Labels, assemble, labels_of


class Edit(NamedTuple):
    """An edge to flip, in node numbers. Additions sort first, and confederates in their order."""

    removing: bool
    high: int
    low: int


Edits: TypeAlias = tuple[Edit, ...]


class Goal:
    """The evader, the detector and the threshold, and what is known about that detector.

    `seeded`: its ranking depends on the seed. `inward`: it sees only the infected subgraph.
    `anonymous`: nodes in the same place in the network fare alike, whatever their names.
    """

    def __init__(
        self,
        start: Snapshot,
        position: int,
        threshold: int,
        method: Method,
        model: Model | None,
        seed: int,
        options: Mapping[str, Any],
    ) -> None:
        self.start, self.threshold, self.model, self.seed = start, threshold, model, seed
        self.evader = int(start.nodes[position])
        self.source = start.labels[position]
        self.detector = detector(method)
        self.built_in = method if isinstance(method, str) else None
        certain = method == "monte-carlo" and isinstance(model, SI | SIR) and model.p in (0, 1)
        self.options = {"samples": 1, **options} if certain else dict(options)
        self.seeded = "seed" in self.detector.parameters and not certain
        self.inward = self.built_in in CENTRALITIES
        self.anonymous = self.inward or certain or method == "random-walk"
        self._labels: dict[int, Labels] = {}

    def planted(self, edits: Edits) -> int:
        """The number of confederates in the sorted `edits`."""
        return max(0, edits[-1].high + 1 - self.start.graph.n) if edits else 0

    def after(self, edits: Edits) -> Snapshot:
        """What the seeker sees after the sorted `edits`."""
        start, new = self.start, self.planted(edits)
        if new not in self._labels:
            names = list(itertools.islice(confederate_names(start.network), new))
            self._labels[new] = labels_of(start.network).extended(names)
        graph = start.graph.toggled(_ends(edits), new)
        network, seen = assemble(graph, self._labels[new]), None
        if start.evidence:
            added, removed = (tuple(e for e in edits if e.removing == r) for r in (False, True))
            seen = edited_evidence(start, network, [Move(_ends(added), _ends(removed), new)])
        nodes = np.append(start.nodes, np.arange(start.graph.n, graph.n)) if new else start.nodes
        return Snapshot(network, nodes, seen)

    def position(self, seen: Snapshot) -> int:
        return int((seen.nodes == self.evader).argmax())

    def rank(self, seen: Snapshot) -> Ranking:
        return self.detector.rank(seen, self.model, self.seed, **self.options)

    def accepts(self, seen: Snapshot, work: Work) -> bool:
        """Whether the infected are connected and enough of them are sure to outrank the evader."""
        if seen.subgraph.n_components > 1:
            return False
        ranks, position = arrays_of(self.rank(seen)).ranks, self.position(seen)
        if ranks[position] <= self.threshold:
            return False
        if self.built_in != "rumor" or not self.threshold or seen.subgraph.n_edges < len(seen):
            return True
        rivals = np.flatnonzero(ranks < ranks[position])
        return always_above(seen.subgraph, position, rivals, self.threshold, work)

    def plan(self, edits: Edits) -> Plan:
        """The sorted `edits` as a Plan: a step for each confederate, or else for each edge."""
        if self.planted(edits):
            rows = itertools.groupby(edits, key=lambda edit: edit.high)
            moves = [Move(added=_ends(tuple(row)), planted=1) for _, row in rows]
        else:
            moves = []
            for removing, high, low in edits:
                edge = np.array([[high, low] if high == self.evader else [low, high]])
                moves.append(Move(removed=edge) if removing else Move(added=edge))
        return Plan("optimal", self.start, self.source, moves)


def _ends(edits: Edits) -> Ints:
    return np.array([edit[1:] for edit in edits], np.int64).reshape(-1, 2)
