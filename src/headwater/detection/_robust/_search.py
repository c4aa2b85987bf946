"""Which accounts to consider: readings of the snapshot, regimes, and spreads given or fitted."""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

from headwater._core.types import Floats, Label
from headwater.detection._robust._account import Account, Reading, Regime
from headwater.detection._robust._fakes import Fakes, possible_fakes
from headwater.detection._robust._inference import FAKE
from headwater.detection._robust._prior import Prior, make_prior
from headwater.detection._robust._scene import Scene
from headwater.detection._robust._spread import Spread, guess_force

CLEAN = Regime(0.5)
THINNED = Regime(0.25, missing=0.2)
REGIMES = (
    CLEAN,
    THINNED,
    Regime(0.05, missing=0.45),
    Regime(0.02, outside=0.15),
    Regime(0.02, missing=0.1, outside=0.6),
    Regime(0.1, concealed=True),
    Regime(0.01, missing=0.2, concealed=True),
)
_PLANTING = 0.05  # the prior odds that nodes were planted
_WRONG_MODEL = 0.01  # and that the given model is far off
_PLAINLY_FAKE = 0.9
_NEGLIGIBLE = 6.0  # in log probability
_MOST_ACCOUNTS = 6
_ROUNDS = (2, 3, 5, 8, 12, 18)
_FORCE_STEP = 1.5
_MOST_FORCE = 4.0


def as_seen(scene: Scene, prior: Prior) -> Reading:
    """The reading in which every node is genuine."""
    return Reading(scene, prior, np.arange(scene.n), scene.degree, np.zeros(scene.n), scene.n)


def as_planted(
    seen: Reading, fakes: Fakes, spread: Spread | None, by_degree: bool
) -> tuple[Reading, Floats]:
    """The reading in which nodes were planted, and each node's probability of being one.

    The ties say who might be fake; the spread then clears those it cannot do without.
    """
    scene = seen.scene
    genuine = max(scene.n - fakes.count, 1)
    spread = spread or Spread.with_force(guess_force(scene, genuine), 6)
    first = Account(seen._replace(fake=fakes.weights, genuine=genuine), CLEAN, spread, 0.0)
    chances = first.screened[FAKE]
    cut = chances > max(_PLAINLY_FAKE, chances.min())
    kept = np.flatnonzero(~cut)
    rest = scene.without(cut) if cut.any() else scene
    table = make_prior("degree", rest).by_degree if by_degree else np.zeros(len(rest.lost))
    doubtful = np.bincount(rest.subgraph[1], chances[kept][rest.tie_ends()], rest.n)
    log_weight = math.log(_PLANTING) - fakes.count - 0.5 * math.log(fakes.count) - 1
    reading = Reading(
        rest,
        Prior(seen.prior.by_node[kept], table),
        kept,
        rest.degree - np.floor(doubtful + 0.3).astype(np.int64),
        fakes.weights[kept],
        max(float((1 - chances[kept]).sum()), 1),
        log_weight + float(np.log(fakes.weights[cut] / chances[cut]).sum()),
        planted=True,
    )
    return reading, chances


def with_given(reading: Reading, spread: Spread) -> list[Account]:
    """An account for each regime and, unless all is well, some in which `spread` is wrong."""
    accounts = [Account(reading, regime, spread, 0.0) for regime in REGIMES]
    if max(accounts, key=lambda account: account.total).regime is not CLEAN:
        other = Spread.with_force(guess_force(reading.scene, reading.genuine), 9)
        for regime in (CLEAN, THINNED):
            accounts.append(Account(reading, regime, other, math.log(_WRONG_MODEL)))
    return accounts


def with_fitted(reading: Reading) -> list[Account]:
    """Accounts around the spread that fits best, found by climbing a grid of force and rounds."""
    guess = guess_force(reading.scene, reading.genuine)
    made: dict[tuple[Regime, int, int], Account] = {}

    def total(regime: Regime, length: int, step: int) -> float:
        force = guess * _FORCE_STEP**step
        if not 0 <= length < len(_ROUNDS) or force > _MOST_FORCE or step < -8:
            return -math.inf
        if (regime, length, step) not in made:
            spread = Spread.with_force(force, _ROUNDS[length])
            made[regime, length, step] = Account(reading, regime, spread, 0.0)
        account = made[regime, length, step]
        return account.total if account.settled else -1e300

    def climb(regime: Regime, length: int, step: int, lengths: bool) -> tuple[int, int]:
        while True:
            moves = [(length, step), (length, step - 1), (length, step + 1)]
            moves += [(length - 1, step), (length + 1, step)] * lengths
            best = max(moves, key=lambda move: total(regime, *move))
            if total(regime, *best) < total(regime, length, step) + 0.3 or best == moves[0]:
                return length, step
            length, step = best

    length, step = climb(CLEAN if reading.scene.parts == 1 else THINNED, 2, 0, True)
    for regime in REGIMES:
        climb(regime, length, step, False)
    return [account for key, account in made.items() if key[1] == length]


def checked(accounts: list[Account]) -> list[Account]:
    """The accounts that matter, each with its best candidates checked."""
    kept: list[Account] = []
    best = -math.inf
    ranked = sorted(accounts, key=lambda account: (not account.settled, -account.total))
    for account in ranked:
        # Screening misses the common friends that make a concealed tie likely.
        doubt = (
            account.regime.concealed
            * 4
            * account.reading.scene.closure
            * (account.reading.scene.parts - 1)
        )
        margin = _NEGLIGIBLE + doubt - max(best - account.total, 0)
        if margin <= 0:
            continue
        account.check(margin)
        kept.append(account)
        best = max(best, account.total)
    return kept
