"""Metropolis-Hastings moves over histories."""

from __future__ import annotations

import math

import numpy as np

from headwater._core.jit import inline, kernel
from headwater._core.rng import next_uniform, stream
from headwater._core.types import Floats, Ints
from headwater.detection.inference.markov._likelihood import (
    END,
    INFECTED,
    INFECTION,
    OUTSIDE,
    PRESSURE,
    RECOVERED,
    RECOVERY,
    log_density,
    log_ratio,
    move,
    outside_hazard,
    refresh,
)

# Further entries of the rates: those that the model gave, the log odds that it is wrong, whether
# the chain now takes it to be, and the chain's reading of weights and direction.
GIVEN_INFECTION, GIVEN_RECOVERY, DOUBT, FITTED, READING = range(5, 10)
SWEEPS_A_CYCLE = 6


@inline
def _accepts(state: np.uint64, log: float) -> tuple[np.uint64, bool]:
    state, u = next_uniform(state)
    return state, log > 0 or (log > -30 and u < math.exp(log))


@kernel
def _move_cases(
    indptr: Ints,
    indices: Ints,
    away: Floats,
    toward: Floats,
    escape: Floats,
    history: Floats,
    rates: Floats,
    latest: float,
    kind: int,
    seed: int,
    key: int,
) -> None:
    """Offer each case a new infection time (`kind` 0), period (1) or both (2).

    `latest` bounds recoveries: the end if states are known, else infinity.
    """
    state, end = stream(seed, key), rates[END]
    span = min(end, 2 * (1 + math.log(len(history))) / (rates[INFECTION] + rates[RECOVERY]))
    for case in range(len(history)):
        start, stop = history[case, INFECTED], history[case, RECOVERED]
        outside, back, period = history[case, OUTSIDE], 0.0, stop - start
        if start > 0 and (kind != 1 or stop == np.inf):
            state, u = next_uniform(state)
            start += span * (2 * u - 1) * (abs(2 * u - 1) if kind == 0 else 1.0)
            if not 0 < start < end:
                continue
            outside = outside_hazard(start, rates)
        if kind > 0 and stop < np.inf:
            state, u = next_uniform(state)
            rate = rates[RECOVERY] + rates[INFECTION] * escape[case] * (latest <= end)
            stop = start - math.log(1 - u) / rate
            back = rate * (stop - start - period)
        if stop <= start or latest < stop < np.inf:
            continue
        log = log_ratio(
            indptr, indices, away, toward, history, rates, case, escape[case], start, stop, outside
        )
        state, accepted = _accepts(state, log + back)
        if accepted:
            move(indptr, indices, away, toward, history, case, start, stop, outside)


