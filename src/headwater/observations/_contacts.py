"""The details that a simple network folds away: direction, weight and time of contacts."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from headwater._core.errors import counted
from headwater._core.types import Floats, Ints
from headwater.network import Network, labels_of
from headwater.observations._clock import Clock


@dataclass(frozen=True, eq=False, repr=False)
class Contacts:
    """One row a contact, between the nodes numbered ``first[i]`` and ``second[i]`` in `network`.

    A pair may have many rows. If `directed`, the spread passes from `first` to `second`.
    `weights` are 0 or more, and `times` are numbers on `clock`; NaN is "not known" in both.
    `times_guessed` says that nobody named the column of times, so they yield to the onsets.
    """

    network: Network
    first: Ints
    second: Ints
    directed: bool = False
    weights: Floats | None = None
    times: Floats | None = None
    clock: Clock = field(default_factory=Clock)
    times_guessed: bool = False

    def or_none(self) -> Contacts | None:
        """These contacts, unless they tell no more than the network does."""
        return self if self.directed or self.weights is not None or self.times is not None else None

    def __len__(self) -> int:
        return len(self.first)

    def __repr__(self) -> str:
        has = (self.directed, self.weights is not None, self.times is not None)
        kinds = [k for k, yes in zip(("directed", "weighted", "timed"), has, strict=True) if yes]
        return f"<Contacts: {', '.join([counted(len(self), 'row'), *kinds])}>"


class Rows(NamedTuple):
    """Contacts in the node numbers of some network."""

    first: Ints
    second: Ints
    weights: Floats | None
    times: Floats | None


def contacts_among(contacts: Contacts, network: Network) -> Rows:
    """The rows between distinct nodes of `network`, which may be an edit of the one they came with.

    A row may stand for a tie that `network` has lost; the network has the last word.
    """
    first, second = contacts.first.astype(np.int64), contacts.second.astype(np.int64)
    if network is not contacts.network:
        found = map(labels_of(network).find, contacts.network)
        number = np.array([-1 if node is None else node for node in found], np.int64)
        first, second = number[first], number[second]
    kept = (first >= 0) & (second >= 0) & (first != second)
    weights, times = (None if x is None else x[kept] for x in (contacts.weights, contacts.times))
    return Rows(first[kept], second[kept], weights, times)
