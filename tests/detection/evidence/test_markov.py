import networkx as nx
import numpy as np
import pytest

import headwater as hw
from headwater.detection import Snapshot
from headwater.detection.inference import markov
from tests.markov_chain import state_probabilities

KITE = nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4)])
MODEL = hw.MarkovSIR(1.3, 1.0, 0.85)


def infer(graph, state, model, *, states=True, seed=0, prior=None):
    cases = [node for node in graph if state[node] != "S"]
    recovered = [node for node in cases if state[node] == "R"] if states else None
    snapshot = Snapshot.of(graph, cases, recovered=recovered)
    assert markov.applies(snapshot, model)
    return markov.infer(snapshot, model=model, seed=seed, prior=prior)


def exact(graph, state, model, *, states=True):
    def matches(other):
        return other == state if states else other.replace("R", "I") == state.replace("R", "I")

    chances = state_probabilities(graph, model)
    sums = [sum(p for other, p in each.items() if matches(other)) for each in chances]
    return np.array([sums[node] for node in graph if state[node] != "S"]) / sum(sums)


@pytest.mark.parametrize(
    ("state", "model", "states"),
    [
        ("IRIIS", MODEL, True),
        ("RIRIR", MODEL, True),
        ("SIRSS", MODEL, True),
        ("IIIIS", MODEL, False),
        ("RRRRS", hw.MarkovSIR(0.9, 1.0), True),
        ("ISIII", hw.MarkovSIR(1.0, 0.0, 1.5), True),
        ("RRIRR", hw.MarkovSIR(0.9, 1.0, 2.2), True),
    ],
)
def test_the_posterior_is_that_of_the_exact_chain(state, model, states):
    found = infer(KITE, state, model, states=states).first
    assert found == pytest.approx(exact(KITE, state, model, states=states), abs=0.025)


def test_a_prior_multiplies_the_likelihood():
    prior = np.array([4.0, 0.0, 1.0, 2.0])
    expected = exact(KITE, "IRIIS", MODEL) * prior
    found = infer(KITE, "IRIIS", MODEL, prior=prior).first
    assert found == pytest.approx(expected / expected.sum(), abs=0.025)
    assert found[1] == 0


def test_on_a_path_each_case_is_infected_from_the_side_of_the_source():
    found = infer(nx.path_graph(4), "RIIS", MODEL)
    chances = {(case, by): p for case, by, p in zip(*found.transmissions, strict=True)}
    assert chances[1, 0] == pytest.approx(found.first[0], abs=0.03)
    assert chances[1, 2] == pytest.approx(found.first[2], abs=0.03)


def test_what_the_model_cannot_produce_is_said():
    found = infer(nx.path_graph(5), "RISII", MODEL)
    assert found.first.sum() == pytest.approx(1) and "2 groups" in found.warnings[0]
    found = infer(nx.path_graph(30), "I" * 29 + "S", hw.MarkovSIR(1.0, 5.0, 1.0))
    assert "do not fit" in found.warnings[0]


def test_it_applies_to_one_undated_snapshot_under_its_model():
    assert not markov.applies(Snapshot.of(KITE, [0, 1]), hw.SI(0.5, 2))
    assert not markov.applies(Snapshot.of(KITE, [0, 1], onsets={0: 1}), MODEL)
    assert not markov.applies(Snapshot.of(KITE, [0, 1], watched=[4]), MODEL)
    assert not markov.applies(Snapshot.of(KITE, [0, 1]).with_unseen(), MODEL)


def test_the_default_method_gives_this_posterior_if_nobody_hides():
    verdict = hw.locate(KITE, range(4), recovered=[1], model=MODEL, prior="uniform", hiding=0)
    found = [verdict.scores[node] for node in range(4)]
    assert found == pytest.approx(exact(KITE, "IRIIS", MODEL), abs=0.025)
