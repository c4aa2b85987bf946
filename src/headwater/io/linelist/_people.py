"""The person on each row of a line list, and the people whom each row names."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field

from headwater._core.errors import counted
from headwater.io.cases._options import CaseOptions
from headwater.io.linelist._columns import Columns
from headwater.io.linelist._ids import Ids, loose
from headwater.io.linelist._links import Links, is_code, read_links
from headwater.io.linelist._roles import Roles
from headwater.io.linelist._values import is_not_known, is_total
from headwater.io.tables._identity import same_accounts, tell_of_accounts
from headwater.io.tables._names import listed, shown

_LAST_ROWS = 30


@dataclass
class People:
    """``of_row[r]`` is the id on row r, or empty. `rows` are those that have one.

    `spellings` maps other spellings of a handle to the one that names its node.
    """

    of_row: list[str]
    rows: list[int]
    ids: Ids
    spellings: dict[str, str] = field(default_factory=dict)


def read_people(
    columns: Columns, roles: Roles, options: CaseOptions, nodes: Container[str] = ()
) -> People:
    """Rows with no id, totals and footnotes are set aside."""
    cells, links = columns.cells[roles.ids], [*roles.infectors, *roles.contacts]
    distinct = dict.fromkeys(cells)
    wordy = [x for x in distinct if not x[-1:].isdigit() and x not in nodes]
    blank = {""} if options.exact_names else set(filter(is_not_known, wordy))
    spellings = {}
    if not options.exact_names:
        names = [distinct.keys() - blank, *(set(columns.cells[at]) - {""} for at in links)]
        spellings = same_accounts(names, [columns.header.names[at] for at in (roles.ids, *links)])
        tell_of_accounts(columns.table.source, spellings)
    changed = spellings | dict.fromkeys(blank, "")
    of_row = list(map(changed.get, cells, cells))
    nameless = [row for row, name in enumerate(of_row) if not name]
    cure = f"Fill in column {columns.name(roles.ids)} if they are cases."
    columns.put_aside("rows with no id", nameless, roles.ids, cure)
    remarks = [x for x in _remarks(columns, of_row) if of_row[x] not in nodes]
    columns.put_aside("totals and remarks", remarks, roles.ids, "Give a case an id like the rest.")
    for row in remarks:
        of_row[row] = ""
    rows = [row for row, name in enumerate(of_row) if name]
    if not rows:
        raise columns.table.fault(
            f"column {columns.name(roles.ids)} names nobody. Choose another with --id-column."
        )
    return People(of_row, rows, Ids(dict.fromkeys(filter(None, of_row))), spellings)


def _remarks(columns: Columns, names: Sequence[str]) -> list[int]:
    """Rows that sum up, and those with one cell alone that is unlike the ids, such as "Ward B"."""
    alone: Iterable[int] = range(len(names))
    for cells in sorted((x for x in columns.cells if x is not names), key=lambda x: x.count("")):
        alone = [row for row in alone if not cells[row] or cells[row] == names[row]]
    lonely = {row for row in alone if names[row]}
    last = range(max(0, len(names) - _LAST_ROWS), len(names))
    totals = {row for row in last if names[row] and is_total(names[row])}
    if not lonely:
        return sorted(totals)
    ids = Ids({x: None for row, x in enumerate(names) if x and row not in lonely | totals})
    odd = {x for x in lonely if ids.names and not ids.could_be(names[x])}
    return sorted(totals | {row for row in odd if names[row] not in ids.names})


def named_on_rows(
    columns: Columns, at: int, roles: Roles, people: People, options: CaseOptions
) -> dict[int, tuple[str, ...]]:
    """The people whom column `at` names on each row. What names nobody is reported."""
    cells, noun = columns.cells[at], "infector" if at in roles.infectors else "contact"
    wanted = {cells[row] for row in people.rows} - {""}
    given = {x for x in wanted if x.casefold() in options.nobody} if options.nobody else set()
    if options.exact_names:
        links = Links({cell: (cell,) for cell in wanted - given})
    else:
        links = read_links(
            wanted - given, people.ids, _aliases(columns, roles, people), roles.naming[at]
        )
    rows = [row for row in people.rows if cells[row]]
    name = columns.name(at)
    cure = f"If they are people in column {name}, give them a row or use --exact-names."
    columns.put_aside(
        f"cells that name no {noun}",
        [row for row in rows if cells[row] in links.nobody or cells[row] in given],
        at,
        None if all(map(is_not_known, links.nobody)) else cure,
    )
    columns.put_aside(
        f"{noun}s that are unlike the ids",
        [row for row in rows if cells[row] in links.odd],
        at,
        f"If they are people in column {name}, write their ids, give them a row or use "
        "--exact-names.",
    )
    if respelled := {a: b for a, b in links.respelled.items() if a not in people.spellings}:
        typed = min(respelled)
        columns.tell(
            f"in column {name}, took {shown(typed)} for the same person as "
            f"{shown(respelled[typed])} ({counted(len(respelled), 'such name')}); --exact-names "
            "keeps them apart."
        )
    named = {row: some for row in rows if (some := links.people.get(cells[row]))}
    for code, count in Counter(x for some in named.values() for x in some).most_common(1):
        if count > 2 and is_code(code) and float(code) > 0:
            columns.tell(
                f"took {shown(code)} in column {name} for the case with that id. If it means "
                f"unknown, use --placeholders {code}."
            )
    selves = [row for row, some in named.items() if people.of_row[row] in some]
    columns.put_aside(
        f"cases that are their own {noun}", selves, at, "They count as naming nobody."
    )
    for row in selves:
        named[row] = tuple(x for x in named[row] if x != people.of_row[row])
    return named


def _aliases(columns: Columns, roles: Roles, people: People) -> dict[str, str]:
    """Each other name of a person, by its loose spelling too. A name that two share maps to ""."""
    aliases: dict[str, str] = {}
    for at in roles.aliases:
        for name, person in zip(columns.cells[at], people.of_row, strict=True):
            if name and person:
                for key in (name, loose(name)):
                    aliases[key] = person if aliases.get(key, person) == person else ""
    return aliases | people.spellings


def tell_of_rowless(columns: Columns, named: Iterable[Sequence[str]], ids: Ids, fate: str) -> None:
    """Name those who have no row, most named first: a place among them would be a suspect."""
    counts = Counter(x for x in itertools.chain.from_iterable(named) if x not in ids.names)
    if not counts:
        return
    names = sorted(counts, key=lambda name: (-counts[name], name))
    slips = ((x, ids.near(x)) for x in names[:5])
    hint = next((f" Is {shown(a)} a slip for {shown(b)}?" for a, b in slips if b), "")
    columns.tell(
        f"{fate}: {len(names):,} ({listed(names, 5)}).{hint} If one is no person, list it with "
        "--placeholders."
    )
