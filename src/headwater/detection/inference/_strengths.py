"""How strongly each contact transmits, under several readings of its weight and direction.

A likelihood weighs the readings against one another, so that a weight or a direction that says
nothing does no harm.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats, Ints
from headwater.detection._snapshot import Snapshot
from headwater.observations import Contacts, contacts_among


class Reading(NamedTuple):
    """A contact transmits as ``weight ** exponent``, and `backward` times that against its way."""

    exponent: float = 0.0
    backward: float = 1.0


def readings_of(contacts: Contacts | None) -> list[Reading]:
    """The readings worth weighing, the most moderate first."""
    weighted = contacts is not None and contacts.weights is not None
    directed = contacts is not None and contacts.directed
    return [
        Reading(exponent, backward)
        for exponent in ((0.5, 0.0, 1.0) if weighted else (0.0,))
        for backward in ((0.2, 0.005, 1.0) if directed else (1.0,))
    ]


def described(readings: list[Reading], counts: Floats) -> dict[str, float]:
    """The mean of whatever differs among the readings, for a posterior's parameters."""
    table = np.array(readings).T
    names = ("weight_exponent", "backward_share")
    return {
        name: float(np.average(values, weights=counts))
        for name, values in zip(names, table, strict=True)
        if np.ptp(values) > 0
    }


def known_weights(weights: Floats | None, count: int) -> Floats:
    """The weights in units of the typical one, which also stands in for those not known."""
    if weights is None or not (weights > 0).any():
        return np.ones(count)
    return np.nan_to_num(weights / np.median(weights[weights > 0]), nan=1.0).clip(0, 1e12)


def arc_strengths(snapshot: Snapshot, readings: list[Reading]) -> tuple[Floats, Floats]:
    """Strengths (readings x entries of the whole network's rows) away from and to a row's node.

    A pair's rows add up, and a tie with no row is a typical one. The mean strength is 1.
    """
    indptr, indices = snapshot.graph.csr
    contacts, n = snapshot.seen.contacts, snapshot.graph.n
    if contacts is None or len(readings) == 1 or not len(indices):
        ones = np.ones((len(readings), len(indices)))
        return ones, ones
    rows = contacts_among(contacts, snapshot.network)
    owner = np.repeat(np.arange(n), np.diff(indptr))
    keys = owner * n + indices
    reverse = entries_of(keys, indices.astype(np.int64) * n + owner)
    at = entries_of(keys, rows.first * n + rows.second)
    weights = known_weights(rows.weights, len(at))[at >= 0]
    total = np.bincount(at[at >= 0], weights, len(keys)).astype(np.float64)
    listed = np.bincount(at[at >= 0], minlength=len(keys)) > 0
    if not contacts.directed:
        total, listed = total + total[reverse], listed | listed[reverse]
    unlisted = ~(listed | listed[reverse])
    total[unlisted], listed[unlisted] = 1.0, True
    away = np.empty((len(readings), len(keys)))
    for row, reading in zip(away, readings, strict=True):
        along = np.where(listed, np.maximum(total, 1e-3) ** reading.exponent, 0.0)
        row[:] = np.maximum(along, reading.backward * along[reverse]) / along[listed].mean()
    return away, away[:, reverse]


def entries_of(keys: Ints, wanted: Ints) -> Ints:
    """Where each of `wanted` stands in the ascending `keys`; -1 if it does not."""
    if not len(keys):
        return np.full(len(wanted), -1)
    at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
    return np.where(keys[at] == wanted, at, -1)


class CaseTies(NamedTuple):
    """The ties among the cases as rows by position, with a row of strengths for each reading."""

    indptr: Ints
    indices: Ints
    away: Floats
    toward: Floats
    escape: Floats  # each case's total strength to nodes that are no cases

    @property
    def owners(self) -> Ints:
        return np.repeat(np.arange(len(self.indptr) - 1), np.diff(self.indptr).astype(np.int64))


def case_ties(snapshot: Snapshot, away: Floats, toward: Floats) -> CaseTies:
    """Cut strengths on the whole network's rows down to the cases."""
    indptr, indices = snapshot.graph.csr
    n, degrees = len(snapshot), snapshot.degrees
    position = np.full(snapshot.graph.n, -1)
    position[snapshot.nodes] = np.arange(n)
    owner = np.repeat(np.arange(n), degrees)
    entry = np.arange(len(owner)) + (indptr[snapshot.nodes] - np.cumsum(degrees) + degrees)[owner]
    inner = position[indices[entry]] >= 0
    escape = [np.bincount(owner[~inner], row[entry[~inner]], n) for row in away]
    return CaseTies(
        np.searchsorted(owner[inner], np.arange(n + 1)).astype(np.uint64),
        position[indices[entry[inner]]].astype(np.uint32),
        np.ascontiguousarray(away[:, entry[inner]]),
        np.ascontiguousarray(toward[:, entry[inner]]),
        np.array(escape, np.float64),
    )
