"""Everything that was seen of one spread."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping
from functools import cached_property
from numbers import Real
from types import MappingProxyType
from typing import Any

import numpy as np

from headwater._core.errors import InputError, counted, did_you_mean
from headwater._core.types import Ints, Label
from headwater.network import Network, labels_of, node_list
from headwater.observations._align import aligned
from headwater.observations._clock import Clock, Time, checked_time
from headwater.observations._contacts import Contacts
from headwater.observations._gather import Choice
from headwater.observations._in_memory import network_and_contacts

_FIELDS = (
    "infected",
    "onsets",
    "recovered",
    "recoveries",
    "named_infectors",
    "negative",
    "watched",
    "contacts",
)


class Observations:
    """What was seen of a spread: the network, the cases, and whatever else is known of them.

    Parameters
    ----------
    network : Network, graph, matrix, table or list of pairs
        Who is in contact with whom.
    infected : iterable of nodes, optional
        The cases, recovered ones included. By default every node.
    onsets : mapping from case to number, date or datetime, optional
        When each case began. A missing key, None or NaN is "not known".
    recovered : iterable of cases, optional
        Those who are no longer infectious. An empty list says that nobody has recovered; None
        says that states were not recorded.
    recoveries : mapping from case to time, optional
        When cases recovered. These count as `recovered`.
    named_infectors : mapping from case to a case or a list of cases, optional
        Who is said to have infected each case. A claim may be wrong.
    negative : iterable of nodes, or mapping from node to time, optional
        Those who were found free of it, and when.
    watched : iterable of nodes, optional
        If only some nodes were watched or tested, those; cases and negatives count as watched.
        Nothing is then assumed of the rest. By default every node that is no case stayed well.
    contacts : Contacts, optional
        The direction, weight and time of contacts. By default those that `network` comes with.
    directed : bool, optional
        Whether the spread passes only from an edge's first node to its second. By default it
        does in a directed graph or an asymmetric matrix, and not in a table or list of pairs.
    weight_column : str or False, optional
        The column or edge attribute that says how long or how often two nodes met; False for
        none. By default one with a name such as ``weight``, ``seconds`` or ``count``.
    time_column : str, pair of str or False, optional
        The one that says when they met, or the two that start and end a period; False for none.
        By default one with a name such as ``time``, ``date`` or ``timestamp``.

    Examples
    --------
    >>> import headwater as hw
    >>> hw.Observations([("Ana", "Bo"), ("Bo", "Cy")], ["Ana", "Bo"], onsets={"Ana": 3})
    <Observations: 2 cases, 1 dated, among 3 nodes>
    >>> import networkx as nx
    >>> hw.Observations(nx.DiGraph([("Ana", "Bo", {"weight": 3})])).contacts
    <Contacts: 1 row, directed, weighted>
    """

    def __init__(
        self,
        network: Any,
        infected: Iterable[Label] | None = None,
        *,
        onsets: Mapping[Any, Any] | None = None,
        recovered: Iterable[Label] | None = None,
        recoveries: Mapping[Any, Any] | None = None,
        named_infectors: Mapping[Any, Any] | None = None,
        negative: Iterable[Label] | Mapping[Any, Any] | None = None,
        watched: Iterable[Label] | None = None,
        contacts: Contacts | None = None,
        directed: bool | None = None,
        weight_column: Choice = None,
        time_column: Choice = None,
    ) -> None:
        parts = network_and_contacts(network, contacts, directed, weight_column, time_column)
        self.network: Network = parts[0]
        self.contacts: Contacts | None = parts[1]
        labels = labels_of(self.network)
        self._nodes = labels.in_order(_case_numbers(self.network, infected))
        self.infected: tuple[Label, ...] = tuple(labels.take(self._nodes))
        self.onsets: Mapping[Label, Time] = self._times_of_cases("onsets", "onset", onsets)
        self.recoveries: Mapping[Label, Time] = self._times_of_cases(
            "recoveries", "recovery", recoveries
        )
        self.recovered: tuple[Label, ...] | None = None
        if recovered is not None or self.recoveries:
            over = node_list("recovered", () if recovered is None else recovered)
            self._require_cases("recovered", over)
            self.recovered = self._in_order([*over, *self.recoveries], "recovered node")
        self.named_infectors: Mapping[Label, tuple[Label, ...]] = self._claims(named_infectors)
        self.negative: Mapping[Label, Time | None] = self._negatives(negative)
        self.watched: tuple[Label, ...] | None = None
        if watched is not None:
            known = [*node_list("watched", watched), *self.infected, *self.negative]
            self.watched = self._in_order(known, "watched node")
        self._clock = self._checked_clock()

    def replace(self, **changes: Any) -> Observations:
        """A copy in which the named fields are replaced.

        Evidence about a node that stops being a case, or leaves the network, goes with it.

        Parameters
        ----------
        **changes
            Arguments of `Observations`.

        Returns
        -------
        Observations
            The changed copy.

        Examples
        --------
        >>> import headwater as hw
        >>> seen = hw.Observations([(1, 2), (2, 3)], onsets={1: 0, 2: 4})
        >>> dict(seen.replace(infected=[2, 3]).onsets)
        {2: 4}
        """
        how = [changes.pop(name, None) for name in ("directed", "weight_column", "time_column")]
        network = changes.pop("network", self.network)
        own = self.contacts if isinstance(network, Network) else None
        network, contacts = network_and_contacts(network, changes.pop("contacts", own), *how)
        infected = changes.pop("infected", [x for x in self.infected if x in network])
        infected = list(network) if infected is None else node_list("infected", infected)
        cases = set(infected)
        fields: dict[str, Any] = {
            "onsets": {x: t for x, t in self.onsets.items() if x in cases},
            "recoveries": {x: t for x, t in self.recoveries.items() if x in cases},
            "recovered": self.recovered and [x for x in self.recovered if x in cases],
            "named_infectors": {
                x: [y for y in named if y in cases]
                for x, named in self.named_infectors.items()
                if x in cases
            },
            "negative": {x: t for x, t in self.negative.items() if x in network},
            "watched": self.watched and [x for x in self.watched if x in network],
            "contacts": contacts,
        }
        return Observations(network, infected, **(fields | changes))

    @cached_property
    def _cases(self) -> frozenset[Label]:
        return frozenset(self.infected)

    def _in_order(self, nodes: list[Label], role: str) -> tuple[Label, ...]:
        labels = labels_of(self.network)
        return tuple(labels.take(labels.in_order(labels.numbers(nodes, role))))

    def _require_cases(self, name: str, nodes: Iterable[Label]) -> None:
        for node in itertools.filterfalse(self._cases.__contains__, nodes):
            if node not in self.network:
                hint = did_you_mean(node, self.infected)
                raise InputError(f"{name} names {node!r}, which is not in the network{hint}.")
            if node not in self._cases:
                raise InputError(
                    f"{name} names {node!r}, which is not a case. Add it to the infected, or "
                    f"leave it out of {name}."
                )

    def _times_of_cases(self, name: str, noun: str, given: Any) -> Mapping[Label, Time]:
        times = {x: t for x, t in _times(name, noun, given).items() if t is not None}
        if not times:
            return MappingProxyType({})
        self._require_cases(name, times)
        return MappingProxyType({x: times[x] for x in self.infected if x in times})

    def _claims(self, given: Any) -> Mapping[Label, tuple[Label, ...]]:
        claims: dict[Label, tuple[Label, ...]] = {}
        for case, named in _items("named_infectors", "infector", given):
            several = isinstance(named, list | tuple | set) and named not in self.network
            if named is not None and (others := [*named] if several else [named]):
                self._require_cases("named_infectors", [case, *others])
                claims[case] = tuple(dict.fromkeys(others))
        return MappingProxyType(claims)

    def _negatives(self, given: Any) -> Mapping[Label, Time | None]:
        if given is not None and not hasattr(given, "items"):
            given = dict.fromkeys(node_list("negative", given))
        tests = _times("negative", "negative test", given)
        labels_of(self.network).numbers(tests, "negative node")
        for node, time in tests.items():
            if time is None and node in self._cases:
                raise InputError(
                    f"{node!r} is both a case and negative. Give the time of its negative test, "
                    "or leave it out of one of the two."
                )
        return MappingProxyType(tests)

    def _checked_clock(self) -> Clock:
        tests = (time for time in self.negative.values() if time is not None)
        times = [*self.onsets.values(), *self.recoveries.values(), *tests]
        clock = Clock.fitting(times)
        if self.contacts is not None and self.contacts.times is not None:
            if times:
                self.contacts = aligned(self.contacts, clock, self.onsets.values())
            else:
                clock = self.contacts.clock
        for case, time in self.recoveries.items():
            if clock.number(time) < clock.number(self.onsets.get(case)):
                raise InputError(
                    f"{case!r} recovered at {time}, before its onset at {self.onsets[case]}. "
                    "Correct one of the two."
                )
        return clock

    def __reduce__(self) -> tuple[Any, ...]:
        values = (getattr(self, name) for name in _FIELDS)
        plain = [dict(x) if isinstance(x, Mapping) else x for x in values]
        return _restored, (self.network, dict(zip(_FIELDS, plain, strict=True)))

    def __repr__(self) -> str:
        return (
            f"<Observations: {counted(len(self.infected), 'case')}, {len(self.onsets):,} dated, "
            f"among {counted(self.network.n_nodes, 'node')}>"
        )


def _restored(network: Network, fields: dict[str, Any]) -> Observations:
    return Observations(network, **fields)


def _case_numbers(network: Network, infected: Iterable[Label] | None) -> Ints:
    if infected is None:
        nodes: Ints = np.arange(network.n_nodes)
    else:
        listed = node_list("infected", infected)
        is_mask = all(isinstance(x, Real) and x in (0, 1) for x in listed)
        if is_mask and len(listed) == network.n_nodes > 2:
            raise InputError("infected is a mask of 0 and 1. Pass the nodes' labels instead.")
        nodes = labels_of(network).numbers(listed, "infected node")
    if not len(nodes):
        raise InputError("The list of infected nodes is empty. Name at least one node.")
    return nodes


def _items(name: str, noun: str, given: Any) -> Iterable[tuple[Any, Any]]:
    if given is None:
        return ()
    if not hasattr(given, "items") or hasattr(type(given), "columns"):
        raise InputError(
            f"{name} must be a mapping from node to {noun}; got a {type(given).__name__}."
        )
    pairs: Iterable[tuple[Any, Any]] = given.items()
    return pairs


def _times(name: str, noun: str, given: Any) -> dict[Label, Time | None]:
    return {
        node: checked_time(time, f"The {noun} of {node!r}")
        for node, time in _items(name, "time", given)
    }


def clock_of(seen: Observations) -> Clock:
    """The clock that all the times in `seen` share."""
    return seen._clock


def case_nodes(seen: Observations) -> Ints:
    """The node numbers of ``seen.infected``."""
    return seen._nodes


def as_observations(data: Any, infected: Iterable[Label] | None, **evidence: Any) -> Observations:
    """What a user passed as one `Observations`. Arguments that are not None take precedence."""
    given = {name: value for name, value in evidence.items() if value is not None}
    if not isinstance(data, Observations):
        return Observations(data, infected, **given)
    if infected is not None:
        given["infected"] = infected
    return data.replace(**given) if given else data
