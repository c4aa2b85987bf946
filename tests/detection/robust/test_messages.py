import itertools
from contextlib import nullcontext

import networkx as nx
import numpy as np
import pytest

import headwater as hw
from headwater._core import parallel
from headwater.detection import Snapshot
from headwater.detection.inference._ties import Ties
from headwater.detection.inference.snapshot._infer import infer_undated
from headwater.detection.inference.snapshot._messages import Factors, propagate
from headwater.detection.inference.snapshot._spreads import extent_of
from headwater.detection.inference.snapshot._strengths import fitted_strengths


def enumerated(ties, factors):
    """Each case's chance of each round, from every assignment of rounds."""
    reach, passed, outside, own = factors
    chances = np.zeros(own.shape)
    for rounds in itertools.product(range(len(passed)), repeat=ties.n):
        before, after = np.ones(ties.n), np.full(ties.n, 1 - outside)
        for tail, head, chance in zip(*ties.links, reach, strict=True):
            lag = rounds[head] - rounds[tail]
            before[head] *= 1 - chance * passed[max(lag - 1, 0)]
            after[head] *= 1 - chance * passed[max(lag, 0)]
        chances[range(ties.n), rounds] += np.prod(
            (before - after) * np.exp(own[range(ties.n), rounds])
        )
    return chances / chances.sum(axis=1, keepdims=True)


@pytest.mark.parametrize("seed", range(6))
def test_messages_are_exact_on_a_forest(seed):
    rng, forest = np.random.default_rng(seed), nx.random_labeled_tree(5, seed=seed)
    forest.remove_edges_from(list(forest.edges)[: seed % 3])
    ties = Ties(Snapshot.of(forest))
    passed = np.append(0, np.sort(rng.random(3)))
    factors = Factors(rng.random(len(ties.links[0])), passed, 0.02, rng.normal(size=(5, 4)))
    beliefs = propagate(ties, factors, 5, loops=False)
    assert beliefs.rounds == pytest.approx(enumerated(ties, factors))
    assert beliefs.entry + np.bincount(ties.links[1], beliefs.transmitted, 5) == pytest.approx(1)


@pytest.mark.parametrize("piece_cost", [1, 20_000])
def test_pieces_and_threads_leave_the_beliefs_alone(monkeypatch, piece_cost):
    ties = Ties(Snapshot.of(nx.gnm_random_graph(80, 130, seed=0), range(50)))
    assert (ties.degree == ties.well).any()  # some cases have no link, and so some pieces
    rng = np.random.default_rng(0)
    own = rng.normal(size=(50, 4))
    factors = Factors(rng.random(len(ties.mirror)), np.array([0, 0.5, 0.8, 1]), 0.02, own)
    whole = propagate(ties, factors, 4, loops=True)
    monkeypatch.setattr(parallel, "_PIECE_COST", piece_cost)
    with hw.threads(1):
        alone = propagate(ties, factors, 4, loops=True)
    with hw.threads(3):
        shared = propagate(ties, factors, 4, loops=True)
    for expected, one, many in zip(whole, alone, shared, strict=True):
        assert one == pytest.approx(expected, rel=1e-9) and (one == many).all()


def test_progress_is_told_after_each_pass():
    totals, steps = {}, {}
    passes = extent_of(Ties(Snapshot.of(nx.path_graph(9)))).diameter

    def display(title, total):
        totals[title] = total
        return nullcontext(steps.setdefault(title, []).append)

    with parallel.showing_progress(display):
        hw.locate(nx.path_graph(9))
    assert {title: sum(each) for title, each in steps.items()} == totals
    assert len(steps["Weighing each case as the source"]) == 3 * passes
    assert len(steps["Comparing the cases"]) == 4


def test_the_posterior_of_a_given_model_matches_its_simulation():
    tree, cases, model = (
        nx.Graph([(0, 1), (1, 2), (1, 3), (2, 4), (2, 5)]),
        {0, 1, 2},
        hw.SI(0.4, 3),
    )
    network = hw.Network(tree)
    hits = np.array(
        [
            sum(
                {*hw.simulate(network, source, model, seed=k).infected} == cases
                for k in range(1500)
            )
            for source in range(3)
        ]
    )
    first = infer_undated(Ties(Snapshot.of(tree, cases)), model).posterior.first
    assert first == pytest.approx(hits / hits.sum(), abs=0.1)


def test_direction_is_trusted_only_where_the_spread_followed_it():
    graph = nx.gnp_random_graph(400, 0.006, seed=1, directed=True)
    cases = list(nx.single_source_shortest_path_length(graph, 1))[:60]
    rng = np.random.default_rng(0)
    shuffled = nx.DiGraph([edge if rng.random() < 0.5 else edge[::-1] for edge in graph.edges])
    true, useless = (fitted_strengths(Ties(Snapshot.of(x, cases))) for x in (graph, shuffled))
    assert true.against < 0.1 and useless.against > 0.7
