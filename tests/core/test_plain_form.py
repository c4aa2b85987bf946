"""A kernel gives the same bits whether or not it is compiled."""

import math

import numpy as np
import pytest

import headwater as hw
from headwater._core import jit
from headwater._core.jit import Kernel, compiling, kernel
from headwater.detection._registry import DETECTORS
from headwater.io.edges._scan import scan_edges
from headwater.io.tables._table import EdgeLayout


@pytest.fixture(autouse=True)
def compiler_allowed(monkeypatch):
    monkeypatch.delenv("NUMBA_DISABLE_JIT", raising=False)


def both_ways(job):
    with compiling("never"):
        plain = job()
    with compiling("always"):
        return plain, job()


def cases():
    """A dense graph, and a sparse one with hanging trees, several components and healthy nodes."""
    dense, sparse = hw.generate("er", 24, seed=1, mean_degree=10), hw.generate("ba", 70, seed=2)
    return [(dense, list(dense)), (sparse, list(sparse)[3::2])]


@pytest.mark.parametrize(
    "method", [name for name, entry in DETECTORS.items() if not entry.needs and name != "robust"]
)
def test_detectors(method):
    options = {"samples": 2} if method == "monte-carlo" else {}
    for network, infected in cases():
        for model in (hw.SI(0.3, 3), hw.SI(1.0, 2), hw.SIR(0.4, 3, 0.5)):

            def scores(network=network, infected=infected, model=model):
                return dict(hw.locate(network, infected, method, model=model, **options).scores)

            plain, compiled = both_ways(scores)
            assert plain == compiled


@pytest.mark.parametrize("model", [hw.SI(), hw.SI(1.0), hw.SIR(0.5), hw.Threshold()], ids=str)
def test_models(model):
    network = hw.generate("ba", 80, seed=0)
    plain, compiled = both_ways(lambda: dict(hw.simulate(network, 0, model, seed=3).times))
    assert plain == compiled and len(plain) > 1


@pytest.mark.parametrize("strategy", ["plant-degree-clique", "remove-max-degree", "add-random"])
def test_edits_of_a_large_network(strategy):
    """Its keys and hashes do not fit the 32 bits of the arrays that they come from."""
    network = hw.Network([(v, v + step) for v in range(70_000) for step in (1, 2)])
    infected = range(69_980, 70_000)

    def hidden():
        plan = hw.hide(network, infected, 69_990, strategy, 3)
        return dict(hw.locate(plan.network, plan.infected, "closeness").scores)

    plain, compiled = both_ways(hidden)
    assert plain == compiled


def test_the_edge_list_scanner():
    text = "".join(f'n{i % 7},"a longer name, é {i % 11}"\n' for i in range(40)).encode()
    layout = EdgeLayout(start=1, width=2, ends=(0, 1), header=None)
    plain, compiled = both_ways(lambda: scan_edges(text, ",", layout))
    assert plain.names == compiled.names and len(plain.names) == 18
    assert np.array_equal((plain.first, plain.second), (compiled.first, compiled.second))


@kernel
def _awkward(small, floats, out):
    out[0] = small[0] * 2**20 << 8
    for value in small:
        out[1] += value + value
    first, second = small
    out[2] = first * second + (floats[0] > 0) + (floats[0] > -1)
    small[0], out[3] = 2**32 + 5, np.uint32(-1)
    out[4] = np.uint64(2**63 - 1) * np.uint64(6)
    out[5] = 7 // out[6] + ~(floats[0] > 0)
    zero = floats[1]
    return floats[0] ** 5, 1 / zero, math.log(zero), math.exp(1e4), floats.sum(), np.exp(floats[2])


def test_arithmetic_where_python_and_numpy_differ_from_compiled_code():
    floats = np.append([1.1, 0.0], np.random.default_rng(0).random(200))

    def job():
        small, out = np.full(2, 2**31 - 1, np.int32), np.zeros(7, np.int64)
        return _awkward(small, floats, out), small.tolist(), out.tolist()

    plain, compiled = both_ways(job)
    assert plain == compiled and list(map(type, plain[0])) == [float] * 6


def _count_up(counts, turns):
    for i in range(turns):
        counts[i % len(counts)] += 1
    return counts[0]


def _first_in_order(values):
    return np.argsort(values)[0]


@pytest.fixture
def uncached(monkeypatch):
    monkeypatch.setattr(Kernel, "_on_disk", False)
    with compiling("auto"):
        yield


def test_a_call_that_takes_too_long_is_undone_and_compiled(uncached):
    count_up, counts = Kernel(_count_up), np.zeros(4, np.int64)
    assert count_up(counts, 8) == 2 and not count_up.compiled.signatures
    assert count_up(counts, 40_000_000) == 10_000_002 and count_up.compiled.signatures
    assert counts.tolist() == [10_000_002] * 4


def test_many_short_calls_end_in_compiled_code(uncached):
    count_up, counts = Kernel(_count_up), np.zeros(1, np.int64)
    for calls in range(1, 2001):
        assert count_up(counts, 1000) == 1000 * calls
    assert count_up.compiled.signatures


def test_what_numpy_might_do_otherwise_is_compiled_at_once(uncached, monkeypatch):
    monkeypatch.setattr(jit, "_SECONDS_A_BYTE", 1.0)
    first = Kernel(_first_in_order)
    assert first(np.array([2.0, 1.0])) == 1 and first.compiled.signatures


def test_a_wrong_policy_is_refused(monkeypatch):
    monkeypatch.setenv("HEADWATER_COMPILE", "sometimes")
    with compiling(""), pytest.raises(hw.InputError, match=r"HEADWATER_COMPILE.*sometimes"):
        jit.policy()
