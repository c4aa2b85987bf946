"""Exact search: every plan of one cost, then of the next, less those that cannot be the answer."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from headwater.detection import Snapshot
from headwater.hiding.exact._choices import Choices, Slack
from headwater.hiding.exact._goal import Edits
from headwater.hiding.exact._work import Work


class Search:
    """Iterative deepening. No plan costs less than `floor`, which rises as the search goes on."""

    def __init__(self, choices: Choices, work: Work, floor: float) -> None:
        self.choices, self.goal, self.work = choices, choices.goal, work
        self.floor = floor

    def run(self, budget: float) -> Edits | None:
        """The cheapest edits, or None if there are none within `budget`."""
        while self.floor <= budget and self.floor < math.inf:
            found, floor = self._at_cost(int(self.floor))
            if found is not None:
                return found
            self.floor = floor
        return None

    def _at_cost(self, cost: int) -> tuple[Edits | None, float]:
        """Edits of this cost that hide the evader, or else the next cost worth trying."""
        floor = math.inf
        stack: list[Iterator[Edits]] = [iter([()])]
        while stack:
            edits = next(stack[-1], None)
            if edits is None:
                stack.pop()
                continue
            self.work.examine(edits)
            if self.choices.is_repeat(edits):
                continue
            seen = self.goal.after(edits)
            least = len(edits) + self._still_needed(edits, seen)
            if least > cost:
                floor = min(floor, least)
            elif len(edits) < cost:
                stack.append(self._extensions(edits, cost - len(edits)))
            elif self.goal.accepts(seen, self.work):
                return edits, cost
            else:
                floor = min(floor, cost + 1)
        return None, floor

    def _extensions(self, edits: Edits, count: int) -> Iterator[Edits]:
        return ((*edits, edit) for edit in self.choices.following(edits, count))

    def _still_needed(self, edits: Edits, seen: Snapshot) -> float:
        """A lower bound on the edits that must follow; infinite for a hopeless branch."""
        joins = seen.subgraph.n_components - 1
        if joins and edits and edits[-1].removing:  # only removals can follow
            return math.inf
        too_few = self.goal.threshold - (len(seen) - 1)
        if too_few > self.choices.newcomers(edits):
            return math.inf
        least = joins + max(too_few, 0)
        if self.goal.built_in != "degree":
            return least
        slack = self.choices.slack(edits, seen)
        return max(least, _for_degree(slack, self.goal.position(seen), self.goal.threshold))


def _for_degree(slack: Slack, evader: int, threshold: int) -> float:
    """The fewest edits that could lift `threshold` nodes above the evader's degree.

    Each row supposes one net drop in that degree. Prices are in halves of an edit, as a new edge
    may serve both its ends. A tie to the evader takes two whole edits: it must shed another.
    """
    if not threshold:
        return 0
    rivals = np.argsort(-slack.degrees)
    rivals = rivals[rivals != evader]
    # Of the nodes that can gain a tie from nobody, or from the evader alone, only the best matter.
    own = slack.by_evader[rivals]
    place = np.where(own, own.cumsum(), (~own).cumsum())
    rivals = rivals[(place <= threshold) | (slack.gain[rivals] > 0)]
    drops, gain = np.arange(slack.drop + 1), slack.gain[rivals]
    gaps = np.maximum(slack.degrees[evader] + 1 - drops[:, None] - slack.degrees[rivals], 0)
    possible = gaps <= gain + slack.by_evader[rivals]
    halves = np.where(possible, gaps + 3 * (gaps > gain), np.inf)
    together = np.ceil(np.sort(halves)[:, :threshold].sum(axis=1) / 2)
    alone = np.sort(np.where(possible, gaps, np.inf))[:, threshold - 1]
    return float((drops + np.maximum(together, alone)).min())
