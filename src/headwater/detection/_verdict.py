"""A ranking whose scores are probabilities, with the evidence of tampering."""

from __future__ import annotations

import numpy as np

from headwater._core.checks import probability
from headwater._core.types import Floats, Label
from headwater.detection._ranking import Ranking
from headwater.detection._snapshot import Snapshot
from headwater.diffusion._model import Model


class Verdict(Ranking):
    """The robust method's ranking. Scores are probabilities that sum to 1. A lead, not proof.

    `evidence` says in plain sentences what looks wrong with the data, if anything does.
    `planted` names the nodes that look fake and `concealed` those that seem to have hidden their
    ties, most likely first. `poor_fit` is true when spread along the known ties explains little.
    `model` is the diffusion model that was used, and `fitted` whether it was estimated.
    """

    def __init__(
        self,
        snapshot: Snapshot,
        probabilities: Floats,
        *,
        model: Model,
        fitted: bool,
        evidence: tuple[str, ...] = (),
        planted: tuple[Label, ...] = (),
        concealed: tuple[Label, ...] = (),
        poor_fit: bool = False,
    ) -> None:
        super().__init__("robust", snapshot, probabilities)
        self.model = model
        self.fitted = fitted
        self.evidence = evidence
        self.planted = planted
        self.concealed = concealed
        self.poor_fit = poor_fit

    @property
    def tampered(self) -> bool:
        """Whether nodes look planted or ties look concealed. Merely incomplete data is neither."""
        return bool(self.planted or self.concealed)

    def suspects(self, level: float = 0.9) -> list[Label]:
        """The fewest nodes, best first, that hold the source with probability `level`.

        Tied nodes are all in or all out.

        >>> import headwater as hw
        >>> hw.locate([(1, 2), (2, 3)], model=hw.SI(p=0.9, rounds=1)).suspects(0.9)
        [2]
        """
        level = probability("level", level)
        if level == 0:
            return []
        ordered = self._values[self._order]
        left_out = np.cumsum(ordered[::-1])[::-1]
        needed = np.count_nonzero(left_out > (1 - level) * (1 + 1e-9))
        last = self._order[max(int(needed), 1) - 1]
        return self.top(int(self._ranks[last] + self._tied[last]) - 1)
