"""Strategies that plant confederates, one a step, and tie each to supporters."""

from __future__ import annotations

import itertools

import numpy as np

from headwater._core.errors import InputError, counted
from headwater.hiding._moves import Move
from headwater.hiding.strategies._request import Request
from headwater.network import NO_EDGES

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

    priority = degrees + rng.random(len(supporters))  # the fractions break ties
    chosen = np.empty((request.budget, links), np.int64)
    if choice == "random":
        for row in chosen:
            row[:] = rng.choice(len(supporters), links, replace=False)
    else:
        # Going down this order, round and round, uses all equally often.
        order = np.argsort(-priority)
        turns = np.arange(chosen.size).reshape(chosen.shape)
        chosen = np.sort(order[turns % (links if choice == "hub" else len(order))])

    confederates = snapshot.graph.n + np.arange(request.budget)
    counts = links + clique * np.arange(request.budget)
    bounds = np.append(0, counts.cumsum())
    edges = np.empty((bounds[-1], 2), np.int64)
    edges[:, 0] = confederates.repeat(counts)
    edges[:, 1] = np.arange(len(edges)) - (bounds[:-1] + links - snapshot.graph.n).repeat(counts)
    edges[bounds[:-1, None] + np.arange(links), 1] = supporters[chosen]
    spans = itertools.pairwise(bounds.tolist())
    return [Move(edges[start:stop], NO_EDGES, 1, note) for start, stop in spans]
