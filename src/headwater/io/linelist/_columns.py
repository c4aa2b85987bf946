"""A table of cases held by column, under the header that was found among its first rows."""

from __future__ import annotations

import itertools
import re
from array import array
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from headwater.io.cases._options import NO_COLUMN
from headwater.io.cases._record import SetAside
from headwater.io.linelist import _titles
from headwater.io.linelist._terms import plain
from headwater.io.linelist._values import is_not_known
from headwater.io.tables import _header_words as looks
from headwater.io.tables._names import listed
from headwater.io.tables._table import (
    MOST_TITLE_ROWS,
    Row,
    Table,
    column_title,
    columns_called,
    usual_width,
)

_SAMPLE = 2000
_CHUNK = 20_000
_MOST_TITLES = 500
_MOST_EXAMPLES = 8
_SIMULATED = ("time", "parent")
_HINT = re.compile(
    r"^[(\[].*[a-z]{3}.*[)\]]$|^e\.g\.|(dd|tt|jj)\W(mm)|yyyy|^y/n$|^m/f$", re.IGNORECASE
)
_FIGURES = re.compile(r"\d+[-/. ]+\w+[-/., ]+\d|[-+]?[\d.,]+$|\w+ \d\d?, \d{4}|\d{4}\D\d\d?\D\d")


@dataclass(frozen=True)
class Header:
    """`titles` are what each of `names` is matched as. `headings` counts the familiar ones."""

    names: list[str]
    titles: list[str]
    line: int
    start: int
    headings: int = 0
    above: Sequence[Row] = ()
    below: Sequence[Row] = ()

    @classmethod
    def of(cls, names: list[str], start: int) -> Header:
        titles = list(map(plain, names))
        return cls(names, titles, 0, start, sum(map(_titles.is_heading, titles)))


def _is_data(row: Row) -> bool:
    figures = sum(bool(_FIGURES.match(cell)) for cell in row.filled)
    return 10 * figures > len(row.filled)


def _headings(row: Row) -> int:
    cells = set(row.filled[:_MOST_TITLES])
    return 0 if _is_data(row) else sum(_titles.is_heading(plain(cell)) for cell in cells)


def _repeats_header(row: Row, width: int) -> bool:
    """Whether the row under a header is another: HXL tags, hints, or labels of the fields."""
    if looks.is_hxl(row.cells):
        return True
    if all(map(_HINT.search, row.filled[:1])) and 2 * sum(
        bool(_HINT.search(x)) for x in row.filled
    ) > len(row.filled):
        return True
    coded = any(cell[-1].isdigit() for cell in row.filled[:1])
    full = len(row.filled) >= width - 1 or not row.cells[0]
    full = full and not any(map(is_not_known, row.filled))
    return full and not coded and _headings(row) >= max(2, 0.6 * len(row.filled))


def _merged(names: Sequence[str], below: Row) -> list[str]:
    """The titles where some span two rows, and the others span the columns of their subtitles."""
    spanning = [next(filter(None, names[at::-1]), "") for at in range(len(names))]
    return [
        f"{upper} {below.get(at)}" if below.get(at) else names[at]
        for at, upper in enumerate(spanning)
    ]


