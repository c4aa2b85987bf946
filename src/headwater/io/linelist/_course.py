"""The course of each person's illness: onset, recovery and negative tests."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any

from headwater._core.errors import InputError, counted
from headwater.io.cases import _status
from headwater.io.cases._options import CaseOptions
from headwater.io.linelist import _titles
from headwater.io.linelist._cases import Sorted
from headwater.io.linelist._columns import Columns
from headwater.io.linelist._people import People
from headwater.io.linelist._times import Times
from headwater.io.linelist._titles import When
from headwater.io.linelist._values import Status, statuses
from headwater.io.tables._names import listed, shown
from headwater.observations import Clock, Time

_MOST_OUTCOMES = 200
_OVER = (Status.RECOVERED, Status.DEAD)
_day = Clock().number


@dataclass
class Course:
    """`evidence` has arguments of `Observations`, and `faults` says why one could not be read.

    `later` are the rows of a case that are dated after its onset.
    """

    columns: Columns
    people: People
    times: Times
    rows: Sorted
    options: CaseOptions
    evidence: dict[str, Any] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)
    later: set[int] = field(default_factory=set)

    def read(self) -> Course:
        self._read_onsets()
        self._read_recoveries(self._read_outcomes())
        self._read_negatives()
        return self

    @property
    def _onsets(self) -> Mapping[str, Time]:
        onsets: Mapping[str, Time] = self.evidence.get("onsets", {})
        return onsets

    def _each(self, times: Mapping[int, Time], pick: Callable[..., Time]) -> dict[str, Time]:
        """One time for each person, however many rows they have."""
        found: dict[str, Time] = {}
        for row, time in times.items():
            person = self.people.of_row[row]
            found[person] = pick(found[person], time, key=_day) if person in found else time
        return found

    def _read_onsets(self) -> None:
        columns, at, of_row = self.columns, self.times.onset_column, self.people.of_row
        self.times.tell_of_choice()
        if at is None:
            return
        columns.taken["date_column"] = [at]
        if fault := self.times.fault(at):
            self.faults["onsets"] = fault
            return
        times = self.times.of_rows(at, self.rows.cases, "dates")
        onsets = self.evidence["onsets"] = self._each(times, min)
        if len(onsets) < len(times):
            self.later = {row for row, time in times.items() if time != onsets[of_row[row]]}
        differing = sorted({of_row[row] for row in self.later})
        is_onset = self.times.kinds[at] == When.ONSET and self.options.id_column is None
        if is_onset and len(differing) > max(1, len(onsets) / 2):
            self._fail(
                "onsets",
                min(self.later),
                f"most ids have several onsets, such as {shown(of_row[min(self.later)])}. If the "
                "numbering starts anew in each place or outbreak, give each person an id of their "
                "own. If these are the same people, confirm it with --id-column.",
            )
        elif differing:
            columns.tell(
                f"took the earliest date of {counted(len(differing), 'case')} whose rows differ "
                f"in column {columns.name(at)}: {listed(differing, 5)}. If two people share an "
                "id, give each their own."
            )

    def _meanings(self, at: int) -> dict[str, Status]:
        meanings = statuses(list(dict.fromkeys(self.columns.cells[at]))[:_MOST_OUTCOMES])
        title = self.columns.titles[at]
        if _titles.RECOVERY.within(title) or self.options.outcome_column:
            yes = Status.RECOVERED
        else:
            yes = Status.DEAD if _titles.asks_if_over(title) else Status.YES
        return {cell: yes if x == Status.YES else x for cell, x in meanings.items()}

    def _over(self, at: int) -> set[str]:
        """The cells of a column that say that a case is no longer infectious."""
        if wanted := set(map(_status.key, self.options.outcome_values or ())):
            return {cell for cell in set(self.columns.cells[at]) if _status.key(cell) in wanted}
        return {x for x, meaning in self._meanings(at).items() if meaning in _OVER}

    def _outcome_columns(self) -> list[int]:
        """Deaths alone are not taken, since they do not tell which of the living are still ill."""
        columns, options = self.columns, self.options
        if (found := columns.all_named(options.outcome_column, "outcome_column")) is not None:
            for at in found:
                if not self._over(at) and Status.NO not in self._meanings(at).values():
                    self.faults["recovered"] = str(
                        columns.table.fault(
                            f"cannot tell which values of column {columns.name(at)} mean "
                            f"recovered. It holds {listed(list(self._meanings(at)))}. List them "
                            "with --outcome-values."
                        )
                    )
            return [] if "recovered" in self.faults else found
        titled = [at for at, title in enumerate(columns.titles) if _titles.names_outcome(title)]
        if self.rows.column is not None and self.rows.column not in titled:
            titled.append(self.rows.column)
        titled = [at for at in titled if not self.times.sample(at)]
        asked = [at for at in titled if _titles.RECOVERY.within(columns.titles[at])]
        asked = [at for at in asked if Status.NO in self._meanings(at).values()]
        found = [at for at in titled if at in asked or self._over(at)]
        if options.outcome_values and not found:
            raise columns.table.fault(
                f"no column of outcomes holds {listed(list(options.outcome_values))}. Name it with "
                "--outcome-column."
            )
        recovers = any(Status.RECOVERED in self._meanings(at).values() for at in found)
        return found if asked or recovers or options.outcome_values else []

    def _read_outcomes(self) -> list[int] | None:
        """The rows of the cases that have recovered or died, or None if the table does not say."""
        columns, of_row = self.columns, self.people.of_row
        if not (found := self._outcome_columns()):
            return None
        columns.taken["outcome_column"] = found
        over = {at: self._over(at) for at in found}
        ended = {x for at in found for x in self.people.rows if columns.cells[at][x] in over[at]}
        cases = {of_row[row] for row in self.rows.cases}
        rows = sorted(row for row in ended if of_row[row] in cases)
        self.evidence["recovered"] = list(dict.fromkeys(of_row[row] for row in rows))
        strict = self.options.outcome_column or _titles.RECOVERY.within(columns.titles[found[0]])
        if strict and (others := ended.difference(rows)):
            self._fail(
                "recovered",
                min(others),
                f"{shown(of_row[min(others)])} has recovered by column {columns.name(found[0])}, "
                "but is not a case. Correct the row, or use --outcome-column none.",
            )
        return rows

    def _fail(self, name: str, row: int, text: str) -> None:
        self.evidence.pop(name, None)
        self.faults[name] = str(self.columns.table.fault(text, self.columns.lines[row]))

    def _dates_beside_onsets(
        self, at: int, rows: list[int], name: str, noun: str
    ) -> dict[int, Time]:
        """The times in `rows`, if they can be read and compared with the onsets."""
        fault = self.times.fault(at)
        times = {} if fault else self.times.of_rows(at, rows, noun)
        try:
            Clock.fitting([*self._onsets.values(), *times.values(), *self._recoveries])
        except InputError as error:
            fault = str(self.columns.table.fault(f"column {self.columns.name(at)}: {error}"))
        if (
            fault
            and (self.options.recovery_column, self.options.test_date_column)[name == "negative"]
        ):
            self.faults[name] = fault
        elif fault and "onsets" not in self.faults:
            cause = fault.removeprefix(str(self.columns.table.fault("")))
            self.columns.tell(f"the {noun} are not used: {cause}")
        return {} if fault else times

    @property
    def _recoveries(self) -> Iterable[Time]:
        times: Iterable[Time] = self.evidence.get("recoveries", {}).values()
        return times

    def _read_recoveries(self, ended: list[int] | None) -> None:
        columns, of_row = self.columns, self.people.of_row
        found = columns.all_named(self.options.recovery_column, "recovery_column")
        if found is None:
            titled = [at for at, x in enumerate(columns.titles) if _titles.names_end(x)]
            found = [at for at in titled if self.options.dates and self.times.sample(at)]
            if ended is None and not any(_titles.RECOVERY.within(columns.titles[x]) for x in found):
                return None
        for at in (at for at in found if at != self.times.onset_column):
            # The date of an outcome may be that of a transfer, unless the outcome says otherwise.
            sure = bool(self.options.recovery_column) or _titles.RECOVERY.within(columns.titles[at])
            final = sure or _titles.asks_if_over(columns.titles[at])
            rows = self.rows.cases if final else ended or []
            for row in self._dated_non_cases(at) if sure else ():
                text = (
                    f"{shown(of_row[row])} has a recovery date in column {columns.name(at)}, but "
                    "is not a case. Correct the row, or use --recovery-column none."
                )
                return self._fail("recoveries", row, text)
            times = self._dates_beside_onsets(at, rows, "recoveries", "recovery dates")
            early = [
                x for x, time in times.items() if _is_before(time, self._onsets.get(of_row[x]))
            ]
            if times:
                columns.taken.setdefault("recovery_column", []).append(at)
            if early and sure:
                person = of_row[early[0]]
                text = (
                    f"{shown(person)} recovered at {times[early[0]]}, before its onset at "
                    f"{self._onsets[person]}. Correct one of the two, or use "
                    "--recovery-column none."
                )
                return self._fail("recoveries", early[0], text)
            cure = f"Check column {columns.name(at)}; until then they count as not known."
            columns.put_aside("recovery dates before the onset", early, at, cure)
            for row in early:
                del times[row]
            for person, time in self._each(times, max).items():
                time = max(time, self._onsets.get(person, time), key=_day)
                self.evidence.setdefault("recoveries", {}).setdefault(person, time)
        return None

    def _dated_non_cases(self, at: int) -> list[int]:
        of_row, times = self.people.of_row, self.times.read(at).times
        rows = [row for row in self.rows.well if times[row] is not None]
        cases = {of_row[row] for row in self.rows.cases} if rows else set()
        return [row for row in rows if of_row[row] not in cases]

    def _test_date_column(self) -> int | None:
        columns, times = self.columns, self.times
        if self.options.test_date_column is not None or not self.options.dates:
            return columns.named(self.options.test_date_column, "test_date_column")
        for at, title in enumerate(columns.titles):
            if _titles.names_negative(title) and times.sample(at):
                return at
        kinds = (When.TEST, When.CONFIRMATION, When.SOME_TIME) if self.rows.well else ()
        return next((at for at in times.candidates if times.kinds[at] in kinds), None)

    def _read_negatives(self) -> None:
        """A test of a case counts if it came before the onset; a later one shows a recovery."""
        columns, of_row, at = self.columns, self.people.of_row, self._test_date_column()
        cases = {of_row[row] for row in self.rows.cases}
        negative: dict[str, Time | None] = {
            of_row[row]: None for row in self.rows.well if of_row[row] not in cases
        }
        if at is not None:
            rows = (
                self.people.rows if _titles.names_negative(columns.titles[at]) else self.rows.well
            )
            times = self._dates_beside_onsets(at, rows, "negative", "dates of negative tests")
            times = {
                row: time
                for row, time in times.items()
                if of_row[row] not in cases or _is_before(time, self._onsets.get(of_row[row]))
            }
            negative |= self._each(times, max)
            if times:
                columns.taken["test_date_column"] = [at]
        if negative:
            self.evidence["negative"] = negative


def _is_before(time: Time, other: Time | None) -> bool:
    """A date is not before any moment of its own day."""
    if isinstance(time, date) and isinstance(other, date) and type(time) is not type(other):
        time, other = (x.date() if isinstance(x, datetime) else x for x in (time, other))
    return _day(time) < _day(other)
