"""What a strategy is given."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from headwater.detection import Method, Snapshot
from headwater.diffusion import Model


@dataclass(frozen=True)
class Request:
    """A checked call of `hide`. `evader` is a node number, and `seed` is the seeker's too."""

    snapshot: Snapshot
    evader: int
    budget: int
    rng: np.random.Generator
    seed: int
    links: int
    keep_connected: bool
    method: Method | None
    model: Model | None
    options: Mapping[str, Any]  # of `method`
