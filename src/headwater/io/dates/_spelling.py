"""What one cell can mean: its date in each order of day, month and year."""

from __future__ import annotations

import re
from datetime import UTC, date, datetime, time, timedelta, timezone
from typing import NamedTuple

from headwater.io.dates._languages import Language, fold
from headwater.io.tables._header_words import word_set

ORDERS = ("dmy", "mdy", "ymd")
NO_YEAR = 2000  # a leap year, which stands in until the column tells the true one
LONGEST_CELL = 80
_LONGEST_RANGE = timedelta(31)
_YEARS = range(1500, 2400)
_BUDDHIST_YEARS, _BUDDHIST_ERA = range(2500, 2600), 543
_CENTURY_PIVOT = 69
_SERIAL_ZERO = datetime(1899, 12, 30)
_SERIALS = (25_569, 73_051)  # 1970 to 2100
_UNIX_SECONDS = (3e8, 4.2e9)  # 1979 to 2103

_FILLERS = word_set(
    "de del of the at on st nd rd th er o le el den am um as a alle uhr r ngay thang thg nam "
    "\u0433 года року \u0440 年 月 日 년 월 일 c ca circa approx approximately about around "
    "est estimated aprox vers env environ etwa"
)
_ZONES = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "msk": 3}
_ZONES |= {"est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, "jst": 9}
_ZONES |= {"kst": 9, "sgt": 8, "aest": 10, "aedt": 11, "wat": 1, "cat": 2, "eat": 3, "brt": -3}
_SEVERAL_ZONES = ("ist", "cst", "bst")

_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d(:?\d\d)?)?)?")
_WEEK = re.compile(r"(\d{4})[- ]?w(\d\d?)(?:-([1-7]))?")
_NUMBER = re.compile(r"[-+]?\d{1,19}([.,]\d+)?([eE][-+]?\d\d?)?")
_CLOCK = re.compile(
    r"(?:(?<=\d)t|(?<=\d{4}):|(?<![\d:]))(?P<hour>\d\d?)"
    r"(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?(?!\d)|(?= ?[ap]m\b))"
    r" ?(?:(?P<half>[ap])\.? ?m\b\.?)?"
    rf" ?(?:(?P<zone>{'|'.join([*_ZONES, *_SEVERAL_ZONES])})\b)?"
    r"(?:(?P<offset> ?\+\d\d?|(?<! )-\d\d?| ?-(?=\d{4}|\d\d:)\d\d):?(?P<part>\d\d)?(?![\d/.-]))?"
    r"(?: \([^()]*\)$)?"
)
_WORD = r"(?:[^\W\d_]|[\u0900-\u0e7f\u1000-\u109f\u1780-\u17ff])+"
_TOKEN = re.compile(rf"\d+|{_WORD}")
_INITIALS = re.compile(r"(?<=[\u0e00-\u0e7f])\.")  # Thai months are abbreviated with inner dots
_RANGE_MARK = re.compile(
    r"[-\u2010-\u2015~/]|\b(?:to|till?|until|or|bis|au|al?|ate|tot|hasta|по|до)\b"
)
_RANGE_WORDS = word_set("to til till until or bis au al ate tot hasta по до")
_MONTH_FIRST = re.compile(r"\d\d? ?[月월]")
_ERAS = {"令和": 2018, "平成": 1988, "民國": 1911, "民国": 1911}  # the year before the first
_ERA = re.compile(rf"^({'|'.join(_ERAS)}) ?(\d{{1,3}})")
_BOUND = re.compile("[<>\u2264\u2265]")


class Spelling(NamedTuple):
    """`readings` has the moment for each order in which the cell is a date."""

    readings: dict[str, date]
    is_range: bool = False
    has_year: bool = True


def words_in(cell: str) -> set[str]:
    """The words of `cell` that may be a month or a weekday."""
    if _ISO.fullmatch(cell) or len(cell) > LONGEST_CELL or not any(map(str.isdigit, cell)):
        return set()
    words = re.findall(_WORD, _CLOCK.sub(" ", _INITIALS.sub("", fold(cell))))
    return {word for word in words if word[1:]} - _FILLERS - _RANGE_WORDS - _ERAS.keys()


def number(cell: str) -> float | None:
    if not _NUMBER.fullmatch(cell):
        return None
    value = float(cell.replace(",", "."))
    return int(value) if value.is_integer() else value


def iso(cell: str) -> date | None:
    """The quick way for the commonest spelling."""
    if not (match := _ISO.fullmatch(cell)) or int(cell[:4]) not in _YEARS:
        return None
    try:
        return datetime.fromisoformat(cell) if match[1] else date.fromisoformat(cell)
    except ValueError:
        return None


def spelling(cell: str, language: Language) -> Spelling | None:
    """The readings of `cell`, or None if it has none."""
    if len(cell) > LONGEST_CELL or _BOUND.search(cell):
        return None
    text = _ERA.sub(_common_era, _INITIALS.sub("", fold(cell)))
    try:
        if (value := number(text)) is not None:
            return _of_number(text, value)
        if week := _WEEK.fullmatch(text):
            day = date.fromisocalendar(int(week[1]), int(week[2]), int(week[3] or 4))
            return Spelling(dict.fromkeys(ORDERS, day), is_range=not week[3])
        clock = _CLOCK.search(text)
        hour = clock and _time_of_day(clock)
    except ValueError:
        return None
    text = _CLOCK.sub(" ", text)
    parts = _parts(text, language)
    if parts is None or len(parts) > 3:
        return _of_range(text, language)
    if _MONTH_FIRST.match(text) and len(parts) == 2:
        parts[0] = int(parts[0])
    if not (readings := _readings(parts)):
        return None
    if hour is not None:
        readings = {order: datetime.combine(day, hour) for order, day in readings.items()}
    return Spelling(readings, has_year=len(parts) == 3)


