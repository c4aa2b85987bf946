"""Text tables: cells split at a delimiter or at runs of spaces.

The csv module cannot do this job: it has no comments, no runs of spaces, and it either lets an
open quote swallow the file or refuses a space after a closed one.
"""

from __future__ import annotations

import contextlib
import functools
import io
import itertools
import re
from collections.abc import Callable, Container, Iterator

from headwater._core.errors import InputError, counted
from headwater.io.edges._parsed import Parsed
from headwater.io.source import _limits
from headwater.io.source._source import Source
from headwater.io.tables._comments import Unmarked
from headwater.io.tables._names import clean_name, shown
from headwater.io.tables._table import EdgeLayout, Row, Table

SPACES = " "
WHOLE_LINE = "\r"  # which decoded text never holds
DELIMITERS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ",", "space": SPACES}
QUICK_FROM_BYTES = 2**20
_SAMPLE_ROWS = 300
_NOT_A_ROW = re.compile(r"sep=.|[|+:\s]*[-=]{3}[-=|+:\s]*")


@functools.cache
def _patterns(delimiter: str) -> tuple[re.Pattern[str], re.Pattern[str], re.Pattern[str]]:
    """A quoted cell, a plain cell, and a quote that is still open at the end of the line."""
    stop = " \t" if delimiter == SPACES else re.escape(delimiter)
    pad = " *+" if delimiter == "\t" else "[ \t]*+"
    after = "" if delimiter == SPACES else pad
    inside = '"((?:[^"]++|"")*+)'
    return (
        re.compile(rf'{pad}{inside}"{after}(?=[{stop}]|\Z)'),
        re.compile(rf'{pad}((?:"[^"\n{stop}]*+"|(?!"))[^{stop}]*+)'),
        re.compile(rf"{pad}{inside}\Z"),
    )


class _OpenQuote(Exception):
    """The cell that starts at `at`, after `cells`, goes on in the next line."""

    def __init__(self, cells: list[str], at: int) -> None:
        self.cells, self.at = cells, at


def split(line: str, delimiter: str) -> list[str] | None:
    """The raw cells of `line`, or None if its quotes make no sense."""
    if '"' not in line:
        if delimiter == SPACES:
            return [cell for cell in line.replace("\t", " ").split(" ") if cell]
        return line.split(delimiter)
    quoted, plain, unclosed = _patterns(delimiter)
    end = len(line.rstrip(" \t") if delimiter == SPACES else line)
    cells: list[str] = []
    at = 0
    while at <= end:
        if match := quoted.match(line, at, end):
            cells.append(match[1].replace('""', '"'))
        elif unclosed.match(line, at):
            raise _OpenQuote(cells, at)
        elif match := plain.match(line, at, end):
            cells.append(match[1])
        else:
            return None
        at = match.end() + 1
    return cells


