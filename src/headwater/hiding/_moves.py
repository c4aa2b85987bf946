"""The steps of a plan, by label and in node numbers."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from headwater._core.types import Edge, Ints, Label
from headwater.network import NO_EDGES, Network
from headwater.observations import Time


@dataclass(frozen=True)
class Step:
    """One step of a plan. Your own strategy yields these.

    Parameters
    ----------
    added, removed : sequence of pairs of nodes, optional
        The ties that it makes up, and those that it denies.
    planted : sequence of nodes, optional
        New confederates. They are planted first, so `added` may name them.
    note : str, optional
        Why the step did less than it was asked to.
    onsets : mapping from case to time or None, optional
        The onsets that are reported from now on. None withholds one.

    Examples
    --------
    >>> import headwater as hw
    >>> def deny(network, infected, source, budget):
    ...     yield hw.Step(removed=[(source, 2)], onsets={source: None})
    >>> plan = hw.hide([(1, 2), (2, 3)], None, 1, deny, 1, onsets={1: 0, 2: 4})
    >>> plan.removed, dict(plan.onsets)
    ([(1, 2)], {2: 4})
    """

    added: Sequence[Edge] = field(default=(), kw_only=True)
    removed: Sequence[Edge] = field(default=(), kw_only=True)
    planted: Sequence[Label] = field(default=(), kw_only=True)
    note: str = field(default="", kw_only=True)
    onsets: Mapping[Any, Time | None] = field(default_factory=dict, kw_only=True, hash=False)


class Move(NamedTuple):
    """A Step in node numbers (k x 2 arrays). Confederates take the numbers after the network's."""

    added: Ints = NO_EDGES
    removed: Ints = NO_EDGES
    planted: int = 0
    note: str = ""
    onsets: tuple[tuple[int, Time | None], ...] = ()

    @property
    def cost(self) -> int:
        return len(self.added) + len(self.removed) + len(self.onsets)


def confederate_names(network: Network) -> Iterator[str]:
    """``confederate-1``, ``confederate-2`` and so on, skipping labels that `network` has."""
    names = (f"confederate-{number}" for number in itertools.count(1))
    return (name for name in names if name not in network)
