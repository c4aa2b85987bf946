"""A source's ranks along a plan."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from headwater.detection import Detector, Ranking
from headwater.diffusion import Model
from headwater.hiding._plan import Plan, moves_of, state_of
from headwater.hiding._states import rank_state, rankings_along


class Trace(NamedTuple):
    """``rankings[i][d]`` is detector ``d``'s ranking after ``steps[i]`` steps of `plan`."""

    plan: Plan
    steps: Sequence[int]
    rankings: list[list[Ranking]]

    def ranks(self) -> dict[str, list[int]]:
        """The source's rank at each of `steps`, by method."""
        return {
            column[0].method: [ranking.rank(self.plan.source) for ranking in column]
            for column in zip(*self.rankings, strict=True)
        }


def trace(
    plan: Plan,
    detectors: Sequence[Detector],
    model: Model | None,
    seed: int,
    every: int = 1,
    before: Sequence[Ranking] = (),
) -> Trace:
    """Rank before hiding (unless `before` has those rankings), each `every` steps, and last."""

    def rank_after(step: int) -> list[Ranking]:
        if before and not step:
            return list(before)
        state = state_of(plan.after(step))
        rank = rank_state if step else Detector.rank
        return [rank(each, state, model, seed) for each in detectors]

    found = rankings_along(plan.strategy, moves_of(plan), every, rank_after)
    return Trace(plan, list(found), list(found.values()))
