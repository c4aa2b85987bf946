"""The work limit of exact search."""

from __future__ import annotations

from collections.abc import Sized

from headwater._core.parallel import Advance

_EDITS_A_STEP = 50


class OutOfWorkError(Exception):
    """The search has to stop here."""


class Work:
    """A count of steps taken. It counts no time, so a search stops at the same place everywhere."""

    def __init__(self, limit: int, advance: Advance = lambda done: None) -> None:
        self.limit = limit
        self.done = 0
        self._advance = advance

    def examine(self, edits: Sized) -> None:
        """Pay for looking at a plan: one step, or more for a long one."""
        self.spend(1 + len(edits) // _EDITS_A_STEP)

    def spend(self, steps: int) -> None:
        if self.done + steps > self.limit:
            raise OutOfWorkError
        self.done += steps
        self._advance(steps)
