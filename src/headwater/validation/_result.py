"""The result of a check, as rates, a table and sentences."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from headwater._core.display import html_table
from headwater._core.errors import counted
from headwater._core.types import Floats
from headwater.detection import DEFAULT_METHOD
from headwater.report import Table, names
from headwater.validation._design import Design
from headwater.validation._records import left_out
from headwater.validation._scores import Details, Rate, Z, names_needed, rate, within

if TYPE_CHECKING:
    import polars as pl

_MEASURES = ("first", "top5", "covered")


class Trials(NamedTuple):
    """By spread: the source's place under each method, the cases, and the suspects listed."""

    places: dict[str, Floats]
    sizes: Floats
    suspects: Floats | None
    details: Details


class Check:
    """How often each method found the source of simulated spreads. `check` makes one.

    Ties are split evenly. Each rate has a `value`, and the `low` and `high` ends of a 95% interval.

    Attributes
    ----------
    first, top5 : mapping from method to rate
        How often the source was ranked first, and among the top five.
    covered : mapping from method to rate
        How often the suspects of ``robust`` held the source, or as many of another method's best.
        Empty if ``robust`` was not among the methods.
    names_needed : mapping from method to int or None
        How many of a method's best it took to hold the source in `level` of the spreads.
    runs : int
        The number of spreads.
    level : float
        How sure each list of suspects was said to be.

    Examples
    --------
    >>> import headwater as hw
    >>> result = hw.check([(1, 2), (2, 3)], methods=["degree"], runs=10)
    >>> result.top5["degree"].value
    1.0
    """

    def __init__(
        self, design: Design, trials: Trials, level: float, strategy: str | None, budget: int
    ) -> None:
        self._design, self._trials, self._hiding = design, trials, (strategy, budget)
        self.runs, self.level = len(trials.sizes), level

        def rates(length: Floats | float) -> dict[str, Rate]:
            return {name: rate(within(rows, length)) for name, rows in trials.places.items()}

        self.first: Mapping[str, Rate] = rates(1)
        self.top5: Mapping[str, Rate] = rates(5)
        self.covered: Mapping[str, Rate] = {} if trials.suspects is None else rates(trials.suspects)
        self.names_needed: Mapping[str, int | None] = {
            name: names_needed(rows, level) for name, rows in trials.places.items()
        }

    def sentences(self) -> list[str]:
        """The result in plain words.

        Returns
        -------
        list of str
            Short paragraphs: what was simulated, how the methods did, and what this leaves out.

        Examples
        --------
        >>> import headwater as hw
        >>> result = hw.check([(1, 2), (2, 3)], methods=["degree"], runs=10)
        >>> "A guess would be right in 33%." in result.sentences()[1]
        True
        """
        parts = (self._simulated, self._found, self._compared, self._details, self._limits)
        return [" ".join(said) for part in parts if (said := part())]

    def to_frame(self) -> pl.DataFrame:
        """A row for each method.

        Returns
        -------
        polars.DataFrame
            The columns are method; first, top5 and covered, each with its _low and _high;
            names_needed and runs.

        Examples
        --------
        >>> import headwater as hw
        >>> result = hw.check([(1, 2), (2, 3)], methods=["degree"], runs=10)
        >>> result.to_frame().select("method", "top5", "runs").rows()
        [('degree', 1.0, 10)]
        """
        return self._table().to_frame()

    def to_csv(self) -> str:
        """The table of `to_frame` as CSV.

        Returns
        -------
        str
            The text.

        Examples
        --------
        >>> import headwater as hw
        >>> result = hw.check([(1, 2), (2, 3)], methods=["degree"], runs=10)
        >>> result.to_csv().split(",")[:4]
        ['method', 'first', 'first_low', 'first_high']
        """
        return self._table().to_csv()

    def _table(self) -> Table:
        header = [measure + end for measure in _MEASURES for end in ("", "_low", "_high")]
        rows = [
            (
                method,
                *(x for each in _MEASURES for x in getattr(self, each).get(method, (None,) * 3)),
                self.names_needed[method],
                self.runs,
            )
            for method in self.first
        ]
        return Table(["method", *header, "names_needed", "runs"], rows)

    def _simulated(self) -> list[str]:
        design, record = self._design, self._design.recording
        size = counted(round(float(np.median(self._trials.sizes))), "case")
        if design.traced:
            said = [
                f"Your data list nobody who stayed well, so each of {self.runs:,} simulated "
                f"spreads kept your {size} and their links, and drew anew who was first."
            ]
        else:
            under = "" if design.model is None else f" under {design.model}"
            said = [
                f"{self.runs:,} spreads of about {size} were simulated on your network{under}, "
                "each from one of your cases or their contacts."
            ]
        if record.undated < 1:
            dates = f"{1 - record.undated:.0%} of cases were dated"
            if design.model is None:
                lengths = (design.outbreak.generation_time, record.noise)
                generation, noise = (_length(x, design.snapshot.clock.kind) for x in lengths)
                dates += f", with a generation time of {generation} and a noise of {noise}"
            said.append(f"{dates}.")
        if record.unreported or record.lost_ties:
            missed = f"{record.unreported:.0%} of cases and {record.lost_ties:.0%} of ties"
            said.append(f"Their records missed {missed}.")
        strategy, budget = self._hiding
        if strategy is not None:
            said.append(f"Each source hid by {strategy}, in {counted(budget, 'step')}.")
        return said

    @property
    def _lead(self) -> str:
        return DEFAULT_METHOD if DEFAULT_METHOD in self.first else next(iter(self.first))

    def _found(self) -> list[str]:
        lead, guess = self._lead, float(np.mean(1 / self._trials.sizes))
        said = [
            f"The {lead} method ranked the source first in {_share(self.first[lead])} of them, and "
            f"in its top 5 in {_share(self.top5[lead])}. A guess would be right in "
            f"{'under 1%' if guess < 0.005 else f'{guess:.0%}'}."
        ]
        if (suspects := self._trials.suspects) is not None:
            covered = self.covered[lead]
            said.append(
                f"Its {self.level * 100:g}% list held the source in {_share(covered)}, with "
                f"{suspects.mean():,.1f} names on average."
            )
            if covered.high < self.level:
                said.append("That is less often than it says: here, treat its lists as too short.")
        return said

    def _compared(self) -> list[str]:
        """The lead against its best rival. Both met the same spreads, so the test is paired."""
        lead, places = self._lead, self._trials.places
        if not (rivals := [method for method in self.first if method != lead]):
            return []
        rival = max(rivals, key=lambda method: self.first[method].value)
        gaps = within(places[lead], 1) - within(places[rival], 1)
        # One more win for each side keeps a few runs that all agree from looking certain.
        padded = np.append(gaps, (1, -1))
        error = Z * padded.std(ddof=1) / np.sqrt(len(padded))
        if abs(padded.mean()) <= error:
            judged = f"{self.runs:,} spreads cannot tell the two apart"
        else:
            judged = f"{lead if gaps.mean() > 0 else rival} is ahead by more than sampling error"
        best = "best other" if len(rivals) > 1 else "other"
        value = self.first[rival].value
        return [f"The {best} method, {rival}, had it first in {value:.0%}: {judged}."]

    def _details(self) -> list[str]:
        counts, said = self._trials.details, []
        if counts.clusters > 1.5 * self.runs:
            said.append(
                f"Cluster by cluster, {DEFAULT_METHOD} named the first case in "
                f"{counts.firsts_right / counts.clusters:.0%}, and listed it in "
                f"{counts.firsts_covered / counts.clusters:.0%}."
            )
        if counts.cases:
            right = counts.infectors_right / counts.cases
            said.append(f"The likeliest infector was the true one for {right:.0%} of cases.")
        return said

    def _limits(self) -> list[str]:
        said = ["A real spread may differ from the simulated ones in ways that matter."]
        if self._hiding[0] is None:
            said.append("No source tried to hide.")
        if missing := left_out(self._design):
            said.append(f"Your {names([*missing])} were not simulated.")
        return said

    def _repr_html_(self) -> str:
        header, rows = listing_of(self)
        return html_table(self, header, rows, len(rows), len(rows))

    def __str__(self) -> str:
        return "\n".join(self.sentences())

    def __repr__(self) -> str:
        return f"<Check of {counted(len(self.first), 'method')} on {self.runs:,} spreads>"


