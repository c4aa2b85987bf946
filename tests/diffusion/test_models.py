import networkx as nx
import pytest
from hypothesis import given

import headwater as hw
from tests.enumeration import assert_frequencies, exact_times
from tests.graphs import outbreaks

KITE = nx.Graph([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (3, 4)])
MODELS = [
    hw.SI(0.3, 3),
    hw.SIR(0.5),
    hw.SIR(0.4, rounds=3, recovery=0.3),
    hw.Threshold(),
    hw.Threshold(rounds=2),
]


@pytest.mark.parametrize("model", MODELS, ids=str)
def test_frequencies_match_exact_probabilities(model):
    network = hw.Network(KITE)
    runs = (hw.simulate(network, 0, model, seed=seed).times for seed in range(12_000))
    assert_frequencies((frozenset(t.items()) for t in runs), exact_times(KITE, 0, model))


@pytest.mark.parametrize("model", [*MODELS, hw.SI(0.2, 30), hw.SIR(0.1, recovery=0.05)], ids=str)
@given(outbreaks(most=30))
def test_each_node_is_infected_by_an_earlier_neighbour(model, outbreak):
    graph, (source, *_) = outbreak
    cascade = hw.simulate(graph, source, model, seed=len(graph))
    assert set(cascade.infected) == set(cascade.times) == set(cascade.parents)
    assert (cascade.source, cascade.times[source], cascade.parents[source]) == (source, 0, None)
    for node in set(cascade.infected) - {source}:
        assert graph.has_edge(node, cascade.parents[node])
        assert cascade.times[cascade.parents[node]] < cascade.times[node] <= (model.rounds or 1e9)


def test_either_of_two_simultaneous_infectors_may_be_the_parent():
    ring = hw.Network(nx.cycle_graph(4))
    parents = (hw.simulate(ring, 0, hw.SI(1, 2), seed=seed).parents[2] for seed in range(2000))
    assert_frequencies(parents, {1: 0.5, 3: 0.5})


def test_a_slow_spread_keeps_trying_in_late_rounds():
    pair = hw.Network([(0, 1)])
    sizes = (len(hw.simulate(pair, 0, hw.SI(0.02, 40), seed=seed)) for seed in range(3000))
    assert_frequencies(sizes, {1: 0.98**40, 2: 1 - 0.98**40})


def test_certain_and_impossible_infection():
    assert dict(hw.simulate(KITE, 4, hw.SI(1, 10**6)).times) == {4: 0, 3: 1, 1: 2, 2: 2, 0: 3}
    assert hw.simulate(KITE, 4, hw.SI(0, 9)).infected == (4,)
    assert hw.simulate(KITE, 4, hw.SI(1, 0)).infected == (4,)


def test_a_seed_fixes_the_cascade_whatever_the_row_order():
    edges = hw.generate("er", 300, seed=0).edges
    first = hw.simulate(edges, 7, hw.SI(0.4, 6))
    again = hw.simulate([edge[::-1] for edge in edges[::-1]], 7, first.model, seed=first.seed)
    assert first.to_frame().equals(again.to_frame())
    assert first.seed != hw.simulate(edges, 7, first.model).seed


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: hw.SI(p=1.5), "p must be a probability from 0 to 1; got 1.5"),
        (lambda: hw.SI(p=float("nan")), "p must be a probability"),
        (lambda: hw.SI(rounds=-1), "rounds must be a whole number"),
        (lambda: hw.Threshold(rounds=2.5), "rounds must be a whole number"),
        (lambda: hw.SIR(recovery=0), "never ends"),
        (lambda: hw.simulate([("Ana", "Bo")], "ana", hw.SI()), "did you mean 'Ana'"),
        (lambda: hw.simulate(KITE, 0, "si"), "must be a diffusion model"),
        (lambda: hw.simulate(KITE, 0, hw.SI(), seed=-1), "seed must be"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(hw.InputError, match=message):
        make()
