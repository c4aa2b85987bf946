"""Monte Carlo beside separate simulations, and one-round SIR beside CyNetDiff, on one core."""

import itertools
from functools import partial

import numpy as np
from cynetdiff.utils import networkx_to_ic_model

import headwater as hw
from benchmarks.harness import header, networks, row, timed, warmed
from benchmarks.speed import plain
from headwater.detection._snapshot import Snapshot
from headwater.detection.estimators._monte_carlo import in_shared_worlds

MODEL = hw.SI(0.15, 5)


def same_mean(first, second):
    error = np.hypot(*(np.std(x) / np.sqrt(len(x)) for x in (first, second)))
    assert abs(np.mean(first) - np.mean(second)) < 5 * error, "the answers differ"


def cascade_of(network, size):
    """The first cascade, from sources in a seeded order, within a tenth of `size`."""
    rng = np.random.default_rng(size)
    for seed in itertools.count():
        cascade = hw.simulate(network, network.nodes[rng.integers(len(network))], MODEL, seed=seed)
        if abs(len(cascade) - size) <= size / 10:
            return cascade.infected


def monte_carlo(name, network, size):
    infected, matrix = cascade_of(network, size), network.to_scipy()
    snapshot = Snapshot.of(network, infected)
    shared = in_shared_worlds(snapshot, MODEL, np.arange(len(snapshot)), 400, 0)
    separate = plain.separate_simulations(
        matrix.indptr, matrix.indices, snapshot.nodes, MODEL.p, MODEL.rounds, 20, 0
    )
    same_mean(shared.mean(axis=1), separate.mean(axis=1))
    seconds, _ = warmed(partial(hw.locate, network, infected, "monte-carlo", model=MODEL))
    theirs, _ = timed(partial(plain.monte_carlo, matrix, snapshot.nodes, MODEL))
    row(f"Monte Carlo, {len(infected):,} infected in {name}", seconds, "separate runs", theirs)


def one_round_sir(name, network, p=0.15, runs=2000):
    source, model = max(network, key=network.degree), hw.SIR(p)
    peer, numbers = networkx_to_ic_model(network.to_networkx(), activation_prob=p, rng=0)
    peer.set_seeds([numbers[source]])

    def theirs():
        sizes = []
        for _ in range(runs):
            peer.reset_model()
            peer.advance_until_completion()
            sizes.append(peer.get_num_activated_nodes())
        return sizes

    seconds, sizes = warmed(
        lambda: [len(hw.simulate(network, source, model, seed=seed)) for seed in range(runs)]
    )
    peer_seconds, peer_sizes = timed(theirs)
    same_mean(sizes, peer_sizes)
    row(f"{runs:,} SIR cascades, {name}", seconds, "CyNetDiff", peer_seconds)


def main():
    with hw.threads(1):
        for name, network in networks("PGP", "Gnutella"):
            for size in (100, 300, 1000):
                monte_carlo(name, network, size)
            one_round_sir(name, network)


if __name__ == "__main__":
    header()
    main()
