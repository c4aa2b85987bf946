"""Time cut into steps, which are short where cases meet or begin."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats, Ints

_EVEN_PERIODS = 12
_EARLIEST_ONSETS = 8
_MOST_PARTS = 3
_BEFORE_THE_RECORD = 0.2  # the prior probability that the spread began before the first contact


class Timeline(NamedTuple):
    """Period ``p`` runs from ``edges[p]`` to ``edges[p + 1]``, and has `parts` steps.

    Order within a period is not known. A contact acts on its period's steps and a little on the
    next, in the proportions `reach`, so that a spread can take several contacts of one period.
    The other arrays go by step and sum to 1.
    """

    edges: Floats
    parts: int
    reach: Floats
    duration: Floats
    activity: Floats  # where a contact whose time is missing or wrong would fall
    start: Floats  # the prior of the first infection

    @property
    def steps(self) -> int:
        return len(self.duration)

    def period(self, times: Floats) -> Ints:
        found: Ints = np.searchsorted(self.edges[1:-1], times, "right")
        return found

    def step(self, times: Floats) -> Ints:
        """The first step of each time's period."""
        return self.period(times) * self.parts


def timeline_of(contacts: Floats, among_cases: Floats, onsets: Floats, steps: int) -> Timeline:
    """A timeline of about `steps` steps, from the known times of contacts and onsets."""
    low, high = contacts.min(), contacts.max()
    ends = np.concatenate(([low, high], onsets))
    first, last = ends.min(), ends.max()
    margin = ((last - first) or 1) / _EVEN_PERIODS
    weights = np.ones(len(among_cases))
    if len(onsets) > 1 and np.ptp(onsets):
        near = (among_cases >= onsets.min() - np.ptp(onsets) / 2) & (among_cases <= onsets.max())
        weights[near] = 9 * len(near) / max(near.sum(), 1)
    marks = np.concatenate(
        (
            _quantiles(
                among_cases, weights, steps - _EVEN_PERIODS - steps // 4 * bool(len(onsets))
            ),
            _quantiles(onsets, np.ones(len(onsets)), steps // 4 - _EARLIEST_ONSETS),
            np.unique(onsets)[:_EARLIEST_ONSETS],
            [low],
        )
    )
    # A period begins halfway between its first event and the event before.
    events = np.unique(np.concatenate((contacts, onsets)))
    gaps = np.diff(events)
    half = min(float(np.median(gaps)), margin) / 2 if len(gaps) else margin / 2
    cuts = np.concatenate(([first - half], events[:-1] + gaps / 2, [last + half]))
    even = np.linspace(first, last, _EVEN_PERIODS + 1)
    taken = cuts[np.searchsorted(events, np.concatenate((marks, even)))]
    edges = np.unique(np.concatenate((taken, [first - 2 * margin, cuts[-1], last + margin])))
    parts = int(np.clip(steps // (len(edges) - 1), 1, _MOST_PARTS))

    def by_step(by_period: Floats) -> Floats:
        return np.repeat(by_period / by_period.sum() / parts, parts)

    duration = by_step(np.diff(edges))
    activity = 0.3 * duration + 0.7 * by_step(np.histogram(contacts, edges)[0].astype(float))
    before = by_step(np.diff(edges) * (edges[1:] <= low))
    start = (1 - _BEFORE_THE_RECORD) * activity + _BEFORE_THE_RECORD * before
    reach = np.append(np.ones(parts), 1 / 3 if parts == 1 else [])
    return Timeline(edges, parts, reach / reach.sum(), duration, activity, start)


def _quantiles(times: Floats, weights: Floats, count: int) -> Floats:
    """At most `count` of the times, with equal weight between one and the next."""
    distinct, at = np.unique(times, return_inverse=True)
    if len(distinct) <= count:
        return distinct
    total = np.cumsum(np.bincount(at, weights))
    chosen: Floats = distinct[np.searchsorted(total, total[-1] * np.arange(count) / count)]
    return chosen
