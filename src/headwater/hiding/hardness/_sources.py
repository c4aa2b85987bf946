"""Instances of the classic problems that the reductions start from.

The proofs assume sizes that a user's instance may not have. Each way of padding one here keeps
its answer. A user's vertex or element ``x`` is named ``v:x``, and their sets ``set1`` onward.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from headwater._core.errors import InputError
from headwater._core.types import Edge, Label
from headwater.network import Network, as_network, label_key, node_list


@dataclass(frozen=True)
class GraphInstance:
    """A graph in which to find `k` dominating vertices, a clique of `k`, or a Hamiltonian cycle."""

    vertices: tuple[str, ...]
    edges: tuple[Edge, ...]
    k: int

    @classmethod
    def of(cls, graph: Any, k: int) -> GraphInstance:
        network = as_network(graph)
        if not network.n_nodes:
            raise InputError("The graph has no vertices. Give it at least one.")
        name = _names(network.nodes)
        return cls(tuple(name.values()), tuple((name[u], name[v]) for u, v in network.edges), k)

    @property
    def n(self) -> int:
        return len(self.vertices)

    @property
    def network(self) -> Network:
        return Network(self.edges, nodes=self.vertices)

    def with_isolated(self, count: int) -> GraphInstance:
        """No clique of two or more uses the new vertices."""
        return replace(self, vertices=(*self.vertices, *_padding(self.n, count)))

    def with_universal(self) -> GraphInstance:
        """Every clique grows by the new vertex."""
        (new,) = _padding(self.n, 1)
        edges = (*self.edges, *((new, vertex) for vertex in self.vertices))
        return GraphInstance((*self.vertices, new), edges, self.k + 1)

    def with_claw(self) -> GraphInstance:
        """A separate star of four takes exactly one more vertex to dominate."""
        hub, *leaves = _padding(self.n, 4)
        edges = (*self.edges, *((hub, leaf) for leaf in leaves))
        return GraphInstance((*self.vertices, hub, *leaves), edges, self.k + 1)


@dataclass(frozen=True)
class CoverInstance:
    """Sets of three, of which at most `k` must cover all the `elements`."""

    elements: tuple[str, ...]
    sets: dict[str, tuple[str, ...]]
    k: int

    @classmethod
    def of(cls, sets: Any, universe: Iterable[Label] | None, k: int) -> CoverInstance:
        wanted = "The instance must be a list of sets of three elements, such as [{1, 2, 3}]"
        try:
            triples = [frozenset(members) for members in sets]
        except TypeError:
            raise InputError(f"{wanted}; got {sets!r}.") from None
        if not triples:
            raise InputError(f"{wanted}; it is empty.")
        for number, triple in enumerate(triples, 1):
            if len(triple) != 3:
                raise InputError(f"{wanted}; set {number} has {len(triple)}.")
        used = frozenset().union(*triples)
        elements = used if universe is None else frozenset(node_list("universe", universe))
        if strays := sorted(used - elements, key=label_key):
            raise InputError(f"{strays[0]!r} is in a set but not in the universe. Add it there.")
        name = _names(sorted(elements, key=label_key))
        members = (tuple(sorted(name[element] for element in triple)) for triple in triples)
        return cls(tuple(name.values()), {f"set{i}": m for i, m in enumerate(members, 1)}, k)

    @property
    def memberships(self) -> list[Edge]:
        return [(name, element) for name, members in self.sets.items() for element in members]

    def with_triple(self) -> CoverInstance:
        """Three new elements in a set of their own take exactly one more set to cover."""
        new = _padding(len(self.elements), 3)
        sets = {**self.sets, f"pad-set{len(self.sets) + 1}": new}
        return CoverInstance((*self.elements, *new), sets, self.k + 1)


def _padding(after: int, count: int) -> tuple[str, ...]:
    return tuple(f"pad{number}" for number in range(after + 1, after + count + 1))


def _names(labels: Iterable[Label]) -> dict[Label, str]:
    names = {label: f"v:{label}" for label in labels}
    for one, other in itertools.pairwise(sorted(names, key=names.__getitem__)):
        if names[one] == names[other]:
            raise InputError(f"{one!r} and {other!r} read the same as text. Rename one of them.")
    return names
