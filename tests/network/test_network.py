import pickle
import random

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from scipy import sparse

import headwater as hw
from tests.graphs import outbreaks

PAIRS = [(0, 1), (1, 2), (2, 3), (3, 1)]


def edge_set(graph):
    return set(map(frozenset, graph.edges))


@pytest.mark.parametrize(
    "data",
    [
        PAIRS,
        np.array(PAIRS),
        nx.Graph(PAIRS),
        nx.Graph(PAIRS).edges,
        nx.MultiDiGraph(PAIRS * 2),
        igraph.Graph(PAIRS),
        nx.to_scipy_sparse_array(nx.Graph(PAIRS)),
        sparse.csr_matrix(nx.to_scipy_sparse_array(nx.DiGraph(PAIRS))),
        pd.DataFrame(PAIRS),
        pl.DataFrame(PAIRS, orient="row").lazy(),
        pl.DataFrame([(9, *pair) for pair in PAIRS], ["day", "Source", "Target"], orient="row"),
    ],
    ids=lambda data: type(data).__name__,
)
def test_every_kind_of_input_gives_the_same_network(data):
    network = hw.Network(data)
    assert network.nodes == (0, 1, 2, 3) and {type(node) for node in network} == {int}
    assert network.edges == [(0, 1), (1, 2), (1, 3), (2, 3)]
    assert hw.locate(data, [0, 1, 2], "degree").top(1) == [1]


def test_labels_come_back_as_given():
    labels = [1, "1", (2, "x"), 2.5, frozenset("ab")]
    network = hw.Network(nx.path_graph(labels))
    assert set(network) == set(labels)
    frame = hw.locate(network, None, "closeness").to_frame()
    assert frame["node"][0] == (2, "x") and set(frame["node"]) == set(labels)
    assert set(hw.Network(igraph.Graph.TupleList([("a", "b")]))) == {"a", "b"}


def test_folding_is_noted_and_a_self_loop_keeps_its_node(caplog):
    network = hw.Network(nx.DiGraph([(1, 2, {"weight": 3}), (2, 1), (3, 3)]))
    assert (network.nodes, network.edges) == ((1, 2, 3), [(1, 2)])
    assert "directions, ignored edge weights, merged 1 repeated edge, dropped 1 self" in caplog.text


def test_a_stored_zero_is_no_edge():
    matrix = sparse.coo_array(([1, 1, 0, 0], ([0, 1, 1, 2], [1, 0, 2, 1])), shape=(3, 3))
    assert hw.Network(matrix).edges == [(0, 1)]


@given(outbreaks())
def test_a_chain_of_edits_agrees_with_networkx(outbreak):
    graph, chosen = outbreak
    original = network = hw.Network(graph)
    before, graph, rng = edge_set(graph), graph.copy(), random.Random(len(chosen))
    for new in ("x", -1, "a long name"):
        graph.add_node(new)
        flips = {frozenset(rng.sample(list(graph), 2)) for _ in range(6)}
        remove, add = flips & edge_set(graph), flips - edge_set(graph)
        network = network.edited(add=add, remove=remove, nodes=[new])
        graph.add_edges_from(map(tuple, add))
        graph.remove_edges_from(map(tuple, remove))
        chosen = [*chosen, new]
        assert {v: set(network.neighbors(v)) for v in network} == {v: set(graph[v]) for v in graph}
        assert edge_set(network.subgraph(chosen)) == edge_set(graph.subgraph(chosen))
        assert nx.utils.graphs_equal(network.to_networkx(), graph)
        assert set(map(frozenset, network.components())) == set(
            map(frozenset, nx.connected_components(graph))
        )
        # An edited network ranks exactly as one built afresh, rumor's trees included.
        fresh, edited = (hw.locate(each, chosen, "rumor").scores for each in (graph, network))
        assert list(fresh.items()) == list(edited.items())
    assert edge_set(original) == before


@given(outbreaks())
def test_distances_agree_with_networkx(outbreak):
    graph, (root, *_) = outbreak
    hops = nx.single_source_shortest_path_length(graph, root)
    assert hw.Network(graph)._graph.distances(root).tolist() == [hops.get(v, -1) for v in graph]


def test_a_network_survives_pickling_and_changes_to_its_exports():
    network = hw.Network(PAIRS).edited(add=[(0, "new")], nodes=["new"])
    network.to_scipy().indices[:] = 0
    assert pickle.loads(pickle.dumps(network)).neighbors(0) == network.neighbors(0) == (1, "new")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("contacts.csv", "call read_network"),
        ([(1, 2), (1, 2, 3)], "Edge 2 is"),
        (["ab"], "not a pair"),
        ([(1, 2), (3, None)], "Edge 2 has the missing value"),
        (pd.DataFrame({"a": [1, 2], "b": [2, None]}), "missing value"),
        (pd.DataFrame({"a": [1], "b": [2], "c": [3]}), "Cannot tell which"),
        (np.eye(3), "adjacency matrix"),
        (sparse.csr_array((2, 3)), "must be square"),
        (igraph.Graph(2, vertex_attrs={"name": ["a", "a"]}), "2 vertices named 'a'"),
        ({1: [2]}, "from a dict"),
    ],
)
def test_bad_networks(data, message):
    with pytest.raises(hw.InputError, match=message):
        hw.Network(data)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"add": [(0, 1)]}, "exists already"),
        ({"remove": [(0, 2)]}, "no such edge"),
        ({"add": [(0, 0)]}, "itself"),
        ({"add": [(0, 2), (2, 0)]}, "twice"),
        ({"add": [(0, 9)]}, "9 is not in the network"),
        ({"nodes": [1]}, "already"),
    ],
)
def test_bad_edits(edit, message):
    with pytest.raises(hw.InputError, match=message):
        hw.Network(PAIRS).edited(**edit)
