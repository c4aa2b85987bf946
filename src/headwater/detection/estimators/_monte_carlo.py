"""The soft-margin Monte Carlo detector (Antulov-Fantulin et al. 2015)."""

from __future__ import annotations

import itertools
import math

import numpy as np

from headwater._core.checks import positive, whole_number
from headwater._core.jit import inline, kernel
from headwater._core.parallel import in_pieces
from headwater._core.seeds import derive
from headwater._core.types import Bools, Floats, Ints
from headwater.detection._reshape import renumbered
from headwater.detection._snapshot import Snapshot
from headwater.detection._stack import Scored
from headwater.detection.centralities._bitsets import WIDTH
from headwater.detection.estimators import _worlds
from headwater.diffusion import SI, Model, run_cascades

_LEAST_MARGIN = 2.0**-15
_SERIES = tuple(1 / order for order in range(10, 0, -1))
_SETTLED = 0.05
_GROUP_COST = 10_000_000  # candidates are taken in groups of this cost, or Ctrl-C would wait
_MOST_SAMPLES = 10_000_000


def score(
    snapshot: Scored,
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
    simulate = in_shared_worlds if _worlds.shares_worlds(model) else one_by_one
    similarities = simulate(snapshot, model, candidates, samples, derive(seed, "samples"))
    return np.concatenate(
        [
            soft_margin(np.ascontiguousarray(similarities[:, start:stop]), margin or 0.0)
            for start, stop in itertools.pairwise(np.searchsorted(candidates, snapshot.bounds))
        ]
    )


@inline
def _exp(x: float) -> float:
    """exp(x) for x <= 0, to within 1e-13, in arithmetic that the compiler can vectorise."""
    y, series = max(x, -40.0) / 64, 1.0
    for coefficient in _SERIES:
        series = 1 + series * (y * coefficient)
    for _ in range(6):
        series *= series
    return series


@kernel
def soft_margin(similarities: Floats, margin: float) -> Floats:
    """The scores from similarities (samples x candidates); a `margin` of 0 is chosen by halving."""
    samples, size = similarities.shape
    terms, least, sums = np.empty((samples, size)), np.full(size, 1.0), np.zeros(size)
    flat, flat_similarities = terms.reshape(-1), similarities.reshape(-1)
    if margin == 0:
        for i in range(len(flat)):
            flat[i] = _exp(-4 * (1 - flat_similarities[i]) ** 2)
        margin, best = 1.0, np.inf
        while margin > _LEAST_MARGIN:
            # Halving the margin raises each term to the fourth power.
            for sample in range(samples):
                for i in range(size):
                    sums[i] += terms[sample, i]
            for i in range(len(flat)):
                flat[i] = max(flat[i], 1e-30) ** 4
            previous, best = best, 0.0
            for i in range(size):
                best, sums[i] = max(best, sums[i] / samples), 0.0
            if previous - best < _SETTLED:
                break
            margin /= 2
    for sample in range(samples):
        for i in range(size):
            least[i] = min(least[i], (1 - similarities[sample, i]) ** 2)
    sharpness = margin**-2
    for sample in range(samples):
        for i in range(size):
            terms[sample, i] = (least[i] - (1 - similarities[sample, i]) ** 2) * sharpness
    for i in range(len(flat)):
        flat[i] = _exp(flat[i])
    for sample in range(samples):
        for i in range(size):
            sums[i] += terms[sample, i]
    for i in range(size):
        sums[i] = math.log(sums[i] / samples) - least[i] * sharpness
    return sums


def in_shared_worlds(
    snapshot: Scored, model: Model, candidates: Ints, samples: int, seed: int
) -> Floats:
    """Jaccard similarities (samples x candidates) under SI, all candidates sharing each sample."""
    assert isinstance(model, SI)
    graph, nodes, states = snapshot.graph, snapshot.nodes, len(snapshot.bounds) - 1
    bounds = np.searchsorted(candidates, snapshot.bounds)
    slots = candidates - np.repeat(snapshot.bounds[:-1], np.diff(bounds))
    inner = _worlds.inner_edges(*_inner_rows(snapshot), snapshot.bounds)
    infected: tuple[Ints, Ints, Ints, Ints, Ints, Ints]
    infected = (*graph.csr, nodes, *inner, np.diff(snapshot.bounds))
    spread = (model.p, _worlds.gap_table(model.p), model.rounds, seed)
    result = np.empty((samples, len(candidates)))

    def work(start: int, stop: int) -> None:
        """Item ``group * samples + sample`` is one group of candidates in one world."""
        for group in range(start // samples, -(-stop // samples)):
            low, high = max(start - group * samples, 0), min(stop - group * samples, samples)
            some = slice(group * size, (group + 1) * size)
            ends: Ints = np.minimum(np.maximum(bounds - some.start, 0), size)
            result[low:high, some] = _worlds.overlaps(
                *infected, slots[some], ends, *spread, low, high
            )

    edges = min(int(snapshot.degrees.sum()) // states * 2**model.rounds // 4, len(graph.csr[1]))
    a_world = edges * max(1, model.rounds * model.p)
    size = min(len(candidates), WIDTH * max(4, int(_GROUP_COST / max(a_world, 1))))
    count, cost = samples * -(-len(candidates) // size), a_world * (1 + size / 500)
    list(in_pieces(work, count, cost=cost, title="Monte Carlo"))
    return result


def _inner_rows(snapshot: Scored) -> tuple[Ints, Ints]:
    """The infected subgraph with each row in the network's order, which the draws follow."""
    if (snapshot.nodes[1:] > snapshot.nodes[:-1]).all():
        return snapshot.subgraph.csr
    indptr, indices = renumbered(*snapshot.graph.csr, snapshot.nodes)
    return indptr.astype(np.int64), indices.astype(np.int32)


def one_by_one(snapshot: Scored, model: Model, candidates: Ints, samples: int, seed: int) -> Floats:
    """Jaccard similarities (samples x candidates) under any model, a simulation for each."""
    assert isinstance(snapshot, Snapshot)
    graph, sources = snapshot.graph, snapshot.nodes[candidates]
    infected = np.zeros(graph.n, np.bool_)
    infected[snapshot.nodes] = True

    def work(start: int, stop: int) -> Floats:
        runs = run_cascades(
            model, graph, sources[np.arange(start, stop) % len(sources)], derive(seed, start)
        )
        return _similarities(runs.starts, runs.events, infected, len(snapshot))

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
