"""One node's rank in many edited states of a snapshot, at one call a method."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from headwater._core.jit import kernel
from headwater._core.types import Floats, Ints
from headwater.detection._detector import Method, detector
from headwater.detection._ranking import tie_floor
from headwater.detection._registry import DETECTORS
from headwater.detection._snapshot import Snapshot
from headwater.detection._stack import Edit, Stack
from headwater.detection.estimators._worlds import shares_worlds
from headwater.diffusion import Model

_MOST_ITEMS = 100_000  # a stack's arrays should stay in the processor's cache
_ITEMS_A_NODE = 20


def stacks(method: Method, model: Model | None) -> bool:
    """Whether `standings` can run `method`, with its default options, under `model`."""
    if not isinstance(method, str) or not DETECTORS[method].stacks:
        return False
    if method == "monte-carlo":
        return shares_worlds(model)
    return model is not None or not detector(method).needs_model


def standings(
    start: Snapshot,
    edits: Sequence[Edit],
    position: int,
    methods: Sequence[tuple[Method, Model | None]],
    seed: int,
) -> Ints:
    """An array of states x methods x (rank, ties, whether the infected subgraph is connected).

    Rank and ties are those of the node at `position`, as a Ranking of each state would give them.
    """
    parts = []
    for some in _in_stacks(start, edits):
        stack = Stack(start, some)
        firsts = stack.bounds[:-1]
        state = np.repeat(np.arange(len(some)), np.diff(stack.bounds))
        found = np.empty((len(some), len(methods), 3), np.int64)
        for column, (method, model) in enumerate(methods):
            chosen = detector(method)
            given = {k: v for k, v in (("model", model), ("seed", seed)) if k in chosen.parameters}
            scores = chosen.score(stack, **given)
            assert isinstance(scores, np.ndarray)
            ranks = _ranks_within(scores, scores.argsort(), state, chosen.logs)
            found[:, column, 0] = own = ranks[firsts + position]
            found[:, column, 1] = np.add.reduceat(ranks == own[state], firsts) - 1
        components = np.searchsorted(stack.subgraph.components.starts, stack.bounds)
        found[:, :, 2] = (np.diff(components) == 1)[:, None]
        parts.append(found)
    return np.concatenate(parts)


def _in_stacks(start: Snapshot, edits: Sequence[Edit]) -> Iterator[Sequence[Edit]]:
    first = items = 0
    unedited = _ITEMS_A_NODE * len(start) + start.subgraph.n_edges
    for stop, edit in enumerate(edits, 1):
        items += unedited + _ITEMS_A_NODE * edit.planted + len(edit.edges)
        if items > _MOST_ITEMS or stop == len(edits):
            yield edits[first:stop]
            first, items = stop, 0


@kernel
def _ranks_within(scores: Floats, ascending: Ints, state: Ints, logs: bool) -> Ints:
    """Each score's rank among those of its own state."""
    ranks, count = np.empty(len(scores), np.int64), state[-1] + 1
    floor, above, rank = np.empty(count), np.zeros(count, np.int64), np.empty(count, np.int64)
    for i in ascending[::-1]:
        s = state[i]
        if above[s] == 0 or scores[i] < floor[s]:
            floor[s], rank[s] = tie_floor(scores[i], logs), above[s] + 1
        ranks[i] = rank[s]
        above[s] += 1
    return ranks
