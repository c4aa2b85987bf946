"""Localising the information source in a network, by distances alone (Nie and Quinn 2019)."""

from __future__ import annotations

import functools

import numpy as np
from scipy.special import gammainc, gammaincc

from headwater._core.checks import positive
from headwater._core.parallel import in_pieces
from headwater._core.types import Floats, Ints
from headwater.detection._snapshot import Snapshot
from headwater.diffusion import SI, MarkovSIR, Model

_LEAST = 1e-300
_REACHES = 2.0 ** np.arange(-6, 8.1, 0.125)


def score(
    snapshot: Snapshot,
    *,
    model: Model | None = None,
    reach: float | None = None,
    candidates: Ints | None = None,
) -> Floats:
    """The log probability of every node's state, if each were reached along one shortest path.

    A node d hops away is then infected with the probability that d exponential delays have
    passed. `reach` is their rate times the spread's duration. It defaults to what an SI or
    MarkovSIR `model` implies, and otherwise to the likeliest value for each case.
    """
    if reach is None and isinstance(model, SI) and model.rounds:
        reach = model.p * model.rounds or None
    elif reach is None and isinstance(model, MarkovSIR) and model.duration:
        reach = model.infection * model.duration
    reaches = _REACHES if reach is None else np.array([positive("reach", reach)])
    graph = snapshot.graph
    roots = snapshot.nodes if candidates is None else snapshot.nodes[candidates]

    @functools.cache
    def logs(depth: int) -> Floats:
        """For a case and then for any other node, by reach and by hops from 1."""
        hops = np.arange(1, depth + 1)
        chances = [gammainc(hops, reaches[:, None]), gammaincc(hops, reaches[:, None])]
        table: Floats = np.log(np.maximum(np.hstack(chances), _LEAST))
        return table

    def one(root: int) -> float:
        hops = graph.distances(root) + 1
        depth = 1 << int(hops.max()).bit_length()
        everyone, cases = (
            np.bincount(x, minlength=depth + 2) for x in (hops, hops[snapshot.nodes])
        )
        counts = np.concatenate((cases[2:], (everyone - cases)[2:]))
        return float((logs(depth) * counts).sum(axis=1).max() + cases[0] * np.log(_LEAST))

    def some(start: int, stop: int) -> Floats:
        return np.array([one(root) for root in roots[start:stop].tolist()])

    cost = 10 * (graph.n + graph.n_edges) + 30_000
    return np.concatenate([*in_pieces(some, len(roots), cost=cost, title="lisn")])
