import csv
import functools
import math
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import headwater as hw
from headwater.detection._snapshot import Snapshot
from headwater.detection._verdict import Verdict
from headwater.detection.inference._posterior import Posterior
from tests.graphs import outbreaks

MODEL = hw.SI(0.15, 5)
MODELS = [
    None,
    MODEL,
    hw.SI(0, 3),
    hw.SI(1, 2),
    hw.SI(0.5, 0),
    hw.SI(0.001, 1_000_000),
    hw.SIR(0.4),
    hw.SIR(1, 4, 0.3),
    hw.SIR(0, recovery=1e-6),
    hw.Threshold(),
]


def robust(network, infected=None, model=MODEL, prior="degree", **options):
    return hw.locate(network, infected, "robust", model=model, prior=prior, **options)


@functools.cache
def cascades(kind, count=30):
    network = hw.generate(kind, 1000, seed=11)
    sources = sorted(network.nodes, key=network.degree)[-50:]
    drawn = (hw.simulate(network, sources[k % 50], MODEL, seed=k) for k in range(10 * count))
    return [cascade for cascade in drawn if len(cascade) >= 5][:count]


def hidden(kind, strategy, budget):
    for c in cascades(kind):
        plan = hw.hide(c.network, c.infected, c.source, strategy, budget)
        yield plan, robust(plan.network, plan.infected)


def within(ranking, node, places):
    return ranking.rank(node) + ranking.ties(node) <= places


@given(outbreaks(), st.sampled_from(MODELS), st.sampled_from(["any", "degree", "uniform"]))
def test_scores_are_probabilities_that_ignore_labels(case, model, prior):
    graph, infected = case
    verdict = robust(graph, infected, model, prior=prior)
    assert min(verdict.scores.values()) > 0 and sum(verdict.scores.values()) == pytest.approx(1)
    names = dict(zip(graph, random.Random(0).sample(range(len(graph)), len(graph)), strict=True))
    other = robust(nx.relabel_nodes(graph, names), [names[v] for v in infected], model, prior=prior)
    assert {v: other.scores[names[v]] for v in infected} == pytest.approx(dict(verdict.scores))
    assert {v: other.rank(names[v]) for v in infected} == {v: verdict.rank(v) for v in infected}


def test_labels_do_not_decide_whether_a_fit_has_settled():
    for seed in range(150):
        graph = nx.gnp_random_graph(8, 0.7, seed)
        mirrored = robust(nx.relabel_nodes(graph, lambda v: 7 - v), range(2, 8), None).scores
        expected = dict(robust(graph, range(6), None).scores)
        assert {7 - v: score for v, score in mirrored.items()} == pytest.approx(expected)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    "graph",
    [nx.empty_graph(1), nx.empty_graph(60), nx.cycle_graph(30), nx.complete_graph(15)],
    ids=str,
)
def test_symmetric_nodes_tie(graph, model):
    verdict = robust(graph, None, model)
    assert verdict.ties(0) == len(graph) - 1 and not verdict.planted
    assert len(verdict.suspects(0.01)) == len(graph)


@pytest.mark.parametrize("model", [None, hw.SI(1, 4), hw.SI(0.9, 4), hw.SIR(1, 4)])
def test_the_centre_of_a_ball_is_found(model):
    verdict = robust(nx.path_graph(41), range(16, 25), model)
    assert verdict.top(1) == [20] and not verdict.tampered


def test_hubs_do_not_underflow():
    verdict = robust(nx.star_graph(5000), range(2500), hw.SI(0.5, 1))
    assert verdict.scores[0] > 100 * verdict.scores[1] > 0


def test_clean_cascades_are_solved_and_raise_no_alarm():
    verdicts = [(c.source, robust(c.network, c.infected)) for c in cascades("er") + cascades("ba")]
    assert np.mean([v.top(1) == [source] for source, v in verdicts]) > 0.6
    assert np.mean([source in v.suspects(0.9) for source, v in verdicts]) >= 0.85
    assert not any(v.tampered or v.poor_fit or v.fitted for _, v in verdicts)
    assert np.mean([v.evidence == () for _, v in verdicts]) > 0.9


