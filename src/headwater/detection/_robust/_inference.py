"""One run of inference: the likelihood of the snapshot under one account of it."""

from __future__ import annotations

import math

import numpy as np

from headwater._core.jit import kernel
from headwater._core.types import Floats, Ints
from headwater.detection._robust._messages import FIRES, WAITS, propagate

# The rows of `causes`: what, apart from its visible infected neighbours, bears on each node.
BOUNDARY = 0  # its number of uninfected neighbours
OUTSIDE = 1  # its rate of infection from outside or over unrecorded ties, in the last round
HIDDEN = 2  # the odds that it had a tie to the source which was then concealed
FAKE = 3  # the weight of its being fake
# The rows of a result: the posterior probabilities of OUTSIDE, HIDDEN and FAKE, and
AS_SOURCE = 0  # the log likelihood if this node is the source
NO_SOURCE = -1


@kernel
def infer(
    indptr: Ints,
    indices: Ints,
    reverse: Ints,
    order: Ints,
    turns: Ints,
    causes: Floats,
    p: float,
    decay: float,
    rounds: int,
    growth: float,
    source: int,
    tolerance: float,
) -> tuple[Floats, bool]:
    """What the snapshot says of each node, given the `source`. OUTSIDE rises by `growth` a round.

    With NO_SOURCE, one run gives AS_SOURCE for every node, as the change that putting it in round
    0 would make. That is exact on a forest; fixing the source copes better with short cycles.
    """
    n, fake = len(indptr) - 1, rounds + 1
    survives, fires, ramp = np.ones(rounds + 1), np.zeros(rounds + 1), np.zeros(rounds + 1)
    log_survives = np.zeros(rounds + 1)
    for t in range(1, rounds + 1):
        fires[t] = p if t == 1 else fires[t - 1] * decay
        survives[t] = max(survives[t - 1] - fires[t], 1e-12)
        log_survives[t] = math.log(survives[t])
        ramp[t] = math.exp((t - rounds) * math.log(growth))

    own = np.zeros((n, 2, rounds + 2))
    quiet = np.empty((n, rounds + 1))  # infected in this round, it infected no more than is seen
    log_first = np.empty(n)
    for i in range(n):
        spared, hidden = 1.0, causes[HIDDEN, i]
        for t in range(rounds + 1):
            log = causes[BOUNDARY, i] * log_survives[rounds - t]
            if t == 0:
                log_first[i] = log
                continue
            quiet[i, t] = math.exp(max(log, -200.0))
            odds = causes[OUTSIDE, i] * ramp[t]
            spared /= 1 + odds
            if i != source:
                own[i, WAITS, t] = quiet[i, t] * spared * (1 + hidden * survives[t])
                outside = odds * (1 + hidden * survives[t - 1])
                own[i, FIRES, t] = quiet[i, t] * spared * (outside + hidden * fires[t])
            quiet[i, t] *= spared
        own[i, FIRES, 0 if i == source else fake] = 1.0 if i == source else causes[FAKE, i]

    log_total, field, settled = propagate(
        indptr, indices, reverse, order, turns, own, p, decay, tolerance
    )
    result = np.zeros((4, n))
    for i in range(n):
        if i == source:
            result[AS_SOURCE, i] = log_total + log_first[i]
            continue
        planted = own[i, FIRES, fake] * field[i, WAITS, fake]
        total, outside, tied = planted + 1e-300, 0.0, 0.0
        for t in range(1, rounds + 1):
            waits, caught = field[i, WAITS, t], field[i, FIRES, t]
            total += own[i, FIRES, t] * (waits + caught) + own[i, WAITS, t] * caught
            odds = causes[OUTSIDE, i] * ramp[t]
            outside += odds * own[i, WAITS, t] * waits
            by_tie = (odds * survives[t - 1] + fires[t]) * (waits + caught) + survives[t] * caught
            tied += quiet[i, t] * causes[HIDDEN, i] * by_tie
        result[OUTSIDE, i], result[HIDDEN, i] = outside / total, tied / total
        result[FAKE, i] = planted / total
        if source == NO_SOURCE:
            ratio = math.log(field[i, WAITS, 0] + 1e-300) - math.log(total)
            result[AS_SOURCE, i] = log_total + log_first[i] + ratio
    return result, settled
