"""Which rows of a table are cases, and which say that someone is none."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from headwater._core.errors import counted
from headwater.io.cases import _status
from headwater.io.cases._options import CaseOptions
from headwater.io.linelist import _titles
from headwater.io.linelist._columns import Columns
from headwater.io.linelist._people import People
from headwater.io.linelist._times import Times
from headwater.io.linelist._titles import When
from headwater.io.linelist._values import (
    ILL,
    WELL,
    Status,
    is_not_known,
    statuses,
    tells_cases_from_contacts,
)
from headwater.io.tables import _header_words as looks
from headwater.io.tables._names import listed

_MOST_VALUES = 200
_FEW = 10
_OF_ILLNESS = (Status.CASE, Status.NO_CASE, Status.RECOVERED, Status.DEAD)


@dataclass
class Sorted:
    """The rows of cases, and of people found to be none. `column` is the one that said so."""

    cases: list[int]
    well: list[int] = field(default_factory=list)
    column: int | None = None


@dataclass
class StatusReader:
    """`alone` says that the table is the only file, so that its rows are cases unless denied.

    `taken` are the columns that have another role, and `linked` says that one names infectors.
    """

    columns: Columns
    people: People
    times: Times
    options: CaseOptions
    taken: Collection[int]
    alone: bool
    linked: bool

    def sorted(self) -> Sorted:
        columns, options, rows = self.columns, self.options, self.people.rows
        if options.all_rows:
            return Sorted(rows)
        if options.status_column is not None:
            at = columns.named(options.status_column, "status_column")
        elif (at := self._find()) is None:
            self._tell_of_unused()
        if at is None:
            if options.status_values:
                raise columns.table.fault("found no status column. Name it with --status-column.")
            return Sorted(rows)
        cells, meanings = columns.cells[at], self._meanings(at)
        kept = self._chosen(at) if options.status_values else self._implied(at)
        found = Sorted([row for row in rows if cells[row] in kept], column=at)
        denied = {x for x, meaning in meanings.items() if meaning in WELL} - kept
        found.well = [row for row in rows if cells[row] in denied]
        if not found.cases:
            raise columns.table.fault(
                f"column {columns.name(at)} marks nobody as infected. Choose another with "
                "--status-column, or use --all-rows."
            )
        if len(found.cases) < len(rows):
            self._tell_of_left_out(found, at, kept)
        return found

    def _counts(self, at: int) -> Counter[str]:
        return Counter(map(self.columns.cells[at].__getitem__, self.people.rows))

    def _meanings(self, at: int) -> dict[str, Status]:
        return statuses([cell for cell, _ in self._counts(at).most_common(_MOST_VALUES)])

    def _held(self, at: int) -> str:
        return listed([cell for cell, _ in self._counts(at).most_common()])

    def _chosen(self, at: int) -> set[str]:
        keys = {cell: _status.key(cell) for cell in self._counts(at)}
        wanted = self.options.status_values or ()
        if absent := [x for x in wanted if _status.key(x) not in keys.values()]:
            raise self.columns.table.fault(
                f"column {self.columns.name(at)} never holds {listed(absent)}. "
                f"It holds {self._held(at)}."
            )
        return {cell for cell, key in keys.items() if key in set(map(_status.key, wanted))}

    def _implied(self, at: int) -> set[str]:
        """The values that mean a case. Beside a network, any doubt is for the user to settle."""
        columns, meanings, counts = self.columns, self._meanings(at), self._counts(at)
        kept = {cell for cell, meaning in meanings.items() if meaning in ILL}
        unclear = [x for x in counts if x and meanings.get(x) not in ILL | WELL]
        said = set(meanings.values())
        is_outcome = said.isdisjoint(WELL) and not said.isdisjoint({Status.RECOVERED, Status.DEAD})
        if self.alone:
            is_settled = not said.isdisjoint({*ILL, *WELL, Status.SUSPECTED})
        else:
            is_settled = is_outcome and all(map(is_not_known, unclear))
        if unclear and not is_settled:
            row = next(row for row in self.people.rows if columns.cells[at][row] == unclear[0])
            raise columns.table.fault(
                f"cannot tell whether {listed(unclear[:1])} in column {columns.name(at)} means "
                f"infected. It holds {self._held(at)}. List those that do with --status-values, "
                "or use --all-rows if everyone listed is infected.",
                columns.lines[row],
            )
        if self.alone:
            blank_is_case = said != {Status.YES, Status.BLANK}
        else:
            blank_is_case = said.isdisjoint(WELL) and not all(map(_status.is_answer, kept))
        unclear += [""] * (blank_is_case and "" in counts)
        if unclear and not (is_outcome and all(map(is_not_known, unclear))):
            columns.tell(
                f"counted as cases the {counted(sum(counts[x] for x in unclear), 'row')} where "
                f"column {columns.name(at)} is {listed(unclear)}; --status-values lists the "
                "values that count."
            )
        return kept | set(unclear)

    def _tell_of_left_out(self, found: Sorted, at: int, kept: set[str]) -> None:
        columns, of_row, counts = self.columns, self.people.of_row, self._counts(at)
        denied = {of_row[row] for row in found.well}
        if both := sorted(denied.intersection(of_row[row] for row in found.cases)):
            columns.tell(f"{listed(both)}: marked both yes and no, and counted as infected.")
        left = [row for row in self.people.rows if columns.cells[at][row] not in kept]
        blank = f", {counts['']:,} of them blank" * ("" in counts and "" not in kept)
        columns.put_aside("rows that are not cases", left, at, None)
        columns.tell(
            f"kept the {counted(len(found.cases), columns.table.unit)} where column "
            f"{columns.name(at)} is {listed(sorted(kept))}; left out {len(left):,}{blank}. "
            "--status-values lists the values that count."
        )

    @property
    def _is_line_list(self) -> bool:
        """Whether the rows are of people who fell ill, so that a yes or no is about a symptom."""
        of_cases = (When.ONSET, When.INFECTION, When.CONFIRMATION, When.REPORT)
        return self.alone or self.linked or self.times.best_kind in of_cases

    @property
    def _others(self) -> list[int]:
        columns = self.columns
        others = [at for at in range(len(columns.cells)) if at not in self.taken]
        counts = columns.has_header and looks.is_row_counter(
            columns.header.names[0], columns.cells[0]
        )
        return [at for at in others if at or not counts]

    def _find(self) -> int | None:
        columns, names = self.columns, self.columns.header.names
        named = [at for at in self._others if self._is_status(at)]
        if len(named) > 1:
            named = self._deciding(named)
        if len(named) == 1:
            return named[0]
        doubtful = named or [
            at
            for at in self._others
            if _status.may_exclude(names[at], self._counts(at)) and not self._is_about_cases(at)
        ]
        if not doubtful:
            return None
        answers = set(map(_status.answer, self._counts(doubtful[0])))
        if len(doubtful) == 1 and answers <= {"ill", "well"} and not columns.has_header:
            return doubtful[0]
        raise columns.table.fault(
            f"column {' or '.join(map(columns.name, doubtful[:5]))} may say who is infected. To "
            f"keep only its yes rows use --status-column {columns.name(doubtful[0])}; if everyone "
            "listed is infected use --all-rows."
        )

    def _is_status(self, at: int) -> bool:
        name, title = self.columns.header.names[at], self.columns.titles[at]
        cells = set(self.columns.sample(at))
        if self._is_line_list and len(cells) < _FEW and tells_cases_from_contacts(cells):
            return True
        if _status.names_status(name):
            # "Infected" may head the dates of infection, and "State" the states people live in.
            if _status.is_something_else(name, self._counts(at)):
                return not set(self._meanings(at).values()).isdisjoint(_OF_ILLNESS)
            is_plain = self.times.sample(at) or all(map(_status.is_answer, cells))
            if not self._is_line_list or (is_plain and not self.alone):
                return True
        elif not _titles.names_status(title):
            return False
        said = set(self._meanings(at).values())
        if said & WELL and said <= {Status.YES, Status.NO, Status.BLANK, Status.UNCLEAR}:
            # Under "PCR" a no may mean untested, and under "status" a 0 may mean alive.
            return _titles.asks_if_case(title) or not self._is_about_cases(at)
        if said <= {Status.YES, Status.BLANK, Status.UNCLEAR} and self._is_line_list:
            return _titles.asks_if_case(title) and Status.YES in said
        return not said.isdisjoint(ILL | WELL | {Status.SUSPECTED})

    def _is_about_cases(self, at: int) -> bool:
        """Whether a column of yes and no tells something else than who is a case."""
        title = self.columns.titles[at]
        if _titles.RECOVERY.within(title):
            return True
        if not self._is_line_list:
            return False
        return self.alone or _titles.is_clinical(title) or not self._only_yes_is_dated(at)

    def _deciding(self, named: Sequence[int]) -> list[int]:
        """The case definition if there is one, or else the columns that exclude different rows."""
        titles, cells = self.columns.titles, self.columns.cells
        final = [at for at in named if _titles.CLASSIFICATION.within(titles[at])]
        excluded: dict[tuple[int, ...], int] = {}
        for at in final or named:
            well = {cell for cell, meaning in self._meanings(at).items() if meaning in WELL}
            excluded.setdefault(tuple(x for x in self.people.rows if cells[at][x] in well), at)
        if len(excluded) > 1:
            excluded.pop((), None)
        deciding = list(excluded.values())
        if len(deciding) > 1 and self._is_line_list:
            deciding = [at for at in deciding if not _titles.RESULT.within(titles[at])] or deciding
        if len(deciding) == 1:
            others = [self.columns.header.names[at] for at in named if at != deciding[0]]
            self.columns.tell(
                f"took who is a case from column {self.columns.name(deciding[0])}, not "
                f"{listed(others)}; --status-column chooses another."
            )
        return deciding

    def _tell_of_unused(self) -> None:
        columns, names, unit = self.columns, self.columns.header.names, self.columns.table.unit
        unused = [at for at in self._others if names[at] and _status.may_be_status(names[at])]
        if self._is_line_list:
            unused = [at for at in unused if self._may_deny(at)]
        elif self.times.candidates:
            unused = [at for at in unused if at not in self.times.candidates]
        if unused:
            columns.tell(
                f"took every {unit} as infected, whatever is in "
                f"{listed([names[at] for at in unused])}; --status-column filters them."
            )
        for at, name in enumerate(names):
            if never := _status.never_infected(name, columns.cells[at]):
                columns.tell(
                    f"took every {unit} as infected, even {len(never):,} with "
                    f"{listed(sorted(set(never)))} in column {columns.name(at)}. "
                    "If that means never infected, delete them."
                )

    def _may_deny(self, at: int) -> bool:
        cells = set(self.columns.sample(at))
        if _titles.names_status(self.columns.titles[at]):
            return bool(cells) and not self.times.sample(at)
        if len(cells) >= _FEW:
            return False
        said = set(statuses(cells).values())
        return Status.NO_CASE in said or (Status.NO in said and self._only_yes_is_dated(at))

    def _only_yes_is_dated(self, at: int) -> bool:
        if not self.times.candidates:
            return False
        cells, dates = self.columns.cells[at], self.times.read(self.times.candidates[0]).times
        yes = {cell for cell, meaning in self._meanings(at).items() if meaning in ILL}
        return all(cells[row] in yes for row in self.people.rows if dates[row] is not None)
