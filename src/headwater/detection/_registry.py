"""The detectors by name.

A detector is a module with ``score(snapshot, *, ...)`` that returns one float a position, or a
Ranking of its own. Its keyword parameters are its options; `model` and `seed` are filled in when
it names them, and a `model` with no default makes one necessary. A detector that names
`candidates` can score just those positions, which the comparison-group approximation uses.
"""

from __future__ import annotations

from typing import NamedTuple


class Entry(NamedTuple):
    module: str
    logs: bool = False  # whether its scores are logarithms


DETECTORS = {
    "degree": Entry("_degree"),
    "closeness": Entry("_closeness"),
    "betweenness": Entry("_betweenness"),
    "eigenvector": Entry("_eigenvector"),
    "rumor": Entry("_rumor", logs=True),
    "random-walk": Entry("_random_walk"),
    "monte-carlo": Entry("_monte_carlo", logs=True),
    "jordan": Entry("_jordan"),
    "netsleuth": Entry("_netsleuth"),
    "dmp": Entry("_dmp", logs=True),
    "robust": Entry("_robust"),
}
CENTRALITIES = ("degree", "closeness", "betweenness", "eigenvector", "rumor")
PAPER_METHODS = (*CENTRALITIES, "random-walk", "monte-carlo")
DEFAULT_METHOD = "robust"
