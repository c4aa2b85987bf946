"""The people that the cells of an infector or contact column name."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from headwater.io.linelist._ids import Ids, is_link, loose, numbered
from headwater.io.linelist._terms import plain
from headwater.io.linelist._titles import identifies, is_fact
from headwater.io.linelist._values import (
    is_no_account,
    is_nobody,
    is_not_known,
    is_place_or_role,
    names_first_case,
)

_MARKS = ";,|/&+\n\u3001\uff0c\uff1b"
_CONJUNCTIONS = r" (?:and|or|und|oder|et|ou|y|e|o|en|of|и|или) "
_ASIDE = re.compile(r"\([^()]*\)")
_LIST = re.compile(r"c\((.*)\)|\[(.*)\]|\{(.*)\}", re.DOTALL)
_THOUSANDS = re.compile(r"\d{1,3},\d{3}")
_PADDING = " '\"?*"
_CODE = re.compile(r"-\d+|0+(\.0+)?|(9{2,}|8{2,}|9+[78])(\.0+)?")


@dataclass
class Links:
    """What each distinct cell names.

    `people` has the ids that a cell names, and `odd` the cells with a part of another form.
    `nobody` are placeholders, and `respelled` maps a name to the id that it was taken for.
    """

    people: dict[str, tuple[str, ...]] = field(default_factory=dict)
    odd: set[str] = field(default_factory=set)
    nobody: set[str] = field(default_factory=set)
    respelled: dict[str, str] = field(default_factory=dict)


class Naming(Enum):
    """How freely a column names people."""

    CASES = auto()  # by ids of one form, among words for places and for "not known"
    PAIRS = auto()  # as an edge list does, in any form
    ACCOUNTS = auto()  # by handles, of which any word may be one, and in which every mark counts


def read_links(
    cells: Iterable[str],
    ids: Ids,
    aliases: Mapping[str, str] | None = None,
    naming: Naming = Naming.CASES,
) -> Links:
    """`aliases` are other names of the people who have a row; "" marks one that two share."""
    return _LinkReader(ids, aliases or {}, naming).read(cells)


@dataclass
class _LinkReader:
    ids: Ids
    aliases: Mapping[str, str]
    naming: Naming
    links: Links = field(default_factory=Links)
    prefix: str | None = None

    def read(self, cells: Iterable[str]) -> Links:
        links, distinct = self.links, dict.fromkeys(filter(None, cells))
        links.people = {cell: (cell,) for cell in distinct if cell in self.ids.names}
        rest = [cell for cell in distinct if cell not in links.people]
        marks = "".join(mark for mark in _MARKS if mark not in self.ids.characters) or ";"
        separator = re.compile(f"[{re.escape(marks)}]")
        parts = {cell: self._parts(cell, separator) for cell in rest}
        names = {name for some in parts.values() for name in some}
        self.prefix = self._other_prefix(names)
        meanings = {name: self._meaning(name) for name in sorted(names)}
        for cell, some in parts.items():
            if people := tuple(dict.fromkeys(filter(None, map(meanings.get, some)))):
                links.people[cell] = people
            if any(meanings[name] is None for name in some):
                links.odd.add(cell)
            elif not people:
                links.nobody.add(cell)
        return links

    def _is_nobody(self, name: str) -> bool:
        if self.naming == Naming.ACCOUNTS:
            return is_no_account(name)
        return is_nobody(name) and not (self.naming == Naming.PAIRS and names_first_case(name))

    def _with_row(self, name: str) -> str | None:
        """The person with a row whom `name` means, or "" if it fits two."""
        ids, aliases = self.ids, self.aliases
        if name in ids.names:
            return name
        if name in aliases:
            return aliases[name]
        if self.naming == Naming.ACCOUNTS:
            return ids.spelled(name) if " " in name else ids.with_handle(name)
        if is_not_known(name) or (ids.are_codes and not aliases and self._is_nobody(name)):
            return None  # so that NA is not taken for a person called Na
        found = ids.spelled(name) or (aliases.get(loose(name)) if aliases else None)
        return found if found is not None or self._is_nobody(name) else ids.with_words(name)

    def _parts(self, cell: str, separator: re.Pattern[str]) -> list[str]:
        ids = self.ids
        if cell.isalnum() or is_link(cell) or self._with_row(cell) is not None:
            return [cell]
        if self._is_nobody(cell):
            return []
        if _THOUSANDS.fullmatch(cell) and cell.replace(",", "") in ids.names:
            return [cell]  # one number or two: there is no telling
        if listed := _LIST.fullmatch(cell):
            cell = next(part for part in listed.groups() if part is not None)
        elif "(" not in ids.characters:
            cell = _ASIDE.sub(" ", cell).strip() or cell
        names = []
        for part in (x.strip(_PADDING) for x in separator.split(cell)):
            if " " not in part or self._with_row(part):
                names.append(part)
                continue
            pieces = [x.strip(_PADDING) for x in re.split(_CONJUNCTIONS, part)]
            if " " not in ids.characters and not pieces[1:]:
                pieces = part.split()
            has_row = [bool(self._with_row(x)) or x[:1] == "@" for x in pieces]
            alike = all(ids.could_be(x) or numbered(x) for x in pieces if x)
            likely = ids.are_codes or (any(has_row) and pieces != part.split())
            names += pieces if all(has_row) or (alike and likely) else [part]
        return list(filter(None, names))

    def _other_prefix(self, names: Iterable[str]) -> str | None:
        """The prefix that most of this column gives to the numbers of the ids, if any.

        So ``P6`` is case 6 where most cells are like it, and ``E1`` beside them is not case 1.
        """
        ids, exact = self.ids, len(self.links.people)
        if ids.prefix is None:
            return None
        hits: Counter[str] = Counter()
        for name in names:
            parts = numbered(name)
            if name in ids.names:
                exact += 1
            elif parts and bool(parts[0]) != bool(ids.prefix) and _may_be_prefix(parts[0]):
                hits[loose(parts[0])] += ids.with_number(parts[1]) in ids.names
        best = min(hits, key=lambda prefix: (-hits[prefix], prefix), default=None)
        return (
            best if best is not None and hits[best] and (hits[best] > exact or not best) else None
        )

    def _by_number(self, name: str) -> str | None:
        ids = self.ids
        if ids.prefix is None or self.naming == Naming.ACCOUNTS or not (parts := numbered(name)):
            return None
        word, digits = parts
        is_word = len(word) > 2 and identifies(plain(word)) > 1  # as in "case 6"
        fits = is_word or loose(word) in (self.prefix, loose(ids.prefix))
        return ids.with_number(digits) if fits else None

    def _meaning(self, name: str) -> str | None:
        """The id that `name` stands for, "" for a placeholder, or None for text of another form."""
        ids, found = self.ids, self._with_row(name)
        if found == "":
            return None
        found = found or self._by_number(name)
        if found is None or found not in ids.names or (name[0] == "-" and found != name):
            if self._is_nobody(name) or self._is_code(name):
                return ""
            if found is None and not self._has_form(name):
                return None
            found = found or name
        if found != name:
            self.links.respelled[name] = found
        return found

    def _is_code(self, name: str) -> bool:
        if name == "0" and self.naming != Naming.CASES:
            return self.naming == Naming.ACCOUNTS and not self.ids.are_small_numbers
        return is_code(name) and not 0 < float(name) <= self.ids.largest + 1

    def _has_form(self, name: str) -> bool:
        spaced = " " in name and " " not in self.ids.characters
        if self.naming != Naming.CASES and not spaced and not is_link(name):
            return True
        return self.ids.could_be(name) and (self.ids.are_codes or not is_place_or_role(name))


def _may_be_prefix(word: str) -> bool:
    """``P`` may be put before the number of a case, but ``Ward`` is put before that of a ward."""
    title = plain(word)
    is_thing = bool(title) and (is_fact(title) or is_nobody(word) or is_place_or_role(word))
    return word != "-" and not is_thing


def is_code(name: str) -> bool:
    """0, -1 and 999 are how a column of numbers says "nobody"."""
    return bool(_CODE.fullmatch(name))
