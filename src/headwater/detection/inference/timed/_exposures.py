"""The contacts of each case, summed by neighbour and period."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats, Ints
from headwater.detection._snapshot import Snapshot
from headwater.detection.inference._strengths import entries_of, known_weights
from headwater.detection.inference._watch import well_until
from headwater.detection.inference.timed._timeline import Timeline, timeline_of
from headwater.observations import Contacts, contacts_among

_MISNAMED = 0.1  # the probability that a named infector is the wrong one


class Exposures(NamedTuple):
    """Each case has an *arc* to each case that it is tied to, and last one to all who stayed well.

    The head of that last arc is the number of cases. An arc has a *cell* for each period in which
    it had contacts. Arcs and cells have a row of amounts for each measure of contact: the count,
    then the weight and the count against the direction, where those are recorded. Arcs have one
    more row, which counts ties. Amounts go `away` from the arc's case or `toward` it.
    """

    arc_starts: Ints
    heads: Ints
    cell_starts: Ints
    cell_steps: Ints
    trust_away: Floats  # how well each transmission would agree with a named infector, up to 1
    trust_toward: Floats
    cells_away: Floats
    cells_toward: Floats
    arcs_away: Floats
    arcs_toward: Floats

    @property
    def tails(self) -> Ints:
        return np.repeat(np.arange(len(self.arc_starts) - 1), np.diff(self.arc_starts))


def exposures_of(snapshot: Snapshot, contacts: Contacts, steps: int) -> tuple[Exposures, Timeline]:
    """Sum the contacts on a timeline of about `steps` steps. No sum depends on their order."""
    n, size, rows = len(snapshot), snapshot.graph.n, contacts_among(contacts, snapshot.network)
    assert rows.times is not None
    position = np.full(size, n)
    position[snapshot.nodes] = np.arange(n)
    starts, others = snapshot.graph.rows(snapshot.nodes)
    owners = np.repeat(np.arange(n), np.diff(starts))
    until = np.where(position < n, np.inf, well_until(snapshot))

    # Each contact of a case, as that case sees it: those that it made, then those that it had.
    tail = position[np.concatenate((rows.first, rows.second))]
    other, time = np.concatenate((rows.second, rows.first)), np.tile(rows.times, 2)
    kept = np.flatnonzero((tail < n) & (until[other] > -np.inf) & ~(time > until[other]))
    tie_keys = np.sort(owners * size + others)
    kept = kept[entries_of(tie_keys, tail[kept] * size + other[kept]) >= 0]
    weight = np.tile(known_weights(rows.weights, len(rows.first)), 2)
    kept = kept[np.argsort(weight[kept], kind="stable")]
    tail, head, time, weight = tail[kept], position[other[kept]], time[kept], weight[kept]
    made = (kept < len(rows.first)) | (not contacts.directed)
    had = (kept >= len(rows.first)) | (not contacts.directed)

    timed, onsets = ~np.isnan(time), snapshot.onsets[~np.isnan(snapshot.onsets)]
    every_time = rows.times[~np.isnan(rows.times)]
    timeline = timeline_of(every_time, time[timed & (head < n)], onsets, steps)

    ties = (owners * (n + 1) + position[others])[until[others] > -np.inf]
    keys = np.unique(np.concatenate((ties, np.arange(n) * (n + 1) + n)))
    arc = np.searchsorted(keys, tail * (n + 1) + head)
    cell_keys, cell = np.unique(
        arc[timed] * timeline.steps + timeline.step(time[timed]), return_inverse=True
    )
    tie_counts = np.bincount(np.searchsorted(keys, ties), minlength=len(keys))
    weight /= (weight.mean() if len(weight) else 0) or 1
    by_cell, by_arc = [], []
    for along in (made, had):
        measures = [along.astype(float)]
        measures += [along * weight] * (rows.weights is not None) + [~along] * contacts.directed
        by_cell.append(
            np.array([np.bincount(cell, x[timed], len(cell_keys)) for x in measures], float)
        )
        by_arc.append(
            np.array([*(np.bincount(arc, x, len(keys)) for x in measures), tie_counts], float)
        )
    tails, heads = np.divmod(keys, n + 1)
    exposures = Exposures(
        np.searchsorted(tails, np.arange(n + 1)),
        heads,
        np.searchsorted(cell_keys, np.arange(len(keys) + 1) * timeline.steps),
        cell_keys % timeline.steps,
        _trust(snapshot, tails, heads),
        _trust(snapshot, heads, tails),
        *by_cell,
        *by_arc,
    )
    return exposures, timeline


def _trust(snapshot: Snapshot, infectors: Ints, cases: Ints) -> Floats:
    """1, unless the case names someone else. A wrong name is any of its contacts."""
    n, place = len(snapshot), snapshot.position
    claims = snapshot.seen.named_infectors.items()
    named = np.unique([place(case) * (n + 1) + place(x) for case, names in claims for x in names])
    otherwise = np.ones(n + 1)
    claimants = named.astype(np.int64) // (n + 1)
    otherwise[claimants] = _MISNAMED / np.maximum(snapshot.degrees[claimants], 1)
    return np.where(entries_of(named, cases * (n + 1) + infectors) >= 0, 1.0, otherwise[cases])
