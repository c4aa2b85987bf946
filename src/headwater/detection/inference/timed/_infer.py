"""From timed contacts to a posterior."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from headwater._core.seeds import generator
from headwater._core.types import Floats
from headwater.detection._snapshot import Snapshot
from headwater.detection.inference._chains import agreement, run_chains
from headwater.detection.inference._posterior import Posterior
from headwater.detection.inference._watch import mostly_unwatched
from headwater.detection.inference.timed._chain import SWEEPS_A_CYCLE, Chain, Problem
from headwater.detection.inference.timed._exposures import exposures_of
from headwater.diffusion import Model

_CHAINS = 8
_STEPS = 96
# Nanoseconds, roughly: what an outbreak of up to 50 cases gets, and the most that any does.
_USUAL_WORK, _MOST_WORK = 1e9, 2.5e10


def applies(snapshot: Snapshot, model: Model | None) -> bool:
    """Whether contacts took place at more than one known time, among nodes that were watched."""
    contacts = snapshot.seen.contacts if "timed contacts" in snapshot.evidence else None
    if contacts is None or contacts.times is None or not snapshot.cases.all():
        return False
    known = contacts.times[~np.isnan(contacts.times)]
    return bool(len(known) and np.ptp(known)) and not mostly_unwatched(snapshot)


def infer(
    snapshot: Snapshot,
    *,
    model: Model | None,
    seed: int,
    prior: Floats | None,
    incubation: tuple[float, float | None] | None = None,
) -> Posterior:
    """The posterior under SIR along the contacts, with every rate fitted; `model` is not used.

    `incubation` is the mean and deviation of the time from infection to onset, if they are known.
    """
    n, contacts = len(snapshot), snapshot.seen.contacts
    assert contacts is not None
    if n == 1:
        return Posterior(np.ones(1), np.ones(1))
    exposures, timeline = exposures_of(snapshot, contacts, _STEPS)
    weights = np.ones(n) if prior is None else np.maximum(prior / prior.max(), 1e-50)
    problem = Problem(snapshot, exposures, timeline, weights, incubation)
    chains = [Chain(problem, generator(seed, "timed", k)) for k in range(_CHAINS)]
    size = 35 * n * timeline.steps + 40 * len(exposures.heads) + 12 * len(exposures.cell_steps)
    cost = 3e5 + SWEEPS_A_CYCLE * 1.4 * size
    work = min(_USUAL_WORK * max(n / 50, 1), _MOST_WORK)
    cycles = max(int(work / cost / _CHAINS), 16)
    run_chains(chains, cycles, cost=cost, title="Tracing contacts", burn_in=1 / 4)
    draws = [draw for chain in chains for draw in chain.draws]
    # A case that no chain tried as the source is the likelier, the earlier they put it.
    places = np.argsort(np.argsort(draws, axis=1, kind="stable"), axis=1)
    agreed = agreement(chains, ((places + _CHAINS) ** -2.0).mean(axis=0)).under(prior)

    count = sum(chain.totals["cycles"] for chain in chains)
    dated = not np.isnan(snapshot.onsets).all()
    names = ["untimed_share", *["delay", "noise"] * dated]
    parameters = {name: sum(chain.totals[name] for chain in chains) / count for name in names}
    warnings = agreed.warnings
    if parameters["untimed_share"] > 0.5:
        warnings += (
            "The times of the contacts explain few of the cases, so they count for little. Many "
            "contacts may be missing, or their times may be wrong.",
        )
    chances = np.sum([chain.infectors for chain in chains], axis=0) / count
    among = exposures.heads < n
    posterior = agreed.posterior(exposures.heads[among], exposures.tails[among], chances[among])
    times = np.quantile(draws, (0.5, 0.05, 0.95), axis=0).T if dated else None
    return replace(posterior, times=times, parameters=parameters, warnings=warnings)
