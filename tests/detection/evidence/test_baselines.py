"""Each baseline against a plain twin, and what all methods do with evidence."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import headwater as hw

GRAPHS = [nx.karate_club_graph(), nx.balanced_tree(2, 3), nx.gnm_random_graph(25, 26, seed=3)]


@pytest.fixture(params=range(len(GRAPHS)))
def spread(request):
    graph = nx.Graph(sorted(map(sorted, GRAPHS[request.param].edges)))
    rng = np.random.default_rng(request.param)
    cases = rng.choice(sorted(graph), len(graph) // 2, replace=False).tolist()
    return graph, cases


def lpsi(graph, cases, alpha):
    adjacency = nx.to_numpy_array(graph)
    scale = np.diag(adjacency.sum(axis=1) ** -0.5)
    first = np.array([1 if node in cases else -1 for node in graph])
    labels = np.linalg.solve(np.eye(len(graph)) - alpha * scale @ adjacency @ scale, first)
    return {node: (1 - alpha) * x for node, x in zip(graph, labels, strict=True) if node in cases}


def short_and_fat(graph, cases, root):
    hops = nx.single_source_shortest_path_length(graph.subgraph(cases), root)
    height = max(hops.values())
    return len(hops), -height, sum(graph.degree[v] - 1 for v in hops if hops[v] == height)


def lisn(graph, cases, root, reach):
    hops, log = nx.single_source_shortest_path_length(graph, root), 0
    for node in set(graph) - {root}:
        chance = stats.poisson.sf(hops[node] - 1, reach) if node in hops else 1e-300
        log += math.log(chance if node in cases else 1 - chance)
    return log


def pinto(graph, onsets, root, delay, deviation):
    tree = nx.bfs_tree(graph, root, sort_neighbors=sorted).to_undirected()
    reference, *others = onsets
    paths = [set(itertools.pairwise(nx.shortest_path(tree, reference, x))) for x in others]
    covariance = deviation**2 * np.array([[len(a & b) for a in paths] for b in paths])
    hops = nx.single_source_shortest_path_length(tree, root)
    mean = [delay * (hops[x] - hops[reference]) for x in others]
    later = [onsets[x] - onsets[reference] for x in others]
    return stats.multivariate_normal(mean, covariance).logpdf(later)


@pytest.mark.parametrize("alpha", [0.5, 0.9])
def test_lpsi(spread, alpha):
    scores = hw.locate(*spread, "lpsi", alpha=alpha).scores
    assert dict(scores) == pytest.approx(lpsi(*spread, alpha))


def test_short_fat_tree(spread):
    ranking = hw.locate(*spread, "short-fat-tree")
    keys = {node: short_and_fat(*spread, node) for node in spread[1]}
    for node, key in keys.items():
        assert ranking.rank(node) == 1 + sum(other > key for other in keys.values())


@pytest.mark.parametrize(
    "given", [{"reach": 1.5}, {"model": hw.SI(0.5, 3)}, {"model": hw.MarkovSIR(3, 1, 0.5)}]
)
def test_lisn(spread, given):
    expected = {node: lisn(*spread, node, 1.5) for node in spread[1]}
    assert dict(hw.locate(*spread, "lisn", **given).scores) == pytest.approx(expected)


def test_lisn_takes_the_likeliest_reach():
    graph, cases = nx.path_graph(12), range(3, 8)
    best = max(lisn(graph, cases, 5, reach) for reach in np.arange(1, 5, 0.1))
    ranking = hw.locate(graph, cases, "lisn")
    assert ranking.top(1) == [5] and ranking.scores[5] == pytest.approx(best, abs=0.01)


def test_pinto(spread):
    graph = spread[0].subgraph(max(nx.connected_components(spread[0]), key=len))
    onsets = {node: 3 * math.sin(node) for node in spread[1] if node in graph}
    given = {"onsets": onsets, "delay": 2, "delay_sd": 0.7, "unseen": True}
    expected = {node: pinto(graph, onsets, node, 2, 0.7) for node in graph}
    assert dict(hw.locate(graph, [*onsets], "pinto", **given).scores) == pytest.approx(expected)


def test_pinto_fits_the_delay_and_finds_a_source_that_nobody_saw():
    graph = nx.balanced_tree(2, 4)
    hops = nx.single_source_shortest_path_length(graph, 4)
    onsets = {node: 100 + 7 * hops[node] + math.sin(node) for node in range(15, 31)}
    assert hw.locate(graph, [*onsets], "pinto", onsets=onsets, unseen=True).top(1) == [4]
    assert len(hw.locate(graph, [*onsets], "pinto", onsets=onsets)) == 16
    with pytest.raises(hw.InputError, match="comparison group"):
        hw.locate(graph, [*onsets], "pinto", onsets=onsets, unseen=True, comparison_group=2)


@pytest.mark.parametrize(
    ("method", "option"),
    [("lpsi", "alpha"), ("lisn", "reach"), ("pinto", "delay"), ("pinto", "delay_sd")],
)
def test_bad_options(method, option):
    with pytest.raises(hw.InputError, match=f"{option} must be"):
        hw.locate([(1, 2)], None, method, onsets={1: 0}, **{option: 0})


def test_a_method_says_once_what_it_cannot_use(caplog):
    graph = nx.DiGraph([(1, 2, {"weight": 3}), (2, 3, {"weight": 1})])
    hw.locate(graph, None, "lpsi", recovered=[1], directed=False, named_infectors={2: 1})
    assert [text for text in caplog.messages if "cannot use" in text] == [
        "The lpsi method cannot use who has recovered, the weights of contacts or named "
        "infectors. The robust method can."
    ]


def test_a_users_function_gets_the_evidence_that_it_names():
    def mine(network, infected, *, onsets, observations, directed=None):
        assert observations.recovered == (2,) and directed == "mine"
        return {node: -onsets.get(node, 9) for node in infected}

    ranking = hw.locate([(1, 2), (2, 3)], None, mine, onsets={3: 1}, recovered=[2], directed="mine")
    assert ranking.top(1) == [3]
