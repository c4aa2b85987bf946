"""The robust detector's inference against exact enumeration, and its other kernels' plain twins."""

import itertools
import math
import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

import headwater as hw
from headwater.detection._robust import _concealment, _inference, _structure
from headwater.detection._robust._inference import AS_SOURCE, FAKE, HIDDEN, NO_SOURCE, OUTSIDE
from headwater.detection._robust._messages import propagate
from headwater.detection._robust._scene import Scene
from headwater.detection._snapshot import Snapshot
from tests.graphs import outbreaks

GROWTH = 1.7


def run(graph, causes, p, decay, rounds, source):
    scene = Scene(Snapshot.of(graph, None))
    table = _inference.timetable(p, decay, rounds, GROWTH)
    own = _inference.local_factors(causes, table, source, scene.inner)
    total, field, settled = propagate(*scene.subgraph, *scene.schedule, own, p, decay, 0.0)
    assert settled
    return _inference.beliefs(causes, table, source, own, field, total)


def enumerated(graph, causes, p, decay, rounds, source, first_round):
    """The likelihood, and each node's chance of being fake, tied in secret or infected from
    outside, by summing over every assignment of times. None stands for fake."""

    def survives(wait):
        return 1 - sum(p * decay**x for x in range(wait))

    boundary, outside, hidden, fake = causes
    n = len(graph)
    states = [[0] if v == source else [None, *range(first_round, rounds + 1)] for v in range(n)]
    total, marginals = 0.0, np.zeros((4, n))
    for times in itertools.product(*states):
        weight, shares = 1.0, np.zeros((4, n))
        for v, t in enumerate(times):
            if t is None:
                weight *= fake[v]
                shares[FAKE, v] = 1
                continue
            weight *= survives(rounds - t) ** boundary[v]
            if v == source:
                continue
            senders = [times[w] for w in graph[v] if times[w] is not None]

            def spared(until, senders, calm, v=v):
                odds = (outside[v] * GROWTH ** (x - rounds) for x in range(first_round, calm + 1))
                by_ties = math.prod(survives(until - sent) for sent in senders)
                return by_ties / math.prod(1 + x for x in odds)

            caught = stray = tied = 0.0
            for odds, among in ((1, senders), (hidden[v], [*senders, 0])):
                tied = odds * (spared(t - 1, among, t - 1) - spared(t, among, t))
                stray += odds * (spared(t, among, t - 1) - spared(t, among, t))
                caught += tied
            weight *= caught
            shares[HIDDEN, v], shares[OUTSIDE, v] = tied / caught, stray / caught
        total += weight
        marginals += weight * shares
    return total, marginals / total


def tiny_forest(seed):
    rng = random.Random(seed)
    n = rng.randint(1, 5)
    graph = nx.empty_graph(n)
    graph.add_edges_from((v, rng.randrange(v)) for v in range(1, n) if rng.random() < 0.8)
    rows = (lambda: rng.choice([0, 1, 2, 3, 20]), *[lambda: rng.uniform(0.001, 0.4)] * 3)
    p = rng.uniform(0.05, 0.9)
    spread = (p, (1 - p) * rng.choice([0, 0.6, 1]), rng.randint(1, 3))
    return graph, np.array([[row() for _ in graph] for row in rows], float), spread


@pytest.mark.parametrize("seed", range(20))
def test_a_run_with_the_source_fixed_is_exact_on_a_forest(seed):
    graph, causes, spread = tiny_forest(seed)
    source = seed % len(graph)
    total, marginals = enumerated(graph, causes, *spread, source, 1)
    result = run(graph, causes, *spread, source)
    assert result[AS_SOURCE, source] == pytest.approx(math.log(total), abs=1e-8)
    assert result[1:] == pytest.approx(marginals[1:], abs=1e-8)


@pytest.mark.parametrize("seed", range(20, 30))
def test_one_run_gives_every_sources_exact_likelihood_on_a_forest(seed):
    graph, causes, spread = tiny_forest(seed)
    exact = [math.log(enumerated(graph, causes, *spread, source, 0)[0]) for source in graph]
    assert run(graph, causes, *spread, NO_SOURCE)[AS_SOURCE] == pytest.approx(exact, abs=1e-8)


