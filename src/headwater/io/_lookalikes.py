"""Names that are distinct as text but may be meant for one node."""

from __future__ import annotations

import re
from collections.abc import Sequence

from headwater._core.errors import counted
from headwater.io._header_words import NOT_KNOWN
from headwater.io._names import listed, shown
from headwater.io._parsed import is_count
from headwater.io._source import Source

_MOST_COMPARED = 100_000
_GIVEN_NAMES = ("Na", "Nan", "Nil")
_WHOLE = re.compile(r"0*(\d+?)(?:\.0+)?")
_SPREADSHEET_FAULT = re.compile(
    r"#(N/A|REF!|NAME\?|VALUE!|DIV/0!)|\d(\.\d{1,5})?E\+\d\d|\d+\.0|\d{4}-\d\d-\d\d 00:00:00"
)


def _loose(name: str) -> str:
    if name[0].isdigit() and (whole := _WHOLE.fullmatch(name[:50])) and len(name) < 50:
        return whole[1]
    return " ".join(name.casefold().split())


def tell_of_lookalikes(source: Source, names: Sequence[str]) -> None:
    """Note slips of typing and of spreadsheets. Larger networks are not typed by hand."""
    if len(names) > _MOST_COMPARED:
        return
    first: dict[str, str] = {}
    pairs = [(seen, x) for x in names if (seen := first.setdefault(_loose(x), x)) != x]
    if pairs:
        source.tell(
            f"{shown(pairs[0][0])} and {shown(pairs[0][1])} are read as different nodes "
            f"({counted(len(pairs), 'such pair')}). If they are one, spell them alike."
        )
    if broken := [name for name in names if "\n" in name]:
        source.tell(f"a line break is part of {listed(broken, 2)}. Check for a stray quote.")
    if spoilt := [name for name in names if _SPREADSHEET_FAULT.fullmatch(name)]:
        source.tell(f"a spreadsheet may have spoilt these names: {listed(spoilt, 3)}.")
    wordy = [name for name in names if not is_count(name)]
    if gaps := [name for name in wordy if name.lower() in NOT_KNOWN and name not in _GIVEN_NAMES]:
        source.tell(f"{listed(gaps)} is read as a name. If it means unknown, delete those edges.")
    elif 0 < len(wordy) <= min(3, len(names) // 5) and not spoilt:
        source.tell(f"every name is a number but {listed(wordy)}. Check for a slip.")
