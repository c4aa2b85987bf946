"""Which of the watched nodes say most about the source, and which nodes deserve a close look."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats, Ints
from headwater.detection._snapshot import Snapshot
from headwater.detection.inference._watch import well_until
from headwater.network import Graph

# What is known of an observer's time of infection: that it is at, before or after its `time`.
AT, BEFORE, AFTER = 0, -1, 1
_CASES, _OBSERVERS = 32, 64
_SCREENING_CASES = 96


class Observers(NamedTuple):
    """A row for each statement about a node's time. Times count from the earliest onset."""

    nodes: Ints
    kinds: Ints
    times: Floats

    def take(self, rows: Ints) -> Observers:
        return Observers(self.nodes[rows], self.kinds[rows], self.times[rows])


def observers_of(snapshot: Snapshot, rng: np.random.Generator) -> Observers:
    """All statements: dated cases by date, then undated cases, then those who were well.

    The record is taken to end with the last onset. Without onsets, the dates of tests say nothing.
    """
    shuffled = rng.permutation(np.flatnonzero(snapshot.cases))
    cases = shuffled[np.argsort(snapshot.onsets[shuffled], kind="stable")]
    onsets, until = snapshot.onsets[cases], well_until(snapshot)
    dated = ~np.isnan(onsets)
    first, last = (onsets[0], onsets[dated][-1]) if dated.any() else (0.0, 0.0)
    if not dated.any():
        until[until > -np.inf] = np.inf
    until[snapshot.nodes[cases[dated | (not dated.any())]]] = -np.inf
    well = np.flatnonzero(until > -np.inf)
    return Observers(
        np.concatenate((snapshot.nodes[cases], well)).astype(np.int64),
        np.concatenate((np.where(dated, AT, BEFORE), np.full(len(well), AFTER))),
        np.concatenate((np.where(dated, onsets, last), np.minimum(until[well], last))) - first,
    )


def screened(graph: Graph, observers: Observers, candidates: Ints) -> Ints:
    """The positions in `candidates`, most promising first.

    A node is promising if it is near the early cases, or if their dates rise with their distance.
    """
    rows = np.flatnonzero(observers.kinds != AFTER)[:_SCREENING_CASES]
    hops = np.array([graph.distances(node)[candidates] for node in observers.nodes[rows]], float)
    hops[hops < 0] = hops.max() + 2
    dated = observers.kinds[rows] == AT
    weights = np.where(dated, 1 / (2 + np.arange(len(rows))), 1 / len(rows))
    keys = [np.average(hops, 0, weights)]
    if dated.sum() > 2:
        weights, hops, times = np.sqrt(weights[dated]), hops[dated], observers.times[rows][dated]
        hops -= np.average(hops, 0, weights)
        together = np.average(hops * times[:, None], 0, weights)
        keys.append(-together / np.sqrt(np.average(hops**2, 0, weights) + 0.05))
    ranks = [np.argsort(np.argsort(key, kind="stable"), kind="stable") for key in keys]
    return np.lexsort((ranks[0], np.min(ranks, axis=0)))


def most_telling(graph: Graph, observers: Observers, suspects: Ints) -> Ints:
    """The rows of the earliest cases, and of the observers nearest to `suspects`, best first."""
    cases = np.flatnonzero(observers.kinds != AFTER)
    undated = np.flatnonzero(observers.kinds == BEFORE)[: _CASES // 4]
    early = np.union1d(cases[: _CASES - len(undated)], undated)
    degrees = graph.degrees()
    owners, others = np.repeat(np.arange(graph.n), degrees), graph.csr[1]
    wave: Floats = np.zeros(graph.n)
    wave[suspects] = 1 / (3 + np.arange(len(suspects)))
    nearness = wave.copy()
    for _ in range(4):
        wave = np.bincount(others, (wave / np.sqrt(1 + degrees))[owners], graph.n).astype(float)
        wave *= 0.5 / np.sqrt(1 + degrees)
        nearness += wave
    rest = np.setdiff1d(np.arange(len(observers.nodes)), early)
    rest = rest[np.argsort(-nearness[observers.nodes[rest]], kind="stable")]
    return np.sort(np.concatenate((early, rest[: _OBSERVERS - len(early)])))
