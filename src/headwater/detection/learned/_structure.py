"""Features of the ties alone. Each costs a pass over the ties, and none depends on labels."""

from __future__ import annotations

import math

import numpy as np

from headwater._core.types import Floats, Ints
from headwater.detection.inference._ties import Matrix, Ties, matrix

_CROWD = 15  # a well-connected source is the best connected of this many random nodes


def soft_log(values: Floats, scale: float) -> Floats:
    """A logarithm that is 0 at 0 and straight below `scale`."""
    logs: Floats = np.log1p(values / scale)
    return logs


def _degree_shares(degrees: Ints, most: int) -> tuple[Floats, Floats]:
    """How many nodes have each degree, and what share. No degree up to `most` is impossible."""
    counts = np.bincount(degrees, minlength=most + 1).astype(float) + 0.1
    return counts, counts / counts.sum()


def well_connected(degree: Ints, everyone: Ints) -> Floats:
    """How much likelier than average a node of each `degree` is to be a well-connected source."""
    share = _degree_shares(everyone, int(degree.max()) + 6)[1]
    at_most, share = np.cumsum(share)[degree], share[degree]
    odds: Floats = (at_most**_CROWD - (at_most - share) ** _CROWD) / share
    return odds


def before_cutting(ties: Ties, cut: int) -> tuple[Floats, Floats]:
    """The log odds that each case had `cut` more ties, for any source and a well-connected one.

    They count the ways to choose the ties, and compare how common the two degrees are.
    """
    degree = ties.degree.astype(np.int64)
    share = _degree_shares(ties.network_degrees, int(degree.max()) + cut + 6)[1]
    ways = np.log(ties.degree[:, None] + np.arange(1, cut + 1)).sum(axis=1)
    anyone = ways + np.log(share[degree + cut] / share[degree])
    return anyone, anyone + np.log(well_connected(degree + cut, ties.network_degrees) + 0.02)


def degree_features(ties: Ties) -> dict[str, Floats]:
    """A case's degree beside the network's. A source that cut ties may have a rare one."""
    degree, inside = ties.degree.astype(np.int64), ties.degree - ties.well
    counts, share = _degree_shares(ties.network_degrees, int(degree.max()) + 6)
    at_most = np.cumsum(share)
    below = at_most[degree] - share[degree]
    among_cases = np.bincount(degree)[degree]
    return {
        "degree": np.log1p(ties.degree),
        "ties to cases": np.log1p(inside),
        "ties to well nodes": np.log1p(ties.well),
        "share of ties to cases": (inside + 0.1) / (ties.degree + 0.2),
        "no tie to a case": inside == 0,
        "no tie to a well node": ties.well == 0,
        "degree quantile": below + share[degree] / 2,
        "well connected": soft_log(well_connected(degree, ties.network_degrees), 0.02),
        "rarity of degree": soft_log(share[degree], 1e-3),
        "share of lower degrees": soft_log(below, 1e-3),
        "next degree up": np.log(share[degree + 1] / share[degree]),
        "five degrees up": np.log((at_most[degree + 5] - at_most[degree]) / share[degree]),
        "cases of this degree": np.log(among_cases),
        "cases among this degree": among_cases / np.maximum(counts[degree], among_cases),
    }


def neighbourhood_features(ties: Ties) -> dict[str, Floats]:
    """Pieces, triangles, and the common neighbours that hint at missing ties."""
    n, parts, pairs = ties.n, ties.snapshot.subgraph.components, ties.indirect
    size, outside = parts.sizes[parts.member], ~ties.inside
    elsewhere = parts.member[pairs.first] != parts.member[pairs.second]
    degree, exposed = ties.node_degree[ties.head], ties.exposed[ties.head]
    shared, slots = (exposed - 1) / np.maximum(degree - 1, 1), ties.degree + 0.5

    def total(values: Floats) -> Floats:
        return np.bincount(pairs.first, values, n).astype(float)

    strongest = np.zeros(n)
    np.maximum.at(strongest, pairs.first, pairs.overlap * ~pairs.tied)
    return {
        "size of piece": np.log(size),
        "share in piece": size / n,
        "triangles": total(pairs.overlap * pairs.tied) / slots,
        "ties in a triangle": total(pairs.tied.astype(float)) / (ties.degree - ties.well + 0.5),
        "well nodes shared with ties": soft_log(total(pairs.bridges * pairs.tied) / slots, 0.1),
        "overlap without a tie": soft_log(total(pairs.overlap * ~pairs.tied), 0.1),
        "strongest such overlap": soft_log(strongest, 0.1),
        "overlap with other pieces": soft_log(total(pairs.overlap * elsewhere), 0.1),
        "well contacts' other cases": ties.sum(shared * outside) / (ties.well + 0.5),
        "well contacts' degree": ties.sum(np.log(degree) * outside) / (ties.well + 0.5),
        "contacts' degree": ties.sum(np.log(degree)) / slots,
    }


