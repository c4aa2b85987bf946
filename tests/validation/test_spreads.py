"""The simulated spreads are like the user's, and follow the evidence that comes with them."""

import collections
import itertools
from datetime import date, timedelta

import networkx as nx
import numpy as np
import pytest

import headwater as hw
from headwater.detection import Snapshot, Verdict
from headwater.detection.inference._posterior import Posterior
from headwater.validation._design import _resolution, design_of
from headwater.validation._records import record_of
from headwater.validation._spreads import Simulator


def simulated(seen, runs=40, model=None, **fitted):
    """Pairs of a spread and its record, as if robust had fitted these parameters."""
    snapshot = Snapshot.of(seen)
    even = np.full(len(snapshot), 1 / len(snapshot))
    verdict = Verdict(snapshot, Posterior(even, even, parameters=fitted), model=None, fitted=True)
    design = design_of(verdict, snapshot, model, None, False)
    simulator, rng = Simulator(design), np.random.default_rng(0)
    spreads = [simulator.spread(rng) for _ in range(runs)]
    return [(spread, record_of(design, spread, rng)) for spread in spreads]


def links(spread):
    return [(parent, case) for case, parent in spread.parents.items() if parent is not None]


def test_records_have_the_users_size_dates_states_and_claims():
    cascade = hw.simulate(hw.generate("ba", 300, seed=1), 7, hw.Outbreak(cases=40), seed=1)
    cases = list(cascade.times)
    seen = hw.Observations(
        cascade.network,
        cases,
        onsets={x: date(2024, 3, 1) + timedelta(int(cascade.times[x])) for x in cases[::2]},
        recovered=cases[:10],
        named_infectors={x: cascade.parents[x] for x in cases[1:14]},
    )
    pairs = simulated(seen, unreported=0.2, lost_ties=0.05)
    records = [record for _, record in pairs]
    for field, expected in {"infected": 40, "onsets": 20, "recovered": 10}.items():
        assert np.mean([len(getattr(x, field)) for x in records]) == pytest.approx(expected, 0.08)
    assert np.mean([len(x.named_infectors) for x in records]) == pytest.approx(12, 0.2)
    assert np.mean([x.network.n_edges for x in records]) / seen.network.n_edges == pytest.approx(
        0.95, 0.01
    )
    for spread, record in pairs:
        assert {type(onset) for onset in record.onsets.values()} == {date}
        assert all((spread.parents[x],) == named for x, named in record.named_infectors.items())
    assert len({next(iter(spread.times)) for spread, _ in pairs}) > 25


def test_a_traced_chain_keeps_its_cases_and_links_and_has_the_fitted_timing():
    forest = nx.disjoint_union_all([nx.balanced_tree(2, 3), nx.path_graph(4), nx.empty_graph(1)])
    onsets = {node: node * 1.01 for node in forest}
    pairs = simulated(hw.Observations(forest, onsets=onsets), generation_time=7, noise=2)
    for spread, record in pairs:
        assert set(record.infected) == set(forest)
        assert {*map(frozenset, links(spread))} == {*map(frozenset, forest.edges)}
    gaps = [x.times[b] - x.times[a] for x, _ in pairs for a, b in links(x)]
    errors = [record.onsets[case] - x.times[case] for x, record in pairs for case in forest]
    assert (np.mean(gaps), np.std(gaps), np.std(errors)) == pytest.approx((7, 3.5, 2), 0.1)


def test_the_first_case_of_an_ended_chain_is_drawn_as_a_branching_process_has_it():
    rng, found = np.random.default_rng(0), collections.Counter()
    for offspring in rng.negative_binomial(0.5, 1 / 3, (200_000, 4)).tolist():
        if offspring in ([3, 0, 0, 0], [1, 2, 0, 0]):  # a star of four, from its hub or a leaf
            found[offspring[0] == 3] += 1
    snapshot = Snapshot.of(nx.star_graph(3))
    design = design_of(hw.locate(snapshot.seen), snapshot, None, None, False)
    design = design._replace(outbreak=hw.Outbreak(dispersion=0.5))
    chances = Simulator(design)._first_of_chain(design.parts[0], growing=False)
    assert chances[0] == pytest.approx(found[True] / found.total(), abs=0.02)
    # Growing, a case with c cases of its own gets the next in proportion to k + c.
    from_hub, from_leaf = 0.5 * 1.5 * 2.5, 0.5 * 0.5 * 1.5
    chances = Simulator(design)._first_of_chain(design.parts[0], growing=True)
    assert chances[0] == pytest.approx(from_hub / (from_hub + from_leaf))


def test_the_directions_of_a_traced_chain_follow_its_new_first_case():
    for spread, record in simulated(hw.Observations(nx.path_graph(6, nx.DiGraph)), runs=10):
        contacts = zip(record.contacts.first.tolist(), record.contacts.second.tolist(), strict=True)
        assert set(contacts) == set(links(spread))


def test_spreads_follow_direction_and_weight():
    ring = nx.cycle_graph(40, nx.DiGraph)
    for spread, _ in simulated(hw.Observations(ring, range(6)), runs=10):
        assert len(spread.times) == 7 and all(ring.has_edge(*link) for link in links(spread))
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(12, 12))
    for a, b in grid.edges:
        grid.edges[a, b]["weight"] = 30 if b == a + 1 else 1
    pairs = simulated(hw.Observations(grid, range(60, 66)), runs=20)
    assert np.mean([abs(a - b) == 1 for spread, _ in pairs for a, b in links(spread)]) > 0.7


def test_timed_contacts_transmit_only_when_they_happen():
    rng, graph = np.random.default_rng(0), nx.MultiGraph()
    for a, b in itertools.combinations(range(20), 2):
        graph.add_edge(a, b, time=float(rng.integers(100)))
    for spread, _ in simulated(hw.Observations(graph, range(8)), runs=10):
        assert len(spread.times) == 9
        for a, b in links(spread):
            assert spread.times[a] < spread.times[b] == pytest.approx(graph.edges[a, b, 0]["time"])


def test_only_the_watched_are_recorded():
    seen = hw.Observations(
        hw.generate("ws", 100, seed=1), range(0, 20, 2), watched=range(0, 100, 2)
    )
    records = [record for _, record in simulated(seen)]
    assert all(case % 2 == 0 for record in records for case in record.infected)
    assert np.mean([len(record.infected) for record in records]) == pytest.approx(10, 0.15)


def test_a_given_model_is_simulated_at_about_the_users_size():
    seen = hw.Observations(hw.generate("ba", 200, seed=1), range(20), recovered=[])
    for spread, record in simulated(seen, runs=10, model=hw.MarkovSIR(0.5, 1, 1.5)):
        assert 20 / 1.5 <= len(record.infected) <= 30 and max(spread.times.values()) <= 1.5
        assert record.recovered == spread.recovered


@pytest.mark.parametrize(
    ("onsets", "step"),
    [
        ([0.5, 3.5, 7.5, 19.5], 1),
        ([0, 7, 21, 28], 7),
        ([0, 6], 1),
        ([0, 1 / 24, 0.5, 1], 1 / 24),
        ([0.0, 2**0.5, 3**0.5], 0),
        ([np.nan], 1),
    ],
)
def test_the_rounding_of_dates_is_found(onsets, step):
    assert _resolution(np.array(onsets, float)) == pytest.approx(step)
