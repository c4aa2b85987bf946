"""Numbers, dates and datetimes as plain floats, and back as the kind that was given."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta, tzinfo
from decimal import Decimal
from numbers import Real
from typing import Any, Literal, TypeAlias

import numpy as np

from headwater._core.errors import InputError
from headwater._core.types import Floats
from headwater.network import is_missing

Time: TypeAlias = float | date | datetime
_EPOCH = datetime(1970, 1, 1)
_DAY = timedelta(days=1)
_EPOCH_DAY = _EPOCH.toordinal()
_EARLIEST, _LATEST = (date.min.toordinal() + 2 - _EPOCH_DAY, date.max.toordinal() - 2 - _EPOCH_DAY)


def checked_time(value: Any, what: str) -> Time | None:
    """`value` as a plain time, or None if it stands for "not known"."""
    if is_missing(value):
        return None
    if isinstance(value, np.datetime64):
        whole_days = np.datetime_data(value.dtype)[0] in ("Y", "M", "W", "D")
        value = value.astype("datetime64[D]" if whole_days else "datetime64[us]").item()
    if isinstance(value, date):
        return value
    if isinstance(value, Real | Decimal) and not isinstance(value, bool) and math.isfinite(value):
        return value.item() if isinstance(value, np.generic) else value  # type: ignore[return-value]
    cure = " Convert text first, as with date.fromisoformat." * isinstance(value, str)
    raise InputError(f"{what} must be a finite number, a date or a datetime; got {value!r}.{cure}")


@dataclass(frozen=True)
class Clock:
    """One kind of time. A number stays as it is; a date or datetime counts days from 1970.

    A date counts as its noon, so that it lies amid the datetimes of its day.
    """

    kind: Literal["number", "date", "datetime"] = "number"
    zone: tzinfo | None = None

    @classmethod
    def fitting(cls, times: Iterable[Time]) -> Clock:
        """The clock for all of `times`, or an error if they cannot be compared."""
        examples: dict[str, Time] = {}
        for time in times:
            if isinstance(time, datetime):
                examples.setdefault("naive" if time.tzinfo is None else "aware", time)
            else:
                examples.setdefault("date" if isinstance(time, date) else "number", time)
        if "number" in examples and len(examples) > 1:
            number, other = examples.pop("number"), next(iter(examples.values()))
            raise InputError(
                f"The times mix numbers ({number}) with dates ({other}). Give them all one way."
            )
        if "naive" in examples and "aware" in examples:
            raise InputError(
                f"Some times have a time zone ({examples['aware']}) and some have none "
                f"({examples['naive']}). Give all of them a zone, or none."
            )
        if isinstance(moment := examples.get("aware") or examples.get("naive"), datetime):
            return cls("datetime", moment.tzinfo)
        return cls("date" if "date" in examples else "number")

    def number(self, time: Time | None) -> float:
        """`time` as a float; NaN for None."""
        if time is None:
            return math.nan
        if isinstance(time, datetime):
            return (time - _EPOCH) / _DAY if time.tzinfo is None else time.timestamp() / 86400
        if isinstance(time, date):
            return time.toordinal() - _EPOCH_DAY + 0.5
        return float(time)

    def numbers(self, times: Iterable[Time | None]) -> Floats:
        return np.fromiter(map(self.number, times), np.float64)

    def time(self, number: float) -> Time:
        """The inverse of `number`, to the day for dates and to the second for datetimes."""
        if self.kind == "number":
            return float(number)
        number = min(max(number, _EARLIEST), _LATEST)
        if self.kind == "date":
            return date.fromordinal(math.floor(number) + _EPOCH_DAY)
        moment = _EPOCH + timedelta(seconds=round(number * 86400))
        if self.zone is None:
            return moment
        return self.zone.fromutc(moment.replace(tzinfo=self.zone))
