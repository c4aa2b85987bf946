"""What every format's reader takes and gives."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from headwater._core.errors import InputError, counted
from headwater._core.types import Bools, Floats, Ints
from headwater.io.contacts._facts import Facts
from headwater.io.source import _limits
from headwater.io.source._source import Source
from headwater.io.tables._identity import names_handles, same_accounts, tell_of_accounts
from headwater.io.tables._names import shown


@dataclass(frozen=True)
class Options:
    """The user's overrides. None leaves the matter to the reader."""

    format: str | None = None
    columns: tuple[str, str] | None = None
    header: bool | None = None
    sheet: str | None = None
    delimiter: str | None = None
    node_names: str | None = None
    exact_names: bool = False
    directed: bool | None = None
    weight_column: str | int | Literal[False] | None = None
    time_column: str | int | tuple[str, str] | Literal[False] | None = None
    date_order: str | None = None

    def __post_init__(self) -> None:
        if self.directed not in (None, True, False):
            raise InputError(f"directed must be True, False or None; got {self.directed!r}.")


@dataclass
class Parsed:
    """Distinct names, and the two ends of each edge as positions among them.

    `directed` and `weighted` say that the file marks directions or has weights. `two_way` is true
    of the edges that it says are undirected. `rows` has each edge's row among the `facts`, unless
    that is the edge's own number. `titles` are those of a table's two columns of ends.
    """

    names: list[str]
    first: Ints
    second: Ints
    directed: bool = False
    weighted: bool = False
    details: dict[str, str] = field(default_factory=dict)
    two_way: Bools | bool = False
    facts: Facts | None = None
    rows: Ints | None = None
    titles: tuple[str, str] | None = None

    @classmethod
    def of(cls, names: list[str], ends: Sequence[int] | Ints) -> Parsed:
        """From the ends of all edges in one flat sequence."""
        flat = np.asarray(ends, np.int32)
        return cls(names, flat[0::2], flat[1::2])

    def merged(self) -> Parsed:
        """The same, after making one node of names that are equal."""
        if len(set(self.names)) < len(self.names):
            numbers: dict[str, int] = {}
            place = np.array([numbers.setdefault(x, len(numbers)) for x in self.names], np.int32)
            self.names, self.first = list(numbers), place[self.first]
            self.second = place[self.second]
        return self

    def drop(self, nodes: Sequence[int]) -> None:
        """Remove `nodes` and their edges from a table's network."""
        stays = np.ones(len(self.names), bool)
        stays[list(nodes)] = False
        kept, place = stays[self.first] & stays[self.second], np.cumsum(stays, dtype=np.int32) - 1
        self.names = list(itertools.compress(self.names, stays))
        self.first, self.second = place[self.first[kept]], place[self.second[kept]]
        self.rows = np.flatnonzero(kept) if self.rows is None else self.rows[kept]
        if not isinstance(self.two_way, bool):
            self.two_way = self.two_way[kept]

    def join_accounts(self, source: Source) -> None:
        """Make one node of the spellings of one handle, such as ``@Ann`` and ``ann``."""
        if not names_handles(self.titles or ()) and "\n@" not in "\n".join(["", *self.names]):
            return
        sides = [np.flatnonzero(np.bincount(side)).tolist() for side in (self.first, self.second)]
        columns = [[self.names[node] for node in side] for side in sides]
        if merged := same_accounts(
            [*columns, set(self.names).difference(*columns)], self.titles or ()
        ):
            self.names = [merged.get(name, name) for name in self.names]
            self.merged()
            tell_of_accounts(source, merged)

    def without_mirror_images(self, weights: Sequence[float] | Floats = ()) -> Parsed:
        """Each edge once if all are listed both ways, as in a symmetric matrix; else directed.

        `weights`, one an edge, become the facts. They too must be the same both ways.
        """
        forward = self.first.astype(np.int64) << 32 | self.second
        backward = self.second.astype(np.int64) << 32 | self.first
        self.directed = not np.array_equal(np.sort(forward), np.sort(backward))
        if len(weights) and ((values := np.asarray(weights, np.float64)) != 1).any():
            self.weighted, self.facts = True, Facts.of_weights(values)
            self.directed = self.directed or not np.allclose(
                values[np.lexsort((values, forward))],
                values[np.lexsort((values, backward))],
                1e-9,
                0,
            )
        if not self.directed:
            self.rows, self.two_way = np.flatnonzero(self.first <= self.second), True
            self.first, self.second = self.first[self.rows], self.second[self.rows]
        return self

    def as_two_kinds(self, source: Source) -> None:
        """Keep the first ends apart from the second, as each kind is numbered on its own."""
        left, first = np.unique(self.first, return_inverse=True)
        right, second = np.unique(self.second, return_inverse=True)
        self.names = [f"r{self.names[i]}" for i in left] + [f"c{self.names[i]}" for i in right]
        self.first, self.second = first, second + len(left)
        source.tell(
            "a two-mode network, whose two columns are numbered separately. "
            "The nodes of the first are named r1, r2, ... and those of the second c1, c2, ..."
        )


def is_count(text: str) -> bool:
    """Whether `text` is a whole number that `int` will take."""
    return text.isascii() and text.isdigit() and len(text) < 100


def check_declared(source: Source, line: int, nodes: int, edges: int = 0) -> None:
    """Refuse a header that claims more than the limits, before anything is allocated."""
    most = min(_limits.MOST_NODES, _limits.MOST_UNSEEN_NODES + len(source.text) // 2)
    for claimed, limit, noun in ((nodes, most, "node"), (edges, _limits.MOST_EDGES, "edge")):
        if claimed > limit:
            raise source.fault(
                f"the header claims {counted(claimed, noun)}; the limit for this file is "
                f"{limit:,}. Correct the header.",
                line,
            )


def numbered(count: int, start: int = 1) -> list[str]:
    return list(map(str, range(start, start + count)))


def choose_names(
    source: Source, options: Options, ids: list[str], labels: list[str], *, prefer_labels: bool
) -> tuple[list[str], dict[str, str]]:
    """The names for nodes that have `ids` and perhaps `labels`, and a detail that says which."""
    filled = [label or name for name, label in zip(ids, labels, strict=True)]
    if options.node_names == "label" and not any(labels):
        raise source.fault("its nodes have no labels. Leave out --node-names.")
    if filled == ids or options.node_names == "id":
        return ids, {"Node names": "ids"}
    name, count = Counter(filled).most_common(1)[0]
    if count > 1:
        clash = f"{count:,} nodes share the label {shown(name)}"
        if options.node_names == "label":
            raise source.fault(f"{clash}. Make the labels distinct, or use --node-names id.")
        source.tell(f"{clash}, so nodes are named by their ids.")
        return ids, {"Node names": "ids"}
    if options.node_names is None:
        name, label = next(pair for pair in zip(ids, filled, strict=True) if pair[0] != pair[1])
        source.tell(
            f"nodes are named by label ({shown(label)}); --node-names id gives {shown(name)}."
            if prefer_labels
            else f"nodes are named by id ({shown(name)}); --node-names label gives {shown(label)}."
        )
    if prefer_labels or options.node_names == "label":
        return filled, {"Node names": "labels"}
    return ids, {"Node names": "ids"}
