"""The two ways to read a snapshot: as it is, or with planted nodes in it."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats, Ints
from headwater.detection._robust._fakes import Fakes
from headwater.detection._robust._prior import Prior
from headwater.detection._robust._scene import Scene

_PLANTING = 0.05  # the prior odds that nodes were planted
_PLAINLY_FAKE = 0.9


class Reading(NamedTuple):
    """A scene to explain."""

    scene: Scene
    prior: Prior
    positions: Ints  # where its nodes stand in the snapshot
    degree: Ints  # not counting ties to nodes that look fake
    fake: Floats  # each node's weight of being fake
    genuine: float  # about how many of its nodes are not
    number: float = 0.0  # about how many were planted, those cut out included
    log_cut: float = 0.0  # the weight of those cut out

    @property
    def planted(self) -> bool:
        return self.number > 0

    @property
    def log_weight(self) -> float:
        """Their number is Poisson, with a mean whose logarithm could be anything."""
        if not self.planted:
            return 0.0
        return self.log_cut + math.log(_PLANTING / math.sqrt(self.number)) - self.number - 1


def as_seen(scene: Scene, prior: Prior) -> Reading:
    """The reading in which every node is genuine."""
    return Reading(scene, prior, np.arange(scene.n), scene.degree, np.zeros(scene.n), scene.n)


def as_planted(seen: Reading, fakes: Fakes, chances: Floats) -> Reading:
    """The reading in which each node is fake with these `chances`.

    The plain cases are cut out, so that their ties distort no degree and cost no time. The
    others stay, and may still turn out either way.
    """
    cut = (chances > _PLAINLY_FAKE) & (chances > chances.min() + 1e-6) & (fakes.weights > 1)
    if not np.isfinite(seen.prior.by_node[~cut]).any():  # the user suspects only these
        cut &= ~np.isfinite(seen.prior.by_node)
    kept = np.flatnonzero(~cut)
    rest = seen.scene.without(cut) if cut.any() else seen.scene
    doubtful = np.bincount(rest.subgraph[1], chances[kept][rest.tie_ends()], rest.n)
    return Reading(
        rest,
        seen.prior.within(rest, kept),
        seen.positions[kept],
        rest.degree - np.floor(doubtful + 0.3).astype(np.int64),
        fakes.weights[kept],
        max(float((1 - chances[kept]).sum()), 1),
        seen.scene.absent + fakes.number,
        seen.log_cut + float(np.log(fakes.weights[cut] / chances[cut]).sum()),
    )
