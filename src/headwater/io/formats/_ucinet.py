"""UCINET DL: matrices, lists of edges and lists of neighbours, of one mode or two."""

from __future__ import annotations

import itertools
import math
import re
from array import array
from collections.abc import Iterator

from headwater._core.errors import counted
from headwater.io.contacts._facts import WEIGHT, Attributes
from headwater.io.edges._parsed import Options, Parsed, check_declared, is_count, numbered
from headwater.io.source._source import Source
from headwater.io.tables._names import clean_name, shown

_OPENING = re.compile(
    r"\s*dl[\s,]+((n[rcm]?|format)\s*=|(n[rcm]?\s+\d+|format\s+[a-z]+\d?)\b[^\0]*?\bdata\s*:)",
    re.IGNORECASE,
)
_SECTION = re.compile(
    r"(?<![^\s,])(?:(row|col|column|matrix|level)s?[ \t]+)?labels[ \t]*(:?\s*embedded:?|:)"
    r"|(?<![^\s,])(data)[ \t]*:",
    re.IGNORECASE,
)
_SETTING = re.compile(r"\b(n[rcm]?|format|diagonal)\b[\s=:]*(\w+)", re.IGNORECASE)
_WORD = re.compile(r"\"([^\"]*)\"|'([^']*)'(?![^\s,])|([^\s,]+)")
_LAYOUTS = {
    **dict.fromkeys(("fullmatrix", "fm"), "fullmatrix"),
    **dict.fromkeys(("upperhalf", "uh"), "upperhalf"),
    **dict.fromkeys(("lowerhalf", "lh"), "lowerhalf"),
    **dict.fromkeys(("edgelist", "edgelist1", "edgelist2", "el1", "el2"), "edgelist"),
    **dict.fromkeys(("nodelist", "nodelist1", "nodelist2", "nl1", "nl2"), "nodelist"),
    "nodelist1b": "nodelist1b",
}
_MISSING = 1e37  # and above
_Lines = Iterator[tuple[int, list[str]]]


def recognises(source: Source) -> bool:
    return bool(_OPENING.match(source.start))


def _words(text: str) -> list[str]:
    return [clean_name(match[match.lastindex or 1]) for match in _WORD.finditer(text)]


