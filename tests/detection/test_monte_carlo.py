import math

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import headwater as hw
from headwater.detection._snapshot import Snapshot
from headwater.detection.estimators._monte_carlo import in_shared_worlds, one_by_one, soft_margin
from tests import twins
from tests.enumeration import assert_frequencies, exact_similarities

GRAPH = nx.Graph([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (3, 4), (4, 5), (5, 1)])
INFECTED = [0, 1, 2, 4]


def similarities(simulate, graph, infected, model, samples):
    snapshot = Snapshot.of(graph, infected)
    return simulate(snapshot, model, np.arange(len(snapshot)), samples, 1)


@pytest.mark.parametrize("simulate", [in_shared_worlds, one_by_one])
@pytest.mark.parametrize("model", [hw.SI(0.3, 3), hw.SI(0.9, 2), hw.SI(0.001, 2)], ids=str)
def test_each_candidate_has_the_exact_distribution(simulate, model):
    drawn = similarities(simulate, GRAPH, INFECTED, model, 100_000)
    for column, source in zip(drawn.T, INFECTED, strict=True):
        assert_frequencies(column.tolist(), exact_similarities(GRAPH, source, model, INFECTED))


@pytest.mark.parametrize("model", [hw.SI(0.3, 3), hw.SIR(0.5), hw.Threshold()], ids=str)
def test_scores_converge_to_their_expectation(model):
    ranking = hw.locate(GRAPH, INFECTED, "monte-carlo", model=model, samples=60_000, margin=0.5)
    for source in INFECTED:
        chances = exact_similarities(GRAPH, source, model, INFECTED)
        expected = sum(c * math.exp(-4 * (j - 1) ** 2) for j, c in chances.items())
        assert math.exp(ranking.scores[source]) == pytest.approx(expected, abs=0.005)


def test_shared_worlds_match_separate_simulations_across_batches():
    graph, model = nx.barabasi_albert_graph(700, 2, seed=0), hw.SI(0.2, 4)
    shared, separate = (
        similarities(simulate, graph, range(0, 700, 2), model, 600)
        for simulate in (in_shared_worlds, one_by_one)
    )
    assert stats.ttest_ind(shared, separate).pvalue.min() > 0.001 / 350
    assert stats.ks_2samp(shared, separate, method="asymp").pvalue.min() > 0.001 / 350


def test_groups_of_candidates_meet_the_same_worlds(monkeypatch):
    job = in_shared_worlds, nx.barabasi_albert_graph(2600, 2, seed=0), range(2300), hw.SI(0.3, 3), 7
    whole = similarities(*job)
    monkeypatch.setattr("headwater.detection.estimators._monte_carlo._GROUP_COST", 0)
    monkeypatch.setattr("headwater._core.parallel._PIECE_COST", 100_000)
    assert np.array_equal(similarities(*job), whole)


def test_certain_infection_gives_the_balls_around_the_candidates():
    graph, infected = nx.gnm_random_graph(1500, 6000, seed=1), set(range(0, 1500, 5))
    drawn = similarities(in_shared_worlds, graph, infected, hw.SI(1, 3), 2)
    balls = [set(nx.single_source_shortest_path_length(graph, v, 3)) for v in sorted(infected)]
    assert drawn.tolist() == [[len(b & infected) / len(b | infected) for b in balls]] * 2


@pytest.mark.parametrize("margin", [None, 0.5, 2**-15])
@pytest.mark.parametrize("power", [0.002, 0.1, 1, 5])
def test_soft_margin_agrees_with_its_twin(margin, power):
    drawn = np.random.default_rng(0).random((100, 37)) ** power
    expected = twins.soft_margin(drawn, margin)
    assert soft_margin(drawn, margin or 0.0) == pytest.approx(expected, rel=1e-10, abs=1e-10)


def test_the_margin_stops_halving_at_its_least():
    # One sample drops out at each halving, so the best score never settles.
    drawn = 1 - 2.0 ** -np.arange(1.5, 16.5)[:, None]
    assert soft_margin(drawn, 0.0) == pytest.approx(twins.soft_margin(drawn, 2**-15))


def test_one_seed_gives_one_result():
    def scores(edges, seed):
        return dict(hw.locate(edges, INFECTED, "monte-carlo", model=hw.SI(), seed=seed).scores)

    edges = list(GRAPH.edges)
    assert scores(edges, 1) == scores(edges[::-1], 1) != scores(edges, 2)
