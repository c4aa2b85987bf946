"""Five reductions to hiding with one confederate (Waniek et al. 2022, Appendix B).

Nodes that a construction adds keep their letters from the proofs.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from typing import Any

from headwater._core.errors import InputError
from headwater.diffusion import SI
from headwater.hiding.hardness._problem import (
    EVADER,
    HidingProblem,
    named,
    network_of,
    path,
    problem_on,
    star,
)
from headwater.hiding.hardness._sources import CoverInstance, GraphInstance
from headwater.network import Network

_LARGEST_CLIQUE = 14  # the construction has about k ** 6 / 2 edges


def _problem(
    network: Network, method: str, supporters: Iterable[str], **rest: Any
) -> HidingProblem:
    return problem_on(network, method=method, confederates=1, supporters=tuple(supporters), **rest)


def closeness(graph: GraphInstance) -> HidingProblem:
    """The confederate, last to pass the evader, does so only if tied to `k` dominating vertices."""
    k = min(graph.k, graph.n)
    network = network_of(
        graph.edges,
        path(EVADER, "x", "u", "w"),
        star("u", named("y", 2 * graph.n + k - 1)),
        star("w", [*named("a", 3), *graph.vertices]),
    )
    return _problem(network, "closeness", graph.vertices, threshold=network.n_nodes, budget=k)


def betweenness(graph: GraphInstance) -> HidingProblem:
    """The confederate passes the evader only if no two of its `k` supporters share a ``gap`` node.

    Repair: a vertex lies between its own gap nodes, so as printed it could pass the evader
    unaided. With `k` isolated vertices every vertex does, and the threshold counts them all.
    """
    if graph.k > _LARGEST_CLIQUE:
        raise InputError(f"This construction grows as k ** 6. Use a k up to {_LARGEST_CLIQUE}.")
    while graph.k < 3:
        graph = graph.with_universal()
    k, graph = graph.k, graph.with_isolated(graph.k)
    tied = set(map(frozenset, graph.edges))
    gaps = (pair for pair in itertools.combinations(graph.vertices, 2) if {*pair} not in tied)
    xs, ys = named("x", k), named("y", k**3)
    network = network_of(
        star("w", [EVADER, "u", *graph.vertices, *xs, *ys]),
        ((f"gap{i}", end) for i, pair in enumerate(gaps, 1) for end in ("w", *pair)),
        itertools.combinations(ys, 2),
        star(EVADER, xs),
        star("u", xs[:2]),
    )
    return _problem(network, "betweenness", graph.vertices, threshold=graph.n + 2, budget=k)


def rumor(cover: CoverInstance) -> HidingProblem:
    """Only a confederate tied to ``w``, ``x`` and an exact cover beats the evader in every tree.

    Repair: the evader is tied to every ``q``, as the tree weights in the proof assume.
    """
    # The proof keeps w below the evader by this inequality; it holds for any sets from k = 17.
    while cover.k < 7 or 2**cover.k < 4 * len(cover.sets) + 6 * cover.k + 10:
        cover = cover.with_triple()
    qs, zs = named("q", cover.k), named("z", 3 * cover.k)
    network = network_of(
        star("w", ["x", EVADER, *named("y", len(cover.sets)), *cover.sets, *qs, *zs]),
        star("x", named("a", 2)),
        star(EVADER, qs),
        itertools.product(zs, cover.elements),
        cover.memberships,
        ((qs[place // 3], element) for place, element in enumerate(cover.elements)),
    )
    return _problem(network, "rumor", ["w", "x", *cover.sets], threshold=1, budget=cover.k + 2)


def random_walk(cover: CoverInstance) -> HidingProblem:
    """``x`` scores 0 unless the confederate brings every element within three hops of it.

    Repair: the elements form a clique, or two of them could be too far apart to score.
    """
    network = network_of(
        path("a", EVADER, "w", "x"),
        star(EVADER, cover.sets),
        cover.memberships,
        itertools.combinations(cover.elements, 2),
    )
    return _problem(
        network,
        "random-walk",
        ["x", *cover.sets],
        threshold=network.n_nodes - 1,
        budget=cover.k + 1,
        infected=tuple(node for node in network if node != "a"),
        model=SI(p=0.5, rounds=3),
    )


def monte_carlo(graph: GraphInstance) -> HidingProblem:
    """``w`` fits better than the evader only if the evader's spread would reach every vertex.

    Repair: the threshold is 1, since ``u`` can never pass the evader.
    """
    spine = (EVADER, "u", "w", "x")
    network = network_of(
        graph.edges, path(*spine), star("x", named("a", graph.n - 1)), nodes=graph.vertices
    )
    return _problem(
        network,
        "monte-carlo",
        [EVADER, *graph.vertices],
        threshold=1,
        budget=graph.k + 1,
        infected=spine,
        model=SI(p=1, rounds=3),
    )
