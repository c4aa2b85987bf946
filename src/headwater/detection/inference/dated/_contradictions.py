"""The recorded links that the dates speak against."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np
from scipy.special import ndtr, ndtri

from headwater._core.types import Floats
from headwater.detection.inference._posterior import Posterior
from headwater.detection.inference._ties import Ties, looked_up

# A gap between two dates is too short, or too long, if the model gives one like it this rarely.
_TOO_SHORT, _TOO_LONG = 0.01, 0.001


def contradicted_links(ties: Ties, posterior: Posterior) -> list[tuple[int, int]]:
    """Pairs of positions, the supposed infector first.

    A link claims a transmission if it names an infector, or lies in a traced chain without
    cycles. A claim that runs against the dates is also contradicted if it is probably false.
    """
    (tail, head), named = ties.links, ties.named[ties.inside]
    gaps = ties.snapshot.onsets[head] - ties.snapshot.onsets[tail]
    forest = len(tail) == 2 * (ties.n - ties.snapshot.subgraph.n_components)
    unnamed = ~named & ~named[ties.mirror] & (ties.traced and forest)
    claimed = ~np.isnan(gaps) & (named | (unnamed & (gaps > 0)))
    tail, head, gaps = tail[claimed], head[claimed], gaps[claimed]
    case, infector, chance = posterior.transmissions
    keys = infector * ties.n + case
    order = np.argsort(keys)
    at, there = looked_up(tail * ties.n + head, keys[order])
    believed = there & (np.append(chance[order], 0)[at] > 0.5)
    low, high = _plausible_gaps(posterior.parameters)
    against = (gaps > high) | ((gaps < 0) & ((gaps < low) | ~believed))
    return list(zip(tail[against].tolist(), head[against].tolist(), strict=True))


def _plausible_gaps(parameters: Mapping[str, float]) -> Floats:
    """The quantiles of a generation time plus the noise of two dates."""
    mean, noise = parameters["generation_time"], math.sqrt(2) * parameters["noise"]
    spread = math.sqrt(math.log1p((parameters["generation_time_sd"] / mean) ** 2))
    lags = mean * np.exp(spread * ndtri((np.arange(2000) + 0.5) / 2000) - spread**2 / 2)
    gaps = np.concatenate((np.linspace(-4 * noise, lags[0], 20), lags[19::20] + 3 * noise))
    passed = ndtr((gaps[:, None] - lags) / noise).mean(axis=1)
    bounds: Floats = np.interp((_TOO_SHORT, 1 - _TOO_LONG), passed, gaps)
    return bounds
