"""Sorting by date, as an analyst would."""

from __future__ import annotations

import numpy as np

from headwater._core.types import Floats
from headwater.detection._snapshot import Snapshot


def score(snapshot: Snapshot) -> Floats:
    """The number of cases that come later: by onset, undated last, then by infected contacts."""
    onsets = np.where(np.isnan(snapshot.onsets), np.inf, snapshot.onsets)
    lateness = np.unique(onsets, return_inverse=True)[1].astype(np.int64)
    keys = lateness * len(snapshot) - snapshot.subgraph.degrees()
    return (len(keys) - np.searchsorted(np.sort(keys), keys, "right")).astype(np.float64)
