"""The likelihood of a chain's times and forces, with the infectors summed out."""

from __future__ import annotations

import math

from headwater._core.jit import inline, kernel
from headwater.detection.inference.dated._lags import CELLS, cell
from headwater.detection.inference.dated._model import Model
from headwater.detection.inference.dated._parameters import (
    BACKWARD,
    END,
    EXPONENT,
    GENERATION,
    IMPORTED,
    LOST,
    MISNAMED,
    NOISE,
    OUTLIER,
    RECOVERY,
    SPREAD,
    UNRELATED,
    UNREPORTED,
    UNTRACED,
)
from headwater.detection.inference.dated._state import State

# The odds that a case was infected before its negative test, or after its recovery.
_LOG_SLIP = math.log(0.05)


@inline
def lag_terms(model: Model, state: State, lag: float) -> tuple[float, float, float, float]:
    """The density and the distribution function of one generation at `lag`, then of two."""
    pace = 1 / state.values[GENERATION]
    x = lag * pace
    row = int(state.values[SPREAD]) * CELLS + cell(x)
    one, two = model.lags[row, 0], model.lags[row, 2]
    return one * pace, model.lags[row, 1] + one * x, two * pace, model.lags[row, 3] + two * x


@inline
def arc_weights(model: Model, state: State, arc: int) -> tuple[float, float, float]:
    """An arc's strength for one generation and for two, and the odds of the claim it implies."""
    values, link = state.values, model.arcs[arc]
    direct = float(model.strengths[int(values[EXPONENT]), arc])
    if link["backward"]:
        direct *= values[BACKWARD]
    direct += values[LOST] * float(link["lost"])
    claim = values[MISNAMED] if link["unnamed"] else 1.0
    return direct, values[UNREPORTED] * float(link["relay"]), claim


@inline
def hazard(model: Model, state: State, arc: int, lag: float) -> tuple[float, float]:
    """For a force of 1: the rate of infection along `arc` at `lag`, and its integral so far."""
    direct, relayed, claim = arc_weights(model, state, arc)
    one, one_passed, two, two_passed = lag_terms(model, state, lag)
    return claim * (direct * one + relayed * two), direct * one_passed + relayed * two_passed


@inline
def curve_at(model: Model, time: float) -> tuple[float, float]:
    """The level of the epidemic curve, and its integral so far."""
    at = min(int((time - model.low) / model.bin), len(model.curve) - 1)
    level = model.curve[at, 0]
    return level, model.curve[at, 1] + level * (time - model.low - at * model.bin)


@inline
def outside_rate(model: Model, state: State, case: int, time: float) -> float:
    values = state.values
    rate = values[IMPORTED] + values[UNTRACED] * curve_at(model, time)[0]
    claim = values[MISNAMED] if model.cases[case]["claims"] else 1.0
    return float(rate * claim * model.cases[case]["exposure"])


@inline
def outside_total(model: Model, state: State, start: float) -> float:
    """The expected number of infections from outside, from `start` to the end."""
    values = state.values
    passed = curve_at(model, values[END])[1] - curve_at(model, start)[1]
    return float(values[IMPORTED] * (values[END] - start) + values[UNTRACED] * passed)


@inline
def beginning(model: Model, state: State, case: int, time: float) -> float:
    """What being first adds: it needs no infector, and nothing happens before it."""
    claim = state.values[MISNAMED] if model.cases[case]["claims"] else 1.0
    free = math.log(claim / outside_rate(model, state, case, time))
    return float(free - outside_total(model, state, time))


@inline
def noise_scale(model: Model, state: State) -> float:
    return float(state.values[NOISE] + 0.25 * model.resolution)


@inline
def record_density(model: Model, state: State, case: int, time: float) -> float:
    """The density of what was recorded of a case: its date and its state."""
    seen, values, density = model.cases[case], state.values, 1.0
    if not math.isnan(seen["date"]):
        scale = noise_scale(model, state)
        near = math.exp(-abs(seen["date"] - time) / scale) / (2 * scale)
        density = (near + values[OUTLIER] / model.span) / (1 + values[OUTLIER])
    if seen["recovered"] >= 0:
        ill = math.exp(-values[RECOVERY] * (values[END] - time))
        state_seen = 1 - ill if seen["recovered"] else ill
        density *= (state_seen + 0.5 * values[UNRELATED]) / (1 + values[UNRELATED])
    return density


