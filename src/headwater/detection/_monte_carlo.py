"""The soft-margin Monte Carlo detector (Antulov-Fantulin et al. 2015)."""

from __future__ import annotations

import numpy as np

from headwater._core.checks import positive, whole_number
from headwater._core.jit import kernel
from headwater._core.parallel import in_pieces
from headwater._core.seeds import derive
from headwater._core.types import Bools, Floats, Ints
from headwater.detection import _worlds
from headwater.detection._snapshot import Snapshot
from headwater.diffusion._epidemic import SI
from headwater.diffusion._model import Model

_HALVINGS = 14  # from 1/2 down to 2^-15
_SETTLED = 0.05
_MOST_SAMPLES = 10_000_000


def score(
    snapshot: Snapshot,
    *,
    model: Model,
    seed: int,
    samples: int = 100,
    margin: float | None = None,
    candidates: Ints | None = None,
) -> Floats:
    """ln(mean of exp(-(1 - J)^2 / margin^2)) over `samples` cascades simulated from each node.

    J is the Jaccard similarity of a simulated cascade and the infected nodes. By default the
    margin starts at 1/2 and is halved until one more halving would move the best score (not its
    logarithm) by less than 0.05.
    """
    samples = whole_number("samples", samples, 1, _MOST_SAMPLES)
    margin = None if margin is None else max(positive("margin", margin), 1e-100)
    candidates = np.arange(len(snapshot)) if candidates is None else candidates
    shared = isinstance(model, SI) and model.p > 0 and model.rounds <= _worlds.MOST_ROUNDS
    simulate = in_shared_worlds if shared else one_by_one
    misfit = np.square(1 - simulate(snapshot, model, candidates, samples, derive(seed, "samples")))
    exponents = misfit * -((margin or _settled_margin(misfit)) ** -2)
    peak = exponents.max(axis=0)
    # Terms this far below the largest add nothing, and would be slow subnormal numbers.
    terms = np.exp(np.maximum(exponents - peak, -60))
    scores: Floats = peak + np.log(terms.sum(axis=0) / samples)
    return scores


def _settled_margin(misfit: Floats) -> float:
    return 0.5 ** (1 + _halvings_to_settle(np.exp(-4 * misfit)))


@kernel
def _halvings_to_settle(terms: Floats) -> int:
    """Halving the margin raises each term to the fourth power, so none needs another exp."""
    best = 0.0
    for halvings in range(_HALVINGS + 1):
        sums = np.zeros(terms.shape[1])
        for row in terms:
            for i in range(len(row)):
                sums[i] += row[i]
                square = row[i] * row[i]
                row[i] = square * square if square > 1e-30 else 0.0
        previous, best = best, 0.0
        for total in sums:
            best = max(best, total / len(terms))
        if halvings and previous - best < _SETTLED:
            return halvings - 1
    return _HALVINGS


def in_shared_worlds(
    snapshot: Snapshot, model: Model, candidates: Ints, samples: int, seed: int
) -> Floats:
    """Jaccard similarities (samples x candidates) under SI, all candidates sharing each sample."""
    assert isinstance(model, SI)
    setting = (
        *snapshot.graph.csr,
        snapshot.nodes,
        candidates,
        model.p,
        _worlds.skip_table(model.p),
    )
    edges = min(int(snapshot.degrees.sum()) * 2**model.rounds // 4, len(setting[1]))
    cost = edges * (1 + len(candidates) / 500)

    def work(start: int, stop: int) -> Floats:
        return _worlds.overlaps(*setting, model.rounds, seed, start, stop)

    return np.concatenate(list(in_pieces(work, samples, cost=cost, title="Monte Carlo")))


def one_by_one(
    snapshot: Snapshot, model: Model, candidates: Ints, samples: int, seed: int
) -> Floats:
    """Jaccard similarities (samples x candidates) under any model, a simulation for each."""
    graph, sources = snapshot.graph, snapshot.nodes[candidates]
    infected = np.zeros(graph.n, np.bool_)
    infected[snapshot.nodes] = True

    def work(start: int, stop: int) -> Floats:
        runs = model._run(
            graph, sources[np.arange(start, stop) % len(sources)], derive(seed, start)
        )
        return _similarities(*runs, infected, len(snapshot))

    # Pieces are small enough that their cascades fit in memory even if all reach every node.
    cost = max(20 * int(snapshot.degrees.sum()), graph.n // 4)
    pieces = in_pieces(work, samples * len(sources), cost=cost, title="Monte Carlo")
    return np.concatenate(list(pieces)).reshape(samples, len(sources))


@kernel
def _similarities(starts: Ints, events: Ints, infected: Bools, n_infected: int) -> Floats:
    result = np.empty(len(starts) - 1)
    for run in range(len(result)):
        common = 0
        for event in range(starts[run], starts[run + 1]):
            common += infected[events[event, 0]]
        result[run] = common / (n_infected + starts[run + 1] - starts[run] - common)
    return result
