"""Degree in the infected subgraph (Comin and da Fontoura Costa 2011)."""

from __future__ import annotations

import numpy as np

from headwater._core.types import Floats
from headwater.detection._stack import Scored


def score(snapshot: Scored) -> Floats:
    """The number of infected neighbours, counted by the kernel that builds the subgraph."""
    return snapshot.subgraph.degrees().astype(np.float64)
