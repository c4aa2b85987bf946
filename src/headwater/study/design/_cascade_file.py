"""A CSV file of recorded cascades, one row an infected node."""

from __future__ import annotations

import csv
from collections import defaultdict
from pathlib import Path

from headwater._core.errors import InputError, counted
from headwater.io import clean_name

_COLUMNS = ("cascade", "node", "is_source")
_TRUTH = {"1": True, "true": True, "yes": True, "0": False, "false": False, "no": False, "": False}


def read_cascades(path: Path) -> dict[str, tuple[str, list[str]]]:
    """Each cascade's source and infected nodes, in an order that the rows do not affect."""
    if not path.is_file():
        raise InputError(f"There is no file {path}. A path in a spec starts at the spec's folder.")
    infected: dict[str, list[str]] = defaultdict(list)
    sources: dict[str, set[str]] = defaultdict(set)
    try:
        with path.open(encoding="utf-8-sig", newline="") as file:
            rows = csv.reader(file)
            header = [cell.strip().casefold() for cell in next(rows, [])]
            if not set(_COLUMNS) <= set(header):
                raise InputError(f"{path}, line 1: the header must name {','.join(_COLUMNS)}.")
            places = [header.index(column) for column in _COLUMNS]
            for row in filter(any, rows):
                row += [""] * (len(header) - len(row))
                cascade, node, mark = (clean_name(row[place]) for place in places)
                if not cascade or not node or mark.casefold() not in _TRUTH:
                    raise InputError(
                        f"{path}, line {rows.line_num}: expected a cascade, a node, and 1 or 0 "
                        f"for is_source; got {','.join(row)!r}."
                    )
                infected[cascade].append(node)
                if _TRUTH[mark.casefold()]:
                    sources[cascade].add(node)
    except (UnicodeDecodeError, csv.Error) as error:
        raise InputError(f"Cannot read {path}: {error}. Save it as CSV in UTF-8.") from None
    if not infected:
        raise InputError(f"{path} has no row after its header. List each infected node.")
    for cascade in infected:
        if len(sources[cascade]) != 1:
            raise InputError(
                f"{path}: cascade {cascade} has {counted(len(sources[cascade]), 'source')}. "
                "Set is_source to 1 in exactly one of its rows."
            )
    ordered = sorted(infected, key=lambda name: (len(name), name))
    return {name: (sources[name].pop(), infected[name]) for name in ordered}
