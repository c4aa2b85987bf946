"""How much more likely each node's ties are if it was planted."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from headwater._core.jit import inline, kernel
from headwater._core.types import Floats, Ints
from headwater.detection._robust._scene import Scene
from headwater.detection._robust._structure import core_numbers

_A, _B = 3.0, 0.3
_GENUINE = 0.4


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
            lead = core[v] * (3 * degree[w] - 2 * (indptr[w + 1] - indptr[w]) + 1) - core[w] * (
                3 * degree[v] - 2 * (indptr[v + 1] - indptr[v]) + 1
            )
            made += 1.0 if lead > 0 else 0.5 if lead == 0 else 0.0
        made = min(made, core[v])
        others = degree[v] - (indptr[v + 1] - indptr[v])
        ratios[v] = _log_urn(made, others, a, b)
        ratios[v] -= _log_urn(made, others, share * firmness, (1 - share) * firmness)
    return ratios


class Fakes(NamedTuple):
    """Each node's weight of being fake, if about `count` nodes were planted."""

    weights: Floats
    count: float


def possible_fakes(scene: Scene) -> Fakes | None:
    """The weights, or None if the ties give no reason to think that anything was planted.

    With no uninfected neighbour anywhere, lacking one marks nobody.
    """
    crossing = int(scene.boundary.sum())
    if not crossing:
        return None
    indptr, indices, _ = scene.subgraph
    uninfected = len(scene.network[1]) - len(indices) - crossing
    share = min(max(crossing / uninfected, 1e-9), 0.99)
    share = min(share * 1.5, (1 + share) / 2)
    firmness = 1 / min(max(scene.clustering, 0.01), 0.9) - 1
    core = core_numbers(indptr, indices)
    logs = _log_ratios(indptr, indices, core, scene.degree, share, firmness, _A, _B)
    ratios = np.exp(np.minimum(logs, 25)) / scene.size
    rarity = scene.size / scene.counts[scene.degree]
    count = scene.n / 2
    weights = ratios * count
    for _ in range(6):
        chances = weights / (weights + _GENUINE)
        count = float(chances.sum())
        if count < 2:
            return None
        alike = np.bincount(scene.degree, chances)[scene.degree] - chances
        weights = ratios * count * np.minimum((alike * rarity + 10) / (count - chances + 10), 4)
    return Fakes(weights, count) if np.log1p(weights / _GENUINE).sum() > count + 4 else None
