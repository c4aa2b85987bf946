"""How long each method keeps Ctrl-C waiting on a large input."""

import contextlib
import signal
import sys
import time
from functools import partial

import numpy as np

import headwater as hw
from benchmarks.harness import header
from headwater.detection import DETECTORS, detector

NODES = 100_000
_TICK = 0.02


def longest_wait(job, seconds):
    """The longest time for which no signal was handled, until `job` stopped after an interrupt."""
    heard = [time.perf_counter()]

    def listen(*_):
        heard.append(time.perf_counter())
        if heard[-1] - heard[0] > seconds:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    before = signal.signal(signal.SIGALRM, listen)
    with contextlib.suppress(KeyboardInterrupt):
        signal.setitimer(signal.ITIMER_REAL, _TICK, _TICK)
        job()
        signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, before)
    return np.diff([*heard, time.perf_counter()]).max()


def outbreak(nodes, dated):
    """A tree with as many random edges again, all infected, in the tree's order."""
    rng, later = np.random.default_rng(0), np.arange(1, nodes)
    tree = np.column_stack((later, rng.integers(later)))
    edges = np.concatenate((tree, rng.integers(nodes, size=(nodes, 2))))
    onsets = {node: 5 * float(np.log1p(node)) for node in range(nodes)} if dated else None
    return hw.Observations(
        np.unique(np.sort(edges[edges[:, 0] != edges[:, 1]]), axis=0), onsets=onsets
    )


def main(*methods):
    waits = {}
    for dated in (False, True):
        small, large = outbreak(60, dated), outbreak(NODES, dated)
        for method in methods or hw.METHODS:
            entry = DETECTORS[method]
            if ("onsets" in entry.uses) if dated else not entry.needs:
                model = hw.SI() if detector(method).needs_model else None
                job = partial(hw.locate, method=method, model=model)
                job(small)
                with contextlib.suppress(hw.InputError):  # some refuse so many cases
                    waits[method + " with dates" * dated] = longest_wait(partial(job, large), 2)
    worst, median = max(waits, key=waits.get), np.median(list(waits.values()))
    print(*(f"{name}: {wait:.2f} s" for name, wait in waits.items()), sep=", ", file=sys.stderr)
    print(
        f"| longest wait for Ctrl-C, {NODES:,} infected | {waits[worst]:.2f} s ({worst}) | "
        f"median method: {median:.2f} s | {waits[worst] / median:.1f}x the time |"
    )


if __name__ == "__main__":
    header()
    main(*sys.argv[1:])
