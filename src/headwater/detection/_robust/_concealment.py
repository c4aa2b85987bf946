"""How likely it is that a source had, and then hid, a given number of ties."""

from __future__ import annotations

import math

import numpy as np

from headwater._core.jit import inline, kernel
from headwater._core.types import Floats, Ints
from headwater.detection._robust._scene import MOST_CONCEALED

_ONE_MORE = 0.8  # the chance that an evader who has hidden a tie can afford another


@inline
def _log_weight(lost: Floats, by_degree: Floats, degree: int, shown: int, hidden: int) -> float:
    """The source's prior at its true degree, times the odds of that degree against the one seen,
    times the chance that it hid just these of its ties to infected nodes."""
    log = by_degree[degree + hidden] + (hidden - 1) * math.log(_ONE_MORE)
    for more in range(hidden):
        log += math.log(lost[degree + more] * (more + 1) / (shown + more + 1))
    return float(log + (math.log(1 - _ONE_MORE) if shown else 0.0))


@kernel
def log_weights(
    lost: Floats, by_degree: Floats, degree: Ints, shown: Ints, hidden: float, price: float
) -> Floats:
    """The log weight of each source that shows `shown` infected ties and hid `hidden` on average.

    Inference gave each hidden tie the same `price`, which this replaces with the true weight.
    """
    whole = min(int(hidden), MOST_CONCEALED - 1)
    part = min(max(hidden - whole, 1e-12), 1 - 1e-12)
    beyond = max(hidden - MOST_CONCEALED, 0.0) * math.log(_ONE_MORE / max(price, 1.0))
    logs = np.empty(len(degree))
    for i in range(len(degree)):
        log = _log_weight(lost, by_degree, degree[i], shown[i], whole + 1) + math.log(part / price)
        if whole:
            fewer = _log_weight(lost, by_degree, degree[i], shown[i], whole) + math.log(1 - part)
            log = max(log, fewer) + math.log1p(math.exp(-abs(log - fewer)))
        logs[i] = log - whole * math.log(price) + beyond
    return logs


@kernel
def marginal_price(lost: Floats, by_degree: Floats, degree: int, shown: int, hidden: int) -> float:
    """The factor by which hiding one tie more than `hidden` changes a source's weight."""
    hidden = min(max(hidden, 1), MOST_CONCEALED - 1)
    gain = math.exp(by_degree[degree + hidden + 1] - by_degree[degree + hidden])
    return float(gain * _ONE_MORE * lost[degree + hidden] * (hidden + 1) / (shown + hidden + 1))
