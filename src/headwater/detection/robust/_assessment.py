"""The likelihoods and the learned layer, run on one snapshot."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from headwater._core.types import Bools, Floats
from headwater.detection._snapshot import Snapshot
from headwater.detection.inference._ties import Ties
from headwater.detection.inference.dated._infer import Dated, infer_dated
from headwater.detection.inference.dated._model import Known
from headwater.detection.inference.snapshot._infer import Undated, infer_undated
from headwater.detection.learned import Prediction, features_of, predict, unfamiliar
from headwater.detection.robust._options import Prior
from headwater.diffusion import Model
from headwater.observations import leave_out

# Of 0, 1/4 and 1/2, the best log score for SI spreads on generated networks with and without hubs.
_LIKELIHOOD_SHARE = 0.25


@dataclass(frozen=True)
class Assessment:
    """`unfamiliar` says in what the snapshot is unlike the learned layer's training examples."""

    ties: Ties
    undated: Undated
    dated: Dated | None
    learned: Prediction
    unfamiliar: list[str]

    def hiding(self, prior: float) -> float:
        """The probability that the source hides."""
        factor = math.exp(min(max(self.learned.hides, -30), 30))
        return prior * factor / (prior * factor + (1 - prior))


def assess(
    snapshot: Snapshot, model: Model | None, prior: str, known: Known, seed: int, hiding: float
) -> Assessment:
    """Assess the snapshot and, if nodes are probably planted, what is left without them."""
    found = _assess(snapshot, model, prior, known, seed)
    learned = found.learned
    fake = learned.fake > 0.5
    if found.hiding(hiding) * learned.plants < 0.5 or not 0 < fake.sum() < len(fake):
        return found
    rest = _assess(_without(snapshot, fake), model, prior, known, seed)
    # Some fakes may be left and some real cases gone, so even odds on hiding, and on either view.
    chance, again = rest.hiding(0.5), learned.hiding.copy()
    again[~fake] = (1 - chance) * rest.learned.honest + chance * rest.learned.hiding
    again[~fake] *= learned.hiding[~fake].sum()
    sources: Floats = learned.hiding + learned.plants * (again - learned.hiding) / 2
    return replace(found, learned=learned._replace(hiding=sources))


def _assess(
    snapshot: Snapshot, model: Model | None, prior: str, known: Known, seed: int
) -> Assessment:
    ties, has_dates = Ties(snapshot), not np.isnan(snapshot.onsets).all()
    dated = infer_dated(ties, seed=seed, known=known) if has_dates else None
    undated = infer_undated(ties, model)
    features = features_of(ties, undated, dated, prior)
    learned = predict(features, dated=has_dates)
    if not has_dates:
        learned = learned._replace(honest=_hedged(learned, undated, Prior(prior), snapshot))
    return Assessment(ties, undated, dated, learned, unfamiliar(features, dated=has_dates))


def _hedged(learned: Prediction, undated: Undated, prior: Prior, snapshot: Snapshot) -> Floats:
    """An honest source's scores without dates, where the training family weighs the most."""
    honest = learned.honest
    if prior.kind != "degree":  # the likelihoods take any node alike
        starts = [each.start / each.start.sum() for each in undated.summaries[:2]]
        honest = honest + _LIKELIHOOD_SHARE * (np.mean(starts, axis=0) - honest)
    # If the spread ignored the ties, they say nothing, and the prior is left.
    weights = prior.of_positions(snapshot)
    hedged: Floats = honest + learned.off_network * (weights / weights.sum() - honest)
    return hedged


def _without(snapshot: Snapshot, gone: Bools) -> Snapshot:
    labels = [label for label, out in zip(snapshot.labels, gone, strict=True) if out]
    return Snapshot.of(leave_out(snapshot.seen, labels))