def _length(time: float, kind: str) -> str:
    """A length of time on a clock of this kind, to two figures."""
    units = {"days": 1, "hours": 24, "minutes": 1440} if kind == "datetime" else {"days": 1}
    unit = next((name for name, count in units.items() if time * count >= 2), [*units][-1])
    rounded = f"{float(f'{time * units[unit]:.2g}'):,.12g}"
    return rounded if kind == "number" else f"{rounded} {unit}"


def _share(found: Rate) -> str:
    return f"{found.value:.0%} ({found.low * 100:.0f} to {found.high * 100:.0f})"


def listing_of(result: Check) -> tuple[list[str], list[list[str]]]:
    """The header and rows of a table for people."""
    measures = {"first": result.first, "in top 5": result.top5, "covered": result.covered}
    measures = {title: rates for title, rates in measures.items() if rates}
    rows = [
        [method, *(_share(rates[method]) for rates in measures.values()), f"{needed or '-'}"]
        for method, needed in result.names_needed.items()
    ]
    return ["method", *measures, f"names for {result.level * 100:g}%"], rows


def plain_values(result: Check) -> dict[str, Any]:
    """All of a result, for JSON."""
    design, trials, (strategy, budget) = result._design, result._trials, result._hiding  # noqa: SLF001
    return {
        "runs": result.runs,
        "level": result.level,
        "cases": float(np.median(trials.sizes)),
        "traced": design.traced,
        "model": str(design.model or design.outbreak),
        "recording": dataclasses.asdict(design.recording),
        "strategy": strategy,
        "budget": budget if strategy else None,
        "suspects": None if trials.suspects is None else float(trials.suspects.mean()),
        "methods": result._table().records(),  # noqa: SLF001
        "sentences": result.sentences(),
    }
