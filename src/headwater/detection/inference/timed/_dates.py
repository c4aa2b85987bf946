"""How a case's recorded dates bear on the step in which it was infected."""

from __future__ import annotations

import math

import numpy as np
from scipy.special import expit

from headwater._core.types import Floats, Ints
from headwater.detection._snapshot import Snapshot
from headwater.detection.inference._watch import well_until
from headwater.detection.inference.timed._timeline import Timeline

_WRONG = 0.01  # the share of onsets that say nothing
_FALSE_NEGATIVE = 0.1
_LOGISTIC_SD = math.pi / math.sqrt(3)


class Dates:
    """An onset trails the infection by `delay`, give or take a logistic error of scale `noise`.

    The delay has an exponential prior, and the noise a log-uniform one.
    """

    def __init__(
        self,
        snapshot: Snapshot,
        timeline: Timeline,
        incubation: tuple[float, float | None] | None,
        rng: np.random.Generator,
    ) -> None:
        self._timeline, self._rng = timeline, rng
        self.dated = np.flatnonzero(~np.isnan(snapshot.onsets))
        self.onsets = snapshot.onsets[self.dated]
        self._length = float(np.ptp(timeline.edges))
        self._span = (float(np.ptp(self.onsets)) if len(self.dated) else 0) or self._length
        self._tested = timeline.step(well_until(snapshot)[snapshot.nodes])
        self.delay, self.noise = self._span * rng.uniform(0, 0.2), self._span / 10
        mean, deviation = incubation or (None, None)
        self._delay_is_free, self._noise_is_free = mean is None, deviation is None
        self.delay = mean or self.delay
        self.noise = deviation / _LOGISTIC_SD if deviation else self.noise

    @property
    def deviation(self) -> float:
        return self.noise * _LOGISTIC_SD

    def _density(self, lags: Floats, widths: Floats, delay: float, noise: float) -> Floats:
        """Of an onset, given the `lags` by which it trails the edges of periods."""
        share = -np.diff(expit((lags - delay) / noise))
        density: Floats = (1 - _WRONG) * share / widths + _WRONG / self._length
        return density

    def by_step(self) -> Floats:
        """The likelihood for each case (row) and each step."""
        edges, parts = self._timeline.edges, self._timeline.parts
        early = np.arange(self._timeline.steps) < self._tested[:, None]
        table = np.where(early, _FALSE_NEGATIVE, 1.0)
        density = self._density(
            self.onsets[:, None] - edges, np.diff(edges), self.delay, self.noise
        )
        table[self.dated] *= np.repeat(density * self._length, parts, axis=1)
        return table

    def update(self, infected: Ints) -> None:
        """Metropolis steps for the delay and the noise."""
        if not (self._noise_is_free and len(self.dated)):
            return
        periods: Ints = infected[self.dated] // self._timeline.parts
        ends = self._timeline.edges[np.column_stack((periods, periods + 1))]
        lags, widths = self.onsets[:, None] - ends, np.diff(ends)

        def log_density(delay: float, noise: float) -> float:
            if delay < 0 or not 1e-4 < noise / self._span < 1:
                return -math.inf
            logs = np.log(self._density(lags, widths, delay, noise))
            return float(logs.sum()) - 4 * delay / self._span

        now, size = log_density(self.delay, self.noise), 2 / math.sqrt(len(self.dated))
        for move, jump in enumerate(self._rng.standard_normal(4).tolist()):
            delay = self.delay + 2 * size * jump * self.noise * (move % 2) * self._delay_is_free
            noise = self.noise * math.exp(size * jump * (1 - move % 2))
            then = log_density(delay, noise)
            if then - now > -self._rng.standard_exponential():
                now, self.delay, self.noise = then, delay, noise
