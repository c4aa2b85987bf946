"""Strategies that lie about the evader's own onset, and may then deny its ties."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from headwater.detection import Snapshot
from headwater.hiding._moves import Move
from headwater.hiding.strategies import _rewiring
from headwater.hiding.strategies._request import Request
from headwater.observations import Time


def later_onsets(snapshot: Snapshot, evader: int) -> list[Time]:
    """The onsets that the evader could claim, in order: those of other cases, after its own.

    Only those from the first quarter of the dated cases on count, since an earlier one would
    leave it among the first. Borrowing a recorded onset keeps the unit and the precision.
    """
    onsets, others = snapshot.onsets, snapshot.nodes != evader
    dated = np.flatnonzero(others & ~np.isnan(onsets))
    dated = dated[np.argsort(onsets[dated], kind="stable")][len(dated) // 4 :]
    later = dated[~(onsets[dated] <= onsets[~others][0])]
    return [snapshot.seen.onsets[snapshot.labels[position]] for position in later.tolist()]


def is_dated(snapshot: Snapshot, evader: int) -> bool:
    return not np.isnan(snapshot.onsets[snapshot.nodes == evader][0])


def moves(request: Request, *, lie: str, remove: str | None = None) -> list[Move]:
    """``delay`` or ``withhold`` the onset in the first step; `remove` a tie in each later one."""
    if not request.budget:
        return []
    first = _delay(request) if lie == "delay" else _withhold(request)
    rest = replace(request, budget=request.budget - 1)
    if remove is not None:
        return [first, *_rewiring.moves(rest, remove=remove)]
    idle = Move(note=first.note or "its onset is altered already, so nothing changed")
    return [first, *[idle] * rest.budget]


def _delay(request: Request) -> Move:
    if not (later := later_onsets(request.snapshot, request.evader)):
        return Move(note="no other case has a later onset to copy, so nothing changed")
    return Move(onsets=((request.evader, later[request.rng.integers(len(later))]),))


def _withhold(request: Request) -> Move:
    if not is_dated(request.snapshot, request.evader):
        return Move(note="it has no onset to withhold, so nothing changed")
    return Move(onsets=((request.evader, None),))
