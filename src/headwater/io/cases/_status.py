"""Which rows of a case table are infected."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from headwater._core.errors import counted
from headwater.io.tables import _header_words as looks
from headwater.io.tables._names import listed
from headwater.io.tables._table import Row, Table, column_title, values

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
_DASHES = str.maketrans(dict.fromkeys("\u2010\u2011\u2013\u2014\u2212", "-"))
_FILLER = re.compile(r"""[\s_'"]|(?<=\w)-(?=\w)(?!ve$)|[.!]+$|[(\[](?!\d)|(?<!\d)[)\]]""")


def _key(cell: str) -> str:
    """`cell` without case or filler. Signs stay: ``PCR+`` is not ``PCR-``, nor ``yes?`` ``yes``."""
    key = cell.casefold().translate(_DASHES)
    if looks.is_number(key):
        return re.sub(r"^(\d+)([.,]0*)?(e[-+]?0+)?$", r"\1", key)
    return key if len(key) < 3 else _FILLER.sub("", key)


def is_answer(cell: str) -> bool:
    return _key(cell) in _YES or _key(cell) in _NO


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


def _may_exclude(title: str, cells: Sequence[str]) -> bool:
    """Whether a column that is not named as a status still sorts its rows into yes and no."""
    if looks.squeezed(title) in _NEVER_STATUS:
        return False
    cells = [cell.strip("?*~") or cell for cell in cells]  # marks of doubt, and footnotes
    keys = {_key(cell) for cell in cells if cell.lower() not in looks.NOT_KNOWN - {"-"}}
    if len({key[:-1] for key in keys}) == 1 and {key[-1:] for key in keys} == {"+", "-"}:
        return True
    yes, no = keys & _YES, keys & _NO
    if any(map(looks.is_number, keys)):
        return keys <= {"0", "1", "-1"} and (keys != {"1"} or not all(cells))
    if keys & _WELL or keys in ({"s", "i"}, {"s", "i", "r"}, {"s", "e", "i", "r"}):
        return True
    if yes and no:
        return 2 * sum(map(is_answer, cells)) >= sum(map(bool, cells))
    return bool(no - {"-", "f"}) or (
        bool(yes) and (not all(cells) or bool(keys & _ILL and keys - yes))
    )


def infected_rows(
    table: Table,
    header: list[str] | None,
    rows: list[Row],
    id_column: int,
    status_column: str | None,
    status_values: Sequence[str] | None,
) -> tuple[list[Row], int | None]:
    """The rows that count as infected, and the column that said so."""
    width = len(header or rows[0].cells)
    if status_column is not None:
        column: int | None = table.column(status_column, header, width, "--status-column")
    else:
        column = _find(table, header, rows, [at for at in range(width) if at != id_column])
    if column is None:
        if status_values:
            raise table.fault("found no status column. Name it with --status-column.")
        unused = [x for at, x in enumerate(header or ()) if x and at != id_column]
        if unused := [x for x in unused if looks.squeezed(x) not in _NEVER_STATUS]:
            table.source.tell(
                f"took every {table.unit} as infected, whatever is in {listed(unused)}; "
                "--status-column filters them."
            )
        _tell_of_missing_times(table, header or [], rows)
        return rows, None
    title, cells = column_title(header, column), values(rows, column)
    seen = listed([cell for cell, _ in Counter(cells).most_common()])
    wanted = set(map(_key, status_values)) if status_values else _YES
    if absent := [x for x in status_values or () if _key(x) not in set(map(_key, cells))]:
        raise table.fault(f"column {title} never holds {listed(absent)}. It holds {seen}.")
    unclear = [row for row in rows if row.get(column) and not is_answer(row.get(column))]
    if unclear and not status_values:
        raise table.fault(
            f"cannot tell whether {listed([unclear[0].get(column)])} in column {title} means "
            f"infected. It holds {seen}. List those that do with --status-values, or use "
            "--all-rows if everyone listed is infected.",
            unclear[0].line,
        )
    kept = [row for row in rows if _key(row.get(column)) in wanted]
    if not kept:
        raise table.fault(
            f"column {title} marks nobody as infected. Choose another with --status-column, "
            "or use --all-rows."
        )
    if len(kept) < len(rows):
        denied = {row.cells[id_column] for row in rows if _key(row.get(column)) in _NO - wanted}
        if both := sorted(denied.intersection(values(kept, id_column))):
            table.source.tell(f"{listed(both)}: marked both yes and no, and counted as infected.")
        blank = f", {cells.count(''):,} of them blank" * ("" in cells)
        table.source.tell(
            f"kept the {counted(len(kept), table.unit)} where column {title} is "
            f"{listed(sorted(set(values(kept, column))))}; "
            f"left out {len(rows) - len(kept):,}{blank}."
        )
    return kept, column


def _tell_of_missing_times(table: Table, header: list[str], rows: list[Row]) -> None:
    """Simulators list every node, and mark those never reached by a time of -1, inf or none."""
    for at, title in enumerate(header):
        if looks.squeezed(title) in _TIMES and (
            never := [cell for cell in values(rows, at) if cell.lower() in _NO_TIME]
        ):
            table.source.tell(
                f"took every {table.unit} as infected, even {len(never):,} with "
                f"{listed(sorted(set(never)))} in column {column_title(header, at)}. "
                "If that means never infected, delete them."
            )


def _find(table: Table, header: list[str] | None, rows: list[Row], others: list[int]) -> int | None:
    titles = header or [""] * len(rows[0].cells)
    if header and looks.is_row_counter(header[0], values(rows, 0)):
        others = [at for at in others if at != 0]
    named = [at for at in others if names_status(titles[at])]
    # "Infected" may head the dates of infection, and "State" the states people live in.
    named = [at for at in named if not _is_something_else(titles[at], values(rows, at))]
    if len(named) == 1:
        return named[0]
    doubtful = named or [at for at in others if _may_exclude(titles[at], values(rows, at))]
    if not doubtful:
        return None
    keys = set(map(_key, values(rows, doubtful[0])))
    if len(doubtful) == 1 and keys <= _ILL | _WELL and not header:
        return doubtful[0]
    first = column_title(header, doubtful[0])
    raise table.fault(
        f"column {' or '.join(column_title(header, at) for at in doubtful[:5])} may say who is "
        f"infected. To keep only its yes rows use --status-column {first}; if everyone listed is "
        "infected use --all-rows."
    )


def _is_something_else(title: str, cells: Sequence[str]) -> bool:
    if all(map(looks.is_date, cells)):
        return True
    if looks.squeezed(title) == "case" and len(set(cells)) == len(cells):
        return not all(map(is_answer, cells))  # the number of each case
    if looks.squeezed(title) in ("state", "estado", "stato"):
        return not _may_exclude(title, cells) and not any(map(is_answer, set(cells) - {"N", "Y"}))
    return False