def walk_features(ties: Ties) -> dict[str, Floats]:
    """How deep a case lies among the cases, by walks along ties and through well contacts."""
    steps = ties.adjacency
    through = matrix(ties.tail, ties.head, (~ties.inside).astype(float), (ties.n, len(ties.nodes)))
    back, slots = through.T, ties.degree + 0.5
    found, stays, wanders = {}, np.ones(ties.n), np.ones(ties.n)
    for step in range(1, 9):
        stays = steps @ stays / slots
        returning = through @ (back @ wanders / np.maximum(ties.node_degree, 1))
        wanders = (steps @ wanders + returning) / slots
        if step in (2, 4, 8):
            found[f"walks that stay, {step}"] = _relative(stays)
            found[f"walks that return, {step}"] = _relative(wanders)
    return found | _centralities(steps, ties.degree - ties.well)


def _centralities(steps: Matrix, inside: Floats) -> dict[str, Floats]:
    found, walks, root = {}, np.ones(len(inside)), np.sqrt(inside + 1)
    spreading = walks
    for step in range(1, 9):
        walks = walks + steps @ walks
        walks /= walks.max()
        spreading = spreading + steps @ (spreading / root)
        if step in (2, 8):
            found[f"walks, {step}"] = _relative(walks)
            found[f"damped walks, {step}"] = _relative(spreading)
    return found


def _relative(values: Floats) -> Floats:
    return soft_log(values / (values.max() + 1e-300), 0.05)


def detail_features(ties: Ties, strengths: Floats) -> dict[str, Floats]:
    """States, named infectors, direction and weights."""
    n, recovered, (tail, head) = ties.n, ties.snapshot.recovered, ties.links
    backward, inside = ties.backward[ties.inside], strengths[ties.inside]
    return {
        "recovered": np.zeros(n) if recovered is None else recovered.astype(float) - 0.5,
        "infectors named": np.log1p(np.bincount(ties.head[ties.named], minlength=n)),
        "times named": np.log1p(ties.sum(ties.named)),
        "one-way ties in": np.log1p(np.bincount(tail, backward, n)),
        "one-way ties out": np.log1p(np.bincount(head, backward, n)),
        "strength in": np.log((np.bincount(head, inside, n) + 0.1) / (ties.exposed[:n] + 0.1)),
        "strength out": np.log((ties.sum(strengths) + 0.1) / (ties.degree + 0.1)),
    }


def network_features(ties: Ties) -> dict[str, float]:
    """The network, and how the cases lie in it."""
    degrees, n, links = ties.network_degrees, ties.n, len(ties.links[0])
    ends, pieces = float(degrees.sum()) + 1, ties.snapshot.subgraph.n_components
    by_chance = (ties.degree.sum() ** 2 - (ties.degree**2).sum()) / ends
    recovered = ties.snapshot.recovered
    return {
        "cases": math.log(n),
        "nodes for each case": math.log(len(degrees) / n),
        "mean degree": math.log1p(ends / len(degrees)),
        "spread of degrees": math.log1p(float(degrees.std() / (degrees.mean() + 0.1))),
        "nodes with few ties": math.log(float((degrees <= 1).mean()) + 1e-3),
        "traced": ties.traced,
        "pieces": math.log(pieces),
        "pieces for each case": (pieces - 1) / n,
        "cycles": math.log(0.02 + (links / 2 - n + pieces) / n),
        "ties beyond chance": math.log((links + 1) / (by_chance + 1)),
        "cases' degree": math.log((ties.degree.mean() + 0.1) * len(degrees) / (ends + 0.1)),
        "well contacts a case": math.log1p((len(ties.nodes) - n) / n),
        "well contacts' degree": math.log(ties.node_degree[n:].mean() if not ties.traced else 1),
        "states": recovered is not None,
        "share recovered": 0.0 if recovered is None else float(recovered.mean()),
        "share with a claim": float(ties.claims.mean()),
    }
