"""The figures by name, and what each needs."""

from __future__ import annotations

from collections.abc import Callable

from headwater._core.checks import whole_number
from headwater._core.errors import InputError, unknown
from headwater.report._figures._curve import curve
from headwater.report._figures._drawing import Drawing
from headwater.report._figures._hiding import hiding
from headwater.report._figures._network import network
from headwater.report._figures._timeline import timeline
from headwater.report._figures._tree import tree
from headwater.report._results import Results

_DATES, _VERDICT = "dates", "the robust method"
_FIGURES: dict[str, tuple[Callable[..., Drawing], str | None]] = {
    "curve": (curve, _DATES),
    "timeline": (timeline, _DATES),
    "tree": (tree, _VERDICT),
    "network": (network, None),
    "hiding": (hiding, _VERDICT),
}


def figure_names(results: Results) -> tuple[str, ...]:
    """The figures that these results allow."""
    has = {None: True, _DATES: bool(results.onsets), _VERDICT: results.verdict is not None}
    return tuple(name for name, (_, needs) in _FIGURES.items() if has[needs])


def draw(
    results: Results, name: str, cluster: int | None = None, most: int | None = None
) -> Drawing:
    """One figure of one cluster or of all, with at most `most` cases or else its own limit."""
    if name not in _FIGURES:
        raise unknown("figure", name, list(_FIGURES))
    make, needs = _FIGURES[name]
    if name not in figure_names(results):
        raise InputError(f"The {name} figure needs {needs}, which these results lack.")
    if cluster is not None:
        results.cluster(cluster)
    if most is None or make is curve:
        return make(results, cluster)
    return make(results, cluster, whole_number("most", most, 2))
