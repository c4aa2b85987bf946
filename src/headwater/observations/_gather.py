"""Contacts from the columns of a table or the attributes of a graph's edges."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias, TypeVar

import numpy as np

from headwater._core.errors import InputError, counted
from headwater._core.types import Floats
from headwater.network import period_titles, time_titles, weight_titles
from headwater.observations._clock import Clock
from headwater.observations._contacts import Contacts
from headwater.observations._values import UnusableValue, through_periods

T = TypeVar("T")
Choice: TypeAlias = Hashable | None  # a column, False for none, or None for a guess


class Columns(ABC):
    """What is known of each edge besides its ends, by title. Nothing is read until it is asked for.

    `weights` and `times` raise `UnusableValue` with the number of the edge at fault.
    """

    weight_option, time_option = "weight_column", "time_column"

    @property
    @abstractmethod
    def titles(self) -> Sequence[Hashable]: ...

    @abstractmethod
    def find(self, wanted: Hashable, option: str) -> Hashable:
        """The title that the user means, or an error."""

    @abstractmethod
    def weights(self, title: Hashable) -> Floats: ...

    @abstractmethod
    def times(self, title: Hashable) -> tuple[Floats, Clock]: ...

    @abstractmethod
    def describe(self, title: Hashable, edge: int) -> str:
        """Where a value stands and what it is, such as "line 4 has '-1' in column 'weight'"."""

    @abstractmethod
    def tell(self, text: str) -> None: ...

    @abstractmethod
    def fault(self, text: str) -> InputError: ...

    def likely_weights(self) -> list[Hashable]:
        return weight_titles(self.titles)

    def likely_times(self) -> list[tuple[Hashable, ...]]:
        """Each is one column, or the start and end of a period."""
        period = period_titles(self.titles)
        return [*([period] if period else []), *((title,) for title in time_titles(self.titles))]


@dataclass(frozen=True)
class Gathered:
    """`contacts`, and the titles of the columns that gave their weights and times."""

    contacts: Contacts | None
    weight: Hashable | None
    time: tuple[Hashable, ...]


class _Unusable(Exception):
    pass


def gather(bare: Contacts, columns: Columns, weight: Choice, time: Choice) -> Gathered:
    """`bare`, which has one row an edge, with the weights and times that `columns` hold.

    A column that was named must be usable. One that was guessed is set aside if it is not.
    """
    weighs = (
        None if weight is None or weight is False else columns.find(weight, columns.weight_option)
    )
    dates: tuple[Hashable, ...] = ()
    if time is not None and time is not False:
        if isinstance(time, str) and "," in time and time not in columns.titles:
            time = tuple(map(str.strip, time.split(",", 1)))
        named = time if isinstance(time, tuple | list) else [time]
        dates = tuple(columns.find(title, columns.time_option) for title in named[:2])
    contacts = bare

    def with_weights(title: Hashable) -> Contacts:
        return replace(contacts, weights=_checked(columns, title, columns.weights))

    def with_times(titles: tuple[Hashable, ...]) -> Contacts:
        return replace(_timed(contacts, columns, titles), times_guessed=time is None)

    if weighs is not None:
        contacts = _required(columns, with_weights, weighs, "weights")
    elif weight is None:
        guesses = [title for title in columns.likely_weights() if title not in dates]
        contacts, weighs = _first_usable(columns, with_weights, guesses, "weights") or (bare, None)
        if contacts.weights is not None and _are_ones(contacts.weights):
            contacts, weighs = bare, None  # as drawing programs write where there are no weights
    if dates:
        contacts = _required(columns, with_times, dates, "contact times")
    elif time is None:
        spans = [titles for titles in columns.likely_times() if weighs not in titles]
        contacts, dates = _first_usable(columns, with_times, spans, "contact times") or (
            contacts,
            (),
        )
    for values, noun in ((contacts.weights, "weight"), (contacts.times, "time")):
        if values is not None and (gaps := int(np.isnan(values).sum())):
            columns.tell(
                f"the {noun} is not known for {gaps:,} of {counted(len(values), 'contact')}."
            )
    return Gathered(contacts.or_none(), weighs, dates)


def _are_ones(weights: Floats) -> bool:
    return bool(np.nanmin(weights) == np.nanmax(weights) == 1)


def _checked(columns: Columns, title: Hashable, read: Callable[[Hashable], T]) -> T:
    try:
        return read(title)
    except UnusableValue as bad:
        raise _Unusable(f"{columns.describe(title, bad.at)}, which is {bad.why}") from None


def _timed(contacts: Contacts, columns: Columns, titles: tuple[Hashable, ...]) -> Contacts:
    times, clock = _checked(columns, titles[0], columns.times)
    if len(titles) == 1:
        return replace(contacts, times=times, clock=clock)
    ends, other = _checked(columns, titles[1], columns.times)
    if np.isnan(times).all():
        clock = other
    elif (clock.kind == "number") != (other.kind == "number") and not np.isnan(ends).all():
        known = int(np.isnan(ends).argmin())
        raise _Unusable(f"{columns.describe(titles[1], known)}, which is not like its start")
    elif clock.kind == "date" and other.kind == "datetime":
        times, clock = times - 0.5, other
    elif clock.kind == "datetime" and other.kind == "date":
        ends = ends + 0.5
    edge, times = _checked(columns, titles[1], lambda _: through_periods(times, ends))
    shares = None if contacts.weights is None else (contacts.weights / np.bincount(edge))[edge]
    first, second = contacts.first[edge], contacts.second[edge]
    return replace(contacts, first=first, second=second, weights=shares, times=times, clock=clock)


def _required(columns: Columns, read: Callable[[T], Contacts], title: T, noun: str) -> Contacts:
    try:
        return read(title)
    except _Unusable as cause:
        raise columns.fault(f"{cause}. Correct it, or do without {noun}.") from None


def _first_usable(
    columns: Columns, read: Callable[[T], Contacts], guesses: Sequence[T], noun: str
) -> tuple[Contacts, T] | None:
    for title in guesses:
        try:
            contacts = read(title)
        except _Unusable as cause:
            columns.tell(f"{cause}, so those values are not used as {noun}.")
            if isinstance(title, tuple) and len(title) > 1:
                return None  # one end of a period is not the time of the contact
            continue
        values = contacts.weights if noun == "weights" else contacts.times
        if values is not None and not np.isnan(values).all():
            return contacts, title
    return None
