"""The data of the dated model, laid out for its kernels.

Case j infects a contact i at the rate ``force[j] * strength * g(t[i] - t[j])``, where g is the
density of the generation time and forces are gamma distributed. Pairs with common neighbours may
also be joined by an unrecorded tie or an unreported case. Anyone may be infected from outside: at
a steady rate (an introduction), or at one that follows the epidemic curve (an untraced
infection). A recorded date is its case's time plus noise. docs/model.md has the whole model.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr

from headwater._core.types import Floats, Ints
from headwater.detection.inference._ties import Ties
from headwater.detection.inference.dated import _parameters as p
from headwater.detection.inference.dated._lags import tables

CASE = np.dtype(
    [
        ("date", "f8"),  # NaN if not known
        ("after", "f8"),  # its last negative test
        ("before", "f8"),  # its recovery
        ("lost", "f8"),  # unrecorded ties to well nodes
        ("relay", "f8"),  # paths to well nodes through a well contact
        ("exposure", "f8"),  # its share of the infections from outside
        ("recovered", "i1"),  # -1 if not known
        ("claims", "?"),
    ],
    align=True,
)
ARC = np.dtype(
    [("other", "i4"), ("lost", "f4"), ("relay", "f4"), ("backward", "?"), ("unnamed", "?")],
    align=True,
)
# A traced chain is treated as a branching process: each case has this many unlisted contacts,
# and a link that did not transmit is this likely to be recorded.
UNLISTED, _SPURIOUS = 200, 0.3
_MOST_BINS = 2**17


class Model(NamedTuple):
    """Pair e of case i, for e in ``starts[i]:starts[i + 1]``, has arc 2e out and 2e + 1 in.

    Times count from the last date. `curve` has the level and the integral of the epidemic curve
    in bins of width `bin` from `low`, the earliest time that a case may have.
    """

    cases: Any
    starts: Ints
    arcs: Any
    strengths: Any  # by exponent and arc
    well: Floats  # by exponent and case: the strength of ties to well nodes, along and against
    lags: Floats
    curve: Floats
    priors: Floats
    free: Ints  # the parameters that the data bear on
    low: float
    bin: float
    resolution: float
    span: float
    middle: float


class Scale(NamedTuple):
    """A time on the snapshot's clock is ``origin + unit * t``."""

    origin: float
    unit: float


class Known(NamedTuple):
    """What the user knows, on the snapshot's clock: a mean and perhaps a standard deviation."""

    generation_time: tuple[float, float | None] | None = None
    incubation: tuple[float, float | None] | None = None


def resolution_of(dates: Floats) -> float:
    """The least difference between dates, which shows how they were rounded."""
    steps = np.diff(np.unique(dates[~np.isnan(dates)]))
    return float(steps.min()) if len(steps) > 1 else float(min(steps.min(initial=1), 1))


def scale_of(ties: Ties, dates: Floats) -> Scale:
    """The unit is a first guess at the generation time, from linked cases and from all cases."""
    known, least = dates[~np.isnan(dates)], resolution_of(dates)
    gaps = np.abs(dates[ties.links[0]] - dates[ties.links[1]])
    gaps = gaps[~np.isnan(gaps)]
    overall = max(2 * float(np.median(np.abs(known - np.median(known)))), least)
    linked = max(float(np.median(gaps)), least) if len(gaps) else overall
    weight = len(gaps) / (len(gaps) + 2)
    return Scale(float(known.max()), linked**weight * overall ** (1 - weight))


def model_of(ties: Ties, dates: Floats, scale: Scale, known: Known) -> Model:
    n, times = ties.n, (dates - scale.origin) / scale.unit
    starts, arcs, strengths = _pairs(ties)
    well = np.array(
        [
            [ties.sum(row * (~ties.inside & way)) for way in (~ties.backward, ties.backward)]
            for row in ties.strengths
        ]
    ).transpose(0, 2, 1)
    well[:, :, 0] += UNLISTED * ties.traced
    cases = _cases(ties, times, scale)
    contacts = well[0].sum(axis=1).mean() + len(ties.links[0]) / n
    dated = times[~np.isnan(times)]
    low = float(dated.min()) - 30
    width = max(0.25, (30 - low) / _MOST_BINS)
    absent = {
        p.EXPONENT: len(strengths) == 1,
        p.LOST: ties.traced,
        p.UNREPORTED: ties.traced,
        p.BACKWARD: not ties.backward.any(),
        p.MISNAMED: not ties.claims.any(),
        p.RECOVERY: ties.snapshot.recovered is None,
        p.UNRELATED: ties.snapshot.recovered is None,
    }
    return Model(
        cases,
        starts,
        arcs,
        strengths,
        np.ascontiguousarray(well),
        tables(),
        _curve(dated, n, low, width),
        _priors(known, scale, contacts, weighted=len(strengths) > 1),
        np.array([k for k in p.PRIORS if not absent.get(k)]),
        low,
        width,
        resolution_of(dates) / scale.unit,
        4 - float(dated.min()),
        float(np.median(dated)),
    )


