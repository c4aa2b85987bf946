"""What a file says of each edge besides its ends."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats, Ints

WEIGHT = "weight"


class Cells(NamedTuple):
    """A column as its distinct `texts`, and the position among them of each row's cell."""

    texts: list[str]
    codes: Ints

    @classmethod
    def of(cls, cells: Iterable[str]) -> Cells:
        numbers: dict[str, int] = {}
        codes = np.fromiter((numbers.setdefault(x, len(numbers)) for x in cells), np.int32)
        return cls(list(numbers), codes)

    def at(self, rows: Ints | slice) -> Cells:
        """The cells of some `rows`, without the texts that none of them has."""
        codes = self.codes[rows]
        used = np.zeros(len(self.texts), bool)
        used[codes] = True
        texts = [self.texts[at] for at in np.flatnonzero(used).tolist()]
        return Cells(texts, (np.cumsum(used, dtype=np.int32) - 1)[codes])


@dataclass
class Facts:
    """Columns by title. Each is read when it is called, and has a value for every row.

    `place` words where a row is, such as "line 4". `order` has the titles of all of a table's
    columns, for choosing by number. `weight` and `time` are columns that the layout gives that
    meaning, whatever their titles. `untimed` says that no column plainly holds times.
    """

    columns: Mapping[str, Callable[[], Cells | Floats]]
    place: Callable[[int], str] | None = None
    order: Sequence[str] = ()
    weight: str | None = None
    time: str | None = None
    untimed: bool = False

    @classmethod
    def of_weights(cls, weights: Sequence[float] | Floats) -> Facts:
        return cls({WEIGHT: lambda: np.asarray(weights, np.float64)})


class Attributes:
    """Collects the values of edges that come one at a time, each with its own keys."""

    def __init__(self) -> None:
        self._values: dict[str, tuple[array[int], list[str]]] = {}
        self._lines = array("i")

    def add(self, values: Mapping[str, str], line: int | None = None) -> None:
        for key, text in values.items():
            if key not in self._values:
                self._values[key] = array("i"), []
            rows, texts = self._values[key]
            rows.append(len(self._lines))
            texts.append(text)
        self._lines.append(line or 0)

    def facts(self) -> Facts | None:
        columns = {key: partial(self._column, key) for key in self._values}
        return Facts(columns, self._place) if columns else None

    def _column(self, key: str) -> Cells:
        rows, texts = self._values[key]
        given = Cells.of(["", *map(str.strip, texts)])
        codes = np.zeros(len(self._lines), np.int32)
        codes[np.asarray(rows)] = given.codes[1:]
        return Cells(given.texts, codes).at(slice(None))

    def _place(self, row: int) -> str:
        return f"line {self._lines[row]}" if self._lines[row] else f"edge {row + 1}"
