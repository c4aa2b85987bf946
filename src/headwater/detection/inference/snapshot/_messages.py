"""Belief propagation over the rounds in which the cases were infected.

After Altarelli and others (2014). A message is a function of its head's round alone, so an
update is a few products of an arcs-by-rounds array with small triangular matrices. That is array
code, and needs no compiler. On a forest the result is exact.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats
from headwater.detection.inference._ties import Ties, matrix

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
    (tail, head), mirror = ties.links, ties.mirror
    into = matrix(tail, mirror, np.ones(len(tail)), (ties.n, len(tail)))
    steps = np.arange(len(factors.passed))
    lag = steps - steps[:, None]
    before = factors.passed[np.maximum(lag - 1, 0)]
    during = factors.passed[np.maximum(lag, 0)] - before
    forth = np.repeat(factors.reach[:, None], len(steps), axis=1)
    back = forth[mirror]
    ones, unaided = np.ones(len(steps)), 1 - factors.outside
    # By link and round of its head: the log weight of all that lies behind the tail, with the head
    # spared so far, and the chance that the tail then spares it in this round too.
    log_weight, spared = np.zeros((len(tail), len(steps))), np.ones((len(tail), len(steps)))
    for iteration in range(iterations + 1):
        logs = factors.own + into @ log_weight
        logs -= logs.max(axis=1, keepdims=True)
        np.maximum(logs, _LEAST_LOG, out=logs)
        spared_by_all = np.exp(np.maximum(into @ np.log(spared), _LEAST_LOG))
        if iteration == iterations:
            break
        cavity = np.exp(logs.take(tail, axis=0) - log_weight.take(mirror, axis=0))
        cavity *= (1 / (cavity @ ones))[:, None]
        waiting = spared_by_all.take(tail, axis=0) / spared.take(mirror, axis=0)
        np.minimum(waiting, 1, out=waiting)
        waiting *= unaided * cavity
        explained = cavity - waiting
        total = (explained @ ones)[:, None] - forth * (explained @ before)
        total += back * (waiting @ during.T - explained @ before.T)
        step = 1 - _DAMPING if loops and iteration else 1.0
        spared += step * (1 - forth * (explained @ during) / total - spared)
        log_weight += step * (np.log(total) - log_weight)
    belief = np.exp(logs)
    belief *= 1 - unaided * spared_by_all
    belief /= (belief @ ones)[:, None]
    share = belief / (into @ (1 - spared) + factors.outside)
    return Beliefs(belief, factors.outside * (share @ ones), ((1 - spared) * share[head]) @ ones)
