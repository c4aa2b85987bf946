"""Columns that forms keep apart: given name and surname; day, month and year; date and time."""

from __future__ import annotations

import re
from collections.abc import Iterator

from headwater.io.linelist import _titles
from headwater.io.linelist._columns import Columns
from headwater.io.linelist._terms import Terms

_GIVEN_NAME = Terms(
    "first_name given_name* forename vorname prenom* nombres nombre nome voornaam имя"
)
_SURNAME = Terms(
    "last_name surname family_name nachname familienname nom apellido* sobrenome cognome "
    "achternaam фамилия"
)
_YEAR = Terms("year yr yyyy jahr annee ano anno jaar год")
_MONTH = Terms("month mon mm monat mois mes mese maand месяц")
_DAY = Terms("day dd tag jour dia giorno dag день")
_UNITS = Terms("date time hour of datum uhrzeit zeit heure hora ora fecha data de tijd дата время")
_CLOCK = re.compile(
    r"(?:1899-12-3[01][ T])?(\d\d?[:h]\d\d(?::\d\d)?(?: ?[ap]\.?m\.?)?)", re.IGNORECASE
)
_MIDNIGHT = " 00:00:00"


def join_parts(columns: Columns) -> None:
    """Add a column, named like ``day+month+year``, for each value that is spread over several."""
    for parts, title, cells in [*_names(columns), *_days(columns), *_moments(columns)]:
        columns.add(parts, title, cells)


_Joined = Iterator[tuple[list[int], str, list[str]]]


def _by_rest(columns: Columns, terms: Terms) -> dict[str, int]:
    """The columns that have one of `terms` in their title, by the rest of it."""
    titles = reversed(list(enumerate(columns.titles)))
    return {terms.removed(title): at for at, title in titles if terms.within(title)}


def _names(columns: Columns) -> _Joined:
    given, family = _by_rest(columns, _GIVEN_NAME), _by_rest(columns, _SURNAME)
    for rest in sorted(given.keys() & family.keys()):
        parts = [given[rest], family[rest]]
        pairs = zip(*(columns.cells[at] for at in parts), strict=True)
        yield parts, f"{rest} name".strip(), [" ".join(pair).strip() for pair in pairs]


def _days(columns: Columns) -> _Joined:
    days, months, years = (_by_rest(columns, terms) for terms in (_DAY, _MONTH, _YEAR))
    for rest in sorted(days.keys() & months.keys() & years.keys()):
        parts = [days[rest], months[rest], years[rest]]
        rows = zip(*(columns.cells[at] for at in parts), strict=True)
        yield parts, f"{rest} date".strip(), [_date(*row) for row in rows]


def _date(*parts: str) -> str:
    day, month, year = (part.removesuffix(".0") for part in parts)
    if not (day or month):
        return ""
    century = "20" * (len(year) == 2)
    return f"{century}{year}-{month}-{day}" if month.isdigit() else f"{day} {month} {year}"


def _moments(columns: Columns) -> _Joined:
    timely = [at for at, title in enumerate(columns.titles) if _UNITS.within(title)]
    clocks = [at for at in timely if _holds_clock_times(columns, at)]
    for clock in clocks:
        rest = _UNITS.removed(columns.titles[clock])
        for at, title in enumerate(columns.titles):
            if at not in clocks and _UNITS.removed(title) == rest and _titles.promises_time(title):
                pairs = zip(columns.cells[at], columns.cells[clock], strict=True)
                yield [at, clock], title, [_moment(*pair) for pair in pairs]
                break


def _holds_clock_times(columns: Columns, at: int) -> bool:
    cells = columns.sample(at)[:200]
    return 2 * sum(bool(_CLOCK.fullmatch(cell)) for cell in cells) > len(cells)


def _moment(day: str, clock: str) -> str:
    day, match = day.removesuffix(_MIDNIGHT), _CLOCK.fullmatch(clock)
    is_day = any(map(str.isdigit, day)) and not day.isdigit() and ":" not in day
    return f"{day} {match[1]}" if match and is_day else day
