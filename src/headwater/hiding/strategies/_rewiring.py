"""Strategies that add or remove the evader's own ties, one a step."""

from __future__ import annotations

import itertools

import numpy as np

from headwater._core.types import Ints
from headwater.detection import Snapshot
from headwater.hiding._moves import Move
from headwater.hiding.strategies._request import Request
from headwater.network import Graph


def addable(graph: Graph, infected: Ints, evader: int) -> Ints:
    """The infected neighbours of the evader's neighbours that it has no tie to."""
    return np.array(_Ties(graph, infected, evader).addable(), np.int32)


def removable(graph: Graph, infected: Ints, evader: int, keep_connected: bool = False) -> Ints:
    """The evader's infected neighbours; with `keep_connected`, only those it has another way to."""
    return np.array(_Ties(graph, infected, evader).removable(keep_connected), np.int32)


class _Ties:
    """The evader's `neighbors`, which may be edited. No other part of `graph` changes with them."""

    def __init__(self, graph: Graph, infected: Ints, evader: int) -> None:
        self._graph, self._others = graph, set(infected.tolist()) - {evader}
        self.neighbors = set(graph.neighbors(evader).tolist())

    def addable(self) -> list[int]:
        near = self._graph.rows(np.array(list(self.neighbors), np.int32))[1]
        return sorted(self._others.intersection(near.tolist()) - self.neighbors)

    def removable(self, keep_connected: bool) -> list[int]:
        tied = sorted(self.neighbors & self._others)
        if not keep_connected or not tied:
            return tied
        others = np.array(sorted(self._others))
        part = self._graph.induced(others).components.member[np.searchsorted(others, tied)]
        return list(itertools.compress(tied, np.bincount(part)[part] > 1))


def _earliest(snapshot: Snapshot, cases: list[int]) -> list[int]:
    by_number = np.argsort(snapshot.nodes)
    positions = by_number[np.searchsorted(snapshot.nodes, cases, sorter=by_number)]
    onsets = np.where(np.isnan(snapshot.onsets), np.inf, snapshot.onsets)[positions]
    return list(itertools.compress(cases, onsets == onsets.min()))


def moves(request: Request, *, add: str | None = None, remove: str | None = None) -> list[Move]:
    """Pick by ``max-degree``, ``min-degree``, ``earliest`` (by onset, undated last) or ``random``.

    With both `add` and `remove`, alternate, adding first. An edit is never undone.
    """
    snapshot, evader = request.snapshot, request.evader
    ties = _Ties(snapshot.graph, snapshot.nodes, evader)
    degree = dict(zip(snapshot.nodes.tolist(), snapshot.degrees.tolist(), strict=True))
    turns = [(adding, choice) for adding, choice in ((True, add), (False, remove)) if choice]
    edited: set[int] = set()
    result: list[Move] = []
    for adding, choice in itertools.islice(itertools.cycle(turns), request.budget):
        if len(result) >= len(turns) and all(move.note for move in result[-len(turns) :]):
            result.append(result[-len(turns)])
            continue
        if adding:
            candidates, lack = ties.addable(), "no tie left to add"
        else:
            candidates = ties.removable(request.keep_connected)
            lack = "no tie left to remove" + " without a disconnection" * request.keep_connected
        candidates = [node for node in candidates if node not in edited]
        if not candidates:
            result.append(Move(note=f"{lack}, so nothing changed"))
            continue
        if choice == "earliest":
            candidates = _earliest(snapshot, candidates)
        elif choice != "random":
            wanted = (max if choice == "max-degree" else min)(map(degree.__getitem__, candidates))
            candidates = [node for node in candidates if degree[node] == wanted]
        other = candidates[request.rng.integers(len(candidates))]
        edited.add(other)
        ties.neighbors ^= {other}
        edge = np.array([[evader, other]])
        result.append(Move(added=edge) if adding else Move(removed=edge))
    return result
