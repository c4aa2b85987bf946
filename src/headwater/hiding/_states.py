"""What the seeker sees after some steps, and how its detectors rank that."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from headwater._core.parallel import progress
from headwater._core.types import Ints, Label
from headwater.detection import Detector, Ranking, Snapshot
from headwater.diffusion import Model
from headwater.hiding._moves import Move
from headwater.network import NO_EDGES, Network, assemble, labelled, labels_of
from headwater.observations import Contacts, Observations, contacts_among


def applied(start: Snapshot, moves: Sequence[Move], confederates: Sequence[Label] = ()) -> Snapshot:
    """What the seeker sees after `moves`, which plant the first of `confederates`."""
    new, redated = sum(move.planted for move in moves), any(move.onsets for move in moves)
    edges = _joined(part for move in moves for part in (move.added, move.removed))
    if not new and not len(edges) and not redated:
        return start
    labels = labels_of(start.network).extended(confederates[:new])
    network = assemble(start.graph.toggled(edges, new), labels)
    planted = np.arange(start.graph.n, network.n_nodes, dtype=np.int32)
    seen = edited_evidence(start, network, moves) if start.evidence or redated else None
    return Snapshot(network, np.concatenate((start.nodes, planted)), seen)


def edited_evidence(start: Snapshot, network: Network, moves: Sequence[Move]) -> Observations:
    """The evidence of `start` once `moves` have turned its network into `network`.

    A denied tie takes its contacts, and any claim that one end infected the other, with it. A
    made-up tie is a contact both ways, of unknown weight and time. Confederates are undated.
    """
    seen, labels = start.seen, labels_of(network)
    removed = _joined(move.removed for move in moves)
    denied = set(map(frozenset, labelled(labels, removed)))
    reported = {labels[node]: time for move in moves for node, time in move.onsets}
    onsets = {**seen.onsets, **reported}
    # Nobody reports an onset after their own recovery: the date of that goes too.
    clock = start.clock
    recoveries = {
        case: time
        for case, time in seen.recoveries.items()
        if not clock.number(time) < clock.number(reported.get(case))
    }
    return seen.replace(
        network=network,
        infected=[*seen.infected, *labels.take(np.arange(start.graph.n, network.n_nodes))],
        onsets=onsets,
        recoveries=recoveries,
        named_infectors={
            case: [other for other in named if frozenset((case, other)) not in denied]
            for case, named in seen.named_infectors.items()
        },
        contacts=_edited_contacts(start, network, _joined(m.added for m in moves), removed),
    )


def _edited_contacts(
    start: Snapshot, network: Network, added: Ints, removed: Ints
) -> Contacts | None:
    if (contacts := start.seen.contacts) is None:
        return None
    rows = contacts_among(contacts, start.network)
    pairs = np.column_stack((rows.first, rows.second))
    kept = ~np.isin(edge_keys(pairs), edge_keys(removed))
    added = added[
        np.array([network.has_edge(*e) for e in labelled(labels_of(network), added)], bool)
    ]
    if contacts.directed:
        added = np.concatenate((added, added[:, ::-1]))
    first, second = np.concatenate((pairs[kept], added)).T.copy()
    weights, times = (
        None if column is None else np.append(column[kept], np.full(len(added), np.nan))
        for column in (rows.weights, rows.times)
    )
    return Contacts(network, first, second, contacts.directed, weights, times, contacts.clock)


def edge_keys(edges: Ints) -> Ints:
    """One number an edge, whichever way round it is written."""
    keys: Ints = edges.min(axis=1).astype(np.int64) << 32 | edges.max(axis=1)
    return keys


def _joined(parts: Iterable[Ints]) -> Ints:
    filled = [part for part in parts if len(part)]
    return np.concatenate(filled) if filled else NO_EDGES


def rank_state(
    method: Detector, state: Snapshot, model: Model | None, seed: int, **options: Any
) -> Ranking:
    """`method`'s ranking of `state`. All tie if it has none of the evidence that it needs left."""
    if any(kind not in state.evidence for kind in method.needs):
        method = Detector(method.name, lambda snapshot: np.zeros(len(snapshot)), {})
        options = {"candidates": options.get("candidates")}
    return method.rank(state, model, seed, **options)


def rankings_along(
    title: str,
    moves: Sequence[Move],
    every: int,
    rank_after: Callable[[int], list[Ranking]],
) -> dict[int, list[Ranking]]:
    """The rankings at step 0, each `every` steps and last. A state that lasts is ranked once."""
    steps = [*range(0, len(moves), every), len(moves)]
    changes = (move.cost + move.planted for move in moves)
    edits_after = list(itertools.accumulate(changes, initial=0))
    by_edits = {}
    with progress(title, len(steps)) as advance:
        for step in steps:
            if edits_after[step] not in by_edits:
                by_edits[edits_after[step]] = rank_after(step)
            advance(1)
    return {step: by_edits[edits_after[step]] for step in steps}
