"""One run of inference: the likelihood of the snapshot under one account of it."""

from __future__ import annotations

import math

import numpy as np

from headwater._core.jit import kernel
from headwater._core.types import Floats, Ints
from headwater.detection._robust._messages import FIRES, PER_TIE, WAITS

# The rows of `causes`: what, apart from its visible infected neighbours, bears on each node.
BOUNDARY = 0  # its number of uninfected neighbours
OUTSIDE = 1  # its odds of infection from outside or over an unrecorded tie, in the last round
HIDDEN = 2  # the odds that it had a tie to the source which was then concealed
FAKE = 3  # the weight of its being fake
# The rows of a result: the posterior probabilities of OUTSIDE, HIDDEN and FAKE, and
AS_SOURCE = 0  # the log likelihood if this node is the source
NO_SOURCE = -1
# The rows of a timetable, by rounds since a tie's end was infected (or, for RAMP, since the start).
_SURVIVES, _FIRES, _LOG_SURVIVES, _RAMP = range(4)
_UNTIED = 3  # a fourth row of a node's own factor: what does not depend on a concealed tie


@kernel
def timetable(p: float, decay: float, rounds: int, growth: float) -> Floats:
    """What all runs of one spread share. Infection from outside rises by `growth` a round."""
    table = np.empty((4, rounds + 1))
    survives, fires = 1.0, 0.0
    for t in range(rounds + 1):
        table[_SURVIVES, t], table[_FIRES, t] = survives, fires
        table[_LOG_SURVIVES, t] = math.log(survives)
        table[_RAMP, t] = math.exp((t - rounds) * math.log(growth))
        fires = fires * decay if t else p
        survives = max(survives - fires, 1e-12)
    return table


@kernel
def local_factors(causes: Floats, table: Floats, source: int, inner: Ints) -> Floats:
    """Each node's own factor, given the `source` or NO_SOURCE.

    With no source, infection from outside may come in round 0 too. Otherwise the whole spread
    would be squeezed into one round fewer, and on short cycles the relief would be counted twice.

    A hub's chance of sparing all its uninfected neighbours is too small for a float, so it is
    shared among its `inner` ties, which weigh about as much the other way.
    """
    n, rounds = causes.shape[1], table.shape[1] - 1
    own = np.zeros((n, 4, rounds + 2))
    for i in range(n):
        for t in range(rounds + 2):
            own[i, PER_TIE, t] = 1.0
        if i == source:
            own[i, FIRES, 0] = 1.0
            continue
        spared, hidden = 1.0, causes[HIDDEN, i]
        shared = inner[i] > 0 and causes[BOUNDARY, i] * table[_LOG_SURVIVES, rounds] < -30
        for t in range(0 if source == NO_SOURCE else 1, rounds + 1):
            odds, survives = causes[OUTSIDE, i] * table[_RAMP, t], table[_SURVIVES, t]
            spared /= 1 + odds
            log_quiet = causes[BOUNDARY, i] * table[_LOG_SURVIVES, rounds - t]
            quiet = math.exp(max(log_quiet / (inner[i] if shared else 1), -100.0))
            own[i, PER_TIE, t] = quiet if shared else 1.0
            own[i, _UNTIED, t] = base = spared if shared else spared * quiet
            own[i, WAITS, t] = base * (1 + hidden * survives)
            by_tie = base * hidden * table[_FIRES, t] * (1 + odds)
            own[i, FIRES, t] = odds * own[i, WAITS, t] + by_tie
        own[i, FIRES, rounds + 1] = causes[FAKE, i]
    return own


@kernel
def beliefs(
    causes: Floats, table: Floats, source: int, own: Floats, field: Floats, log_total: float
) -> Floats:
    """The result of a run, from what `propagate` gave.

    With NO_SOURCE, one run gives AS_SOURCE for every node, as the change that putting it in round
    0 would make. That is exact on a forest; fixing the source copes better with short cycles.
    """
    n, rounds = causes.shape[1], table.shape[1] - 1
    result = np.zeros((4, n))
    for i in range(n):
        log_first = log_total
        if own[i, PER_TIE, 0] == 1:  # else its field holds this already
            log_first += causes[BOUNDARY, i] * table[_LOG_SURVIVES, rounds]
        if i == source:
            result[AS_SOURCE, i] = log_first
            continue
        fake = own[i, FIRES, rounds + 1] * field[i, WAITS, rounds + 1]
        total, outside, tied = fake + 1e-300, 0.0, 0.0
        for t in range(rounds + 1):
            waits, caught = field[i, WAITS, t], field[i, FIRES, t]
            total += own[i, FIRES, t] * (waits + caught) + own[i, WAITS, t] * caught
            odds, survives = causes[OUTSIDE, i] * table[_RAMP, t], table[_SURVIVES, t]
            outside += odds * own[i, WAITS, t] * waits
            by_tie = (odds * survives + table[_FIRES, t] * (1 + odds)) * (waits + caught)
            tied += own[i, _UNTIED, t] * causes[HIDDEN, i] * (by_tie + survives * caught)
        result[OUTSIDE, i], result[HIDDEN, i] = outside / total, tied / total
        result[FAKE, i] = fake / total
        if source == NO_SOURCE:
            result[AS_SOURCE, i] = (
                log_first + math.log(field[i, WAITS, 0] + 1e-300) - math.log(total)
            )
    return result
