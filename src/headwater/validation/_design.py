"""What the simulated spreads share with the user's: sizes, timing and the faults of the record."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from headwater._core.types import Floats, Ints
from headwater.detection import Snapshot, Verdict
from headwater.diffusion import Model, Outbreak, Recording

_SECONDS = 86_400
_WIDTH_OF_90 = 3.29  # standard deviations in a normal 90% interval


class Part(NamedTuple):
    """The cases in one component of the network, by position.

    `size` counts the component's nodes. `start` and `end` are the times of its first and last
    case, NaN if not known, and `start_error` the standard deviation of the first.
    `introductions` is the expected number.
    """

    cases: Ints
    size: int
    start: float
    start_error: float
    end: float
    introductions: float

    @property
    def traced(self) -> bool:
        """Whether it lists nobody who stayed well."""
        return len(self.cases) == self.size


class Design(NamedTuple):
    """With a `model` other than an outbreak, `parts` and `outbreak` do not shape the spread."""

    snapshot: Snapshot
    parts: list[Part]
    outbreak: Outbreak
    recording: Recording
    parameters: Mapping[str, float]
    model: Model | None
    unseen: bool

    @property
    def traced(self) -> bool:
        return self.model is None and all(part.traced for part in self.parts)


def design_of(
    verdict: Verdict,
    snapshot: Snapshot,
    model: Model | None,
    recording: Recording | None,
    unseen: bool,
) -> Design:
    """Take what `verdict` fitted, and the defaults of `Outbreak` and `Recording` for the rest."""
    fitted = verdict.parameters
    parts = _parts(snapshot, verdict)
    guess: dict[str, Any] = {"generation_time": _rough_generation(snapshot)}
    outbreak = Outbreak(**(guess | _fields(Outbreak, fitted) | {"cases": len(snapshot)}))
    if isinstance(model, Outbreak):
        outbreak, model = dataclasses.replace(model, cases=len(snapshot)), None
    if recording is None:
        # Without a fit, dates are as rough beside the generation time as in a typical outbreak.
        noise = Recording.noise * outbreak.generation_time / Outbreak.generation_time
        faults = {"delay": 0.0, "noise": fitted.get("date_noise", 0.0 if model else noise)}
        if model is not None:
            faults |= {"unreported": 0.0, "lost_ties": 0.0}
        faults |= _fields(Recording, fitted)
        if snapshot.seen.watched is not None:  # a fit also counts the unwatched as missed
            faults["unreported"] = min(faults.get("unreported", 1), Recording.unreported)
        if all(part.traced for part in parts):
            faults |= {"unreported": 0.0, "lost_ties": 0.0}
        faults["undated"] = float(np.isnan(snapshot.onsets).mean())
        recording = Recording(**(faults | {"resolution": _resolution(snapshot.onsets)}))
    return Design(snapshot, parts, outbreak, recording, fitted, model, unseen)


def _fields(kind: Any, fitted: Mapping[str, float]) -> dict[str, Any]:
    """The fitted values that are arguments of `kind`. Introductions go by part."""
    names = {field.name for field in dataclasses.fields(kind)} - {"introductions"}
    return {name: value for name, value in fitted.items() if name in names}


def _parts(snapshot: Snapshot, verdict: Verdict) -> list[Part]:
    components, estimates = snapshot.graph.components, verdict.times
    times, errors = snapshot.onsets, np.zeros(len(snapshot))
    if estimates:
        columns = zip(*map(estimates.__getitem__, snapshot.labels), strict=True)
        times, low, high = map(snapshot.clock.numbers, columns)
        errors = (high - low) / _WIDTH_OF_90
    entries = np.array([*map(verdict.introductions.__getitem__, snapshot.labels)])
    member, sizes = components.member[snapshot.nodes], components.sizes
    order = np.argsort(member, kind="stable")
    return [
        Part(
            cases,
            int(sizes[member[cases[0]]]),
            float(np.fmin.reduce(times[cases])),
            float(errors[cases[np.argsort(times[cases])[0]]]),
            float(np.fmax.reduce(times[cases])),
            float(entries[cases].sum()),
        )
        for cases in np.split(order, np.flatnonzero(np.diff(member[order])) + 1)
    ]


def _rough_generation(snapshot: Snapshot) -> float:
    """The time that the cases would take to double, over the dates of cases or else of contacts."""
    contacts = snapshot.seen.contacts
    for times in (snapshot.onsets, None if contacts is None else contacts.times):
        known = np.empty(0) if times is None else times[~np.isnan(times)]
        if len(known) and (span := float(np.ptp(known))):
            return span / math.log2(len(snapshot) + 1)
    return 1.0


def _resolution(onsets: Floats) -> float:
    """The step that all the onsets are multiples of, to the second; 0 if there is none."""
    known = np.unique(onsets[~np.isnan(onsets)])
    steps = np.diff(known) * _SECONDS
    if not np.allclose(steps, steps.round(), rtol=0, atol=1e-3) or (steps > 2**53).any():
        return 0.0
    step = math.gcd(*map(round, steps.tolist()), *[_SECONDS] * (len(known) < 4))
    return step / _SECONDS
