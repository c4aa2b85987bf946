"""The names of months and weekdays, from the Unicode CLDR."""

from __future__ import annotations

import functools
import unicodedata
from collections.abc import Collection
from typing import NamedTuple

# Where a word is a month in two languages, the earlier one wins unless other words tell.
_LOCALES = (
    "es fr pt de it nl id tr pl ru uk ro sv da nb fi cs sk hu el bg sr sr_Latn hr sl lt lv et ca "
    "sq sw ha so am ms fil af ar ar_SY ar_MA ar_DZ he ur hi bn ta te ne th km my ka hy az kk uz"
)
_ENGLISH_MONTHS = (
    "january february march april may june july august september october november december"
)
_ENGLISH_DAYS = "monday tuesday wednesday thursday friday saturday sunday"
_NOT_IN_CLDR = {"de": {"mrz": 3, "maerz": 3, "janner": 1}, "es": {"setiembre": 9}}
_SHORTEST = 3
_STROKED = str.maketrans("\u0131łøđ", "ilod")


class Language(NamedTuple):
    """Folded words: each month's number, and the weekdays."""

    months: dict[str, int]
    weekdays: frozenset[str]


def fold(text: str) -> str:
    """`text` in lower case, without accents, and with ASCII digits."""
    if text.isascii():
        return text.lower()
    plain = (c for c in unicodedata.normalize("NFKD", text.casefold()) if not _is_mark(c))
    kept = "".join(str(unicodedata.decimal(c, c)) for c in plain)
    return unicodedata.normalize("NFC", kept).translate(_STROKED)


def _is_mark(character: str) -> bool:
    """Accents and invisible marks. From Devanagari on, marks are the vowels and must stay."""
    kind = unicodedata.category(character)
    return kind == "Cf" or (kind == "Mn" and character < "\u0900")


def _beginnings(word: str) -> list[str]:
    return [word[:length] for length in range(min(_SHORTEST, len(word)), len(word) + 1)]


def _language(months: dict[str, int], weekdays: Collection[str]) -> Language:
    """With every abbreviation that fits one month alone."""
    meanings: dict[str, set[int]] = {}
    for name, number in months.items():
        for beginning in _beginnings(name):
            meanings.setdefault(beginning, set()).add(number)
    short = {word: min(numbers) for word, numbers in meanings.items() if len(numbers) == 1}
    return Language(short | months, frozenset(weekdays))


ENGLISH = _language(
    {name: number for number, name in enumerate(_ENGLISH_MONTHS.split(), 1)},
    [short for day in _ENGLISH_DAYS.split() for short in _beginnings(day)],
)


@functools.cache
def _of_locale(code: str) -> Language:
    from babel import Locale

    locale = Locale.parse(code)
    forms = [(use, width) for use in ("format", "stand-alone") for width in ("wide", "abbreviated")]
    months = {
        fold(name).replace(".", "").removeprefix("de ").removeprefix("d\u2019"): number
        for use, width in forms
        for number, name in locale.months[use][width].items()
    }
    days = [fold(name) for use, width in forms for name in locale.days[use][width].values()]
    parts = [part for day in days for part in day.replace(".", "").replace("-", " ").split()]
    return _language(months | _NOT_IN_CLDR.get(code, {}), parts)


def language_of(words: Collection[str]) -> Language:
    """English, and the language that knows most of the `words` that English does not."""
    foreign = set(words) - ENGLISH.months.keys() - ENGLISH.weekdays
    best, most = ENGLISH, 0
    for code in _LOCALES.split():
        if most == len(foreign):
            break
        language = _of_locale(code)
        known = sum(word in language.months or word in language.weekdays for word in foreign)
        if known > most:
            best, most = language, known
    return Language(ENGLISH.months | best.months, ENGLISH.weekdays | best.weekdays)
