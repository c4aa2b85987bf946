"""From sparse observers to a posterior over every node that may have begun the spread."""

from __future__ import annotations

import itertools
from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp, softmax

from headwater._core.seeds import generator
from headwater._core.types import Floats, Ints
from headwater.detection._snapshot import Snapshot
from headwater.detection.baselines._pinto import log_densities
from headwater.detection.inference._posterior import Posterior
from headwater.detection.inference._strengths import Reading, arc_strengths
from headwater.detection.inference._watch import mostly_unwatched
from headwater.detection.inference.partial._likelihood import (
    SCALE_STEP,
    Moments,
    log_likelihoods,
    moments_of,
)
from headwater.detection.inference.partial._observers import (
    AFTER,
    AT,
    Observers,
    most_telling,
    observers_of,
    screened,
)
from headwater.detection.inference.partial._passage import (
    DRAWS,
    NEVER,
    Delays,
    Singles,
    laws_of_delay,
    passage_times,
)
from headwater.diffusion import Model

# Candidates: those that choose the settings, all that are scored, and a sample of the remainder.
_PILOTS, _SCORED, _SAMPLED, _STRATA = 24, 320, 80, 4
_SETTINGS = 12
_NOISES = (0.03, 0.2, 0.5)  # as shares of the deviation of the early onsets
# The likelihood is an approximation, so it is raised to a power and pooled with that of Pinto's
# estimator, which errs in other ways. A share of the probability then goes to a flatter copy.
# These were chosen for log score and coverage on generated networks.
_POWER, _TREE_POWER, _TREE_RANGE = 0.53, 0.15, 60
_FLAT_SHARE, _FLAT_POWER = 0.2, 0.4
_UNRECORDED = 0.25  # the chance that a source is recorded as well, or as free of it later on
_DRAWS_OF_ORDER = 4000


def applies(snapshot: Snapshot, model: Model | None) -> bool:
    """Whether nodes that nobody saw are to be ranked, or most contacts of cases went unwatched."""
    return not snapshot.cases.all() or mostly_unwatched(snapshot)


class _Setting(NamedTuple):
    """One account of how times arise, and what it makes of the candidates."""

    delays: Delays
    passages: Singles
    moments: Moments
    scale: float
    noise: float
    vagueness: float

    def fit(self, told: Observers, count: int | None = None) -> tuple[Floats, Floats]:
        moments = self.moments.means[:count], self.moments.covariances[:count]
        return log_likelihoods(
            *moments, *told[1:], self.scale, self.noise, self.delays.spared, self.vagueness
        )


