"""From a snapshot to a posterior, by sampling the times that nobody saw."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from headwater._core.seeds import derive, generator
from headwater._core.types import Bools, Floats
from headwater.detection._snapshot import Snapshot
from headwater.detection.inference import _strengths
from headwater.detection.inference._chains import run_chains
from headwater.detection.inference._posterior import Posterior
from headwater.detection.inference.markov import _likelihood as lik
from headwater.detection.inference.markov import _moves
from headwater.diffusion import MarkovSIR, Model

_CHAINS = 8
_WRONG_MODEL = 0.005  # the prior probability that the given rates are not the true ones
_STRAY_CASES = 0.005  # the number expected by no recorded tie, if the cases hang together
# Nanoseconds, roughly: what an outbreak of 100 cases gets, and the most that any does.
_USUAL_WORK, _MOST_WORK = 5e8, 3e10
_MOST_CYCLES = 3200


def applies(snapshot: Snapshot, model: Model | None) -> bool:
    """Whether the model is MarkovSIR and the evidence is one complete, undated snapshot."""
    timed = {"onsets", "timed contacts", "watched", "named infectors"} & {*snapshot.evidence}
    return isinstance(model, MarkovSIR) and not timed and bool(snapshot.cases.all())


class _Problem(NamedTuple):
    ties: _strengths.CaseTies
    rates: Floats
    prior: Floats
    infectious: Bools  # known to be, at the end
    latest: float  # no recovery comes after this


def infer(snapshot: Snapshot, *, model: Model | None, seed: int, prior: Floats | None) -> Posterior:
    """The posterior under `model`. If that is no MarkovSIR, rates are fitted for a duration of 1.

    It is exact but for sampling error and two small allowances: that the rates are wrong, and
    that a case was infected by no recorded tie.
    """
    n = len(snapshot)
    if n == 1:
        return Posterior(np.ones(1), np.ones(1))
    given = model if isinstance(model, MarkovSIR) else None
    readings = _strengths.readings_of(snapshot.seen.contacts)
    ties = _strengths.case_ties(snapshot, *_strengths.arc_strengths(snapshot, readings))
    problem, warnings = _problem_of(snapshot, given, ties, prior)
    chains = [_Chain(snapshot, problem, derive(seed, "markov", k)) for k in range(_CHAINS)]
    cost = _moves.SWEEPS_A_CYCLE * (90 * (n + 8) + 8 * len(ties.indices))
    work = min(_USUAL_WORK * max(n / 100, min(n / 30, 1)), _MOST_WORK)
    cycles = int(min(max(work / cost / _CHAINS, 32), _MOST_CYCLES))
    agreed = run_chains(chains, cycles, cost=cost, title="Sampling histories")

    agreed = agreed.under(prior)
    totals = np.sum([chain.totals for chain in chains], axis=0)
    counts = totals[len(problem.rates) :]
    rates = totals / counts.sum()
    chances = np.sum([chain.infectors for chain in chains], axis=0) / counts.sum()
    parameters = {"infection": float(rates[lik.INFECTION]), "recovery": float(rates[lik.RECOVERY])}
    if given is not None and rates[_moves.FITTED] > 0.5:
        warnings.append(
            f"The cases do not fit {given}, so its rates were fitted instead: infection "
            f"{parameters['infection']:.2g} and recovery {parameters['recovery']:.2g}."
        )
    return replace(
        agreed.posterior(ties.owners, ties.indices, chances),
        parameters=parameters | _strengths.described(readings, counts),
        warnings=(*warnings, *agreed.warnings),
    )


def _problem_of(
    snapshot: Snapshot, given: MarkovSIR | None, ties: _strengths.CaseTies, prior: Floats | None
) -> tuple[_Problem, list[str]]:
    n, recovered, warnings = len(snapshot), snapshot.recovered, []
    generations = 1 + math.log(n)
    model = given or MarkovSIR(generations / max(snapshot.degrees.mean(), 1), 1.0, 1.0)
    recovery, end = model.recovery, model.duration or math.inf
    doubt = math.log(_WRONG_MODEL) if given else math.inf
    if recovered is not None and recovery == 0 and recovered.any():
        recovery, doubt = 1 / end, math.inf
    if recovered is not None and end == math.inf and not recovered.all():
        end, doubt = generations / (model.infection + recovery), math.inf
    pieces = snapshot.subgraph.n_components
    if pieces > 1:
        warnings.append(
            f"The cases fall into {pieces:,} groups with no tie between them, which the model "
            "cannot produce. Ties or cases are missing, or the spread came in more than once."
        )
    rates = np.zeros(_moves.READING + 1)
    rates[[lik.INFECTION, _moves.GIVEN_INFECTION]] = model.infection
    rates[[lik.RECOVERY, _moves.GIVEN_RECOVERY]] = recovery
    rates[lik.END], rates[_moves.DOUBT] = end, doubt
    rates[lik.PEAK] = peak = min(end, generations / recovery if recovery else end)
    rates[lik.OUTSIDE_RATE] = (_STRAY_CASES + 4 * (pieces - 1)) / (snapshot.graph.n * peak)
    infectious = np.full(n, recovery == 0) if recovered is None else ~recovered
    prior = np.ones(n) if prior is None else np.maximum(prior / prior.max(), 1e-50)
    latest = math.inf if recovered is None else end
    return _Problem(ties, rates, prior, infectious, latest), warnings


class _Chain:
    """One chain, begun from a source of its own."""

    def __init__(self, snapshot: Snapshot, problem: _Problem, seed: int) -> None:
        self._problem, self._seed, self._calls = problem, seed, 0
        self._rates = problem.rates.copy()
        self._history = _first_history(snapshot, problem, generator(seed, "start"))
        self.first = np.zeros(len(snapshot))
        self.infectors = np.zeros(len(problem.ties.indices))
        self.totals = np.zeros(len(self._rates) + len(problem.ties.away))

    def advance(self, sweeps: int, record: bool) -> None:
        problem, sums = self._problem, (self.first, self.infectors, self.totals)
        first, infectors, totals = sums if record else map(np.zeros_like, sums)
        # Rates that were fitted to the arbitrary first history would hold the chain near it.
        doubt = problem.rates[_moves.DOUBT]
        self._rates[_moves.DOUBT] = doubt if self._calls or doubt > 0 else -math.inf
        self._calls += 1
        _moves.run_cycles(
            *problem.ties,
            self._history,
            self._rates,
            problem.latest,
            problem.prior,
            first,
            infectors,
            totals,
            sweeps,
            derive(self._seed, self._calls),
        )


def _first_history(snapshot: Snapshot, problem: _Problem, rng: np.random.Generator) -> Floats:
    """Infections in breadth-first order from a random source, and recoveries after them all."""
    n, graph, rates = len(snapshot), snapshot.subgraph, problem.rates
    source = int(rng.choice(n, p=problem.prior / problem.prior.sum()))
    hops, parts = graph.distances(source), graph.components
    depth = np.argsort(parts.order) - parts.starts[parts.member]
    depth = np.where(hops < 0, 1 + np.log1p(depth), hops + rng.random(n) * (hops > 0))
    history = np.zeros((n, 4))
    history[:, lik.INFECTED] = times = 0.7 * rates[lik.PEAK] * depth / depth.max()
    history[:, lik.RECOVERED] = rates[lik.PEAK] * rng.uniform(0.7, 1, n)
    history[problem.infectious, lik.RECOVERED] = np.inf
    age = times / rates[lik.PEAK]
    history[:, lik.OUTSIDE] = rates[lik.OUTSIDE_RATE] * age * np.exp(-age)
    history[source, lik.OUTSIDE] = problem.prior[source]
    return history
