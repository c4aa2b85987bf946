"""What the learned layer is told of each case, and of the spread as a whole."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats
from headwater.detection.inference._ties import Matrix, Ties
from headwater.detection.inference.dated import _parameters as p
from headwater.detection.inference.dated._infer import Dated
from headwater.detection.inference.snapshot._infer import Undated
from headwater.detection.learned import _structure
from headwater.detection.learned._operators import operators_of
from headwater.detection.learned._structure import soft_log

PRIORS = ("any", "uniform", "degree")
_MOST_CUT = 5


class Features(NamedTuple):
    """`cases` has a row a case, and begins with the likelihoods' log odds for the source.

    `focus` sums to 1 and lies on the cases that the likelihood finds early.
    """

    cases: Floats
    whole: Floats
    operators: list[Matrix]
    focus: Floats
    names: tuple[str, ...]  # of `whole`


def features_of(ties: Ties, undated: Undated, dated: Dated | None, prior: str) -> Features:
    posterior = (dated or undated).posterior
    operators = operators_of(ties, posterior)
    early = dated.early if dated else np.exp(-8 * undated.summaries[0].time)
    cases = _dated_cases(ties, dated, operators) if dated else _concealment(ties, undated)
    cases |= _undated_cases(ties, undated, operators)
    cases |= _structure.degree_features(ties) | _structure.neighbourhood_features(ties)
    cases |= _structure.walk_features(ties)
    cases |= _structure.detail_features(ties, undated.strengths.arcs)
    whole = _structure.network_features(ties) | _undated_whole(undated)
    whole |= {f"prior {name}": prior == name for name in PRIORS[1:]}
    whole |= _dated_whole(ties, dated) if dated else {}
    return Features(
        np.array(list(cases.values()), float).T,
        np.array(list(whole.values()), float),
        operators,
        early / early.sum(),
        tuple(whole),
    )


def _log_share(weights: Floats) -> Floats:
    """The log of each case's share, with a floor whose total does not grow with the cases."""
    logs: Floats = np.log(weights / (weights.sum() + 1e-300) + 0.01 / len(weights))
    return logs + math.log(len(weights)) / 2


def _near(name: str, operators: list[Matrix], entry: Floats, early: Floats) -> dict[str, Floats]:
    """How well a case would explain the early cases that lack an infector."""
    tied, near, _, infectees = operators
    early = early / early.max()
    return {
        f"{name}: tied to early": soft_log(tied @ early, 0.02),
        f"{name}: near early": soft_log(near @ early, 0.02),
        f"{name}: near entries": soft_log(near @ entry, 0.02),
        f"{name}: near early entries": soft_log(near @ (entry * np.sqrt(early)), 0.01),
        f"{name}: infectees": infectees @ np.ones(len(early)),
    }


def _concealment(ties: Ties, undated: Undated) -> dict[str, Floats]:
    """The likelihood of a source that cut its tie to each of the other pieces, up to a handful.

    Its own piece begins in round 0, where it would otherwise have been entered later.
    """
    parts, start = ties.snapshot.subgraph.components, undated.summaries[0].start
    later = np.maximum(1 - np.bincount(parts.member, start), 0)[parts.member] + 0.1
    anyone, connected = _structure.before_cutting(ties, min(len(parts.sizes) - 1, _MOST_CUT))
    kinds = {
        "concealed, well connected": connected,
        "concealed": anyone,
        "concealed a handful": _structure.before_cutting(ties, _MOST_CUT)[1],
    }
    return {x: _log_share(start / later * np.exp(logs - logs.max())) for x, logs in kinds.items()}


def _undated_cases(ties: Ties, undated: Undated, operators: list[Matrix]) -> dict[str, Floats]:
    main, parts = undated.summaries[0], ties.snapshot.subgraph.components
    found = {"round 0": _log_share(main.start)}
    for k, each in enumerate(undated.summaries):
        found[f"early {k}"] = _log_share(np.exp(-8 * each.time))
    for k, each in enumerate(undated.summaries):
        found[f"entry {k}"] = soft_log(each.entry, 1e-3)
        found[f"round {k}"] = each.time
    found["entry"] = main.entry
    found["start of piece"] = main.start / np.bincount(parts.member, main.start)[parts.member]
    found["children"] = np.log1p(np.bincount(ties.links[0], main.transmitted, ties.n))
    return found | _near("undated", operators, main.entry, np.exp(-8 * main.time))


