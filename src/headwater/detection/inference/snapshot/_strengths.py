"""How much the weights and the direction of ties matter, from who caught it and who did not."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats
from headwater.detection.inference._ties import EXPONENTS, Ties

_AGAINST = np.array([1, 0.3, 0.1, 0.02])  # transmission against a direction, relative to along it
_RATES = 2.0 ** np.arange(-2, 2.5, 0.5)
_UNNAMED = 0.05  # a tie from another than the named infector


class Strengths(NamedTuple):
    """Each arc's strength, with mean 1, and the two fitted numbers behind it."""

    arcs: Floats
    exponent: float
    against: float


def fitted_strengths(ties: Ties) -> Strengths:
    """The posterior mean over a grid, with even odds that each kind of evidence is useless.

    The pseudo-likelihood is that of each case and well contact being infected or not, given the
    total strength of its ties from cases.
    """
    backward = ties.backward
    against = _AGAINST if backward.any() else _AGAINST[:1]
    grid = [(k, x) for k in range(len(ties.strengths)) for x in against.tolist()]
    chances = np.ones(1)
    if len(grid) > 1:
        fits = [_fit(ties, ties.strengths[k] * np.where(backward, x, 1)) for k, x in grid]
        chances = np.outer(_even_odds(len(ties.strengths)), _even_odds(len(against))).ravel()
        chances *= np.exp(np.array(fits) - max(fits))
    rows, factors = np.array(grid).T
    chances /= chances.sum()
    reverse = float(np.exp(chances @ np.log(factors)))
    arcs = np.bincount(rows.astype(int), chances) @ ties.strengths * np.where(backward, reverse, 1)
    arcs /= arcs.mean() if len(arcs) else 1
    unnamed = np.append(ties.claims, False)[np.minimum(ties.head, ties.n)] & ~ties.named
    exponent = float(chances @ EXPONENTS[rows.astype(int)])
    return Strengths(np.where(unnamed, _UNNAMED * arcs, arcs), exponent, reverse)


def _even_odds(count: int) -> Floats:
    return np.concatenate(([1.0], np.ones(count - 1) / max(count - 1, 1)))


def _fit(ties: Ties, strength: Floats) -> float:
    if ties.traced:
        return 0.0
    exposure = np.bincount(ties.head, strength, len(ties.nodes))
    caught, escaped = exposure[: ties.n][ties.exposed[: ties.n] > 0], exposure[ties.n :].sum()
    rates = _RATES * (len(caught) + 1) / (escaped + caught.sum() / 2)
    slack = 1 / (ties.n + 1)  # the source, at least, needs no tie
    fits = [np.log(-np.expm1(-rate * (caught + slack * exposure.mean()))).sum() for rate in rates]
    return float(np.logaddexp.reduce(np.array(fits) - rates * escaped))
