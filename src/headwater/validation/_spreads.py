"""Spreads with a known source, as large as the user's in each component of the network."""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats, Ints, Label
from headwater.detection import Snapshot, arrays_of, detector
from headwater.diffusion import Model, first_passage, simulate
from headwater.network import labels_of
from headwater.validation._design import Design, Part
from headwater.validation._lags import Exposures, generation_times

_MOST_TRIES = 200
_BOOST = 1.05  # of infectiousness, after each outbreak that died out early
_NEAR = 1.5  # the factor by which a given model's cascade may miss the number of cases


class Spread(NamedTuple):
    """Each case's time and infector, earliest first, and who recovered if the model says."""

    times: dict[Label, float]
    parents: dict[Label, Label | None]
    recovered: tuple[Label, ...] | None = None


class Simulator:
    def __init__(self, design: Design) -> None:
        self.design = design
        self._graph, self._labels = design.snapshot.graph, labels_of(design.snapshot.network)
        watched = design.snapshot.seen.watched
        self._visible = np.full(self._graph.n, watched is None or design.unseen)
        self._visible[self._labels.numbers(watched or ())] = True
        self._share_watched = 1 if watched is None else len(watched) / self._graph.n

    def spread(self, rng: np.random.Generator) -> Spread:
        if self.design.model is not None:
            return self._under(self.design.model, rng)
        runs = [
            (self._chain if part.traced else self._outbreak)(part, self._start(part, rng), rng)
            for part in self.design.parts
        ]
        events, times = (np.concatenate(column) for column in zip(*runs, strict=True))
        order = np.argsort(times, kind="stable")
        cases = self._labels.take(events[order, 0])
        parents = [None if x < 0 else self._labels[x] for x in events[order, 2].tolist()]
        return Spread(
            dict(zip(cases, times[order].tolist(), strict=True)),
            dict(zip(cases, parents, strict=True)),
        )

    def _sources(self, cases: Ints) -> Ints:
        """Where a spread may begin: at any of these cases or their contacts who could be seen."""
        nodes = self.design.snapshot.nodes[cases]
        near: Ints = np.union1d(nodes, self._graph.rows(nodes)[1])
        return near.compress(self._visible[near])

    def _wanted(self, cases: int) -> int:
        """How many infections it takes for this many to be recorded."""
        kept = (1 - self.design.recording.unreported) * self._share_watched
        return round(cases / max(kept, 1 / self._graph.n))

    def _under(self, model: Model, rng: np.random.Generator) -> Spread:
        """The first cascade of about the right size, or else the nearest of many."""
        snapshot = self.design.snapshot
        sources, wanted = self._sources(np.arange(len(snapshot))), self._wanted(len(snapshot))
        best, least = None, math.inf
        for _ in range(_MOST_TRIES):
            source, seed = self._labels[int(rng.choice(sources))], int(rng.integers(2**62))
            cascade = simulate(snapshot.network, source, model, seed=seed)
            if (miss := abs(math.log(len(cascade) / wanted))) < least:
                best, least = cascade, miss
            if least <= math.log(_NEAR):
                break
        assert best is not None
        return Spread(dict(best.times), dict(best.parents), best.recovered)

    def _start(self, part: Part, rng: np.random.Generator) -> float:
        """About when the user's began. Without dates, a larger part tends to begin earlier."""
        design = self.design
        if not math.isnan(part.start):
            error = max(part.start_error, design.recording.noise, design.recording.resolution)
            return rng.normal(part.start, error)
        if len(self._known_times):
            return float(np.quantile(self._known_times, rng.beta(1, len(part.cases))))
        return design.outbreak.generation_time * rng.standard_exponential() / len(part.cases)

    @cached_property
    def _known_times(self) -> Floats:
        """The onsets, or else the times of contacts."""
        onsets = self.design.snapshot.onsets
        times = self._exposures.time if np.isnan(onsets).all() else onsets
        return times[~np.isnan(times)]

    @cached_property
    def _exposures(self) -> Exposures:
        return Exposures(self.design)

    def _outbreak(self, part: Part, start: float, rng: np.random.Generator) -> tuple[Ints, Floats]:
        """An outbreak from any source near the user's cases, stopped when it is as large."""
        sources, wanted = self._sources(part.cases), min(self._wanted(len(part.cases)), part.size)
        period = np.nan_to_num(part.end - part.start) or self.design.outbreak.generation_time
        count = min(max(int(part.introductions + rng.random()), 1), len(sources))
        best: tuple[Ints, Floats] = (np.empty((0, 3), np.int32), np.empty(0))
        for attempt in range(_MOST_TRIES):
            times = start + period * np.append(0, rng.random(count - 1))
            seeds = zip(times.tolist(), rng.choice(sources, count, False).tolist(), strict=True)
            lags = self._exposures.lags(_BOOST**attempt, rng)
            best = max(best, first_passage(self._graph, seeds, lags, wanted), key=_length)
            if _length(best) == wanted:
                break
        return best

    def _chain(self, part: Part, start: float, rng: np.random.Generator) -> tuple[Ints, Floats]:
        """The same cases and links, with a new first case and new times."""
        outbreak, nodes = self.design.outbreak, self.design.snapshot.nodes[part.cases]
        if len(nodes) == 1:
            return np.array([[nodes[0], 0, -1]]), np.array([start])

        def lags(arcs: slice, _: float) -> Floats:
            return generation_times(outbreak, rng.standard_normal(arcs.stop - arcs.start))

        first = int(rng.choice(nodes, p=self._first_of_chain(part, growing=rng.random() < 0.5)))
        return first_passage(self._graph, [(start, first)], lags, len(nodes))

    def _first_of_chain(self, part: Part, growing: bool) -> Floats:
        """Each case's chance of being first, given that a branching process made these links.

        With gamma infectiousness of shape k, a chain that has ended began at a case of degree d
        in proportion to k + d - 1. If it was still growing, that is multiplied by the number of
        orders in which it could have grown from there: the rumor centrality.
        """
        degrees = self.design.snapshot.degrees[part.cases]
        logs = np.zeros(len(degrees))
        if degrees.mean() < 4:  # else most ties did not transmit, and they are no chain
            logs = np.log(self.design.outbreak.dispersion + degrees - 1)
            logs += self._log_orders[part.cases] if growing else 0
        weights: Floats = np.exp(logs - logs.max())
        return weights / float(weights.sum())

    @cached_property
    def _log_orders(self) -> Floats:
        snapshot = self.design.snapshot
        return arrays_of(detector("rumor").rank(Snapshot(snapshot.network, snapshot.nodes))).scores


def _length(run: tuple[Ints, Floats]) -> int:
    return len(run[1])
