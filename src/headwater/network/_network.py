"""The public, labelled, immutable network."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from headwater._core.errors import InputError, counted
from headwater._core.types import Edge, Ints, Label
from headwater.network._arguments import edge_list, new_nodes, node_list
from headwater.network._convert import numbered_edges
from headwater.network._graph import Graph
from headwater.network._labels import Labels, label_key


class Network:
    """An immutable, undirected, simple network whose nodes keep the labels they came with.

    `data` is a networkx or igraph graph, a SciPy sparse adjacency matrix, a pandas or Polars
    edge table, or an iterable of pairs. `nodes` adds nodes that have no edge. Direction, weights,
    repeated edges and self-loops are folded away, with a note.

    >>> network = Network([("Ana", "Bo"), ("Bo", "Cy")])
    >>> network.neighbors("Bo")
    ('Cy', 'Ana')
    >>> network.edited(remove=[("Ana", "Bo")])
    <Network: 3 nodes, 1 edge>
    """

    _graph: Graph
    _labels: Labels

    def __init__(self, data: Any = (), *, nodes: Iterable[Label] = ()) -> None:
        nodes = new_nodes("nodes", nodes)
        if isinstance(data, Network):
            built = data.edited(nodes=[node for node in dict.fromkeys(nodes) if node not in data])
        else:
            edges = numbered_edges(data, nodes)
            edges.note_folding()
            built = from_numbered(edges.labels, edges.first, edges.second)
        self._graph, self._labels = built._graph, built._labels

    @cached_property
    def nodes(self) -> tuple[Label, ...]:
        """The labels, in an order that does not depend on the order of the input."""
        return tuple(self._labels)

    @property
    def edges(self) -> list[Edge]:
        """Each edge once, as a pair of labels."""
        return labelled(self._labels, self._graph.edges())

    @property
    def n_nodes(self) -> int:
        return self._graph.n

    @property
    def n_edges(self) -> int:
        return self._graph.n_edges

    def neighbors(self, node: Label) -> tuple[Label, ...]:
        """The nodes that share an edge with `node`."""
        return tuple(self._labels.take(self._graph.neighbors(self._labels.number(node))))

    def degree(self, node: Label) -> int:
        """The number of edges at `node`."""
        return len(self._graph.neighbors(self._labels.number(node)))

    def has_edge(self, first: Label, second: Label) -> bool:
        """Whether both nodes exist and share an edge."""
        u, v = self._labels.find(first), self._labels.find(second)
        return u is not None and v is not None and self._graph.has_edge(u, v)

    def components(self) -> list[tuple[Label, ...]]:
        """The nodes of each connected component, largest first."""
        _, order, starts = self._graph.components
        parts = np.split(order, starts[1:-1]) if self.n_nodes else []
        return sorted((tuple(self._labels.take(np.sort(p))) for p in parts), key=len, reverse=True)

    def subgraph(self, nodes: Iterable[Label]) -> Network:
        """The network on `nodes`, with the edges among them."""
        chosen = self._labels.in_order(self._labels.numbers(node_list("nodes", nodes)))
        return assemble(self._graph.induced(chosen), Labels(self._labels.take(chosen)))

    def edited(
        self, *, add: Iterable[Edge] = (), remove: Iterable[Edge] = (), nodes: Iterable[Label] = ()
    ) -> Network:
        """A view with new `nodes`, and edges added and removed. It costs only what it changes."""
        new = new_nodes("nodes", nodes)
        if taken := [node for node in new if node in self]:
            raise InputError(f"Cannot add node {taken[0]!r}: it is in the network already.")
        if len(set(new)) < len(new):
            raise InputError("The new nodes name one node twice; list each once.")
        labels = self._labels.extended(new)
        flips: set[tuple[int, int]] = set()
        for verb, edges in (("add", add), ("remove", remove)):
            for first, second in edge_list(verb, edges):
                u, v = sorted((labels.number(first), labels.number(second)))
                fault = None
                if u == v:
                    fault = "a node cannot be tied to itself"
                elif (u, v) in flips:
                    fault = "it is listed twice"
                elif self.has_edge(first, second) != (verb == "remove"):
                    fault = "there is no such edge" if verb == "remove" else "it exists already"
                if fault:
                    raise InputError(f"Cannot {verb} the edge {first!r} - {second!r}: {fault}.")
                flips.add((u, v))
        edits = np.array(list(flips), np.int64).reshape(-1, 2)
        return assemble(self._graph.toggled(edits, len(new)), labels)

    def to_networkx(self) -> Any:
        """A new ``networkx.Graph`` with the same labels."""
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self._labels)
        graph.add_edges_from(self.edges)
        return graph

    def to_scipy(self) -> Any:
        """A new SciPy CSR adjacency array whose rows follow `nodes`."""
        from scipy.sparse import csr_array

        indptr, indices = self._graph.csr
        shape = (self.n_nodes, self.n_nodes)
        return csr_array((np.ones(len(indices)), indices, indptr), shape=shape, copy=True)

    def __len__(self) -> int:
        return self._graph.n

    def __iter__(self) -> Iterator[Label]:
        return iter(self._labels)

    def __contains__(self, node: object) -> bool:
        return self._labels.find(node) is not None

    def __repr__(self) -> str:
        return f"<Network: {counted(self.n_nodes, 'node')}, {counted(self.n_edges, 'edge')}>"


def as_network(data: Any) -> Network:
    """`data` itself if it is a Network, else its conversion."""
    return data if isinstance(data, Network) else Network(data)


def graph_of(network: Network) -> Graph:
    """The numbered graph behind `network`."""
    return network._graph


def labels_of(network: Network) -> Labels:
    """The labels of `network`, by node number."""
    return network._labels


def assemble(graph: Graph, labels: Labels) -> Network:
    """The Network with these parts, unchecked."""
    network = Network.__new__(Network)
    network._graph, network._labels = graph, labels
    return network


def from_numbered(
    labels: Sequence[Label], first: Ints, second: Ints, *, ordered: bool = False
) -> Network:
    """The Network whose edges join ``labels[first[i]]`` and ``labels[second[i]]``.

    `labels` are distinct. `ordered` promises that they are in `label_key` order already.
    Repeats and self-loops go without a note, which is the caller's to give.
    """
    if not ordered:
        return in_label_order(labels, first, second)[0]
    return assemble(Graph.from_edges(len(labels), first, second), Labels(labels))


def in_label_order(
    labels: Sequence[Label], first: Ints, second: Ints
) -> tuple[Network, Ints, Ints]:
    """The Network of `from_numbered`, and the ends of the same edges as its node numbers."""
    order = sorted(range(len(labels)), key=lambda node: label_key(labels[node]))
    place = np.empty(len(labels), np.int32)
    place[order] = np.arange(len(labels), dtype=np.int32)
    first, second = place[first], place[second]
    return from_numbered([labels[x] for x in order], first, second, ordered=True), first, second


def labelled(labels: Labels, edges: Ints) -> list[Edge]:
    """Numbered `edges` (k x 2) as pairs of labels."""
    return list(zip(labels.take(edges[:, 0]), labels.take(edges[:, 1]), strict=True))
