"""From a snapshot to a verdict."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from headwater._core.types import Label
from headwater.detection._robust import _search
from headwater.detection._robust._account import log_sum
from headwater.detection._robust._fakes import possible_fakes
from headwater.detection._robust._inference import OUTSIDE
from headwater.detection._robust._prior import make_prior
from headwater.detection._robust._scene import Scene
from headwater.detection._robust._spread import spread_of
from headwater.detection._snapshot import Snapshot
from headwater.detection._verdict import Verdict
from headwater.diffusion._model import Model


def score(snapshot, *, model=None, seed=0, prior="degree"):
    scene = Scene(snapshot)
    seen = _search.as_seen(scene, make_prior(prior, scene))
    spread = spread_of(model, scene)
    readings, fake = [seen], np.zeros(scene.n)
    if fakes := possible_fakes(scene):
        planted, fake = _search.as_planted(
            seen, fakes, spread, isinstance(prior, str) and prior == "degree"
        )
        readings.insert(0, planted)
    accounts = []
    for reading in readings:
        if max((a.total for a in accounts), default=0) < 20:
            accounts += (
                _search.with_given(reading, spread) if spread else _search.with_fitted(reading)
            )
    every = accounts
    accounts = _search.checked(accounts)
    totals = np.array([a.total for a in accounts])
    weights = np.exp(totals - log_sum(totals))
    probs = np.zeros(scene.n)
    for w, a in zip(weights, accounts):
        probs[a.reading.positions] += w * np.exp(a.logs - a.total)
    pc = sum(w for w, a in zip(weights, accounts) if a.regime.concealed)
    pp = sum(w for w, a in zip(weights, accounts) if a.reading.planted)
    top = accounts[weights.argmax()]
    labels = snapshot.labels
    v = Verdict(
        snapshot,
        probs / probs.sum(),
        model=model if spread else top.spread.as_model(),
        fitted=not spread,
        planted=tuple(labels[i] for i in np.flatnonzero(fake > 0.5)) if pp > 0.9 else (),
        concealed=(labels[probs.argmax()],) if pc > 0.5 else (),
        evidence=("Nodes look planted.",) * bool(pp > 0.9)
        + ("Ties look concealed.",) * bool(pc > 0.5),
    )
    v._debug = dict(
        pc=pc, pp=pp, top=top, accounts=accounts, weights=weights, every=every, seen=seen
    )
    return v
