"""How well the evader stands under edits that it is only considering."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from headwater._core.notes import collecting_notes
from headwater._core.parallel import showing_progress
from headwater.detection import Ranking, arrays_of

_RIVALS = 8
_DIGITS = 9  # gaps that differ only by rounding must compare equal


class Standing(NamedTuple):
    """How well the evader is hidden. A greater Standing is a better one."""

    above: int
    tied: int
    leads: tuple[float, ...]  # minus its lead over each of the nodes just below it, nearest first
    lowness: float  # minus its own score


def standing(ranking: Ranking, position: int, logs: bool) -> Standing:
    """The standing of the node at `position`.

    Leads are ratios unless a score is negative: a probability that falls from 0.9999 to 0.999
    has hardly moved, but the runner-up has come ten times closer.
    """
    scores, ranks, sizes = arrays_of(ranking)
    rank = ranks[position]
    rivals = np.sort(scores[ranks > rank])[::-1][:_RIVALS]
    own = scores[position]
    if not logs and scores.min() >= 0:
        with np.errstate(divide="ignore"):
            own, rivals = np.log(own), np.log(rivals)
    leads = tuple(round(gap, _DIGITS) for gap in (rivals - own).tolist())
    tied = int(sizes[position]) - 1
    return Standing(int(rank) - 1, tied, leads, round(-float(own), _DIGITS))


@contextmanager
def quietly() -> Iterator[None]:
    """Hold back a detector's notes and progress, which concern networks that nobody will see."""
    with collecting_notes(), showing_progress(None):
        yield