def find_header(
    rows: Sequence[Row], nodes: Container[str] = (), wanted: Sequence[str] = ()
) -> Header | None:
    """The row at the top with most familiar or `wanted` titles, or the words above the figures."""
    rows = rows[: 2 * MOST_TITLE_ROWS]
    width = usual_width([Row(0, row.filled) for row in rows if row.filled[1:]])
    at, most = None, (-1, 0)
    for number, row in enumerate(rows[:MOST_TITLE_ROWS]):
        if len(row.filled) < max(2, width // 2) or looks.is_hxl(row.cells):
            continue
        if _is_data(row) or sum(cell in nodes for cell in row.filled) > _headings(row) // 2:
            if at is not None or len(row.filled) >= width > 2:
                break
            continue
        asked = sum(bool(columns_called(name, row.cells)) for name in wanted)
        merit = (_headings(row) + 2 * asked, len(set(row.filled)))
        if merit > most and (at is None or most[0] < 2 or _repeats_header(row, width)):
            at, most = number, merit
    if at is None:
        return None
    if at + 1 == len(rows):
        alone = Header.of(rows[at].cells, rows[at].line + 1)
        return alone if alone.headings > 2 and not at else None
    row = rows[at]
    below = list(itertools.takewhile(lambda x: _repeats_header(x, len(row.filled)), rows[at + 1 :]))
    body = rows[at + 1 + len(below[:2]) :]
    if not body or (most[0] < 2 and (at + 1 < len(rows) and not any(map(_is_data, body[:5])))):
        return None
    names = list(row.cells)
    if at and len(rows[at - 1].filled) > 1:  # a title in cells merged over two rows
        names = [name or rows[at - 1].get(column) for column, name in enumerate(names)]
    if below and not looks.is_hxl(below[0].cells) and not below[0].cells[0] and names[0]:
        names = _merged(names, below[0])
    titles = []
    for column, name in enumerate(names):
        others = [plain(x) for x in (name, *(other.get(column) for other in below[:2]))]
        titles.append(next(filter(_titles.is_heading, others), others[0]))
    if all(len(x.cells) == len(names) + 1 for x in body) and any(x.cells[-1] for x in body):
        counts = [x.cells[0] for x in body]
        if all(map(str.isdigit, counts)) and len(set(counts)) == len(counts):
            names, titles = ["", *names], ["", *titles]  # R leaves its row names untitled
    return Header(names, titles, row.line, body[0].line, most[0], rows[:at], below[:2])


@dataclass
class Columns:
    """`cells[c][r]` stands on line ``lines[r]``. `taken` maps each option to the columns used."""

    table: Table
    header: Header
    cells: list[list[str]]
    lines: Sequence[int]
    taken: dict[str, list[int]] = field(default_factory=dict)
    set_aside: list[SetAside] = field(default_factory=list)
    short: list[Row] = field(default_factory=list)
    overfull: list[Row] = field(default_factory=list)
    parts: set[int] = field(default_factory=set)
    added: int = 0

    @classmethod
    def of(cls, table: Table, header: Header, rows: Iterable[Row]) -> Columns:
        """Equal cells of a column share one string, so that memory follows what differs."""
        width, lines = len(header.names), array("q")
        cells: list[list[str]] = [[] for _ in range(width)]
        columns = cls(table, header, cells, lines)
        again = header.names if width > 1 else None
        body = (row for row in rows if row.cells != again and row.line >= header.start)
        while chunk := list(itertools.islice(body, _CHUNK)):
            for row in chunk:
                if len(row.cells) != width:
                    if any(row.cells[width:]):
                        columns.overfull = columns.overfull or [row]
                    elif len(row.cells) < width:
                        columns.short = columns.short or [row]
            lines.extend(row.line for row in chunk)
            by_column = itertools.zip_longest(*(row.cells for row in chunk), fillvalue="")
            for column in cells:
                shared: dict[str, str] = {}
                part = next(by_column, [""] * len(chunk))
                column += map(shared.setdefault, part, part)
        return columns

    def add(self, parts: Sequence[int], title: str, cells: list[str]) -> None:
        """Add a column that joins the columns `parts`."""
        names = [*self.header.names, "+".join(map(self.label, parts))]
        self.header = replace(self.header, names=names, titles=[*self.titles, title])
        self.parts.update(parts)
        self.cells.append(cells)
        self.added += 1

    def refuse_overfull(self) -> None:
        """A cell too many shifts the others, so that a date or a name may be another's."""
        for row in self.overfull:
            raise self.table.ragged(row, self.width)

    @property
    def width(self) -> int:
        """How many columns the file has, without those that were added."""
        return len(self.cells) - self.added

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def titles(self) -> list[str]:
        return self.header.titles

    @property
    def has_header(self) -> bool:
        return any(self.header.names)

    @cached_property
    def withheld(self) -> list[int]:
        """The columns in which a simulation gives the answer away."""
        if not {"node", *_SIMULATED} <= set(self.titles):
            return []
        return [self.titles.index(title) for title in _SIMULATED]

    def label(self, column: int) -> str:
        """The column as an option names it."""
        name = self.header.names[column]
        return name if name and self.header.names.count(name) == 1 else str(column + 1)

    def name(self, column: int) -> str:
        """The column as a message calls it."""
        return column_title(self.header.names, column)

    def sample(self, column: int) -> list[str]:
        """The first cells of `column` that are not blank."""
        return list(itertools.islice(filter(None, self.cells[column]), _SAMPLE))

    def named(self, wanted: str | None, option: str) -> int | None:
        """The column that the user gave to `option`, if any."""
        names = self.header.names
        if wanted is None or (wanted == NO_COLUMN and not columns_called(wanted, names)):
            return None
        flag = "--" + option.replace("_", "-")
        return self.table.column(wanted, names if any(names) else None, len(names), flag)

    def all_named(self, wanted: str | Sequence[str] | None, option: str) -> list[int] | None:
        """The columns that the user gave to `option`, or None if the choice is the reader's."""
        if wanted is None:
            return None
        whole = wanted if isinstance(wanted, str) else ",".join(wanted)
        names = whole.split(",") if isinstance(wanted, str) else wanted
        names = [whole] if columns_called(whole, self.header.names) else names
        return [at for name in names if (at := self.named(name.strip(), option)) is not None]

    def tell(self, text: str) -> None:
        self.table.source.tell(text)

    def tell_of_layout(self) -> None:
        table, unit = self.table, self.table.unit
        table.skip_titles(self.header.above)
        for row in self.header.below:
            self.tell(f"skipped {unit} {row.line} ({listed(row.filled, 3)}) as a second header.")
        for row in self.short:
            self.tell(
                f"some {unit}s end early, first {unit} {row.line}; the missing cells are read as "
                "blank. Check that none was left out in the middle."
            )

    def put_aside(self, what: str, rows: Sequence[int], column: int, cure: str | None) -> None:
        """Record `rows`, whose cells in `column` were not used. With a `cure`, report them too."""
        if not rows:
            return
        texts = filter(None, dict.fromkeys(map(self.cells[column].__getitem__, rows)))
        examples = list(itertools.islice(texts, _MOST_EXAMPLES))
        kind = SetAside(what, [self.lines[row] for row in rows], examples)
        self.set_aside.append(kind)
        if cure is not None:
            self.tell(f"set aside {kind}, first on {self.table.unit} {kind.lines[0]}. {cure}")
