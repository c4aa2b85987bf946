"""Metropolis-Hastings moves of the cases' times."""

from __future__ import annotations

import math

from numpy.random import Generator

from headwater._core.jit import inline, kernel
from headwater.detection.inference.dated._likelihood import move_case, noise_scale, refresh
from headwater.detection.inference.dated._model import Model
from headwater.detection.inference.dated._parameters import DISPERSION, END, GENERATION, NOISE, RATE
from headwater.detection.inference.dated._state import State

_FIRST_MOVES, _MOST_TURNS = 12, 8


@inline
def _laplace(rng: Generator) -> float:
    size = rng.standard_exponential()
    return size if rng.random() < 0.5 else -size


@inline
def _any_pair(model: Model, rng: Generator, case: int) -> int:
    """A case that is paired with `case`, ties more often than the rest; itself if there is none."""
    count = model.starts[case + 1] - model.starts[case]
    if count == 0:
        return case
    return int(model.arcs[2 * (model.starts[case] + int(count * rng.random() ** 2))]["other"])


@inline
def _propose(model: Model, state: State, rng: Generator, case: int) -> tuple[float, float]:
    """A new time, and the log of the density of proposing it over that of the way back."""
    was, date = state.cases[case]["time"], model.cases[case]["date"]
    generation, noise, kind = state.values[GENERATION], noise_scale(model, state), rng.random()
    if kind < 0.08:  # anywhere, from a Cauchy distribution
        width = 1 - 0.5 * model.middle
        x, back = math.tan(math.pi * rng.random()), (was - model.middle) / width
        return model.middle + width * x, math.log((1 + back * back) / (1 + x * x))
    if not math.isnan(date) and kind < 0.5:  # near its date
        x = _laplace(rng)
        return date + noise * x, abs(was - date) / noise - abs(x)
    if kind < 0.6:  # a generation before or after a paired case
        other = _any_pair(model, rng, case)
        anchor = state.cases[other]["time"]
        if other != case and anchor != was:
            x, back = _laplace(rng), math.log(abs(was - anchor) / generation)
            lag = generation * math.exp(x) * (1 if rng.random() < 0.5 else -1)
            return anchor + lag, abs(back) + back - abs(x) - x
    step = 0.5 * generation if math.isnan(date) else 1.5 * noise
    return was + step * _laplace(rng), 0.0


@inline
def _comeback(model: Model, state: State, case: int, origin: float, time: float) -> float:
    """The density with which `_give_way` sends a case from `origin` to `time`."""
    date, mean = model.cases[case]["date"], 1.5 * state.values[GENERATION]
    later = math.exp((origin - time) / mean) / mean + 1e-300
    if math.isnan(date):
        return float(later)
    noise = noise_scale(model, state)
    return float(0.3 * later + 0.35 * math.exp(-abs(date - time) / noise) / noise)


@inline
def _give_way(model: Model, state: State, rng: Generator, case: int, origin: float) -> float:
    date = model.cases[case]["date"]
    if math.isnan(date) or rng.random() < 0.3:
        return float(origin + 1.5 * state.values[GENERATION] * rng.standard_exponential())
    return float(date + noise_scale(model, state) * _laplace(rng))


@inline
def _choice_odds(model: Model, case: int, other: int) -> float:
    """The chance that the first case `case` picks `other` to succeed it."""
    start, stop = model.starts[case], model.starts[case + 1]
    for pair in range(start, stop):
        if model.arcs[2 * pair]["other"] == other:
            share = math.sqrt((pair - start + 1) / (stop - start))
            share -= math.sqrt((pair - start) / (stop - start))
            return 0.5 * share + 0.5 / len(model.cases)
    return 0.5 / len(model.cases)


@kernel
def _try_case(
    model: Model, state: State, case: int, time: float, force: float, least: float
) -> float:
    return move_case(model, state, case, time, force, least)