@pytest.mark.parametrize("strategy", ["plant-degree-clique", "plant-random", "plant-hub"])
def test_planted_nodes_are_reported_and_do_not_mislead(strategy):
    found = []
    for plan, verdict in hidden("er", strategy, 50):
        assert "planted" in verdict.evidence[0]
        if verdict.tampered:
            assert str(verdict.planted[0]) in verdict.evidence[0]
            assert len(set(verdict.planted) ^ set(plan.confederates)) <= 10
        found.append(within(verdict, plan.source, 5))
    assert np.mean(found) >= 0.9


ONE_SHORT = pytest.mark.xfail(strict=True, reason="1 of 30 falls short of odds of 19 to 1")


@pytest.mark.parametrize(
    "strategy", ["plant-degree-clique", "plant-random", pytest.param("plant-hub", marks=ONE_SHORT)]
)
def test_planted_nodes_are_always_named(strategy):
    assert all(verdict.planted for _, verdict in hidden("er", strategy, 50))


def test_concealed_ties_lead_to_the_source():
    results = list(hidden("ws", "remove-max-degree", 5))
    assert np.mean([within(v, plan.source, 5) for plan, v in results]) >= 0.85
    assert all(str(v.concealed[0]) in v.evidence[0] for _, v in results if v.concealed)
    assert np.mean([v.concealed == (plan.source,) for plan, v in results if v.concealed]) >= 0.8


@pytest.mark.xfail(strict=True, reason="57%: a case is named only at odds of 3 to 1")
def test_the_source_that_concealed_ties_is_usually_named():
    results = hidden("ws", "remove-max-degree", 5)
    assert np.mean([plan.source in v.concealed for plan, v in results]) >= 0.7


def test_size_alone_is_no_sign_of_hiding():
    network = hw.generate("er", 40_000, mean_degree=6, seed=0)
    cascade = hw.simulate(network, max(network, key=network.degree), hw.Outbreak(8000), seed=0)
    seen = cascade.observe(hw.Recording(unreported=0), seed=0)
    verdict = hw.locate(seen.network, seen.infected)
    assert verdict.hiding < 0.25 and not any("planted" in x for x in verdict.evidence)
    assert "the number of cases" in verdict.evidence[-1]


