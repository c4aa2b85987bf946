"""The work limit of exact search."""

from __future__ import annotations

from headwater._core.parallel import Advance


class OutOfWorkError(Exception):
    """The search has to stop here."""


class Work:
    """A count of steps taken. It counts no time, so a search stops at the same place everywhere."""

    def __init__(self, limit: int, advance: Advance = lambda done: None) -> None:
        self.limit = limit
        self.done = 0
        self._advance = advance

    def spend(self, steps: int = 1) -> None:
        if self.done + steps > self.limit:
            raise OutOfWorkError
        self.done += steps
        self._advance(steps)
