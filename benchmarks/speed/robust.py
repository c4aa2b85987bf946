"""How the cost of `robust` grows with the cases, and its cost on a dense network.

    python -m benchmarks.speed.robust [dense | undated | dated ...] [CASES CASES ...]

Each size is compared with the one before it: by default 50,000 cases with 5,000.
"""

import itertools
import sys
import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np

import headwater as hw
from benchmarks.harness import DATA, RELEASE, header, installed, python, row, timed

PARTS = ("dense", "undated", "dated")

# Uses only what version 0.1 has. Prints the time of a call on each cascade.
CALLS = """
import os, sys, time, numpy as np, headwater as hw
os.environ["HEADWATER_COMPILE"] = "always"
edges, chances, *cascades = np.load(sys.argv[1]).values()
network = hw.Network(edges)
for told in (False, True):
    for p, infected in zip(chances.tolist(), cascades):
        times = []
        while len(times) < 2 or (sum(times) < 0.3 and len(times) < 5):  # the first may compile
            start = time.process_time()
            with hw.threads(1):
                hw.locate(network, infected.tolist(), "robust", model=hw.SI(p) if told else None)
            times.append(time.process_time() - start)
        print(min(times))
"""


def dense(chances=(0.02, 0.04, 0.06, 0.15), sources=4):
    """Five rounds of SI with each of these `chances`, from the best linked node and random ones.

    Version 0.1 takes far longer on some cascades than on others of the same size, so the mean
    needs several, and the median is given too.
    """
    name, path = "the school network", DATA / "networks/high-school-2012.csv"
    if path.exists():
        edges = np.argwhere(np.triu(hw.read_network(path).to_scipy().toarray()))
    else:
        name, edges = f"a stand-in for {name}", hw.generate("er", 180, seed=0, mean_degree=25).edges
    network = hw.Network(edges)
    drawn = np.random.default_rng(0).choice(list(network), sources, replace=False).tolist()
    starts = [max(network, key=network.degree), *drawn]
    infected = [
        hw.simulate(network, source, hw.SI(p), seed=seed).infected
        for seed, source in enumerate(starts)
        for p in chances
    ]
    with tempfile.TemporaryDirectory() as folder:
        np.savez(
            file := Path(folder, "cascades.npz"), edges, np.tile(chances, len(starts)), *infected
        )
        if not (released := installed(folder, RELEASE)):
            return
        ours, theirs = (np.array(python(e, CALLS, file).split(), float) for e in (None, released))
    sizes = sorted(map(len, infected))
    title = f"`robust` on {name}, {sizes[0]} to {sizes[-1]} cases"
    row(f"{title}, mean call", ours.mean(), "version 0.1", theirs.mean())
    row("its median call", np.median(ours), "version 0.1", np.median(theirs))
    row("its slowest call", ours.max(), "version 0.1", theirs.max())


def outbreak(cases, dated):
    """An outbreak of this many cases in a network five times as large, with a field record."""
    network = hw.generate("er", 5 * cases, mean_degree=6, seed=0)
    source = max(network, key=network.degree)
    cascade = hw.simulate(network, source, hw.Outbreak(cases=cases), seed=0)
    seen = cascade.observe(hw.Recording(unreported=0), seed=0)
    return seen if dated else hw.Observations(seen.network, seen.infected)


def cost(seen):
    """CPU seconds and peak megabytes. Tracing memory slows a run, so there are two."""
    job = partial(hw.locate, seen, method="robust")
    seconds = timed(job)[0]
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def growth(kind, sizes):
    hw.locate(outbreak(sizes[0] // 5, kind == "dated"), method="robust")  # compiles
    costs = ((size, *cost(outbreak(size, kind == "dated"))) for size in sizes)
    for (few, base, base_peak), (many, seconds, peak) in itertools.pairwise(costs):
        job, peer = f"`robust`, {many:,} {kind} cases", f"{few:,} cases"
        row(job, seconds, peer, base, ceiling=True)
        ratio = f"{peak / base_peak:.1f}x the memory"
        print(f"| its peak memory | {peak:.3g} MB | {peer}: {base_peak:.3g} MB | {ratio} |")


def main(*arguments):
    sizes = [int(each) for each in arguments if each.isdecimal()] or [5_000, 50_000]
    parts = [each for each in arguments if not each.isdecimal()] or PARTS
    if len(sizes) < 2 or not set(parts) <= set(PARTS):
        sys.exit(__doc__)
    with hw.threads(1):
        for part in parts:
            dense() if part == "dense" else growth(part, sizes)


if __name__ == "__main__":
    header()
    main(*sys.argv[1:])
