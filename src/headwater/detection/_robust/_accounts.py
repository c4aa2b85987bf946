"""Accounts."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from headwater.detection._robust._fakes import fake_ratios
from headwater.detection._robust._inference import *

TOL = 0.02
K = 12
GO_ON = 0.8
PLANT = 0.05


class Regime(NamedTuple):
    weight: float
    missing: float
    concealed: bool = False
    outside: float = 0.0


REGIMES = [
    Regime(0.5, 0.002),
    Regime(0.2, 0.25),
    Regime(0.05, 1.0),
    Regime(0.02, 0.1, outside=0.7),
    Regime(0.1, 0.002, True),
    Regime(0.02, 0.25, True),
]


def lse(x):
    top = x.max()
    return top + math.log(np.exp(x - top).sum())


class Account:
    def __init__(self, scene, prior, regime, spread, fakes):
        self.scene, self.prior, self.regime, self.spread, self.fakes = (
            scene,
            prior,
            regime,
            spread,
            fakes,
        )
        n = scene.n
        causes = self.causes = np.zeros((5, n))
        causes[BOUNDARY] = scene.boundary
        self.base = math.log(regime.weight)
        genuine = np.ones(n)
        if fakes is not None:
            causes[FAKE], count, p = fakes
            genuine = 1 - p
            self.base += math.log(PLANT) - count - 0.5 * math.log(count) - 1
        total = float(scene.appetite @ genuine)
        ng = max(genuine.sum(), 1)
        T = max(spread.rounds, 1)
        self.growth = ng ** (1 / T)
        inside = float(scene.appetite.sum()) / scene.lost_total
        ramp = sum(self.growth**-t for t in range(T))
        self.base -= regime.missing * spread.p / self.growth * total * ramp * (1 - inside)
        mean = scene.lost_total / scene.size
        fmax = mean / scene.lost[1 : max(int(mean), 2)].max()
        self.base += math.log(max(min(1, fmax * (1 + 1 / regime.missing)) ** 3, 0.02))
        near = (
            scene.near(scene.part, 0, n) * scene.by_friend * (total / ng) if scene.parts > 1 else 0
        )
        causes[OUTSIDE] = (
            regime.missing * spread.p / self.growth * (scene.at_random * total + near) + 1e-9
        )
        if regime.outside:
            mean = regime.outside * n
            ramp = sum(self.growth**-t for t in range(T))
            causes[OUTSIDE] += mean / ramp * scene.appetite / scene.lost_total
            self.base -= mean * (1 - inside)
        z = scene.lost_total / scene.size
        z = min(z, 1.5 / inside)
        if regime.concealed:
            causes[HIDDEN] = z * scene.appetite / scene.lost_total
        self.result = r = infer(*scene.subgraph, causes, *spread, self.growth, NO_SOURCE, TOL)
        self.fake_ties = np.zeros(n)
        if fakes is not None:
            self.fake_ties = np.bincount(scene.subgraph[1], np.repeat(r[FAKE], scene.inner), n)
        self.logs = r[AS_SOURCE] + self.base
        self.k = np.zeros(n)
        if regime.concealed:
            self.k[:] = k = min(max(r[HIDDEN].sum() - 1, 0.2), 30)
            self.logs += self.hiding(np.arange(n), k, z)
        else:
            self.logs += prior.at(scene.degree - self.fake_ties)
        self.total = lse(self.logs)
        self.results = {}

    def W(self, i, k):
        scene = self.scene
        f = np.rint(self.fake_ties[i]).astype(int)
        d, m = scene.degree[i] - f, scene.inner[i] - f
        cum = np.concatenate(([0], np.cumsum(np.log(scene.lost))))
        from scipy.special import gammaln

        if k == 0:
            return -np.inf * np.ones_like(d)
        return (
            self.prior.by_node[i]
            + self.prior.by_degree[d + k]
            + cum[d + k]
            - cum[d]
            - gammaln(m + k + 1)
            + gammaln(m + 1)
            + gammaln(k + 1)
            + (k - 1) * math.log(GO_ON)
            + np.where(m > 0, math.log(1 - GO_ON), 0)
        )

    def hiding(self, i, k, z):
        k = min(k, 30)
        low = int(k)
        fr = min(max(k - low, 1e-12), 1 - 1e-12)
        return np.logaddexp(
            self.W(i, low) - low * math.log(z) + math.log(1 - fr),
            self.W(i, low + 1) - (low + 1) * math.log(z) + math.log(fr),
        )

    def refine(self):
        scene = self.scene
        if scene.forest and not self.regime.concealed:
            return
        n = scene.n
        cut = max(np.sort(self.logs)[-K - 1] + 1e-6 if n > K else -np.inf, self.logs.max() - 12)
        chosen = np.flatnonzero(self.logs > cut)
        if not len(chosen):
            return
        new = np.empty(len(chosen))
        indptr, indices, _ = scene.subgraph
        for at, i in enumerate(chosen):
            causes = self.causes.copy()
            if self.regime.concealed:
                q = scene.at_random + scene.by_friend * scene.near(
                    np.arange(n, dtype=np.int32), i, i + 1
                )
                q[indices[indptr[i] : indptr[i + 1]]] = 0
                q[i] = 0
                k0 = min(max(scene.parts - 1, 1), 30)
                z = min(math.exp(self.W(i, k0 + 1) - self.W(i, k0)), 1.5 / (q.sum() + 1e-9))
                causes[HIDDEN] = q * z
            r = self.results[i] = infer(*scene.subgraph, causes, *self.spread, self.growth, i, TOL)
            new[at] = r[AS_SOURCE, i] + self.base
            if self.regime.concealed:
                self.k[i] = r[HIDDEN].sum()
                new[at] += self.hiding(i, self.k[i], z)
            else:
                new[at] += self.prior.at(scene.degree - self.fake_ties)[i]
        shift = np.median(new - self.logs[chosen])
        self.logs += shift
        self.logs[chosen] = new
        self.total = lse(self.logs)


def plant(scene):
    ratios = fake_ratios(scene)
    if ratios is None:
        return None
    count = scene.n / 2
    for _ in range(8):
        w = ratios * count / scene.size
        p = w / (w + 0.4)
        count = max(p.sum(), 1)
    gain = np.log1p(w / 0.4).sum() - count
    return (w, count, p) if gain > 2 else None
