"""The direction, weights and times of a file's edges as Contacts."""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from headwater._core.errors import InputError, counted, did_you_mean
from headwater._core.types import Floats
from headwater.io.contacts._facts import Cells, Facts
from headwater.io.contacts._measures import read_times, read_weights, times_of_day
from headwater.io.edges._parsed import Options, Parsed, is_count
from headwater.io.source._source import Source
from headwater.io.tables._header_words import word_set, words
from headwater.io.tables._names import listed, shown
from headwater.io.tables._table import columns_called
from headwater.network import Network, spreads_forwards, time_titles
from headwater.observations import (
    Clock,
    Columns,
    Contacts,
    UnusableValue,
    as_times,
    as_weights,
    gather,
)

T = TypeVar("T")
_DATE_WORDS = word_set("date datum fecha data")
_HOUR_WORDS = word_set("hour hora heure ora uhrzeit tijd")
_SHARE_BOTH_WAYS = 0.05


class Found(NamedTuple):
    """`columns` has the column taken, by the option that overrides it."""

    contacts: Contacts | None
    columns: dict[str, str]
    details: dict[str, str]


class _FileColumns(Columns):
    """The facts of a file's edges. Those numbered in `mirrored` come again at the end."""

    weight_option, time_option = "--weight-column", "--time-column"

    def __init__(
        self, source: Source, parsed: Parsed, mirrored: np.ndarray, date_order: str | None
    ) -> None:
        self._source, self._parsed, self._date_order = source, parsed, date_order
        self._facts = parsed.facts or Facts({})
        self._edges = np.concatenate([np.arange(len(parsed.first), dtype=np.int32), mirrored])
        self._rows = self._edges if parsed.rows is None else parsed.rows[self._edges]
        self._column = functools.lru_cache(2)(self._read)

    @property
    def titles(self) -> Sequence[str]:
        return list(self._facts.columns)

    def _read(self, title: Hashable) -> Cells | Floats:
        column = self._facts.columns[str(title)]()
        return column.at(self._rows) if isinstance(column, Cells) else column[self._rows]

    def find(self, wanted: Hashable, option: str) -> str:
        name, order = str(wanted), self._facts.order or self.titles
        found = [order[at] for at in columns_called(name, order)]
        if is_count(name) and 1 <= int(name) <= len(order):
            found = [order[int(name) - 1]]
        if len(found) == 1 and found[0] in self.titles:
            return found[0]
        cause = f"{shown(found[0])} holds the ends of edges" if len(found) == 1 else None
        cure = f"{option} takes one of {listed(list(self.titles), 12)}"
        raise self.fault(
            f"{cause or f'no column is called {shown(name)}{did_you_mean(name, self.titles)}'}. "
            f"{cure if self.titles else f'Its edges have no other values, so leave out {option}'}."
        )

    def likely_weights(self) -> list[Hashable]:
        return [self._facts.weight] if self._facts.weight else super().likely_weights()

    def likely_times(self) -> list[tuple[Hashable, ...]]:
        if self._facts.untimed:
            return []
        return [(self._facts.time,)] if self._facts.time else super().likely_times()

    def weights(self, title: Hashable) -> Floats:
        if isinstance(cells := self._column(title), Cells):
            numbers = _of_texts(cells, lambda texts: read_weights(texts, self.tell))
            return as_weights(numbers[cells.codes])
        return as_weights(cells)

    def times(self, title: Hashable) -> tuple[Floats, Clock]:
        if not isinstance(cells := self._column(title), Cells):
            return as_times(cells)
        dated = not _DATE_WORDS.isdisjoint(words(str(title)))
        times, clock = _of_texts(
            cells, lambda texts: read_times(texts, self._date_order, self.tell, dated=dated)
        )
        times = times[cells.codes]
        if clock.kind == "date" and (hours := self._hours_beside(title)) is not None:
            return times + np.nan_to_num(hours - 0.5), Clock("datetime")
        return times, clock

    def _hours_beside(self, title: Hashable) -> Floats | None:
        """The times of day in the next column, where logs put them."""
        for other in self.titles[self.titles.index(str(title)) + 1 :][:1]:
            named = time_titles([other]) or not _HOUR_WORDS.isdisjoint(words(other))
            if (named or is_count(other)) and isinstance(cells := self._column(other), Cells):
                hours = times_of_day(cells.texts)
                return None if hours is None else hours[cells.codes]
        return None

    def describe(self, title: Hashable, edge: int) -> str:
        cells, parsed, at = self._column(title), self._parsed, self._edges[edge]
        value = cells.texts[cells.codes[edge]] if isinstance(cells, Cells) else f"{cells[edge]:g}"
        if self._facts.place is None:
            ends = (shown(parsed.names[side[at]]) for side in (parsed.first, parsed.second))
            return f"the edge from {' to '.join(ends)} has the value {value}"
        where = self._facts.place(int(self._rows[edge]))
        return f"{where} has {shown(value)} in {self.named(title)}"

    def named(self, title: Hashable) -> str:
        text = str(title)
        return f"{'column ' * bool(self._facts.order)}{text if is_count(text) else shown(text)}"

    def tell(self, text: str) -> None:
        self._source.tell(text)

    def fault(self, text: str) -> InputError:
        return self._source.fault(text)


