"""The ids of a line list: the form they share, and which of them a loosely typed name means."""

from __future__ import annotations

import difflib
import itertools
import re
from collections import Counter
from collections.abc import Collection, Iterable
from functools import cached_property

from headwater.io.dates._languages import fold
from headwater.io.tables._header_words import shape
from headwater.io.tables._identity import account

_SAMPLE = 5000
_FILLER = re.compile(r"\.0+$|^@|[\s#]+|(?<!\d)[-_.]|[-_.](?!\d)")
_ZEROS = re.compile(r"(?<!\d)0+(?=\d)")
_NUMBERED = re.compile(r"(\D{0,20}|\D.{0,20}\D)(\d{1,18})(?:\.0+)?")
_PADDED = re.compile(r"\D*\d+")
_LINK = re.compile(r"://|^www\.", re.IGNORECASE)
_LETTERS = re.compile(r"[^\W\d_]+")
_MOSTLY = 0.9
_SMALL = 100


def loose(name: str) -> str:
    """`name` without what typing or a spreadsheet changes: case, accents, spaces, leading zeros."""
    if name.isalnum() and not _PADDED.fullmatch(name):
        return fold(name)  # in a code such as 0a01b2, every zero counts
    return _ZEROS.sub("", _FILLER.sub("", fold(name)))


def numbered(name: str) -> tuple[str, str] | None:
    """The prefix and the digits of a name such as ``P-06``."""
    match = _NUMBERED.fullmatch(name)
    return (match[1], match[2]) if match else None


def is_link(name: str) -> bool:
    return bool(_LINK.search(name))


def _unique(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    found: dict[str, str] = {}
    for key, name in pairs:
        found[key] = "" if key in found else name
    return found


class Ids:
    """Distinct ids."""

    def __init__(self, names: Collection[str]) -> None:
        self.names = names
        self._sample = list(itertools.islice(names, 0, None, len(names) // _SAMPLE + 1))

    @cached_property
    def _by_loose(self) -> dict[str, str]:
        return _unique((loose(name), name) for name in self.names)

    @cached_property
    def _by_number(self) -> dict[str, str]:
        parts = ((numbered(name), name) for name in self.names)
        return _unique((str(int(x[1])), name) for x, name in parts if x and x[0] == self.prefix)

    @cached_property
    def prefix(self) -> str | None:
        """What stands before the number in nearly all ids: "" for bare numbers, None if nothing."""
        prefixes = Counter(parts[0] for parts in map(numbered, self._sample) if parts)
        for prefix, count in prefixes.most_common(1):
            if count >= _MOSTLY * len(self._sample) or count == len(self._sample) - 1 > 2:
                return prefix
        return None

    @cached_property
    def largest(self) -> int:
        return max(map(int, self._by_number), default=0)

    @cached_property
    def are_small_numbers(self) -> bool:
        """Whether counts, ages and codes would match the ids by chance."""
        numbers = [
            int(name)
            for name in self._sample
            if name.isascii() and name[:18].isdigit() and not name[18:]
        ]
        return 2 * len(numbers) > len(self._sample) and min(numbers) < _SMALL

    def near(self, name: str) -> str | None:
        """An id that `name` may be a slip for. Codes are all alike, so they have none."""
        matches = [] if self.are_codes else difflib.get_close_matches(name, self._sample, 1, 0.75)
        return matches[0] if matches else None

    @cached_property
    def characters(self) -> set[str]:
        return set("".join(self._sample))

    def spelled(self, name: str) -> str | None:
        """The one id that differs from `name` in spelling only."""
        return self._by_loose.get(loose(name)) or None

    @cached_property
    def _by_handle(self) -> dict[str, str]:
        return _unique((account(name), name) for name in self.names)

    def with_handle(self, name: str) -> str | None:
        return self._by_handle.get(account(name)) or None

    @cached_property
    def _by_word(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for name in () if self.are_codes or " " not in self.characters else self.names:
            for word in _LETTERS.findall(fold(name)):
                found.setdefault(word, set()).add(name)
        return found

    def with_words(self, name: str) -> str | None:
        """The full name that has all the words of `name`, or "" if several have."""
        if not self._by_word or not (words := _LETTERS.findall(fold(name))):
            return None
        fits = set.intersection(*(self._by_word.get(word, set()) for word in words))
        return None if not fits else "" if len(fits) > 1 else fits.pop()

    def with_number(self, digits: str) -> str:
        """The id with this number, whether or not it has a row."""
        if found := self._by_number.get(str(int(digits))):
            return found
        return f"{self.prefix}{str(int(digits)).zfill(self._padding)}"

    @cached_property
    def _padding(self) -> int:
        digits = (parts[1] for parts in map(numbered, self._sample) if parts)
        return min((len(x) for x in digits if x[0] == "0"), default=0)

    @cached_property
    def _shapes(self) -> set[str]:
        """The few patterns, such as ``RT-0``, that nearly all ids follow."""
        counts = Counter(map(shape, self._sample))
        usual = {x for x, count in counts.items() if "0" in x and count > 1}
        covered = sum(counts[x] for x in usual)
        is_clear = covered >= min(_MOSTLY * len(self._sample), len(self._sample) - 1)
        few = len(usual) <= 1 or len({_LETTERS.sub("a", x) for x in usual}) <= 2
        return usual if is_clear and few else set()

    @cached_property
    def _lengths(self) -> tuple[int, int]:
        return min(map(len, self._sample), default=0), max(map(len, self._sample), default=0)

    @cached_property
    def are_codes(self) -> bool:
        coded = sum(" " not in x and any(map(str.isdigit, x)) for x in self._sample)
        return bool(self._shapes) or coded >= 0.8 * len(self._sample)

    @cached_property
    def _looks(self) -> tuple[int, bool, bool]:
        """The most words in a name, whether any has digits, and whether all are capitalised."""
        words = max((len(name.split()) for name in self._sample), default=0)
        capitals = all(name[0].isupper() for name in self._sample)
        return words, any(map(str.isdigit, self.characters)), capitals

    def could_be(self, name: str) -> bool:
        """Whether `name`, which has no row, has the form of the ids."""
        if is_link(name) and not any(map(is_link, self._sample[:20])):
            return False
        if len(self._shapes) == 1:
            return loose(shape(name)) == loose(next(iter(self._shapes)))
        if self._shapes:
            return _LETTERS.sub("a", shape(name)) in {_LETTERS.sub("a", x) for x in self._shapes}
        words, digits, capitals = self._looks
        has_digits = any(map(str.isdigit, name))
        if self.are_codes:
            shortest, longest = self._lengths
            if shortest == longest:
                fits = has_digits or set(name) <= self.characters
                return fits and len(name) == longest and " " not in name
            return " " not in name and (has_digits or name[0].islower() or name[0] == "@")
        if len(name.split()) > words + 1 or (capitals and name[0].islower()):
            return False
        if " " in name and capitals:  # "Mr Okoro" is a name, and "Night shift" is not
            return not name.split()[-1][0].islower() and (digits or not has_digits)
        return (words > 1 or " " not in name) and (digits or not has_digits or not capitals)
