"""The words and marks with which a table says who is infected."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable

from headwater.io.tables import _header_words as looks

_ILL = looks.word_set(
    "infected positive pos sick ill case confirmed affected detected infectious "
    "positiv positivo positif +ve krank infiziert enfermo infectado malade infecté"
)
_WELL = looks.word_set(
    "uninfected notinfected noninfected negative neg healthy well control noncase notacase "
    "susceptible unaffected notdetected notsick notill negativ negativo négatif -ve "
    "gesund sano sain"
)
_YES = _ILL | looks.word_set("yes y true t 1 + x ✓ ✔ ja j oui si sí sim wahr vrai")
_NO = _WELL | looks.word_set("no n false f 0 - nein nee non não falsch faux")
_STATUS_WORDS = _ILL | looks.word_set(
    "status state result infection illness disease diagnosis classification pcr test "
    "estado statut stato ergebnis resultado"
)
_BESIDE_STATUS = looks.NODE_WORDS | looks.word_set(
    "is was has got health lab final flag covid y n yn"
)
_TIMES = looks.word_set("time t round step day week generation")
_NO_TIME = looks.NOT_KNOWN | looks.word_set("-1 -1.0 inf infinity never")
_NEVER_STATUS = _TIMES | looks.word_set("parent infector source age sex gender rank score degree")
_MOST_ANSWERS = 1000
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2013\u2014\u2212", "-"))
_FILLER = re.compile(r"""[\s_'"]|(?<=\w)-(?=\w)(?!ve$)|[.!]+$|[(\[](?!\d)|(?<!\d)[)\]]""")


def key(cell: str) -> str:
    """`cell` without case or filler. Signs stay: ``PCR+`` is not ``PCR-``, nor ``yes?`` ``yes``."""
    text = cell.casefold().translate(_DASHES)
    if looks.is_number(text):
        return re.sub(r"^(\d+)([.,]0*)?(e[-+]?0+)?$", r"\1", text)
    return text if len(text) < 3 else _FILLER.sub("", text)


def answer(cell: str) -> str | None:
    """Whether `cell` says "ill" or "well", or a bare "yes" or "no"."""
    kinds = {"ill": _ILL, "well": _WELL, "yes": _YES, "no": _NO}
    said = key(cell)
    return next((kind for kind, words in kinds.items() if said in words), None)


def is_answer(cell: str) -> bool:
    return answer(cell) is not None


def names_status(cell: str) -> bool:
    """Whether `cell` is a header such as ``status``, ``is_infected`` or ``Test result``."""
    parts = looks.words(cell)
    if looks.squeezed(cell).removeprefix("is") in _STATUS_WORDS:
        return True
    known = all(part in _STATUS_WORDS or part in _BESIDE_STATUS for part in parts)
    return (
        known
        and not _STATUS_WORDS.isdisjoint(parts)
        and parts[-1] not in ("id", "name", "no", "number")
    )


def may_exclude(title: str, counts: Counter[str]) -> bool:
    """Whether a column that is not named as a status still sorts its rows into yes and no."""
    if not may_be_status(title) or len(counts) > _MOST_ANSWERS:
        return False
    cells = {cell: cell.strip("?*~") or cell for cell in counts}  # marks of doubt, and footnotes
    keys = {key(cell) for cell in cells.values() if cell.lower() not in looks.NOT_KNOWN - {"-"}}
    if len({x[:-1] for x in keys}) == 1 and {x[-1:] for x in keys} == {"+", "-"}:
        return True
    yes, no, has_blanks = keys & _YES, keys & _NO, "" in counts
    if any(map(looks.is_number, keys)):
        return keys <= {"0", "1", "-1"} and (keys != {"1"} or has_blanks)
    if keys & _WELL or keys in ({"s", "i"}, {"s", "i", "r"}, {"s", "e", "i", "r"}):
        return True
    if yes and no:
        answers = sum(counts[cell] for cell, bare in cells.items() if is_answer(bare))
        return 2 * answers >= counts.total() - counts[""]
    return bool(no - {"-", "f"}) or (bool(yes) and (has_blanks or bool(keys & _ILL and keys - yes)))


def may_be_status(title: str) -> bool:
    return looks.squeezed(title) not in _NEVER_STATUS


def never_infected(title: str, cells: Iterable[str]) -> list[str]:
    """Simulators list every node, and mark those never reached by a time of -1, inf or none."""
    is_time = looks.squeezed(title) in _TIMES
    return [cell for cell in cells if cell.lower() in _NO_TIME] if is_time else []


def is_something_else(title: str, cells: Counter[str]) -> bool:
    """Whether a column titled like a status holds dates, the numbers of cases, or places."""
    if all(map(looks.is_date, cells)):
        return True
    if looks.squeezed(title) == "case" and len(cells) == cells.total():
        return not all(map(is_answer, cells))
    if looks.squeezed(title) in ("state", "estado", "stato"):
        return not may_exclude(title, cells) and not any(map(is_answer, set(cells) - {"N", "Y"}))
    return False
