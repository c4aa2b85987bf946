"""All that a table of cases says: who they are, whom they name, and the course of their illness."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import dataclass, field

from headwater.io.cases._options import CaseOptions
from headwater.io.cases._record import Cases
from headwater.io.linelist import _titles
from headwater.io.linelist._cases import Sorted, StatusReader
from headwater.io.linelist._columns import Columns
from headwater.io.linelist._course import Course
from headwater.io.linelist._people import People, named_on_rows, read_people, tell_of_rowless
from headwater.io.linelist._roles import Roles
from headwater.io.linelist._times import Times
from headwater.io.tables._names import listed

_ROLES = {
    "id_column": "Id column",
    "infector_column": "Infector column",
    "contact_columns": "Contact columns",
    "date_column": "Date column",
    "status_column": "Status column",
    "outcome_column": "Outcome column",
    "recovery_column": "Recovery column",
    "test_date_column": "Test date column",
}
_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


@dataclass
class LineList:
    """`ties` run from the one who is named to the one whose row it is; `contacts` likewise."""

    cases: Cases
    people: People
    ties: list[tuple[str, str]] = field(default_factory=list)
    contacts: list[tuple[str, str]] = field(default_factory=list)


@dataclass
class Reader:
    """`nodes` are those of the network in another file, or None if the table stands alone."""

    columns: Columns
    roles: Roles
    times: Times
    options: CaseOptions
    nodes: Container[str] | None = None

    def read(self, people: People | None = None, *, evidence: bool = True) -> LineList:
        """Without `evidence`, only who is a case."""
        columns, roles, alone = self.columns, self.roles, self.nodes is None
        people = people or read_people(columns, roles, self.options, self.nodes or ())
        taken = {roles.ids, *roles.infectors, *roles.contacts}
        rows = StatusReader(
            columns, people, self.times, self.options, taken, alone, bool(roles.infectors)
        ).sorted()
        names = [people.of_row[row] for row in rows.cases]
        columns.taken["id_column"] = [roles.ids] * (columns.has_header or len(columns.cells) > 1)
        columns.taken["status_column"] = [] if rows.column is None else [rows.column]
        cases = Cases(list(names), [], {}, columns.table.source.notes, set_aside=columns.set_aside)
        found = LineList(cases, people)
        if evidence:
            course = Course(columns, people, self.times, rows, self.options).read()
            cases.evidence.update(course.evidence)
            cases.faults.update(course.faults)
            self._read_links(found, rows, course.later)
        self._describe(cases)
        return found

    def _read_links(self, found: LineList, rows: Sorted, later: Container[int]) -> None:
        columns, roles, people = self.columns, self.roles, found.people
        columns.taken |= {"infector_column": roles.infectors, "contact_columns": roles.contacts}
        self._tell_of_choice()
        cases = set(found.cases.nodes)
        claims: dict[str, tuple[str, ...]] = {}
        rowless: dict[str, None] = {}
        for at in roles.infectors:
            named = named_on_rows(columns, at, roles, people, self.options)
            found.ties += [(x, people.of_row[row]) for row, some in named.items() for x in some]
            named = {row: some for row, some in named.items() if people.of_row[row] in cases}
            if self.nodes is None:
                fate = "infectors who have no row count as cases with no date"
                tell_of_rowless(columns, named.values(), people.ids, fate)
                everyone = (x for some in named.values() for x in some)
                rowless |= dict.fromkeys(x for x in everyone if x not in people.ids.names)
                cases.update(rowless)
            doubted = [row for row, some in named.items() if not cases.issuperset(some)]
            cure = "They are not taken as infectors. If they are cases, list them as such."
            columns.put_aside("infectors who are not cases", doubted, at, cure)
            for row in doubted:
                named[row] = tuple(x for x in named[row] if x in cases)
            for row, some in named.items():
                if some and row not in later:
                    person = people.of_row[row]
                    claims[person] = claims.get(person, ()) + some
        for at in roles.contacts:
            named = named_on_rows(columns, at, roles, people, self.options)
            found.contacts += [(x, people.of_row[row]) for row, some in named.items() for x in some]
        if self.nodes is None:
            others = ([name] for name, _ in found.contacts if name not in cases)
            tell_of_rowless(columns, others, people.ids, "contacts who have no row are no cases")
        found.cases.nodes.extend(sorted(rowless))
        if claims:
            found.cases.evidence["named_infectors"] = claims

    def _tell_of_choice(self) -> None:
        """Say which columns gave the links, unless the user or a title left no doubt."""
        columns, options = self.columns, self.options
        for found, given, noun, flag in (
            (self.roles.infectors, options.infector_column, "infectors", "--infector-column"),
            (self.roles.contacts, options.contact_columns, "contacts", "--contact-columns"),
        ):
            sure = all(_titles.link(columns.titles[x]) == _titles.Link.INFECTOR for x in found)
            if given is None and not sure:
                columns.tell(
                    f"took the {noun} from {listed(list(map(columns.label, found)))}; {flag} "
                    "chooses another column, or none."
                )
        unused = [x for x in columns.withheld if not any(x in y for y in columns.taken.values())]
        if unused and options.date_column is None and options.infector_column is None:
            columns.tell(
                "the columns 'time' and 'parent' are a simulation's record, which gives the "
                "answer away. They are used only if --date-column or --infector-column names them."
            )

    def _describe(self, cases: Cases) -> None:
        columns = self.columns
        cases.header.extend(columns.header.names)
        for role, title in _ROLES.items():
            if found := columns.taken.get(role):
                cases.columns[role] = ",".join(map(columns.label, found))
                cases.details[title] = ", ".join(map(columns.label, found))
            if role == "date_column" and found and (order := self.times.read(found[0]).order):
                cases.details["Date order"] = _ORDERS[order]
