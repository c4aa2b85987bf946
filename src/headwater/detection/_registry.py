"""The detectors by name.

A detector is a module with ``score(snapshot, *, ...)`` that returns one float a position, or a
Ranking of its own. Its keyword parameters are its options; `model` and `seed` are filled in when
it names them, and a `model` with no default makes one necessary. A detector that names
`candidates` can score just those positions, which the comparison-group approximation uses.
"""

from __future__ import annotations

from typing import NamedTuple

from headwater.detection._evidence import KINDS


class Entry(NamedTuple):
    module: str
    logs: bool = False  # whether its scores are logarithms
    uses: tuple[str, ...] = ()  # the kinds of evidence that it reads, of `_evidence.KINDS`
    needs: tuple[str, ...] = ()  # those without which it cannot run
    by_default: bool = True  # whether it runs when no method is named
    revision: int = 1  # raise it whenever its results change, so that studies notice
    stacks: bool = False  # whether it also scores a `Stack` of many states


DETECTORS = {
    "degree": Entry("centralities._degree", stacks=True),
    "closeness": Entry("centralities._closeness", stacks=True),
    "betweenness": Entry("centralities._betweenness", stacks=True),
    "eigenvector": Entry("centralities._eigenvector", stacks=True),
    "rumor": Entry("centralities._rumor", logs=True, stacks=True),
    "random-walk": Entry("estimators._random_walk", stacks=True),
    "monte-carlo": Entry("estimators._monte_carlo", logs=True, stacks=True),
    "jordan": Entry("centralities._jordan"),
    "netsleuth": Entry("centralities._netsleuth"),
    "dmp": Entry("estimators._dmp", logs=True),
    "robust": Entry("robust", uses=tuple(KINDS), revision=3),
    "earliest": Entry("baselines._earliest", uses=("onsets",), needs=("onsets",)),
    "lpsi": Entry("baselines._lpsi", by_default=False),
    "short-fat-tree": Entry("baselines._short_fat_tree", by_default=False),
    "lisn": Entry("baselines._lisn", logs=True, by_default=False),
    "pinto": Entry(
        "baselines._pinto", True, uses=("onsets", "watched"), needs=("onsets",), by_default=False
    ),
}
CENTRALITIES = ("degree", "closeness", "betweenness", "eigenvector", "rumor")
PAPER_METHODS = (*CENTRALITIES, "random-walk", "monte-carlo")
DEFAULT_METHOD = "robust"
