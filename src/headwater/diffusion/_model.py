"""What every diffusion model offers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import ClassVar, NamedTuple

import numpy as np

from headwater._core.errors import InputError
from headwater._core.jit import kernel
from headwater._core.types import Floats, Ints
from headwater.network import Graph

MOST_ROUNDS = 1_000_000


class Runs(NamedTuple):
    """Cascades end to end: number ``i`` is ``events[starts[i]:starts[i + 1]]``.

    An event is a row (node, round, parent), in order of time. The source's parent is -1.

    A model in continuous time gives each event's `times`, and its generation in place of a round.
    One that follows states gives `recoveries`: the time of each, or infinity if it is yet to come.
    """

    starts: Ints
    events: Ints
    times: Floats | None = None
    recoveries: Floats | None = None


class Model(ABC):
    """A diffusion model. `rounds` is None if it runs until it dies out, or in continuous time."""

    rounds: int | None
    revision: ClassVar[int] = 1  # raise it whenever its cascades change, so that studies notice

    @abstractmethod
    def _run(self, graph: Graph, sources: Ints, seed: int) -> Runs:
        """One independent cascade from each of `sources` (int32)."""


def run_cascades(model: Model, graph: Graph, sources: Ints, seed: int) -> Runs:
    """One independent cascade under `model` from each of `sources` (int32)."""
    return model._run(graph, sources, seed)  # noqa: SLF001


def checked_model(model: object) -> Model:
    if not isinstance(model, Model):
        raise InputError(
            f"model must be a diffusion model such as SI(p=0.15, rounds=5); got {model!r}."
        )
    return model


@kernel
def with_room(events: Ints, used: int, more: int) -> Ints:
    """`events`, or a larger copy of its `used` rows if `more` would not fit."""
    if used + more <= len(events):
        return events
    larger = np.empty((2 * used + more, 3), np.int32)
    old, new = events.reshape(-1), larger.reshape(-1)
    for i in range(3 * used):
        new[i] = old[i]
    return larger
