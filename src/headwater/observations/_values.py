"""Values of any type as the weights and times of contacts."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from headwater._core.errors import InputError
from headwater._core.types import Floats, Ints
from headwater.network import is_missing
from headwater.observations._clock import Clock, Time, checked_time

_MOST_ROWS_A_PERIOD = 366
_MOST_ROWS = 5_000_000


class UnusableValue(ValueError):
    """The value at position `at` cannot be used. `why` completes "it is ..."."""

    def __init__(self, at: int, why: str) -> None:
        super().__init__(why)
        self.at, self.why = at, why


def _numeric(values: Any) -> Floats | None:
    """`values` as floats if they are plain numbers, without a step of Python for each."""
    if isinstance(values, np.ndarray) and values.dtype.kind != "O":
        return values.astype(np.float64) if values.dtype.kind in "biuf" else None
    if set(map(type, values)) <= {int, float, np.float64, np.int64, type(None)}:
        with contextlib.suppress(OverflowError):
            return np.array(values, np.float64)
    return None


def _weight(at: int, value: Any) -> float:
    if is_missing(value):
        return np.nan
    if isinstance(value, timedelta | np.timedelta64):
        return float(np.timedelta64(value) / np.timedelta64(1, "s"))
    if isinstance(value, Real | Decimal | str):
        with contextlib.suppress(ValueError, OverflowError):
            return float(value)
    raise UnusableValue(at, "not a number")


def as_weights(values: Sequence[Any] | Floats) -> Floats:
    """`values` as numbers of 0 or more, with NaN where one is missing. A duration is in seconds."""
    weights = _numeric(values)
    if weights is None:
        weights = np.array([_weight(at, value) for at, value in enumerate(values)], np.float64)
    for wrong, why in ((weights < 0, "negative"), (np.isinf(weights), "infinite")):
        if wrong.any():
            raise UnusableValue(int(wrong.argmax()), why)
    return weights


def _time(at: int, value: Any) -> Time | None:
    try:
        if isinstance(value, str):
            text = value.strip()
            if text.lstrip("-").replace(".", "", 1).isdigit():
                return float(text)
            return (date if len(text) <= 10 else datetime).fromisoformat(text) if text else None
        return checked_time(value, "")
    except ValueError:
        raise UnusableValue(at, "neither a number nor a date") from None


def as_times(values: Sequence[Any] | Floats) -> tuple[Floats, Clock]:
    """`values` as numbers on one clock, with NaN where one is missing. Text must be ISO."""
    if isinstance(values, np.ndarray) and values.dtype.kind == "M":
        days = (values.astype("datetime64[us]") - np.datetime64(0, "us")) / np.timedelta64(1, "D")
        return as_dates_if_whole(days, Clock("datetime"))
    if (numbers := _numeric(values)) is not None:
        if np.isinf(numbers).any():
            raise UnusableValue(int(np.isinf(numbers).argmax()), "infinite")
        return numbers, Clock()
    times = [_time(at, value) for at, value in enumerate(values)]
    known = [(at, time) for at, time in enumerate(times) if time is not None]
    try:
        clock = Clock.fitting(time for _, time in known)
    except InputError:
        kinds = [(isinstance(x, date), getattr(x, "tzinfo", None) is None) for _, x in known]
        at = next(at for (at, _), kind in zip(known, kinds, strict=True) if kind != kinds[0])
        raise UnusableValue(at, f"not of one kind with {known[0][1]}") from None
    return as_dates_if_whole(clock.numbers(times), clock)


def as_dates_if_whole(days: Floats, clock: Clock) -> tuple[Floats, Clock]:
    """Tables and sheets keep a date as its midnight."""
    if clock == Clock("datetime") and not np.nan_to_num(days % 1).any():
        return days + 0.5, Clock("date")
    return days, clock


def through_periods(starts: Floats, ends: Floats) -> tuple[Ints, Floats]:
    """A time in each day of each period, and the period that it is in. One end alone is a moment.

    Periods too long for that get fewer times, evenly spaced from their start to their end.
    """
    if (backwards := ends < starts).any():
        raise UnusableValue(int(backwards.argmax()), "before the start of its contact")
    starts, ends = np.fmin(starts, ends), np.fmax(starts, ends)
    spans = np.nan_to_num(ends - starts)
    most = min(_MOST_ROWS_A_PERIOD, max(2, _MOST_ROWS // max(1, len(starts))))
    counts = np.minimum(np.ceil(spans) + 1, most).astype(np.int64)
    period = np.repeat(np.arange(len(starts)), counts)
    step = np.arange(len(period)) - np.repeat(np.cumsum(counts) - counts, counts)
    return period, starts[period] + step * (spans / np.maximum(counts - 1, 1))[period]