def _of_texts(cells: Cells, read: Callable[[list[str]], T]) -> T:
    try:
        return read(cells.texts)
    except UnusableValue as bad:
        raise UnusableValue(int((cells.codes == bad.at).argmax()), bad.why) from None


def read_contacts(source: Source, parsed: Parsed, network: Network, options: Options) -> Found:
    """`parsed` must number its nodes as `network` does."""
    first, second, details = parsed.first, parsed.second, {}
    mirrored = np.empty(0, np.int32)
    one_way = bool(options.directed) and not np.all(parsed.two_way)
    forwards = spreads_forwards(*parsed.titles) if parsed.titles else None
    ends = [shown(title) for title in parsed.titles or ()] or ["an edge's first node", "its second"]
    course = "from {} to {}".format(*ends[:: -1 if forwards is False else 1])
    if one_way:
        mirrored = np.flatnonzero(parsed.two_way).astype(np.int32)
        first, second = np.r_[first, second[mirrored]], np.r_[second, first[mirrored]]
        details["Direction"] = course
        if forwards is False:
            first, second = second, first
            source.tell(f"took the spread to pass {course}.")
    elif options.directed:
        source.tell("its edges are undirected, so they go both ways despite --directed.")
    columns = _FileColumns(source, parsed, mirrored, options.date_order)
    weight, time = (
        False if x in ("none", "None", "NONE") and x not in columns.titles else x
        for x in (options.weight_column, options.time_column)
    )
    found = gather(Contacts(network, first, second, one_way), columns, weight, time)
    taken = {}
    if found.weight is not None:
        taken["weight_column"] = details["Weight column"] = str(found.weight)
    if found.time:
        taken["time_column"] = details["Time column"] = ",".join(map(str, found.time))
    for option, noun, guess, titles in (
        (columns.weight_option, "weights", weight, [found.weight]),
        (columns.time_option, "contact times", time, found.time),
    ):
        if guess is None and any(is_count(str(title)) for title in titles):
            source.tell(
                f"took {noun} from {columns.named(titles[0])}; {option} names another, or none."
            )
    if options.directed is None and not np.all(parsed.two_way):
        contacts = found.contacts or Contacts(network, first, second)
        sign = "its edges have directions" if parsed.directed else None
        sign = sign or ("its header tells of a direction" if forwards is not None else None)
        if sign := sign or _uneven_pairs(contacts):
            source.tell(
                f"read as undirected, though {sign}. With --directed the spread passes only "
                f"{course}."
            )
    return Found(found.contacts, taken, details)


def _uneven_pairs(contacts: Contacts) -> str | None:
    """A file that lists some pairs both ways and others one way may mean something by it."""
    if contacts.times is not None:
        return None  # in a log, a pair comes again in either order
    apart = contacts.first != contacts.second
    if np.count_nonzero(apart) == contacts.network.n_edges:
        return None
    arcs = np.sort((contacts.first.astype(np.int64) << 32 | contacts.second)[apart])
    both = 1 + int(np.count_nonzero(arcs[1:] != arcs[:-1])) - (pairs := contacts.network.n_edges)
    if not max(1, _SHARE_BOTH_WAYS * pairs) < both < pairs:
        return None
    return f"it lists {counted(both, 'pair')} both ways and {pairs - both:,} one way only"
