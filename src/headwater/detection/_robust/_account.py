"""An account of the snapshot: what went wrong with the data, and the likelihood of each source."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats, Ints
from headwater.detection._robust import _concealment
from headwater.detection._robust._inference import (
    AS_SOURCE,
    BOUNDARY,
    FAKE,
    HIDDEN,
    NO_SOURCE,
    OUTSIDE,
    infer,
)
from headwater.detection._robust._prior import Prior
from headwater.detection._robust._scene import Scene
from headwater.detection._robust._spread import Spread

_TOLERANCE = 0.05
_MOST_CHECKED = 12  # candidates that get a run of their own; a constant, so cost stays linear
_MOST_SPARE_TIES = 1.5  # beyond this many needless hidden ties, one price for all is too rough


class Regime(NamedTuple):
    """One way in which the data may be flawed, and its prior probability."""

    chance: float
    missing: float = 0.002  # the share of all ties that went unrecorded, at random
    outside: float = 0.0  # the share of the infected who caught it from outside the network
    concealed: bool = False  # whether the source hid ties


class Reading(NamedTuple):
    """A scene to explain: the snapshot as it is, or with the plainly planted nodes cut out."""

    scene: Scene
    prior: Prior
    positions: Ints  # where its nodes stand in the snapshot
    degree: Ints  # not counting ties to nodes that look fake
    fake: Floats  # each node's weight of being fake
    genuine: float  # about how many of its nodes are not
    log_weight: float = 0.0  # the prior of this reading, and the weight of what was cut out
    planted: bool = False


def log_sum(logs: Floats) -> float:
    top = float(logs.max())
    return top + math.log(np.exp(logs - top).sum()) if top > -math.inf else top


class Account:
    """`logs` holds, for each node, the log probability of the snapshot with that node as source.

    Making an account screens all nodes in one run; `check` then improves on the best of them.
    """

    def __init__(self, reading: Reading, regime: Regime, spread: Spread, log_prior: float) -> None:
        self.reading, self.regime, self.spread = reading, regime, spread
        scene = reading.scene
        self._growth = max(reading.genuine, 1.5) ** (1 / spread.rounds)
        self._causes = np.zeros((4, scene.n))
        self._causes[BOUNDARY], self._causes[FAKE] = scene.boundary, reading.fake
        self._base = log_prior + reading.log_weight + self._admit_strays()
        if regime.concealed:
            price = min(scene.mean_lost, _MOST_SPARE_TIES / scene.inside)
            self._causes[HIDDEN] = price * scene.pull
        self.screened, self.settled = self._infer(NO_SOURCE)
        self.checked: dict[int, Floats] = {}
        self.logs = self.screened[AS_SOURCE] + self._base
        if regime.concealed:  # whoever the source is, it needs no tie to itself
            hidden = max(float(self.screened[HIDDEN].sum()) - 1, 0.2)
            self.logs += self._hiding(slice(None), hidden, price)
        else:
            self.logs += reading.prior.at(reading.degree)
        self.total = log_sum(self.logs)

    def _admit_strays(self) -> float:
        """Let infection arrive other than by a known tie; returns the log of the regime's prior
        and of the chance that this spared every uninfected node."""
        scene, regime, growth = self.reading.scene, self.regime, self._growth
        all_rounds = (1 - growth**-self.spread.rounds) / (1 - 1 / growth)  # against the last
        unseen = scene.inside * scene.mean_lost * scene.size * self.reading.genuine / scene.n
        by_tie = regime.missing / (1 - regime.missing) * unseen * self.spread.p / growth
        from_outside = regime.outside * self.reading.genuine / all_rounds
        anyone = (scene.pull + 1 / scene.size) / 2
        self._causes[OUTSIDE] = by_tie * scene.stray_tie_odds + from_outside * anyone + 1e-12
        spared = by_tie * (1 - scene.inside) + from_outside * (1 - float(anyone.sum()))
        plausible = max(min(scene.most_missing / regime.missing, 1) ** 3, 0.02)
        return math.log(regime.chance * plausible) - spared * all_rounds

    def _infer(self, source: int) -> tuple[Floats, bool]:
        scene = self.reading.scene
        tolerance = 0.0 if scene.forest else _TOLERANCE
        layout = (*scene.subgraph, *scene.schedule)
        return infer(*layout, self._causes, *self.spread, self._growth, source, tolerance)

    def _hiding(self, nodes: slice, hidden: float, price: float) -> Floats:
        scene, prior, degree = self.reading.scene, self.reading.prior, self.reading.degree[nodes]
        shown = degree - scene.boundary[nodes]
        logs = _concealment.log_weights(scene.lost, prior.by_degree, degree, shown, hidden, price)
        return logs + prior.by_node[nodes]

    def check(self, margin: float) -> None:
        """Run again for each node within `margin` of the best, with that node fixed as source."""
        scene = self.reading.scene
        if scene.forest and not self.regime.concealed:
            return
        floor = float(self.logs.max()) - margin
        if scene.n > _MOST_CHECKED:  # tied nodes are checked all or none
            floor = max(floor, np.partition(self.logs, -_MOST_CHECKED - 1)[-_MOST_CHECKED - 1])
        chosen = np.flatnonzero(self.logs > floor + 1e-6)
        if not len(chosen):
            return
        self.settled = True
        better = np.array([self._with_source(node) for node in chosen.tolist()])
        changes = np.sort(better - self.logs[chosen])
        self.logs += changes[(len(changes) - 1) // 2]
        self.logs[chosen] = better
        self.total = log_sum(self.logs)

    def _with_source(self, node: int) -> float:
        scene, prior, degree = self.reading.scene, self.reading.prior, self.reading.degree[node]
        if self.regime.concealed:
            odds = scene.tie_odds(node)
            shown = degree - scene.boundary[node]
            price = min(
                _concealment.marginal_price(
                    scene.lost, prior.by_degree, degree, shown, scene.parts - 1
                ),
                _MOST_SPARE_TIES / (float(odds.sum()) + 1e-9),
            )
            self._causes[HIDDEN] = price * odds
        result, settled = self._infer(node)
        self.checked[node] = result
        self.settled &= settled
        if self.regime.concealed:
            weight = self._hiding(slice(node, node + 1), float(result[HIDDEN].sum()), price)[0]
        else:
            weight = prior.by_node[node] + prior.by_degree[degree]
        return float(result[AS_SOURCE, node] + self._base + weight)

    @property
    def details(self) -> Floats:
        """Each node's OUTSIDE, HIDDEN and FAKE probabilities, averaged over the likely sources."""
        if not self.checked:
            return self.screened
        logs = self.logs[list(self.checked)]
        mean: Floats = np.tensordot(np.exp(logs - log_sum(logs)), list(self.checked.values()), 1)
        return mean
