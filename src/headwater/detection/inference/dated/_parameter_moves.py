"""Moves of the parameters, given drawn infectors and with the forces integrated out."""

from __future__ import annotations

import math

from numpy.random import Generator

from headwater._core.jit import inline, kernel
from headwater.detection.inference.dated._likelihood import (
    arc_weights,
    curve_at,
    lag_terms,
    outside_total,
    record_density,
)
from headwater.detection.inference.dated._model import Model
from headwater.detection.inference.dated._parameters import (
    BACKWARD,
    DISPERSION,
    END,
    EXPONENT,
    IMPORTED,
    LOST,
    MISNAMED,
    NOISE,
    RATE,
    UNREPORTED,
    UNTRACED,
    value,
)
from headwater.detection.inference.dated._state import (
    DIRECT,
    FIRST,
    INTRODUCED,
    RELAYED,
    UNSEEN,
    State,
    Tally,
)

# Which parts of the likelihood a parameter bears on.
_TRANSMISSION, _OUTSIDE, _RECORD = range(3)


@kernel
def draw_infectors(model: Model, state: State, tally: Tally, rng: Generator, weight: float) -> None:
    """Draw how each case was infected, and add `weight` times each way's chance to the tally."""
    cases, values = state.cases, state.values
    for i in range(len(cases)):
        cases[i]["children"] = 0
    for i in range(len(cases)):
        case = cases[i]
        if i == state.first[0]:
            case["route"] = FIRST
            continue
        total = case["inside"] + case["outside"]
        untraced = values[UNTRACED] * curve_at(model, case["time"])[0]
        introduced = case["outside"] * values[IMPORTED] / (values[IMPORTED] + untraced)
        tally.cases[i]["introduced"] += weight * introduced / total
        tally.cases[i]["untraced"] += weight * (case["outside"] - introduced) / total
        left = rng.random() * total
        case["route"] = INTRODUCED if left < introduced else UNSEEN
        if untraced == 0:
            case["route"] = INTRODUCED
        left -= case["outside"]
        for pair in range(model.starts[i], model.starts[i + 1]):
            other = cases[model.arcs[2 * pair]["other"]]
            if other["time"] < case["time"]:
                direct, relayed, claim = arc_weights(model, state, 2 * pair + 1)
                one, _, two, _ = lag_terms(model, state, case["time"] - other["time"])
                direct *= one * claim * other["force"]
                relayed *= two * claim * other["force"]
                tally.pairs[pair, 0] += weight * direct / total
                tally.pairs[pair, 1] += weight * relayed / total
                if 0 <= left < direct + relayed:
                    case["route"] = DIRECT if left < direct else RELAYED
                    case["arc"] = 2 * pair + 1
                    other["children"] += 1
                left -= direct + relayed


@kernel
def measure_exposures(model: Model, state: State, slot: int) -> None:
    """How long each case had to infect its contacts, by kind of tie."""
    cases, exponent = state.cases, int(state.values[EXPONENT])
    for i in range(len(cases)):
        time = cases[i]["time"]
        _, one, _, two = lag_terms(model, state, state.values[END] - time)
        along, against = model.well[exponent, i, 0] * one, model.well[exponent, i, 1] * one
        lost, relay = model.cases[i]["lost"] * one, model.cases[i]["relay"] * two
        for pair in range(model.starts[i], model.starts[i + 1]):
            arc = model.arcs[2 * pair]
            lag = cases[arc["other"]]["time"] - time
            if lag > 0:
                _, one, _, two = lag_terms(model, state, lag)
                tie = float(model.strengths[exponent, 2 * pair]) * one
                along += 0.0 if arc["backward"] else tie
                against += tie if arc["backward"] else 0.0
                lost += float(arc["lost"]) * one
                relay += float(arc["relay"]) * two
        found = state.exposures
        found[slot, i, 0], found[slot, i, 1] = along, against
        found[slot, i, 2], found[slot, i, 3] = lost, relay


@inline
def _exposure(state: State, slot: int, i: int) -> float:
    found, values = state.exposures, state.values
    ties = found[slot, i, 0] + values[BACKWARD] * found[slot, i, 1]
    return float(ties + values[LOST] * found[slot, i, 2] + values[UNREPORTED] * found[slot, i, 3])


