"""Who is a likely source before the spread is looked at."""

from __future__ import annotations

import math
from collections.abc import Mapping
from numbers import Real
from typing import NamedTuple

import numpy as np

from headwater._core.errors import InputError, did_you_mean, unknown
from headwater._core.types import Floats, Ints, Label
from headwater.detection._robust._scene import Scene

_CROWD = 10
_ANYONE = 0.02
_SLOPE = 0.0


class Prior(NamedTuple):
    """A node's log weight is its entry in `by_node` plus its true degree's in `by_degree`."""

    by_node: Floats
    by_degree: Floats

    def at(self, degree: Ints) -> Floats:
        """The log weights if the nodes had these degrees."""
        logs: Floats = self.by_node + self.by_degree[degree]
        return logs


def make_prior(prior: str | Mapping[Label, float], scene: Scene) -> Prior:
    """Check the user's `prior`."""
    flat = np.zeros(len(scene.lost))
    if isinstance(prior, str):
        if prior not in ("degree", "uniform"):
            raise unknown("prior", prior, ["degree", "uniform"])
        return Prior(np.zeros(scene.n), _by_degree(scene) if prior == "degree" else flat)
    return Prior(_by_node(prior, scene), flat)


def _by_degree(scene: Scene) -> Floats:
    """The source is the best connected of a few random nodes or, now and then, anyone."""
    counts = np.maximum(scene.counts, 0.01)
    at_most = np.cumsum(counts)
    best = (at_most / at_most[-1]) ** _CROWD
    best[1:] -= best[:-1].copy()
    weights = _ANYONE + (1 - _ANYONE) * at_most[-1] * best / counts
    logs: Floats = np.log(weights) + _SLOPE * np.log1p(np.arange(len(counts)))
    return logs


def _by_node(prior: Mapping[Label, float], scene: Scene) -> Floats:
    if not hasattr(prior, "keys"):
        raise InputError(
            f"prior must be 'degree', 'uniform' or a mapping from node to weight; got {prior!r}."
        )
    snapshot, given = scene.snapshot, dict(prior)
    for label, weight in given.items():
        if label not in snapshot.network:
            hint = did_you_mean(label, snapshot.labels)
            raise InputError(f"The prior names {label!r}, which is not in the network{hint}.")
        if not isinstance(weight, Real) or not 0 <= float(weight) < math.inf:
            raise InputError(
                f"The prior's weight for {label!r} must be a number, 0 or more; got {weight!r}."
            )
    for label in snapshot.labels:
        if label not in given:
            raise InputError(
                f"The prior has no weight for the infected node {label!r}. "
                "Give one for every infected node; 0 rules a node out."
            )
    weights = np.array([float(given[label]) for label in snapshot.labels])
    if not weights.any():
        raise InputError("The prior gives every infected node weight 0. Make one positive.")
    with np.errstate(divide="ignore"):
        logs: Floats = np.log(weights) - math.log(weights.max())
    return logs
