import networkx as nx
import pytest
from hypothesis import given

import headwater as hw
from tests.graphs import outbreaks


def plain(graph, infected):
    inside, n, scores = graph.subgraph(infected), len(infected), {}
    for part in nx.connected_components(inside):
        for node, far in nx.eccentricity(inside.subgraph(part).copy()).items():
            scores[node] = -far - (n - len(part)) * (n - 1)
    return scores


@given(outbreaks(40))
def test_it_matches_the_plain_twin(case):
    assert hw.locate(*case, "jordan").scores == plain(*case)


@pytest.mark.parametrize("kind", ["ba", "ws"])
def test_stopping_early_on_a_large_graph_loses_nothing(kind):
    from scipy.sparse.csgraph import shortest_path

    network = hw.generate(kind, 2500, seed=0)
    farthest = shortest_path(network.to_scipy(), unweighted=True).max(axis=1)
    ranking = hw.locate(hw.Network(network, nodes=[-1]), method="jordan")
    assert [-ranking.scores[v] - 2500 for v in network.nodes] == farthest.tolist()
    assert ranking.rank(-1) == 2501


def test_a_long_path():
    ranking = hw.locate(nx.path_graph(5001), method="jordan")
    assert dict(ranking.scores) == {v: -max(v, 5000 - v) for v in range(5001)}
