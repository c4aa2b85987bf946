"""Two cores beside one, and a cascade in a huge network beside the same in a small one."""

import time
import tracemalloc
from functools import partial

import numpy as np

import headwater as hw
from benchmarks.harness import header, row, warmed
from headwater.detection._registry import CENTRALITIES


def two_cores():
    network = hw.generate("er", 20_000, seed=0, mean_degree=6)
    for method in ("closeness", "betweenness", "rumor", "monte-carlo"):
        job, results = partial(hw.locate, network, None, method, model=hw.SI()), {}
        for threads in (1, 2):
            with hw.threads(threads):
                results[threads] = warmed(job, clock=time.perf_counter, seconds=4)
        assert dict(results[1][1].scores) == dict(results[2][1].scores)
        title = f"{method} on two cores, 20,000 infected"
        row(title, results[2][0], "one core", results[1][0])


def around(cascade, nodes):
    """The edges `cascade` on the nodes 0..199, each tied to two of `nodes` - 200 others."""
    rng = np.random.default_rng(0)
    rim = np.column_stack((np.arange(400) // 2, rng.integers(200, nodes, 400)))
    rest = np.arange(200, nodes - 2)
    ring = [np.column_stack((rest, rest + step)) for step in (1, 2)]
    return hw.Network(np.unique(np.concatenate([cascade, rim, *ring]), axis=0))


def rank(network):
    return [dict(hw.locate(network, range(200), method).scores) for method in CENTRALITIES]


def hide_and_rank(network):
    plans = (hw.hide(network, range(200), 0, name) for name in ("remove-random", "plant-random"))
    return [
        dict(hw.locate(plan.network, plan.infected, method).scores)
        for plan in plans
        for method in CENTRALITIES
    ]


def cost_follows_the_cascade():
    cascade = np.array(hw.generate("ba", 200, seed=0).edges)
    small, large = around(cascade, 10_000), around(cascade, 1_000_000)
    for title, job in (("ranking", rank), ("hiding and ranking", hide_and_rank)):
        (base, expected), (seconds, found) = (
            warmed(partial(job, network), repeats=50) for network in (small, large)
        )
        assert found == expected
        title = f"{title} 200 nodes in 1,000,000, five centralities"
        row(title, seconds, "in 10,000", base, ceiling=True)


def memory_is_linear():
    """Numba's arrays go through Python's allocator, so tracemalloc sees them."""
    peaks = []
    for nodes in (3_000, 30_000):
        network = hw.generate("ba", nodes, seed=0)
        tracemalloc.start()
        with hw.threads(1):
            for method in (*CENTRALITIES, "random-walk", "monte-carlo"):
                hw.locate(network, None, method, model=hw.SI())
        peaks.append(tracemalloc.get_traced_memory()[1] / 1e6)
        tracemalloc.stop()
    ratio = peaks[1] / peaks[0]
    print(
        f"| peak memory of the seven, 30,000 infected | {peaks[1]:.3g} MB | 3,000 infected: "
        f"{peaks[0]:.3g} MB | {ratio:.1f}x the memory |"
    )


def main():
    two_cores()
    cost_follows_the_cascade()
    memory_is_linear()


if __name__ == "__main__":
    header()
    main()
