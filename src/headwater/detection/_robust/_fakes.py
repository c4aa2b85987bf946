"""How much more likely each node's ties are if it was planted."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from headwater._core.jit import inline, kernel
from headwater._core.types import Floats, Ints
from headwater.detection._robust._scene import Scene
from headwater.detection._robust._structure import closed_shares, core_numbers

# A planted node's ties come from an urn that starts with this much "infected", and with a little
# "uninfected" or, if it is camouflaged, a good deal.
_INWARD, _OUTWARDS = 3.0, (0.3, 2.0)
_GENUINE = 0.4  # a typical chance that a real node among infected neighbours is infected too
_LEAST_GAIN = 4.0
_CLUSTERED, _LEAST_NATIVE = 0.1, 5  # the clustering and core number that show tight communities
_COMMUNITY = 0.15  # the firmness of their members
_LEAST_KNOT = 9  # a smaller tight group could be a household or a ward
_KNOT_WEIGHT = 100.0


class Fakes(NamedTuple):
    """Each node's weight of being fake, if about `number` of them are, and the log odds of that."""

    weights: Floats
    number: float
    gain: float = 0.0


@inline
def _log_urn(infected: float, others: float, a: float, b: float) -> float:
    """The log probability of one sequence of ties from a Pólya urn that starts with a and b."""
    drawn = math.lgamma(a + infected) + math.lgamma(b + others) - math.lgamma(a) - math.lgamma(b)
    return drawn + math.lgamma(a + b) - math.lgamma(a + b + infected + others)


@kernel
def _ratios(
    indptr: Ints,
    indices: Ints,
    core: Ints,
    boundary: Ints,
    share: float,
    firmness: Floats,
    outward: float,
) -> Floats:
    """The likelihood ratio, planted against real, of where each node's ties lead.

    A real node's tie leads to an infected node with probability `share`, and the less `firmness`
    the more its ties go together. A tie between infected nodes counts against one end only, the
    one that is more wrapped up in its core, so that supporters do not look planted.
    """
    wrapped, ratios = np.empty(len(core)), np.empty(len(core))
    for v in range(len(core)):
        wrapped[v] = core[v] / (indptr[v + 1] - indptr[v] + boundary[v] / outward + 1)
        if boundary[v] and outward < 1:
            wrapped[v] /= 3
    for v in range(len(core)):
        made = 0.0
        for edge in range(indptr[v], indptr[v + 1]):
            lead = wrapped[v] - wrapped[indices[edge]]
            made += 1.0 if lead > 0 else 0.5 if lead == 0 else 0.0
        made, others = min(made, float(core[v])), float(boundary[v])
        a, b = share * firmness[v], (1 - share) * firmness[v]
        log = _log_urn(made, 0.0, _INWARD, outward) - _log_urn(made, 0.0, a, b)
        cover = _log_urn(0.0, others, _INWARD + made, outward)
        log += cover - max(_log_urn(0.0, others, a + made, b), cover / 2)  # they only ever clear it
        ratios[v] = math.exp(min(log, 25.0))
    return ratios


def possible_fakes(scene: Scene) -> Fakes | None:
    """The weights, or None if the ties give no reason to think that anything more was planted."""
    core = core_numbers(*scene.subgraph[:2])
    crossing = int(scene.boundary.sum())
    firmness = np.full(scene.n, 1 / min(max(scene.clustering, 0.01), 0.9) - 1)
    found = _turned_inward(scene, core, crossing, firmness) if crossing else None
    if found and scene.clustering > _CLUSTERED:
        # Where tight communities are native, one that was infected whole is no surprise.
        native = core_numbers(*scene.network)[scene.position < 0].max()
        if native >= _LEAST_NATIVE:
            closed = closed_shares(*scene.subgraph[:2])
            firmness[(closed > 0.79) & (core <= 2 * native)] = _COMMUNITY
            found = _turned_inward(scene, core, crossing, firmness)
    return found or (_lone_knot(scene, core) if crossing < scene.n else None)


def _turned_inward(scene: Scene, core: Ints, crossing: int, firmness: Floats) -> Fakes | None:
    """Nodes whose ties keep to the infected more than those of uninfected nodes do."""
    indptr, indices, _ = scene.subgraph
    share = min(crossing / (len(scene.network[1]) - len(indices) - crossing), 0.99)
    share = min(1.5 * share, (1 + share) / 2)  # the uninfected are those who had less exposure
    best = Fakes(firmness, 0.0, _LEAST_GAIN / 2)
    for outward in _OUTWARDS:  # camouflage explains more, so it must do so by far
        ratios = _ratios(indptr, indices, core, scene.boundary, share, firmness, outward)
        found = Fakes(*_estimate(ratios, scene.degree, scene.counts, scene.size, scene.absent))
        best = found if found.gain > 2 * best.gain and found.number >= 1.5 else best
    return best if best.number else None


@kernel
def _estimate(
    ratios: Floats, degree: Ints, counts: Ints, size: int, known: int
) -> tuple[Floats, float, float]:
    """Fakes, by turns estimating who they are, how many, and how their degrees are distributed.

    `known` more were found earlier. Degrees count for little, since an evader can vary them.
    """
    n = len(ratios)
    weights, chances, alike = np.empty(n), np.empty(n), np.empty(len(counts))
    number = gain = 0.0
    for v in range(n):
        weights[v] = ratios[v] * n / (2 * size)
    for _ in range(6):
        number = gain = 0.0
        for v in range(n):
            alike[degree[v]] = 0.0
        for v in range(n):
            chances[v] = weights[v] / (weights[v] + _GENUINE)
            alike[degree[v]] += chances[v]
            number += chances[v]
        for v in range(n):
            typical = (alike[degree[v]] - chances[v]) * size / counts[degree[v]]
            typical = min((typical + 10) / (known + number - chances[v] + 10), 4.0)
            weights[v] = ratios[v] * (known + number) / size * typical
            gain += math.log1p(weights[v] / _GENUINE)
    return weights, number, gain - number


def _lone_knot(scene: Scene, core: Ints) -> Fakes | None:
    """One group far denser than all the rest.

    Where nearly everyone is infected, having no uninfected neighbour marks nobody; this still does.
    """
    top = int(core.max())
    knot = core > 0.6 * top
    if top < _LEAST_KNOT or scene.n - knot.sum() < 10:
        return None
    rest = scene.snapshot.subgraph.induced(np.flatnonzero(~knot))
    if 4 * core_numbers(*rest.csr).max() > top:
        return None
    return Fakes(np.where(knot, _KNOT_WEIGHT, 0.0), float(knot.sum()))
