"""All seven detectors over the states of the standard study, beside a plain version."""

import itertools
from collections import deque

import numpy as np

import headwater as hw
from benchmarks.harness import header, row, timed
from benchmarks.speed import plain
from headwater.detection._detector import detector
from headwater.detection._registry import PAPER_METHODS
from headwater.hiding.strategies._registry import MIXED, PLANTING, REWIRING

MODEL = hw.SI(0.15, 5)


def states(cascades=6, every=7):
    """Every seventh of the 196 states of some cascades in each network model."""
    found = []
    for model, seed in itertools.product(("ba", "er", "ws"), range(cascades)):
        network, rng = hw.generate(model, 1000, seed=seed), np.random.default_rng(seed)
        degrees = np.array([network.degree(node) for node in network])
        evaders = np.flatnonzero(degrees >= max(6, np.percentile(degrees, 90)))
        infected = ()
        while len(infected) < 5:
            source = int(rng.choice(evaders))
            infected = hw.simulate(network, source, MODEL, seed=int(rng.integers(2**31))).infected
        for strategy, links in itertools.product(PLANTING, (1, 3)):
            plan = hw.hide(network, infected, source, strategy, 50, links=links)
            found += [(plan, step) for step in range(5, 51, 5)]
        for strategy in (*REWIRING, *MIXED):
            plan = hw.hide(network, infected, source, strategy, 5)
            found += [(plan, step) for step in range(1, 6)]
        found.append((plan, 0))
    return found[::every]


def ours(plan, step):
    """As a study does it, the cost of applying the edits included."""
    snapshot = plan.after(step)._snapshot
    return snapshot, {name: detector(name).rank(snapshot, MODEL) for name in PAPER_METHODS}


def each(job, cases):
    """The best time for `job` on all `cases`. As in a study, no result outlives its state."""
    return timed(lambda: deque(itertools.starmap(job, cases), maxlen=0), repeats=3, seconds=60)[0]


def main():
    work = states()
    answers = [ours(*state) for state in work]
    inputs = [
        (plain.to_igraph(s.network), s.network.to_scipy(), np.sort(s.nodes), MODEL)
        for s, _ in answers
    ]
    expected = [plain.all_seven(*given) for given in inputs]
    for (snapshot, rankings), scores in zip(answers, expected, strict=True):
        # Monte Carlo is compared in `simulation`; the plain rumor has no rule for components.
        for method in PAPER_METHODS[:-1]:
            if method != "rumor" or snapshot.subgraph.n_components == 1:
                np.testing.assert_allclose(rankings[method]._values, scores[method], 1e-7, 1e-8)
    with hw.threads(1):
        seconds, theirs = each(ours, work), each(plain.all_seven, inputs)
    job = f"seven detectors, a state (mean of {len(work)})"
    row(job, seconds / len(work), "plain version", theirs / len(work))


if __name__ == "__main__":
    header()
    main()
