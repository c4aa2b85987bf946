"""Generation times as tables, so that a density costs a look-up and no logarithm.

The distribution function is lognormal at the edges of cells and straight between them. Cells
follow the bits of a float: 32 to each doubling.
"""

from __future__ import annotations

import functools
import math

import numpy as np
from scipy.special import ndtr

from headwater._core.jit import inline
from headwater._core.types import Floats
from headwater.detection.inference.dated._parameters import SPREADS

_DOUBLINGS, _SHIFT = 16, 47
_FIRST = (1023 - _DOUBLINGS) << (52 - _SHIFT)
CELLS = 2 * _DOUBLINGS << (52 - _SHIFT)
# This share of lags is far more varied than the rest, so that no lag is impossible.
_STRAY, _STRAY_SPREAD = 0.01, 2.0


@inline
def cell(lag: float) -> int:
    """The cell that holds `lag`, which is not negative and is in units of the median."""
    bits = int(np.float64(lag).view(np.int64))
    return min(max((bits >> _SHIFT) - _FIRST, 0), CELLS - 1)


@functools.cache
def tables() -> Floats:
    """By spread and cell: the slope and intercept for one generation, then for two."""
    edges = ((_FIRST + np.arange(CELLS + 1, dtype=np.int64)) << _SHIFT).view(np.float64)
    logs = np.log(edges)
    edges[0], logs[0] = 0, -np.inf
    rows = []
    for spread in SPREADS:
        # The sum of two lags is taken as the lognormal with its mean and variance.
        double = math.sqrt(math.log1p(math.expm1(spread**2) / 2))
        columns = []
        for centre, width in ((0, spread), (math.log(2) + (spread**2 - double**2) / 2, double)):
            passed = (1 - _STRAY) * ndtr((logs - centre) / width)
            passed += _STRAY * ndtr((logs - centre) / _STRAY_SPREAD)
            slope = np.diff(passed) / np.diff(edges)
            slope[-1] = 0
            columns += [slope, passed[:-1] - slope * edges[:-1]]
        rows.append(np.column_stack(columns))
    return np.concatenate(rows)
