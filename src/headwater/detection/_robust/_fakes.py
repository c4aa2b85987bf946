"""How much more likely each node's ties are if it was planted."""

from __future__ import annotations

import math

import numpy as np

from headwater._core.jit import inline, kernel
from headwater._core.types import Floats, Ints
from headwater.detection._robust._scene import Scene
from headwater.detection._robust._structure import core_numbers

_A, _B = 3.0, 0.3


@inline
def _log_urn(infected: float, others: float, a: float, b: float) -> float:
    """The log probability of one sequence of ties from a Pólya urn that starts with a and b."""
    drawn = math.lgamma(a + infected) + math.lgamma(b + others) - math.lgamma(a) - math.lgamma(b)
    return drawn + math.lgamma(a + b) - math.lgamma(a + b + infected + others)


@kernel
def _log_ratios(
    indptr: Ints,
    indices: Ints,
    core: Ints,
    degree: Ints,
    share: float,
    firmness: float,
    a: float,
    b: float,
) -> Floats:
    ratios = np.empty(len(core))
    for v in range(len(core)):
        made = 0.0
        for edge in range(indptr[v], indptr[v + 1]):
            w = indices[edge]
            lead = core[v] * (degree[w] + 1) - core[w] * (degree[v] + 1)
            made += 1.0 if lead > 0 else 0.5 if lead == 0 else 0.0
        made = min(made, core[v])
        others = degree[v] - (indptr[v + 1] - indptr[v])
        ratios[v] = _log_urn(made, others, a, b)
        ratios[v] -= _log_urn(made, others, share * firmness, (1 - share) * firmness)
    return ratios


def fake_ratios(scene: Scene) -> Floats | None:
    crossing = int(scene.boundary.sum())
    if not crossing:
        return None
    indptr, indices, _ = scene.subgraph
    uninfected = len(scene.network[1]) - int(scene.degree.sum())
    share = min(max(crossing / uninfected, scene.n / scene.size), 0.99)
    firmness = 1 / min(max(scene.clustering, 0.01), 0.9) - 1
    core = core_numbers(indptr, indices)
    logs = _log_ratios(indptr, indices, core, scene.degree, share, firmness, _A, _B)
    return np.exp(np.minimum(logs, 25))
