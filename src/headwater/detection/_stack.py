"""Many edited states of one snapshot, laid end to end so that one call scores them all."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from headwater._core.types import Ints
from headwater.detection._reshape import Folded, fold, renumbered
from headwater.detection._snapshot import Snapshot
from headwater.network import Graph


class Edit(NamedTuple):
    """New infected nodes, which take the positions after the others, and edges to flip in turn.

    `edges` is k x 2 and goes by position, so it can only join infected nodes.
    """

    planted: int
    edges: Ints


class Stack:
    """The states that `edits` make of `start`, with the attributes of a Snapshot that scores need.

    State ``s`` has the positions ``bounds[s]..bounds[s + 1] - 1``, and `subgraph` is the disjoint
    union of the states' infected subgraphs. `graph` and `nodes` are those of `start`: they hold
    for every state, but for the edges between infected nodes.
    """

    def __init__(self, start: Snapshot, edits: Sequence[Edit]) -> None:
        self.graph, self.nodes, self._start = start.graph, start.nodes, start
        self.bounds: Ints = np.cumsum([0, *(len(start) + edit.planted for edit in edits)])
        firsts, indices = self.bounds[:-1], start.subgraph.csr[1]
        indptr = np.append(0, self._repeated(start.subgraph.degrees()).cumsum())
        copies = Graph(indptr, np.add.outer(firsts.astype(np.int32), indices).ravel())
        edges = np.concatenate([edit.edges for edit in edits], dtype=np.int64)
        edges += np.repeat(firsts, [len(edit.edges) for edit in edits])[:, None]
        self.subgraph = Graph(*copies.toggled(edges).csr)

    def _repeated(self, values: Ints) -> Ints:
        """The `values` of the start's positions in every state, and 0 for planted nodes."""
        result = np.zeros(len(self), np.int64)
        result[np.add.outer(self.bounds[:-1], np.arange(len(values)))] = values
        return result

    def __len__(self) -> int:
        return int(self.bounds[-1])

    @cached_property
    def degrees(self) -> Ints:
        outward = self._start.degrees - self._start.subgraph.degrees()
        return self._repeated(outward) + self.subgraph.degrees()

    @cached_property
    def by_component(self) -> tuple[Ints, Ints]:
        return renumbered(*self.subgraph.csr, self.subgraph.components.order)

    @cached_property
    def folded(self) -> Folded:
        return Folded(*fold(*self.subgraph.csr))


Scored: TypeAlias = Snapshot | Stack
