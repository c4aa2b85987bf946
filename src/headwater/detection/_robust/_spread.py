"""Diffusion models in the form that inference needs, and first guesses at unknown ones."""

from __future__ import annotations

import math
from typing import NamedTuple

from headwater.detection._robust._reading import Reading
from headwater.detection._robust._scene import Scene
from headwater.diffusion import SI, SIR, Model

_LEAST_P, _MOST_P = 1e-6, 1 - 1e-4  # no observation may be impossible
_FEW_STEPS, _MOST_STEPS = 24, 96
MOST_FORCE = 4.0


class Spread(NamedTuple):
    """A tie first transmits x rounds after its end is infected with probability p decay^(x-1)."""

    p: float
    decay: float
    rounds: int

    @classmethod
    def with_force(cls, force: float, rounds: int, once: bool = False) -> Spread:
        """The spread in which a tie stays quiet throughout with probability exp(-force).

        It is SI or, if a node is infectious only `once`, SIR.
        """
        p = min(max(-math.expm1(-force / (1 if once else rounds)), _LEAST_P), _MOST_P)
        return cls(p, 0.0 if once else 1 - p, rounds)

    @property
    def force(self) -> float:
        return -math.log1p(-self.p) * (self.rounds if self.decay else 1)

    def as_model(self) -> Model:
        """The model of a spread made by `with_force`."""
        p = min(float(f"{self.p:.2g}"), 0.99)
        return SI(p, self.rounds) if self.decay else SIR(p, self.rounds)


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


def guess_force(reading: Reading) -> float:
    """The force that infects the genuine nodes and leaves the boundary that is seen.

    In a growing spread a tie has been exposed for about 1 / log(size) of the time.
    """
    scene, genuine = reading.scene, reading.genuine
    caught = max(genuine - scene.parts, 1)
    exposure = math.log1p(caught / (int(scene.boundary.sum()) + 1))
    return min(exposure * math.log(genuine + 2), MOST_FORCE)
