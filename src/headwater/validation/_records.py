"""A simulated spread, recorded with the kinds of evidence that the user has."""

from __future__ import annotations

import dataclasses
from typing import Any

import numpy as np

from headwater._core.types import Label
from headwater.diffusion import recorded
from headwater.network import labels_of
from headwater.observations import Contacts, Observations, contacts_among
from headwater.validation._design import Design
from headwater.validation._spreads import Spread


def record_of(design: Design, spread: Spread, rng: np.random.Generator) -> Observations:
    snapshot, real = design.snapshot, design.snapshot.seen
    seen = recorded(design.recording, snapshot.network, spread.times, None, rng)
    cases = list(seen.infected)
    if real.watched is not None:
        watched = set(real.watched)
        cases = [case for case in cases if case in watched] or cases[:1]
    kept = set(cases)
    changes: dict[str, Any] = {
        "onsets": {x: snapshot.clock.time(t) for x, t in seen.onsets.items() if x in kept},  # type: ignore[arg-type]
        "recovered": _recovered(design, spread, cases, rng),
        "named_infectors": _named_infectors(design, spread, seen.replace(infected=cases), rng),
        "watched": real.watched,
        "contacts": _contacts(design, spread, rng),
    }
    return Observations(seen.network, cases, **changes)


def left_out(design: Design) -> list[str]:
    """The user's evidence that the simulated records lack."""
    held = design.snapshot.evidence
    kinds = {
        "dates of recovery": bool(design.snapshot.seen.recoveries),
        "dates of negative tests": "negative tests" in held,
        "times of contacts": "timed contacts" in held and design.traced,
        "details of contacts": design.snapshot.seen.contacts is not None and bool(design.model),
    }
    return [kind for kind, lost in kinds.items() if lost]


def _recovered(
    design: Design, spread: Spread, cases: list[Label], rng: np.random.Generator
) -> list[Label] | None:
    """As the model says, or else the user's share of the cases: those who recover soonest."""
    if (real := design.snapshot.recovered) is None:
        return None
    if spread.recovered is not None:
        over = set(spread.recovered)
        return [case for case in cases if case in over]
    rate = design.parameters.get("recovery_rate") or 1 / design.outbreak.generation_time
    ends = np.array([spread.times[case] for case in cases]) + rng.exponential(1 / rate, len(cases))
    return [cases[i] for i in np.argsort(ends)[: round(real.mean() * len(cases))].tolist()]


def _named_infectors(
    design: Design, spread: Spread, seen: Observations, rng: np.random.Generator
) -> dict[Label, Label]:
    """The user's share of the cases name an infector. One who errs names another contact."""
    if not (claims := len(design.snapshot.seen.named_infectors)):
        return {}
    cases = set(seen.infected)
    share = claims / max(len(design.snapshot) - len(design.parts), 1)
    wrong, named = design.parameters.get("wrong_infectors", 0), {}
    for case in seen.infected:
        infector = spread.parents[case]
        if rng.random() < wrong:
            others = [x for x in seen.network.neighbors(case) if x in cases and x != infector]
            infector = others[rng.integers(len(others))] if others else infector
        if infector in cases and rng.random() < share:
            named[case] = infector
    return named


def _contacts(design: Design, spread: Spread, rng: np.random.Generator) -> Contacts | None:
    """The user's, which the spread followed. In a traced chain, they are turned to follow it."""
    contacts, network = design.snapshot.seen.contacts, design.snapshot.network
    if contacts is None or design.model is not None:
        return None
    rows, traced = contacts_among(contacts, network), np.zeros(network.n_nodes, bool)
    for part in design.parts:
        traced[design.snapshot.nodes[part.cases]] = part.traced
    in_chain = traced[rows.first]
    times = np.full(network.n_nodes, np.inf)
    times[labels_of(network).numbers(spread.times)] = [*spread.times.values()]
    against = design.parameters.get("against_direction", 0)
    mistaken = rng.random(len(in_chain)) < against / (1 + against)
    turned = in_chain & ((times[rows.first] > times[rows.second]) != mistaken) & contacts.directed
    timed = rows.times is not None and not in_chain.all()
    return dataclasses.replace(
        contacts,
        network=network,
        first=np.where(turned, rows.second, rows.first),
        second=np.where(turned, rows.first, rows.second),
        weights=rows.weights,
        times=np.where(in_chain, np.nan, rows.times) if timed else None,  # type: ignore[arg-type]
    )
