"""The parameters of the dated model and their priors.

Each is a function of a normal variable: its exponential, except where `value` says otherwise.
Times are in units of the data's typical gap between linked cases.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from headwater._core.jit import inline

(
    GENERATION,
    SPREAD,
    END,
    EXPONENT,
    RATE,
    DISPERSION,
    LOST,
    UNREPORTED,
    BACKWARD,
    IMPORTED,
    UNTRACED,
    MISNAMED,
    NOISE,
    OUTLIER,
    RECOVERY,
    UNRELATED,
) = range(16)

# The standard deviations of the log generation time that have a table.
SPREADS = 0.2 * 1.25 ** np.arange(13)
_LOG_LEAST_SPREAD, _LOG_STEP, _LAST_SPREAD = math.log(0.2), math.log(1.25), len(SPREADS) - 1


class Prior(NamedTuple):
    """The mean and standard deviation of a parameter's normal variable."""

    mean: float
    deviation: float


def _around(median: float, deviation: float) -> Prior:
    return Prior(math.log(median), deviation)


PRIORS = {
    GENERATION: _around(1.0, 0.6),  # median time from a case's infection to one it causes
    SPREAD: _around(0.5, 0.45),  # standard deviation of the logarithm of that time
    END: Prior(0.5, 1.2),  # the end of observation, after the last date
    EXPONENT: Prior(0.5, 2.0),  # how much a tie's weight matters; even odds on not at all
    RATE: _around(1.5, 1.2),  # attempts to infect by an average case with average contacts
    DISPERSION: _around(0.5, 0.8),  # gamma shape of infectiousness; small is unequal
    LOST: _around(0.07, 1.2),  # unrecorded ties for each recorded one
    UNREPORTED: _around(0.1, 1.2),  # onward infections through unreported cases
    BACKWARD: _around(0.15, 2.0),  # transmission against a tie's direction, relative to along it
    IMPORTED: _around(0.05, 1.8),  # introductions in a unit of time
    UNTRACED: _around(0.05, 1.4),  # infections a case causes that leave no trace in the network
    MISNAMED: _around(0.03, 1.2),  # odds that a named infector is wrong
    NOISE: _around(0.2, 0.7),  # Laplace scale of a recorded date around its case's time
    OUTLIER: _around(0.01, 1.0),  # odds that a date is unrelated to its case
    RECOVERY: _around(0.5, 1.2),  # rate of recovery
    UNRELATED: _around(0.1, 2.0),  # odds that a recorded state is unrelated to time
}


@inline
def value(parameter: int, normal: float) -> float:
    """A parameter from its normal variable; for SPREAD and EXPONENT, a row of their tables."""
    if parameter == END:
        return math.sinh(normal)
    if parameter == SPREAD:
        return min(max(math.floor((normal - _LOG_LEAST_SPREAD) / _LOG_STEP + 0.5), 0), _LAST_SPREAD)
    if parameter == EXPONENT:
        return min(max(math.floor(normal + 0.5), 0), 4)
    return math.exp(normal)
