"""From dated observations to a posterior."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from headwater._core.parallel import total
from headwater._core.types import Floats
from headwater.detection.inference._posterior import Posterior, Transmissions
from headwater.detection.inference._ties import EXPONENTS, Ties
from headwater.detection.inference.dated import _parameters as p
from headwater.detection.inference.dated._chains import Effort, Run, run_chains
from headwater.detection.inference.dated._model import UNLISTED, Known, Model, model_of, scale_of

_LEAST_KEPT = 1e-4


class Dated(NamedTuple):
    """The posterior, with more of each case's time. Times here are in generations.

    `lead` is the time since the first case and `lead_deviation` its uncertainty. `early` is a
    smoother `first`. `late` is how long after its time a case's date lies; NaN with no date.
    `values` holds the mean of each parameter.
    """

    posterior: Posterior
    early: Floats
    lead: Floats
    lead_deviation: Floats
    late: Floats
    untraced: Floats
    generation: float
    resolution: float
    values: Floats
    run: Run


def infer_dated(
    ties: Ties,
    *,
    seed: int = 0,
    known: Known | None = None,
    effort: Effort | None = None,
) -> Dated:
    """Sample the dated model. At least one case must have a date."""
    known, dates = known or Known(), ties.snapshot.onsets
    scale = scale_of(ties, dates)
    if known.generation_time:
        scale = scale._replace(unit=known.generation_time[0])
    model = model_of(ties, dates, scale, known)
    run = run_chains(model, seed, effort or Effort.default(model))
    tallies, draws = [chain.tally for chain in run.chains], run.draws

    def mean(field: str) -> Floats:
        return total(tally.cases[field] / draws for tally in tallies)  # type: ignore[no-any-return]

    values = total(tally.values / draws for tally in tallies)
    pairs = total(tally.pairs / draws for tally in tallies)
    case = np.repeat(np.arange(ties.n), np.diff(model.starts))
    other = model.arcs["other"][::2].astype(np.int64)
    direct, relayed = (
        Transmissions(case[kept], other[kept], column[kept])
        for column, kept in zip(pairs.T, pairs.T >= _LEAST_KEPT, strict=True)
    )
    samples = [times for chain in run.chains for times in chain.times]
    times = np.quantile(samples, (0.5, 0.05, 0.95), axis=0).T.astype(float) * scale.unit
    delay = known.incubation[0] if known.incubation else 0.0
    posterior = Posterior(
        mean("first"),
        np.minimum(mean("first") + mean("introduced"), 1),
        direct,
        times + scale.origin - delay,
        _parameters(ties, model, values, scale.unit) | ({"delay": delay} if delay else {}),
        () if run.converged else (_unsettled(run),),
        relayed,
    )
    generation = float(values[p.GENERATION])
    return Dated(
        posterior,
        mean("early"),
        mean("lead"),
        np.sqrt(np.maximum(mean("lead2") - mean("lead") ** 2, 0)),
        (model.cases["date"] - mean("time")) / generation,
        mean("untraced"),
        generation * scale.unit,
        model.resolution / generation,
        values,
        run,
    )


def _parameters(ties: Ties, model: Model, values: Floats, unit: float) -> dict[str, float]:
    """The fitted parameters that a user can interpret, on the snapshot's clock."""
    spread = float(np.interp(values[p.SPREAD], np.arange(len(p.SPREADS)), p.SPREADS))
    mean = values[p.GENERATION] * unit * math.exp(spread**2 / 2)
    contacts = UNLISTED if ties.traced else float(ties.network_degrees.mean())
    found = {
        "reproduction": values[p.RATE] * contacts,
        "generation_time": mean,
        "generation_time_sd": mean * math.sqrt(math.expm1(spread**2)),
        "noise": math.sqrt(2) * (values[p.NOISE] + model.resolution / 4) * unit,
        "dispersion": values[p.DISPERSION],
        "introduction_rate": values[p.IMPORTED] / unit,
    }
    optional = {
        p.LOST: ("lost_ties", values[p.LOST] / (1 + values[p.LOST])),
        p.UNREPORTED: ("unreported", values[p.UNREPORTED] / (1 + values[p.UNREPORTED])),
        p.EXPONENT: ("weight_exponent", values[p.EXPONENT] / (len(EXPONENTS) - 1)),
        p.BACKWARD: ("against_direction", values[p.BACKWARD]),
        p.MISNAMED: ("wrong_infectors", values[p.MISNAMED] / (1 + values[p.MISNAMED])),
        p.RECOVERY: ("recovery_rate", values[p.RECOVERY] / unit),
    }
    found |= dict(optional[k] for k in model.free.tolist() if k in optional)
    return {name: float(value) for name, value in found.items()}


def _unsettled(run: Run) -> str:
    return (
        f"The sampler's {len(run.chains)} chains did not agree after {run.draws:,} draws (R-hat "
        f"{run.r_hat:.2f}; probabilities uncertain by up to {run.error:.0%}). Treat the "
        "probabilities as rough, and compare another seed."
    )
