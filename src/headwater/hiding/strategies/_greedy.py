"""An evader who knows the seeker's detector and tries each edit before making one."""

from __future__ import annotations

import numpy as np

from headwater._core.errors import InputError
from headwater._core.parallel import progress
from headwater.detection import Snapshot, detector
from headwater.hiding._moves import Move
from headwater.hiding._standing import Standing, quietly, standing
from headwater.hiding.strategies._request import Request
from headwater.hiding.strategies._rewiring import addable, removable
from headwater.network import Graph, assemble, labels_of


def moves(request: Request) -> list[Move]:
    """At each step add or remove the tie that leaves the evader with the worst rank.

    The ties on offer are those of the ``add-*`` and ``remove-*`` strategies, and none is edited
    twice. Among edits of equal rank it takes the one that brings it nearest to being overtaken,
    then any at random.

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

    def standing_in(graph: Graph) -> Standing:
        seen = Snapshot(assemble(graph, labels_of(start.network)), start.nodes)
        return standing(seeker.rank(seen, request.model, request.seed), position, seeker.logs)

    graph = start.graph
    edited: list[int] = []
    walk: list[Move] = []
    steps = min(request.budget, len(start) - 1)
    with progress("Trying edits", steps) as advance, quietly():
        standings = [standing_in(graph)]
        for _ in range(steps):
            adds = addable(graph, start.nodes, evader)
            removes = removable(graph, start.nodes, evader, request.keep_connected)
            others = request.rng.permutation(np.setdiff1d(np.append(adds, removes), edited))
            if not len(others):
                break
            edges = [np.array([[evader, other]]) for other in others]
            outcomes = [standing_in(graph.toggled(edge)) for edge in edges]
            best = outcomes.index(max(outcomes))
            graph = graph.toggled(edges[best])
            edited.append(int(others[best]))
            standings.append(outcomes[best])
            walk.append(
                Move(added=edges[best]) if edited[-1] in adds else Move(removed=edges[best])
            )
            advance(1)

    kept = standings.index(max(standings))
    reason = "no further edit it tried would help" if kept < len(walk) else "no tie left to edit"
    return walk[:kept] + [Move(note=f"{reason}, so nothing changed")] * (request.budget - kept)
