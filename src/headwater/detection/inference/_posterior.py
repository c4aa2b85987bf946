"""What every likelihood gives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from headwater._core.types import Floats, Ints


class Transmissions(NamedTuple):
    """``infector[k]`` infected ``case[k]`` with ``probability[k]``. Each pair stands once."""

    case: Ints
    infector: Ints
    probability: Floats


NO_TRANSMISSIONS = Transmissions(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))


@dataclass(frozen=True)
class Posterior:
    """Probabilities under one likelihood and a source that is honest. Arrays go by position.

    `first` sums to 1. `introductions` includes being first. What a case's `transmissions` leave
    of 1 is the chance that someone not recorded infected it. `times` has a row for each case:
    the median and the ends of a 90% interval, as numbers on the snapshot's clock. `relayed`
    holds the transmissions that went through an unreported case.
    """

    first: Floats
    introductions: Floats
    transmissions: Transmissions = NO_TRANSMISSIONS
    times: Floats | None = None
    parameters: Mapping[str, float] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    relayed: Transmissions = NO_TRANSMISSIONS
