"""Which columns of a line list hold dates, and the time that each gives a person."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection, Sequence
from datetime import date
from functools import cached_property
from statistics import median

from headwater._core.errors import counted
from headwater.io.cases._options import CaseOptions
from headwater.io.dates._column import Dates, far_dates, read_dates, wide_gap
from headwater.io.dates._spelling import NO_YEAR, number
from headwater.io.linelist import _titles
from headwater.io.linelist._columns import Columns
from headwater.io.linelist._titles import When
from headwater.io.linelist._values import is_not_known
from headwater.io.tables._names import listed, shown
from headwater.observations import Clock, Time

_EXAMINED = 60
_THREE_PARTS = re.compile(r"\d{1,4}\W+\w+\W+\d{2,4}|\w+\.? \d\d?,? \d{4}|\d{4}\D ?\d\d?\D ?\d")
_LIFETIME_DAYS = 3650
_NEVER = ("-1", "-1.0")


class Times:
    """The dates in a table. A column is read whole only when it is asked for."""

    def __init__(self, columns: Columns, options: CaseOptions) -> None:
        self._columns, self._options = columns, options
        self._read: dict[int, Dates] = {}
        self._samples: dict[int, list[Time]] = {}
        self.kinds = list(map(_titles.when, columns.titles))

    def _examples(self, at: int) -> list[str]:
        distinct = dict.fromkeys(self._columns.sample(at))
        return list(itertools.islice((x for x in distinct if not is_not_known(x)), _EXAMINED))

    def sample(self, at: int) -> list[Time]:
        """Some times of a column, or none if it holds something else."""
        if at not in self._samples:
            self._samples[at] = self._sample(at)
        return self._samples[at]

    def _sample(self, at: int) -> list[Time]:
        title, cells = self._columns.titles[at], self._examples(at)
        promised = _titles.promises_time(title)
        if promised:  # where "asymptomatic" may be the commonest word
            cells = [cell for cell in cells if any(map(str.isdigit, cell))]
        elif 2 * sum(bool(_THREE_PARTS.search(x[:40])) for x in cells) <= len(cells):
            return []  # a bare number may be a postcode as well as a spreadsheet's date
        readings = (read_dates(cells, order).times for order in ("dmy", "mdy"))
        times = max(([x for x in each if x is not None] for each in readings), key=len)
        if 2 * len(times) < len(cells) or not times:
            return []
        return times if isinstance(times[0], date) or _titles.may_count_days(title) else []

    def read(self, at: int) -> Dates:
        if at not in self._read:
            cells, order = self._columns.cells[at], self._options.date_order
            self._read[at] = read_dates(cells, order, lambda: self._order(at), self._near)
        return self._read[at]

    def _near(self) -> date | None:
        """A date amid those of a column that has years."""
        for at in self.candidates:
            days = [x for x in self.sample(at) if isinstance(x, date) and abs(x.year - NO_YEAR) > 1]
            if days:
                return sorted(days, key=date.toordinal)[len(days) // 2]
        return None

    def _order(self, besides: int) -> str | None:
        """The order of day and month on which the other columns agree."""
        others = [at for at in range(len(self.kinds)) if at != besides and self.sample(at)]
        read = (read_dates(self._columns.cells[at]) for at in others)
        orders = {dates.order for dates in read if not dates.notes} - {None}
        return orders.pop() if len(orders) == 1 else None

    @cached_property
    def candidates(self) -> list[int]:
        """The columns that could stand for the onset, best first."""
        columns = self._columns
        found = [
            at
            for at, kind in enumerate(self.kinds)
            if kind != When.OTHER_EVENT
            and at not in {*columns.withheld, *columns.parts}
            and self.sample(at)
        ]
        days = {at: Clock().numbers(self.sample(at)) for at in found}
        found = [
            at
            for at in found
            if self.kinds[at] > When.UNKNOWN
            or median(abs(days[at] - median(days[at]))) < _LIFETIME_DAYS / 4  # not births
        ]

        def merit(at: int) -> tuple[float, ...]:
            kind, is_date = self.kinds[at], isinstance(self.sample(at)[0], date)
            if kind == When.UNKNOWN:
                return kind, is_date, -median(days[at])
            return kind, is_date, -columns.cells[at].count("")

        return sorted(found, key=merit, reverse=True)

    @property
    def best_kind(self) -> When:
        return self.kinds[self.candidates[0]] if self.candidates else When.OTHER_EVENT

    @cached_property
    def onset_column(self) -> int | None:
        if not self._options.dates or self._options.date_column is not None:
            return self._columns.named(self._options.date_column, "date_column")
        return self.candidates[0] if self.candidates else None

    def tell_of_choice(self) -> None:
        """Say which column stands for the onset, unless it is the only one and says so itself."""
        columns, at = self._columns, self.onset_column
        if not self._options.dates or self._options.date_column is not None:
            return
        for other, title in enumerate(columns.titles):
            promised = self.kinds[other] == When.ONSET and _titles.promises_time(title)
            if promised and self.best_kind != When.ONSET:
                held = self._examples(other)
                what = f"holds no dates ({listed(held, 3)})" if held else "is empty"
                columns.tell(f"column {columns.name(other)} {what}, so it is not used.")
        if at is None or (self.kinds[at] == When.ONSET and not self.candidates[1:]):
            return
        others = [columns.header.names[x] or str(x + 1) for x in self.candidates[1:]]
        blank = sum(time is None for time in self.read(at).times) > len(columns) / 2
        columns.tell(
            f"took the onsets from column {columns.name(at)}{', which is mostly blank' * blank}"
            f"{f', not {listed(others, 4)}' if others else ''}; --date-column chooses another, "
            "and --no-dates none."
        )

    def of_rows(self, at: int, rows: Sequence[int], noun: str) -> dict[int, Time]:
        """The time in each of `rows` that has one. What cannot be read is reported."""
        columns, dates = self._columns, self.read(at)
        cells, name = columns.cells[at], columns.name(at)
        for text in dates.notes:
            columns.tell(f"in column {name}, {text}")
        never = _NEVER if _titles.counts_steps(columns.titles[at]) else ()
        times = {
            row: time
            for row in rows
            if (time := dates.times[row]) is not None and cells[row] not in never
        }
        if unread := {x for x in dates.unread if not is_not_known(x)}:
            cure = f"Correct them in column {name}; until then they count as not known."
            columns.put_aside(f"{noun} that cannot be read", _among(rows, cells, unread), at, cure)
        if ranges := _among(rows, cells, set(dates.ranges)):
            columns.tell(
                f"took the middle day of each range in column {name} "
                f"({counted(len(ranges), 'such cell')}, first {shown(cells[ranges[0]])})."
            )
        if self._options.all_dates:
            return times
        if far := far_dates(times.values()):
            apart = [row for row, time in times.items() if time in far]
            cure = f"Check the year in column {name}. If they are right, use --all-dates."
            columns.put_aside(f"{noun} far from all the others", apart, at, cure)
            for row in apart:
                del times[row]
        if at == self.onset_column and (gap := wide_gap(times.values())):
            before, after = (next(row for row, x in times.items() if x == end) for end in gap)
            columns.tell(
                f"column {name} has no date between {shown(cells[before])} ({columns.table.unit} "
                f"{columns.lines[before]}) and {shown(cells[after])}, a gap far longer than any "
                "other. Check the month and year on either side; all are used as they are."
            )
        return times

    def fault(self, at: int) -> str | None:
        """Why the column cannot be used as it is, if so."""
        columns, dates = self._columns, self.read(at)
        cause = dates.ambiguous
        if cause is None and all(time is None for time in dates.times):
            held = [cell for cell in self._examples(at) if number(cell) is None]
            if not held:
                return None
            cause = f"no cell is a date or a number ({listed(held, 3)}). Choose another column."
        return cause and str(columns.table.fault(f"in column {columns.name(at)}, {cause}"))


def _among(rows: Sequence[int], cells: Sequence[str], wanted: Collection[str]) -> list[int]:
    return [row for row in rows if cells[row] in wanted] if wanted else []
