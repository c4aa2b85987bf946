"""Which column of a line list holds the ids, and which name infectors and contacts.

A title makes a column a candidate, and its cells decide: those of a link must be ids.
"""

from __future__ import annotations

import itertools
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from statistics import median

from headwater.io.cases._options import CaseOptions
from headwater.io.cases._status import is_answer
from headwater.io.linelist import _titles
from headwater.io.linelist._columns import Columns
from headwater.io.linelist._ids import Ids
from headwater.io.linelist._links import Naming, read_links
from headwater.io.linelist._times import Times
from headwater.io.linelist._titles import Link, When
from headwater.io.linelist._values import is_nobody, is_not_known, is_place_or_role
from headwater.io.tables import _header_words as looks
from headwater.io.tables._identity import account, is_handle, names_handles
from headwater.observations import Clock

_EXAMINED = 200
_MOST_UNTITLED = 4
_MOST_COLUMNS = 60
_NEARLY = 0.8
_SOME = 0.3


@dataclass
class Roles:
    """`aliases` are further columns by which a link may name a person."""

    ids: int
    infectors: list[int] = field(default_factory=list)
    contacts: list[int] = field(default_factory=list)
    aliases: list[int] = field(default_factory=list)
    naming: dict[int, Naming] = field(default_factory=dict)


