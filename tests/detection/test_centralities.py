import math
import random

import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import headwater as hw
from tests import twins
from tests.graphs import outbreaks

every_centrality = pytest.mark.parametrize("method", twins.CENTRALITIES)


def scores(graph, infected, method, **options):
    return dict(hw.locate(graph, infected, method, **options).scores)


def close(expected):
    return pytest.approx(expected, rel=1e-9, abs=1e-9)


@every_centrality
@given(outbreaks())
def test_agrees_with_its_twin(method, outbreak):
    assert scores(*outbreak, method) == close(twins.CENTRALITIES[method](*outbreak))


@pytest.mark.parametrize(
    "graph",
    [
        nx.barabasi_albert_graph(1300, 1, seed=1),
        nx.barabasi_albert_graph(1100, 3, seed=2),
        nx.gnm_random_graph(1500, 1400, seed=3),
        nx.gnm_random_graph(300, 9000, seed=4),
        nx.connected_watts_strogatz_graph(700, 4, 0.05, seed=5),
    ],
    ids=["tree", "scale-free", "disconnected", "dense", "small-world"],
)
def test_agrees_with_igraph(graph):
    peer, n = igraph.Graph(len(graph), list(graph.edges)), len(graph)
    distances = np.nan_to_num(np.array(peer.distances(), float), posinf=n - 1)
    expected = {
        "degree": peer.degree(),
        "closeness": 1 / distances.sum(axis=1),
        "betweenness": peer.betweenness(),
    }
    if peer.is_connected():
        vector = np.array(peer.eigenvector_centrality())
        expected["eigenvector"] = vector / np.linalg.norm(vector)
    for method, values in expected.items():
        assert scores(graph, None, method) == close(dict(enumerate(values))), method


@pytest.mark.parametrize("edges", [220, 3000], ids=["sparse", "dense"])
def test_both_rumor_searches_agree_with_the_twin(edges):
    graph = nx.gnm_random_graph(200, edges, seed=0)
    assert scores(graph, None, "rumor") == close(twins.rumor(graph, list(graph)))


@every_centrality
@given(outbreaks())
def test_row_order_changes_nothing(method, outbreak):
    graph, infected = outbreak
    rng = random.Random(0)
    rows = [edge[:: rng.choice([1, -1])] for edge in rng.sample(list(graph.edges), graph.size())]
    shuffled = hw.Network(rows, nodes=reversed(list(graph)))
    assert scores(shuffled, infected[::-1], method) == scores(graph, infected, method)


@pytest.mark.parametrize(
    "method", ["degree", "closeness", "betweenness", "eigenvector", "random-walk"]
)
@given(outbreaks(most=30))
def test_relabelling_changes_nothing(method, outbreak):
    graph, infected = outbreak
    names = dict(zip(graph, random.Random(1).sample(range(99), len(graph)), strict=True))
    renamed = nx.relabel_nodes(graph, names), [names[node] for node in infected]
    before, after = (hw.locate(*case, method, model=hw.SI()) for case in (outbreak, renamed))
    assert {names[node]: s for node, s in before.scores.items()} == close(dict(after.scores))
    assert [before.rank(v) for v in infected] == [after.rank(names[v]) for v in infected]


def test_star_centre_has_rumor_score_ln_400_factorial():
    assert scores(nx.star_graph(400), None, "rumor")[0] == close(math.lgamma(401))


def test_largest_betweenness_on_a_grid():
    ranking = hw.locate(nx.grid_2d_graph(50, 50), None, "betweenness")
    assert max(ranking.scores.values()) == pytest.approx(90107.69863749, abs=1e-7)
    assert ranking.ties((24, 24)) == 3


@pytest.mark.parametrize(
    "method", ["degree", "closeness", "betweenness", "eigenvector", "random-walk"]
)
def test_all_nodes_of_a_circulant_graph_share_rank_1(method):
    graph = nx.circulant_graph(601, [1, 7, 30])
    ranking = hw.locate(graph, None, method, model=hw.SI(0.2, 30))
    assert {ranking.rank(node) for node in graph} == {1}


def test_all_nodes_of_a_ring_share_rank_1_by_rumor():
    assert hw.locate(nx.cycle_graph(600), None, "rumor").ties(0) == 599


