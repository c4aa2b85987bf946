"""The kinds of evidence beyond a network and its cases, and which of them a snapshot holds."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from headwater.observations import Observations


class Kind(NamedTuple):
    words: str
    is_in: Callable[[Observations], bool]


KINDS = {
    "onsets": Kind("onset dates", lambda seen: bool(seen.onsets)),
    "states": Kind("who has recovered", lambda seen: seen.recovered is not None),
    "direction": Kind(
        "the direction of contacts",
        lambda seen: seen.contacts is not None and seen.contacts.directed,
    ),
    "weights": Kind(
        "the weights of contacts",
        lambda seen: seen.contacts is not None and seen.contacts.weights is not None,
    ),
    "timed contacts": Kind(
        "the times of contacts",
        lambda seen: seen.contacts is not None and seen.contacts.times is not None,
    ),
    "named infectors": Kind("named infectors", lambda seen: bool(seen.named_infectors)),
    "negative tests": Kind(
        "the dates of negative tests",
        lambda seen: any(time is not None for time in seen.negative.values()),
    ),
    "watched": Kind(
        "the list of who was watched",
        lambda seen: seen.watched is not None and len(seen.watched) < seen.network.n_nodes,
    ),
}