class RoleFinder:
    def __init__(self, columns: Columns, options: CaseOptions, times: Times) -> None:
        self._columns, self._options, self._times = columns, options, times
        self._links = list(map(_titles.link, columns.titles))
        self._levels = list(map(_titles.identifies, columns.titles))
        self._infectors = columns.all_named(options.infector_column, "infector_column")
        self._contacts = columns.all_named(options.contact_columns, "contact_columns")
        self._ids, self._names = cache(self._find_ids), cache(self._find_names)
        self._share, self._pairs = cache(self._find_share), cache(self._find_pairs)

    def _find_ids(self, at: int) -> Ids:
        distinct = dict.fromkeys(self._columns.cells[at])
        distinct.pop("", None)
        return Ids(distinct)

    def _find_names(self, at: int) -> list[str]:
        """Some distinct cells of a column that are no placeholders."""
        distinct = dict.fromkeys(self._columns.sample(at))
        return list(itertools.islice((x for x in distinct if not is_nobody(x)), _EXAMINED))

    def _find_share(self, link: int, at: int) -> float:
        """How many of the names in column `link` have a row in column `at`, from 0 to 1."""
        ids, names = self._ids(at), self._names(link)
        if link == at or not names or self._is_copy(link, at):
            return 0.0
        exact = sum(x in ids.names or account(x) in ids.names for x in names)
        if exact >= _SOME * len(names) or not (self._links[link] or link in self._named):
            return exact / len(names)
        people = read_links(names, ids).people.values()
        loosely = sum(any(x in ids.names for x in some) for some in people)
        return max(exact, exact + 0.7 * (loosely - exact)) / len(names)

    def _is_copy(self, one: int, other: int) -> bool:
        cells = self._columns.cells
        pairs = [x for x in zip(cells[one][:_EXAMINED], cells[other], strict=False) if x[0]]
        return sum(a == b for a, b in pairs) > _NEARLY * len(pairs)

    @property
    def _named(self) -> list[int]:
        return [*(self._infectors or ()), *(self._contacts or ())]

    def _filled(self, at: int) -> float:
        return 1 - self._columns.cells[at].count("") / len(self._columns)

    def _variety(self, at: int) -> float:
        return len(self._ids(at).names) / max(1.0, self._filled(at) * len(self._columns))

    def _counts_rows(self, at: int) -> bool:
        return looks.is_row_counter(None, self._columns.sample(at))

    def _is_free(self, at: int) -> bool:
        title = self._columns.titles[at]
        has_role = self._levels[at] or self._links[at] or _titles.is_fact(title)
        is_state = _titles.names_outcome(title) or _titles.names_time(title)
        return not (has_role or is_state or self._times.sample(at))

    @cached_property
    def _id_candidates(self) -> list[int]:
        columns, width = self._columns, min(len(self._links), _MOST_COLUMNS)
        usable = [*range(min(width, columns.width)), *range(columns.width, len(self._links))]
        usable = [at for at in usable if at not in self._named and columns.sample(at)]
        titled = [at for at in usable if self._levels[at] and not self._links[at]]
        free = (at for at in usable if self._is_free(at) and self._variety(at) > 0.5)
        found = titled + list(itertools.islice(free, _MOST_UNTITLED))
        if max(self._links) > Link.CONTACT and not any(self._levels[at] > 1 for at in titled):
            found += [at for at in usable if self._links[at] == Link.CONTACT][:1]
        return [at for at in found if columns.titles[at] or not self._counts_rows(at)] or found

    def _link_candidates(self) -> list[int]:
        usable = [at for at in range(len(self._links)) if at not in self._columns.withheld]
        titled = [at for at in usable if self._links[at]]
        if self._named or max(self._links) == Link.INFECTOR:
            return self._named or titled
        return titled + [at for at in usable[:_MOST_COLUMNS] if self._is_untitled_link(at)]

    def _is_untitled_link(self, at: int) -> bool:
        """Whether a column with no telling title has the gaps that a column of infectors has."""
        if self._links[at] or not (self._levels[at] or self._is_free(at)):
            return False
        if not self._times.candidates or looks.end_columns(self._columns.header.names):
            return False
        return self._has_gaps(at) or self._times.best_kind == When.ONSET

    def _has_gaps(self, at: int) -> bool:
        cells = set(self._columns.cells[at][:3000])
        wordy = itertools.islice((x for x in cells if x and not x[-1].isdigit()), _EXAMINED)
        if "" in cells or not self._links[at]:
            return "" in cells
        if self._is_pair(at):
            return any(map(is_not_known, wordy))
        is_source = self._links[at] == Link.SOURCE
        return any(is_nobody(x) or (is_source and is_place_or_role(x)) for x in wordy)

    def _is_pair(self, at: int) -> bool:
        """Whether the header calls column `at` one end of an edge, and no row leaves it blank."""
        ends = looks.end_columns(self._columns.header.names) or ()
        return at in ends and "" not in self._columns.cells[at]

    def _naming(self, at: int, ids: int) -> Naming:
        titles = [self._columns.header.names[x] for x in (at, ids)]
        handles = 2 * sum(map(is_handle, self._names(at))) > len(self._names(at))
        if handles or self._links[at] == Link.SHARED_FROM or names_handles(titles):
            return Naming.ACCOUNTS
        is_edge_list = self._is_pair(at) and self._times.best_kind != When.ONSET
        return Naming.PAIRS if is_edge_list else Naming.CASES

    def id_column(self) -> int | None:
        """The column in which the links are found, or else the one that is titled as an id."""
        if (named := self._columns.named(self._options.id_column, "id_column")) is not None:
            return named
        candidates, links = self._id_candidates, self._link_candidates()
        fits = {
            at: self._filled(at)
            * max((self._share(x, at) for x in links if self._names_people(x, at)), default=0)
            for at in candidates
        }
        best = [at for at in candidates if fits[at] >= _NEARLY * max(fits.values())]
        if not any(fits.values()):
            best = [at for at in best if self._levels[at]] or best[:1] * (
                bool(self._named) or max(self._links) == Link.INFECTOR
            )

        def merit(at: int) -> tuple[float, ...]:
            is_filled = self._filled(at) > 0.5
            level = self._levels[at] + (_titles.names_account(self._title(at)) and fits[at] > 0)
            is_whole = at not in self._columns.parts or (self._variety(at) == 1 and fits[at] > 0)
            return is_filled, is_whole, level, not self._counts_rows(at), fits[at], -at

        at = max(best, key=merit, default=None)
        return None if at is None else self._without_namesakes(at)

    def is_beyond_doubt(self, at: int, nodes: Container[str] | None) -> bool:
        """Whether no other column has as good a claim as `at` to hold the `nodes`."""
        if any(self._names_people(link, at) for link in self._link_candidates()):
            return True
        rivals = [x for x in self._id_candidates if self._levels[x] >= self._levels[at] and x != at]
        if nodes is not None:
            rivals = [x for x in rivals if all(name in nodes for name in self._names(x))]
        return self._levels[at] > 1 and not rivals

    def _without_namesakes(self, at: int) -> int:
        """Where two rows share a name but not their id, they are two people."""
        if self._variety(at) == 1 or self._ids(at).are_codes:
            return at
        for other in self._id_candidates:
            is_id = self._levels[other] > 1 and self._ids(other).are_codes
            apart = len(self._ids(other).names) > len(self._ids(at).names)
            counter = self._counts_rows(other) and self._levels[other] < 3
            if is_id and apart and not counter and not _titles.names_account(self._title(at)):
                return other
        return at

    def _title(self, at: int) -> str:
        return self._columns.titles[at]

    def _names_people(self, link: int, at: int) -> bool:
        """Whether the cells of `link` bear out what its title says, or make up for it."""
        kind, share, names = self._links[link], self._share(link, at), self._names(link)
        if link in self._named:
            return True
        if not share or (
            kind < Link.INFECTOR and self._filled(link) == 1 and self._counts_rows(link)
        ):
            return False
        if kind == Link.INFECTOR and not all(map(is_answer, names)):
            return True
        if all(map(is_answer, names)):  # a flag for the first case, or case 1 infected them all
            gaps = self._gaps(link, at)
            if kind == Link.INFECTOR:
                return not gaps or median(gaps) >= 0
            return kind == Link.SOURCE and bool(gaps) and min(gaps) > 0
        ids = self._ids(at)
        by_chance = ids.are_small_numbers or not any(name in ids.names for name in names)
        if not (by_chance and all(map(looks.is_number, names))):
            return bool(kind) or share > 0.5
        # Counts, ages and codes are small numbers too.
        if kind == Link.CONTACT:
            several = any("," in name for name in names)
            return several or not _titles.may_count_people(self._title(link))
        pairs = self._pairs(link, at)
        if kind:
            has_root = sum(x in ids.names for x in pairs.values()) < len(ids.names)
            in_order = not (gaps := self._gaps(link, at)) or median(gaps) >= 0
            return share >= _SOME and has_root and in_order and not _has_cycle(pairs)
        largest = max((int(x) for x in names if x in ids.names and x.isdecimal()), default=0)
        spread = share >= _NEARLY and 3 * largest > ids.largest
        return spread and not _has_cycle(pairs) and self._is_earlier(link, at)

    def _find_pairs(self, link: int, at: int) -> dict[str, str]:
        """The first person whom column `link` names for each id in column `at`."""
        cells = self._columns.cells
        people = read_links(cells[link], self._ids(at)).people
        rows = zip(cells[at], cells[link], strict=True)
        return {name: people[cell][0] for name, cell in rows if name and cell in people}

    def _is_earlier(self, link: int, at: int) -> bool:
        """Whether those whom `link` names nearly always fell ill first."""
        gaps = self._gaps(link, at)
        return len(gaps) > 2 and sum(gap > 0 for gap in gaps) >= _NEARLY * len(gaps)

    def _gaps(self, link: int, at: int) -> list[float]:
        """The days from the date of each person whom `link` names to that of the row."""
        if not self._times.candidates:
            return []
        days = Clock().numbers(self._times.read(self._times.candidates[0]).times)
        day = {x: t for x, t in zip(self._columns.cells[at], days, strict=True) if t == t}
        return [day[a] - day[b] for a, b in self._pairs(link, at).items() if a in day and b in day]

    def roles(self, ids: int) -> Roles:
        """The links beside the id column `ids`."""
        others = [at for at in self._id_candidates if at != ids and self._levels[at]]
        aliases = [at for at in others if not self._ids(at).are_small_numbers]
        usable = [at for at in range(len(self._links)) if at not in self._columns.withheld]
        usable = [at for at in usable if at != ids and at not in self._named]
        found = [
            at
            for at in usable
            if self._links[at] and any(self._names_people(at, x) for x in (ids, *aliases))
        ]
        top = max((self._links[at] for at in found), default=Link.NONE)
        infectors = [at for at in found if self._links[at] == top > Link.CONTACT]
        contacts = [at for at in found if self._links[at] == Link.CONTACT]
        if top == Link.SOURCE and _are_mutual(self._pairs(infectors[0], ids)):
            infectors, contacts = [], infectors + contacts
        direct = [at for at in infectors if self._share(at, ids)]
        infectors = direct or infectors or self._by_title(usable, Link.SHARED_FROM, ids)[:1]
        if contacts or not infectors:
            stems = {_titles.stem(self._title(at)) for at in contacts}
            alike = self._by_title(usable, Link.CONTACT, ids)
            alike = [x for x in alike if not stems or _titles.stem(self._title(x)) in stems]
            contacts = sorted({*contacts, *alike})
        if not (infectors or contacts or self._named):
            untitled = (at for at in self._link_candidates() if at != ids and not self._links[at])
            for at in itertools.islice((x for x in untitled if self._names_people(x, ids)), 1):
                (infectors if self._is_earlier(at, ids) else contacts).append(at)
        infectors = infectors if self._infectors is None else self._infectors
        contacts = contacts if self._contacts is None else self._contacts
        if ids in (links := [*infectors, *contacts]):
            raise self._columns.table.fault(
                f"column {self._columns.name(ids)} cannot hold both the cases and those whom they "
                "name. Choose another with --id-column."
            )
        aliases = [at for at in aliases if any(self._share(link, at) for link in links)]
        return Roles(ids, infectors, contacts, aliases, {x: self._naming(x, ids) for x in links})

    def _by_title(self, usable: Iterable[int], least: Link, ids: int) -> list[int]:
        """Columns whose title says enough, although nobody in them has a row."""
        kinds = (least,) if least == Link.CONTACT else (least, Link.INFECTOR)
        found = []
        for at in (at for at in usable if self._links[at] in kinds):
            names = self._names(at)
            if not names and least != Link.CONTACT:
                found.append(at)
            elif not all(map(is_answer, names)) and not self._times.sample(at):
                links = read_links(names, self._ids(ids), naming=self._naming(at, ids))
                alike = len(links.people) > len(names) / 2
                numbers = least == Link.CONTACT and all(map(looks.is_number, names))
                if self._links[at] == Link.INFECTOR or (alike and not numbers):
                    found.append(at)
        return sorted(found, key=lambda at: (-self._links[at], not self._names(at)))

    def is_line_list(self, roles: Roles) -> bool:
        """Whether a row stands for a case. In an edge list it stands for a contact."""
        links = [*roles.infectors, *roles.contacts]
        kind = max((self._links[at] for at in links), default=Link.NONE)
        when, once = self._times.best_kind, self._variety(roles.ids) > _NEARLY
        gaps = any(map(self._has_gaps, links))
        if not links:
            return when >= When.REPORT and once and not self._has_other_end(roles.ids)
        if kind == Link.INFECTOR:
            return True
        if kind == Link.SHARED_FROM:
            return gaps or when > When.UNKNOWN
        if when == When.ONSET or (when >= When.REPORT and not self._is_pair(links[0])):
            return once or self._has_one_date_each(roles.ids)
        if kind == Link.SOURCE or roles.infectors:
            return gaps or (once and when > When.UNKNOWN and len(self._links) > 3)
        facts = len(self._links) > len(links) + 1
        ids, names = self._ids(roles.ids), self._names(links[0])
        lists = (some for some in read_links(names, ids).people.values() if some[1:])
        several = len(links) > 1 or any(name in ids.names for some in lists for name in some)
        blanks = any("" in self._columns.cells[at] for at in links)  # an edge has two ends
        return once and (facts or not kind) and (blanks or several)

    def _has_other_end(self, ids: int) -> bool:
        """Whether a table in which no links were found may still be one of edges."""
        columns = self._columns
        others = [at for at in range(columns.width) if at != ids and not self._times.sample(at)]
        people = [at for at in others if not _titles.is_fact(self._title(at))]
        is_narrow = len(others) == 1 and not any(self._links[at] == Link.SOURCE for at in others)
        return bool(looks.end_columns(columns.titles)) or (
            is_narrow and any(self._filled(x) == 1 and self._share(x, ids) > 0.5 for x in people)
        )

    def _has_one_date_each(self, ids: int) -> bool:
        cells = self._columns.cells
        dates = cells[self._times.candidates[0]]
        pairs = {x for x in zip(cells[ids], dates, strict=True) if x[0] and x[1]}
        known = [name for name, cell in pairs if not is_not_known(cell)]
        return len(set(known)) > _NEARLY * len(known)


def _has_cycle(infector: dict[str, str]) -> bool:
    """Whether following infectors ever leads back. Those who name themselves are first cases."""
    done: set[str] = set()
    for start in infector:
        path, node = set(), start
        while node in infector and node not in done and infector[node] != node:
            if node in path:
                return True
            path.add(node)
            node = infector[node]
        done |= path
    return False


def _are_mutual(named: dict[str, str]) -> bool:
    mutual: Sequence[str] = [a for a, b in named.items() if a != b and named.get(b) == a]
    return len(mutual) > _SOME * len(named)
