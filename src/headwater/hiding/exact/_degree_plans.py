"""The degree algorithm applied to a problem, whose infected subgraph may not be connected."""

from __future__ import annotations

import math

from headwater._core.types import Ints
from headwater.hiding.exact._choices import Planting
from headwater.hiding.exact._degree_algorithm import Split, cheapest_split, wire
from headwater.hiding.exact._goal import Edit, Edits
from headwater.hiding.exact._work import Work


def by_algorithm(choices: Planting, budget: float) -> tuple[Edits | None, float]:
    """Edits within `budget` that hide the evader, if it finds any, and a cost that none can beat.

    From a connected start the two meet. Otherwise the parts are joined afterwards, which may
    waste edges: the algorithm does not know that one edge can both join a part and lift a degree.
    """
    goal, subgraph = choices.goal, choices.start.subgraph
    evader, degrees = goal.position(choices.start), subgraph.degrees()
    bridges = choices.joined(())
    if goal.accepts(goal.after(bridges), Work(0)):
        return bridges if len(bridges) <= budget else None, len(bridges)

    def split_for(degrees: Ints, supporters: Ints) -> Split | None:
        return cheapest_split(degrees, evader, supporters, choices.confederates, goal.threshold)

    split, floor = None, len(bridges)
    if (degrees > degrees[evader]).sum() < goal.threshold:
        split = split_for(degrees, choices.supporting)
        if split is None:
            return None, math.inf
        floor = max(floor, split.cost)
    if any(edit.low == goal.evader for edit in bridges):  # its part has no other supporter
        degrees[evader] += 1
        split = split_for(degrees, choices.supporting[choices.supporting != evader])
    if split is None or split.cost > budget:
        return None, floor

    number = dict(enumerate(choices.start.nodes.tolist()))
    edges = wire(split, choices.first)
    edits = choices.joined(tuple(sorted(Edit(False, u, number.get(v, v)) for u, v in edges)))
    if len(edges) != split.cost or not goal.accepts(goal.after(edits), Work(0)):
        raise AssertionError("The degree algorithm built a wrong plan. Please report this.")
    return edits if len(edits) <= budget else None, floor
