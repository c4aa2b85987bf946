"""From a snapshot to beliefs under a few spreads that differ widely."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from headwater._core.parallel import progress, showing_progress
from headwater._core.types import Floats
from headwater.detection.inference._posterior import Posterior, Transmissions
from headwater.detection.inference._ties import Ties
from headwater.detection.inference.snapshot._messages import Factors, propagate
from headwater.detection.inference.snapshot._spreads import (
    Extent,
    Spread,
    extent_of,
    guessed_force,
    spread_of,
    well_contacts,
)
from headwater.detection.inference.snapshot._strengths import Strengths, fitted_strengths
from headwater.diffusion import SI, Model

_MOST_REACH = 0.999
_MOST_ITERATIONS = 16
_UNRELATED = 0.15  # the chance that a recorded state says nothing of time


class Setting(NamedTuple):
    """`detailed` says whether to use weights, direction, claims and states."""

    spread: Spread
    outside: float
    detailed: bool


class Summary(NamedTuple):
    """By case: the chance of round 0, of entry from outside, and the mean round from 0 to 1."""

    start: Floats
    entry: Floats
    time: Floats
    transmitted: Floats  # by link


class Undated(NamedTuple):
    """The first of `summaries` is under the given model if there is one, and gives `posterior`.

    `force` is the first guess, and `model` the SI model fitted to the rounds that it led to.
    """

    posterior: Posterior
    summaries: list[Summary]
    force: float
    extent: Extent
    given: Spread | None
    strengths: Strengths
    model: Model


def infer_undated(ties: Ties, model: Model | None = None) -> Undated:
    """Run the guessed SI model or the given one, a faster one, and one with short generations."""
    extent, force, strengths = extent_of(ties), guessed_force(ties), fitted_strengths(ties)
    given, rounds = spread_of(model, extent), extent.rounds
    settings = [
        Setting(given or Spread.steady(force, rounds), 3e-5 * force, True),
        Setting(Spread.steady(1.7 * force, rounds), 1e-4 * force, False),
        Setting(Spread.fading(0.6 * force, 0.55, rounds), 1e-3 * force, True),
    ]
    loops = len(ties.links[0]) > 2 * (ties.n - ties.snapshot.subgraph.n_components)
    iterations = min(extent.diameter + 5 * loops, _MOST_ITERATIONS)

    summaries, steps = [], len(settings) * iterations
    with progress("Weighing each case as the source", steps) as advance, showing_progress(None):
        for setting in settings:
            factors = factors_of(ties, setting, strengths.arcs)
            chances, entry, transmitted = propagate(
                ties, factors, iterations, loops=loops, advance=advance
            )
            time = chances @ np.linspace(0, 1, chances.shape[1])
            summaries.append(Summary(np.maximum(chances[:, 0], 1e-300), entry, time, transmitted))
    best, (tail, head) = summaries[0], ties.links
    parameters = {"weight_exponent": strengths.exponent} if len(ties.strengths) > 1 else {}
    if ties.backward.any():
        parameters["against_direction"] = strengths.against
    posterior = Posterior(
        best.start / best.start.sum(),
        best.entry,
        Transmissions(head, tail, best.transmitted),
        parameters=parameters,
    )
    p = -math.expm1(-(force if given else guessed_force(ties, best.time)) / rounds)
    fitted = SI(float(f"{p:.2g}"), rounds)
    return Undated(posterior, summaries, force, extent, given, strengths, fitted)


def factors_of(ties: Ties, setting: Setting, strengths: Floats) -> Factors:
    (force, passed), outside, detailed = setting
    strengths = strengths if detailed else np.ones(len(strengths))
    reach = np.minimum(-np.expm1(-force * strengths[ties.inside]), _MOST_REACH)
    quiet = np.log1p(math.expm1(-force) * passed[::-1])
    own = np.outer(well_contacts(ties, strengths), quiet)
    if detailed and (recovered := ties.snapshot.recovered) is not None:
        # The rate of recovery is the one at which a case of typical age recovers this often.
        share = (recovered.sum() + 0.5) / (ties.n + 1)
        ill = (1 - share) ** (3 * np.linspace(1, 0, len(passed)) + 0.1)
        chance = np.where(recovered[:, None], 1 - ill, ill)
        own += np.log((1 - _UNRELATED) * chance + _UNRELATED / 2)
    return Factors(reach, passed, outside, own)
