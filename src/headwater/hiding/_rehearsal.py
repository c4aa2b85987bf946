"""Running the seeker's detector on edits that the evader is only considering."""

from __future__ import annotations

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from headwater._core.notes import logger
from headwater._core.parallel import showing_progress
from headwater.detection import Ranking

_RIVALS = 8
_DIGITS = 9  # gaps that differ only by rounding must compare equal


class Cover(NamedTuple):
    """How well the evader is hidden. A greater Cover is a better one."""

    above: int
    tied: int
    leads: tuple[float, ...]  # minus its lead over each of the nodes just below it, nearest first
    modesty: float  # minus its own score


def cover(ranking: Ranking, position: int, logs: bool) -> Cover:
    """The cover of the node at `position`.

    Leads are ratios unless a score is negative: a probability that falls from 0.9999 to 0.999
    has hardly moved, but the runner-up has come ten times closer.
    """
    scores, rank = ranking._values, ranking._ranks[position]
    rivals = np.sort(scores[ranking._ranks > rank])[::-1][:_RIVALS]
    own = scores[position]
    if not logs and scores.min() >= 0:
        with np.errstate(divide="ignore"):
            own, rivals = np.log(own), np.log(rivals)
    leads = tuple(round(gap, _DIGITS) for gap in (rivals - own).tolist())
    tied = int(ranking._tied[position]) - 1
    return Cover(int(rank) - 1, tied, leads, round(-float(own), _DIGITS))


@contextmanager
def rehearsing() -> Iterator[None]:
    """Hold back a detector's notes and progress, which concern networks that nobody will see."""
    thread = threading.get_ident()

    def from_elsewhere(record: logging.LogRecord) -> bool:
        return record.thread != thread

    logger.addFilter(from_elsewhere)
    try:
        with showing_progress(None):
            yield
    finally:
        logger.removeFilter(from_elsewhere)
