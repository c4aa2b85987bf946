import math

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import headwater as hw
from tests.graphs import outbreaks


def log_likelihood(reached, infected):
    return sum(
        math.log(max(chance, 1e-30) if v in infected else max(1 - chance, 1e-6))
        for v, chance in reached.items()
    )


def plain(graph, source, p, rounds, recovery):
    """Each node's chance of having been infected, by the equations as published."""
    arcs = list(graph.to_directed().edges)
    theta = dict.fromkeys(arcs, 1.0)
    phi = {arc: float(arc[0] == source) for arc in arcs}

    def susceptible(node, without=None):
        return (node != source) * math.prod(theta[k, node] for k in graph[node] if k != without)

    for _ in range(rounds):
        before = {arc: susceptible(*arc) for arc in arcs}
        theta = {arc: theta[arc] - p * phi[arc] for arc in arcs}
        phi = {a: (1 - p) * (1 - recovery) * phi[a] + before[a] - susceptible(*a) for a in arcs}
    return {v: 1 - susceptible(v) for v in graph}


@given(outbreaks(8), st.sampled_from([0, 0.3, 1]), st.integers(0, 4), st.sampled_from([0, 0.5, 1]))
def test_it_matches_the_plain_twin(case, p, rounds, recovery):
    graph, infected = case
    model = hw.SIR(p, rounds, recovery) if recovery else hw.SI(p, rounds)
    expected = {v: log_likelihood(plain(graph, v, p, rounds, recovery), infected) for v in infected}
    assert dict(hw.locate(*case, "dmp", model=model).scores) == pytest.approx(expected, abs=1e-6)


def test_it_is_exact_on_a_tree():
    tree, infected = nx.balanced_tree(2, 3), [0, 1, 2, 3]
    hops = nx.shortest_path_length(tree, 1)
    in_time = [sum(math.comb(4, k) for k in range(d, 5)) / 16 for d in range(6)]
    for model, chances in ((hw.SI(0.5, 4), in_time), (hw.SIR(0.5), [0.5**d for d in range(6)])):
        expected = log_likelihood({v: chances[hops[v]] for v in tree}, infected)
        assert hw.locate(tree, infected, "dmp", model=model).scores[1] == pytest.approx(expected)


def test_it_refuses_a_threshold_model():
    with pytest.raises(hw.InputError, match="SI or SIR"):
        hw.locate([(0, 1)], method="dmp", model=hw.Threshold())