def _common_era(year: re.Match[str]) -> str:
    return str(_ERAS[year[1]] + int(year[2]))


def _of_number(text: str, value: float) -> Spelling | None:
    """A spreadsheet's serial number, a date without separators, or a Unix time."""
    if _SERIALS[0] < value < _SERIALS[1]:
        moment = _SERIAL_ZERO + timedelta(seconds=round(value * 86400))
        return Spelling(dict.fromkeys(ORDERS, moment))
    if text.isdigit() and len(text) in (7, 8):
        text = text.zfill(8)
        cuts = ([text[:4], text[4:6], text[6:]], [text[:2], text[2:4], text[4:]])
        modern = (x for x in cuts if max(x, key=len)[:2] in ("19", "20"))
        readings = next(filter(None, map(_readings, modern)), None)
        return Spelling(readings) if readings else None
    if text.isdigit() and len(text) in (12, 14) and text[:2] in ("19", "20"):
        return Spelling(dict.fromkeys(ORDERS, datetime.fromisoformat(f"{text[:8]}T{text[8:]}")))
    for ticks in (1, 1e3, 1e6, 1e9):
        if _UNIX_SECONDS[0] < value / ticks < _UNIX_SECONDS[1]:
            return Spelling(dict.fromkeys(ORDERS, datetime.fromtimestamp(value / ticks, UTC)))
    return None


def _time_of_day(clock: re.Match[str]) -> time:
    hour, zone = int(clock["hour"]), None
    if clock["half"]:
        hour = hour % 12 + 12 * (clock["half"] == "p")
    if offset := clock["offset"]:
        shift = timedelta(hours=abs(int(offset)), minutes=int(clock["part"] or 0))
        zone = timezone(-shift if "-" in offset else shift)
    elif clock["zone"] in _ZONES:
        zone = timezone(timedelta(hours=_ZONES[clock["zone"]]))
    return time(hour, int(clock["minute"] or 0), int(clock["second"] or 0), tzinfo=zone)


def _parts(text: str, language: Language) -> list[str | int] | None:
    """Runs of digits as text and months as numbers, or None if another word is among them."""
    tokens = _TOKEN.findall(text)
    months = sum(token in language.months for token in tokens)
    is_complete = months > 1 or len(list(filter(str.isdigit, tokens))) == 3
    if tokens and tokens[0] in language.weekdays and is_complete:
        del tokens[0]  # "mar" is Tuesday as well as March
    parts: list[str | int] = []
    for token in tokens:
        if token.isascii() and token.isdigit():
            parts.append(token)
        elif token in language.months:
            parts.append(language.months[token])
        elif token not in _FILLERS and token not in language.weekdays:
            return None
    return parts


def _readings(parts: list[str | int] | list[str]) -> dict[str, date]:
    """The date that two or three `parts` make in each order."""
    if len(parts) not in (2, 3):
        return {}
    layouts = {order: order if parts[2:] else order.replace("y", "") for order in ORDERS}
    if isinstance(parts[0], int):
        layouts = dict.fromkeys(ORDERS, layouts["mdy"])
    elif len(parts[0]) == 4:
        layouts = dict.fromkeys(ORDERS, "ymd")
    elif isinstance(parts[1], int):
        short_year = len(parts) == 3 and len(str(parts[2])) < 4
        layouts = dict.fromkeys(ORDERS, layouts["dmy"]) | ({"ymd": "ymd"} if short_year else {})
    found = {order: _date(dict(zip(x, parts, strict=False))) for order, x in layouts.items()}
    return {order: day for order, day in found.items() if day is not None}


def _date(fields: dict[str, str | int]) -> date | None:
    year, month, day = fields.get("y", str(NO_YEAR)), fields.get("m"), fields.get("d")
    if not (isinstance(year, str) and isinstance(day, str) and month) or len(year) not in (2, 4):
        return None
    full = int(year)
    if len(year) == 2:
        full += 2000 if full < _CENTURY_PIVOT else 1900
    elif full in _BUDDHIST_YEARS:
        full -= _BUDDHIST_ERA
    try:
        return date(full, int(month), int(day)) if full in _YEARS and len(day) < 3 else None
    except (ValueError, OverflowError):
        return None


def _of_range(text: str, language: Language) -> Spelling | None:
    """The middle day of a range, one end of which may borrow its month and year from the other."""
    for mark in _RANGE_MARK.finditer(text):
        start, end = _parts(text[: mark.start()], language), _parts(text[mark.end() :], language)
        if not start or not end or (len(start) != len(end) and text.count(mark[0]) > 2):
            continue
        if len(start) == 3:
            end = start[: 3 - len(end)] + end if len(str(start[0])) == 4 else end
        elif isinstance(start[0], int) and len(end) == 2:
            end = start[:1] + end
        first, last = _readings(start + end[len(start) :]), _readings(end)
        middles = {
            order: day + (last[order] - day) // 2
            for order, day in first.items()
            if order in last and timedelta(0) <= last[order] - day <= _LONGEST_RANGE
        }
        if middles and len(end) == 3:
            return Spelling(middles, is_range=True)
    return None
