"""Edges as they were given, before a Network folds them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from headwater._core.errors import counted
from headwater._core.notes import note
from headwater._core.types import Ints, Label
from headwater.network._titles import time_titles, weight_titles


@dataclass
class Edges:
    """Distinct labels, and both ends of each edge as positions among them.

    `directed` is None for a table or list, whose order of ends may or may not mean something.
    Each of `attributes` gives its value for every edge when it is called. `titles` are those of
    the two columns of ends, in a table.
    """

    labels: list[Label]
    first: Ints
    second: Ints
    directed: bool | None = None
    attributes: Mapping[Hashable, Callable[[], Any]] = field(default_factory=dict)
    titles: tuple[Hashable, Hashable] | None = None

    def note_folding(self, *, directed: bool = False, kept: bool | None = None) -> None:
        """Say what is lost of these edges.

        `kept` is whether their rows stay beside the network as contacts, `directed` or not. It is
        None for a Network alone, which never looks at weights or times.
        """
        first, second = self.first, self.second
        keys = np.minimum(first, second).astype(np.int64) << 32 | np.maximum(first, second)
        keys = np.sort(keys[first != second])
        loops, repeats = len(first) - len(keys), int((keys[1:] == keys[:-1]).sum())
        unread = self.attributes if kept is None else ()
        folded = [
            *["ignored edge directions"] * (bool(self.directed) and not directed),
            *["ignored edge weights"] * bool(weight_titles(unread)),
            *["ignored contact times"] * bool(time_titles(unread)),
            *[f"merged {counted(repeats, 'repeated edge')}"] * (repeats > 0 and not kept),
            *[f"dropped {counted(loops, 'self-loop')}"] * (loops > 0),
        ]
        if self.titles and unread:
            left, right = self.titles
            note(f"Took edges from the columns {left!r} and {right!r}; the others are not used.")
        if folded:
            note(
                f"Made the network simple{' and undirected' * (not directed)}: {', '.join(folded)}."
            )
