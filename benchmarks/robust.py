"""The robust detector's cost with the model given: ``python -m benchmarks.robust``."""

import numpy as np

import headwater as hw
from benchmarks.harness import header, row, timed, warmed
from benchmarks.speed.plain import separate_simulations
from headwater.detection import _robust
from headwater.detection._snapshot import Snapshot

MODEL = hw.SI(p=0.15, rounds=5)
STRATEGIES = {"remove-max-degree": 5, "add-random": 5, "plant-random": 50, "plant-hub-clique": 50}


def standard_states(kind, count=20):
    """Cascades as in the standard study, clean and after each kind of hiding."""
    network = hw.generate(kind, 1000, seed=0)
    sources = sorted(network.nodes, key=network.degree)[-100:]
    drawn = (hw.simulate(network, sources[7 * k % 100], MODEL, seed=k) for k in range(10 * count))
    clean, hidden = [], []
    for cascade in [cascade for cascade in drawn if len(cascade) >= 5][:count]:
        clean.append(Snapshot.of(network, cascade.infected))
        for strategy, budget in STRATEGIES.items():
            plan = hw.hide(network, cascade.infected, cascade.source, strategy, budget)
            hidden.append(Snapshot.of(plan.network, plan.infected))
    return {"clean": clean, "tampered": hidden}


def costs(states):
    """Seconds a state for the robust detector and for 100 simulations from each candidate."""

    def simulate():
        for state in states:
            separate_simulations(*state.graph.csr, state.nodes, MODEL.p, MODEL.rounds, 100, 0)

    ours = warmed(lambda: [_robust.score(state, model=MODEL) for state in states], repeats=3)[0]
    return np.array([ours, warmed(simulate, repeats=3)[0]]) / len(states)


def large_state(size):
    """A cascade of at least `size` nodes in a network five times as large, and its model."""
    network = hw.generate("er", 5 * size, mean_degree=6, seed=0)
    source = max(network.nodes, key=network.degree)
    for p in np.arange(0.05, 1, 0.005):
        model = hw.SI(float(p), 12)
        infected = hw.simulate(network, source, model, seed=0).infected
        if len(infected) >= size:
            break
    return Snapshot.of(network, infected), model


def main():
    header()
    peer, every = "separate simulations", []
    for kind in ("ba", "er", "ws"):
        for name, states in standard_states(kind).items():
            every.append(costs(states))
            row(f"{kind.upper()}, {name}", every[-1][0], peer, every[-1][1], ceiling=True)
    ours, theirs = np.mean(every, axis=0)
    row("mean of the above", ours, peer, theirs, ceiling=True)

    first = None
    for size in (3_000, 10_000, 100_000):
        state, model = large_state(size)
        edges = state.subgraph.n_edges
        seconds = timed(lambda s=state, m=model: _robust.score(s, model=m))[0]
        if first:
            job = f"{len(state):,} infected, {edges:,} edges"
            row(job, seconds, f"{first[0]:,} edges, scaled up", first[1] * edges, ceiling=True)
        first = first or (edges, seconds / edges)


if __name__ == "__main__":
    main()
