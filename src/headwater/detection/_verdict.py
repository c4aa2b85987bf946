"""A ranking whose scores are probabilities, with all else that the evidence says."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from headwater._core.types import Edge, Floats, Label
from headwater.detection._clusters import Cluster, clusters_of, credible_count
from headwater.detection._ranking import Ranking
from headwater.detection._snapshot import Snapshot
from headwater.detection.inference._posterior import Posterior
from headwater.diffusion import Model
from headwater.observations import Observations, Time


class TimeEstimate(NamedTuple):
    """When a case probably began: the median, and the ends of a 90% interval."""

    time: Time
    low: Time
    high: Time


class Hypotheses(NamedTuple):
    """The probability that the source is hiding, and the scores if it is not and if it is."""

    hiding: float
    if_honest: Floats
    if_hiding: Floats


class Verdict(Ranking):
    """The robust method's answer. Scores are probabilities that sum to 1. A lead, not proof.

    Attributes
    ----------
    evidence : tuple of str
        What looks wrong with the data or the calculation, in plain sentences.
    planted, concealed : tuple
        The nodes that look fake, and those that seem to have hidden ties, most likely first.
    contradicted : tuple of pairs
        Recorded links that the dates speak against, as (infector, case) where one was named.
    poor_fit : bool
        Whether spread along the known ties explains little.
    model : diffusion model
        The model that was used.
    fitted : bool
        Whether `model` was estimated from the data.
    parameters : mapping from str to float
        The fitted parameters, with times in the unit of the onsets (days for dates).
    hiding : float
        The probability that the source is hiding, given the data.

    Examples
    --------
    >>> import headwater as hw
    >>> hw.locate([(1, 2), (2, 3)], model=hw.SI(p=0.9, rounds=1)).top(1)
    [2]
    """

    def __init__(
        self,
        snapshot: Snapshot,
        posterior: Posterior,
        *,
        model: Model,
        fitted: bool,
        hypotheses: Hypotheses | None = None,
        evidence: tuple[str, ...] = (),
        planted: tuple[Label, ...] = (),
        concealed: tuple[Label, ...] = (),
        contradicted: tuple[Edge, ...] = (),
        poor_fit: bool = False,
    ) -> None:
        super().__init__("robust", snapshot, posterior.first)
        self._posterior = posterior
        self._hypotheses = hypotheses or Hypotheses(0.0, posterior.first, posterior.first)
        self.model = model
        self.fitted = fitted
        self.parameters: Mapping[str, float] = dict(posterior.parameters)
        self.hiding = self._hypotheses.hiding
        self.evidence = evidence
        self.planted = planted
        self.concealed = concealed
        self.contradicted = contradicted
        self.poor_fit = poor_fit

    @property
    def observations(self) -> Observations:
        """The evidence that this answer rests on."""
        return self._snapshot.seen

    @property
    def tampered(self) -> bool:
        """Whether nodes look planted or ties look concealed. Merely incomplete data is neither."""
        return bool(self.planted or self.concealed)

    def suspects(self, level: float = 0.9) -> list[Label]:
        """The fewest nodes, best first, that hold the source with probability `level`.

        Parameters
        ----------
        level : float, default 0.9
            How sure the list must be.

        Returns
        -------
        list
            The nodes. Tied ones are all in or all out.

        Examples
        --------
        >>> import headwater as hw
        >>> hw.locate([(1, 2), (2, 3)], model=hw.SI(p=0.9, rounds=1)).suspects(0.5)
        [2]
        """
        return self.top(credible_count(self._values[self._order], level))

    def _best_first(self, values: Floats) -> dict[Label, float]:
        labels, order = self._snapshot.labels, np.argsort(-values.round(12), kind="stable")
        return dict(zip((labels[i] for i in order.tolist()), values[order].tolist(), strict=True))

    @cached_property
    def _by_label(self) -> list[dict[Label, float]]:
        arrays = (self._posterior.introductions, *self._hypotheses[1:])
        return [self._best_first(values) for values in arrays]

    @property
    def introductions(self) -> Mapping[Label, float]:
        """Each case's probability of having brought the spread in from outside, best first."""
        return MappingProxyType(self._by_label[0])

    @property
    def if_honest(self) -> Mapping[Label, float]:
        """The scores supposing that the source does not hide, best first."""
        return MappingProxyType(self._by_label[1])

    @property
    def if_hiding(self) -> Mapping[Label, float]:
        """The scores supposing that the source hides, best first."""
        return MappingProxyType(self._by_label[2])

    @property
    def infectors(self) -> Mapping[Label, Mapping[Label | None, float]]:
        """For each case, who infected it with what probability, likeliest first.

        The key None is "someone not recorded". Each case's probabilities sum to 1.
        """
        return MappingProxyType(self._infectors)

    @cached_property
    def _infectors(self) -> dict[Label, dict[Label | None, float]]:
        case, infector, chance = self._posterior.transmissions
        n, names = len(self), [*self._snapshot.labels, None]
        unrecorded = np.maximum(1 - np.bincount(case, chance, n), 0)
        case, infector = np.append(case, np.arange(n)), np.append(infector, np.full(n, n))
        chance = np.append(chance, unrecorded)
        order = np.lexsort((infector, -chance.round(12), case))
        found: dict[Label, dict[Label | None, float]] = {}
        for i, j, p in zip(*(x[order].tolist() for x in (case, infector, chance)), strict=True):
            found.setdefault(names[i], {})[names[j]] = p
        return found

    @property
    def times(self) -> Mapping[Label, TimeEstimate]:
        """Each case's estimated time, of the kind that the onsets were. Empty without dates."""
        return MappingProxyType(self._times)

    @cached_property
    def _times(self) -> dict[Label, TimeEstimate]:
        if self._posterior.times is None:
            return {}
        rows, time = self._posterior.times.tolist(), self._snapshot.clock.time
        estimates = (TimeEstimate(*map(time, row)) for row in rows)
        return dict(zip(self._snapshot.labels, estimates, strict=True))

    @cached_property
    def clusters(self) -> tuple[Cluster, ...]:
        """The separate chains of transmission, largest first."""
        return tuple(clusters_of(self._snapshot, self._posterior))
