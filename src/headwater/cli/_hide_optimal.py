"""What ``headwater hide --optimal`` computes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from headwater._core.types import Label
    from headwater.diffusion import Model
    from headwater.hiding import Plan
    from headwater.observations import Observations


def solve(
    seen: Observations,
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
    options: dict[str, Any],
) -> tuple[Plan | None, str, str]:
    """The plan to show, a status (optimal, none or unknown) and sentences for the user."""
    from headwater.hiding import answer, choices_of, goal_of

    goal = goal_of(seen, None, source, method, threshold, model, seed, options)
    found = answer(choices_of(goal, confederates, supporters, None, None), budget, work_limit)
    return found.plan, found.status, " ".join((found.summary, *found.caveats))
