"""The way in to the hardness constructions."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from headwater._core.checks import whole_number
from headwater._core.errors import InputError, unknown
from headwater._core.types import Label
from headwater.hiding.hardness import _by_edges, _by_nodes
from headwater.hiding.hardness._problem import HidingProblem
from headwater.hiding.hardness._sources import CoverInstance, GraphInstance

CONSTRUCTIONS: dict[str, tuple[str, Callable[[Any], HidingProblem]]] = {
    "nodes-closeness": ("dominating set", _by_nodes.closeness),
    "nodes-betweenness": ("clique", _by_nodes.betweenness),
    "nodes-rumor": ("exact cover", _by_nodes.rumor),
    "nodes-random-walk": ("set cover", _by_nodes.random_walk),
    "nodes-monte-carlo": ("dominating set", _by_nodes.monte_carlo),
    "edges-degree": ("clique", _by_edges.degree),
    "edges-closeness": ("set cover", _by_edges.closeness),
    "edges-betweenness": ("clique", _by_edges.betweenness),
    "edges-rumor": ("Hamiltonian cycle", _by_edges.rumor),
    "edges-random-walk": ("Hamiltonian cycle", _by_edges.random_walk),
    "edges-monte-carlo": ("dominating set", _by_edges.monte_carlo),
}


def hard_instance(
    construction: str,
    instance: Any,
    k: int | None = None,
    *,
    universe: Iterable[Label] | None = None,
) -> HidingProblem:
    """Build a hiding problem that has a plan exactly when a classic problem has a solution.

    Parameters
    ----------
    construction : str
        The kind of change and the detector, such as ``"edges-degree"``. The notes list them.
    instance : graph, list of pairs, or list of sets of three
        The instance of the classic problem.
    k : int, optional
        The size of the clique, cover or dominating set.
    universe : iterable, optional
        The elements to cover. By default the union of the sets.

    Returns
    -------
    HidingProblem
        It has the arguments of `hide_optimally` as attributes, and ``solve()``. In it a vertex or
        element ``x`` is named ``v:x``, and the sets ``set1``, ``set2`` and so on.

    Notes
    -----
    `construction` decides what `instance` is:

    - nodes-closeness, nodes-monte-carlo, edges-monte-carlo: a graph to dominate with `k` vertices;
    - nodes-betweenness, edges-degree, edges-betweenness: a graph to find a clique of `k` in;
    - edges-rumor, edges-random-walk: a graph to find a Hamiltonian cycle in;
    - nodes-random-walk, edges-closeness: sets of three, of which `k` must cover `universe`;
    - nodes-rumor: sets of three, some of which must cover `universe` without overlap.

    A graph need not be connected.

    References
    ----------
    Waniek, Holme, Cebrian and Rahwan (2022). Social diffusion sources can escape detection.
    iScience 25, 104956.

    Examples
    --------
    >>> import headwater as hw
    >>> hw.hard_instance("edges-degree", [(1, 2), (1, 3), (2, 3), (3, 4)], k=3).solve().added
    [('v:1', 'v:2'), ('v:1', 'v:3'), ('v:2', 'v:3')]
    """
    if not isinstance(construction, str) or construction not in CONSTRUCTIONS:
        raise unknown("construction", construction, list(CONSTRUCTIONS))
    kind, build = CONSTRUCTIONS[construction]
    origin = f"{construction} starts from the {kind} problem"
    if universe is not None and not kind.endswith("cover"):
        raise InputError(f"{origin}, which has no universe. Leave it out.")
    if kind == "Hamiltonian cycle":
        if k is not None:
            raise InputError(f"{origin}, which has no k. Leave it out.")
        return build(GraphInstance.of(instance, 0))
    if kind == "exact cover":
        cover = CoverInstance.of(instance, universe, 0)
        size, spare = divmod(len(cover.elements), 3)
        if spare or k not in (None, size):
            raise InputError(
                f"{origin}, which needs exactly 3k elements; there are {len(cover.elements):,}. "
                "Correct the universe, or leave k out."
            )
        return build(replace(cover, k=size))
    if k is None:
        raise InputError(f"{origin}. Give k, the size of the {kind}.")
    k = whole_number("k", k, 1)
    if kind == "set cover":
        return build(CoverInstance.of(instance, universe, k))
    return build(GraphInstance.of(instance, k))
