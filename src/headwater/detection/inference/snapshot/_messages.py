"""Belief propagation over the rounds in which the cases were infected.

After Altarelli and others (2014). A message is a function of its head's round alone, so an
update is a few products of a rounds-by-links array with small triangular matrices. That is array
code, and needs no compiler. On a forest the result is exact.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats
from headwater.detection.inference._ties import Ties

_DAMPING = 0.35
_LEAST_LOG = -300.0  # far from the subnormal numbers, which are slow


class Factors(NamedTuple):
    """A model of the rounds 0 to T.

    A link transmits within d rounds with probability ``reach[link] * passed[d]``. In any round a
    case is infected from outside with probability `outside`. `own` is, by case and round, the log
    likelihood of all else: its state, and its well contacts staying well.
    """

    reach: Floats
    passed: Floats
    outside: float
    own: Floats


class Beliefs(NamedTuple):
    """By case, the chance of each round and of an infection from outside; by link, of infecting."""

    rounds: Floats
    entry: Floats
    transmitted: Floats


def propagate(ties: Ties, factors: Factors, iterations: int, *, loops: bool) -> Beliefs:
    """Pass messages a fixed number of times, so that labels and row order play no part."""
    mirror, counts = ties.mirror, np.bincount(ties.links[0], minlength=ties.n)
    linked = np.flatnonzero(counts)
    starts, rounds = (counts.cumsum() - counts)[linked], len(factors.passed)
    lag = np.arange(rounds)[:, None] - np.arange(rounds)
    before = factors.passed[np.maximum(lag - 1, 0)]
    during = factors.passed[np.maximum(lag, 0)] - before
    forth, back, unaided = factors.reach, factors.reach[mirror], 1 - factors.outside

    def by_case(combine: np.ufunc, values: Floats) -> Floats:
        result = np.full((rounds, ties.n), combine.identity, float)
        result[:, linked] = combine.reduceat(values, starts, axis=1)
        return result

    # What a link's tail hears from its head, by the tail's round: the log weight of all that lies
    # behind the head, with the tail spared so far, and the chance that it is spared now too.
    log_weight, spared = np.zeros((rounds, len(mirror))), np.ones((rounds, len(mirror)))
    for iteration in range(iterations + 1):
        logs = factors.own.T + by_case(np.add, log_weight)
        logs = np.maximum(logs - logs.max(axis=0), _LEAST_LOG)
        spared_by_all = np.maximum(by_case(np.multiply, spared), math.exp(_LEAST_LOG))
        if iteration == iterations:
            break
        explained, waiting = logs.repeat(counts, axis=1), spared_by_all.repeat(counts, axis=1)
        explained -= log_weight
        np.exp(explained, out=explained)
        explained *= 1 / explained.sum(axis=0)
        waiting /= spared
        np.minimum(waiting, 1, out=waiting)
        waiting *= explained
        waiting *= unaided
        explained -= waiting
        total = during.T @ waiting
        total -= before.T @ explained
        total *= back
        total -= forth * (before @ explained)
        total += explained.sum(axis=0)
        quiet = during @ explained
        quiet *= -forth
        quiet /= total
        quiet += 1
        for heard, sent in ((spared, quiet), (log_weight, np.log(total, out=total))):
            change = sent.take(mirror, axis=1, mode="clip", out=waiting)
            change -= heard
            change *= 1 - _DAMPING if loops and iteration else 1.0
            heard += change
    belief = np.exp(logs) * (1 - unaided * spared_by_all)
    belief /= belief.sum(axis=0)
    share = belief / (by_case(np.add, 1 - spared) + factors.outside)
    transmitted = ((1 - spared) * share.repeat(counts, axis=1)).sum(axis=0)[mirror]
    return Beliefs(belief.T, factors.outside * share.sum(axis=0), transmitted)
