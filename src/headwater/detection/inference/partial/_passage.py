"""How long a spread takes from each candidate to each observer, over many draws of the delays."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from headwater._core.jit import kernel
from headwater._core.parallel import in_pieces
from headwater._core.types import Floats, Ints
from headwater.network import Graph

Singles = NDArray[np.float32]
DRAWS = 128
NEVER = 1e30
_POOL = 1 << 13
_TOLERANCE = 0.01
_ATTEMPTS = 3  # that a case with the mean number of ties makes, where most ties do not transmit


class Delays(NamedTuple):
    """A law for the delay along one tie, as a `pool` of draws in random order.

    `spared` is the chance that a node stays well although the spread had time to reach it.
    """

    pool: Singles
    spared: float


def laws_of_delay(mean_degree: float, rng: np.random.Generator) -> list[Delays]:
    """From a nearly fixed delay to a memoryless one, and then one that most ties fail to pass."""
    size = _POOL + DRAWS
    fails = rng.random(size) > min(_ATTEMPTS / max(mean_degree, 1), 0.7)
    laws = [
        (rng.gamma(16, 1 / 16, size), 0.02),
        (0.4 + rng.exponential(0.6, size), 0.02),
        (rng.exponential(1, size), 0.02),
        (rng.lognormal(0, 0.45, size) + 2.5 * fails, 0.3),
    ]
    return [Delays(pool.astype(np.float32), spared) for pool, spared in laws]


def passage_times(
    graph: Graph,
    slowness: Floats,
    delays: Delays,
    observers: Ints,
    candidates: Ints,
    rng: np.random.Generator,
) -> Singles:
    """The times by candidate, observer and draw; `NEVER` without a path.

    `slowness` multiplies the delay from each row's node to each of its neighbours.
    """
    indptr, indices = graph.csr
    offsets = rng.integers(_POOL, size=len(indices), dtype=np.uint32)
    arrays = (indptr.astype(np.uint64), indices.astype(np.uint32), offsets, slowness.astype("f4"))

    def one(observer: int) -> Singles:
        hops = graph.distances(observer)
        order = np.argsort(hops, kind="stable")[(hops < 0).sum() :].astype(np.uint32)
        times = np.full((graph.n, DRAWS), NEVER, np.float32)
        _relax(*arrays, delays.pool, order, times, _TOLERANCE)
        return times[candidates]

    def some(start: int, stop: int) -> list[Singles]:
        return [one(observer) for observer in observers[start:stop].tolist()]

    cost = 60 * len(indices) + 300 * graph.n
    pieces = in_pieces(some, len(observers), cost=cost, title="Timing paths")
    return np.stack([times for piece in pieces for times in piece], axis=1)


@kernel
def _relax(
    indptr: Ints,
    indices: Ints,
    offsets: Ints,
    slowness: Singles,
    pool: Singles,
    order: Ints,
    times: Singles,
    tolerance: float,
) -> None:
    """Bellman-Ford towards ``order[0]`` for all draws at once, until the times hardly fall.

    An arc's delays are the stretch of `pool` that starts at its offset.
    """
    best, before = np.empty(DRAWS, np.float32), np.inf
    for draw in range(DRAWS):
        times[order[0], draw] = 0
    for sweep in range(len(order)):
        total = 0.0
        for place in range(1, len(order)):
            v = order[len(order) - place if sweep % 2 else place]
            for draw in range(DRAWS):
                best[draw] = times[v, draw]
            for arc in range(indptr[v], indptr[v + 1]):
                w, offset, slow = indices[arc], np.uint64(offsets[arc]), slowness[arc]
                for draw in range(DRAWS):
                    time = times[w, draw] + slow * pool[offset + np.uint64(draw)]
                    best[draw] = time if time < best[draw] else best[draw]
            for draw in range(DRAWS):
                times[v, draw] = best[draw]
            total += float(best[0]) + float(best[1]) + float(best[2]) + float(best[3])
        if sweep % 2 == 0:
            if total >= before * (1 - 2 * tolerance):
                break
            before = total
