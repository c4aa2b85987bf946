"""The rival to every account: that ties had nothing to do with who was infected."""

from __future__ import annotations

import numpy as np

from headwater.detection._robust._scene import Scene

_EXPONENTS = np.array([[0.0], [0.5], [1.0], [1.5]])


def log_chance(scene: Scene) -> float:
    """The log probability of the infected set if each node caught it alone, at odds that rise as
    the best-fitting power of its degree."""
    degrees = np.flatnonzero(scene.counts)
    counts, infected = scene.counts[degrees], np.bincount(scene.degree, minlength=len(scene.counts))
    odds = (degrees + 1.0) ** _EXPONENTS
    odds *= (scene.n / (odds @ counts))[:, None]
    for _ in range(3):
        odds *= (scene.n / ((odds / (1 + odds)) @ counts))[:, None]
    return float((np.log(odds) @ infected[degrees] - np.log1p(odds) @ counts).max())
