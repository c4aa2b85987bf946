"""A CSV file of recorded cascades, one row an infected node."""

from __future__ import annotations

import contextlib
import csv
import io
import re
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

from headwater._core.errors import InputError, counted
from headwater._core.notes import note
from headwater.io import clean_name, open_source, read_dates
from headwater.observations import Time

_COLUMNS = ("cascade", "node", "is_source")
_TRUTH = dict.fromkeys(("1", "1.0", "true", "yes"), True)
_TRUTH |= dict.fromkeys(("0", "0.0", "false", "no", ""), False)
_NOT_KNOWN = {"na", "n/a", "#n/a", "nan", "nat", "none", "null", "unknown", "-", "?"}
_MOST_TITLE_LINES = 30


class _Row(NamedTuple):
    """`onset` and `recovered` are None where the file has no such column."""

    line: int
    cascade: str
    node: str
    is_source: bool
    onset: str | None
    recovered: str | None


class Listed(NamedTuple):
    """One cascade of a file. `evidence` holds arguments of `Observations`."""

    source: str
    infected: list[str]
    evidence: dict[str, Any]


def read_cascades(path: Path, evidence: bool) -> tuple[dict[str, Listed], str | None]:
    """The cascades, in an order that the rows do not affect, and why any dates are left unread."""
    groups: dict[str, list[_Row]] = defaultdict(list)
    for row in (rows := _rows(path)):
        groups[row.cascade].append(row)
    onsets, fault = _onsets(path, rows) if evidence else ({}, None)
    states = evidence and _has_states(path, rows)
    cascades = {}
    for name in sorted(groups, key=lambda name: (len(name), name)):
        own = groups[name]
        if len(sources := {row.node for row in own if row.is_source}) != 1:
            raise InputError(
                f"{path}: cascade {name} has {counted(len(sources), 'source')}. "
                "Set is_source to 1 in exactly one of its rows."
            )
        known: dict[str, Any] = {}
        if onsets:
            known["onsets"] = {row.node: onsets.get((name, row.node)) for row in own}
        if states:
            known["recovered"] = [row.node for row in own if _TRUTH[str(row.recovered).casefold()]]
        cascades[name] = Listed(sources.pop(), [row.node for row in own], known)
    return cascades, fault


def _rows(path: Path) -> list[_Row]:
    if not path.is_file():
        raise InputError(f"There is no file {path}. A path in a spec starts at the spec's folder.")
    source = open_source(path)
    lines = list(io.StringIO(source.text.decode(), newline=""))
    source.announce()
    top, delimiter, header = _header(path, lines)
    rows, found = csv.reader(lines[top:], delimiter=delimiter), []
    try:
        for row in rows:
            if not any(map(str.strip, row)):
                continue
            line, row = top + rows.line_num, row + [""] * (len(header) - len(row))
            cascade, node, mark = (clean_name(row[header.index(name)]) for name in _COLUMNS)
            if not cascade or not node or mark.casefold() not in _TRUTH:
                raise InputError(
                    f"{path}, line {line}: expected a cascade, a node, and 1 or 0 for is_source; "
                    f"got {delimiter.join(row)!r}."
                )
            onset, recovered = (
                clean_name(row[header.index(name)]) if name in header else None
                for name in ("onset", "recovered")
            )
            found.append(_Row(line, cascade, node, _TRUTH[mark.casefold()], onset, recovered))
    except csv.Error as error:
        raise InputError(f"Cannot read {path}: {error}. Save it as CSV in UTF-8.") from None
    if not found:
        raise InputError(f"{path} has no row after its header. List each infected node.")
    return found


def _header(path: Path, lines: list[str]) -> tuple[int, str, list[str]]:
    """The number of the header's line, the delimiter, and the names of the columns."""
    for number, line in enumerate(lines[:_MOST_TITLE_LINES], 1):
        for delimiter in ",;\t|":
            with contextlib.suppress(csv.Error):
                cells = next(csv.reader([line], delimiter=delimiter), [])
                names = [re.sub("[ -]", "_", clean_name(cell).casefold()) for cell in cells]
                if set(_COLUMNS) <= set(names):
                    if any(map(str.strip, lines[: number - 1])):
                        note(f"{path}: skipped what stands above the header on line {number}.")
                    return number, delimiter, names
    raise InputError(f"{path}, line 1: the header must name {','.join(_COLUMNS)}.")


def _onsets(path: Path, rows: list[_Row]) -> tuple[dict[tuple[str, str], Time], str | None]:
    """The onset of each (cascade, node), or none and the reason."""
    dated = [row for row in rows if row.onset and row.onset.casefold() not in _NOT_KNOWN]
    dates = read_dates([str(row.onset) for row in dated])
    cure = "Write onsets all as numbers or all as in 2024-03-01, and leave unknown ones empty."
    onsets: dict[tuple[str, str], Time] = {}
    for row, time in zip(dated, dates.times, strict=True):
        if time is None:
            return {}, f"{path}, line {row.line}: cannot read the onset {row.onset!r}. {cure}"
        if onsets.setdefault((row.cascade, row.node), time) != time:
            return {}, f"{path}, line {row.line}: {row.node!r} has a second onset. Keep one."
    for text in dates.notes:
        note(f"{path}: {text}")
    return onsets, None


def _has_states(path: Path, rows: list[_Row]) -> bool:
    if odd := next((r for r in rows if r.recovered and r.recovered.casefold() not in _TRUTH), None):
        note(
            f"{path}, line {odd.line}: recovered is {odd.recovered!r} and not 1 or 0, so that "
            "column is not used."
        )
    return odd is None and any(row.recovered for row in rows)