@inline
def own_term(model: Model, state: State, case: int, time: float, force: float) -> float:
    """The log likelihood of a case's record, and of its well contacts staying well."""
    seen, values, exponent = model.cases[case], state.values, int(state.values[EXPONENT])
    _, one, _, two = lag_terms(model, state, values[END] - time)
    direct = model.well[exponent, case, 0] + values[BACKWARD] * model.well[exponent, case, 1]
    risk = (direct + values[LOST] * seen["lost"]) * one + values[UNREPORTED] * seen["relay"] * two
    slip = _LOG_SLIP if time < seen["after"] or time > seen["before"] else 0.0
    return float(math.log(record_density(model, state, case, time)) + slip - force * risk)


@kernel
def refresh(model: Model, state: State, scored: bool) -> float:
    """Work out the first case and every rate afresh; give the whole log likelihood if `scored`."""
    cases, total, first = state.cases, 0.0, 0
    for i in range(len(cases)):
        time, rate = cases[i]["time"], 0.0
        for pair in range(model.starts[i], model.starts[i + 1]):
            other = cases[model.arcs[2 * pair]["other"]]
            if other["time"] < time:
                now, passed = hazard(model, state, 2 * pair + 1, time - other["time"])
                rate += other["force"] * now
                total -= other["force"] * passed
        cases[i]["inside"], cases[i]["outside"] = rate, outside_rate(model, state, i, time)
        if scored:
            total += math.log(rate + cases[i]["outside"])
            total += own_term(model, state, i, time, cases[i]["force"])
        if time < cases[first]["time"]:
            first = i
    state.first[0] = first
    return total + beginning(model, state, first, cases[first]["time"])


@inline
def move_case(
    model: Model, state: State, case: int, time: float, force: float, least: float
) -> float:
    """The gain in log likelihood from a new time and force, which are kept if it exceeds `least`.

    It costs only the pairs of `case`, unless that is the first case.
    """
    cases, scratch, start = state.cases, state.scratch, model.starts[case]
    was, had = cases[case]["time"], cases[case]["force"]
    gain = own_term(model, state, case, time, force) - own_term(model, state, case, was, had)
    inside, ratio = 0.0, 1.0
    for pair in range(start, model.starts[case + 1]):
        other = cases[model.arcs[2 * pair]["other"]]
        rate, lag = other["inside"], other["time"] - was
        now, passed = hazard(model, state, 2 * pair + (lag < 0), abs(lag))
        gain += passed * (other["force"] if lag < 0 else had)
        rate -= 0.0 if lag < 0 else had * now
        lag = other["time"] - time
        now, passed = hazard(model, state, 2 * pair + (lag < 0), abs(lag))
        gain -= passed * (other["force"] if lag < 0 else force)
        inside += other["force"] * now if lag < 0 else 0.0
        scratch[pair - start] = rate = max(rate, 0.0) + (0.0 if lag < 0 else force * now)
        ratio *= (rate + other["outside"]) / (other["inside"] + other["outside"])
        if not 1e-100 < ratio < 1e100:
            gain, ratio = gain + math.log(ratio), 1.0
    outside = outside_rate(model, state, case, time)
    gain += math.log(ratio * (inside + outside) / (cases[case]["inside"] + cases[case]["outside"]))
    first = state.first[0]
    origin = cases[first]["time"]
    if first == case or time < origin:
        gain -= beginning(model, state, first, origin)
        first, earliest = case, time
        for i in range(len(cases) if time > origin else 0):
            if i != case and cases[i]["time"] < earliest:
                first, earliest = i, cases[i]["time"]
        gain += beginning(model, state, first, earliest)
    if gain > least:
        for pair in range(start, model.starts[case + 1]):
            cases[model.arcs[2 * pair]["other"]]["inside"] = scratch[pair - start]
        moved = cases[case]
        moved["time"], moved["force"] = time, force
        moved["inside"], moved["outside"] = inside, outside
        state.first[0] = first
    return float(gain)
