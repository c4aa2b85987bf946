"""What the seeker sees: a network and who in it is infected."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from headwater._core.errors import InputError, did_you_mean
from headwater._core.types import Bools, Floats, Ints, Label
from headwater.detection._evidence import KINDS
from headwater.detection._reshape import Folded, fold, renumbered
from headwater.network import Graph, Network, graph_of, labels_of
from headwater.observations import Clock, Observations, as_observations, case_nodes, clock_of


class Snapshot:
    """A network and its infected nodes. Detectors share what is derived from the two.

    `nodes` holds the infected nodes' numbers in `graph`, in label order. A *position* is an index
    into `nodes`: `subgraph`, `degrees`, `labels` and every array of scores go by position.
    """

    def __init__(self, network: Network, nodes: Ints, seen: Observations | None = None) -> None:
        self.network = network
        self.graph: Graph = graph_of(network)
        self.nodes = labels_of(network).in_order(nodes)
        self._seen = seen

    @classmethod
    def of(cls, network: Any, infected: Iterable[Label] | None = None, **evidence: Any) -> Snapshot:
        """Check what a user passed: `Observations`, or the arguments that make one."""
        seen = as_observations(network, infected, **evidence)
        return cls(seen.network, case_nodes(seen), seen)

    @cached_property
    def seen(self) -> Observations:
        """All the evidence, by label."""
        return self._seen or Observations(self.network, self.labels)

    @cached_property
    def evidence(self) -> tuple[str, ...]:
        """The kinds of evidence that it holds beyond the network and the cases."""
        seen = self._seen
        return () if seen is None else tuple(k for k, kind in KINDS.items() if kind.is_in(seen))

    @property
    def clock(self) -> Clock:
        return clock_of(self.seen)

    @cached_property
    def onsets(self) -> Floats:
        """Each case's onset on `clock`; NaN where it is not known."""
        if self._seen is None or not self._seen.onsets:
            return np.full(len(self), np.nan)
        return self.clock.numbers(map(self._seen.onsets.get, self.labels))

    @cached_property
    def recovered(self) -> Bools | None:
        """Whether each case has recovered; None if states were not recorded."""
        if self._seen is None or self._seen.recovered is None:
            return None
        over = set(self._seen.recovered)
        return np.array([label in over for label in self.labels])

    def with_unseen(self) -> Snapshot:
        """The snapshot whose `nodes` are the cases and whoever else may have begun the spread.

        Those are the nodes with a path to a case, unless they are known to have stayed well: they
        were on a list of the watched, or tested negative at no stated time. `seen` is unchanged.
        """
        seen, labels, member = self.seen, labels_of(self.network), self.graph.components.member
        possible = np.isin(member, member[self.nodes])
        dated = {node for node, time in seen.negative.items() if time is not None}
        well = {*seen.negative, *(seen.watched or ())} - dated
        possible[labels.numbers(well)] = False
        possible[self.nodes] = True
        return Snapshot(self.network, np.flatnonzero(possible), seen)

    @cached_property
    def cases(self) -> Bools:
        """Whether each position is a recorded case. All are, except after `with_unseen`."""
        if self._seen is None or len(self._seen.infected) == len(self):
            return np.ones(len(self), bool)
        return np.isin(self.nodes, case_nodes(self._seen))

    def __len__(self) -> int:
        return len(self.nodes)

    @cached_property
    def bounds(self) -> Ints:
        """Its positions as those of a `Stack` of one state."""
        return np.array([0, len(self)])

    @cached_property
    def subgraph(self) -> Graph:
        """The infected subgraph, numbered by position."""
        return self.graph.induced(self.nodes)

    @cached_property
    def degrees(self) -> Ints:
        """Each infected node's degree in the whole network."""
        return self.graph.degrees(self.nodes)

    @cached_property
    def by_component(self) -> tuple[Ints, Ints]:
        """The rows of `subgraph` renumbered by ``subgraph.components.order``."""
        return renumbered(*self.subgraph.csr, self.subgraph.components.order)

    @cached_property
    def folded(self) -> Folded:
        return Folded(*fold(*self.subgraph.csr))

    @cached_property
    def labels(self) -> list[Label]:
        return labels_of(self.network).take(self.nodes)

    @cached_property
    def _positions(self) -> dict[Label, int]:
        return {label: position for position, label in enumerate(self.labels)}

    def position(self, label: Label, role: str = "Node") -> int:
        """The position of an infected node, or an error that calls it `role`."""
        if label not in self.network:
            hint = did_you_mean(label, self.labels) or did_you_mean(label, self.network)
            raise InputError(f"{role} {label!r} is not in the network{hint}.")
        if label not in self._positions:
            raise InputError(
                f"{role} {label!r} is in the network but is not infected. "
                "Choose an infected node, or add this one to the infected list."
            )
        return self._positions[label]
