"""All accounts taken together."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from headwater._core.types import Floats
from headwater.detection._robust._account import Account, log_sum
from headwater.detection._robust._chance import log_chance
from headwater.detection._robust._reading import Reading
from headwater.detection._robust._search import checked
from headwater.detection._robust._spread import Spread

# Errors of the model and of the approximation add up over the nodes, so the likelihood of a
# cascade much larger than this is tempered.
_LARGE_IF_GIVEN, _LARGE_IF_FITTED = 300.0, 100.0
# The least share by which ties must shorten the description of the infected set.
_USEFUL_IF_GIVEN, _USEFUL_IF_FITTED = -0.03, 0.03


class Posterior:
    """The `accounts` that matter, their `weights`, and each node's probability as the source.

    `given` is the user's spread, if any, and `fake` each node's chance of being fake if any is.
    `aimless` is the probability that ties say nothing useful about who was infected.
    """

    def __init__(
        self, seen: Reading, accounts: list[Account], given: Spread | None, fake: Floats
    ) -> None:
        self.seen, self.given, self.fake = seen, given, fake
        size = max(accounts, key=lambda account: account.total).reading.genuine
        self.trust = (1 + size / (_LARGE_IF_GIVEN if given else _LARGE_IF_FITTED)) ** -0.4
        self.accounts = checked(accounts, self.trust)
        tempered = [account.tempered(self.trust) for account in self.accounts]
        totals = np.array([log_sum(logs) for logs in tempered])
        total = log_sum(totals)
        self.weights = np.exp(totals - total)
        self.best = self.accounts[int(self.weights.argmax())]
        self.aimless = self._aimless()
        self.planted = float(self.weights @ [a.reading.planted for a in self.accounts])

        explained = np.zeros(seen.scene.n)
        for account, logs in zip(self.accounts, tempered, strict=True):
            explained[account.reading.positions] += np.exp(logs - total)
        fallback = self._fallback()
        self.probabilities: Floats = (1 - self.aimless) * explained + self.aimless * fallback

    def chance(self, holds: Callable[[Account], bool]) -> float:
        """The probability of the accounts for which `holds` is true."""
        pairs = zip(self.accounts, self.weights.tolist(), strict=True)
        return (1 - self.aimless) * math.fsum(weight for account, weight in pairs if holds(account))

    def _aimless(self) -> float:
        """Ties must explain clearly more than degrees alone do, or the model is not believed."""
        best = self.best
        scene = best.reading.scene
        if scene.n < 5 or not scene.boundary.any() or 2 * scene.n > scene.size:
            return 1e-6
        by_ties = best.total - best.reading.log_weight - math.log(scene.size)
        gain = 1 - by_ties / log_chance(scene)
        gain -= _USEFUL_IF_GIVEN if self.given else _USEFUL_IF_FITTED
        return 1e-6 + (1 - 2e-6) / (1 + math.exp(min(max(gain / 0.015, -30), 30)))

    def _fallback(self) -> Floats:
        """The prior. Under "degree" it rises with degree, since hubs catch things first."""
        reading = self.best.reading
        logs = reading.prior.at(reading.degree)
        if reading.prior.follows_degree:
            logs = np.log1p(reading.degree)
        weights = 1e-9 * np.exp(self.seen.prior.by_node)  # a node that looks fake is still possible
        weights[reading.positions] = np.exp(logs)
        fallback: Floats = weights / weights.sum()
        return fallback
