import math

import networkx as nx
import numpy as np
import pytest

import headwater as hw

RING = hw.generate("ws", 400, mean_degree=8, seed=1)


def test_an_outbreak_follows_ties_and_time_and_stops_at_its_size():
    cascade = hw.simulate(RING, 3, hw.Outbreak(cases=50, introductions=3), seed=2)
    assert len(cascade) == 50 and cascade.source == 3 and cascade.times[3] == 0
    assert list(cascade.parents.values()).count(None) == 3
    for case, parent in cascade.parents.items():
        if parent is not None:
            assert RING.has_edge(case, parent) and cascade.times[parent] < cascade.times[case]
    assert cascade.times == hw.simulate(RING, 3, cascade.model, seed=2).times


def test_generation_times_have_the_stated_mean_and_deviation():
    model = hw.Outbreak(1000, 0.02, generation_time=8, generation_time_sd=2, dispersion=1e6)
    star = hw.Network(nx.star_graph(30_000))
    runs = hw.simulate(star, 0, model, seed=1)
    lags = np.array(list(runs.times.values()))[1:]
    assert lags.mean() == pytest.approx(8, rel=0.1) and lags.std() == pytest.approx(2, rel=0.3)


def test_a_small_component_gives_all_that_it_can():
    assert hw.simulate([(1, 2), (3, 4)], 1, hw.Outbreak(cases=3), seed=0).infected == (1, 2)


def test_a_recording_has_the_stated_faults():
    cascade = hw.simulate(RING, 0, hw.SI(1, 20))
    seen = cascade.observe(hw.Recording(4, 2, 0.3, 0.2, 0.25, resolution=0), seed=1)
    delays = [onset - cascade.times[case] for case, onset in seen.onsets.items()]
    assert 0 in seen.infected and len(seen.infected) == pytest.approx(320, abs=25)
    assert len(seen.onsets) / len(seen.infected) == pytest.approx(0.7, abs=0.08)
    assert seen.network.n_edges / RING.n_edges == pytest.approx(0.75, abs=0.04)
    assert (np.mean(delays), np.std(delays)) == pytest.approx((4, 2), abs=0.4)


@pytest.mark.parametrize(
    "make",
    [
        lambda: hw.Outbreak(cases=0),
        lambda: hw.Outbreak(generation_time=-1),
        lambda: hw.Recording(undated=2),
        lambda: hw.Recording(noise=math.nan),
    ],
)
def test_bad_settings_are_refused(make):
    with pytest.raises(hw.InputError, match="must be"):
        make()
