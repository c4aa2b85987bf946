"""The SI and SIR models. SI is SIR in which nobody recovers, so they share a kernel."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from headwater._core.checks import probability, whole_number
from headwater._core.errors import InputError
from headwater._core.jit import inline, kernel
from headwater._core.rng import next_uniform, stream
from headwater._core.types import Ints
from headwater.diffusion._model import MOST_ROUNDS, Model, Runs, with_room
from headwater.network import Graph


@dataclass(frozen=True)
class SI(Model):
    """The susceptible-infected model, in rounds.

    In each round, each infected node infects each neighbour with probability `p`. So a node with
    k infected neighbours is infected with probability ``1 - (1 - p) ** k``.

    Parameters
    ----------
    p : float, default 0.15
        The chance to infect one neighbour in one round.
    rounds : int, default 5
        How long the spread runs.

    Notes
    -----
    The spread stays within the source's component.

    References
    ----------
    Waniek, Holme, Cebrian and Rahwan (2022). Social diffusion sources can escape detection.
    iScience 25, 104956.

    Examples
    --------
    >>> import headwater as hw
    >>> hw.simulate([(1, 2), (2, 3), (3, 4)], 1, hw.SI(p=1, rounds=2)).infected
    (1, 2, 3)
    """

    p: float = 0.15
    rounds: int = 5

    def __post_init__(self) -> None:
        object.__setattr__(self, "p", probability("p", self.p))
        object.__setattr__(self, "rounds", whole_number("rounds", self.rounds, 0, MOST_ROUNDS))

    def _run(self, graph: Graph, sources: Ints, seed: int) -> Runs:
        return Runs(*_spread(*graph.csr, sources, self.p, 0.0, self.rounds, seed))


@dataclass(frozen=True)
class SIR(Model):
    """The susceptible-infectious-recovered model, in rounds.

    It is `SI` in which a node may recover after each round of infecting. Nodes that have recovered
    still count as infected: the seeker sees everyone who was ever reached.

    Parameters
    ----------
    p : float, default 0.15
        The chance to infect one neighbour in one round.
    rounds : int, optional
        How long the spread runs. By default until it dies out.
    recovery : float, default 1
        The chance to recover after a round. With 1 this is the independent cascade model.

    See Also
    --------
    MarkovSIR : The same in continuous time, which also says who has recovered.

    Notes
    -----
    The spread stays within the source's component.

    Examples
    --------
    >>> import headwater as hw
    >>> hw.simulate([(1, 2), (2, 3), (4, 5)], 1, hw.SIR(p=1)).infected
    (1, 2, 3)
    """

    p: float = 0.15
    rounds: int | None = None
    recovery: float = 1.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "p", probability("p", self.p))
        object.__setattr__(self, "recovery", probability("recovery", self.recovery))
        if self.rounds is not None:
            object.__setattr__(self, "rounds", whole_number("rounds", self.rounds, 0, MOST_ROUNDS))
        elif self.recovery == 0:
            raise InputError("With recovery 0 the spread never ends. Give a number of rounds.")

    def _run(self, graph: Graph, sources: Ints, seed: int) -> Runs:
        rounds = 2**31 - 1 if self.rounds is None else self.rounds
        return Runs(*_spread(*graph.csr, sources, self.p, self.recovery, rounds, seed))


@inline
def _failures(state: np.uint64, scale: float) -> tuple[np.uint64, int]:
    """How many attempts fail before the next one succeeds; `scale` is 1 / log(1 - p)."""
    state, u = next_uniform(state)
    return state, int(min(math.log(1.0 - u) * scale, 2.0**60))


@inline
def _has_susceptible(neighbors: Ints, event_of: Ints) -> bool:
    for w in neighbors:  # noqa: SIM110 (Numba compiles no generator expressions)
        if event_of[w] < 0:
            return True
    return False


@kernel
def _spread(
    indptr: Ints, indices: Ints, sources: Ints, p: float, recovery: float, rounds: int, seed: int
) -> tuple[Ints, Ints]:
    """Draws only the attempts that succeed, by skipping a geometric number of failures."""
    n = len(indptr) - 1
    event_of = np.full(n, -1, np.int32)
    hits = np.empty(n, np.int32)
    active = np.empty(n, np.int32)
    starts = np.zeros(len(sources) + 1, np.int64)
    store: Ints = np.empty((n, 3), np.int32)
    scale = 1.0 / math.log1p(-p)
    for run in range(len(sources)):
        store = with_room(store, starts[run], n)
        events = store[starts[run] :]
        state, skip = _failures(stream(seed, run), scale)
        events[0, 0], events[0, 1], events[0, 2] = sources[run], 0, -1
        event_of[sources[run]] = 0
        active[0] = sources[run]
        count = n_active = 1
        for t in range(1, rounds + 1 if p > 0 else 0):
            before, kept = count, 0
            for i in range(n_active):
                v = active[i]
                at, end = indptr[v] + skip, indptr[v + 1]
                while at < end:
                    w = indices[at]
                    event = event_of[w]
                    if event < 0:
                        events[count, 0], events[count, 1], events[count, 2] = w, t, v
                        event_of[w] = count
                        hits[count] = 1
                        count += 1
                    elif event >= before:  # reached twice this round: either may be the parent
                        hits[event] += 1
                        state, u = next_uniform(state)
                        if u * hits[event] < 1:
                            events[event, 2] = v
                    state, skip = _failures(state, scale)
                    at += skip + 1
                skip = at - end
                state, u = next_uniform(state)
                if u >= recovery and (
                    t % 8 or _has_susceptible(indices[indptr[v] : end], event_of)
                ):
                    active[kept] = v
                    kept += 1
            for event in range(before, count):
                active[kept] = events[event, 0]
                kept += 1
            n_active = kept
            if n_active == 0:
                break
        for event in range(count):
            event_of[events[event, 0]] = -1
        starts[run + 1] = starts[run] + count
    return starts, store[: starts[-1]]
