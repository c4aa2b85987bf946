"""The edits on offer in each of the two problems, in the order that the search takes them."""

from __future__ import annotations

import bisect
import itertools
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

import numpy as np

from headwater._core.types import Bools, Ints
from headwater.detection import Snapshot
from headwater.hiding.exact._goal import Edit, Edits, Goal
from headwater.network import Graph


class Slack(NamedTuple):
    """How far later edits could move infected degrees. Arrays go by position, then newcomers."""

    degrees: Ints
    gain: Ints  # from ties to others than the evader
    by_evader: Bools  # whether a tie to the evader is on offer too
    drop: int  # of the evader's own degree


class Choices(ABC):
    """A plan is a sorted tuple of edits, and the search extends it only at its end."""

    def __init__(self, goal: Goal) -> None:
        self.goal = goal
        self.start = goal.start

    @abstractmethod
    def following(self, edits: Edits, count: int) -> Iterable[Edit]:
        """The edits that can come next when `count` more are wanted."""

    @abstractmethod
    def unused(self, edits: Edits) -> Iterable[Edit]:
        """The edits that could join `edits` at any place."""

    @abstractmethod
    def newcomers(self, edits: Edits) -> int:
        """The number of confederates not yet planted."""

    @abstractmethod
    def can_connect(self) -> bool:
        """Whether all the additions together would connect the infected subgraph."""

    @abstractmethod
    def slack(self, edits: Edits, seen: Snapshot) -> Slack: ...

    @abstractmethod
    def twin(self, node: int) -> int | None:
        """An earlier node that could swap places with `node` without changing the problem."""

    def is_repeat(self, edits: Edits) -> bool:
        """Whether swapping two twins gives a plan that sorts earlier.

        If so, the same swap does that for every extension of `edits`, so all can be skipped.
        """
        for node in {end for edit in edits for end in edit[1:]}:
            twin = self.twin(node)
            if twin is not None:
                swap = {node: twin, twin: node}
                moved = ((kind, swap.get(u, u), swap.get(v, v)) for kind, u, v in edits)
                if tuple(sorted((kind, max(u, v), min(u, v)) for kind, u, v in moved)) < edits:
                    return True
        return False

    def _twins_among(self, offers: Mapping[int, set[int]]) -> dict[int, int]:
        """Link each node to the last one with the same ties and the same `offers` of edits."""
        if not self.goal.anonymous:
            return {}
        infected = set(self.start.nodes.tolist())
        last: dict[Hashable, int] = {}
        twins = {}
        for node in sorted(offers.keys() - {self.goal.evader}):
            ties = set(self.start.graph.neighbors(node).tolist())
            if self.goal.inward:
                ties &= infected
            # Twins may be tied to each other, or be offered such an edit, or both.
            for tied, offered in itertools.product(((), (node,)), repeat=2):
                key = frozenset((*ties, *tied)), frozenset((*offers[node], *offered))
                if (key, node in infected) in last:
                    twins[node] = last[key, node in infected]
                last[key, node in infected] = node
        return twins