@inline
def _try_two(
    model: Model, state: State, rng: Generator, a: int, b: int, time: float, odds: float
) -> None:
    """Give `b` the time of `a`, and `a` the new `time`; half the time they trade forces too."""
    cases = state.cases
    was, had, theirs = cases[a]["time"], cases[a]["force"], cases[b]["force"]
    for_a, for_b = (theirs, had) if rng.random() < 0.5 else (had, theirs)
    least = odds - rng.standard_exponential()
    # A hair's breadth keeps the two times apart in between.
    between = time * (1 - 1e-13) if time == cases[b]["time"] else time
    gain = _try_case(model, state, a, between, for_a, -math.inf)
    if gain + _try_case(model, state, b, was, for_b, least - gain) <= least:
        _try_case(model, state, a, was, had, -math.inf)


@inline
def _move_each(model: Model, state: State, rng: Generator) -> None:
    """Move each case once, and share as many moves again among those that no date holds in place.

    Every other one of theirs comes with a force from the prior: a case that goes from late to
    early needs a force that explains the cases after it.
    """
    cases, shape, undated = state.cases, state.values[DISPERSION], 0
    for case in range(len(cases)):
        undated += math.isnan(model.cases[case]["date"])
    turns = min(1 + len(cases) // max(undated, 1), _MOST_TURNS)
    for case in range(len(cases)):
        for turn in range(turns if math.isnan(model.cases[case]["date"]) else 1):
            time, odds = _propose(model, state, rng, case)
            force = cases[case]["force"]
            if turn % 2:
                force = rng.standard_gamma(shape) * state.values[RATE] / shape
            if model.low < time < state.values[END]:
                _try_case(model, state, case, time, force, odds - rng.standard_exponential())


@kernel
def move_times(model: Model, state: State, rng: Generator) -> None:
    """Move each case, swap some with a paired case, and offer the first place to others."""
    cases, n, end = state.cases, len(state.cases), state.values[END]
    _move_each(model, state, rng)
    for turn in range(n // 4 + _FIRST_MOVES + min(n // 200, 10 * _FIRST_MOVES)):
        odds = 0.0
        if turn < n // 4:  # infector and infectee may trade places
            a = int(n * rng.random())
            b = _any_pair(model, rng, a)
            time = cases[b]["time"]
            apart = abs(model.cases[a]["date"] - model.cases[b]["date"])
            if a == b or apart > 6 * noise_scale(model, state):
                continue
        else:
            a = state.first[0]
            b = _any_pair(model, rng, a) if rng.random() < 0.5 else int(n * rng.random())
            origin, time = cases[a]["time"], cases[b]["time"]
            if a == b:
                continue
            odds = math.log(_choice_odds(model, a, b) / _choice_odds(model, b, a))
            if turn % 3:
                odds -= math.log(_comeback(model, state, b, origin, time))
                time = _give_way(model, state, rng, a, origin)
                if not origin < time < end:
                    continue
                odds += math.log(_comeback(model, state, a, origin, time))
        _try_two(model, state, rng, a, b, time, odds)


@kernel
def stretch_noise(model: Model, state: State, rng: Generator, before: float) -> bool:
    """Scale the noise and each dated case's distance from its date alike.

    Alone, each pins the other. `before` is the present log likelihood.
    """
    cases, was, old = state.cases, state.normals[NOISE], noise_scale(model, state)
    normal = was + state.steps[-1] * rng.standard_normal()
    state.values[NOISE] = math.exp(normal)
    factor, reach = noise_scale(model, state) / old, 8 * old
    mean, deviation = model.priors[NOISE, 0], model.priors[NOISE, 1]
    gain = ((was - mean) ** 2 - (normal - mean) ** 2) / (2 * deviation**2) - before
    for i in range(len(cases)):
        time, date = cases[i]["time"], model.cases[i]["date"]
        cases[i]["saved"] = time
        if abs(time - date) < reach:
            time, gain = date + factor * (time - date), gain + math.log(factor)
        elif not math.isnan(date):  # an outlier keeps its distance from those that are scaled
            time += (factor - 1) * (reach if time > date else -reach)
        if model.low < time < state.values[END]:
            cases[i]["time"] = time
        else:
            gain = -math.inf
    if gain + refresh(model, state, True) > -rng.standard_exponential():
        state.normals[NOISE] = normal
        return True
    state.values[NOISE] = math.exp(was)
    for i in range(len(cases)):
        cases[i]["time"] = cases[i]["saved"]
    refresh(model, state, False)
    return False
