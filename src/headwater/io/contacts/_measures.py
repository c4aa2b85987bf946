"""The text of a column as the weights or the times of contacts."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Callable, Sequence

import numpy as np

from headwater._core.types import Floats
from headwater.io.tables._header_words import NOT_KNOWN
from headwater.io.tables._names import shown
from headwater.observations import Clock, UnusableValue

Tell = Callable[[str], None]

_GROUPED = {
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?"),
    ".": re.compile(r"[-+]?[1-9]\d{0,2}((\.\d{3})+,\d+|(\.\d{3}){2,})"),
}
_SPACED = re.compile(r"(?<=\d)[ '\u2019](?=\d{3}(?!\d))")
_TIME_OF_DAY = r"(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?([ap])m)?"
# A sheet's times and lengths of time are moments on the day from which it counts.
_ALONE = re.compile(rf"(?:1899-12-3[01] |(\d+) days?,? )?{_TIME_OF_DAY}", re.IGNORECASE)
_AFTER_DAY = re.compile(rf"(.{{6,}}?\d),?[ T]{_TIME_OF_DAY}", re.IGNORECASE)
_AMOUNT = re.compile(r"(\d+(?:[.,]\d+)?) ?([a-z]+)\.? ?", re.IGNORECASE)
_SECONDS = {
    unit: seconds
    for seconds, units in {
        1: "s sec secs second seconds",
        60: "m min mins minute minutes",
        3600: "h hr hrs hour hours",
        86400: "d day days",
    }.items()
    for unit in units.split()
}
_DAY = 86400


def _is_gap(text: str) -> bool:
    return text.lower() in NOT_KNOWN or (text[0] == "#" and text[-1] in "!?")  # as in #DIV/0!


def _plain_numbers(texts: Sequence[str]) -> Floats | None:
    with contextlib.suppress(ValueError):
        return np.fromiter(map(float, texts), np.float64, len(texts))
    return None


def _numbers(texts: Sequence[str], tell: Tell) -> Floats:
    """The whole column decides whether a comma is a decimal mark."""
    if (plain := _plain_numbers(texts)) is not None:
        return plain
    commas = [text for text in texts if "," in text]
    grouping = ""
    if any(map(_GROUPED["."].fullmatch, texts)):
        grouping = "."
    elif commas and all(map(_GROUPED[","].fullmatch, commas)):
        grouping = ","
    numbers = np.full(len(texts), np.nan)
    for at, text in enumerate(texts):
        if not _is_gap(text):
            try:
                numbers[at] = float(_SPACED.sub("", text).replace(grouping, "").replace(",", "."))
            except ValueError:
                raise UnusableValue(at, "not a number") from None
    if grouping == "," and not any("." in text for text in texts):
        tell(f"read the comma in {shown(commas[0])} as a thousands separator.")
    return numbers


def _seconds(hours: str, minutes: str, seconds: str | None, half: str | None) -> float:
    hour = int(hours) % 12 + 12 * (half.lower() == "p") if half else int(hours)
    return 3600 * hour + 60 * int(minutes) + float(seconds or 0)


def _length(text: str) -> float | None:
    """``1:30:00`` or ``1 h 30 min`` in seconds."""
    if match := _ALONE.fullmatch(text):
        return _DAY * int(match[1] or 0) + _seconds(*match.groups()[1:])
    parts = _AMOUNT.findall(text[:80])
    if not parts or _AMOUNT.sub("", text) or any(unit.lower() not in _SECONDS for _, unit in parts):
        return None
    return sum(float(x.replace(",", ".")) * _SECONDS[unit.lower()] for x, unit in parts)


def read_weights(texts: Sequence[str], tell: Tell) -> Floats:
    """Numbers, or lengths of time in seconds. NaN is "not known"."""
    if _length(next((text for text in texts if not _is_gap(text)), "")) is None:
        return _numbers(texts, tell)
    lengths = [np.nan if _is_gap(text) else _length(text) for text in texts]
    if None in lengths:
        raise UnusableValue(lengths.index(None), "not a length of time like those above it")
    return np.array(lengths, np.float64)


def times_of_day(texts: Sequence[str]) -> Floats | None:
    """`texts` as parts of a day, if they all are times such as ``14:05``."""
    parts = np.full(len(texts), np.nan)
    for at, text in enumerate(texts):
        if match := _ALONE.fullmatch(text):
            parts[at] = _seconds(*match.groups()[1:]) / _DAY
        elif not _is_gap(text):
            return None
    return None if np.isnan(parts).all() else parts


def read_times(
    texts: Sequence[str], order: str | None, tell: Tell, *, dated: bool
) -> tuple[Floats, Clock]:
    """Times on one clock. Numbers stay numbers, unless the column is known to be `dated`."""
    if not dated:
        with contextlib.suppress(UnusableValue):
            numbers = _numbers(texts, tell)
            if np.isinf(numbers).any():
                raise UnusableValue(int(np.isinf(numbers).argmax()), "infinite")
            return numbers, Clock()
    if times_of_day(texts) is not None:
        first = next(at for at, text in enumerate(texts) if not _is_gap(text))
        raise UnusableValue(first, "a time of day with no date")
    # A log has few days and many moments, so only its days need the slow reading.
    days: list[str] = []
    known: dict[str, str] = {}
    hours = np.zeros(len(texts))
    for at, text in enumerate(texts):
        if match := _AFTER_DAY.fullmatch(text):
            days.append(known.setdefault(match[1], match[1]))
            hours[at] = _seconds(*match.groups()[1:]) / _DAY
        elif _is_gap(text):
            days.append("")
        else:
            return _dates(texts, order, tell)
    times, clock = _dates(days, order, tell)
    return (times - 0.5 + hours, Clock("datetime")) if hours.any() else (times, clock)


def _dates(texts: Sequence[str], order: str | None, tell: Tell) -> tuple[Floats, Clock]:
    from headwater.io.dates._column import read_dates

    dates = read_dates(["" if _is_gap(text) else text for text in texts], order)
    if dates.unread:
        raise UnusableValue(texts.index(dates.unread[0]), "neither a number nor a date")
    if dates.ambiguous:
        at = next(at for at, x in enumerate(texts) if dates.times[at] is None and not _is_gap(x))
        raise UnusableValue(at, "ambiguous without --date-order dmy or --date-order mdy")
    for text in dates.notes:
        tell(text)
    if dates.ranges:
        tell(f"a range of days such as {shown(dates.ranges[0])} is a contact on its middle day.")
    clock = Clock.fitting(time for time in dates.times if time is not None)
    return clock.numbers(dates.times), clock
