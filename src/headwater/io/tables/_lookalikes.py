"""Names that are distinct as text but may be meant for one node."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from headwater._core.errors import counted
from headwater.io.edges._parsed import is_count
from headwater.io.source._source import Source
from headwater.io.tables._header_words import NOT_KNOWN
from headwater.io.tables._names import listed, shown

_MOST_COMPARED = 100_000
_GIVEN_NAMES = ("Na", "Nan", "Nil")
_WHOLE = re.compile(r"0*(\d+?)(?:\.0+)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}([,.' \u2019])\d{3}(\1\d{3})*")
_LIST_MARKS = re.compile(r"[,;:|()\[\]]")
_SPREADSHEET_FAULT = re.compile(
    r"#(N/A|REF!|NAME\?|VALUE!|DIV/0!)|\d(\.\d{1,5})?E\+\d\d|\d+\.0|\d{4}-\d\d-\d\d 00:00:00"
)


def _loose(name: str) -> str:
    if _GROUPED.fullmatch(name):
        return "".join(filter(str.isdigit, name))
    if name[0].isdigit() and (whole := _WHOLE.fullmatch(name[:50])) and len(name) < 50:
        return whole[1]
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".")


def _lists_of_names(wordy: Sequence[str], names: set[str]) -> list[str]:
    """Cells such as ``Bo; Cy`` and ``2;``, whose parts are all nodes of their own."""
    split = ((x, _LIST_MARKS.split(x)) for x in wordy if _LIST_MARKS.search(x))
    parts = ((x, set(map(str.strip, pieces)) - {""}) for x, pieces in split)
    return [x for x, own in parts if own and own <= names and not _GROUPED.fullmatch(x)]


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
    grouped = list(filter(_GROUPED.fullmatch, wordy))
    if grouped and len(grouped) == len(wordy):
        source.tell(
            f"thousands separators are read as part of the name: {listed(grouped, 3)}. "
            "The infected list must spell them alike."
        )
    elif lists := _lists_of_names(wordy, set(names)):
        source.tell(
            f"other names and punctuation make up {listed(lists, 3)}, each read as one node. "
            "An edge needs one bare name at each end."
        )
    if gaps := [name for name in wordy if name.lower() in NOT_KNOWN and name not in _GIVEN_NAMES]:
        source.tell(f"{listed(gaps)} is read as a name. If it means unknown, delete those edges.")
    elif 0 < len(wordy) <= min(3, len(names) // 5) and not spoilt and grouped != wordy:
        source.tell(f"every name is a number but {listed(wordy)}. Check for a slip.")
