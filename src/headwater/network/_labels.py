"""Node labels and the one order they are kept in."""

from __future__ import annotations

import bisect
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from headwater._core.errors import InputError, did_you_mean
from headwater._core.types import Ints, Label
from headwater.network._csr import distinct

_MOST_LISTED = 5


def label_key(label: Label) -> tuple[int, str, str]:
    """Shorter text first, then by code point.

    So ``2`` precedes ``10``, and numbers sort as they do once written to a file and read back.
    """
    text = str(sorted(map(label_key, label)) if isinstance(label, frozenset) else label)
    return len(text), text, type(label).__name__


def _ascending(labels: Sequence[Label]) -> bool:
    """Whether `labels` are surely in `label_key` order; quick, as plans ask at every step."""
    if frozenset in map(type, labels):
        return False
    texts = list(map(str, labels))
    return texts == sorted(sorted(set(texts)), key=len)


class Labels:
    """Labels by node number: those of the original network in `label_key` order, then added ones.

    Numbering nodes by label is what makes results independent of the order of the input's rows.
    """

    def __init__(self, ordered: Sequence[Label]) -> None:
        self._ordered = ordered
        self._original = self
        self._added: tuple[Label, ...] = ()
        self._added_in_order = True

    def extended(self, added: Sequence[Label]) -> Labels:
        """These labels and some new ones, sharing the originals and their lookup table."""
        labels = Labels(self._ordered)
        labels._original = self._original
        labels._added = (*self._added, *added)
        labels._added_in_order = _ascending((*self._ordered[-1:], *labels._added))
        return labels

    def __len__(self) -> int:
        return len(self._ordered) + len(self._added)

    def __iter__(self) -> Iterator[Label]:
        yield from self._ordered
        yield from self._added

    def __getitem__(self, node: int) -> Label:
        extra = node - len(self._ordered)
        return self._ordered[node] if extra < 0 else self._added[extra]

    def take(self, nodes: Ints) -> list[Label]:
        lookup = self.__getitem__ if self._added else self._ordered.__getitem__
        return list(map(lookup, nodes.tolist()))

    @cached_property
    def _numbers(self) -> dict[Label, int]:
        own = self._added or self._ordered
        return dict(zip(own, range(len(self) - len(own), len(self)), strict=True))

    def find(self, label: object) -> int | None:
        """The number of the node with this label, or None."""
        try:
            node = self._original._numbers.get(label)
        except TypeError:  # unhashable, so no label
            return None
        return self._numbers.get(label) if node is None and self._added else node

    def number(self, label: object, role: str = "Node") -> int:
        """The number of the node with this label, or an error that calls it `role`."""
        node = self.find(label)
        if node is None:
            raise InputError(f"{role} {label!r} is not in the network{did_you_mean(label, self)}.")
        return node

    def numbers(self, labels: Iterable[object], role: str = "node") -> Ints:
        """The numbers of `labels`, or an error that lists those that are missing."""
        wanted = list(labels)
        found = list(map(self.find, wanted))
        if None in found:
            missing = [label for label, node in zip(wanted, found, strict=True) if node is None]
            listed = ", ".join(f"{x!r}{did_you_mean(x, self)}" for x in missing[:_MOST_LISTED])
            more = len(missing) - _MOST_LISTED
            raise InputError(
                f"{len(missing):,} {role}{' is' if len(missing) == 1 else 's are'} not in the "
                f"network: {listed}{f', and {more:,} more' if more > 0 else ''}. "
                "Correct the names, or add them to the network."
            )
        return np.array(found, np.int32)

    def in_order(self, nodes: Ints) -> Ints:
        """The distinct `nodes` in `label_key` order, added ones in their proper places."""
        nodes = nodes.astype(np.int32)
        nodes.sort()
        nodes = distinct(nodes)
        if not self._added or self._added_in_order:
            return nodes
        split = int(np.searchsorted(nodes, len(self._ordered)))
        extra = sorted((label_key(self[node]), node) for node in nodes[split:].tolist())
        places = [bisect.bisect(self._ordered, key, key=label_key) for key, _ in extra]
        at = np.searchsorted(nodes[:split], places)
        return np.insert(nodes[:split], at, [node for _, node in extra])
