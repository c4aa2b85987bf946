"""What ``headwater hide --optimal`` computes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from headwater._core.types import Label
    from headwater.diffusion._model import Model
    from headwater.hiding._plan import Plan
    from headwater.network._network import Network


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
    from headwater.hiding._optimal import answer, referee_of
    from headwater.hiding._pose import choices_of

    referee = referee_of(network, infected, source, method, threshold, model, seed, {})
    found = answer(choices_of(referee, confederates, supporters, None, None), budget, work_limit)
    return found.plan, found.status, " ".join((found.verdict, *found.caveats))
