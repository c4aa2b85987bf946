"""The density of a whole history of infections and recoveries, and how one case changes it.

Each case contributes the hazard at which it was infected, the chance that its neighbours escaped
it for as long as they did, and the density of its infectious period. The first case is infected
at time 0, and contributes its prior in place of a hazard.

A *history* has a row for each case. Its recovery is at infinity if it is known to be infectious.
"""

from __future__ import annotations

import math

import numpy as np

from headwater._core.jit import inline
from headwater._core.types import Floats, Ints

# Columns of a history. PRESSURE is the total strength of the ties from those who were infectious
# when the case was infected, and OUTSIDE the hazard that came by no recorded tie.
INFECTED, RECOVERED, PRESSURE, OUTSIDE = range(4)
# Entries of the rates. Infections by no recorded tie follow a curve that peaks at PEAK.
INFECTION, RECOVERY, END, OUTSIDE_RATE, PEAK = range(5)


@inline
def outside_hazard(time: float, rates: Floats) -> float:
    """It starts from 0 as prevalence does, or lone cases would drift to the front."""
    age = time / rates[PEAK]
    return float(rates[OUTSIDE_RATE] * age * math.exp(-age) + 1e-100)


@inline
def log_ratio(
    indptr: Ints,
    indices: Ints,
    away: Floats,
    toward: Floats,
    history: Floats,
    rates: Floats,
    case: int,
    escape: float,
    start: float,
    stop: float,
    outside: float,
) -> float:
    """The change in log density if `case` were infectious from `start` to `stop`."""
    rate, end = rates[INFECTION], rates[END]
    was_start, was_stop = history[case, INFECTED], history[case, RECOVERED]
    exposure = escape * (min(stop, end) - start - min(was_stop, end) + was_start)
    pressure, ratio, log = 0.0, 1.0, 0.0
    for entry in range(indptr[case], indptr[case + 1]):
        other = indices[entry]
        time, over = history[other, INFECTED], history[other, RECOVERED]
        given = max(min(stop, time) - start, 0.0) - max(min(was_stop, time) - was_start, 0.0)
        taken = max(min(over, start) - time, 0.0) - max(min(over, was_start) - time, 0.0)
        exposure += away[entry] * given + toward[entry] * taken
        pressure += toward[entry] * ((time < start) & (start <= over))
        now, before = (start < time) & (time <= stop), (was_start < time) & (time <= was_stop)
        if now != before:
            old = history[other, PRESSURE]
            new = old + away[entry] if now else max(old - away[entry], 0.0)
            ratio *= (rate * new + history[other, OUTSIDE]) / (rate * old + history[other, OUTSIDE])
            if not 1e-100 < ratio < 1e100:
                ratio, log = 1.0, log + math.log(ratio)
    ratio *= (rate * pressure + outside) / (rate * history[case, PRESSURE] + history[case, OUTSIDE])
    longer = was_start - start + (stop - was_stop if stop < np.inf else 0.0)
    return float(log + math.log(ratio + 1e-300) - rate * exposure - rates[RECOVERY] * longer)


@inline
def move(
    indptr: Ints,
    indices: Ints,
    away: Floats,
    toward: Floats,
    history: Floats,
    case: int,
    start: float,
    stop: float,
    outside: float,
) -> None:
    """Make `case` infectious from `start` to `stop`."""
    was_start, was_stop, pressure = history[case, INFECTED], history[case, RECOVERED], 0.0
    for entry in range(indptr[case], indptr[case + 1]):
        other = indices[entry]
        time = history[other, INFECTED]
        pressure += toward[entry] * ((time < start) & (start <= history[other, RECOVERED]))
        gained = away[entry] * ((start < time) & (time <= stop))
        lost = away[entry] * ((was_start < time) & (time <= was_stop))
        history[other, PRESSURE] = max(history[other, PRESSURE] + (gained - lost), 0.0)
    history[case, INFECTED], history[case, RECOVERED] = start, stop
    history[case, PRESSURE], history[case, OUTSIDE] = pressure, outside


@inline
def refresh(
    indptr: Ints, indices: Ints, toward: Floats, escape: Floats, history: Floats, end: float
) -> float:
    """Work out every pressure afresh, and return the total exposure of susceptible nodes."""
    exposure = 0.0
    for case in range(len(history)):
        start, pressure = history[case, INFECTED], 0.0
        exposure += escape[case] * (min(history[case, RECOVERED], end) - start)
        for entry in range(indptr[case], indptr[case + 1]):
            time, over = history[indices[entry], INFECTED], history[indices[entry], RECOVERED]
            exposure += toward[entry] * max(min(over, start) - time, 0.0)
            pressure += toward[entry] * ((time < start) & (start <= over))
        history[case, PRESSURE] = pressure
    return exposure


@inline
def log_density(
    history: Floats, exposure: float, infection: float, recovery: float, end: float
) -> float:
    """The log density of a history with this total `exposure`."""
    log, product = -infection * exposure, 1.0
    for case in range(len(history)):
        over = history[case, RECOVERED]
        product *= infection * history[case, PRESSURE] + history[case, OUTSIDE]
        product *= recovery if over < np.inf else 1.0
        log -= recovery * ((over if over < np.inf else end) - history[case, INFECTED])
        if not 1e-100 < product < 1e100:
            product, log = 1.0, log + math.log(product + 1e-300)
    return float(log + math.log(product))