def test_betweenness_survives_more_paths_than_a_float_can_count():
    layers, width = 330, 10
    edges = [
        (layer * width + a, (layer + 1) * width + b)
        for layer in range(layers - 1)
        for a in range(width)
        for b in range(width)
    ]
    ranking = hw.locate(edges, None, "betweenness")
    # Pairs on opposite sides share a layer's nodes evenly; so do pairs in a layer beside it.
    layer = 100
    expected = layer * (layers - 1 - layer) * width + 2 * math.comb(width, 2) / (2 * width)
    assert ranking.scores[layer * width] == close(expected)
    assert ranking.ties(layer * width) == 2 * width - 1


@given(outbreaks(most=30))
def test_rumor_puts_a_larger_component_first(outbreak):
    graph, infected = outbreak
    ranking = hw.locate(graph, infected, "rumor")
    parts = list(nx.connected_components(graph.subgraph(infected)))
    for part in parts:
        in_larger = sum(len(other) for other in parts if len(other) > len(part))
        assert min(map(ranking.rank, part)) > in_larger


def test_eigenvector_on_a_long_path_is_a_sine():
    n = 3000
    expected = np.sin(np.pi * np.arange(1, n + 1) / (n + 1)) * math.sqrt(2 / (n + 1))
    assert scores(nx.path_graph(n), None, "eigenvector") == close(dict(enumerate(expected)))


def test_eigenvector_orders_and_ties_entries_far_below_rounding_noise():
    graph = nx.complete_graph(50)
    nx.add_path(graph, [0, *range(100, 140)])
    nx.add_path(graph, [1, *range(200, 240)])
    ranking = hw.locate(graph, None, "eigenvector")
    for tail in (100, 200):
        assert [ranking.rank(tail + i) for i in range(40)] == list(range(51, 131, 2))


def test_eigenvector_solves_a_large_component_and_small_ones_alike():
    parts = nx.path_graph(9), nx.cycle_graph(7), nx.cycle_graph(2100), nx.cycle_graph(5)
    found = scores(nx.disjoint_union_all(parts), None, "eigenvector")
    assert found == close({node: (node >= 9) * 2112**-0.5 for node in range(2121)})


def test_equally_strong_components_share_the_eigenvector():
    graph = nx.disjoint_union_all([nx.cycle_graph(5), nx.star_graph(4), nx.path_graph(3)])
    found = scores(graph, None, "eigenvector")
    assert found == close(twins.eigenvector(graph, list(graph)))
    assert found[0] > 0 and found[5] > 0 and found[11] == 0


@given(outbreaks())
@pytest.mark.parametrize(("p", "rounds"), [(0.15, 5), (1, 2), (0.5, 3), (0.3, 0), (0.1, 40)])
def test_random_walk_agrees_with_its_twin(p, rounds, outbreak):
    found = scores(*outbreak, "random-walk", model=hw.SI(p, rounds))
    assert found == close(twins.random_walk(*outbreak, p, rounds))


def test_random_walk_with_more_infected_nodes_than_one_batch():
    graph = nx.barabasi_albert_graph(900, 2, seed=0)
    infected = list(range(0, 900, 2))
    expected = twins.random_walk(graph, infected, 0.2, 5)
    assert 0 < sum(score > 0 for score in expected.values()) < len(infected)
    assert scores(graph, infected, "random-walk", model=hw.SI(0.2, 5)) == close(expected)


def test_random_walk_does_not_underflow_into_a_tie():
    ranking = hw.locate(nx.path_graph(5), [1, 2, 3], "random-walk", model=hw.SI(0.9, 5000))
    assert [ranking.rank(node) for node in (1, 2, 3)] == [2, 1, 2]


@every_centrality
def test_comparison_group_scores_its_members_exactly(method):
    graph = nx.gnm_random_graph(1500, 2200, seed=0)
    exact, rough = scores(graph, None, method), hw.locate(graph, None, method, comparison_group=300)
    assert rough.approximate and len(rough) == 600 and "approximate" in repr(rough)
    assert dict(rough.scores) == close({node: exact[node] for node in rough.scores})
    cut = sorted(dict(graph.degree).values())[-300]
    assert {node for node, degree in graph.degree if degree > cut} <= set(rough.scores)