def test_ties_missing_at_random_are_not_called_tampering():
    alarms, split = [], 0
    for seed, c in enumerate(cascades("ba") + cascades("ws")):
        lost = random.Random(seed).sample(c.network.edges, c.network.n_edges // 5)
        verdict = robust(c.network.edited(remove=lost), c.infected)
        alarms.append(verdict.tampered)
        split += any("separate groups" in sentence for sentence in verdict.evidence)
    assert split > 30 and np.mean(alarms) <= 0.05


def test_a_clique_planted_where_everyone_is_infected_is_seen():
    tree = nx.balanced_tree(3, 3)
    plan = hw.hide(tree, None, 0, "plant-degree-clique", 20)
    verdict = robust(plan.network, plan.infected, None)
    clean = robust(tree, None, None)
    assert set(verdict.planted) == set(plan.confederates) and clean.evidence == ()
    assert set(verdict.top(4)) == set(clean.top(4)) and verdict.scores[0] >= clean.scores[0]
    assert sum(verdict.scores[v] for v in plan.confederates) < 0.01


def test_without_a_model_one_is_fitted():
    network = hw.generate("er", 3000, seed=2)
    source = max(network.nodes, key=network.degree)
    infected = hw.simulate(network, source, hw.SI(0.3, 6), seed=1).infected
    verdict = robust(network, infected, None)
    assert verdict.fitted and source in verdict.suspects() and not verdict.tampered
    assert -math.log1p(-verdict.model.p) * verdict.model.rounds == pytest.approx(2.14, rel=0.3)

    wrong = robust(network, infected, hw.SI(0.05, 3))
    assert wrong.poor_fit and not wrong.tampered and "given model" in wrong.evidence[0]
    assert "cannot use Threshold" in robust(network, infected, hw.Threshold()).evidence[-1]


def test_cases_that_ignore_the_network_fit_badly_and_fall_back_on_the_prior():
    network = hw.generate("ba", 1000, mean_degree=10, seed=1)
    infected = random.Random(0).sample(network.nodes, 60)
    verdict = robust(network, infected, None)
    assert verdict.poor_fit and not verdict.tampered
    assert verdict.top(1) == [max(infected, key=network.degree)]


def test_a_mapping_prior_weighs_the_nodes():
    ring, weights = nx.cycle_graph(4), {0: 3, 1: 1, 2: 0, 3: 4}
    scores = robust(ring, prior=weights).scores
    assert dict(scores) == pytest.approx({0: 3 / 8, 1: 1 / 8, 2: 0, 3: 4 / 8})
    plan, _ = next(hidden("er", "plant-hub", 50))
    only = {node: node == "confederate-1" for node in plan.infected}
    assert robust(plan.network, plan.infected, prior=only).suspects(1) == ["confederate-1"]


@pytest.mark.parametrize(
    ("prior", "message"),
    [
        ("degre", "degree"),
        ([1, 2], "mapping from node to weight"),
        ({0: 1}, "no weight for the infected node 1"),
        ({0: 1, 1: 1, 7: 1}, "not in the network"),
        ({0: 1, 1: -1}, "0 or more"),
        ({0: 1, 1: math.nan}, "0 or more"),
        ({0: 1, 1: "2"}, "0 or more"),
        ({0: 0, 1: 0}, "Make one positive"),
    ],
)
def test_bad_priors(prior, message):
    with pytest.raises(hw.InputError, match=message):
        robust([(0, 1)], prior=prior)


def test_suspects_are_the_fewest_that_reach_the_level_without_splitting_ties():
    snapshot, first = Snapshot.of(nx.path_graph(5), None), np.array([0.1, 0.6, 0.2, 0.1, 0])
    verdict = Verdict(snapshot, Posterior(first, first), model=MODEL, fitted=False)
    sets = [verdict.suspects(level) for level in (0, 0.6, 0.61, 0.8, 0.85, 1)]
    assert sets == [[], [1], [1, 2], [1, 2], [1, 2, 0, 3], [1, 2, 0, 3]]
    with pytest.raises(hw.InputError, match="probability from 0 to 1"):
        verdict.suspects(90)


def test_the_mers_index_case_comes_first(shared):
    verdict = robust(hw.read_network(shared / "data/cascades/mers/network.csv"), None, None)
    assert verdict.top(1) == ["SK_1"] and not verdict.tampered


@functools.cache
def forum_verdicts(shared):
    folder = shared / "data/cascades/christianity"
    cases = {}
    for row in csv.DictReader((folder / "cascades.csv").read_text().splitlines()):
        cases.setdefault(row["cascade"], []).append(row["node"])
    small = [nodes for nodes in cases.values() if len(nodes) < 30][:40]
    network = hw.Network(
        hw.read_network(folder / "network.csv"), nodes=[v for nodes in small for v in nodes]
    )
    return [robust(network, nodes, None) for nodes in small]


def test_real_incomplete_cascades_are_not_called_tampering(shared):
    assert np.mean([v.tampered for v in forum_verdicts(shared)]) <= 0.05


@pytest.mark.xfail(strict=True, reason="60%: the rest are taken to follow the ties")
def test_threads_that_ignore_the_ties_are_called_a_poor_fit(shared):
    assert np.mean([v.poor_fit for v in forum_verdicts(shared)]) >= 0.8