def exact_posterior(graph, infected, p, rounds):
    """The posterior under plain SI, by following every set of infected nodes round by round."""
    likelihoods = []
    for source in infected:
        sets = {frozenset([source]): 1.0}
        for _ in range(rounds):
            later = {}
            for now, chance in sets.items():
                risk = {v: 1 - (1 - p) ** len(now & set(graph[v])) for v in set(graph) - now}
                exposed = [v for v in infected if risk.get(v)]
                for size in range(len(exposed) + 1):
                    for new in itertools.combinations(exposed, size):
                        step = math.prod(r if v in new else 1 - r for v, r in risk.items())
                        later[now.union(new)] = later.get(now.union(new), 0) + chance * step
            sets = later
        likelihoods.append(sets.get(frozenset(infected), 0))
    return np.array(likelihoods) / sum(likelihoods)


@pytest.mark.parametrize("kind", ["er", "ws"])
def test_on_clean_cascades_the_verdict_is_near_the_exact_posterior(kind):
    network, model = hw.generate(kind, 300, seed=3), hw.SI(0.25, 3)
    graph, gaps, cycles = network.to_networkx(), [], 0
    for source in range(60):
        infected = hw.simulate(network, source, model, seed=source).infected
        if 4 <= len(infected) <= 7:
            near = graph.subgraph({w for v in infected for w in graph[v]})
            scores = hw.locate(network, infected, "robust", model=model, prior="uniform").scores
            exact = exact_posterior(near, infected, model.p, model.rounds)
            gaps.append(np.abs(exact - [scores[v] for v in infected]).sum() / 2)
            cycles += not nx.is_forest(graph.subgraph(infected))
    assert len(gaps) >= 10 and (cycles >= 5 or kind == "er")
    assert np.mean(gaps) < 0.06 and max(gaps) < 0.2


def test_the_weight_of_hiding_sums_over_every_set_of_hidden_ties():
    rng = np.random.default_rng(0)
    lost, prior, budget = rng.uniform(1, 5, 60), rng.uniform(0.1, 3, 60), _concealment.BUDGET
    degree, hidden = np.array([3, 4, 1, 6, 2, 8]), np.array([0, 0, 0.3, 0.6, 0.2, 0.9])
    price, total = 2.5, 0.0
    for picks in itertools.product((0, 1), repeat=4):
        chance = math.prod(b if pick else 1 - b for pick, b in zip(picks, hidden[2:], strict=True))
        true, k = degree[2:][np.array(picks, bool)] + 1, sum(picks)
        if k:
            choice = 0.5 / (k + 1) + 0.25 * (true > 4).all() + 0.25 * (true < 4).all()
            odds = lost[3 : 3 + k].prod() * prior[3 + k] * budget[1, k] / price**k
            total += chance * choice * odds
    part, kept = np.zeros(6, np.int32), np.array([1], np.int32)
    found = _concealment.log_weight(lost, prior, budget, degree, part, 0, kept, 1, hidden, price)
    assert found == pytest.approx(math.log(total))

    screened = _concealment.screen(lost, prior, budget, degree, degree * 0 + 1, 2, 0.1, price)
    terms = [
        math.exp(-0.1) * 0.1 ** (k - 2) / math.factorial(k - 2) * lost[3 : 3 + k].prod()
        * prior[3 + k] * budget[1, k] / price**k / (k + 1)
        for k in range(2, 20)
    ]  # fmt: skip
    assert screened[0, 0] == pytest.approx(math.log(sum(terms)))


@given(outbreaks())
def test_the_structure_kernels_match_networkx(case):
    graph, infected = case
    scene = Scene(Snapshot.of(graph, infected))
    labels, inside = scene.snapshot.labels, graph.subgraph(infected)
    cores = nx.core_number(inside)
    assert _structure.core_numbers(*scene.subgraph[:2]).tolist() == [cores[v] for v in labels]

    closed = [
        np.mean([bool(set(inside[v]) & set(inside[w])) for w in inside[v]] or [0]) for v in labels
    ]
    assert _structure.closed_shares(*scene.subgraph[:2]) == pytest.approx(closed)

    rim = [v for v in nx.node_boundary(graph, infected) if graph.degree(v) > 1]
    weighted = sum(graph.degree(v) * nx.clustering(graph, v) for v in rim)
    assert scene.clustering == pytest.approx(weighted / (4 + sum(map(graph.degree, rim))))

    paths = [
        sum(1 / (graph.degree(m) - 1) for m in nx.common_neighbors(graph, labels[0], v))
        for v in labels[1:]
    ]
    layout = (*scene.network, scene.snapshot.nodes, scene.position, scene._alone)
    assert _structure.near_misses(*layout, 0, 1) == pytest.approx([0, *paths])


def test_lost_ties_follow_robbins_formula():
    poisson = np.array([round(1e7 * math.exp(-3) * 3**d / math.factorial(d)) for d in range(9)])
    assert _structure.lost_tie_odds(poisson)[:5] == pytest.approx([3] * 5, rel=1e-3)
