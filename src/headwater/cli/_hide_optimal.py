"""What ``headwater hide --optimal`` computes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from headwater._core.types import Label
    from headwater.diffusion import Model
    from headwater.hiding import Plan
    from headwater.network import Network


def solve(
    network: Network,
    infected: Iterable[Label] | None,
    source: Label,
    *,
    method: str,
    threshold: int,
    budget: int | None,
    confederates: int,
    supporters: Iterable[Label] | None,
    work_limit: int | None,
    model: Model | None,
    seed: int | None,
) -> tuple[Plan | None, str, str]:
    """The plan to show, a status (optimal, none or unknown) and sentences for the user."""
    from headwater.hiding import answer, choices_of, goal_of

    goal = goal_of(network, infected, source, method, threshold, model, seed, {})
    found = answer(choices_of(goal, confederates, supporters, None, None), budget, work_limit)
    return found.plan, found.status, " ".join((found.summary, *found.caveats))