@kernel
def part_of_likelihood(model: Model, state: State, part: int, slot: int) -> float:
    """One of the three parts of the log likelihood, given the infectors."""
    cases, values, total, product = state.cases, state.values, 0.0, 1.0
    shape, rate, escaped = values[DISPERSION], values[RATE], 1.0
    for i in range(len(cases)):
        case = cases[i]
        if part == _TRANSMISSION:
            spent = 1 + rate * _exposure(state, slot, i) / shape
            escaped *= spent
            for child in range(case["children"]):
                product *= (1 + child / shape) * rate / spent
                if not 1e-100 < product < 1e100:
                    total, product = total + math.log(product), 1.0
            if escaped > 1e100:
                total, escaped = total - shape * math.log(escaped), 1.0
            if case["route"] <= RELAYED:
                direct, relayed, _ = arc_weights(model, state, case["arc"])
                lag = case["time"] - cases[model.arcs[case["arc"]]["other"]]["time"]
                one, _, two, _ = lag_terms(model, state, lag)
                product *= direct * one if case["route"] == DIRECT else relayed * two
        elif part == _OUTSIDE:
            if case["route"] == INTRODUCED:
                product *= values[IMPORTED]
            elif case["route"] == UNSEEN:
                product *= values[UNTRACED]
            if model.cases[i]["claims"]:
                wrong = case["route"] > RELAYED or model.arcs[case["arc"]]["unnamed"]
                product *= (values[MISNAMED] if wrong else 1.0) / (1 + values[MISNAMED])
        elif case["time"] < values[END]:
            product *= record_density(model, state, i, case["time"])
        else:
            return -math.inf
        if product == 0:
            return -math.inf
        if not 1e-100 < product < 1e100:
            total, product = total + math.log(product), 1.0
    if part == _OUTSIDE:
        total -= outside_total(model, state, cases[state.first[0]]["time"])
    return float(total + math.log(product) - shape * math.log(escaped))


@kernel
def move_parameters(model: Model, state: State, rng: Generator, tuning: float) -> None:
    """Move each free parameter once, then draw the forces. `tuning` adapts the size of moves."""
    values, slot = state.values, 0
    measure_exposures(model, state, slot)
    transmission = part_of_likelihood(model, state, _TRANSMISSION, slot)
    outside = part_of_likelihood(model, state, _OUTSIDE, slot)
    record = part_of_likelihood(model, state, _RECORD, slot)
    for k in model.free:
        was, had = state.normals[k], values[k]
        normal = was + state.steps[k] * rng.standard_normal()
        mean, deviation = model.priors[k, 0], model.priors[k, 1]
        gain = ((was - mean) ** 2 - (normal - mean) ** 2) / (2 * deviation**2)
        values[k] = value(k, normal)
        new_transmission, new_outside, new_record, new_slot = transmission, outside, record, slot
        if k == END or k >= NOISE:
            new_record = part_of_likelihood(model, state, _RECORD, slot)
        if values[k] != had and new_record > -math.inf:
            if k <= EXPONENT:
                new_slot = 1 - slot
                measure_exposures(model, state, new_slot)
            if k < IMPORTED:
                new_transmission = part_of_likelihood(model, state, _TRANSMISSION, new_slot)
            if k == END or IMPORTED <= k < NOISE:
                new_outside = part_of_likelihood(model, state, _OUTSIDE, slot)
        gain += new_transmission + new_outside + new_record - transmission - outside - record
        accepted = gain > -rng.standard_exponential()
        if accepted:
            state.normals[k], slot = normal, new_slot
            transmission, outside, record = new_transmission, new_outside, new_record
        else:
            values[k] = had
        state.steps[k] *= 1 + tuning * (0.6 if accepted else -0.4)
    shape = values[DISPERSION]
    for i in range(len(state.cases)):
        rate = shape / values[RATE] + _exposure(state, slot, i)
        state.cases[i]["force"] = rng.standard_gamma(shape + state.cases[i]["children"]) / rate
