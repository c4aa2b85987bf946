"""The dated sampler's effective samples a second on one core, and a call's time on all cores.

    python -m benchmarks.speed.sampler [PEER.py]

PEER.py may hold another sampler, as ``locate(graph, infected, onsets, seed=...)`` whose first
result maps each case to its probability of being first. Effective samples are the independent
draws that would make those probabilities vary between seeds as little as they do.
"""

import importlib.util
import sys
import time

import networkx as nx
import numpy as np

import headwater as hw
from benchmarks.harness import header, row, warmed
from headwater.detection import Snapshot
from headwater.detection.inference._ties import Ties
from headwater.detection.inference.dated._infer import infer_dated

SEEDS = 10


def outbreaks(count=4, cases=60):
    """Field outbreaks whose source has no date, so that who was first is in doubt."""
    network = hw.Network(nx.powerlaw_cluster_graph(2000, 3, 0.5, seed=0))
    for seed in range(count):
        cascade = hw.simulate(network, 100 * seed + 50, hw.Outbreak(cases), seed=seed)
        seen = cascade.observe(hw.Recording(unreported=0), seed=seed)
        yield seen.replace(onsets={x: t for x, t in seen.onsets.items() if x != cascade.source})


def ours(seen):
    return lambda seed: infer_dated(Ties(Snapshot.of(seen)), seed=seed).posterior.first


def peer_in(path):
    spec = importlib.util.spec_from_file_location("peer", path)
    spec.loader.exec_module(
        module := sys.modules.setdefault("peer", importlib.util.module_from_spec(spec))
    )

    def sampler(seen):
        data = seen.network.to_networkx(), seen.infected, dict(seen.onsets)
        return lambda seed: list(module.locate(*data, seed=seed)[0].values())

    return sampler


def seconds_a_sample(sampler, cases):
    """The geometric mean over `cases` of the CPU seconds for one effective sample."""
    sampler(cases[0])(0)
    costs = []
    for draw in map(sampler, cases):
        start = time.process_time()
        firsts = np.array([draw(seed) for seed in range(SEEDS)])
        seconds, mean = (time.process_time() - start) / SEEDS, firsts.mean(axis=0)
        costs.append(seconds * firsts.var(axis=0, ddof=1).sum() / (mean @ (1 - mean)))
    return float(np.exp(np.log(costs).mean()))


def main(peer=None):
    cases = list(outbreaks())

    def call():
        return warmed(lambda: [hw.locate(seen) for seen in cases], clock=time.perf_counter)[0]

    with hw.threads(1):
        alone = call() / len(cases)
        if peer:
            costs = [seconds_a_sample(each, cases) for each in (ours, peer_in(peer))]
            row("an effective sample of the first case", costs[0], "the peer", costs[1])
    row("`robust` on 60 dated cases, all cores", call() / len(cases), "one core", alone)


if __name__ == "__main__":
    header()
    main(*sys.argv[1:])
