"""What is known of when nodes were still free of the spread."""

from __future__ import annotations

import numpy as np

from headwater._core.types import Floats
from headwater.detection._snapshot import Snapshot
from headwater.network import labels_of


def well_until(snapshot: Snapshot) -> Floats:
    """For each node of the network, the time up to which it is known to have been well.

    It is infinity for one that stayed well, and minus infinity if nothing is known.
    """
    seen, labels = snapshot.seen, labels_of(snapshot.network)
    until = np.full(snapshot.graph.n, np.inf if seen.watched is None else -np.inf)
    until[labels.numbers(seen.watched or ())] = np.inf
    until[snapshot.nodes[snapshot.cases]] = -np.inf
    tests = snapshot.clock.numbers(seen.negative.values())
    until[labels.numbers(seen.negative)] = np.where(np.isnan(tests), np.inf, tests)
    return until


def mostly_unwatched(snapshot: Snapshot) -> bool:
    """Whether most ties of the cases lead to nodes of which nothing is known."""
    if "watched" not in snapshot.evidence:
        return False
    others = snapshot.graph.rows(snapshot.nodes)[1]
    watched = labels_of(snapshot.network).numbers(snapshot.seen.watched or ())
    return bool(2 * np.isin(others, watched).sum() < len(others))
