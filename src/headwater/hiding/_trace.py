"""A source's ranks along a plan."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from headwater._core.parallel import progress
from headwater.detection import Detector, Ranking
from headwater.diffusion import Model

if TYPE_CHECKING:
    from headwater.hiding._plan import Plan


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
    steps = [*range(0, len(plan), every), len(plan)]
    changes = (len(move.added) + len(move.removed) + move.planted for move in plan._moves)
    edits_after = list(itertools.accumulate(changes, initial=0))
    by_edits = {0: list(before)} if before else {}
    rankings = []
    with progress(plan.strategy, len(steps)) as advance:
        for step in steps:
            if (edits := edits_after[step]) not in by_edits:
                seen = plan.after(step)._snapshot
                by_edits[edits] = [each.rank(seen, model, seed) for each in detectors]
            rankings.append(by_edits[edits])
            advance(1)
    return Trace(plan, steps, rankings)
