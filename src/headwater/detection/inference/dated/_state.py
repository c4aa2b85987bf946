"""One chain's position, and the running sums that it keeps of where it has been."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from headwater._core.types import Floats, Ints
from headwater.detection.inference.dated import _parameters as p
from headwater.detection.inference.dated._model import Model

# How a case was infected.
DIRECT, RELAYED, INTRODUCED, UNSEEN, FIRST = range(5)

LATENT = np.dtype(
    [
        ("time", "f8"),
        ("force", "f8"),  # its infectiousness times the rate of transmission
        ("inside", "f8"),  # the rate at which cases infect it, at its time
        ("outside", "f8"),  # the rate at which it is infected from outside, at its time
        ("saved", "f8"),  # its time before a move of all times
        ("arc", "i8"),  # the arc that infected it; drawn only for the moves of parameters
        ("route", "i4"),
        ("children", "i4"),
    ],
    align=True,
)
TALLY = np.dtype(
    [(name, "f8") for name in ("first", "early", "lead", "lead2", "time", "introduced", "untraced")]
)
TRACED = 3  # a trace holds the first time, the generation time and the noise


class State(NamedTuple):
    cases: Any
    first: Ints  # one element: the earliest case
    normals: Floats
    values: Floats
    steps: Floats  # the size of each parameter's moves
    exposures: Floats  # for the present and a proposal: by case, along, against, lost and relayed
    scratch: Floats


class Tally(NamedTuple):
    cases: Any
    pairs: Floats  # the chance that the pair's other case infected this one: directly, relayed
    values: Floats


def initial_state(model: Model, rng: np.random.Generator) -> State:
    """Parameters scattered around their priors, and undated cases scattered among the dated."""
    n, dates = len(model.cases), model.cases["date"]
    normals = model.priors[:, 0] + 0.4 * model.priors[:, 1] * rng.standard_normal(len(p.PRIORS))
    normals[p.END] = abs(normals[p.END]) + 0.1
    values = np.array([float(p.value(k, z)) for k, z in enumerate(normals)])
    cases = np.zeros(n, LATENT)
    anywhere = rng.choice(dates[~np.isnan(dates)], (2, n)).max(axis=0) - rng.random(n)
    cases["time"] = np.where(np.isnan(dates), anywhere, dates) - 0.1 * rng.random(n)
    cases["force"] = values[p.RATE]
    return State(
        cases,
        np.array([cases["time"].argmin()]),
        normals,
        values,
        np.append(model.priors[:, 1], 0.3) * min(1, 8 / np.sqrt(n)),
        np.zeros((2, n, 4)),
        np.zeros(int(np.diff(model.starts).max()) + 1),
    )


def empty_tally(model: Model) -> Tally:
    pairs = np.zeros((len(model.arcs) // 2, 2))
    return Tally(np.zeros(len(model.cases), TALLY), pairs, np.zeros(len(p.PRIORS)))
