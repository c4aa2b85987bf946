import itertools

import networkx as nx
import numpy as np
import polars as pl
import pytest

import headwater as hw
from headwater.detection import Snapshot
from headwater.detection.inference import timed
from headwater.detection.inference.timed import _gibbs, _infer
from headwater.detection.inference.timed._exposures import exposures_of

RELAY = [(k, k + 1, 10.0 * k) for k in range(7)]


@pytest.fixture(autouse=True)
def short_chains(monkeypatch):
    monkeypatch.setattr(_infer, "_USUAL_WORK", 2e8)


def snapshot_of(rows, cases=None, **evidence):
    names = ["a", "b", "time", "weight"][: len(rows[0])]
    return Snapshot.of(pl.DataFrame(rows, names, orient="row"), cases, **evidence)


def infer(rows, cases=None, prior=None, **evidence):
    snapshot = snapshot_of(rows, cases, **evidence)
    assert timed.applies(snapshot, None)
    return timed.infer(snapshot, model=None, seed=0, prior=prior)


def test_the_updates_sample_the_density_that_is_written_out_here():
    rows = [(0, 1, 0.0), (1, 2, 1.0), (0, 2, 0.0), (0, 1, 1.0), (2, 3, 1.0), (0, 3, 0.0)]
    snapshot = snapshot_of(rows, [0, 1, 2], directed=True, named_infectors={2: 1})
    ties = exposures_of(snapshot, snapshot.seen.contacts, 32)[0]
    ties = ties._replace(cell_steps=1 + (ties.cell_steps > ties.cell_steps.min()))
    cells = [0.9 * x[0] + 0.3 * x[1] for x in (ties.cells_away, ties.cells_toward)]
    arcs = [0.2 * x[0] + 0.1 * x[2] for x in (ties.arcs_away, ties.arcs_toward)]
    rng, steps, end, reach = np.random.default_rng(0), 5, 4, np.array([0.75, 0.25])
    activity, start, outside, stays = rng.uniform(0.2, 0.8, (4, steps))
    stops = np.append(1 - stays[:-1], 1)
    by_step = np.array([activity, start, outside, np.log(stays), np.log(stops)])
    by_case = np.array([[1, 2, 3], [0.05, 0.1, 0.02], [0, 2, 0], [steps, steps, 3]], float)
    dates = rng.uniform(0.3, 1, (3, steps))
    hazard, trust = np.zeros((3, 4, steps)), np.ones((3, 4))
    for arc, (tail, head) in enumerate(zip(ties.tails, ties.heads, strict=True)):
        hazard[tail, head], trust[tail, head] = arcs[0][arc] * activity, ties.trust_away[arc]
        for cell in range(*ties.cell_starts[arc : arc + 2]):
            hazard[tail, head, ties.cell_steps[cell] :][:2] += cells[0][cell] * reach

    expected = np.zeros(3)
    periods = [(t, r) for t in range(end) for r in range(t, steps)]
    for history in itertools.product(periods, repeat=3):
        times, density = [t for t, _ in history], 1.0
        for case, (t, r) in enumerate(history):
            density *= dates[case, t] * stays[t:r].prod() * stops[r]
            density *= 1 if by_case[2, case] <= r < by_case[3, case] else np.exp(-6)
            for other, time in enumerate([*times, end]):
                density *= np.exp(-hazard[case, other, t + 1 : min(r + 1, time)].sum())
            infectious = [k for k, (a, b) in enumerate(history) if a < t <= b]
            force = sum(trust[k, case] * hazard[k, case, t] for k in infectious)
            caught = 1 - np.exp(-force - by_case[1, case] * outside[t])
            density *= by_case[0, case] * start[t] if t == min(times) else caught
        expected[np.argmin(times)] += density * (times.count(min(times)) == 1)

    first, state = np.zeros(3), (np.array([0, 1, 2, end]), np.array([4, 4, 4, -1]))
    order = np.tile(np.arange(3), 30_000)
    _gibbs.update_cases(
        *ties[:6], *cells, *arcs, reach, by_step, by_case, dates, *state, order, first, 1
    )
    assert first / first.sum() == pytest.approx(expected / expected.sum(), abs=0.015)

    amounts = (ties.cells_away, ties.arcs_away, reach, activity)
    state = (np.array([0, 2, 3, end]), np.array([2, 4, 4, -1]))
    by_arc, exposure, well = (
        np.tensordot([0.9, 0.3, 0.2, 0, 0.1], x, 1)
        for x in _gibbs.tally(*ties[:5], *amounts, *state)
    )
    assert by_arc.sum() == pytest.approx(hazard[0, 1, 2] + hazard[1, 2, 3])
    assert exposure == pytest.approx(hazard[0, 1:3, 1:3].sum() + hazard[1, 2, 3])
    assert well.sum() == pytest.approx(hazard[0, 3, 1:3].sum() + hazard[2, 3, 4])


