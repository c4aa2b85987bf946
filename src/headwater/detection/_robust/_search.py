"""Which accounts to consider: each regime that could matter, under a spread given or fitted."""

from __future__ import annotations

import math
from collections.abc import Callable

from headwater.detection._robust._account import Account, Regime
from headwater.detection._robust._reading import Reading
from headwater.detection._robust._spread import MOST_FORCE, Spread, guess_force

CLEAN = Regime(0.45)
THINNED = Regime(0.1, missing=0.2)
CONCEALED = Regime(0.3, concealed=True)
_GAPS = Regime(0.05, missing=0.04)
_IMPORTS = Regime(0.02, outside=0.15)
# A graver regime is tried only if the milder ones that lead to it do well.
_REGIMES = {
    CLEAN: (),
    THINNED: (),
    CONCEALED: (),
    _GAPS: (THINNED,),
    _IMPORTS: (THINNED,),
    Regime(0.02, missing=0.45): (THINNED,),
    Regime(0.02, missing=0.1, outside=0.6): (_IMPORTS,),
    Regime(0.01, missing=0.2, concealed=True): (THINNED, CONCEALED),
}
_WRONG_MODEL = 0.01  # the prior odds that a given model is far off
_NEGLIGIBLE = 6.0  # in log probability, like the next
_PROMISING = 3.0
_ROUNDS = (2, 3, 4, 6, 8, 11, 15)
_FORCE_STEP = 1.5
_LEAST_FORCE = 1e-3
_FITS = 10  # about how many spreads on the grid are plausible beforehand


def _standing(account: Account) -> tuple[bool, float]:
    """Where the messages did not settle, the total can be anything."""
    return account.settled, account.total


def _each_regime(reading: Reading, explain: Callable[[Regime], Account]) -> list[Account]:
    made: dict[Regime, Account] = {}
    for regime, milder in _REGIMES.items():
        best = max((account.total for account in made.values()), default=0.0)
        # The milder regime may itself be ruled out by the degrees, or be far too mild.
        scattered = regime in (_GAPS, _IMPORTS) and reading.scene.parts > 1
        scattered |= regime.outside > 0 and reading.scene.parts > 1 + reading.genuine / 10
        if scattered or all(m in made and made[m].total > best - _PROMISING for m in milder):
            made[regime] = explain(regime)
    return list(made.values())


def with_given(reading: Reading, spread: Spread) -> list[Account]:
    """An account for each regime and, unless all is well, one in which `spread` is wrong."""
    accounts = _each_regime(reading, lambda regime: Account(reading, regime, spread))
    if max(accounts, key=_standing).regime is not CLEAN:
        other = Spread.with_force(guess_force(reading), 8)
        regime = CLEAN if reading.scene.parts == 1 else THINNED
        accounts.append(Account(reading, regime, other, math.log(_WRONG_MODEL)))
    return accounts


def _fit_force(
    reading: Reading, regime: Regime, rounds: int, force: float, once: bool = False
) -> Account:
    """The account with the best force, found by steps from `force` and then a parabola."""
    made: dict[float, Account] = {}

    def total(step: float) -> float:
        tried = force * _FORCE_STEP**step
        if step and not _LEAST_FORCE < tried <= MOST_FORCE:
            return -math.inf
        if step not in made:
            spread = Spread.with_force(tried, rounds, once)
            made[step] = Account(reading, regime, spread, -math.log(_FITS))
        return made[step].total if made[step].settled else -math.inf

    step, way = 0, 1 if total(1) > total(0) else -1
    while total(step + way) > total(step):
        step += way
    below, here, above = total(step - 1), total(step), total(step + 1)
    bend = 2 * here - below - above
    if 0 < bend < math.inf and (above - below) ** 2 > 4 * bend:
        total(step + (above - below) / (2 * bend))
    return max(made.values(), key=_standing)


def with_fitted(reading: Reading) -> list[Account]:
    """Accounts for each number of rounds that fits, with its best force, and for each regime."""
    usual = CLEAN if reading.scene.parts == 1 else THINNED
    start = _ROUNDS.index(6)
    fits = {start: _fit_force(reading, usual, _ROUNDS[start], guess_force(reading))}
    for way in (-1, 1):
        at = start
        while 0 <= at + way < len(_ROUNDS):
            fits[at + way] = _fit_force(reading, usual, _ROUNDS[at + way], fits[at].spread.force)
            at += way
            if fits[at].total < fits[at - way].total + 0.5:
                break
    if reading.scene.boundary.any():  # a spread that died out, rather than one caught midway
        force = fits[start].spread.force / 2
        fits[-1] = _fit_force(reading, usual, _ROUNDS[-1], force, once=True)
    best = max(fits.values(), key=_standing)
    # The other regimes are tried at one length, which stands for as many as the usual one has.
    width = math.log(sum(math.exp(-abs(fit.total - best.total)) for fit in fits.values()))

    def explain(regime: Regime) -> Account:
        if regime is usual:
            return best
        account = Account(reading, regime, best.spread, -math.log(_FITS))
        if regime.outside > 0.5 or account.total > best.total - _PROMISING:
            spread = best.spread
            account = _fit_force(reading, regime, spread.rounds, spread.force, not spread.decay)
        account.shift(width)
        return account

    return _each_regime(reading, explain) + [fit for fit in fits.values() if fit is not best]


def checked(accounts: list[Account], trust: float) -> list[Account]:
    """The accounts that matter, with the best candidates checked.

    Of accounts that differ only in their spread, the best is checked and corrects the others.
    """
    kept: list[Account] = []
    leaders: dict[tuple[bool, Regime], Account] = {}
    best = -math.inf
    sound = {account.spread for account in accounts if account.settled}
    usable = [account for account in accounts if account.spread in sound] or accounts
    for account in sorted(usable, key=lambda account: -account.total):
        scene = account.reading.scene
        # Screening misses the common friends that make a concealed tie likely.
        doubt = 4 * scene.closure * (scene.parts - 1) * account.regime.concealed
        margin = _NEGLIGIBLE / trust + doubt - max(best - account.total, 0)
        if margin <= 0:
            continue
        leader = leaders.setdefault((account.reading.planted, account.regime), account)
        if leader is account:
            account.check(margin)
        else:
            account.shift(leader.correction)
        kept.append(account)
        best = max(best, account.total)
    return kept
