"""Dynamic message passing (Lokhov, Mézard, Ohta and Zdeborová 2014)."""

from __future__ import annotations

import math

import numpy as np

from headwater._core.errors import InputError
from headwater._core.jit import kernel
from headwater._core.parallel import in_pieces
from headwater._core.types import Bools, Floats, Ints
from headwater.detection._snapshot import Snapshot
from headwater.detection.estimators._reverse import reverse_edges
from headwater.diffusion import MOST_ROUNDS, SI, SIR, Model

_LEAST = 1e-30
_LEAST_SPARED = 1e-6  # 1 minus a number near 1 has few digits left, too few to keep ties below this


def score(snapshot: Snapshot, *, model: Model, candidates: Ints | None = None) -> Floats:
    """The sum, over the whole network, of the log probability of each node's observed state.

    The probabilities come from message passing with the candidate as source, which is exact on a
    tree. An infected node out of its reach counts as probability 1e-30 and an uninfected one
    that it is sure to reach as 1e-6, so that sources can be ranked when none fits.
    """
    if not isinstance(model, SI | SIR):
        raise InputError(f"The dmp method needs an SI or SIR model; got {model}.")
    recovery = model.recovery if isinstance(model, SIR) else 0.0
    rounds = MOST_ROUNDS if model.rounds is None else model.rounds
    indptr, indices = snapshot.graph.csr
    network = (indptr, indices, reverse_edges(indptr, indices))
    infected = np.zeros(snapshot.graph.n, np.bool_)
    infected[snapshot.nodes] = True
    sources = (snapshot.nodes if candidates is None else snapshot.nodes[candidates]).astype(
        np.int32
    )

    def work(start: int, stop: int) -> Floats:
        return _log_likelihoods(*network, infected, sources[start:stop], model.p, recovery, rounds)

    cost = 5 * len(indices) * min(rounds, 30)
    return np.concatenate(list(in_pieces(work, len(sources), cost=cost, title="dmp", least=8)))


@kernel
def _log_likelihoods(
    indptr: Ints,
    indices: Ints,
    reverse: Ints,
    infected: Bools,
    sources: Ints,
    p: float,
    recovery: float,
    rounds: int,
) -> Floats:
    """For the entry (i, j) of the rows, `passed` is the probability that j has passed infection to
    i, `armed` that i is infectious and has not yet passed it to j, and `caught` that i has been
    infected other than by j. Only the ball that the spread can have reached is touched."""
    n = len(indptr) - 1
    passed, armed, caught = np.zeros(len(indices)), np.zeros(len(indices)), np.zeros(len(indices))
    before, reached = np.empty(n), np.zeros(n)
    ball, inside = np.empty(n, np.int32), np.zeros(n, np.bool_)
    total, decay = 0, (1 - p) * (1 - recovery)
    for v in range(n):
        total += infected[v]
    scores = np.empty(len(sources))
    for run in range(len(sources)):
        ball[0] = source = sources[run]
        inside[source], reached[source], size = True, 1.0, 1
        for edge in range(indptr[source], indptr[source + 1]):
            armed[edge] = 1.0
        for _ in range(rounds):
            most = 0.0
            for at in range(size):
                for edge in range(indptr[ball[at]], indptr[ball[at] + 1]):
                    passed[reverse[edge]] += p * armed[edge]
                    most = max(most, p * armed[edge])
                    armed[edge] *= decay
                    if not inside[indices[edge]]:
                        inside[indices[edge]], ball[size] = True, indices[edge]
                        size += 1
            for at in range(1, size):
                start, degree = indptr[ball[at]], indptr[ball[at] + 1] - indptr[ball[at]]
                either = after = 0.0
                for k in range(degree):
                    before[k] = either
                    either += passed[start + k] * (1 - either)
                reached[ball[at]] = either
                for k in range(degree - 1, -1, -1):
                    now = before[k] + after * (1 - before[k])
                    armed[start + k] += now - caught[start + k]
                    caught[start + k] = now
                    after += passed[start + k] * (1 - after)
            if most < 1e-14:
                break
        log, unreached = 0.0, total
        for at in range(size):
            v = ball[at]
            unreached -= infected[v]
            if infected[v]:
                log += math.log(max(reached[v], _LEAST))
            else:
                log += math.log1p(-min(reached[v], 1 - _LEAST_SPARED))
            inside[v] = False
            for edge in range(indptr[v], indptr[v + 1]):
                passed[edge] = armed[edge] = caught[edge] = 0.0
        scores[run] = log + unreached * math.log(_LEAST)
    return scores
