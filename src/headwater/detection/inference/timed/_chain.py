"""One Markov chain over the cases' infectious periods and the rates."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats, Ints
from headwater.detection._snapshot import Snapshot
from headwater.detection.inference.timed import _gibbs as g
from headwater.detection.inference.timed._dates import Dates
from headwater.detection.inference.timed._exposures import Exposures
from headwater.detection.inference.timed._timeline import Timeline

SWEEPS_A_CYCLE = 3
_LEAST_UNTIMED = 0.01  # the share of contacts that is always taken to be missing or mistimed
# Shapes of gamma priors. The small ones put most weight near 0 and leave the rest to the data.
_ALONG, _AGAINST, _UNTIMED, _OUTSIDE, _RECOVERY = 1.0, 0.15, 0.12, 0.2, 0.3
_OUTSIDE_SHARE = 0.02  # the prior mean share of cases that came by no recorded tie
_RECOVERIES = 15.0  # the prior mean of the recovery rate, times the length of the record
_TO_THE_END = 0.2  # the prior odds that cases were recorded for as long as contacts
_MOST_DRAWS_KEPT = 32


class Problem(NamedTuple):
    snapshot: Snapshot
    exposures: Exposures
    timeline: Timeline
    prior: Floats
    incubation: tuple[float, float | None] | None


class Chain:
    """Each cycle updates every case a few times, and then the end of the record and the rates.

    There is a rate for each measure of contact at its recorded time, and one for each measure
    spread over all times. The second kind takes over where the times explain nothing.
    """

    def __init__(self, problem: Problem, rng: np.random.Generator) -> None:
        snapshot, exposures, timeline = problem[:3]
        self._problem, self._rng, self._n = problem, rng, len(snapshot)
        n, timed = self._n, len(exposures.cells_away)
        against = snapshot.seen.contacts is not None and snapshot.seen.contacts.directed
        along = [_ALONG / (timed - against)] * (timed - against)
        self._shapes = np.array(
            along + [_AGAINST] * against + [_UNTIMED / (timed + 1)] * (timed + 1)
        )
        self._mixing = np.eye(2 * timed + 1) + _LEAST_UNTIMED * np.eye(2 * timed + 1, k=timed)
        self._mixing[timed:, timed:] = np.eye(timed + 1)
        self._dates = Dates(snapshot, timeline, problem.incubation, rng)
        self._table = self._dates.by_step()
        self._infected = _first_times(problem, self._dates, rng)
        self._recovered = np.full(n + 1, timeline.steps - 1)
        self._recovered[n] = -1
        self._lateness = np.zeros(n)
        self._by_step = np.array(
            [timeline.activity, timeline.start, *np.zeros((3, timeline.steps))]
        )
        openness = (snapshot.degrees + 1) / (2 * snapshot.graph.n_edges + snapshot.graph.n)
        self._by_case = np.array([problem.prior, openness, np.zeros(n), np.zeros(n)])
        recoveries = snapshot.clock.numbers(map(snapshot.seen.recoveries.get, snapshot.labels))
        self._ended = np.flatnonzero(~np.isnan(recoveries))
        self._ended_in = timeline.step(recoveries[self._ended])
        amounts = exposures.arcs_away.sum(axis=1).clip(1)
        self._rates = np.concatenate((amounts[:timed], 2 * amounts)) ** -1 * 2 * n / timed
        self._outside, self._recovery = _OUTSIDE_SHARE * n, rng.exponential(2)

        self.first, self.infectors = np.zeros(n), np.zeros(len(exposures.heads))
        self.totals: Counter[str] = Counter()
        self.draws: list[Floats] = []

    def advance(self, sweeps: int, record: bool) -> None:
        for _ in range(sweeps):
            self._update_cases(self.first if record else np.zeros(self._n))
            self._update_rates(record)
            self._dates.update(self._infected)
            if len(self._dates.dated):
                self._table = self._dates.by_step()
        if record and len(self.draws) < _MOST_DRAWS_KEPT:
            timeline = self._problem.timeline
            places = (self._infected[:-1] + self._rng.random(self._n)) / timeline.parts
            self.draws.append(np.interp(places, np.arange(len(timeline.edges)), timeline.edges))

    def _update_cases(self, first: Floats) -> None:
        snapshot, exposures, timeline = self._problem[:3]
        n, steps, end = self._n, timeline.steps, self._infected[-1]
        # Infection from outside follows prevalence, or cases without ties would drift to the front.
        prevalence = np.bincount(self._infected[:n], minlength=steps).cumsum()
        outside = (np.append(0, prevalence[:-1]) + 1) * timeline.activity
        self._by_step[g.OUTSIDE] = self._outside * outside / outside[:end].sum()
        self._by_step[g.STAYS] = -self._recovery * timeline.duration - 1e-300
        self._by_step[g.STOPS, :-1] = np.log(-np.expm1(self._by_step[g.STAYS, :-1]))
        self._by_case[g.SOONEST], self._by_case[g.LATEST] = 0, steps
        if snapshot.recovered is not None:
            self._by_case[g.LATEST, snapshot.recovered] = end
            self._by_case[g.SOONEST, ~snapshot.recovered] = end - 1
            self._by_case[g.SOONEST, self._ended] = self._ended_in - 1
            self._by_case[g.LATEST, self._ended] = self._ended_in + timeline.parts
        self._lateness += self._infected[:n]
        early = np.argsort(self._lateness, kind="stable")[: 4 + n // 16]
        order = np.concatenate([np.arange(n), early, early] * SWEEPS_A_CYCLE)
        rates, timed = (self._rates[:, None] * self._mixing).sum(axis=0), len(exposures.cells_away)
        g.update_cases(
            *exposures[:6],
            np.einsum("k,ki->i", rates[:timed], exposures.cells_away),
            np.einsum("k,ki->i", rates[:timed], exposures.cells_toward),
            np.einsum("k,ki->i", rates[timed:], exposures.arcs_away),
            np.einsum("k,ki->i", rates[timed:], exposures.arcs_toward),
            timeline.reach,
            self._by_step,
            self._by_case,
            self._table,
            self._infected,
            self._recovered,
            self._rng.permutation(order),
            first,
            int(self._rng.integers(2**63)),
        )

    def _update_rates(self, record: bool) -> None:
        """Share the infections among their causes, after which each rate has a gamma posterior."""
        exposures, timeline = self._problem[1:3]
        n, rng, infected, recovered = self._n, self._rng, self._infected[:-1], self._recovered[:-1]
        sums = g.tally(
            *exposures[:5],
            exposures.cells_away,
            exposures.arcs_away,
            timeline.reach,
            timeline.activity,
            self._infected,
            self._recovered,
        )
        by_arc, exposure, well = (np.einsum("jk,k...->j...", self._mixing, x) for x in sums)
        by_arc *= self._rates[:, None]
        outside = self._by_case[g.OPENNESS] * self._by_step[g.OUTSIDE, infected]
        causes = np.array(
            [*(np.bincount(exposures.heads, row, n + 1)[:n] for row in by_arc), outside]
        )
        hazard = causes.sum(axis=0)
        further = np.maximum(hazard + np.log1p(rng.random(n) * np.expm1(-hazard)), 0)
        attempts = (1 + rng.poisson(further)) * (infected > infected.min())
        counts = rng.multinomial(attempts, (causes / hazard).T).sum(axis=0)
        end = self._infected[-1] = self._drawn_end(np.einsum("k,ki->i", self._rates, well))

        exposure += well[:, :end].sum(axis=1)
        self._rates = rng.gamma(self._shapes + counts[:-1]) / (1 + exposure)
        self._outside = (
            rng.gamma(_OUTSIDE + counts[-1]) / (1 + _OUTSIDE / _OUTSIDE_SHARE / n) + 1e-4
        )
        middles = timeline.duration.cumsum() - timeline.duration / 2
        lived = (middles[np.minimum(recovered, end - 1)] - middles[infected]).sum()
        ended = (recovered < end - 1).sum()
        self._recovery = rng.gamma(_RECOVERY + ended) / (_RECOVERY / _RECOVERIES + lived)
        if record:
            self.infectors += by_arc.sum(axis=0) / np.append(hazard, 1)[exposures.heads]
            timed = len(exposures.cells_away)
            self.totals.update(
                {
                    "cycles": 1,
                    "untimed_share": counts[timed:].sum() / counts.sum(),
                    "delay": self._dates.delay,
                    "noise": self._dates.deviation,
                }
            )

    def _drawn_end(self, escaped: Floats) -> int:
        """The record of cases ends with that of contacts, or at any time before."""
        snapshot, timeline = self._problem.snapshot, self._problem.timeline
        logs = np.log(timeline.activity) - escaped.cumsum()
        logs[-1] += np.log1p(_TO_THE_END / timeline.activity[-1])
        if snapshot.recovered is not None:
            over, steps = self._recovered[:-1], timeline.steps
            untimed = snapshot.recovered.copy()
            untimed[self._ended] = False
            right = np.bincount(over[untimed], minlength=steps).cumsum()
            right += np.bincount(over[~snapshot.recovered], minlength=steps)[::-1].cumsum()[::-1]
            logs -= g.LOG_MISRECORDED * right
        last = int(self._infected[:-1].max())
        return last + 1 + int(np.argmax(logs[last:] + self._rng.gumbel(size=len(logs) - last)))


def _first_times(problem: Problem, dates: Dates, rng: np.random.Generator) -> Ints:
    """Dated cases near their onsets, and the rest in breadth-first order from a random source."""
    snapshot, steps = problem.snapshot, problem.timeline.steps
    n = len(snapshot)
    source = int(rng.choice(n, p=problem.prior / problem.prior.sum()))
    hops = snapshot.subgraph.distances(source)
    depth = np.where(hops < 0, hops.max() + 1, hops) + rng.random(n)
    times = (depth / (depth.max() + 1e-9) * steps).astype(np.int64)
    if len(dates.dated):
        known = problem.timeline.step(dates.onsets - dates.delay)
        times = rng.choice(known, n)
        times[dates.dated] = known
        source = int(np.argmin(times + rng.random(n)))
    times[source] = soonest = max(times.min() - 1, 0)
    times[(times <= soonest) & (np.arange(n) != source)] = soonest + 1
    return np.append(times, steps)