@kernel
def _move_source(
    indptr: Ints,
    indices: Ints,
    away: Floats,
    toward: Floats,
    escape: Floats,
    history: Floats,
    rates: Floats,
    latest: float,
    prior: Floats,
    first: Floats,
    seed: int,
    key: int,
) -> None:
    """Offer the source's place to the second case or its neighbours, and now and then to anyone.

    The two swap their infection times. They keep their recoveries, swap those too, or keep their
    periods. `first` gains each offer's chance of either outcome.
    """
    state, n = stream(seed, key), len(history)
    source, second, soonest = 0, 0, np.inf
    for case in range(n):
        if history[case, INFECTED] == 0:
            source = case
        elif history[case, INFECTED] < soonest:
            second, soonest = case, history[case, INFECTED]
    for attempt in range(6 + n // 8):
        state, u = next_uniform(state)
        degree = int(indptr[second + 1] - indptr[second])
        if attempt % 3 == 0:
            other = second
        elif attempt % 6 == 5 or degree == 0:
            other = int(u * n)
        else:
            other = int(indices[int(indptr[second]) + int(u * degree)])
        time, stop = history[other, INFECTED], history[source, RECOVERED]
        old_stop, other_stop = stop, history[other, RECOVERED]
        state, u = next_uniform(state)
        if u < 1 / 3 and (stop < np.inf) == (other_stop < np.inf):
            stop, other_stop = other_stop, stop
        elif u > 2 / 3:
            stop, other_stop = stop + time, other_stop - time
        chance = 0.0
        late = latest < stop < np.inf or latest < other_stop < np.inf
        if other != source and stop > time and not late:
            outside = history[other, OUTSIDE]
            log = log_ratio(
                indptr, indices, away, toward, history, rates, source, escape[source], time, stop,
                outside,
            )  # fmt: skip
            move(indptr, indices, away, toward, history, source, time, stop, outside)
            log += log_ratio(
                indptr, indices, away, toward, history, rates, other, escape[other], 0.0,
                other_stop, prior[other],
            )  # fmt: skip
            chance = math.exp(min(log, 0.0))
            state, u = next_uniform(state)
            if u < chance:
                move(indptr, indices, away, toward, history, other, 0.0, other_stop, prior[other])
                second = source if other == second else second
                source, other, chance = other, source, 1 - chance
            else:
                move(indptr, indices, away, toward, history, source, 0.0, old_stop, prior[source])
        first[source] += 1 - chance
        first[other] += chance


@kernel
def _warp(history: Floats, warped: Floats, rates: Floats, factor: float) -> float:
    """Stretch early times by `factor`, keeping their order and the end; gives the log Jacobian."""
    log = 0.0
    for case in range(len(history)):
        slope = 1.0
        for column in (INFECTED, RECOVERED):
            warped[case, column] = time = history[case, column]
            if 0 < time < rates[END]:
                shrink = 1 / (1 + (factor - 1) * time / rates[END])
                warped[case, column] = time * factor * shrink
                slope *= factor * shrink * shrink
        time = warped[case, INFECTED]
        warped[case, OUTSIDE] = outside_hazard(time, rates) if time else history[case, OUTSIDE]
        log += math.log(slope)
    return log


@kernel
def _move_all(
    indptr: Ints,
    indices: Ints,
    toward: Floats,
    escape: Floats,
    history: Floats,
    rates: Floats,
    seed: int,
    key: int,
) -> None:
    """Offer a warp of all times, another reading of the contacts, and other rates.

    If the model is wrong, each rate has an exponential prior whose mean is the given one.
    """
    state, end, step = stream(seed, key), rates[END], 3 / math.sqrt(len(history))
    reading, other = int(rates[READING]), np.empty((len(history), 4))
    exposure = refresh(indptr, indices, toward[reading], escape[reading], history, end)
    now = log_density(history, exposure, rates[INFECTION], rates[RECOVERY], end)
    for attempt in range(2 if len(toward) > 1 else 1):
        state, u = next_uniform(state)
        offered = int(u * len(toward)) if attempt else reading
        log = _warp(history, other, rates, 1.0 if attempt else math.exp(step * (2 * u - 1)))
        exposed = refresh(indptr, indices, toward[offered], escape[offered], other, end)
        then = log_density(other, exposed, rates[INFECTION], rates[RECOVERY], end)
        state, accepted = _accepts(state, log + then - now)
        if accepted:
            now, exposure, reading = then, exposed, offered
            for case in range(len(history)):
                for column in range(4):
                    history[case, column] = other[case, column]
    rates[READING] = reading
    for attempt in range(4):
        state, u = next_uniform(state)
        state, v = next_uniform(state)
        infection, recovery, fitted = rates[GIVEN_INFECTION], rates[GIVEN_RECOVERY], 1.0
        if attempt == 0 and rates[FITTED]:
            log, fitted = -rates[DOUBT], 0.0
        elif attempt == 0:
            log = rates[DOUBT]
            infection, recovery = -infection * math.log(1 - u), -recovery * math.log(1 - v)
        elif rates[FITTED]:
            up, on = step * (u - 0.5), step * (v - 0.5)
            log = up + on - rates[INFECTION] * math.expm1(up) / infection
            log -= rates[RECOVERY] * math.expm1(on) / recovery if recovery else on
            infection, recovery = rates[INFECTION] * math.exp(up), rates[RECOVERY] * math.exp(on)
        else:
            break
        then = log_density(history, exposure, infection, recovery, end)
        state, accepted = _accepts(state, log + then - now)
        if accepted:
            now, rates[INFECTION], rates[RECOVERY], rates[FITTED] = (
                then,
                infection,
                recovery,
                fitted,
            )


@kernel
def run_cycles(
    indptr: Ints,
    indices: Ints,
    away: Floats,
    toward: Floats,
    escape: Floats,
    history: Floats,
    rates: Floats,
    latest: float,
    prior: Floats,
    first: Floats,
    infectors: Floats,
    totals: Floats,
    cycles: int,
    seed: int,
) -> None:
    """Run every move in turn, adding to `first`, to `infectors` (by entry) and to `totals`.

    `totals` sums the rates, and after them counts each reading.
    """
    for cycle in range(cycles):
        key = cycle * (2 * SWEEPS_A_CYCLE + 1)
        _move_all(indptr, indices, toward, escape, history, rates, seed, key)
        reading = int(rates[READING])
        out, into, lost = away[reading], toward[reading], escape[reading]
        for sweep in range(SWEEPS_A_CYCLE):
            key += 2
            _move_cases(
                indptr, indices, out, into, lost, history, rates, latest, sweep % 3, seed, key - 1
            )
            _move_source(
                indptr, indices, out, into, lost, history, rates, latest, prior, first, seed, key
            )
        for case in range(len(history)):
            start = history[case, INFECTED]
            share = 1 / (history[case, PRESSURE] + history[case, OUTSIDE] / rates[INFECTION])
            for entry in range(indptr[case], indptr[case + 1]):
                time, over = history[indices[entry], INFECTED], history[indices[entry], RECOVERED]
                infectors[entry] += share * into[entry] * ((time < start) & (start <= over))
        for entry in range(len(rates)):
            totals[entry] += rates[entry]
        totals[len(rates) + reading] += 1
