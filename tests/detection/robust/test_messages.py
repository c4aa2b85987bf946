import itertools

import networkx as nx
import numpy as np
import pytest

import headwater as hw
from headwater.detection import Snapshot
from headwater.detection.inference._ties import Ties
from headwater.detection.inference.snapshot._infer import infer_undated
from headwater.detection.inference.snapshot._messages import Factors, propagate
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
