"""A graph, matrix or table in memory as a Network and its Contacts."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

from headwater._core.errors import InputError, did_you_mean
from headwater._core.notes import note
from headwater._core.types import Floats
from headwater.network import Edges, Network, in_label_order, numbered_edges, spreads_forwards
from headwater.observations._clock import Clock
from headwater.observations._contacts import Contacts
from headwater.observations._gather import Choice, Columns, gather
from headwater.observations._values import as_times, as_weights


class _Attributes(Columns):
    def __init__(self, edges: Edges) -> None:
        self._edges = edges

    @property
    def titles(self) -> Sequence[Hashable]:
        return list(self._edges.attributes)

    def find(self, wanted: Hashable, option: str) -> Hashable:
        if wanted not in self.titles:
            have = f"Choose from {self.titles}" if self.titles else "Leave it out"
            raise InputError(
                f"{option} is {wanted!r}, but the edges have no such column or attribute"
                f"{did_you_mean(wanted, self.titles)}. {have}."
            )
        return wanted

    def weights(self, title: Hashable) -> Floats:
        return as_weights(self._edges.attributes[title]())

    def times(self, title: Hashable) -> tuple[Floats, Clock]:
        return as_times(self._edges.attributes[title]())

    def describe(self, title: Hashable, edge: int) -> str:
        edges = self._edges
        first, second = edges.labels[edges.first[edge]], edges.labels[edges.second[edge]]
        value = edges.attributes[title]()[edge]
        unit = "row" if edges.titles else "edge"
        return f"{unit} {edge + 1} ({first!r} - {second!r}) has {value} for {title!r}"

    def tell(self, text: str) -> None:
        note(text[0].upper() + text[1:])

    def fault(self, text: str) -> InputError:
        return InputError(text[0].upper() + text[1:])


def network_and_contacts(
    data: Any, contacts: Contacts | None, directed: bool | None, weight: Choice, time: Choice
) -> tuple[Network, Contacts | None]:
    """The arguments of `Observations` that describe the network, as its two fields."""
    if directed not in (None, True, False):
        raise InputError(f"directed must be True, False or None; got {directed!r}.")
    if contacts is not None and not isinstance(contacts, Contacts):
        raise InputError(
            f"contacts must come from another Observations; got a {type(contacts).__name__}. "
            "Pass a table of contacts as the network, and its weights and times are kept."
        )
    if isinstance(data, Network) or contacts is not None:
        network = data if isinstance(data, Network) else Network(data)
        return network, _narrowed(contacts, directed, weight, time)
    edges = numbered_edges(data)
    network, first, second = in_label_order(edges.labels, edges.first, edges.second)
    if directed and edges.directed is False:
        note("The graph is undirected, so every contact goes both ways despite directed=True.")
    one_way = edges.directed is not False and bool(edges.directed if directed is None else directed)
    forwards = spreads_forwards(*edges.titles) if edges.titles else None
    if edges.titles and forwards is not None:
        giver, taker = edges.titles[:: 1 if forwards else -1]
        if one_way and not forwards:
            first, second = second, first
            note(f"Took the spread to pass from {giver!r} to {taker!r}.")
        elif directed is None:
            note(f"Contacts go both ways; directed=True has them go from {giver!r} to {taker!r}.")
    found = gather(Contacts(network, first, second, one_way), _Attributes(edges), weight, time)
    if edges.titles and edges.attributes:
        taken = [
            f"edges from the columns {edges.titles[0]!r} and {edges.titles[1]!r}",
            *[f"weights from {found.weight!r}"] * (found.weight is not None),
            *[f"contact times from {' to '.join(map(repr, found.time))}"] * bool(found.time),
        ]
        note(f"Took {', '.join(taken)}.")
    edges.note_folding(directed=one_way, kept=found.contacts is not None)
    return network, found.contacts


def _narrowed(
    contacts: Contacts | None, directed: bool | None, weight: Choice, time: Choice
) -> Contacts | None:
    """`contacts` less what is turned off. What a Network has folded away cannot be asked for."""
    asked = {
        "directed=True": directed and not (contacts is not None and contacts.directed),
        "weight_column": weight is not None and weight is not False,
        "time_column": time is not None and time is not False,
    }
    if wanted := [name for name, yes in asked.items() if yes]:
        raise InputError(
            f"{wanted[0]} needs the edges as they were given, and a Network no longer has them. "
            "Pass it with the graph or table itself, or to read_observations."
        )
    if contacts is None or (directed is None and weight is None and time is None):
        return contacts
    return replace(
        contacts,
        directed=contacts.directed and directed is not False,
        weights=None if weight is False else contacts.weights,
        times=None if time is False else contacts.times,
    ).or_none()
