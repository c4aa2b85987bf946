import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import headwater as hw
from tests.graphs import outbreaks


def plain(graph, infected):
    """The vector of ones, projected on the least eigenspace."""
    order = [*infected, *(set(graph) - set(infected))]
    laplacian = nx.laplacian_matrix(graph, order)[: len(infected), : len(infected)].toarray()
    values, vectors = np.linalg.eigh(laplacian)
    least = vectors[:, values < values[0] + 1e-9]
    vector = least @ least.sum(axis=0)
    return dict(zip(infected, vector / np.linalg.norm(vector), strict=True))


@given(outbreaks())
def test_it_matches_the_plain_twin(case):
    assert dict(hw.locate(*case, "netsleuth").scores) == pytest.approx(plain(*case), abs=1e-8)


def test_uninfected_neighbours_count_against_a_node():
    graph = nx.path_graph(3)
    graph.add_edges_from((1, outsider) for outsider in range(3, 9))
    assert hw.locate(graph, [0, 1, 2], "netsleuth").rank(1) == 3


def test_the_sparse_solver_agrees():
    graph = nx.barabasi_albert_graph(1500, 2, seed=0)
    infected = list(range(600))
    scores = hw.locate(graph, infected, "netsleuth").scores
    assert dict(scores) == pytest.approx(plain(graph, infected), abs=1e-7)


def test_a_long_path_gives_a_sine_wave_whose_halves_tie():
    ranking = hw.locate(nx.path_graph(3003), range(1, 3002), "netsleuth")
    wave = np.sin(np.pi * np.arange(1, 3002) / 3002)
    assert [ranking.scores[v] for v in range(1, 3002)] == pytest.approx(wave / np.linalg.norm(wave))
    assert ranking.top(1) == [1501] and ranking.rank(500) == ranking.rank(2502)


def test_tiny_entries_keep_their_order_and_ties():
    graph = nx.path_graph(41)
    graph.add_edges_from((v, 100 + k) for v in range(41) for k in range(9 * (v != 20)))
    ranking = hw.locate(graph, range(41), "netsleuth")
    assert [ranking.rank(20 + k) for k in range(1, 21)] == list(range(2, 42, 2))
    assert all(ranking.rank(20 + k) == ranking.rank(20 - k) for k in range(21))
