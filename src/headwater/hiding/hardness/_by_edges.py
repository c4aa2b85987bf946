"""Six reductions to hiding by changing edges (Waniek et al. 2022, Appendix B).

Nodes that a construction adds keep their letters from the proofs.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from headwater._core.errors import InputError
from headwater._core.notes import note
from headwater._core.types import Edge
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

RUMOR_PROVED_UP_TO = 12


def _problem(
    network: Network,
    method: str,
    addable: Iterable[Edge] = (),
    removable: Iterable[Edge] = (),
    **rest: Any,
) -> HidingProblem:
    return problem_on(
        network, method=method, addable=tuple(addable), removable=tuple(removable), **rest
    )


def _with_room_for_clique(graph: GraphInstance) -> GraphInstance:
    """At least `k` vertices. Any `k` above the number there are has the same answer, no."""
    if graph.k <= graph.n:
        return graph
    return replace(graph, k=graph.n + 1).with_isolated(1)


def degree(graph: GraphInstance) -> HidingProblem:
    """`k` vertices each need k - 1 more ties, and the budget pays for that only in a clique."""
    graph = _with_room_for_clique(graph)
    k = graph.k
    leaves = (
        (vertex, leaf)
        for number, vertex in enumerate(graph.vertices, 1)
        for leaf in named(f"a{number}.", graph.n - k + 1)
    )
    network = network_of(star(EVADER, graph.vertices), leaves)
    return _problem(network, "degree", threshold=k, budget=k * (k - 1) // 2, addable=graph.edges)


def closeness(cover: CoverInstance) -> HidingProblem:
    """``w`` passes the evader only if tied to `k` sets that bring every element within two hops."""
    while len(cover.sets) + len(cover.elements) < 8:
        cover = cover.with_triple()
    k = min(cover.k, len(cover.sets))
    network = network_of(
        star(EVADER, ["w", *cover.sets]),
        star("w", named("a", len(cover.sets) - k + 1)),
        cover.memberships,
        nodes=cover.elements,
    )
    return _problem(network, "closeness", threshold=1, budget=k, addable=star("w", cover.sets))


def betweenness(graph: GraphInstance) -> HidingProblem:
    """The evader falls below the ``b`` nodes only once its remaining neighbours form a clique.

    Repair: a disconnected graph gets a universal vertex, or cutting ties would strand its parts.
    """
    graph = _with_room_for_clique(graph)
    while graph.n < 3 or len(graph.network.components()) > 1:
        graph = graph.with_universal()
    ties = star(EVADER, graph.vertices)
    between = [graph.vertices[0], *named("b", graph.n - 2)]
    network = network_of(
        graph.edges,
        ties,
        zip(graph.vertices, named("a", graph.n), strict=True),
        star("w1", between),
        star("w2", between),
    )
    budget = graph.n - graph.k
    return _problem(network, "betweenness", threshold=2 * graph.n, budget=budget, removable=ties)


def _opened(graph: GraphInstance) -> tuple[list[Edge], int]:
    """The graph with ``w`` as a copy of its first vertex, and the cuts that would leave a path.

    A Hamiltonian cycle becomes a path from the first vertex through all the others to ``w``.
    """
    if graph.n < 3:
        raise InputError(f"A cycle needs 3 vertices or more, and this graph has {graph.n}.")
    edges = [*graph.edges, *(("w", end) for end in graph.network.neighbors(graph.vertices[0]))]
    return edges, max(0, len(edges) - graph.n)


def rumor(graph: GraphInstance) -> HidingProblem:
    """The evader comes last only at the end of an arm longer than the three others of ``w``."""
    edges, budget = _opened(graph)
    if graph.n > RUMOR_PROVED_UP_TO:
        note(
            f"Above {RUMOR_PROVED_UP_TO} vertices the proof of this construction has a gap: a "
            "Hamiltonian cycle gives a plan, but that every plan gives a cycle is unproven."
        )
    arms = (path(*named(f"a{arm}.", graph.n), "w") for arm in (1, 2, 3))
    network = network_of(edges, path(EVADER, graph.vertices[0]), *arms, nodes=graph.vertices)
    return _problem(network, "rumor", threshold=4 * graph.n + 1, budget=budget, removable=edges)


def random_walk(graph: GraphInstance) -> HidingProblem:
    """The evader scores 0 only if the whole network is one path, with ``u`` out of its reach."""
    edges, budget = _opened(graph)
    ends = [(EVADER, graph.vertices[0]), ("w", "u")]
    return _problem(
        network_of(edges, ends, nodes=graph.vertices),
        "random-walk",
        threshold=graph.n + 1,
        budget=budget,
        removable=edges,
        model=SI(p=0.5, rounds=graph.n + 1),
    )


def monte_carlo(graph: GraphInstance) -> HidingProblem:
    """``u`` and ``w`` both fit better only if the evader's spread would reach every vertex."""
    graph = replace(graph, k=min(graph.k, graph.n))
    if graph.k >= graph.n - 1:
        graph = graph.with_claw()
    spine = path(EVADER, "u", "w", "x")
    return _problem(
        network_of(graph.edges, spine, star("x", named("a", graph.n - 2)), nodes=graph.vertices),
        "monte-carlo",
        threshold=2,
        budget=graph.k,
        addable=star(EVADER, graph.vertices),
        infected=(EVADER, "u", "w"),
        model=SI(p=1, rounds=2),
    )