def _pairs(ties: Ties) -> tuple[Ints, Any, Any]:
    """Each case's ties to cases, then its closest cases with no tie."""
    near = ties.closest.where(np.full(len(ties.closest.first), not ties.traced))
    (tail, head), count = ties.links, len(ties.links[0])
    first, second = np.concatenate((tail, near.first)), np.concatenate((head, near.second))
    arcs = np.zeros((len(first), 2), ARC)
    arcs["other"] = second[:, None]
    arcs["lost"][count:] = near.overlap[:, None]
    arcs["relay"][count:] = near.bridges[:, None] / _onward(ties)
    arcs["unnamed"] = np.column_stack((ties.claims[second], ties.claims[first]))
    both_ways = np.flatnonzero(ties.inside)[np.column_stack((np.arange(count), ties.mirror))]
    arcs["backward"][:count] = ties.backward[both_ways]
    arcs["unnamed"][:count] &= ~ties.named[both_ways]
    strengths = np.zeros((len(ties.strengths), len(first), 2), np.float32)
    strengths[:, :count] = ties.strengths[:, both_ways]
    order = np.argsort(first, kind="stable")
    starts = np.searchsorted(first[order], np.arange(ties.n + 1))
    ordered = np.ascontiguousarray(strengths[:, order].reshape(len(strengths), -1))
    return starts, arcs[order].ravel(), ordered


def _onward(ties: Ties) -> float:
    """The mean number of further ties of a well contact."""
    further = ties.node_degree[ties.head[~ties.inside]] - 1
    return max(float(further.mean()), 1.0) if len(further) else 1.0


def _cases(ties: Ties, times: Floats, scale: Scale) -> Any:
    snapshot, n = ties.snapshot, ties.n
    cases = np.zeros(n, CASE)
    cases["date"], cases["claims"] = times, ties.claims
    cases["recovered"] = -1 if snapshot.recovered is None else snapshot.recovered
    seen = snapshot.seen
    for field, known, absent in (("after", seen.negative, -1), ("before", seen.recoveries, 1)):
        cases[field] = absent * np.inf
        if known:
            bound = snapshot.clock.numbers(map(known.get, snapshot.labels))
            bound = (bound - scale.origin) / scale.unit
            cases[field] = np.where(np.isnan(bound), absent * np.inf, bound)
    if ties.traced:
        cases["exposure"] = _SPURIOUS / (n * UNLISTED)
        return cases
    near, degrees = ties.closest, ties.network_degrees
    cases["lost"] = np.maximum(ties.degree - np.bincount(near.first, near.overlap, n), 0)
    to_well = ties.node_degree[ties.head] - ties.exposed[ties.head]
    cases["relay"] = ties.sum(to_well * ~ties.inside) / _onward(ties)
    cases["exposure"] = (1 + (ties.degree + 1) / (degrees.mean() + 1)) / (2 * len(degrees))
    return cases


def _curve(dated: Floats, n: int, low: float, width: float) -> Floats:
    """The rate at which the recorded cases pass infection on, if each passes on one."""
    bins = math.ceil((30 - low) / width) + 1
    counts = np.bincount(((dated - low) / width).astype(np.int64), minlength=bins) * n / len(dated)
    edges = np.arange(1, math.ceil(20 / width) + 2) * width
    passed = np.diff(ndtr(np.log(edges) / 0.8), prepend=[0, 0])
    level = np.convolve(counts, passed)[:bins] / width
    level[-1] = 0
    return np.column_stack((level, (np.cumsum(level) - level) * width))


def _priors(known: Known, scale: Scale, contacts: float, *, weighted: bool) -> Floats:
    priors = np.array(list(p.PRIORS.values()))
    priors[p.RATE, 0] -= math.log(contacts)
    if not weighted:
        priors[p.EXPONENT] = (0, 1e-9)
    if known.generation_time:
        mean, deviation = known.generation_time
        if deviation is not None:
            priors[p.SPREAD] = (math.log(math.log1p((deviation / mean) ** 2)) / 2, 0.1)
        variance = math.exp(2 * priors[p.SPREAD, 0])
        priors[p.GENERATION] = (math.log(mean / scale.unit) - variance / 2, 0.1)
    if known.incubation:
        mean, deviation = known.incubation
        laplace = (0.4 * mean if deviation is None else deviation) / math.sqrt(2)
        priors[p.NOISE] = (math.log(laplace / scale.unit), 0.4 if deviation is None else 0.1)
    return priors
