"""Good plans without proof, for when exact search cannot finish."""

from __future__ import annotations

import heapq
import itertools
from collections.abc import Iterator

from headwater.hiding._standing import Standing, standing
from headwater.hiding.exact._choices import Choices, Planting
from headwater.hiding.exact._goal import Edit, Edits
from headwater.hiding.exact._work import Work

_CLIMB_STEPS = 20  # a climb looks at few enough edits a step to afford this many steps
_MOST_EDGES = 20_000


def ever_cheaper(choices: Choices, budget: float, work: Work) -> Iterator[Edits]:
    """Edits that hide the evader within `budget`, each set smaller than the last."""
    if isinstance(choices, Planting):
        for block in _blocks(choices):
            if len(block) <= 2 * budget and _hides(choices, block, work):
                for edits in _trimmed(choices, block, work):
                    if len(edits) <= budget:
                        budget = len(edits) - 1
                        yield edits
                break
    climbed = _climb(choices, budget, work)
    if climbed is not None:
        yield from _trimmed(choices, climbed, work)


def _hides(choices: Choices, edits: Edits, work: Work) -> bool:
    work.examine(edits)
    return choices.goal.accepts(choices.goal.after(edits), work)


def _trimmed(choices: Choices, edits: Edits, work: Work) -> Iterator[Edits]:
    """`edits`, and what is left each time one of them proves needless."""
    yield edits
    for needless in reversed(edits):
        rest = tuple(edit for edit in edits if edit != needless)
        planted = choices.goal.planted(rest)
        if planted in (0, len({edit.high for edit in rest})) and _hides(choices, rest, work):
            edits = rest
            yield edits


def _blocks(choices: Planting) -> Iterator[Edits]:
    """Confederates tied to the same best supporters, in a clique or not; small blocks first."""
    first, hubs = choices.first, choices.hubs
    shapes = itertools.product(_ladder(choices.confederates), _ladder(len(hubs)), (0, 1))
    sized = (
        (n * links + clique * n * (n - 1) // 2, n, links, clique) for n, links, clique in shapes
    )
    for size, count, links, clique in sorted(sized):
        if size <= _MOST_EDGES:
            edits = {
                Edit(False, confederate, other)
                for confederate in range(first, first + count)
                for other in (*hubs[:links], *range(first, confederate if clique else first))
            }
            yield choices.joined(tuple(sorted(edits)))


def _ladder(top: int) -> list[int]:
    """1, 2, 4 and so on, then `top`."""
    return sorted({min(2**power, top) for power in range(top.bit_length() + 1)} - {0})


def _climb(choices: Choices, budget: float, work: Work) -> Edits | None:
    """Keep making the edit that best joins the infected subgraph, and then best hides."""
    goal = choices.goal
    width = max(4, (work.limit - work.done) // _CLIMB_STEPS)

    def merit(edits: Edits) -> tuple[int, Standing]:
        work.examine(edits)
        seen = goal.after(edits)
        own = standing(goal.rank(seen), goal.position(seen), goal.detector.logs)
        return -seen.subgraph.n_components, own

    edits: Edits = ()
    while len(edits) < budget:
        extended = [tuple(sorted((*edits, edit))) for edit in _promising(choices, edits, width)]
        if not extended:
            break
        edits = max(extended, key=merit)
        if _hides(choices, edits, work):
            return edits
    return None


def _promising(choices: Choices, edits: Edits, count: int) -> list[Edit]:
    """The unused edits that join two parts, then removals, then those between high degrees."""
    seen = choices.goal.after(edits)
    nodes = seen.nodes.tolist()
    part = dict(zip(nodes, seen.subgraph.components.member.tolist(), strict=True))
    degree = dict(zip(nodes, seen.subgraph.degrees().tolist(), strict=True))

    def promise(edit: Edit) -> tuple[bool, bool, int]:
        removing, u, v = edit
        joins = u in part and v in part and part[u] != part[v]
        return joins, removing, degree.get(u, 0) + degree.get(v, 0)

    return heapq.nlargest(count, choices.unused(edits), key=promise)
