"""Belief propagation over the rounds in which the cases were infected.

After Altarelli and others (2014). A message is a function of its head's round alone, so an
update is a few products of a rounds-by-links array with small triangular matrices. That is array
code, and needs no compiler. On a forest the result is exact.
"""

from __future__ import annotations

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from headwater._core.parallel import Advance, in_pieces
from headwater._core.types import Floats
from headwater.detection.inference._ties import Ties

_DAMPING = 0.35
_LEAST_LOG = -300.0  # far from the subnormal numbers, which are slow
_NANOSECONDS = 100  # for a link and a round; on the high side, so that a piece stays in the cache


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


class _Heard(NamedTuple):
    """What some consecutive cases hear: by round and link, and over all of each case's links."""

    log_weight: Floats
    spared: Floats
    logs: Floats
    spared_by_all: Floats


class _Messages:
    """Two numbers for each link and round of its head.

    They are the log weight of all that lies behind the tail, with the head spared so far, and the
    chance that the tail then spares it in this round too. A link's are stored together, since links
    are read out of order. Arithmetic is quicker with a row a round, so each piece is transposed.
    """

    def __init__(self, ties: Ties, factors: Factors) -> None:
        self.factors, self.mirror, rounds = factors, ties.mirror, len(factors.passed)
        self.counts = np.bincount(ties.links[0], minlength=ties.n)
        self.starts = np.append(0, self.counts.cumsum())
        lag = np.arange(rounds)[:, None] - np.arange(rounds)
        self.before = factors.passed[np.maximum(lag - 1, 0)]
        self.during = factors.passed[np.maximum(lag, 0)] - self.before
        self.back = factors.reach[self.mirror]
        self.present = np.ones((len(self.mirror), 2, rounds))
        self.present[:, 0] = 0
        self.following = np.empty_like(self.present)

    def by_case(self, combine: np.ufunc, values: Floats, start: int, stop: int) -> Floats:
        """The sum or product of `values` over the links of each case in ``start..stop-1``."""
        result = np.full((len(values), stop - start), combine.identity, float)
        linked = self.counts[start:stop].nonzero()[0]
        firsts = self.starts[start + linked] - self.starts[start]
        result[:, linked] = combine.reduceat(values, firsts, axis=1)
        return result

    def heard(self, start: int, stop: int) -> _Heard:
        """Uses these cases' part of `following` as spare room."""
        links = slice(self.starts[start], self.starts[stop])
        incoming = self.present.take(self.mirror[links], 0, self.following[links], "clip")
        log_weight, spared = incoming.transpose(1, 2, 0).copy()
        logs = self.factors.own[start:stop].T + self.by_case(np.add, log_weight, start, stop)
        logs = np.maximum(logs - logs.max(axis=0), _LEAST_LOG)
        by_all = np.maximum(self.by_case(np.multiply, spared, start, stop), math.exp(_LEAST_LOG))
        return _Heard(log_weight, spared, logs, by_all)

    def send(self, damping: float, start: int, stop: int) -> None:
        """Write the `following` messages from the cases ``start..stop-1``.

        It works in place, since fresh memory for each step costs as much as the arithmetic.
        """
        links, counts = slice(self.starts[start], self.starts[stop]), self.counts[start:stop]
        log_weight, spared, logs, spared_by_all = self.heard(start, stop)
        sent, forth = self.following[links], self.factors.reach[links]
        first, second = sent.reshape(2, *spared.shape)
        cavity = np.subtract(logs.repeat(counts, axis=1), log_weight, out=log_weight)
        np.exp(cavity, out=cavity)
        cavity *= 1 / cavity.sum(axis=0)
        waiting = np.divide(spared_by_all.repeat(counts, axis=1), spared, out=spared)
        np.minimum(waiting, 1, out=waiting)
        waiting *= cavity
        waiting *= 1 - self.factors.outside
        explained = np.subtract(cavity, waiting, out=cavity)
        np.matmul(self.during.T, waiting, out=first)
        first -= np.matmul(self.before.T, explained, out=second)
        total = np.multiply(first, self.back[links], out=waiting)
        total += explained.sum(axis=0)
        explained *= forth
        total -= np.matmul(self.before, explained, out=first)
        struck = np.divide(np.matmul(self.during, explained, out=first), total, out=explained)
        sent[:, 1] = np.subtract(1, struck, out=struck).T
        sent[:, 0] = np.log(total, out=total).T
        if damping:
            sent -= self.present[links]
            sent *= 1 - damping
            sent += self.present[links]

    def beliefs(self, start: int, stop: int) -> Beliefs:
        """Those of some cases, with `transmitted` for the mirrors of their links."""
        (_, spared, logs, spared_by_all), outside = self.heard(start, stop), self.factors.outside
        belief = np.exp(logs) * (1 - (1 - outside) * spared_by_all)
        belief /= belief.sum(axis=0)
        share = belief / (self.by_case(np.add, 1 - spared, start, stop) + outside)
        transmitted = (1 - spared) * share.repeat(self.counts[start:stop], axis=1)
        return Beliefs(belief.T, outside * share.sum(axis=0), transmitted.sum(axis=0))


def propagate(
    ties: Ties, factors: Factors, iterations: int, *, loops: bool, advance: Advance | None = None
) -> Beliefs:
    """Pass messages a fixed number of times, so that labels and row order play no part."""
    messages = _Messages(ties, factors)
    cost = _NANOSECONDS * len(factors.passed) * (1 + len(ties.mirror) / ties.n)
    for iteration in range(iterations):
        send = partial(messages.send, _DAMPING if loops and iteration else 0.0)
        list(in_pieces(send, ties.n, cost=cost, title="Passing messages"))
        messages.present, messages.following = messages.following, messages.present
        if advance:
            advance(1)
    pieces = in_pieces(messages.beliefs, ties.n, cost=cost, title="Passing messages")
    rounds, entry, transmitted = map(np.concatenate, zip(*pieces, strict=True))
    return Beliefs(rounds, entry, transmitted[ties.mirror])
