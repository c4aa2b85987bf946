import networkx as nx
import numpy as np
import pytest
from scipy import sparse, stats

import headwater as hw
from headwater.detection import Snapshot
from headwater.detection.inference import partial
from headwater.detection.inference.partial import _likelihood, _passage
from headwater.detection.inference.partial._observers import AFTER, AT

TREE = nx.balanced_tree(2, 4)
LEAVES = range(15, 31)
HOPS = nx.single_source_shortest_path_length(TREE, 4)
ONSETS = {node: 100 + 7 * HOPS[node] + np.sin(node) for node in LEAVES}


def infer(graph, cases, *, unseen=True, prior=None, **evidence):
    snapshot = Snapshot.of(graph, cases, **evidence)
    snapshot = snapshot.with_unseen() if unseen else snapshot
    assert partial.applies(snapshot, None)
    found = partial.infer(snapshot, model=None, seed=0, prior=prior)
    assert found.first.sum() == pytest.approx(1)
    return dict(zip(snapshot.labels, found.first.tolist(), strict=True)), found


def test_passage_times_are_shortest_paths():
    graph, rng = Snapshot.of(nx.karate_club_graph()).graph, np.random.default_rng(0)
    indptr, indices = graph.csr
    pool = rng.exponential(1, 500).astype("f4")
    offsets = rng.integers(300, size=len(indices), dtype=np.uint32)
    slowness = rng.uniform(0.5, 2, len(indices)).astype("f4")
    times = np.full((34, _passage.DRAWS), _passage.NEVER, "f4")
    order = np.argsort(graph.distances(5)).astype(np.uint32)
    rows = (indptr.astype(np.uint64), indices.astype(np.uint32))
    _passage._relax(*rows, offsets, slowness, pool, order, times, -1.0)
    for draw in (0, 17, _passage.DRAWS - 1):
        delays = sparse.csr_array((slowness * pool[offsets + draw], indices, indptr.astype("i4")))
        assert times[:, draw] == pytest.approx(sparse.csgraph.dijkstra(delays)[:, 5], rel=1e-5)


def test_the_filter_gives_the_normal_density_and_its_tail(monkeypatch):
    rng = np.random.default_rng(0)
    moments = _likelihood.moments_of(rng.gamma(3, 1, (1, 3, 40)).astype("f4"))
    mean, times = 2 * moments.means[0, :3], np.array([0.0, 1.0, -0.5])
    spread = 4 * moments.covariances[0, :3, :3] + np.log(1.5) ** 2 / 6 * np.outer(mean, mean)
    normal = stats.multivariate_normal(
        mean + (times - mean)[:2].mean(), spread + 9 + 0.25 * np.eye(3)
    )
    late = np.arange(-0.5, 40, 0.01) + 0.005
    exact = normal.pdf([[0, 1, time] for time in late]).sum() * 0.01
    kinds = np.array([AT, AT, AFTER])
    found = _likelihood.log_likelihoods(*moments, kinds, times, 2.0, 0.5, 0.0, 3.0)[0]
    assert np.exp(found[0]) == pytest.approx(exact, rel=0.04)  # the allowance for outliers


def test_a_source_that_nobody_saw_is_found():
    scores, found = infer(TREE, LEAVES, onsets=ONSETS, watched=LEAVES)
    assert len(scores) == 31 and scores[4] > 0.5 and found.parameters["unseen_source"] > 0.9


def test_unasked_it_ranks_the_cases_and_says_that_the_source_is_elsewhere():
    scores, found = infer(TREE, LEAVES, unseen=False, onsets=ONSETS, watched=LEAVES)
    assert set(scores) == set(LEAVES) and sum(scores[node] for node in range(19, 23)) > 0.9
    assert "unseen=True" in found.warnings[0]


def test_a_late_negative_test_moves_the_source_away_and_an_early_one_does_not():
    graph = nx.Graph(
        [(0, 1), (1, 2), (2, 3), (3, 4), (1, 5), (3, 6), (1, 7), (3, 8), (4, 9), (0, 10)]
    )
    given = {"onsets": {0: 10, 4: 10, 9: 14, 10: 14}, "watched": []}
    late = infer(graph, given["onsets"].keys(), negative={5: 14, 7: 14}, **given)[0]
    early = infer(graph, given["onsets"].keys(), negative={5: -50, 7: -50}, **given)[0]
    assert late[5] < 0.5 * late[6] and early[5] > 0.5 * early[6]


def test_without_dates_the_source_lies_among_the_positive():
    scores = infer(nx.path_graph(41), [12, 16], watched=range(0, 41, 4))[0]
    assert 0 not in scores and sum(scores.get(node, 0) for node in range(9, 20)) > 0.8


def test_one_seed_gives_one_result_whatever_the_threads_or_rows(monkeypatch):
    monkeypatch.setattr("headwater._core.parallel._PIECE_COST", 20_000)
    edges, results = [(a, b, {"weight": 1 + a % 3}) for a, b in TREE.edges], []
    for count, step in ((1, 1), (3, -1)):
        with hw.threads(count):
            onsets = dict([*ONSETS.items()][::step])
            results.append(infer(nx.DiGraph(edges[::step]), [*onsets], onsets=onsets)[0])
    assert results[0] == results[1]


@pytest.mark.parametrize("unseen", [True, False])
@pytest.mark.parametrize(
    ("cases", "evidence"),
    [
        ([1], {}),
        ([1, 40], {"onsets": {1: 3, 40: 2}}),
        ([1, 5, 9], {"onsets": {1: 3}, "negative": {5: 1}}),
        ([1, 5, 9], {"onsets": {1: 3, 5: 3, 9: 3}}),
        ([1, 5, 9, 50], {"onsets": {1: 3, 5: 4, 9: -1e6}}),
    ],
)
def test_odd_evidence_gives_probabilities(cases, evidence, unseen):
    graph = nx.union(TREE, nx.path_graph([40, 41]))
    graph.add_node(50)
    scores = infer(graph, cases, unseen=unseen, watched=[30], **evidence)[0]
    assert set(cases) <= set(scores) and min(scores.values()) >= 0


def test_every_node_of_a_large_network_gets_a_score_unless_the_prior_rules_it_out():
    onsets = {node: abs(node - 310) for node in range(0, 600, 50)}
    prior = np.arange(600) != 310
    scores = infer(nx.path_graph(600), [*onsets], onsets=onsets, watched=[], prior=prior * 1.0)[0]
    assert scores.pop(310) == 0 and min(scores.values()) > 0
    assert abs(max(scores, key=scores.get) - 310) < 5


def test_it_leaves_a_well_watched_spread_to_others():
    assert not partial.applies(Snapshot.of(TREE, [0, 1, 2], watched=range(20)), None)
    assert not partial.applies(Snapshot.of(TREE, [0, 1, 2]), None)


def test_the_default_method_ranks_the_unseen_on_request(caplog):
    seen = hw.Observations(TREE, LEAVES, onsets=ONSETS, watched=LEAVES, recovered=[15])
    assert hw.locate(seen, unseen=True).top(1) == [4]
    assert sum("does not use who has recovered" in text for text in caplog.messages) == 1
    verdict = hw.locate(seen)
    assert set(verdict.scores) == set(LEAVES) and "never seen" in verdict.evidence[0]
