"""Rankings marked against the truth, and the sampling error of the marks."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats, Label
from headwater.detection import Ranking, Verdict
from headwater.validation._spreads import Spread

Z = 1.96  # standard errors in half a 95% interval


class Rate(NamedTuple):
    """A share, and the ends of its 95% interval."""

    value: float
    low: float
    high: float


def rate(hits: Floats) -> Rate:
    """The mean of `hits` with Wilson's interval, which is cautious where ties were split."""
    n, share = len(hits), float(hits.mean())
    centre = (share + Z**2 / (2 * n)) / (1 + Z**2 / n)
    half = Z * math.sqrt(share * (1 - share) / n + Z**2 / (4 * n**2)) / (1 + Z**2 / n)
    return Rate(share, max(min(centre - half, share), 0), min(max(centre + half, share), 1))


def place_of(ranking: Ranking, source: Label) -> tuple[float, int]:
    """How many nodes rank above the source, and how many share its rank, itself included."""
    if source not in ranking.scores:
        return math.inf, 1
    return ranking.rank(source) - 1, ranking.ties(source) + 1


def within(places: Floats, length: Floats | float) -> Floats:
    """For each row of `place_of`, the chance of being in the top `length` if ties fall by lot."""
    chances: Floats = np.clip((length - places[:, 0]) / places[:, 1], 0, 1)
    return chances


def names_needed(places: Floats, level: float) -> int | None:
    """The shortest top of the ranking that held the source in `level` of the spreads."""
    ends = places.sum(axis=1)
    low, high = 1, int(ends[np.isfinite(ends)].max(initial=1))
    if within(places, high).mean() < level - 1e-9:
        return None
    while low < high:
        middle = (low + high) // 2
        enough = within(places, middle).mean() >= level - 1e-9
        low, high = (low, middle) if enough else (middle + 1, high)
    return low


class Details(NamedTuple):
    """Counts of what else a verdict got right. A cluster here has two cases or more."""

    cases: int = 0
    infectors_right: int = 0
    clusters: int = 0
    firsts_right: int = 0
    firsts_covered: int = 0


def details_of(verdict: Verdict, spread: Spread, level: float) -> Details:
    """An infector who went unreported is rightly given as "someone not recorded"."""
    infectors, right = verdict.infectors, []
    if all(len(chances) == 1 for chances in infectors.values()):  # it infers no links
        return Details()
    for case, parent in spread.parents.items():
        if parent is not None and case in infectors:
            right.append(next(iter(infectors[case])) == (parent if parent in infectors else None))
    firsts = [
        (min(each.nodes, key=lambda case: spread.times.get(case, math.inf)), each.suspects(level))
        for each in verdict.clusters
        if len(each) > 1
    ]
    return Details(
        len(right),
        sum(right),
        len(firsts),
        sum(suspects[:1] == [first] for first, suspects in firsts),
        sum(first in suspects for first, suspects in firsts),
    )