def infer(snapshot: Snapshot, *, model: Model | None, seed: int, prior: Floats | None) -> Posterior:
    """The posterior of the source, averaged over laws of delay; `model` is not used.

    If `snapshot` holds only cases, it is the posterior of the first among those.
    """
    if len(snapshot) == 1:
        return Posterior(np.ones(1), np.ones(1))
    rng, graph = generator(seed, "partial"), snapshot.graph
    everyone = snapshot.with_unseen() if snapshot.cases.all() else snapshot
    ranked = np.isin(everyone.nodes, snapshot.nodes)
    weights = np.ones(len(everyone))
    if prior is not None:
        weights[ranked] = prior / prior.mean()
    observers = observers_of(everyone, rng)
    order = screened(graph, observers, everyone.nodes)
    order = order[weights[order] > 0]
    places = _places_scored(len(order))
    candidates = everyone.nodes[order[places]]
    rows = most_telling(graph, observers, candidates[: 4 * _PILOTS])
    # The first date anchors the rest, so it should not be the earliest, which may be a slip.
    anchor = min(2, int((observers.kinds == AT).sum()) // 2)
    rows[[0, anchor]] = rows[[anchor, 0]]
    told, others = (
        observers.take(rows),
        observers.take(np.delete(np.arange(len(observers.nodes)), rows)),
    )

    settings = _likeliest_settings(everyone, told, candidates, rng)
    fits = [setting.fit(told) for setting in settings]
    logs = _POWER * np.array(
        [
            log + _log_escapes(everyone, others, candidates, setting, starts)
            for setting, (log, starts) in zip(settings, fits, strict=True)
        ]
    )
    logs += _log_on_trees(everyone, candidates)
    weights *= _own_record(everyone, observers, others)
    joint = softmax(logs + np.log(weights[order[places]]))
    source = np.zeros(len(everyone))
    for share, power in ((1 - _FLAT_SHARE, 1.0), (_FLAT_SHARE, _FLAT_POWER)):
        likelihood = _filled_in(softmax(power * logsumexp(logs, axis=0)), places, len(order))
        source[order] += share * likelihood * weights[order] / (likelihood * weights[order]).sum()

    warnings = []
    unseen = float(source[~everyone.cases].sum())
    first = source[ranked]
    if not ranked.all():
        earliest = _earliest_case(told, settings, [starts for _, starts in fits], joint, rng)
        among = np.bincount(earliest, minlength=graph.n)[snapshot.nodes] + 1 / len(snapshot)
        among *= 1 if prior is None else prior
        first = first + unseen * among / among.sum()
        if unseen > 0.5:
            warnings.append(
                f"The source is probably ({min(unseen, 0.99):.0%}) someone who was never seen, and "
                "these scores say only which recorded case came first. unseen=True (--unseen) "
                "ranks the others too."
            )
    return Posterior(first, first, parameters={"unseen_source": unseen}, warnings=tuple(warnings))


def _places_scored(count: int) -> Ints:
    """Of `count` candidates in order of promise: the first, and ever fewer of the rest."""
    if count <= _SCORED + _SAMPLED:
        return np.arange(count)
    sampled = np.geomspace(_SCORED, count - 1, _SAMPLED).round().astype(np.int64)
    return np.union1d(np.arange(_SCORED), sampled)


def _filled_in(values: Floats, places: Ints, count: int) -> Floats:
    """A value for every place. One that was not scored gets the mean of the sample around it."""
    filled = np.zeros(count)
    if len(places) < count:
        strata = np.array_split(np.arange(_SCORED, len(places)), _STRATA)
        middles, means = np.array([(places[x].mean(), values[x].mean()) for x in strata]).T
        filled = np.exp(np.interp(np.arange(count), middles, np.log(means + 1e-300)))
    filled[places] = values
    return filled + 1e-300


def _readings(snapshot: Snapshot) -> list[Reading]:
    """Weights and direction left out, taken moderately and taken in full."""
    weighted = bool({"weights", "timed contacts"} & {*snapshot.evidence})
    directed = "direction" in snapshot.evidence
    steps = ((0.0, 1.0), (0.5, 0.4), (1.0, 0.1))
    return [*dict.fromkeys(Reading(a * weighted, b if directed else 1.0) for a, b in steps)]


def _likeliest_settings(
    snapshot: Snapshot, told: Observers, candidates: Ints, rng: np.random.Generator
) -> list[_Setting]:
    """Try every law of delay, scale and noise on the most promising candidates."""
    graph, dates = snapshot.graph, told.times[told.kinds == AT]
    gaps = np.diff(np.unique(dates))
    rounding = float(gaps.min()) / 12**0.5 if len(gaps) else 0.0
    deviation = float(np.ptp(np.quantile(dates, (0.1, 0.9)))) / 2.5 if len(gaps) else 0.0
    deviation = max(deviation, 2 * rounding) or 1.0
    scales = SCALE_STEP ** np.arange(-4.0, 5) if len(gaps) else np.ones(1)
    vagueness = deviation * (100 if len(dates) else 2)
    laws = laws_of_delay(2 * graph.n_edges / graph.n, rng)
    best: list[tuple[float, _Setting]] = []
    for strengths, delays in itertools.product(
        arc_strengths(snapshot, _readings(snapshot))[0], laws
    ):
        slowness = 1 / strengths.clip(0.02, 50)
        passages = passage_times(graph, slowness, delays, told.nodes, candidates, rng)
        moments, sample = moments_of(passages), passages[:_PILOTS, told.kinds != AFTER]
        unit = deviation / (float(sample[sample < NEVER / 2].astype(float).std()) or 1.0)
        for scale, noise in itertools.product(scales, _NOISES):
            error = float(np.hypot(noise * deviation, rounding))
            setting = _Setting(delays, passages, moments, unit * scale, error, vagueness)
            best.append((-logsumexp(_POWER * setting.fit(told, _PILOTS)[0]), setting))
        best = sorted(best, key=lambda pair: pair[0])[:_SETTINGS]
    return [setting for _, setting in best]


def _log_on_trees(snapshot: Snapshot, candidates: Ints) -> Floats:
    """Pinto's part of the pool. Its three fitted numbers use up three of the dates."""
    dated = int((~np.isnan(snapshot.onsets)).sum())
    if dated <= 3:
        return np.zeros(len(candidates))
    logs = log_densities(snapshot, candidates)
    return np.maximum(logs - float(logs.max()), -_TREE_RANGE) * _TREE_POWER * (1 - 3 / dated)


def _log_escapes(
    snapshot: Snapshot, others: Observers, candidates: Ints, setting: _Setting, starts: Floats
) -> Floats:
    """The log chance that each candidate did not infect its neighbours among `others` too soon."""
    until = np.full(snapshot.graph.n, -np.inf)
    until[others.nodes[others.kinds >= AT]] = others.times[others.kinds >= AT]
    offsets, neighbours = snapshot.graph.rows(candidates)
    owners = np.repeat(np.arange(len(candidates)), np.diff(offsets))
    pool, spared = np.sort(setting.delays.pool), setting.delays.spared
    waited = (until[neighbours] - setting.noise - starts[owners]) / setting.scale
    reached = np.searchsorted(pool, waited.astype(np.float32)) / len(pool)
    return np.bincount(owners, np.log1p(-(1 - spared) * reached), len(candidates)).astype(float)


def _own_record(snapshot: Snapshot, observers: Observers, others: Observers) -> Floats:
    """How far each candidate's own record, which the likelihood leaves out, speaks against it."""
    factors = np.ones(snapshot.graph.n)
    factors[observers.nodes[(observers.kinds == AFTER) & (observers.times >= 0)]] = _UNRECORDED
    factors[others.nodes[others.kinds == AT]] = 1 / len(observers.nodes)
    return factors[snapshot.nodes]


def _earliest_case(
    told: Observers,
    settings: list[_Setting],
    starts: list[Floats],
    joint: Floats,
    rng: np.random.Generator,
) -> Ints:
    """Draws of the case that was infected first, by its date or else by its way from the source."""
    cases, found = np.flatnonzero(told.kinds != AFTER), []
    counts = rng.multinomial(_DRAWS_OF_ORDER, joint.ravel()).reshape(joint.shape)
    for setting, start, row in zip(settings, starts, counts, strict=True):
        sources = np.repeat(np.arange(len(row)), row)
        passages = setting.passages[sources, :, rng.integers(DRAWS, size=len(sources))]
        by_way = start[sources, None] + setting.scale * passages[:, cases].astype(float)
        by_date = told.times[cases] + setting.noise * rng.standard_normal(by_way.shape)
        found.append(np.where(told.kinds[cases] == AT, by_date, by_way).argmin(axis=1))
    earliest: Ints = told.nodes[cases][np.concatenate(found)]
    return earliest
