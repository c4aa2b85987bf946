"""An evader who knows the seeker's detector and tries each edit before making one."""

from __future__ import annotations

import numpy as np

from headwater._core.errors import InputError
from headwater._core.parallel import progress
from headwater.detection import Detector, Snapshot, detector
from headwater.hiding._moves import Move
from headwater.hiding._standing import Standing, quietly, standing
from headwater.hiding._states import applied, rank_state
from headwater.hiding.strategies._lying import is_dated, later_onsets
from headwater.hiding.strategies._request import Request
from headwater.hiding.strategies._rewiring import addable, removable


def moves(request: Request) -> list[Move]:
    """At each step make the edit that leaves the evader with the worst rank.

    The ties on offer are those of the ``add-*`` and ``remove-*`` strategies, and none is edited
    twice. If the seeker uses onsets, one step may delay or withhold the evader's. Among edits of
    equal rank it takes the one that brings it nearest to being overtaken, then any at random.

    When every edit hurts, it supposes the least harmful and goes on, since later ones may
    repay it. It then makes the edits only as far as the best point of that walk, so a plan never
    ends worse than it began, nor worse than the plan for a smaller budget.
    """
    if request.method is None:
        raise InputError(
            "The greedy strategy needs the detector it hides from. "
            "Pass method='rumor' or another, or --method on the command line."
        )
    seeker, start, evader = detector(request.method), request.snapshot, request.evader
    position = int(np.flatnonzero(start.nodes == evader)[0])

    def standing_after(moves: list[Move]) -> Standing:
        rank = rank_state if moves else Detector.rank
        ranking = rank(
            seeker, applied(start, moves), request.model, request.seed, **request.options
        )
        return standing(ranking, position, seeker.logs)

    lies = _lies(start, evader) if "onsets" in seeker.uses else []
    graph = start.graph
    edited: list[int] = []
    walk: list[Move] = []
    steps = min(request.budget, len(start) - 1 + bool(lies))
    with progress("Trying edits", steps) as advance, quietly():
        standings = [standing_after([])]
        for _ in range(steps):
            adds = addable(graph, start.nodes, evader)
            removes = removable(graph, start.nodes, evader, request.keep_connected)
            others = request.rng.permutation(np.setdiff1d(np.append(adds, removes), edited))
            edges = [np.array([[evader, other]]) for other in others]
            offers = [Move(added=e) if e[0, 1] in adds else Move(removed=e) for e in edges] + lies
            if not offers:
                break
            outcomes = [standing_after([*walk, offer]) for offer in offers]
            best = outcomes.index(max(outcomes))
            if best < len(edges):
                graph = graph.toggled(edges[best])
                edited.append(int(others[best]))
            else:
                lies = []
            standings.append(outcomes[best])
            walk.append(offers[best])
            advance(1)

    kept = standings.index(max(standings))
    reason = "no further edit it tried would help" if kept < len(walk) else "no tie left to edit"
    return walk[:kept] + [Move(note=f"{reason}, so nothing changed")] * (request.budget - kept)


def _lies(start: Snapshot, evader: int) -> list[Move]:
    """Withholding its onset, or claiming the first, the middle or the last of those it could."""
    later = later_onsets(start, evader)
    claims = dict.fromkeys(later[place] for place in (0, len(later) // 2, -1) if later)
    times = [*claims, *[None] * is_dated(start, evader)]
    return [Move(onsets=((evader, time),)) for time in times]
