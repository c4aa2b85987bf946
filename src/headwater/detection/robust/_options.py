"""What a user may tell the robust detector, checked."""

from __future__ import annotations

import math
from collections.abc import Mapping
from datetime import timedelta
from numbers import Real
from typing import NamedTuple, TypeAlias

import numpy as np

from headwater._core.checks import positive
from headwater._core.errors import InputError, did_you_mean, unknown
from headwater._core.types import Floats, Label
from headwater.detection._snapshot import Snapshot
from headwater.detection.learned import PRIORS, well_connected

DEFAULT_HIDING = 0.25
Duration: TypeAlias = float | timedelta | tuple[float | timedelta, float | timedelta]


class Prior(NamedTuple):
    """A prior that the learned layer knows, times the user's `weights` by position, if any."""

    kind: str
    weights: Floats | None = None

    def of_positions(self, snapshot: Snapshot) -> Floats:
        """The whole prior as weights, for the likelihoods that work without the learned layer."""
        if self.kind == "uniform":
            return np.ones(len(snapshot)) if self.weights is None else self.weights
        favoured = well_connected(snapshot.degrees, snapshot.graph.degrees())
        anyone = 0.03 if self.kind == "degree" else 0.75
        return anyone + (1 - anyone) * favoured


def checked_prior(prior: str | Mapping[Label, float], snapshot: Snapshot) -> Prior:
    if isinstance(prior, str):
        if prior not in PRIORS:
            raise unknown("prior", prior, list(PRIORS))
        return Prior(prior)
    if not hasattr(prior, "keys"):
        raise InputError(
            f"prior must be {', '.join(map(repr, PRIORS))} or a mapping from node to weight; "
            f"got {prior!r}."
        )
    given = dict(prior)
    for label, weight in given.items():
        if label not in snapshot.network:
            hint = did_you_mean(label, snapshot.labels)
            raise InputError(f"The prior names {label!r}, which is not in the network{hint}.")
        if not isinstance(weight, Real) or not 0 <= float(weight) < math.inf:
            raise InputError(
                f"The prior's weight for {label!r} must be a number, 0 or more; got {weight!r}."
            )
    for label, is_case in zip(snapshot.labels, snapshot.cases, strict=True):
        if label not in given:
            role = "infected" if is_case else "unseen"
            raise InputError(
                f"The prior has no weight for the {role} node {label!r}. "
                f"Give one for every {role} node; 0 rules a node out."
            )
    weights = np.array([float(given[label]) for label in snapshot.labels])
    if not weights.any():
        raise InputError("The prior gives every infected node weight 0. Make one positive.")
    return Prior("uniform", weights / weights.max())


def checked_duration(name: str, given: Duration | None) -> tuple[float, float | None] | None:
    """A mean and perhaps a standard deviation, in the unit of the onsets (days for dates)."""
    if given is None:
        return None
    parts = list(given) if isinstance(given, tuple | list) else [given]
    if len(parts) not in (1, 2):
        raise InputError(f"{name} must be a mean, or a mean and a standard deviation; got {given}.")
    mean, *rest = (
        positive(name, x / timedelta(days=1) if isinstance(x, timedelta) else x) for x in parts
    )
    return mean, rest[0] if rest else None
