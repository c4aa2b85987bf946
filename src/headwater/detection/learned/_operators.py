"""The ways in which cases are related, as sparse matrices that average over related cases."""

from __future__ import annotations

import numpy as np

from headwater._core.types import Floats, Ints
from headwater.detection.inference._posterior import Posterior
from headwater.detection.inference._ties import Matrix, Ties, matrix

OPERATORS = ("ties", "common neighbours", "infectors", "infectees")


def averaging(n: int, rows: Ints, columns: Ints, weights: Floats, slack: float) -> Matrix:
    """Each row is divided by its total plus `slack`, so that weak relations stay weak."""
    totals = np.bincount(rows, weights, n) + slack
    order = np.argsort(rows, kind="stable")
    return matrix(rows[order], columns[order], (weights / totals[rows])[order], (n, n))


def operators_of(ties: Ties, posterior: Posterior) -> list[Matrix]:
    """One matrix for each of `OPERATORS`."""
    (tail, head), near = ties.links, ties.closest
    case, infector, chance = map(
        np.concatenate, zip(posterior.transmissions, posterior.relayed, strict=True)
    )
    chance = np.maximum(chance - 0.01, 0)
    case, infector, chance = (column[chance > 0] for column in (case, infector, chance))
    return [
        averaging(ties.n, tail, head, np.ones(len(tail)), 0.5),
        averaging(ties.n, near.first, near.second, near.overlap, 0.5),
        averaging(ties.n, case, infector, chance, 0.1),
        averaging(ties.n, infector, case, chance, 1.0),
    ]
