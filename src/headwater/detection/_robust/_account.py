"""An account of the snapshot: what went wrong with the data, and the likelihood of each source."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from headwater._core.types import Bools, Floats, Ints
from headwater.detection._robust import _concealment
from headwater.detection._robust._inference import (
    AS_SOURCE,
    BOUNDARY,
    FAKE,
    HIDDEN,
    NO_SOURCE,
    OUTSIDE,
    beliefs,
    local_factors,
    timetable,
)
from headwater.detection._robust._messages import propagate
from headwater.detection._robust._reading import Reading
from headwater.detection._robust._spread import Spread

_TOLERANCE = 0.05
_MOST_CHECKED = 12  # candidates that get a run of their own; a constant, so cost stays linear
# Extra ties help any source where it has no uninfected neighbours to count against it, and where
# so many triangles are closed that each open one looks like a hidden tie.
_TANGLED = 0.3
_UNCHECKED = 0.02
_MOST_SPARE_TIES = 1.5  # beyond this many needless hidden ties, one price for all is too rough


class Regime(NamedTuple):
    """One way in which the data may be flawed, and its prior probability."""

    chance: float
    missing: float = 0.002  # the share of all ties that went unrecorded, at random
    outside: float = 0.0  # the share of the infected who caught it from outside the network
    concealed: bool = False  # whether the source hid ties


def log_sum(logs: Floats) -> float:
    """The log of the sum of the numbers whose `logs` are given."""
    if len(logs) < 150:
        return float(np.logaddexp.reduce(logs))
    top = float(logs.max())
    return top + math.log(np.exp(logs - top).sum()) if top > -math.inf else top


def _leaders(logs: Floats, margin: float, most: int) -> Bools:
    """The few best within `margin` of the top. Tied nodes are all in or all out."""
    floor = float(logs.max()) - margin
    if len(logs) > most:
        floor = max(floor, np.partition(logs, -most - 1)[-most - 1])
    return logs > floor + 1e-6


class Account:
    """`logs` holds, for each node, the log probability of the snapshot with that node as source.

    Making an account screens all nodes in one run; `check` then improves on the best of them.
    """

    def __init__(
        self, reading: Reading, regime: Regime, spread: Spread, log_prior: float = 0.0
    ) -> None:
        self.reading, self.regime, self.spread = reading, regime, spread
        scene = reading.scene
        self._growth = max(reading.genuine, 1.5) ** (1 / spread.rounds)
        self._times = timetable(*spread, self._growth)
        self._causes = np.zeros((4, scene.n))
        self._causes[BOUNDARY], self._causes[FAKE] = scene.boundary, reading.fake
        # The network's degrees may rule out that so many ties were lost at random.
        plausible = max(min(scene.most_missing / regime.missing, 1) ** 6, 0.01)
        tangled = scene.parts == 1 and scene.clustering > _TANGLED
        if regime.concealed and (tangled or not scene.boundary.any()):
            plausible *= _UNCHECKED
        self._log_prior = log_prior + math.log(regime.chance * plausible)
        self._base = self._log_prior + reading.log_weight + self._admit_strays()
        self.correction: Floats | float = 0.0
        if regime.concealed:
            price = min(scene.mean_lost, _MOST_SPARE_TIES / scene.inside)
            self._causes[HIDDEN] = price * scene.pull
        self.screened, self.settled = self._infer(NO_SOURCE)
        self._calm = 0  # how many checks settled
        self.checked: dict[int, Floats] = {}
        self.logs = self.screened[AS_SOURCE] + self._base
        self._hopes = None  # `logs` if each source picked the ties to hide in the likeliest way
        if regime.concealed:
            ties = float(self.screened[HIDDEN].sum())
            roots = min(round(ties), scene.parts)  # whoever the source is, it stands in for one
            shown = reading.degree - scene.boundary
            spare = max(ties - roots, 0.05)
            weights = _concealment.screen(*self._tables, shown, max(roots - 1, 0), spare, price)
            self.logs, self._hopes = self.logs + reading.prior.by_node + weights
        else:
            self.logs += reading.prior.at(reading.degree)
        self.total = log_sum(self.logs)

    def _admit_strays(self) -> float:
        """Let infection arrive other than by a known tie; returns the log of the chance that
        this spared everyone else, of whom a list of cases may show few."""
        scene, regime, growth = self.reading.scene, self.regime, self._growth
        # The rates below are those of the last round; this turns one into a total.
        all_rounds = (1 - growth ** -(self.spread.rounds + 1)) / (1 - 1 / growth)
        unseen = scene.inside * scene.mean_lost * scene.size * self.reading.genuine / scene.n
        by_tie = regime.missing / (1 - regime.missing) * unseen * self.spread.p / growth
        from_outside = regime.outside * self.reading.genuine / all_rounds
        anyone = (scene.pull + 1 / scene.size) / 2
        self._causes[OUTSIDE] = by_tie * scene.stray_tie_odds + from_outside * anyone + 1e-12
        return float(-(by_tie + from_outside) * all_rounds * max(1 - scene.inside, 0.5))

    def _infer(self, source: int) -> tuple[Floats, bool]:
        scene = self.reading.scene
        tolerance = 0.0 if scene.forest else _TOLERANCE * (4 if scene.large else 1)
        own = local_factors(self._causes, self._times, source, scene.inner)
        log_total, field, settled = propagate(
            *scene.subgraph, *scene.schedule, own, self.spread.p, self.spread.decay, tolerance
        )
        return beliefs(self._causes, self._times, source, own, field, log_total), settled

    @property
    def _tables(self) -> tuple[Floats, Floats, Floats, Ints]:
        reading = self.reading
        return reading.scene.lost, reading.prior.by_degree, _concealment.BUDGET, reading.degree

    def check(self, margin: float) -> None:
        """Run again for each node within `margin` of the best, with that node fixed as source."""
        scene = self.reading.scene
        if scene.forest and not self.regime.concealed:
            return
        most = _MOST_CHECKED // 3 if scene.large else _MOST_CHECKED
        leading = _leaders(self.logs, margin, most)
        if self._hopes is not None:
            leading |= _leaders((self.logs + self._hopes) / 2, margin, most)
        chosen = np.flatnonzero(leading)
        if not len(chosen):
            return
        better = np.array([self._with_source(node) for node in chosen.tolist()])
        self.settled = 2 * self._calm >= len(chosen)
        changes = np.sort(better - self.logs[chosen])
        correction = np.full(scene.n, changes[(len(changes) - 1) // 2])
        correction[chosen] = better - self.logs[chosen]
        self.correction = correction
        self.shift(correction)

    def shift(self, change: Floats | float) -> None:
        """Add `change` to the log probabilities."""
        self.logs = self.logs + change
        self.total = log_sum(self.logs)

    def tempered(self, trust: float) -> Floats:
        """`logs` with the likelihood raised to the power `trust`."""
        prior = self.reading.prior.at(self.reading.degree) + self._log_prior
        logs: Floats = trust * self.logs + (1 - trust) * prior if trust < 1 else self.logs
        return logs

    def _with_source(self, node: int) -> float:
        scene, prior, degree = self.reading.scene, self.reading.prior, self.reading.degree[node]
        if self.regime.concealed:
            odds, shown = scene.tie_odds(node), degree - scene.boundary[node]
            price = _concealment.marginal_price(
                scene.lost, prior.by_degree, degree, shown, scene.parts - 1
            )
            price = min(price, _MOST_SPARE_TIES / (float(odds.sum()) + 1e-9))
            self._causes[HIDDEN] = price * odds
        result, settled = self._infer(node)
        self.checked[node] = result
        if self.regime.concealed:
            indptr, indices, _ = scene.subgraph
            kept = indices[indptr[node] : indptr[node + 1]]
            weight = _concealment.log_weight(
                *self._tables, scene.part, node, kept, shown, result[HIDDEN], price
            )
        else:
            weight = math.log(prior.by_degree[degree])
        log = float(result[AS_SOURCE, node] + self._base + prior.by_node[node] + weight)
        self._calm += settled
        return log if settled else min(log, float(self.logs[node]))

    @property
    def strays(self) -> float:
        """About how many infections came other than by a known tie."""
        details = self.details  # a screening run counts the source among them
        return float((details[OUTSIDE] + details[HIDDEN]).sum()) - (not self.checked)

    @property
    def details(self) -> Floats:
        """Each node's OUTSIDE, HIDDEN and FAKE probabilities, averaged over the likely sources."""
        if not self.checked:
            return self.screened
        logs = self.logs[list(self.checked)]
        mean: Floats = np.tensordot(np.exp(logs - log_sum(logs)), list(self.checked.values()), 1)
        return mean
