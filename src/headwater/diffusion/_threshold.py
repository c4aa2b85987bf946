"""The linear threshold model."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from headwater._core.checks import whole_number
from headwater._core.jit import kernel
from headwater._core.rng import next_uniform, stream
from headwater._core.types import Ints
from headwater.diffusion._model import MOST_ROUNDS, Model, Runs, with_room
from headwater.network import Graph


@dataclass(frozen=True)
class Threshold(Model):
    """The linear threshold model.

    A node joins once the share of its neighbours that have joined exceeds its threshold.
    Thresholds are uniform on [0, 1] and drawn afresh for each cascade.

    Parameters
    ----------
    rounds : int, optional
        How long the spread runs. By default until nothing changes.

    Notes
    -----
    A node's parent is the neighbour that tipped it. The spread stays within the source's component.

    References
    ----------
    Kempe, Kleinberg and Tardos (2003). Maximizing the spread of influence through a social
    network. KDD '03, 137.

    Examples
    --------
    >>> import headwater as hw
    >>> hw.simulate([("hub", "a"), ("hub", "b")], "hub", hw.Threshold()).infected
    ('a', 'b', 'hub')
    """

    rounds: int | None = None

    def __post_init__(self) -> None:
        if self.rounds is not None:
            object.__setattr__(self, "rounds", whole_number("rounds", self.rounds, 0, MOST_ROUNDS))

    def _run(self, graph: Graph, sources: Ints, seed: int) -> Runs:
        rounds = graph.n if self.rounds is None else self.rounds
        return Runs(*_spread(*graph.csr, sources, rounds, seed))


@kernel
def _spread(
    indptr: Ints, indices: Ints, sources: Ints, rounds: int, seed: int
) -> tuple[Ints, Ints]:
    n = len(indptr) - 1
    drawn_in = np.full(n, -1, np.int32)
    lacking = np.empty(n, np.int32)  # neighbours that must still join; 0 or less once it has
    starts = np.zeros(len(sources) + 1, np.int64)
    store: Ints = np.empty((n, 3), np.int32)
    for run in range(len(sources)):
        store = with_room(store, starts[run], n)
        events = store[starts[run] :]
        state = stream(seed, run)
        events[0, 0], events[0, 1], events[0, 2] = sources[run], 0, -1
        drawn_in[sources[run]], lacking[sources[run]] = run, 0
        head, count = 0, 1
        while head < count and events[head, 1] < rounds:
            v, t = events[head, 0], events[head, 1] + 1
            head += 1
            for j in range(indptr[v], indptr[v + 1]):
                w = indices[j]
                if drawn_in[w] != run:
                    state, u = next_uniform(state)
                    drawn_in[w], lacking[w] = run, int(u * (indptr[w + 1] - indptr[w])) + 1
                lacking[w] -= 1
                if lacking[w] == 0:
                    events[count, 0], events[count, 1], events[count, 2] = w, t, v
                    count += 1
        starts[run + 1] = starts[run] + count
    return starts, store[: starts[-1]]
