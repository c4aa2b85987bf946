"""How likely it is that a source had, and then hid, a given set of ties.

Inference lets each node have a concealed tie on its own, at one `price` a tie. The true weight
depends on their number: it sets the source's real degree, and so its prior. These kernels swap the
one for the other, averaged over the number of ties.
"""

from __future__ import annotations

import math

import numpy as np

from headwater._core.jit import inline, kernel
from headwater._core.types import Floats, Ints
from headwater.detection._robust._scene import MOST_CONCEALED

_AT_RANDOM = 0.5  # the chance that an evader picks the ties to hide with no regard to degree
_MOST_SPARE = 8


def budget_table(stop: Floats) -> Floats:
    """The probability that an evader can hide at least k ties (row 0) and exactly k (row 1),
    if having hidden k it stops with probability ``stop[k]``."""
    at_least = np.concatenate(([1.0], np.cumprod(1 - stop[:-1])))
    return np.array([at_least * (stop > 0), at_least * stop])


# Usually a handful; but one who has hidden ten may well hide twenty.
_HIDDEN = np.arange(MOST_CONCEALED + 1)
BUDGET = budget_table(np.minimum(0.1 * _HIDDEN, 2.5 / np.maximum(_HIDDEN, 1)))


@inline
def _log_ways(first: float, second: float) -> float:
    """The log of the number of ways to pick `first` things and leave `second`."""
    return math.lgamma(first + second + 1) - math.lgamma(first + 1) - math.lgamma(second + 1)


@inline
def _add_tie(counts: Floats, chance: float, fit: float) -> None:
    """Count a tie that is there with this `chance`, and then weighs `fit`."""
    if chance > 1e-12:
        for k in range(len(counts) - 1, 0, -1):
            counts[k] = counts[k] * (1 - chance) + counts[k - 1] * chance * fit
        counts[0] *= 1 - chance


@kernel
def screen(
    lost: Floats,
    by_degree: Floats,
    budget: Floats,
    degree: Ints,
    shown: Ints,
    needed: int,
    spare: float,
    price: float,
) -> Floats:
    """The log weight of each source that hid `needed` ties and a Poisson number, `spare`, more.

    Row 0 is for a random pick among its ties to infected nodes, of which it has `shown` left.
    Row 1 is the most that any way of picking could give.
    """
    logs = np.empty((2, len(degree)))
    for i in range(len(degree)):
        odds, ways, chance, random, best = 1.0, 1.0, math.exp(-spare), 1e-300, 1e-300
        for k in range(1, min(needed + _MOST_SPARE, MOST_CONCEALED) + 1):
            odds *= lost[degree[i] + k - 1] / price
            ways *= (shown[i] + k) / k
            if k > needed:
                chance *= spare / (k - needed)
            if k >= needed:
                weight = chance * odds * by_degree[degree[i] + k] * budget[min(shown[i], 1), k]
                random += weight / ways
                best += weight
        logs[0, i], logs[1, i] = math.log(random), math.log(best)
    return logs


@kernel
def log_weight(
    lost: Floats,
    by_degree: Floats,
    budget: Floats,
    degree: Ints,
    part: Ints,
    source: int,
    kept: Ints,
    shown: int,
    hidden: Floats,
    price: float,
) -> float:
    """The log weight of `source`, given each node's probability of being a `hidden` neighbour.

    The evader picks at random, or takes its best or its least connected neighbours first and
    leaves `kept`. A component (`part`) other than its own needs one tie; more are optional.
    """
    total = 1e-300
    mass, fit = np.empty(len(degree)), np.empty(len(degree))
    counts = np.empty(MOST_CONCEALED + 1)  # the distribution of the number of hidden ties
    tastes = 1 if len(kept) else 0
    for taste in range(-tastes, tastes + 1):
        bar = taste * degree[kept[0]] if taste else 0  # the next one that it would have hidden
        kept_level, level = 0.0, 0.0
        for j in kept:
            bar = max(bar, taste * degree[j])
        for j in kept:
            kept_level += taste * degree[j] == bar
        for j in range(len(degree)):
            level += hidden[j] * (taste * (degree[j] + 1) == bar)
            mass[j] = fit[j] = 0.0
        level = max(level, 1.0)
        draw = math.exp(-_log_ways(level, kept_level) / level) if taste else 1.0
        for j in range(len(degree)):
            lead = taste * (degree[j] + 1) - bar
            mass[part[j]] += hidden[j]
            fit[part[j]] += hidden[j] * (1.0 if lead > 0 else draw if lead == 0 else 0.0)
        for k in range(len(counts)):
            counts[k] = k == 0
        for j in range(len(degree)):
            lead = taste * (degree[j] + 1) - bar
            optional = hidden[j]
            if part[j] != part[source]:
                optional *= 1 - 1 / max(mass[part[j]], 1.0)
            _add_tie(counts, optional, 1.0 if lead > 0 else draw if lead == 0 else 0.0)
            if j != part[source] and mass[j] > 0:
                _add_tie(counts, min(mass[j], 1.0), fit[j] / mass[j])
        odds = 1.0 if not tastes else (1 - _AT_RANDOM) / 2 if taste else _AT_RANDOM
        for k in range(1, len(counts)):
            odds *= lost[degree[source] + k - 1] / price * (1.0 if taste else k / (shown + k))
            total += counts[k] * odds * by_degree[degree[source] + k] * budget[min(shown, 1), k]
    return math.log(total)


def marginal_price(lost: Floats, by_degree: Floats, degree: int, shown: int, hidden: int) -> float:
    """About the factor by which hiding one tie more than `hidden` changes a source's weight."""
    hidden = min(max(hidden, 1), MOST_CONCEALED - 1)
    gain = by_degree[degree + hidden + 1] / by_degree[degree + hidden]
    gain *= BUDGET[0, hidden + 1] / BUDGET[0, hidden]
    return float(gain * lost[degree + hidden] * (hidden + 1) / (shown + hidden + 1))
