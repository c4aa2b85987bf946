"""A column of cells as times. The whole column decides what any one cell leaves open."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, tzinfo

import numpy as np

from headwater.io.dates._languages import language_of
from headwater.io.dates._spelling import NO_YEAR, ORDERS, Spelling, iso, number, spelling, words_in
from headwater.io.tables._names import shown
from headwater.observations import Clock, Time

_ORDER_WORDS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_DOTTED = re.compile(r"\d\d?\. ?\d\d?\.")
_NO_NUMBER = (-9999, -999, -99, 999, 9999)
_CLEAR_MAJORITY = 4
_NEAR_DAYS = 7
_FAR_DAYS, _FAR_GAPS = 90, 10
_WIDE_DAYS, _WIDE_GAPS = 30, 4
_ZERO_DAYS = {
    (1899, 12, 30),
    (1899, 12, 31),
    (1900, 1, 1),
    (1904, 1, 1),
    (1960, 1, 1),
    (1970, 1, 1),
}
_ZERO_YEARS = {year + shift for year, _, _ in _ZERO_DAYS for shift in (-1, 0)}


@dataclass
class Dates:
    """`times` has a time or None for each cell. `unread` and `ranges` are distinct cells.

    `order` is the order of day and month, if any cell needed one. If the column cannot decide it,
    `ambiguous` says why, and the cells that depend on it are None. `notes` are guesses to report.
    """

    times: list[Time | None] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)
    ranges: list[str] = field(default_factory=list)
    order: str | None = None
    ambiguous: str | None = None
    notes: list[str] = field(default_factory=list)


def read_dates(
    cells: Sequence[str],
    order: str | None = None,
    beside: Callable[[], str | None] = lambda: None,
    near: Callable[[], date | None] = lambda: None,
) -> Dates:
    """Dates, datetimes, or plain numbers if the column has no dates.

    `order` is the user's. `beside` gives the order in other columns, to be asked in case of doubt,
    and `near` a date from them, for a column that has no years.
    """
    dates, distinct = Dates(), dict.fromkeys(filter(None, cells))
    found: dict[str, Time] = {cell: moment for cell in distinct if (moment := iso(cell))}
    rest = [cell for cell in distinct if cell not in found]
    language = language_of({word for cell in rest for word in words_in(cell)})
    spelled = {cell: x for cell in rest if (x := spelling(cell, language)) is not None}
    numbers = {cell: value for cell in rest if (value := number(cell)) is not None}
    dated = len(found) + len(spelled)
    if len(numbers.keys() - spelled.keys()) > dated or _only_some_are_dates(
        numbers, spelled, dated
    ):
        found, spelled = dict(_without_codes(numbers)), {}
    else:
        chosen = order or _order(spelled, dates, beside, found.values())
        dates.order = chosen if any(map(_depends_on_order, spelled.values())) else None
        found |= _in_order(spelled, chosen)
        if order is None:
            _doubt_swaps(found, spelled, dates)
        _give_years(
            found, [x for x, s in spelled.items() if not s.has_year and x in found], dates, near
        )
        _make_alike(found, dates)
    dates.times = list(map(found.get, cells))
    dates.unread = [x for x in rest if x not in found and not (dates.ambiguous and x in spelled)]
    dates.ranges = [cell for cell, s in spelled.items() if s.is_range and cell in found]
    return dates


def _only_some_are_dates(numbers: Collection[str], spelled: Collection[str], dated: int) -> bool:
    """Whether a column of numbers merely passes through the range of serial dates."""
    as_dates = sum(cell in spelled for cell in numbers)
    return as_dates == dated and len(numbers) - as_dates > max(1, dated // 10)


def _without_codes(numbers: dict[str, float]) -> dict[str, float]:
    """Statistics packages write 999 and its like for "not known"."""
    largest = max((abs(x) for x in numbers.values() if x not in _NO_NUMBER), default=0)
    return {c: x for c, x in numbers.items() if x not in _NO_NUMBER or abs(x) < 2 * largest}


def _depends_on_order(cell: Spelling) -> bool:
    return cell.readings.get("dmy") != cell.readings.get("mdy")


def _in_order(spelled: dict[str, Spelling], order: str | None) -> dict[str, date]:
    """Without an order, the cells that have one reading with the year last."""
    if order is not None:
        return {cell: s.readings[order] for cell, s in spelled.items() if order in s.readings}
    both = {c: {s.readings[x] for x in ORDERS[:2] if x in s.readings} for c, s in spelled.items()}
    return {cell: readings.pop() for cell, readings in both.items() if len(readings) == 1}


def _span(days: Iterable[date]) -> int:
    ordinals = [day.toordinal() for day in days]
    return max(ordinals, default=0) - min(ordinals, default=0)


def _order(
    spelled: dict[str, Spelling],
    dates: Dates,
    beside: Callable[[], str | None],
    others: Iterable[Time],
) -> str | None:
    """The order that reads the column, or None if it needs none or there is no telling."""
    read = {order: _in_order(spelled, order) for order in ORDERS}
    day, month, year = read.values()
    # 24/03/05 and 24/03/09 are four days apart with the year first, and four years otherwise.
    rivals = [x for x in (day, month) if len(x) >= len(year)]
    fits = len(year) >= max(len(day), len(month))
    if fits and all(3 * _span(year.values()) < _span(x.values()) for x in rivals):
        return "ymd"
    only_day, only_month = [x for x in day if x not in month], [x for x in month if x not in day]
    if len(only_day) > _CLEAR_MAJORITY * len(only_month):
        return "dmy"
    if len(only_month) > _CLEAR_MAJORITY * len(only_day):
        return "mdy"
    either = [cell for cell in day if month.get(cell, day[cell]) != day[cell]]
    if not either:
        return None
    cure = "Say which with --date-order dmy or --date-order mdy, or use --no-dates."
    if only_day:
        dates.ambiguous = (
            f"{shown(only_day[0])} has the day first and {shown(only_month[0])} the month first, "
            f"so {shown(either[0])} is ambiguous. {cure}"
        )
        return None
    sure = [x for x in (*others, *_in_order(spelled, None).values()) if isinstance(x, date)]
    order, why = beside(), "as in the other columns"
    if order not in ORDERS[:2]:
        readings = {name: [read[name][cell] for cell in either] for name in ORDERS[:2]}
        order, why = _amid(sure, readings), "which puts them among the other dates"
    if order not in ORDERS[:2] and all(map(_DOTTED.match, either)):
        order, why = "dmy", "as is usual with dots"
    if order in ORDERS[:2]:
        dates.notes.append(
            f"dates such as {shown(either[0])} were read {_ORDER_WORDS[order]}, {why}; "
            "--date-order says otherwise."
        )
        return order
    by_day, by_month = (_span([*sure, *each.values()]) for each in (day, month))
    dates.ambiguous = (
        f"dates such as {shown(either[0])} are ambiguous: they span {by_day:,} days if the day "
        f"comes first, and {by_month:,} if the month does. {cure}"
    )
    return None


def _amid(sure: Sequence[date], readings: dict[str, list[date]]) -> str | None:
    """The order that keeps a few doubtful dates near the `sure` ones, if the other does not."""
    if len(sure) <= len(readings["dmy"]):
        return None
    longer = {order: _span([*sure, *days]) - _span(sure) for order, days in readings.items()}
    near, far = sorted(longer, key=longer.__getitem__)
    return near if longer[near] <= _NEAR_DAYS and longer[far] > 3 * _NEAR_DAYS else None


def _doubt_swaps(found: dict[str, Time], spelled: dict[str, Spelling], dates: Dates) -> None:
    """A spreadsheet set to the other order converts what it can, wrongly, and leaves the rest."""
    days = {cell: moment for cell, moment in found.items() if isinstance(moment, date)}
    left = [x for cell, x in days.items() if cell in spelled and _depends_on_order(spelled[cell])]
    if not left or min(x.day for x in left) <= 12:
        return
    rest = {c: x for c, x in days.items() if c not in spelled or not _depends_on_order(spelled[c])}
    if rest and all(x.day <= 12 for x in rest.values()):
        swapped = [date(x.year, x.day, x.month) for x in rest.values()]
        if 2 * _span([*left, *swapped]) < _span(days.values()):
            odd = max(rest, key=lambda cell: _span([*left, rest[cell]]))
            dates.ambiguous = (
                f"a spreadsheet seems to have swapped day and month in the dates that it "
                f"converted, such as {shown(odd)}, since it left as text only those after the "
                "12th. Import the column as text, or confirm the dates with --date-order."
            )
            for cell in rest:
                del found[cell]


def _give_years(
    found: dict[str, Time], yearless: list[str], dates: Dates, near: Callable[[], date | None]
) -> None:
    """Put each date that has no year where it is nearest to the middle of the column."""
    if not yearless:
        return
    days = {cell: moment for cell, moment in found.items() if isinstance(moment, date)}
    if known := sorted(days[cell].toordinal() for cell in days.keys() - set(yearless)):
        middle, whence = date.fromordinal(known[len(known) // 2]), "the other dates give it"
    elif (other := near()) is not None:
        middle, whence = other, "another column gives it"
    else:
        month = Counter(days[cell].month for cell in yearless).most_common(1)[0][0]
        middle, whence = date(NO_YEAR, month, 15), f"{NO_YEAR} stands in for it"
    for cell in yearless:
        day = days[cell]
        if known and cell[0].isalpha() and cell.endswith(f"-{middle:%y}"):
            del found[cell]  # Mar-24 is how a spreadsheet shows a month
            continue
        year = middle.year + round((middle.month - day.month) / 12)
        try:
            found[cell] = day.replace(year=year)
        except ValueError:
            del found[cell]
    dates.notes.append(f"dates such as {shown(yearless[0])} have no year, so {whence}.")


def _make_alike(found: dict[str, Time], dates: Dates) -> None:
    """Days if no cell has a time of day, and a time zone for all moments if any has one."""
    moments = {cell: moment for cell, moment in found.items() if isinstance(moment, datetime)}
    zones = {moment.utcoffset() for moment in moments.values()}
    if len(zones - {None}) < 2 and all(x.time() == time() for x in moments.values()):
        found |= {cell: moment.date() for cell, moment in moments.items()}
    elif None in zones and len(zones) > 1:
        zone = timezone_of(moments.values())
        naive = {cell: x.replace(tzinfo=zone) for cell, x in moments.items() if x.tzinfo is None}
        found |= naive
        dates.notes.append(f"times with no zone, such as {shown(min(naive))}, were put in {zone}.")


def timezone_of(moments: Iterable[datetime]) -> tzinfo:
    """The zone of the `moments` that have one, or UTC if they have several."""
    zones = {moment.tzinfo for moment in moments if moment.tzinfo is not None}
    return zones.pop() if len(zones) == 1 else UTC


def far_dates(times: Iterable[Time | None]) -> set[Time]:
    """The few dates that lie apart from all the others, as a slip in the year puts them.

    They are beyond a gap of over 90 days that is also ten times any gap among the others, or
    they are the day on which a database starts to count, which it writes for "no date".
    """
    counts = Counter(moment for moment in times if isinstance(moment, date))
    zeros = {x for x in counts if (x.year, x.month, x.day) in _ZERO_DAYS}
    if zeros and all(x in zeros or x.year not in _ZERO_YEARS for x in counts):
        return zeros | far_dates(x for x in counts.elements() if x not in zeros)
    moments, days = list(counts), Clock().numbers(counts)
    order = np.argsort(days)
    gaps = np.diff(days[order])
    widest = np.sort(gaps)[::-1]
    breaks = np.flatnonzero((widest[:-1] > _FAR_DAYS) & (widest[:-1] > _FAR_GAPS * widest[1:]))
    if not len(breaks):
        return set()
    groups = np.split(order, np.flatnonzero(gaps >= widest[breaks[-1]]) + 1)
    total = counts.total()
    few = max(1 + (total > 6), total // 20)
    apart = [group for group in groups if sum(counts[moments[at]] for at in group) <= few]
    far = [moments[at] for group in apart for at in group]
    return set(far) if total - sum(counts[x] for x in far) > max(2, total // 2) else set()


def wide_gap(times: Iterable[Time | None]) -> tuple[Time, Time] | None:
    """The dates on either side of a gap of over 30 days that is four times any other, if any."""
    moments = sorted({x for x in times if isinstance(x, date)}, key=Clock().number)
    gaps = np.diff(Clock().numbers(moments))
    if len(gaps) < 2:
        return None
    second, widest = np.argsort(gaps)[-2:]
    is_wide = gaps[widest] > max(_WIDE_DAYS, _WIDE_GAPS * gaps[second])
    return (moments[widest], moments[widest + 1]) if is_wide else None
