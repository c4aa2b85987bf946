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

    Parameters
    ----------
    data : graph, matrix, table or iterable of pairs, optional
        A networkx or igraph graph, a SciPy sparse adjacency matrix, a pandas or Polars table of
        edges, or pairs of nodes. By default there is no edge.
    nodes : iterable of nodes, optional
        Further nodes, which need have no edge.

    See Also
    --------
    Observations : Keeps direction, weights and times beside the network.

    Notes
    -----
    Direction, weights, repeated edges and self-loops are folded away, with a note. The network
    need not be connected. It supports ``len``, ``in`` and iteration over its nodes.

    Examples
    --------
    >>> import headwater as hw
    >>> network = hw.Network([("Ana", "Bo"), ("Bo", "Cy")], nodes=["Di"])
    >>> network
    <Network: 4 nodes, 2 edges>
    >>> "Di" in network
    True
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
        """The number of nodes."""
        return self._graph.n

    @property
    def n_edges(self) -> int:
        """The number of edges."""
        return self._graph.n_edges

    def neighbors(self, node: Label) -> tuple[Label, ...]:
        """The nodes that share an edge with a node.

        Parameters
        ----------
        node : node
            A node of the network.

        Returns
        -------
        tuple
            Its neighbours.

        Examples
        --------
        >>> import headwater as hw
        >>> network = hw.Network([(1, 2), (2, 3), (4, 5)])
        >>> network.neighbors(2)
        (1, 3)
        """
        return tuple(self._labels.take(self._graph.neighbors(self._labels.number(node))))

    def degree(self, node: Label) -> int:
        """The number of edges at a node.

        Parameters
        ----------
        node : node
            A node of the network.

        Returns
        -------
        int
            Its degree.

        Examples
        --------
        >>> import headwater as hw
        >>> network = hw.Network([(1, 2), (2, 3), (4, 5)])
        >>> network.degree(2)
        2
        """
        return len(self._graph.neighbors(self._labels.number(node)))

    def has_edge(self, first: Label, second: Label) -> bool:
        """Whether two nodes share an edge.

        Parameters
        ----------
        first, second : node
            The ends, in either order.

        Returns
        -------
        bool
            False also if the network lacks one of them.

        Examples
        --------
        >>> import headwater as hw
        >>> network = hw.Network([(1, 2), (2, 3), (4, 5)])
        >>> network.has_edge(2, 1), network.has_edge(1, 9)
        (True, False)
        """
        u, v = self._labels.find(first), self._labels.find(second)
        return u is not None and v is not None and self._graph.has_edge(u, v)

    def components(self) -> list[tuple[Label, ...]]:
        """The connected components.

        Returns
        -------
        list of tuple
            The nodes of each, largest first. An isolated node is a component.

        Examples
        --------
        >>> import headwater as hw
        >>> network = hw.Network([(1, 2), (2, 3), (4, 5)])
        >>> network.components()
        [(1, 2, 3), (4, 5)]
        """
        _, order, starts = self._graph.components
        parts = np.split(order, starts[1:-1]) if self.n_nodes else []
        return sorted((tuple(self._labels.take(np.sort(p))) for p in parts), key=len, reverse=True)

    def subgraph(self, nodes: Iterable[Label]) -> Network:
        """The network on some of the nodes.

        Parameters
        ----------
        nodes : iterable of nodes
            Those to keep.

        Returns
        -------
        Network
            Those nodes, with the edges among them.

        Examples
        --------
        >>> import headwater as hw
        >>> network = hw.Network([(1, 2), (2, 3), (4, 5)])
        >>> network.subgraph([1, 2, 4])
        <Network: 3 nodes, 1 edge>
        """
        chosen = self._labels.in_order(self._labels.numbers(node_list("nodes", nodes)))
        return assemble(self._graph.induced(chosen), Labels(self._labels.take(chosen)))

    def edited(
        self, *, add: Iterable[Edge] = (), remove: Iterable[Edge] = (), nodes: Iterable[Label] = ()
    ) -> Network:
        """A changed view, which costs only what it changes.

        Parameters
        ----------
        add, remove : iterable of pairs of nodes, optional
            Edges that the network lacks, and edges that it has.
        nodes : iterable of nodes, optional
            New nodes, which `add` may name.

        Returns
        -------
        Network
            The result. This network stays as it is.

        Raises
        ------
        InputError
            If an edit is impossible or is listed twice.

        Examples
        --------
        >>> import headwater as hw
        >>> network = hw.Network([(1, 2), (2, 3), (4, 5)])
        >>> network.edited(add=[(3, 6)], remove=[(1, 2)], nodes=[6]).edges
        [(2, 3), (3, 6), (4, 5)]
        """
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
        """A copy for networkx.

        Returns
        -------
        networkx.Graph
            A new graph with the same labels.

        Examples
        --------
        >>> import headwater as hw
        >>> network = hw.Network([(1, 2), (2, 3), (4, 5)])
        >>> print(network.to_networkx())
        Graph with 5 nodes and 3 edges
        """
        import networkx as nx

        graph = nx.Graph()
        graph.add_nodes_from(self._labels)
        graph.add_edges_from(self.edges)
        return graph

    def to_scipy(self) -> Any:
        """A copy as an adjacency matrix.

        Returns
        -------
        scipy.sparse.csr_array
            A new symmetric array of ones, whose rows follow `nodes`.

        Examples
        --------
        >>> import headwater as hw
        >>> hw.Network([(1, 2)]).to_scipy().toarray().tolist()
        [[0.0, 1.0], [1.0, 0.0]]
        """
        from scipy.sparse import csr_array

        indptr, indices = self._graph.csr
        if len(indices) < 2**31:  # the graph routines of older SciPy take no wider indices
            indptr = indptr.astype(np.int32)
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