def _undated_whole(undated: Undated) -> dict[str, float]:
    given, main = undated.given, undated.summaries[0]
    entries = {
        f"entries {k}": math.log1p(each.entry.sum()) for k, each in enumerate(undated.summaries)
    }
    return entries | {
        "force": math.log(undated.force),
        "rounds": undated.extent.rounds,
        "starts": math.log(main.start.sum() + 1e-3),
        "model given": given is not None,
        "given force": math.log(given.force / undated.force) if given else 0.0,
        "given rounds": math.log(given.rounds / undated.extent.rounds) if given else 0.0,
        "given pace": float(given.passed[1]) if given else 0.0,
        "weight exponent": undated.strengths.exponent,
        "against direction": math.log(undated.strengths.against),
    }


def _dated_cases(ties: Ties, dated: Dated, operators: list[Matrix]) -> dict[str, Floats]:
    n, posterior, (tail, head) = ties.n, dated.posterior, ties.links
    dates = (ties.snapshot.onsets - np.nanmin(ties.snapshot.onsets)) / dated.generation
    known, ordered = ~np.isnan(dates), np.sort(dates[~np.isnan(dates)])
    earlier = np.searchsorted(ordered, dates) * known
    level = (np.searchsorted(ordered, dates, "right") - earlier) * known
    gaps = dates[head] - dates[tail]
    since, soonest = np.nan_to_num(dates), np.full(n, 3.0)
    np.fmin.at(soonest, tail, dates[head])
    case, infector, chance = posterior.transmissions
    entry = np.maximum(1 - np.bincount(case, chance, n), 0)
    found = {
        "first": _log_share(posterior.first),
        "early": _log_share(dated.early),
        "early by date": _log_share(known * np.exp(-4 * since)),
        "first by date": _log_share(known / (earlier + np.maximum(level, 1)) ** 3),
        "chance of first": posterior.first,
        "dated": known,
        "dates before": np.log1p(earlier),
        "date quantile": (earlier + level / 2) / len(ordered),
        "since first date": soft_log(since, 0.3),
        "soonest tie": soft_log(soonest, 0.3),
        "ties dated earlier": np.log1p(np.bincount(tail, gaps < 0, n)),
        "ties dated later": np.log1p(np.bincount(tail, gaps > 0, n)),
        "ties dated far earlier": np.log1p(np.bincount(tail, gaps < -1.5, n)),
        "lead": soft_log(dated.lead, 0.3),
        "doubt of lead": soft_log(dated.lead_deviation, 0.1),
        "late": np.arcsinh(3 * np.nan_to_num(dated.late)),
        "introduced": soft_log(np.maximum(posterior.introductions - posterior.first, 0), 0.003),
        "untraced": soft_log(dated.untraced, 0.003),
        "no infector": entry,
        "dated children": np.log1p(np.bincount(infector, chance, n)),
    }
    return found | _near("dated", operators, entry, dated.early)


def _dated_whole(ties: Ties, dated: Dated) -> dict[str, float]:
    dates, values = ties.snapshot.onsets, dated.values
    known = dates[~np.isnan(dates)]
    span = float(np.ptp(known))
    rates = {"dispersion": p.DISPERSION, "lost ties": p.LOST, "unreported": p.UNREPORTED}
    rates |= {"imported": p.IMPORTED, "untraced": p.UNTRACED, "misnamed": p.MISNAMED}
    return {name: math.log(values[k]) for name, k in rates.items()} | {
        "share dated": len(known) / ties.n,
        "dates": math.log(len(known)),
        "distinct dates": len(np.unique(known)) / len(known),
        "generations": math.log1p(span / dated.generation),
        "median date": (np.median(known) - known.min()) / span if span else 0.5,
        "rounding": math.log(min(dated.resolution, 3) + 0.01),
        "noise": math.log(values[p.NOISE] / values[p.GENERATION]),
        "spread of generations": values[p.SPREAD],
        "introductions": math.log(dated.posterior.introductions.sum()),
    }