@pytest.mark.parametrize("sign", [1, -1])
def test_a_spread_follows_the_order_of_contacts(sign):
    found = infer([(a, b, sign * time) for a, b, time in RELAY])
    assert found.first[::sign][:2].sum() > 0.7
    chances = {(case, by): p for case, by, p in zip(*found.transmissions, strict=True)}
    assert chances[4, 4 - sign] > 0.8


def test_onsets_settle_which_of_two_came_first_and_reveal_the_delay():
    onsets = {k + 1: 10 * k + 3 for k in range(7)}
    assert infer(RELAY, onsets=onsets | {0: -5}).first[0] > 0.8
    found = infer(RELAY, onsets=onsets | {0: 3, 1: -5})
    assert found.first[1] > 0.8
    assert found.times[4, 1] < 30 + 5 and found.times[4, 2] > 30 - 5


def test_contacts_with_the_well_speak_against_a_case_unless_nobody_watched_them():
    rows = [(0, 1, 50.0), (1, 2, 60.0), (2, 3, 70.0)]
    rows += [(0, well, float(time)) for well in (4, 5) for time in range(50)]
    rows += [(1, well, float(time)) for well in (6,) for time in range(80, 82)]
    assert infer(rows, range(4)).first[0] < 0.5 * infer(rows, range(4), watched=[6]).first[0]


def test_times_that_no_spread_could_follow_are_set_aside():
    rng = np.random.default_rng(1)
    found = infer([(k, k + 1, rng.random()) for k in range(40)])
    assert found.parameters["untimed_share"] > 0.5 and "explain few" in found.warnings[-1]
    assert found.first.max() < 0.3


def test_one_seed_gives_one_result_whatever_the_threads_or_rows():
    rng = np.random.default_rng(2)
    edges = list(nx.karate_club_graph().edges) * 3
    rows = [(a, b, float(rng.integers(9)), rng.random()) for a, b in edges]
    results = []
    for count in (1, 3):
        with hw.threads(count):
            shuffled = [rows[k] for k in rng.permutation(len(rows))]
            results.append(infer(shuffled, range(12), onsets={2: 4, 5: 6}, recovered=[1]).first)
    assert results[0].tolist() == results[1].tolist()


@pytest.mark.parametrize(
    ("cases", "evidence"),
    [
        ([3], {}),
        ([0, 7], {}),
        ([0, 1, 2], {"onsets": {0: 1e6}}),
        ([0, 1, 2], {"onsets": {0: 5, 1: 5, 2: 5}, "recoveries": {0: 9}}),
        ([0, 1, 2], {"negative": {1: 4, 3: 15}, "recovered": []}),
        ([0, 1, 2], {"prior": np.array([0.0, 1, 1])}),
    ],
)
def test_odd_evidence_gives_probabilities(cases, evidence):
    found = infer([*RELAY, (1, 2, None)], cases, **evidence)
    assert found.first.sum() == pytest.approx(1) and (found.introductions >= found.first).all()
    assert (found.first[0] == 0) == ("prior" in evidence)


def test_it_needs_more_than_one_time():
    assert not timed.applies(snapshot_of([(0, 1, 5.0), (1, 2, 5.0)]), None)
    assert not timed.applies(Snapshot.of([(0, 1)]), None)


def test_the_default_method_uses_the_times_and_a_known_incubation():
    seen = snapshot_of(RELAY).seen
    assert set(hw.locate(seen).top(2)) == {0, 1}
    assert not set(hw.locate(seen, time_column=False).top(2)) & {0, 1}
    verdict = hw.locate(seen, onsets={4: 33, 5: 43}, incubation=(3, 1))
    assert verdict.parameters["delay"] == pytest.approx(3)
