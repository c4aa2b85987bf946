"""A user's statement of a hiding problem, checked and turned into the edits on offer."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from headwater._core.checks import whole_number
from headwater._core.errors import InputError
from headwater._core.types import Edge, Label
from headwater.hiding.exact._choices import Choices, Planting, Rewiring
from headwater.hiding.exact._goal import Edit, Goal
from headwater.hiding.strategies import _rewiring
from headwater.network import Network, edge_list, graph_of, labels_of, node_list

_MOST_CONFEDERATES = 1_000_000


def choices_of(
    goal: Goal,
    confederates: int,
    supporters: Iterable[Label] | None,
    addable: Iterable[Edge] | None,
    removable: Iterable[Edge] | None,
) -> Choices:
    """The confederate problem if there are `confederates`, else the edge problem."""
    start, evader = goal.start, goal.evader
    confederates = whole_number("confederates", confederates, 0, _MOST_CONFEDERATES)
    if confederates:
        if addable is not None or removable is not None:
            raise InputError(
                "Confederates and edge changes are separate problems. "
                "Give either confederates, or addable and removable."
            )
        if supporters is None:
            return Planting(goal, confederates, start.nodes[start.nodes != evader])
        numbers = labels_of(start.network).numbers(node_list("supporters", supporters), "supporter")
        return Planting(goal, confederates, np.asarray(numbers))
    if supporters is not None:
        raise InputError(
            "Supporters accept ties from confederates, and there are none. "
            "Give the number of confederates too (--confederates on the command line)."
        )
    edits = []
    for removing, given, own in (
        (False, addable, _rewiring.addable),
        (True, removable, _rewiring.removable),
    ):
        if given is None:
            pairs = [(evader, other) for other in own(start.graph, start.nodes, evader).tolist()]
        else:
            pairs = _numbered(start.network, given, removing)
        edits += [Edit(removing, max(pair), min(pair)) for pair in pairs]
    return Rewiring(goal, edits)


def _numbered(network: Network, edges: Any, removing: bool) -> list[tuple[int, int]]:
    name = "removable" if removing else "addable"
    pairs = []
    for ends in edge_list(name, edges):
        u, v = (labels_of(network).number(end, f"In {name}, node") for end in ends)
        if u == v or graph_of(network).has_edge(u, v) != removing:
            fault = "there is no such edge" if removing else "that edge exists already"
            raise InputError(
                f"{name} lists {ends[0]!r} - {ends[1]!r}, but "
                f"{'a node cannot be tied to itself' if u == v else fault}. Leave it out."
            )
        pairs.append((u, v))
    return pairs
