"""What the seeker sees: a network and who in it is infected."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np

from headwater._core.errors import InputError, did_you_mean
from headwater._core.types import Ints, Label
from headwater.detection._reshape import Folded, fold, renumbered
from headwater.network._arguments import node_list
from headwater.network._graph import Graph
from headwater.network._network import Network, as_network


class Snapshot:
    """A network and its infected nodes. Detectors share what is derived from the two.

    `nodes` holds the infected nodes' numbers in `graph`, in label order. A *position* is an index
    into `nodes`: `subgraph`, `degrees`, `labels` and every array of scores go by position.
    """

    def __init__(self, network: Network, nodes: Ints) -> None:
        self.network = network
        self.graph: Graph = network._graph
        self.nodes = network._labels.in_order(nodes)

    @classmethod
    def of(cls, network: Any, infected: Iterable[Label] | None) -> Snapshot:
        """Check what a user passed. None means that every node is infected."""
        network = as_network(network)
        if infected is None:
            nodes: Ints = np.arange(network.n_nodes)
        else:
            listed = node_list("infected", infected)
            is_mask = all(isinstance(x, Real) and x in (0, 1) for x in listed)
            if is_mask and len(listed) == network.n_nodes > 2:
                raise InputError("infected is a mask of 0 and 1. Pass the nodes' labels instead.")
            nodes = network._labels.numbers(listed, "infected node")
        if not len(nodes):
            raise InputError("The list of infected nodes is empty. Name at least one node.")
        return cls(network, nodes)

    def __len__(self) -> int:
        return len(self.nodes)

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
        return self.network._labels.take(self.nodes)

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
