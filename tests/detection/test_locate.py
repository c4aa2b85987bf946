import math

import networkx as nx
import pandas as pd
import pytest

import headwater as hw
from headwater.detection import DETECTORS

PATH = [("Ana", "Bo"), ("Bo", "Cy"), ("Cy", "Di"), ("Di", "Ed")]
MODEL = hw.SI(0.3, 3)


def needed(method, infected):
    onsets = {node: node % 5 for node in infected} if DETECTORS[method].needs else None
    return {"model": MODEL, "onsets": onsets}


@pytest.mark.parametrize("method", hw.METHODS)
@pytest.mark.parametrize(
    ("graph", "infected"),
    [
        (nx.empty_graph(1), [0]),
        (nx.path_graph(4), [2]),
        (nx.empty_graph(3), [0, 1, 2]),
        (nx.path_graph(9), [0, 1, 4, 6, 7, 8]),
        (nx.balanced_tree(2, 3), range(11)),
        (nx.complete_graph(6), range(6)),
    ],
    ids=["alone", "single", "no edges", "disconnected", "tree", "clique"],
)
def test_every_method_keeps_the_contract(method, graph, infected):
    given = needed(method, infected)
    ranking = hw.locate(graph, infected, method, **given)
    scores = ranking.scores
    assert set(scores) == set(infected) and not any(map(math.isnan, scores.values()))
    for node, score in scores.items():
        assert ranking.rank(node) == 1 + sum(other > score + 1e-9 for other in scores.values())
    assert ranking.to_frame()["node"].to_list() == ranking.top(99) == list(scores)
    assert dict(hw.locate(graph, infected, method, **given).scores) == dict(scores)


@pytest.mark.parametrize("method", hw.METHODS)
def test_results_do_not_depend_on_the_thread_count(method, monkeypatch):
    monkeypatch.setattr("headwater._core.parallel._PIECE_COST", 20_000)
    network, results = hw.generate("er", 700, seed=0), []
    for count in (1, 3):
        with hw.threads(count):
            given = needed(method, range(600))
            results.append(dict(hw.locate(network, range(600), method, **given).scores))
    assert results[0] == results[1]


def test_scores_that_differ_by_rounding_are_tied():
    scores = {"Ana": 0.1 + 0.2, "Bo": 0.3, "Cy": 0.2999, "Di": -math.inf, "Ed": -math.inf}
    ranking = hw.locate(PATH, None, lambda network, infected: scores)
    assert [ranking.rank(node) for node in scores] == [1, 1, 3, 4, 4]
    assert [ranking.ties(node) for node in scores] == [1, 1, 0, 1, 1]


def test_a_users_function_gets_what_it_names():
    def mine(network, infected, *, model, seed, bonus=0):
        return pd.Series({v: network.degree(v) * model.rounds + seed + bonus for v in infected})

    ranking = hw.locate(PATH, ["Ana", "Bo"], mine, model=MODEL, seed=10, bonus=100)
    assert (ranking.method, dict(ranking.scores)) == ("mine", {"Bo": 116, "Ana": 113})


@pytest.mark.parametrize(
    ("infected", "method", "options", "message"),
    [
        (["Ana", "bo"], "degree", {}, r"1 infected node is not .*'bo' \(did you mean 'Bo'\?\)"),
        ([], "degree", {}, "empty"),
        ("Ana", "degree", {}, "collection of node labels"),
        ({"Ana": True, "Bo": False}, "degree", {}, "not a dict"),
        ([True, False, True], "degree", {}, "mask"),
        (None, "rumour", {}, "did you mean 'rumor'"),
        (None, "earliest", {}, "needs onset dates"),
        (None, "monte-carlo", {}, "needs a diffusion model"),
        (None, "monte-carlo", {"model": MODEL, "sample": 3}, "did you mean 'samples'"),
        (None, "monte-carlo", {"model": MODEL, "margin": 0}, "margin must be"),
        (None, "random-walk", {"model": hw.SIR()}, "lacks rounds"),
        (None, lambda network, infected: [1], {}, "returned a list"),
        (None, lambda network, infected: {"Bo": 1}, {}, "no number for 'Cy'"),
    ],
)
def test_bad_input(infected, method, options, message):
    with pytest.raises(hw.InputError, match=message):
        hw.locate(PATH, infected, method, **options)


def test_only_infected_nodes_have_a_rank():
    with pytest.raises(hw.InputError, match="'Ed' is in the network but is not infected"):
        hw.locate(PATH, ["Ana"], "degree").rank("Ed")
