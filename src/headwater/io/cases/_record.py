"""What was read from a user's files, and how."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from headwater._core.errors import InputError
from headwater._core.notes import note
from headwater._core.types import Edge, Label
from headwater.io.tables._names import listed
from headwater.network import Network
from headwater.observations import Observations, leave_out

if TYPE_CHECKING:
    from headwater.io._read_network import Reading

_COUNTED = {
    "named_infectors": "With a named infector",
    "recovered": "Recovered or dead",
    "recoveries": "With a recovery date",
    "negative": "Negative",
    "watched": "Watched",
}


class SetAside(NamedTuple):
    """Rows or cells of one kind that were not used: their lines, and some of their texts."""

    what: str
    lines: list[int]
    examples: list[str]

    def __str__(self) -> str:
        such_as = f" ({listed(self.examples, 3)})" if self.examples else ""
        return f"{self.what}: {len(self.lines):,}{such_as}"


@dataclass(frozen=True)
class Cases:
    """The cases in a list or table, the names that the network lacks, and how they were read.

    `evidence` holds arguments of `Observations`. `faults` has, for each argument that could not be
    read, the message to raise if it is needed. `columns` maps each role to the column taken.
    `ties` are contacts that the table adds to a network from another file.
    """

    nodes: list[Label]
    missing: list[str]
    details: dict[str, str]
    notes: list[str]
    evidence: dict[str, Any] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    header: list[str] = field(default_factory=list)
    set_aside: list[SetAside] = field(default_factory=list)
    ties: list[Edge] = field(default_factory=list)
    title: str = ""
    lines: dict[str, int] = field(default_factory=dict)

    def place(self, name: str) -> str:
        """The file and line on which `name` stands, for a message."""
        return self.title + (f", line {line}" if (line := self.lines.get(name)) else "")


class LeftOut(NamedTuple):
    """The evidence that the user wants to do without."""

    cases: Sequence[Label] = ()
    dates: Sequence[Label] = ()
    links: Sequence[Edge | str] = ()


@dataclass(frozen=True)
class Record:
    """What was read. `cases` is None for a network alone, all of whose nodes count as cases.

    `network` includes nodes and ties that the cases added; `reading` is the first file alone.
    """

    network: Network
    reading: Reading
    cases: Cases | None
    without: LeftOut = field(default_factory=LeftOut)

    @property
    def infected(self) -> list[Label] | None:
        return None if self.cases is None else self.cases.nodes

    @cached_property
    def observations(self) -> Observations:
        """All the evidence, or an error if some of it could not be read."""
        return self.evidence(self.faults)

    def evidence(self, uses: Iterable[str] = ()) -> Observations:
        """The evidence that could be read. A fault in one of the fields in `uses` is an error."""
        for name in uses:
            if name in self.faults:
                raise InputError(self.faults[name])
        return self._readable

    def tell_of_faults(self) -> None:
        for text in dict.fromkeys(self.faults.values()):
            note(text)

    @cached_property
    def _readable(self) -> Observations:
        self.tell_of_faults()
        fields = self.cases.evidence if self.cases else {}
        seen = Observations(self.network, self.infected, contacts=self.reading.contacts, **fields)
        return leave_out(seen, *self.without)

    @property
    def faults(self) -> dict[str, str]:
        """For each field of `Observations` that could not be read, the reason."""
        return self.cases.faults if self.cases else {}

    @property
    def columns(self) -> dict[str, str]:
        """The column taken for each role, by the option that overrides it, such as date_column."""
        return self.reading.columns | (self.cases.columns if self.cases else {})

    @property
    def header(self) -> list[str]:
        """The names of all the columns in the table of cases."""
        return self.cases.header if self.cases else []

    @property
    def set_aside(self) -> list[SetAside]:
        return self.cases.set_aside if self.cases else []

    @property
    def notes(self) -> list[str]:
        of_cases = self.cases.notes if self.cases else []
        return list(dict.fromkeys([*self.reading.notes, *of_cases, *self.faults.values()]))

    @property
    def dated(self) -> int:
        """How many cases have an onset."""
        return len(self.cases.evidence.get("onsets", ())) if self.cases else 0

    @property
    def facts(self) -> list[tuple[str, str]]:
        """What was read, as names and texts for people."""
        reading = self.reading
        facts = [
            ("Network file", Path(reading.title).name),
            ("Format", reading.format),
            *reading.details.items(),
            ("Nodes", f"{self.network.n_nodes:,}"),
            ("Edges", f"{self.network.n_edges:,}"),
            *[("Folded away", ", ".join(reading.folded))] * bool(reading.folded),
        ]
        if (cases := self.cases) is None:
            return facts
        facts.append(("Infected", f"{len(cases.nodes):,}"))
        if "date_column" in cases.columns:
            facts.append(("Dated", f"{self.dated:,}"))
        for name, title in _COUNTED.items():
            if (nodes := cases.evidence.get(name)) is not None:
                facts.append((title, f"{len(nodes):,}"))
        facts += cases.details.items()
        if cases.missing:
            kept = cases.missing[0] in self.network
            fate = "kept as isolated nodes" if kept else "left out"
            facts.append(("Not in the network", f"{len(cases.missing):,}, {fate}"))
        for noun, some in zip(("cases", "dates of", "links"), self.without, strict=True):
            if some:
                facts.append(("Left out", f"the {noun} {listed(list(map(str, some)))}"))
        return facts + [("Set aside", str(kind)) for kind in cases.set_aside]
