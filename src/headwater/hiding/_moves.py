"""The steps of a plan, by label and in node numbers, and the states that they lead to."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from headwater._core.parallel import progress
from headwater._core.types import Edge, Ints, Label
from headwater.detection import Ranking, Snapshot
from headwater.network import NO_EDGES, Network, assemble, labels_of


@dataclass(frozen=True)
class Step:
    """One step of a plan: confederates `planted`, then edges `added` and `removed`.

    `note` says why a step did less than it was asked to.
    """

    added: Sequence[Edge] = field(default=(), kw_only=True)
    removed: Sequence[Edge] = field(default=(), kw_only=True)
    planted: Sequence[Label] = field(default=(), kw_only=True)
    note: str = field(default="", kw_only=True)


class Move(NamedTuple):
    """A Step in node numbers (k x 2 arrays). Confederates take the numbers after the network's."""

    added: Ints = NO_EDGES
    removed: Ints = NO_EDGES
    planted: int = 0
    note: str = ""


def confederate_names(network: Network) -> Iterator[str]:
    """``confederate-1``, ``confederate-2`` and so on, skipping labels that `network` has."""
    names = (f"confederate-{number}" for number in itertools.count(1))
    return (name for name in names if name not in network)


def applied(start: Snapshot, moves: Sequence[Move], confederates: Sequence[Label]) -> Snapshot:
    """What the seeker sees after `moves`, which plant the first of `confederates`."""
    new = sum(move.planted for move in moves)
    parts = [part for move in moves for part in (move.added, move.removed) if len(part)]
    if not new and not parts:
        return start
    edges = np.concatenate(parts) if parts else NO_EDGES
    labels = labels_of(start.network).extended(confederates[:new])
    network = assemble(start.graph.toggled(edges, new), labels)
    planted = np.arange(start.graph.n, network.n_nodes, dtype=np.int32)
    return Snapshot(network, np.concatenate((start.nodes, planted)))


def rankings_along(
    title: str,
    moves: Sequence[Move],
    every: int,
    rank_after: Callable[[int], list[Ranking]],
) -> dict[int, list[Ranking]]:
    """The rankings at step 0, each `every` steps and last. A state that lasts is ranked once."""
    steps = [*range(0, len(moves), every), len(moves)]
    changes = (len(move.added) + len(move.removed) + move.planted for move in moves)
    edits_after = list(itertools.accumulate(changes, initial=0))
    by_edits = {}
    with progress(title, len(steps)) as advance:
        for step in steps:
            if edits_after[step] not in by_edits:
                by_edits[edits_after[step]] = rank_after(step)
            advance(1)
    return {step: by_edits[edits_after[step]] for step in steps}
