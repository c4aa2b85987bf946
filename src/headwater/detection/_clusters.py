"""The separate chains of a spread, and where each began."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType

import numpy as np

from headwater._core.checks import probability
from headwater._core.errors import counted
from headwater._core.types import Floats, Ints, Label
from headwater.detection._snapshot import Snapshot
from headwater.detection.inference._posterior import Posterior, Transmissions
from headwater.network import Graph

_TIED = 1e-9
_GENERATIONS = 12  # of descendants that are counted


def credible_count(descending: Floats, level: float) -> int:
    """How many of the probabilities it takes to reach `level`. Tied ones are all in or all out."""
    if probability("level", level) == 0:
        return 0
    left_out = np.cumsum(descending[::-1])[::-1]
    needed = max(int(np.count_nonzero(left_out > (1 - level) * (1 + _TIED))), 1)
    return int(np.count_nonzero(descending >= descending[needed - 1] * (1 - _TIED)))


class Cluster:
    """One chain of transmission: cases that probably infected one another.

    Attributes
    ----------
    nodes : tuple
        Its cases, in label order.
    scores : mapping
        Each case's probability of being the first of this cluster, best first. They sum to 1.

    Examples
    --------
    >>> import headwater as hw
    >>> verdict = hw.locate([("a", "b"), ("b", "c"), ("x", "y")])
    >>> [cluster.nodes for cluster in verdict.clusters]
    [('a', 'b', 'c'), ('x', 'y')]
    """

    def __init__(self, nodes: tuple[Label, ...], values: Floats) -> None:
        self.nodes = nodes
        self._values = values

    @cached_property
    def _order(self) -> Ints:
        return np.argsort(-self._values.round(12), kind="stable")

    @cached_property
    def _scores(self) -> dict[Label, float]:
        return {self.nodes[i]: float(self._values[i]) for i in self._order.tolist()}

    @property
    def scores(self) -> Mapping[Label, float]:
        """Each case's probability of being the first of this cluster, best first."""
        return MappingProxyType(self._scores)

    def suspects(self, level: float = 0.9) -> list[Label]:
        """The fewest cases, best first, that hold the cluster's first with probability `level`.

        Parameters
        ----------
        level : float, default 0.9
            How sure the list must be.

        Returns
        -------
        list
            The cases. Tied ones are all in or all out.

        Examples
        --------
        >>> import headwater as hw
        >>> hw.locate([("a", "b"), ("b", "c"), ("x", "y")]).clusters[1].suspects()
        ['x', 'y']
        """
        return list(self._scores)[: credible_count(self._values[self._order], level)]

    def __len__(self) -> int:
        return len(self.nodes)

    def __repr__(self) -> str:
        return f"<Cluster of {counted(len(self), 'case')}, likeliest first {self.suspects()[0]!r}>"


def clusters_of(snapshot: Snapshot, posterior: Posterior) -> list[Cluster]:
    """The clusters, largest first.

    A cluster's first case is the first of the whole spread or, failing that, one that nobody in
    the cluster infected, in proportion to the cases that descend from it.
    """
    n = len(snapshot)
    both = zip(posterior.transmissions, posterior.relayed, strict=True)
    case, infector, chance = links = Transmissions(*map(np.concatenate, both))  # type: ignore[arg-type]
    member = _chains(n, links)
    chance = chance * (member[case] == member[infector])
    entry = np.maximum(1 - np.bincount(case, chance, n) - posterior.first, 1e-12)
    entry *= _descendants(n, links._replace(probability=chance))
    entry /= np.bincount(member, entry)[member]
    elsewhere = np.maximum(1 - np.bincount(member, posterior.first), 0)
    values = posterior.first + elsewhere[member] * entry
    sizes, labels = np.bincount(member), snapshot.labels
    groups = np.split(np.argsort(member, kind="stable"), np.cumsum(sizes)[:-1])
    groups.sort(key=lambda group: (-len(group), group[0]))
    return [Cluster(tuple(labels[i] for i in group.tolist()), values[group]) for group in groups]


def _descendants(n: int, links: Transmissions) -> Floats:
    """How many cases each would lead to, itself included, if no case had infected it."""
    case, infector = links.case.astype(np.int64), links.infector.astype(np.int64)
    both_ways = np.concatenate((infector * n + case, case * n + infector))
    keys, at = np.unique(both_ways, return_inverse=True)
    tail, head = np.divmod(keys, n)
    back = np.argsort(head, kind="stable")
    summed = np.bincount(at[: len(case)], links.probability, len(keys))
    chance = np.minimum(summed / np.maximum(1 - summed[back], 1e-9), 1)
    beyond, total = np.zeros(len(keys)), np.ones(n)
    for _ in range(_GENERATIONS):
        beyond = chance * (total[head] - beyond[back])
        total = np.ones(n) + np.bincount(tail, beyond, n)
    return np.minimum(total, n)


def _chains(n: int, links: Transmissions) -> Ints:
    """Each case's cluster, found by joining groups that transmission probably links.

    A case starts with its probable infector. In each round a group then joins the one with which
    it most probably exchanged the spread: if it probably holds no beginning, or if that link is
    probable and the two hold one between them.
    """
    case, infector, chance = links
    probable = chance.round(9) > 0.5
    member: Ints = Graph.from_edges(n, case[probable], infector[probable]).components.member
    entries = 1 - np.bincount(case, chance, n)
    while (across := member[case] != member[infector]).any():
        count = int(member.max()) + 1
        a, b = member[case[across]].astype(np.int64), member[infector[across]].astype(np.int64)
        keys, at = np.unique(np.concatenate((a * count + b, b * count + a)), return_inverse=True)
        link = np.bincount(at, np.tile(chance[across], 2)).round(9)
        group, other = keys // count, keys % count
        order = np.lexsort((-link, group))
        best = order[np.diff(group[order], prepend=-1) > 0]
        beginnings = np.bincount(member, entries, count)
        own, theirs = beginnings[group[best]], beginnings[other[best]]
        best = best[(own < 0.5) | ((link[best] > 0.5) & (own + theirs < 1.5))]
        if not len(best):
            break
        member = Graph.from_edges(count, group[best], other[best]).components.member[member]
    return member
