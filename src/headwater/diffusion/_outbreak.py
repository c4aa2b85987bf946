"""An outbreak in continuous time, with a generation time and unequal spreaders."""

from __future__ import annotations

import heapq
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from headwater._core.checks import positive, whole_number
from headwater._core.seeds import generator
from headwater._core.types import Floats, Ints
from headwater.diffusion._model import Model, Runs
from headwater.network import Graph

_MOST_TRIES = 200


@dataclass(frozen=True)
class Outbreak(Model):
    """An outbreak with a generation time and unequal spreaders, stopped at a number of cases.

    Each case draws an infectiousness from a gamma distribution with mean 1, and tries to infect
    each contact a Poisson number of times, each after a lognormal generation time. An outbreak
    that dies out early is drawn again; after 200 tries the largest is kept, as happens when the
    source's component is too small.

    Parameters
    ----------
    cases : int, default 40
        The outbreak is stopped when it has this many cases.
    reproduction : float, default 3
        The attempts that an average case with the mean number of contacts makes.
    generation_time : float, default 5
        The mean time from a case's infection to an attempt, in any unit.
    generation_time_sd : float, optional
        Its standard deviation; by default half the mean.
    dispersion : float, default 0.5
        The gamma shape (the k of Lloyd-Smith and others, 2005). Small values give superspreaders.
    introductions : int, default 1
        The source, and further random nodes infected from outside within one generation time.

    Examples
    --------
    >>> import headwater as hw
    >>> len(hw.simulate(hw.generate("ws", 200, seed=1), 0, hw.Outbreak(cases=20), seed=1))
    20
    """

    cases: int = 40
    reproduction: float = 3.0
    generation_time: float = 5.0
    generation_time_sd: float | None = None
    dispersion: float = 0.5
    introductions: int = 1

    rounds = None

    def __post_init__(self) -> None:
        for name in ("cases", "introductions"):
            object.__setattr__(self, name, whole_number(name, getattr(self, name), 1))
        given = ["generation_time_sd"] * (self.generation_time_sd is not None)
        for name in ("reproduction", "generation_time", "dispersion", *given):
            object.__setattr__(self, name, positive(name, getattr(self, name)))

    def _run(self, graph: Graph, sources: Ints, seed: int) -> Runs:
        rate = self.reproduction * graph.n / max(2 * graph.n_edges, 1)
        variation = (self.generation_time_sd or self.generation_time / 2) / self.generation_time
        spread = math.sqrt(math.log1p(variation**2))
        centre, rng = math.log(self.generation_time) - spread**2 / 2, generator(seed, "outbreak")

        def lags(arcs: slice, _: float) -> Floats:
            force = rate * rng.gamma(self.dispersion, 1 / self.dispersion)
            return np.exp(
                centre + spread * first_attempts(np.full(arcs.stop - arcs.start, force), rng)
            )

        runs = []
        for source in sources.tolist():
            best: tuple[Ints, Floats] = (np.empty((0, 3), np.int32), np.empty(0))
            for _ in range(_MOST_TRIES):
                others = rng.choice(graph.n, min(self.introductions, graph.n), replace=False)
                others = others[others != source][: self.introductions - 1].tolist()
                seeds = [(0.0, source), *((self.generation_time * rng.random(), x) for x in others)]
                run = first_passage(graph, seeds, lags, self.cases)
                best = max(best, run, key=lambda found: len(found[1]))
                if len(best[1]) >= min(self.cases, graph.n):
                    break
            runs.append(best)
        events, times = (np.concatenate(parts) for parts in zip(*runs, strict=True))
        return Runs(np.cumsum([0, *(len(run[1]) for run in runs)]), events, times)


def first_attempts(expected: Floats, rng: np.random.Generator) -> Floats:
    """The least of a Poisson number of standard normal variables; infinity if there are none."""
    from scipy.special import ndtri

    share = rng.standard_exponential(len(expected)) / np.maximum(expected, 1e-300)
    least: Floats = ndtri(np.minimum(share, 1))
    return least


def first_passage(
    graph: Graph,
    seeds: Iterable[tuple[float, int]],
    lags: Callable[[slice, float], Floats],
    most: int,
) -> tuple[Ints, Floats]:
    """The events and times of the first `most` infections, from `seeds` of (time, node).

    ``lags(arcs, time)`` gives, for a new case's slice of ``graph.csr``, how long it takes to
    infect each contact: infinity for never.
    """
    indptr, indices = graph.csr
    queue = [(time, node, 0, -1) for time, node in seeds]
    heapq.heapify(queue)
    found: dict[int, tuple[int, int, int]] = {}
    times = []
    while queue and len(found) < most:
        time, node, generation, parent = heapq.heappop(queue)
        if node in found:
            continue
        found[node] = (node, generation, parent)
        times.append(time)
        arcs = slice(int(indptr[node]), int(indptr[node + 1]))
        waits = lags(arcs, time)
        reached = waits < math.inf
        for other, wait in zip(
            indices[arcs][reached].tolist(), waits[reached].tolist(), strict=True
        ):
            heapq.heappush(queue, (time + wait, other, generation + 1, node))
    return np.array(list(found.values()), np.int32), np.array(times)
