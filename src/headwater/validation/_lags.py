"""How long a case takes to infect each contact, given their direction, weight and time."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from headwater._core.types import Floats
from headwater.diffusion import Outbreak, first_attempts
from headwater.observations import contacts_among
from headwater.validation._design import Design


def generation_times(outbreak: Outbreak, normal: Floats) -> Floats:
    """The lognormal generation times at these values of a standard normal variable."""
    mean = outbreak.generation_time
    variance = math.log1p(((outbreak.generation_time_sd or mean / 2) / mean) ** 2)
    return mean * np.exp(math.sqrt(variance) * normal - variance / 2)


class Exposures:
    """The chances to infect, grouped by the arcs of the network: one for each recorded contact.

    Each has a `strength`, and a `time` that is NaN if it can happen at any.
    """

    def __init__(self, design: Design) -> None:
        self.outbreak = design.outbreak
        graph, contacts = design.snapshot.graph, design.snapshot.seen.contacts
        indptr, indices = graph.csr
        arc = np.arange(len(indices))
        self.strength, self.time = np.ones(len(arc)), np.full(len(arc), np.nan)
        if contacts is not None and len(arc):
            rows = contacts_among(contacts, design.snapshot.network)
            keys = np.repeat(np.arange(graph.n), np.diff(indptr)) * graph.n + indices
            both = np.append(rows.first * graph.n + rows.second, rows.second * graph.n + rows.first)
            at = np.minimum(np.searchsorted(keys, both), len(keys) - 1)
            strength = np.ones(len(rows.first))
            if rows.weights is not None and (rows.weights > 0).any():
                relative = np.nan_to_num(rows.weights / np.nanmean(rows.weights), nan=1)
                strength = relative ** design.parameters.get("weight_exponent", 1)
            against = design.parameters.get("against_direction", 0) if contacts.directed else 1
            times = np.full(len(strength), np.nan) if rows.times is None else rows.times
            kept = keys[at] == both
            bare = np.setdiff1d(arc, at[kept])
            arc = np.append(at[kept], bare)
            order = np.argsort(arc, kind="stable")
            strength = np.append(strength, against * strength)[kept]
            self.strength = np.append(strength, self.strength[bare])[order]
            self.time = np.append(np.tile(times, 2)[kept], self.time[bare])[order]
            arc = arc[order]
        self._arc, self._starts = arc, np.searchsorted(arc, np.arange(len(indices) + 1))
        self._rate = self.outbreak.reproduction * graph.n / max(self.strength.sum(), 1e-9)

    def lags(self, boost: float, rng: np.random.Generator) -> Callable[[slice, float], Floats]:
        """The `lags` of `first_passage`, for a spread `boost` times as infectious as the fit."""
        outbreak = self.outbreak

        def draw(arcs: slice, now: float) -> Floats:
            rows = slice(self._starts[arcs.start], self._starts[arcs.stop])
            force = boost * self._rate * rng.gamma(outbreak.dispersion, 1 / outbreak.dispersion)
            expected, until = force * self.strength[rows], self.time[rows] - now
            waits = generation_times(outbreak, first_attempts(expected, rng))
            if (timed := ~np.isnan(until)).any():
                until = until[timed]
                hazard = expected[timed] * np.exp(-np.abs(until) / outbreak.generation_time)
                passed = (until > 0) & (rng.standard_exponential(len(until)) < hazard)
                waits[timed] = np.where(passed, until, np.inf)
            least = np.full(arcs.stop - arcs.start, np.inf)
            np.minimum.at(least, self._arc[rows] - arcs.start, waits)
            return least

        return draw
