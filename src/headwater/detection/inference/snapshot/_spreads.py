"""Diffusion models in the form that belief propagation needs, and guesses at an unknown one."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from headwater._core.types import Bools, Floats
from headwater.detection.inference._ties import Ties
from headwater.diffusion import SI, SIR, Model

_LEAST_ROUNDS, _MOST_ROUNDS = 4, 12
_LEAST_FORCE, _MOST_FORCE, _MOST_GUESSED = 1e-4, 7.0, 4.0
_UNLISTED = 10  # the well contacts that each case of a traced chain is taken to have


class Spread(NamedTuple):
    """An average tie stays quiet throughout with probability exp(-force).

    If it transmits, it does so within d rounds with probability ``passed[d]``.
    """

    force: float
    passed: Floats

    @classmethod
    def fading(cls, force: float, decay: float, rounds: int) -> Spread:
        """The spread in which a tie's first transmission is `decay` times as likely each round."""
        passed = np.concatenate(([0], np.cumsum(decay ** np.arange(rounds))))
        return cls(min(max(force, _LEAST_FORCE), _MOST_FORCE), passed / passed[-1])

    @classmethod
    def steady(cls, force: float, rounds: int) -> Spread:
        """The SI model."""
        return cls.fading(force, math.exp(-force / rounds), rounds)

    @property
    def rounds(self) -> int:
        return len(self.passed) - 1


class Extent(NamedTuple):
    """Rounds enough to reach every case, and about the longest distance between cases."""

    rounds: int
    diameter: int


def extent_of(ties: Ties) -> Extent:
    """Search from the best linked cases of the largest pieces, then back from the farthest."""
    parts = ties.snapshot.subgraph.components
    size, linked = parts.sizes[parts.member], ties.degree - ties.well
    linked = np.where(size == size.max(), linked, -1)
    radius, rim = _farthest(ties, linked == linked.max())
    across = _farthest(ties, rim)[0]
    rounds = max(radius, math.ceil(0.75 * across)) + 2
    return Extent(min(max(rounds, _LEAST_ROUNDS), _MOST_ROUNDS), max(across, 2 * radius))


def _farthest(ties: Ties, rim: Bools) -> tuple[int, Bools]:
    reached, hops = rim.copy(), 0
    while hops < 2 * _MOST_ROUNDS and (new := (ties.adjacency @ rim > 0) & ~reached).any():
        rim, reached, hops = new, reached | new, hops + 1
    return hops, rim


def well_contacts(ties: Ties, strength: Floats | None = None) -> Floats:
    """Each case's ties to nodes that stayed well, by number or by total strength."""
    if ties.traced:
        return np.full(ties.n, float(_UNLISTED))
    return ties.well if strength is None else ties.sum(strength * ~ties.inside)


def guessed_force(ties: Ties, times: Floats | None = None) -> float:
    """The force that infects the cases and leaves the boundary that is seen.

    The cases' `times`, from 0 to 1, say how long that boundary has been exposed. Without them it
    is 1 / log(size) of the time, about as in a growing spread.
    """
    caught, well = max(ties.n - ties.snapshot.subgraph.n_components, 1), well_contacts(ties)
    exposure, per_time = math.log1p(caught / (float(well.sum()) + 1)), math.log(ties.n + 2)
    if times is not None:
        per_time = float((well.sum() + 1) / (well @ (1 - times) + 1 / per_time))
    return min(exposure * per_time, _MOST_GUESSED)


def spread_of(model: Model | None, extent: Extent) -> Spread | None:
    """An SI or SIR `model` as a Spread; else None. A long one gets fewer, longer rounds."""
    if not isinstance(model, SI | SIR):
        return None
    p = min(max(model.p if model.rounds != 0 else 0, 1e-9), 1 - 1e-9)
    decay = (1 - p) * (1 - model.recovery if isinstance(model, SIR) else 1)
    # With no limit, long enough to cross the cases and then die out.
    rounds = math.ceil(2 * extent.rounds / (1 - decay)) if model.rounds is None else model.rounds
    rounds = max(rounds, 1)
    steps = min(rounds, _MOST_ROUNDS)
    reach = min(p * (1 - decay**rounds) / (1 - decay), 1 - 1e-9)
    return Spread.fading(-math.log1p(-reach), decay ** (rounds / steps), steps)