class TextTable(Table):
    """A line that starts with ``#`` or ``%`` is a comment, unless it has the form of a row.

    `known` may be set to the names that such a row could start with.
    """

    unit = "line"

    def __init__(self, source: Source, delimiter: str) -> None:
        super().__init__(source)
        source.check_line_lengths()
        self.delimiter, self.splits_at_spaces = delimiter, delimiter == SPACES
        self.known: Container[str] = ()
        self._lookalikes: dict[int, str] = {}

    @property
    def details(self) -> dict[str, str]:
        names = {value: name for name, value in DELIMITERS.items()}
        names[SPACES] = "spaces or tabs"
        return {"Delimiter": names.get(self.delimiter, self.delimiter)}

    @functools.cached_property
    def remarks(self) -> list[Row]:
        lines = itertools.takewhile(lambda pair: pair[1][:1] in "#%", self.source.lines())
        remarks = []
        for number, text in itertools.islice(lines, 1000):
            if text and self._is_row(number, text):
                break
            cells = split(text.lstrip("#%").replace('"', ""), self.delimiter) if text else None
            if cells:
                remarks.append(Row(number, list(map(clean_name, cells))))
        return remarks

    def rows(self, start: int = 1) -> Iterator[Row]:
        return self._rows(start, self._is_row)

    def _rows(self, start: int, is_row: Callable[[int, str], bool]) -> Iterator[Row]:
        lines = itertools.islice(enumerate(io.BytesIO(self.source.text), 1), start - 1, None)
        for number, raw in lines:
            line = raw.decode().removesuffix("\n")
            opening = line.lstrip(" ")[:1]
            if opening in ("#", "%") and not is_row(number, line):
                continue
            if opening in "s|+:-=" and _NOT_A_ROW.fullmatch(line) and self._is_decoration(line):
                continue
            cells = list(map(clean_name, self._cells(line, number, lines)))
            if any(cells):
                yield Row(number, cells)

    @functools.cached_property
    def _unmarked(self) -> Unmarked:
        return Unmarked(_first(self._rows(1, lambda *_: False), _SAMPLE_ROWS))

    def _is_row(self, number: int, line: str) -> bool:
        """Whether a `line` that starts as a comment does is a row all the same."""
        try:
            cells, whole = split(line, self.delimiter) or [line], True
        except _OpenQuote as quote:
            cells, whole = [*quote.cells, ""], False
        row = Row(number, list(map(clean_name, cells)))
        if row.cells[0] in self.known or self._unmarked.names(row):
            return True
        divided = self.delimiter not in (SPACES, WHOLE_LINE)
        if divided and self._unmarked.admits(row, line, self.delimiter, whole=whole):
            return True
        bare = line.lstrip(" ").lstrip("#%")
        if bare[:1].strip() or (divided and self._unmarked.is_below_top(row) and bare.strip()):
            self._lookalikes[number] = line
        return False

    def _is_decoration(self, line: str) -> bool:
        """Rules and Excel's ``sep=`` line. Alone on a line, a rule may be a name."""
        return self.delimiter != WHOLE_LINE or line[0] == "s"

    def _cells(self, line: str, number: int, lines: Iterator[tuple[int, bytes]]) -> list[str]:
        done: list[str] = []
        rest, room = line, _limits.MOST_LINE_BYTES
        while True:
            try:
                if (cells := split(rest, self.delimiter)) is None:
                    break
                return done + cells if done else cells
            except _OpenQuote as quote:
                done += quote.cells
                pieces = [rest[quote.at :]]
            for _, raw in lines:
                pieces.append(raw.decode().removesuffix("\n"))
                room -= len(raw)
                if room < 0 or '"' in pieces[-1].replace('""', ""):
                    break
            else:
                break
            if room < 0:
                break
            rest = "\n".join(pieces)
        limit = f" or within {_limits.MOST_LINE_BYTES // 2**20} MB" * (room < 0)
        raise self.fault(
            f"a quote is not closed where its cell ends{limit}, in {shown(line)}. "
            'Close it, and double any quote inside a name ("").',
            number,
        )

    def sample(self, most: int = _SAMPLE_ROWS) -> list[Row]:
        """The first rows, up to any that cannot be split."""
        return _first(self.rows(), most)

    def tell_of_comments(self, width: int, header: list[str] | None = None) -> None:
        """Say so if comment lines may have been rows, such as those of hashtags."""
        alike = []
        for number, line in sorted(self._lookalikes.items()):
            cells = split(line.replace('"', ""), self.delimiter) or []
            if len(cells) == width and [cell.strip("#% ") for cell in cells] != header:
                alike.append((number, line))
        if alike:
            self.source.tell(
                f"skipped {counted(len(alike), 'comment line')} that could be data, first line "
                f"{alike[0][0]} ({shown(alike[0][1])}). Put quotes around a name that starts "
                "with # or %."
            )

    def quick_edges(self, layout: EdgeLayout) -> Parsed | None:
        if len(self.source.text) < QUICK_FROM_BYTES:
            return None
        from headwater.io.edges._scan import scan_edges

        return scan_edges(self.source.text, self.delimiter, layout)


def _first(rows: Iterator[Row], most: int) -> list[Row]:
    found: list[Row] = []
    with contextlib.suppress(InputError):
        for row in itertools.islice(rows, most):
            found.append(row)
            if len(row.cells) > 1000 and len(found) > 5:
                break
    return found
