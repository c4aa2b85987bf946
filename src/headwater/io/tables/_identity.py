"""One person, one node: handles spelled in several ways, and ids that were rounded into one."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from headwater._core.errors import counted
from headwater.io.source._source import Source
from headwater.io.tables._header_words import squeezed
from headwater.io.tables._names import listed, shown

EXACT_NAMES = "# exact names\n"  # a first line that does what --exact-names does
_HANDLE = re.compile(r"@?\w[\w.-]*(@[\w.-]+)?")
_HANDLE_TITLE = re.compile("handle(?!r)|screenname|username|retweet|mention|twitter")
_EXPONENT = re.compile(r"\d([.,]\d+)?[eE]\+0?(1[1-9]|2\d)")
_KEPT_DIGITS = (15, 17)  # by a spreadsheet, and by a program that prints a double
_MOST_EXAMINED = 100_000


def account(name: str) -> str:
    """What all spellings of one handle share: ``@Ann`` and ``ann`` both give ``ann``."""
    return name.removeprefix("@").casefold() if _HANDLE.fullmatch(name) else name


def is_handle(name: str) -> bool:
    return name.startswith("@") and bool(_HANDLE.fullmatch(name))


def names_handles(titles: Iterable[str]) -> bool:
    return any(_HANDLE_TITLE.search(squeezed(title)) for title in titles)


def same_accounts(columns: Sequence[Collection[str]], titles: Iterable[str] = ()) -> dict[str, str]:
    """The node's name for each other spelling of it, if `columns` hold handles.

    They do if one of the `titles` says so, or if names start with ``@``: two of them, or half of
    a column. An account that is spelled in one way only keeps that spelling.
    """
    marked = [sum(is_handle(x) for x in column if x[:1] == "@") for column in columns]
    if not (
        sum(marked) > 1
        or any(0 < len(column) <= 2 * k for column, k in zip(columns, marked, strict=True))
        or names_handles(titles)
    ):
        return {}
    spellings: dict[str, list[str]] = {}
    for name in set(itertools.chain.from_iterable(columns)):
        spellings.setdefault(account(name), []).append(name)
    merged: dict[str, str] = {}
    for names in spellings.values():
        if len(names) > 1:
            kept, *others = sorted(names, key=lambda name: (name[0] == "@", name))
            merged |= dict.fromkeys(others, kept)
    return merged


def tell_of_accounts(source: Source, merged: Mapping[str, str]) -> None:
    """Say which spellings `same_accounts` made one."""
    if merged:
        other = min(merged)
        source.tell(
            f"the names are handles, so {shown(other)} and {shown(merged[other])} are read as the "
            f"same account ({counted(len(merged), 'such spelling')}). --exact-names keeps them "
            "apart."
        )


def rounded_ids(names: Iterable[str]) -> list[str]:
    """Those of `names` that are long numbers which have lost their last digits."""
    long = [x for x in itertools.islice(names, _MOST_EXAMINED) if len(x) > 15 or "+" in x]
    if spoilt := list(filter(_EXPONENT.fullmatch, long)):
        return spoilt
    numbers = [x for name in long if (x := name.removesuffix(".0")).isdigit() and len(x) < 25]
    for kept in _KEPT_DIGITS:
        longer = [x for x in numbers if len(x) > kept]
        spoilt = [x for x in longer if not x[kept:].strip("0")]
        by_chance = sum(0.1 ** (len(x) - kept) for x in longer)
        if len(spoilt) > 4 * by_chance and (len(spoilt) > 3 or len(spoilt) > 50 * by_chance):
            return spoilt
    return []


def tell_of_rounded(source: Source, names: Iterable[str]) -> None:
    """Warn of ids that a spreadsheet has rounded, since they make one node of strangers."""
    if spoilt := rounded_ids(names):
        source.tell(
            f"{counted(len(spoilt), 'id')} seem{'s' * (len(spoilt) == 1)} to have been rounded, "
            f"as a spreadsheet does to numbers of many digits: {listed(spoilt, 3)}. Different "
            "people may now share one id and be read as one node. Export the data again, and "
            "open the id columns as text."
        )
