"""From a snapshot to a verdict."""

from __future__ import annotations

import importlib
from collections.abc import Mapping
from dataclasses import replace
from types import ModuleType

import numpy as np

from headwater._core.checks import probability
from headwater._core.notes import note
from headwater._core.types import Floats, Label
from headwater.detection._evidence import KINDS
from headwater.detection._snapshot import Snapshot
from headwater.detection._verdict import Hypotheses, Verdict
from headwater.detection.inference._posterior import Posterior
from headwater.detection.inference._ties import Ties
from headwater.detection.inference.dated._model import Known
from headwater.detection.inference.snapshot._infer import infer_undated
from headwater.detection.robust import _findings
from headwater.detection.robust._assessment import Assessment, assess
from headwater.detection.robust._options import (
    DEFAULT_HIDING,
    Duration,
    checked_duration,
    checked_prior,
)
from headwater.diffusion import SI, SIR, MarkovSIR, Model, Outbreak

# Likelihoods for evidence that the learned layer does not read. The first that applies is used.
_SPECIAL = ("markov", "timed", "partial")
_NOT_WHEN_PARTIAL = ("states", "timed contacts", "named infectors")


def score(
    snapshot: Snapshot,
    *,
    model: Model | None = None,
    seed: int = 0,
    prior: str | Mapping[Label, float] = "any",
    hiding: float = DEFAULT_HIDING,
    generation_time: Duration | None = None,
    incubation: Duration | None = None,
    unseen: bool = False,
) -> Verdict:
    """The probability that each case is the first. docs/robust.md describes the options."""
    hiding = probability("hiding", hiding)
    known = _known(snapshot, model, generation_time, incubation)
    snapshot = snapshot.with_unseen() if unseen else snapshot
    chosen, special = checked_prior(prior, snapshot), _special(snapshot, model)
    base = None
    if special:
        told_of = {"incubation": known.incubation} if special.__name__.endswith("timed") else {}
        weights = chosen.of_positions(snapshot)
        base = special.infer(snapshot, model=model, seed=seed, prior=weights, **told_of)
        if special.__name__.endswith("partial"):
            return _partly_watched(snapshot, base, model, hiding, known)
    found = assess(snapshot, model, chosen.kind, known, seed, hiding)
    honest, honest_fit = _weighted(found.learned.honest, chosen.weights)
    hidden, hidden_fit = _weighted(found.learned.hiding, chosen.weights)
    chance = found.hiding(hiding) * hidden_fit
    chance /= chance + (1 - found.hiding(hiding)) * honest_fit
    hypotheses = Hypotheses(chance, _if_honest(base, honest), hidden)
    posterior = _mixed(hypotheses, base, found)
    used, fitted = _model_used(model, found, special=bool(special))
    # To suppose that the source hides is no evidence that it does.
    alarm = found.hiding(min(hiding, DEFAULT_HIDING))
    told = _findings.findings(found, posterior, hidden, alarm, model if fitted else None, used)
    return Verdict(
        snapshot, posterior, model=used, fitted=fitted, hypotheses=hypotheses, **told._asdict()
    )


def _known(
    snapshot: Snapshot,
    model: Model | None,
    generation: Duration | None,
    incubation: Duration | None,
) -> Known:
    known = Known(
        checked_duration("generation_time", generation), checked_duration("incubation", incubation)
    )
    if any(known) and "onsets" not in snapshot.evidence:
        note("No case has an onset, so the generation time and incubation period are not used.")
    if isinstance(model, Outbreak) and not known.generation_time:
        deviation = model.generation_time_sd or model.generation_time / 2
        return known._replace(generation_time=(model.generation_time, deviation))
    return known


def _special(snapshot: Snapshot, model: Model | None) -> ModuleType | None:
    plain = {"onsets", "states", "direction", "weights", "named infectors"}
    if plain >= {*snapshot.evidence} and snapshot.cases.all() and not isinstance(model, MarkovSIR):
        return None  # and nothing more is imported
    modules = (importlib.import_module(f"headwater.detection.inference.{x}") for x in _SPECIAL)
    return next((module for module in modules if module.applies(snapshot, model)), None)


def _if_honest(special: Posterior | None, general: Floats) -> Floats:
    """The general answer stands in as far as the times of contacts leave cases unexplained."""
    share = special.parameters.get("untimed_share", 0.0) if special else 1.0
    return general if special is None else (1 - share) * special.first + share * general


def _partly_watched(
    snapshot: Snapshot, posterior: Posterior, model: Model | None, hiding: float, known: Known
) -> Verdict:
    """Where most nodes were not watched, missing ties and cases are no sign of anything."""
    if hiding > DEFAULT_HIDING:
        note("Hiding cannot be weighed when only some nodes were watched, so it is left out.")
    given = {
        "the model": model is not None,
        "the generation time or incubation period": any(known),
        **{KINDS[kind].words: kind in snapshot.evidence for kind in _NOT_WHEN_PARTIAL},
    }
    if unused := [words for words, held in given.items() if held]:
        note(f"With nodes unwatched or unseen, robust does not use {'; '.join(unused)}.")
    used = model or infer_undated(Ties(Snapshot.of(snapshot.seen))).model
    return Verdict(snapshot, posterior, model=used, fitted=not model, evidence=posterior.warnings)


def _weighted(chances: Floats, weights: Floats | None) -> tuple[Floats, float]:
    """`chances` under the user's prior, and how well the two agree."""
    product = np.maximum(chances, 1e-200) * (1 if weights is None else weights)
    return product / product.sum(), float(product.sum())


def _mixed(hypotheses: Hypotheses, special: Posterior | None, found: Assessment) -> Posterior:
    """The likelihood's posterior, brought in line with the final scores."""
    chance, honest, hidden = hypotheses
    first = (1 - chance) * honest + chance * hidden
    base = special or (found.dated or found.undated).posterior
    others = np.maximum(1 - base.first, 1e-3)
    introduced = found.learned.introduced
    if special:
        introduced = np.clip((special.introductions - special.first) / others, 0, 1)
    introductions = first + (1 - first) * introduced
    case, _, direct = base.transmissions
    total = np.bincount(case, direct, len(first)) + 1e-300
    scale = np.minimum((1 - first) / others, (1 - introductions) / total)
    return replace(
        base,
        first=first,
        introductions=introductions,
        transmissions=base.transmissions._replace(probability=direct * scale[case]),
    )


def _model_used(given: Model | None, found: Assessment, *, special: bool) -> tuple[Model, bool]:
    """The model behind the answer, and whether it was fitted."""
    usable = (SI, SIR, *[MarkovSIR] * special, *[Outbreak] * bool(found.dated))
    if given is not None and isinstance(given, usable):
        return given, False
    if not found.dated:
        return found.undated.model, True
    fitted = found.dated.posterior.parameters
    names = ("reproduction", "generation_time", "generation_time_sd", "dispersion")
    rounded = [float(f"{fitted[name]:.2g}") for name in names]
    return Outbreak(found.ties.n, rounded[0], rounded[1], rounded[2], rounded[3]), True
