"""The strategies by name.

A strategy is a module with ``moves(request, **settings)`` that returns one Move a step.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple


class Entry(NamedTuple):
    module: str
    settings: Mapping[str, object]
    plants: bool = False  # whether its budget counts confederates
    revision: int = 1  # raise it whenever the plans change, so that studies notice


_CHOICES = ("max-degree", "min-degree", "random")

PLANTING = {
    f"plant-{choice}{'-clique' * clique}": Entry(
        "_planting", {"choice": choice, "clique": clique}, True
    )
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
LYING = {
    **{f"{lie}-onset": Entry("_lying", {"lie": lie}) for lie in ("delay", "withhold")},
    "remove-earliest": Entry("_rewiring", {"remove": "earliest"}),
    **{
        f"{lie}-onset+remove-{remove}": Entry("_lying", {"lie": lie, "remove": remove})
        for lie in ("delay", "withhold")
        for remove in ("earliest", *_CHOICES)
    },
}
STRATEGIES = {
    **PLANTING,
    **REWIRING,
    **MIXED,
    "greedy": Entry("_greedy", {}),
    **LYING,
}
