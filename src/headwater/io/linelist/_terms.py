"""Lists of words in many languages, matched against headers and cells."""

from __future__ import annotations

import re
from functools import cached_property, lru_cache

from headwater.io.dates._languages import fold

_JOINT = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=\d)(?=\D)|(?<=\D)(?=\d)")
_GAP = re.compile(r"[^\w\u0900-\u0e7f]+|_+")
_LONGEST = 160


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """``plain("dateOfOnset_2")`` is ``"date of onset 2"``, without accents."""
    return " ".join(_GAP.sub(" ", fold(_JOINT.sub(" ", text[:_LONGEST]))).split())


class Terms:
    """Terms parted by spaces. In a term, ``_`` is an optional space and ``*`` any further letters.

    A term matches whole words of a `plain` text, so ``infected_by`` matches ``infected by case``
    and ``infectedby``, and ``*beginn`` matches ``symptombeginn``.
    """

    def __init__(self, terms: str) -> None:
        self._terms = terms

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        terms = (re.escape(term).replace("_", " ?") for term in fold(self._terms).split())
        longest_first = sorted(terms, key=len, reverse=True)
        any_of = "|".join(term.replace(r"\*", r"\S*") for term in longest_first)
        return re.compile(rf"(?<!\S)(?:{any_of})(?!\S)")

    def within(self, text: str) -> bool:
        return bool(self._pattern.search(text))

    def make_up(self, text: str) -> bool:
        """Whether `text` is these terms and nothing else."""
        return bool(text) and not self.removed(text)

    def removed(self, text: str) -> str:
        return " ".join(self._pattern.sub(" ", text).split())
