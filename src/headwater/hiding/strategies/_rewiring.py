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
    neighbors = graph.neighbors(evader)
    near = np.intersect1d(graph.rows(neighbors)[1], infected)
    return np.setdiff1d(near, np.append(neighbors, evader), assume_unique=True)


def removable(graph: Graph, infected: Ints, evader: int, keep_connected: bool = False) -> Ints:
    """The evader's infected neighbours; with `keep_connected`, only those it has another way to."""
    neighbors = np.intersect1d(graph.neighbors(evader), infected, assume_unique=True)
    if not keep_connected or not len(neighbors):
        return neighbors
    others = np.sort(infected[infected != evader])
    part = graph.induced(others).components.member[np.searchsorted(others, neighbors)]
    spare: Ints = neighbors[np.bincount(part)[part] > 1]
    return spare


def _earliest(snapshot: Snapshot, cases: Ints) -> Ints:
    by_number = np.argsort(snapshot.nodes)
    positions = by_number[np.searchsorted(snapshot.nodes, cases, sorter=by_number)]
    onsets = np.where(np.isnan(snapshot.onsets), np.inf, snapshot.onsets)[positions]
    first: Ints = cases[onsets == onsets.min()]
    return first


def moves(request: Request, *, add: str | None = None, remove: str | None = None) -> list[Move]:
    """Pick by ``max-degree``, ``min-degree``, ``earliest`` (by onset, undated last) or ``random``.

    With both `add` and `remove`, alternate, adding first. An edit is never undone.
    """
    graph, infected, evader = request.snapshot.graph, request.snapshot.nodes, request.evader
    turns = [(adding, choice) for adding, choice in ((True, add), (False, remove)) if choice]
    edited: list[int] = []
    result: list[Move] = []
    for adding, choice in itertools.islice(itertools.cycle(turns), request.budget):
        if len(result) >= len(turns) and all(move.note for move in result[-len(turns) :]):
            result.append(result[-len(turns)])
            continue
        if adding:
            candidates, lack = addable(graph, infected, evader), "no tie left to add"
        else:
            candidates = removable(graph, infected, evader, request.keep_connected)
            lack = "no tie left to remove" + " without a disconnection" * request.keep_connected
        candidates = candidates[~np.isin(candidates, edited)]
        if not len(candidates):
            result.append(Move(note=f"{lack}, so nothing changed"))
            continue
        if choice == "earliest":
            candidates = _earliest(request.snapshot, candidates)
        elif choice != "random":
            degrees = graph.degrees(candidates)
            wanted = degrees.max() if choice == "max-degree" else degrees.min()
            candidates = candidates[degrees == wanted]
        edited.append(int(candidates[request.rng.integers(len(candidates))]))
        edge = np.array([[evader, edited[-1]]])
        graph = graph.toggled(edge)
        result.append(Move(added=edge) if adding else Move(removed=edge))
    return result
