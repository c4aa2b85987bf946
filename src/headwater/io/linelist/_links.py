"""The people that the cells of an infector or contact column name."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from headwater.io.linelist._ids import Ids, is_link, loose, numbered
from headwater.io.linelist._terms import plain
from headwater.io.linelist._titles import identifies
from headwater.io.linelist._values import is_nobody

_MARKS = ";,|/&+\n\u3001\uff0c\uff1b"
_CONJUNCTIONS = r" (?:and|or|und|oder|et|ou|y|e|o|en|of|и|или) "
_ASIDE = re.compile(r"\([^()]*\)")
_LIST = re.compile(r"c\((.*)\)|\[(.*)\]|\{(.*)\}", re.DOTALL)
_PADDING = " '\"?*"
_CODE = re.compile(r"-\d+|0+(\.0+)?|(9{2,}|8{2,}|9+[78])(\.0+)?")


@dataclass
class Links:
    """What each distinct cell names.

    `people` has the ids that a cell names, and `odd` the cells with a part of another form.
    `nobody` are placeholders, `no_row` the people who have no row, and `respelled` maps a name
    to the id that it was taken for.
    """

    people: dict[str, tuple[str, ...]] = field(default_factory=dict)
    odd: set[str] = field(default_factory=set)
    nobody: set[str] = field(default_factory=set)
    no_row: set[str] = field(default_factory=set)
    respelled: dict[str, str] = field(default_factory=dict)


def read_links(cells: Iterable[str], ids: Ids, aliases: Mapping[str, str] | None = None) -> Links:
    """`aliases` are other names of the people who have a row."""
    links, aliases = Links(), aliases or {}
    distinct = dict.fromkeys(filter(None, cells))
    links.people = {cell: (cell,) for cell in distinct if cell in ids.names}
    rest = [cell for cell in distinct if cell not in links.people]
    marks = "".join(mark for mark in _MARKS if mark not in ids.characters) or ";"
    separator = re.compile(f"[{re.escape(marks)}]")
    parts = {x: [x] if x in aliases else _parts(x, ids, separator) for x in rest}
    names = {name for some in parts.values() for name in some}
    prefix = _other_prefix(names, ids, len(links.people))
    meanings = {name: _meaning(name, ids, aliases, prefix, links) for name in sorted(names)}
    for cell, some in parts.items():
        if people := tuple(dict.fromkeys(filter(None, map(meanings.get, some)))):
            links.people[cell] = people
        if any(meanings[name] is None for name in some):
            links.odd.add(cell)
        elif not people:
            links.nobody.add(cell)
    return links


def _parts(cell: str, ids: Ids, separator: re.Pattern[str]) -> list[str]:
    if cell.isalnum() or is_link(cell) or ids.spelled(cell):
        return [cell]
    if is_nobody(cell):
        return []
    if listed := _LIST.fullmatch(cell):
        cell = next(part for part in listed.groups() if part is not None)
    elif "(" not in ids.characters:
        cell = _ASIDE.sub(" ", cell).strip() or cell
    names = []
    for part in (x.strip(_PADDING) for x in separator.split(cell)):
        if " " not in part or part in ids.names:
            names.append(part)
            continue
        pieces = [x.strip(_PADDING) for x in re.split(_CONJUNCTIONS, part)]
        if " " not in ids.characters and not pieces[1:]:
            pieces = part.split()
        has_row = [x in ids.names or bool(ids.spelled(x)) for x in pieces]
        alike = all(ids.could_be(x) or numbered(x) for x in pieces if x)
        likely = ids.are_codes or (any(has_row) and pieces != part.split())
        names += pieces if all(has_row) or (alike and likely) else [part]
    return list(filter(None, names))


def _other_prefix(names: Iterable[str], ids: Ids, exact: int) -> str | None:
    """The prefix that this column gives to the ids' numbers, if it is its main way to name them.

    So ``P6`` is case 6 where most cells are like it, and ``E1`` beside them is not case 1.
    """
    if ids.prefix is None:
        return None
    hits: Counter[str] = Counter()
    for name in names:
        parts = numbered(name)
        if name in ids.names:
            exact += 1
        elif parts and bool(parts[0]) != bool(ids.prefix) and parts[0] != "-":
            hits[loose(parts[0])] += ids.with_number(parts[1]) in ids.names
    best = min(hits, key=lambda prefix: (-hits[prefix], prefix), default=None)
    return best if best is not None and hits[best] and (hits[best] > exact or not best) else None


def _meaning(
    name: str, ids: Ids, aliases: Mapping[str, str], prefix: str | None, links: Links
) -> str | None:
    """The id that `name` stands for, "" for a placeholder, or None for text of another form."""
    if name in ids.names:
        return name
    found = (
        aliases.get(name) or ids.spelled(name) or (aliases.get(loose(name)) if aliases else None)
    )
    if found == "":
        return None  # two people have this name
    parts = numbered(name) if ids.prefix is not None else None
    if not found and parts:
        word, digits = parts
        is_word = len(word) > 2 and identifies(plain(word)) > 1  # as in "case 6"
        if is_word or loose(word) in (prefix, loose(ids.prefix or "")):
            found = ids.with_number(digits)
    if found not in ids.names or name[0] == "-":
        if is_nobody(name) or _is_code(name, ids):
            return ""
        if not found and not ids.could_be(name):
            return None
        found = found or name
        links.no_row.add(found)
    if found != name:
        links.respelled[name] = found
    return found


def _is_code(name: str, ids: Ids) -> bool:
    """0, -1 and 999 are how a column of numbers says "nobody"."""
    return bool(_CODE.fullmatch(name)) and not 0 < float(name) <= ids.largest + 1
