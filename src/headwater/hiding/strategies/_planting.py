"""Strategies that plant confederates, one a step, and tie each to supporters."""

from __future__ import annotations

import numpy as np

from headwater._core.errors import InputError, counted
from headwater.hiding._moves import Move
from headwater.hiding.strategies._request import Request

_MOST_EDGES = 20_000_000


def moves(request: Request, *, choice: str, clique: bool) -> list[Move]:
    """Tie each confederate to `links` supporters and, in a `clique`, to those planted before it.

    ``hub`` always takes the supporters of highest degree; ``degree`` takes those of highest
    degree among the least used; ``random`` takes any. Ties break at random, once for the plan.
    """
    snapshot, rng = request.snapshot, request.rng
    others = snapshot.nodes != request.evader
    supporters, degrees = snapshot.nodes[others], snapshot.degrees[others]
    links = min(request.links, len(supporters))
    if not links:
        return [Move(note="no other infected node can support a confederate")] * request.budget
    if request.budget * (links + clique * request.budget // 2) > _MOST_EDGES:
        raise InputError(f"That plan would add over {_MOST_EDGES:,} edges. Lower the budget.")
    note = f"only {counted(links, 'supporter')} to link to" if links < request.links else ""

    # Fractions break ties between equal degrees; a use outweighs any difference in degree.
    priority = degrees + rng.random(len(supporters))
    use_weight = degrees.max() + 1
    first = snapshot.graph.n
    result = []
    for confederate in range(first, first + request.budget):
        if choice == "random":
            chosen = rng.choice(len(supporters), links, replace=False)
        else:
            chosen = np.sort(np.argpartition(-priority, links - 1)[:links])
        if choice == "degree":
            priority[chosen] -= use_weight
        contacts = np.append(supporters[chosen], np.arange(first, confederate if clique else first))
        edges = np.column_stack((np.full(len(contacts), confederate), contacts))
        result.append(Move(added=edges, planted=1, note=note))
    return result
