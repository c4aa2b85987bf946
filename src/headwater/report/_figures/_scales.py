"""Axes of time and of counts."""

from __future__ import annotations

import importlib
from datetime import UTC, date, datetime, time
from typing import Any

from headwater.observations import Clock
from headwater.report._figures._drawing import Axis


def round_numbers(low: float, high: float, most: int, whole: bool = False) -> list[float]:
    from matplotlib.ticker import MaxNLocator

    ticks = MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole).tick_values(low, high)
    return [float(tick) for tick in ticks if low <= tick <= high]


def time_axis(clock: Clock, low: float, high: float) -> Axis:
    """An axis that covers these numbers on `clock`, with ticks at round times."""
    room = (high - low) * 0.02 or 0.5
    if clock.kind == "datetime":
        room = max(room, 5 / 86400)
    if clock.kind == "date":
        room = max(room, (6 - (high - low)) / 2)  # enough days that no tick falls at an hour
    low, high = low - room, high + room
    if clock.kind == "number":
        return Axis(low, high, [(x, f"{x:.12g}") for x in round_numbers(low, high, 7)], "time")
    dates: Any = importlib.import_module("matplotlib.dates")  # which has no annotations

    first, last = (_moment(clock, number) for number in (low, high))
    locator = dates.AutoDateLocator(UTC, minticks=3, maxticks=9)
    moments = dates.num2date(locator.tick_values(first, last), UTC)
    if clock.kind == "date":
        places = [clock.number(moment.date()) for moment in moments]
    else:
        places = [clock.number(moment.replace(tzinfo=clock.zone)) for moment in moments]
    title = " to ".join(dict.fromkeys(str(end.year) for end in (first, last)))
    if any(moment.time() != time() for moment in moments):
        seconds = any(moment.second for moment in moments)
        texts = [f"{m:%H:%M:%S}" if seconds else f"{m:%H:%M}" for m in moments]
        title = " to ".join(dict.fromkeys(str(end.date()) for end in (first, last)))
    elif any(moment.day > 1 for moment in moments):
        texts = [f"{moment.day} {moment:%b}" for moment in moments]
    else:
        months = any(moment.month > 1 for moment in moments)
        texts, title = [f"{m:%b} " * months + str(m.year) for m in moments], ""
    ticks = [(x, text) for x, text in zip(places, texts, strict=True) if low <= x <= high]
    # The last tick of a month can fall right beside the first of the next.
    gap = (high - low) / 14
    ticks = [
        a for a, b in zip(ticks, [*ticks[1:], None], strict=False) if not b or b[0] - a[0] > gap
    ]
    return Axis(low, high, ticks, title)


def _moment(clock: Clock, number: float) -> datetime:
    """The time on a wall clock, called UTC so that the locator shifts nothing."""
    found = clock.time(number)
    assert isinstance(found, date)
    return (found if isinstance(found, datetime) else datetime.combine(found, time())).replace(
        tzinfo=UTC
    )
