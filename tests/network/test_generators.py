from collections import Counter

import networkx as nx
import pytest

import headwater as hw


@pytest.mark.parametrize("model", ["ba", "er", "ws", "configuration", "islands"])
def test_is_connected_and_follows_its_seed(model):
    network = hw.generate(model, 300, seed=1)
    assert network.nodes == tuple(range(300)) and len(network.components()) == 1
    assert network.edges == hw.generate(model, 300, seed=1).edges
    assert network.edges != hw.generate(model, 300, seed=2).edges


@pytest.mark.parametrize("model", ["ba", "er", "ws", "islands"])
def test_mean_degree(model):
    assert hw.generate(model, 2000, seed=0, mean_degree=8).n_edges == pytest.approx(8000, rel=0.04)


def test_components_are_joined_by_one_edge_each():
    apart, joined = (hw.generate("er", seed=0, mean_degree=2, connected=c) for c in (False, True))
    assert set(apart.edges) < set(joined.edges)
    assert joined.n_edges - apart.n_edges == len(apart.components()) - 1


def test_a_quarter_of_island_ties_lead_outward():
    edges = hw.generate("islands", seed=0, connected=False).edges
    assert sum(u // 100 != v // 100 for u, v in edges) / len(edges) == pytest.approx(0.25, abs=0.03)


def test_configuration_degrees_follow_the_power_law():
    network = hw.generate("configuration", 20_000, seed=0, connected=False)
    counts = Counter(map(network.degree, network))
    assert counts[1] / counts[2] == pytest.approx(2**2.3, rel=0.07)


def test_no_rewiring_leaves_the_ring_lattice():
    ring = hw.generate("watts-strogatz", 20, rewiring=0)
    assert ring.edges == hw.Network(nx.circulant_graph(20, [1, 2])).edges


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        ("island", {}, "did you mean 'islands'"),
        ("ba", {"mean_degree": 3}, "even"),
        ("er", {"rewiring": 0.1}, "Unknown parameter"),
        ("er", {"nodes": 3}, "at most 2"),
        ("ws", {"nodes": 1}, "2 or more"),
        ("islands", {"nodes": 20}, "too small"),
    ],
)
def test_bad_input(model, options, message):
    with pytest.raises(hw.InputError, match=message):
        hw.generate(model, **options)
