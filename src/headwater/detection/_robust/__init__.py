"""The robust detector."""

from __future__ import annotations

import numpy as np

from headwater.detection._robust import _accounts as A
from headwater.detection._robust._inference import *
from headwater.detection._robust._prior import make_prior
from headwater.detection._robust._scene import Scene
from headwater.detection._verdict import Verdict
from headwater.diffusion._epidemic import SI


def score(snapshot, *, model=None, seed=0, prior="degree"):
    scene = Scene(snapshot)
    prior = make_prior(prior, scene)
    fakes = A.plant(scene)
    fitted = not isinstance(model, SI)
    if fitted:
        spreads = [
            Spread(1 - np.exp(-x / T), np.exp(-x / T), T)
            for T in (3, 6)
            for x in (0.1, 0.3, 0.6, 1.2, 2.5)
        ]
    else:
        T = min(max(model.rounds, 1), 32)
        p = min(max(1 - (1 - model.p) ** (model.rounds / T), 1e-6), 1 - 1e-3)
        spreads = [Spread(p, 1 - p, T)]
    accounts = [
        A.Account(scene, prior, regime, spread, f)
        for f in ([None, fakes] if fakes else [None])
        for regime in A.REGIMES
        for spread in spreads
    ]
    todo = sorted(accounts, key=lambda a: -a.total)
    best = -np.inf
    accounts = []
    for a in todo[:8]:
        if a.total > best - 9:
            a.refine()
            accounts.append(a)
            best = max(best, a.total)
    totals = np.array([a.total for a in accounts])
    weights = np.exp(totals - A.lse(totals))
    probs = sum(w * np.exp(a.logs - a.total) for w, a in zip(weights, accounts))
    pc = sum(w for w, a in zip(weights, accounts) if a.regime.concealed)
    pp = sum(w for w, a in zip(weights, accounts) if a.fakes)
    fake = sum(w * a.result[FAKE] for w, a in zip(weights, accounts))
    top = accounts[weights.argmax()]
    labels = snapshot.labels
    v = Verdict(
        snapshot,
        probs / probs.sum(),
        model=SI(top.spread.p, top.spread.rounds) if fitted else model,
        fitted=fitted,
        planted=tuple(labels[i] for i in np.flatnonzero(fake > 0.5)) if pp > 0.9 else (),
        concealed=(labels[probs.argmax()],) if pc > 0.5 else (),
        evidence=("Nodes look planted.",) * bool(pp > 0.9)
        + ("Ties look concealed.",) * bool(pc > 0.5),
    )
    v._debug = dict(pc=pc, pp=pp, top=top, accounts=accounts, weights=weights)
    return v