class _Side:
    """The nodes along the rows, or along the columns. Labels match whatever their case."""

    def __init__(self, source: Source, count: int, labels: list[str]) -> None:
        self._source, self.count, self.labels = source, count, labels
        self._numbers = {label: at for at, label in enumerate(labels)}
        if labels and (len(labels) != count or len(self._numbers) != count or "" in labels):
            raise source.fault(
                f"it has {counted(len(set(labels) - {''}), 'distinct label')} for "
                f"{counted(count, 'node')}. Give each its own, in quotes if it has a space."
            )
        self._loose = {label.casefold(): at for at, label in enumerate(labels)}

    def number(self, word: str, line: int, embedded: bool) -> int:
        if not embedded and is_count(word) and 1 <= int(word) <= self.count:
            return int(word) - 1
        if (found := self._numbers.get(word, self._loose.get(word.casefold()))) is not None:
            return found
        if embedded and word and len(self.labels) < self.count:
            self._numbers[word] = self._loose[word.casefold()] = len(self.labels)
            self.labels.append(word)
            return len(self.labels) - 1
        raise self._source.fault(
            f"{shown(word)} is none of the {self.count:,} nodes that the header declares. "
            f"Correct it or the header{'' if embedded else ', or add LABELS EMBEDDED'}.",
            line,
        )

    def names(self, prefix: str) -> list[str]:
        if self.labels and len(self.labels) < self.count:
            self._source.tell(
                f"its header promises {self.count:,} nodes; {len(self.labels):,} are named."
            )
        return self.labels or [prefix + name for name in numbered(self.count)]


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.ends, self.values = array("i"), Attributes()
        self.weights = array("d")
        text = source.text.decode()
        settings, labels, self.embedded, at = self._header(text)
        self.first_line, self.data = text.count("\n", 0, at) + 1, text[at:]
        sizes = [settings.get(key) or settings.get("n", "") for key in ("nr", "nc")]
        if not all(map(is_count, [*sizes, settings.get("nm", "1")])):
            raise source.fault("its header must give the number of nodes, as in DL N=5.", 1)
        rows, columns = map(int, sizes)
        check_declared(source, 1, max(rows, columns))
        layout = settings.get("format", "fullmatrix")
        if layout not in _LAYOUTS:
            raise source.fault(
                f"the DL format {shown(layout)} cannot be read. Export it as edgelist1."
            )
        self.layout, self.relations = _LAYOUTS[layout], int(settings.get("nm", "1"))
        self.diagonal = settings.get("diagonal") != "absent"
        top, side = (labels.get(key) or labels.get("", []) for key in ("col", "row"))
        self.two_mode = (
            rows != columns or layout.endswith("2") or bool(top and side and set(top) != set(side))
        )
        self.rows = _Side(source, rows, side if self.two_mode else side or top)
        self.apart = (
            self.two_mode
            or bool(top and side and top != side)
            or ("n" not in settings and bool(self.embedded))
        )
        self.columns = _Side(source, columns, list(top)) if self.apart else self.rows

    def _header(self, text: str) -> tuple[dict[str, str], dict[str, list[str]], set[str], int]:
        """The settings, the labels by side, the sides labelled in the data, and where that is."""
        plain: list[str] = []
        labels: dict[str, list[str]] = {}
        embedded: set[str] = set()
        at, listing = 0, None
        for match in _SECTION.finditer(text):
            before = text[at : match.start()]
            if listing is None:
                plain.append(before)
            else:
                labels[listing] = _words(before)
            if match[3]:
                found = _SETTING.findall(" ".join(plain).lower())
                return dict(found), labels, embedded, match.end()
            at, listing = match.end(), (match[1] or "").lower()[:3]
            if match[2] != ":":
                embedded |= {listing} if listing else {"row", "col"}
                listing = None
        raise self.source.fault("it has no DATA: line, so it may be cut short. Get it again.")

    def lines(self) -> _Lines:
        """The data, less the lines that divide one relation from the next."""
        for line, text in enumerate(self.data.split("\n"), self.first_line):
            if (words := _words(text)) and words != ["!"]:
                yield line, words

    def tie(self, row: int, column: int, word: str, line: int) -> None:
        try:
            value = math.nan if word.lower() in (".", "na") else float(word)
        except ValueError:
            raise self.source.fault(f"{shown(word)} is not a number. Mend it.", line) from None
        if not abs(value) < _MISSING:
            self.source.tell("took its missing values as no tie.")
        elif value:
            self.ends.extend((row, column))
            self.weights.append(value)
            self.values.add({WEIGHT: word}, line)

    def lists(self) -> None:
        by_row, by_column = "row" in self.embedded, "col" in self.embedded
        for at, (line, words) in enumerate(self.lines()):
            first = str(at + 1) if self.layout == "nodelist1b" else words[0]
            row, others, value = self.rows.number(first, line, by_row), words[1:], "1"
            if self.layout == "edgelist":
                if len(words) > 3:
                    raise self.source.fault(
                        "an edge has two nodes and at most one value. Put quotes around any label "
                        "that has a space.",
                        line,
                    )
                others, value = words[1:2], words[2] if words[2:] else "1"
            for word in others:
                self.tie(row, self.columns.number(word, line, by_column), value, line)

    def matrices(self) -> None:
        """A row may run over several lines."""
        words = ((line, word) for line, row in self.lines() for word in row)

        def take() -> tuple[int, str]:
            if (found := next(words, None)) is None:
                raise self.source.fault(
                    "its matrix is cut short. Complete it, or correct the header."
                )
            return found

        def place(side: _Side, key: str, at: int) -> int:
            if key not in self.embedded:
                return at
            line, word = take()
            return side.number(word, line, embedded=True)

        width = self.columns.count
        for _ in range(self.relations if width > 1 or self.diagonal else 0):
            columns = [place(self.columns, "col", at) for at in range(width)]
            for at in range(self.rows.count):
                row = place(self.rows, "row", at)
                start = at if self.layout == "upperhalf" else 0
                for other in range(start, at + 1 if self.layout == "lowerhalf" else width):
                    if other != at or self.diagonal:
                        line, word = take()
                        self.tie(row, columns[other], word, line)
        for line, word in itertools.islice(words, 1):
            raise self.source.fault(
                f"{shown(word)} is past the end of the matrix. Correct the header.", line
            )


def read(source: Source, options: Options) -> Parsed:
    reader = _Reader(source)
    if not reader.rows.count or not reader.columns.count:
        return Parsed.of([], [])
    if "list" in reader.layout:
        reader.lists()
    else:
        reader.matrices()
    if reader.relations > 1:
        source.tell(f"its {reader.relations:,} relations are read as one network.")
    two_mode = reader.two_mode
    parsed = Parsed.of(reader.rows.names("r" * two_mode), reader.ends)
    if reader.apart:
        others = reader.columns.names("c" * two_mode)
        two_mode = two_mode or set(others) != set(parsed.names)
        if two_mode and not set(others).isdisjoint(parsed.names):
            others = [f"column {name}" for name in others]
        parsed.second = parsed.second + len(parsed.names)
        parsed.names = parsed.names + others
        parsed.merged()
    parsed.facts, parsed.weighted = reader.values.facts(), any(x != 1 for x in reader.weights)
    if two_mode:
        parsed.two_way = True
        source.tell(
            "a two-mode network: its rows and its columns are different kinds of thing, and both "
            "are read as nodes. List the cases to keep places or events out of the ranking."
        )
    elif reader.layout == "fullmatrix":
        parsed.without_mirror_images(reader.weights)
    else:
        parsed.two_way = reader.layout.endswith("half")
    return parsed
