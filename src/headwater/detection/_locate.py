"""The way in to source detection."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from headwater._core.seeds import resolve_seed
from headwater._core.types import Label
from headwater.detection import _detector
from headwater.detection._ranking import Ranking
from headwater.detection._registry import DEFAULT_METHOD
from headwater.detection._snapshot import Snapshot
from headwater.diffusion import Model, checked_model


def locate(
    network: Any,
    infected: Iterable[Label] | None = None,
    method: _detector.Method = DEFAULT_METHOD,
    *,
    onsets: Mapping[Any, Any] | None = None,
    recovered: Iterable[Label] | None = None,
    negative: Iterable[Label] | Mapping[Any, Any] | None = None,
    watched: Iterable[Label] | None = None,
    model: Model | None = None,
    seed: int | None = 0,
    comparison_group: int | None = None,
    **options: Any,
) -> Ranking:
    """Rank the `infected` nodes (by default all) by how likely each is to be the source.

    `method` is a name from `METHODS`, or a function ``f(network, infected)`` that returns a
    mapping from infected node to score; it also receives `model` and `seed` if it names them.
    `options` go to the method: ``samples`` and ``margin`` to monte-carlo, ``prior`` to robust.

    `comparison_group` approximates a very large ranking: it scores only that many nodes of
    highest degree and as many others at random, and marks the result `approximate`.

    >>> locate([("a", "b"), ("b", "c"), ("c", "d")], ["a", "b", "c"], "closeness").top(1)
    ['b']
    """
    chosen = _detector.detector(method)
    snapshot = Snapshot.of(
        network, infected, onsets=onsets, recovered=recovered, negative=negative, watched=watched
    )
    seed = resolve_seed(seed)
    group = None
    if comparison_group is not None:
        group = _detector.comparison_group(snapshot, comparison_group, seed)
    model = None if model is None else checked_model(model)
    ranking = chosen.rank(snapshot, model, seed, candidates=group, **options)
    _detector.note_unused([chosen], snapshot)
    return ranking
