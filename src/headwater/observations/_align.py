"""Contact times put on the clock of the onsets."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np

from headwater._core.errors import InputError
from headwater._core.notes import note
from headwater.observations._clock import Clock, Time
from headwater.observations._contacts import Contacts
from headwater.observations._values import as_dates_if_whole

_UNIX_DAYS = (3650, 40_000)  # 1980 to 2079
_SERIAL_1970 = 25_569
_SERIAL_DAYS = (_SERIAL_1970, 73_051)
_TICKS_A_DAY = (86400, 86400e3, 86400e6, 86400e9)
_MOST_GAP = 100  # between contacts and onsets, in lengths of the two records together


def aligned(contacts: Contacts, clock: Clock, onsets: Collection[Time]) -> Contacts | None:
    """`contacts` with times that can be compared with those on `clock`.

    Beside dates, Unix times and serial numbers become dates. Times that were only guessed to be
    times are set aside if they are of another kind than the onsets, or of another age.
    """
    if contacts.times is None or np.isnan(contacts.times).all():
        return contacts
    times, own = contacts.times, contacts.clock
    low, high = float(np.nanmin(times)), float(np.nanmax(times))
    spoken = f"The contact times ({_shown(own, low)} to {_shown(own, high)})"
    if own.kind == "number" and clock.kind != "number":
        for ticks in _TICKS_A_DAY:
            if _UNIX_DAYS[0] < low / ticks and high / ticks < _UNIX_DAYS[1]:
                times, own = times / ticks, Clock("datetime", UTC)
                note(f"{spoken} are read as Unix times, from {own.time(low / ticks)} on.")
        if own.kind == "number" and _SERIAL_DAYS[0] < low and high < _SERIAL_DAYS[1] and onsets:
            days = clock.numbers(onsets) + _SERIAL_1970
            if low <= days.max() and days.min() - high < 366:
                times, own = as_dates_if_whole(times - _SERIAL_1970, Clock("datetime"))
                note(f"{spoken} are read as a spreadsheet's numbers for dates.")
    if (own.kind == "number") != (clock.kind == "number"):
        kinds = ("numbers", "dates")[:: 1 if own.kind == "number" else -1]
        cause = f"{spoken} are {kinds[0]}, but the cases' times are {kinds[1]}"
        if not contacts.times_guessed:
            raise InputError(f"{cause}. Give them all one way.")
        note(f"{cause}, so the contact times are not used. Give them all one way.")
        return replace(contacts, times=None).or_none()
    if own.kind != "number" and (own.zone is None) != (clock.zone is None):
        # The side that names no zone is taken to be in the zone of the other.
        moment = datetime(1970, 1, 1) + timedelta(days=float(np.nanmin(times)))
        offset = moment.replace(tzinfo=own.zone or clock.zone).utcoffset() or timedelta()
        times = times + offset / timedelta(days=1) * (1 if clock.zone is None else -1)
        own = Clock("datetime", clock.zone)
    if contacts.times_guessed and len(onsets) > 1:
        days = clock.numbers(onsets)
        low, high = float(np.nanmin(times)), float(np.nanmax(times))
        length = high - low + np.ptp(days) + 1
        if np.floor(low) > days.max() or days.min() - high > _MOST_GAP * length:
            note(
                f"{spoken} lie apart from the onsets ({_shown(clock, days.min())} to "
                f"{_shown(clock, days.max())}), so they are not used. Give both in one unit and "
                "from one start, or name the time column to use it as it is."
            )
            return replace(contacts, times=None).or_none()
    return contacts if times is contacts.times else replace(contacts, times=times, clock=own)


def _shown(clock: Clock, number: float) -> str:
    return f"{number:.15g}" if clock.kind == "number" else str(clock.time(number))
