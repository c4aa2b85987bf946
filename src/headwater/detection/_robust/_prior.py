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

_CROWD = 15  # under "degree" the source is the best connected of this many random nodes
_ANYONE = 0.02  # or, with this probability, any node
# A list of cases with no uninfected neighbour was traced from the spread, so its degrees are more
# effect than cause.
_ANYONE_IF_TRACED = 0.6


class Prior(NamedTuple):
    """A node's weight is exp(its entry in `by_node`) times its true degree's in `by_degree`.

    Weights are 1 on average.
    """

    by_node: Floats
    by_degree: Floats
    follows_degree: bool = False

    def at(self, degree: Ints) -> Floats:
        """The log weights if the nodes had these degrees."""
        logs: Floats = self.by_node + np.log(self.by_degree[degree])
        return logs

    def within(self, scene: Scene, kept: Ints) -> Prior:
        """The prior for the smaller `scene` of the positions `kept`."""
        by_degree = _by_degree(scene) if self.follows_degree else np.ones(len(scene.counts))
        return Prior(self.by_node[kept], by_degree, self.follows_degree)


def make_prior(prior: str | Mapping[Label, float], scene: Scene) -> Prior:
    """Check the user's `prior`."""
    if not isinstance(prior, str):
        return Prior(_by_node(prior, scene), np.ones(len(scene.counts)))
    if prior == "degree":
        return Prior(np.zeros(scene.n), _by_degree(scene), follows_degree=True)
    if prior == "uniform":
        return Prior(np.zeros(scene.n), np.ones(len(scene.counts)))
    raise unknown("prior", prior, ["degree", "uniform"])


def _by_degree(scene: Scene) -> Floats:
    """It depends on a degree's rank alone, so it suits any network and levels off for hubs."""
    counts = np.maximum(scene.counts, 1e-3)
    at_most = np.cumsum(counts)
    best = (at_most / at_most[-1]) ** _CROWD
    best[1:] -= best[:-1].copy()
    anyone = _ANYONE if scene.boundary.any() else _ANYONE_IF_TRACED
    weights: Floats = anyone + (1 - anyone) * at_most[-1] * best / counts
    return weights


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
    weights /= weights.max()
    with np.errstate(divide="ignore"):
        logs: Floats = np.log(weights / weights.mean())
    return logs
