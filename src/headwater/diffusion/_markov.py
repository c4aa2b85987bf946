"""SIR in continuous time, with exponential waiting times."""

from __future__ import annotations

import heapq
import math
from dataclasses import dataclass
from numbers import Real

import numpy as np

from headwater._core.checks import positive
from headwater._core.errors import InputError
from headwater._core.jit import kernel
from headwater._core.rng import next_uniform, stream
from headwater._core.types import Floats, Ints
from headwater.diffusion._model import Model, Runs, with_room
from headwater.network import Graph


@dataclass(frozen=True)
class MarkovSIR(Model):
    """The susceptible-infectious-recovered model in continuous time.

    The source is infected at time 0. An infectious node infects each susceptible neighbour at the
    rate `infection`, and recovers for good at the rate `recovery`. Nodes that have recovered
    still count as infected; a cascade lists them in ``recovered``.

    Parameters
    ----------
    infection : float, default 1
        The rate of transmission along one edge. Above 0.
    recovery : float, default 1
        The rate of recovery of one node. With 0 nobody recovers.
    duration : float, optional
        When the spread is observed. By default it runs until it dies out.

    References
    ----------
    Kiss, Miller and Simon (2017). Mathematics of Epidemics on Networks. Springer.

    Examples
    --------
    >>> import headwater as hw
    >>> cascade = hw.simulate([(1, 2), (2, 3)], 1, hw.MarkovSIR(infection=1e6), seed=0)
    >>> cascade.infected, cascade.recovered
    ((1, 2, 3), (1, 2, 3))
    """

    infection: float = 1.0
    recovery: float = 1.0
    duration: float | None = None
    rounds = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "infection", positive("infection", self.infection))
        rate: object = self.recovery
        if isinstance(rate, bool) or not isinstance(rate, Real) or not 0 <= float(rate) < math.inf:
            raise InputError(f"recovery must be a rate, 0 or more; got {rate!r}.")
        object.__setattr__(self, "recovery", float(rate))
        if self.duration is not None:
            object.__setattr__(self, "duration", positive("duration", self.duration))
        elif self.recovery == 0:
            raise InputError("With recovery 0 the spread never ends. Give a duration.")

    def _run(self, graph: Graph, sources: Ints, seed: int) -> Runs:
        end = math.inf if self.duration is None else self.duration
        starts, events, times = _spread(
            *graph.csr, sources, self.infection, self.recovery, end, seed
        )
        return Runs(starts, events, times[::2], times[1::2])


@kernel
def _spread(
    indptr: Ints,
    indices: Ints,
    sources: Ints,
    infection: float,
    recovery: float,
    end: float,
    seed: int,
) -> tuple[Ints, Ints, Floats]:
    """Dijkstra's search over drawn delays. Times of infection and of recovery alternate."""
    n = len(indptr) - 1
    drawn_in, due = np.full(n, -1, np.int32), np.empty(n)
    parent, generation = np.empty(n, np.int32), np.empty(n, np.int32)
    starts = np.zeros(len(sources) + 1, np.int64)
    store: Ints = np.empty((n, 3), np.int32)
    times, count = [0.0][:0], 0
    for run in range(len(sources)):
        store = with_room(store, count, n)
        state, source = stream(seed, run), np.int64(sources[run])
        drawn_in[source], due[source], parent[source], generation[source] = run, 0.0, -1, 0
        waiting = [(0.0, source)]
        while waiting:
            now, v = heapq.heappop(waiting)
            if now > due[v]:
                continue
            state, u = next_uniform(state)
            over = now - math.log(1 - u) / recovery if recovery else np.inf
            store[count, 0], store[count, 1], store[count, 2] = v, generation[v], parent[v]
            count += 1
            times.append(now)
            times.append(over if over <= end else np.inf)
            for j in range(indptr[v], indptr[v + 1]):
                w = np.int64(indices[j])
                if drawn_in[w] == run and due[w] <= now:
                    continue
                state, u = next_uniform(state)
                then = now - math.log(1 - u) / infection
                if then < min(over, end) and (drawn_in[w] != run or then < due[w]):
                    drawn_in[w], due[w], parent[w], generation[w] = run, then, v, generation[v] + 1
                    heapq.heappush(waiting, (then, w))
        starts[run + 1] = count
    return starts, store[:count], np.array(times)
