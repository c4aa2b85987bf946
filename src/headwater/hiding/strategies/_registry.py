"""The strategies by name.

A strategy is a module with ``moves(request, **settings)`` that returns one Move a step.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple


class Entry(NamedTuple):
    module: str
    settings: Mapping[str, object]


_CHOICES = ("max-degree", "min-degree", "random")

PLANTING = {
    f"plant-{choice}{'-clique' * clique}": Entry("_planting", {"choice": choice, "clique": clique})
    for choice in ("hub", "degree", "random")
    for clique in (False, True)
}
REWIRING = {
    f"{verb}-{choice}": Entry("_rewiring", {verb: choice})
    for verb in ("add", "remove")
    for choice in _CHOICES
}
MIXED = {
    f"remove-{remove}+add-{add}": Entry("_rewiring", {"add": add, "remove": remove})
    for remove in _CHOICES
    for add in _CHOICES
}
STRATEGIES = {
    **PLANTING,
    **REWIRING,
    **MIXED,
    "greedy": Entry("_greedy", {}),
}
