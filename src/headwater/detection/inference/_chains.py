"""Several Markov chains run side by side until they agree on the first case."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from headwater._core.parallel import in_pieces, progress, showing_progress
from headwater._core.types import Floats, Ints
from headwater.detection.inference._posterior import Posterior, Transmissions

_LONGEST_CALL = 2e8  # nanoseconds, roughly, between two chances to stop on Ctrl-C
_ROUNDS = 16
_LEAST_ROUNDS = 4
_SETTLED = 0.03
_UNSETTLED = 0.2


class Chain(Protocol):
    """`first` counts how often each case was the first in the sweeps that were recorded."""

    first: Floats

    def advance(self, sweeps: int, record: bool) -> None: ...


class Agreement(NamedTuple):
    """The pooled probabilities of being first, and the share that sampling may have misplaced."""

    first: Floats
    error: float

    def under(self, prior: Floats | None) -> Agreement:
        """With nothing left for those whom the prior rules out."""
        first = self.first if prior is None else self.first * (prior > 0)
        return Agreement(first / first.sum(), self.error)

    def posterior(self, cases: Ints, infectors: Ints, chances: Floats) -> Posterior:
        """With these sampled transmissions, scaled down where they leave too little for `first`."""
        n = len(self.first)
        inside = np.maximum(np.bincount(cases, chances, n), 1e-300)
        chances = chances * np.minimum((1 - self.first) / inside, 1)[cases]
        kept = chances > 0
        return Posterior(
            self.first,
            np.clip(1 - np.bincount(cases, chances, n), self.first, 1),
            Transmissions(cases[kept], infectors[kept].astype(np.int64), chances[kept]),
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        if self.error < _UNSETTLED:
            return ()
        return (
            f"The calculation did not settle: about {self.error:.0%} of the probability may be "
            "misplaced, so it was spread more evenly. Treat the order of close cases as a tie.",
        )


def run_chains(
    chains: Sequence[Chain], sweeps: int, *, cost: float, title: str, burn_in: float = 1 / 8
) -> Agreement:
    """Run each chain for at most `sweeps` of `cost` nanoseconds, of which a share is `burn_in`."""
    length = max(sweeps // _ROUNDS, 1)
    at_once = max(int(_LONGEST_CALL / cost), 1)

    def stepper(count: int, record: bool) -> Callable[[int, int], None]:
        def step(start: int, stop: int) -> None:
            for chain in chains[start:stop]:
                chain.advance(count, record)

        return step

    with progress(title, _ROUNDS * length) as advance, showing_progress(None):
        for number in range(_ROUNDS):
            for done in range(0, length, at_once):
                count = min(at_once, length - done)
                work = stepper(count, number >= _ROUNDS * burn_in)
                list(in_pieces(work, len(chains), cost=cost * count, title=title))
                advance(count)
            if number >= _ROUNDS * burn_in + _LEAST_ROUNDS and agreement(chains).error < _SETTLED:
                break
    return agreement(chains)


def agreement(chains: Sequence[Chain], promise: Floats | None = None) -> Agreement:
    """Pool the chains. The less they agree, the more is kept for cases that none of them tried.

    The error is the expected total variation between the pooled estimate and the truth. The share
    kept back is the chance that the next of so many independent draws would be a new case. It is
    shared out in proportion to `promise`, or else evenly.
    """
    shares = np.array([chain.first / chain.first.sum() for chain in chains])
    mean, variance = shares.mean(axis=0), shares.var(axis=0, ddof=1) / len(chains)
    error = float(np.sqrt(variance / (2 * np.pi)).sum())
    draws = max((mean * (1 - mean)).sum(), 1e-6) / max(variance.sum(), 1e-12)
    unseen = max(float((mean * np.exp(-draws * mean)).sum()), 1e-6)
    spread = 1 / len(mean) if promise is None else promise / promise.sum()
    return Agreement((1 - unseen) * mean + unseen * spread, error)
