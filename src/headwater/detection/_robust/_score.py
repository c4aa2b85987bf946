"""From a snapshot to a verdict."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from headwater._core.types import Floats, Label
from headwater.detection._robust import _search
from headwater.detection._robust._account import Account
from headwater.detection._robust._evidence import verdict
from headwater.detection._robust._fakes import possible_fakes
from headwater.detection._robust._inference import FAKE
from headwater.detection._robust._posterior import Posterior
from headwater.detection._robust._prior import make_prior
from headwater.detection._robust._reading import Reading, as_planted, as_seen
from headwater.detection._robust._scene import Scene
from headwater.detection._robust._spread import Spread, guess_force, spread_of
from headwater.detection._snapshot import Snapshot
from headwater.detection._verdict import Verdict
from headwater.diffusion import Model

_MOST_LAYERS = 4


def score(
    snapshot: Snapshot,
    *,
    model: Model | None = None,
    seed: int = 0,
    prior: str | Mapping[Label, float] = "degree",
) -> Verdict:
    """The probability that each infected node is the source, allowing for tampering.

    `prior` is ``"degree"`` (well-connected nodes start more spreads), ``"uniform"``, or a weight
    for each infected node. Without a `model`, or with a Threshold model, an SI model is fitted.
    Nothing is random, so `seed` has no effect.
    """
    return verdict(posterior(snapshot, model, prior), model)


def posterior(
    snapshot: Snapshot, model: Model | None, prior: str | Mapping[Label, float]
) -> Posterior:
    """Weigh every account of the snapshot that could matter."""
    scene = Scene(snapshot)
    seen, spread = as_seen(scene, make_prior(prior, scene)), spread_of(model, scene)

    def explain(reading: Reading) -> list[Account]:
        return _search.with_given(reading, spread) if spread else _search.with_fitted(reading)

    peeled, fake = _peeled(seen, spread)
    accounts = explain(peeled) if peeled.planted else []
    # No account of the snapshot as it is can have a likelihood above 1.
    if max((account.total for account in accounts), default=0) < math.log(scene.n) + 10:
        accounts += explain(seen)
    return Posterior(seen, accounts, spread, fake)


def _peeled(reading: Reading, spread: Spread | None) -> tuple[Reading, Floats]:
    """The reading with planted nodes, if any seem to be, and each node's chance of being one.

    The ties say who might be fake; the spread then clears those it cannot do without. Cutting out
    one layer of fakes can expose another.
    """
    fake = np.zeros(reading.scene.n)
    for _ in range(_MOST_LAYERS):
        scene = reading.scene
        if not (fakes := possible_fakes(scene)):
            break
        doubted = reading._replace(fake=fakes.weights, genuine=max(scene.n - fakes.number, 1))
        first = spread or Spread.with_force(guess_force(doubted), 6)
        fake[reading.positions] = chances = Account(doubted, _search.CLEAN, first).screened[FAKE]
        reading = as_planted(reading, fakes, chances)
        if reading.scene is scene:
            break
    return reading, fake