class Planting(Choices):
    """Up to `confederates` new nodes, each tied to `supporters` and to those planted before it."""

    def __init__(self, goal: Goal, confederates: int, supporters: Ints) -> None:
        super().__init__(goal)
        self.confederates = confederates
        kept = np.intersect1d(supporters, self.start.nodes) if goal.inward else supporters
        self.supporters: list[int] = np.unique(kept).tolist()
        self.first = self.start.graph.n

    def _row(self, confederate: int, above: int = -1) -> Iterator[Edit]:
        if confederate < self.first + self.confederates:
            supporters = self.supporters[bisect.bisect(self.supporters, above) :]
            for other in (*supporters, *range(max(self.first, above + 1), confederate)):
                yield Edit(False, confederate, other)

    def following(self, edits: Edits, count: int) -> Iterable[Edit]:
        if not edits:
            return self._row(self.first)
        _, confederate, other = edits[-1]
        return itertools.chain(self._row(confederate, other), self._row(confederate + 1))

    def unused(self, edits: Edits) -> Iterable[Edit]:
        rows = range(self.first, self.first + self.goal.planted(edits) + 1)
        used = set(edits)
        return (edit for row in rows for edit in self._row(row) if edit not in used)

    def newcomers(self, edits: Edits) -> int:
        return self.confederates - self.goal.planted(edits)

    @cached_property
    def supporting(self) -> Ints:
        """The positions of the infected supporters."""
        return np.flatnonzero(np.isin(self.start.nodes, self.supporters))

    @cached_property
    def hubs(self) -> list[int]:
        """The infected supporters from the highest degree down, but the evader last."""
        nodes = self.start.nodes[self.supporting]
        degrees = self.start.subgraph.degrees()[self.supporting]
        return list(nodes[np.lexsort((-degrees, nodes == self.goal.evader))].tolist())

    def joined(self, edits: Edits) -> Edits:
        """`edits`, with a tie from the first confederate to each part that they leave apart."""
        seen = self.goal.after(edits)
        if seen.subgraph.n_components == 1:
            return edits
        part = dict(zip(seen.nodes.tolist(), seen.subgraph.components.member.tolist(), strict=True))
        best = {part[hub]: Edit(False, self.first, hub) for hub in reversed(self.hubs)}
        best.pop(part.get(self.first, -1), None)
        return tuple(sorted((*edits, *best.values())))

    def can_connect(self) -> bool:
        subgraph = self.start.subgraph
        reached = len(np.unique(subgraph.components.member[self.supporting]))
        return subgraph.n_components in (1, reached)

    def slack(self, edits: Edits, seen: Snapshot) -> Slack:
        left = self.newcomers(edits)
        degrees = np.pad(seen.subgraph.degrees(), (0, min(left, self.goal.threshold)))
        gain = len(self.supporters) + self.confederates - 1 - degrees
        old = np.flatnonzero(seen.nodes < self.first)
        gain[old] = 0
        gain[old[self.supporting]] = left + bool(edits)
        return Slack(degrees, gain, np.zeros(len(degrees), np.bool_), 0)

    @cached_property
    def _twins(self) -> dict[int, int]:
        return self._twins_among({supporter: set() for supporter in self.supporters})

    def twin(self, node: int) -> int | None:
        # Under a seed, a confederate's number decides which random draws it gets.
        if node > self.first and not self.goal.seeded:
            return node - 1
        return self._twins.get(node)


class Rewiring(Choices):
    """Any of a fixed list of additions and removals."""

    def __init__(self, goal: Goal, edits: Iterable[Edit]) -> None:
        super().__init__(goal)
        position = {node: place for place, node in enumerate(self.start.nodes.tolist())}
        inside = {edit for edit in edits if edit.high in position and edit.low in position}
        self.edits = sorted(inside if goal.inward else set(edits))
        ends = [(position.get(high, -1), position.get(low, -1)) for _, high, low in self.edits]
        self._ends = np.array(ends, np.int64).reshape(-1, 2)
        self._adds = np.array([e in inside and not e.removing for e in self.edits], np.bool_)
        self._removes = np.array([e.removing for e in self.edits], np.bool_)
        self._evader = position[goal.evader]
        self._own = (self._ends == self._evader).any(axis=1)

    def _next(self, edits: Edits) -> int:
        return bisect.bisect(self.edits, edits[-1]) if edits else 0

    def following(self, edits: Edits, count: int) -> Iterable[Edit]:
        return self.edits[self._next(edits) : max(0, len(self.edits) - count + 1)]

    def unused(self, edits: Edits) -> Iterable[Edit]:
        return sorted(set(self.edits).difference(edits))

    def newcomers(self, edits: Edits) -> int:
        return 0

    @cached_property
    def _fullest(self) -> Graph:
        return self.start.subgraph.toggled(self._ends[self._adds])

    def can_connect(self) -> bool:
        return self._fullest.n_components == 1

    @cached_property
    def _fewest_ties(self) -> int:
        """The evader must keep a tie to each part that nothing else can hold on to."""
        return self._fullest.induced(
            np.delete(np.arange(len(self.start)), self._evader)
        ).n_components

    def slack(self, edits: Edits, seen: Snapshot) -> Slack:
        later = np.arange(len(self.edits)) >= self._next(edits)
        degrees, adds = seen.subgraph.degrees(), later & self._adds
        gain = np.bincount(self._ends[adds & ~self._own].ravel(), minlength=len(seen))
        by_evader = np.bincount(self._ends[adds & self._own].ravel(), minlength=len(seen)) > 0
        removals = int((later & self._removes & self._own).sum())
        spare = max(0, int(degrees[self._evader]) - self._fewest_ties)
        return Slack(degrees, gain, by_evader, min(removals, spare))

    @cached_property
    def _twins(self) -> dict[int, int]:
        offers = defaultdict(set)
        for _, high, low in self.edits:
            offers[high].add(low)
            offers[low].add(high)
        return self._twins_among(offers)

    def twin(self, node: int) -> int | None:
        return self._twins.get(node)
