"""Diffusion models in the form that inference needs, and first guesses at unknown ones."""

from __future__ import annotations

import math
from typing import NamedTuple

from headwater.detection._robust._scene import Scene
from headwater.diffusion._epidemic import SI, SIR
from headwater.diffusion._model import Model

_LEAST_P, _MOST_P = 1e-6, 1 - 1e-4  # no observation may be impossible
_FEW_STEPS, _MOST_STEPS = 24, 96
_MOST_FORCE = 4.0


class Spread(NamedTuple):
    """A tie first transmits x rounds after its end is infected with probability p decay^(x-1)."""

    p: float
    decay: float
    rounds: int

    @classmethod
    def with_force(cls, force: float, rounds: int) -> Spread:
        """The SI spread in which a tie stays quiet throughout with probability exp(-force)."""
        p = min(max(-math.expm1(-force / rounds), _LEAST_P), _MOST_P)
        return cls(p, 1 - p, rounds)

    def as_model(self) -> SI:
        return SI(float(f"{self.p:.2g}"), self.rounds)


def spread_of(model: Model | None, scene: Scene) -> Spread | None:
    """`model` as a Spread, or None if ties do not transmit independently in it.

    A long spread is cut into fewer, longer rounds, over which a tie transmits as often.
    """
    if not isinstance(model, SI | SIR):
        return None
    recovery = model.recovery if isinstance(model, SIR) else 0.0
    p = min(max(model.p if model.rounds != 0 else 0, _LEAST_P), _MOST_P)
    decay = (1 - p) * (1 - recovery)
    if model.rounds is None:  # long enough to cross the infected nodes and then die out
        hops = 2 * math.log2(scene.n) + 4
        rounds = math.ceil(hops / (1 - decay))
    else:
        rounds = max(model.rounds, 1)
    steps = min(rounds, max(_FEW_STEPS, min(_MOST_STEPS, math.ceil(2 * (1 - decay) * rounds))))
    if steps == rounds:
        return Spread(p, decay, rounds)
    longer = decay ** (rounds / steps)
    return Spread(min(p * (1 - longer) / (1 - decay), _MOST_P), longer, steps)


def guess_force(scene: Scene, genuine: float) -> float:
    """The force that makes `genuine` nodes and leaves the boundary that is seen.

    In a growing spread a tie has been exposed for about 1 / log(size) of the time.
    """
    caught = max(genuine - scene.parts, 1)
    exposure = math.log1p(caught / (int(scene.boundary.sum()) + 1))
    return min(exposure * math.log(genuine + 2), _MOST_FORCE)
