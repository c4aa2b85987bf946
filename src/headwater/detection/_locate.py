"""The way in to source detection."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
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
    recoveries: Mapping[Any, Any] | None = None,
    named_infectors: Mapping[Any, Any] | None = None,
    negative: Iterable[Label] | Mapping[Any, Any] | None = None,
    watched: Iterable[Label] | None = None,
    directed: bool | None = None,
    weight_column: Hashable | None = None,
    time_column: Hashable | None = None,
    model: Model | None = None,
    seed: int | None = 0,
    comparison_group: int | None = None,
    **options: Any,
) -> Ranking:
    """Rank the infected nodes by how likely each is to be the source.

    A method that cannot use some of the evidence says so in one note.

    Parameters
    ----------
    network : Observations, Network, graph, matrix, table or list of pairs
        Who is in contact with whom, or all that was seen. Evidence that is passed beside
        `Observations` takes the place of theirs.
    infected : iterable of nodes, optional
        The cases, recovered ones included. By default every node.
    method : str or callable, default "robust"
        A name from `METHODS`, or a function ``f(network, infected)`` that returns a mapping from
        infected node to score. It also receives ``model``, ``seed``, ``onsets`` and
        ``observations`` if it names them.
    onsets : mapping from case to number, date or datetime, optional
        When each case began.
    recovered : iterable of cases, optional
        Those who are no longer infectious.
    recoveries : mapping from case to time, optional
        When they recovered.
    named_infectors : mapping from case to a case or a list of cases, optional
        Who is said to have infected each case.
    negative : iterable of nodes, or mapping from node to time, optional
        Those who were found free of it, and when.
    watched : iterable of nodes, optional
        If only some nodes were watched or tested, those.
    directed : bool, optional
        Whether the spread passes only from an edge's first node to its second.
    weight_column : str or False, optional
        The column or edge attribute that says how long or how often two nodes met.
    time_column : str, pair of str or False, optional
        The one that says when they met. `Observations` has the defaults of these three.
    model : diffusion model, optional
        How the spread works, if that is known.
    seed : int or None, default 0
        Fixes the random numbers. None takes fresh ones.
    comparison_group : int, optional
        Approximate a very large ranking: score only this many nodes of highest degree and as many
        others at random, and mark the result ``approximate``.
    **options
        The method's own, such as ``samples`` for monte-carlo, or ``prior``, ``hiding`` and
        ``unseen`` for robust.

    Returns
    -------
    Ranking
        From robust, a `Verdict`.

    Examples
    --------
    >>> import headwater as hw
    >>> hw.locate([("a", "b"), ("b", "c"), ("c", "d")], ["a", "b", "c"], "closeness").top(1)
    ['b']
    """
    chosen = _detector.detector(method)
    evidence: dict[str, Any] = {
        "recovered": recovered,
        "recoveries": recoveries,
        "named_infectors": named_infectors,
        "negative": negative,
        "watched": watched,
        "directed": directed,
        "weight_column": weight_column,
        "time_column": time_column,
    }
    # A user's function may have an option of its own by one of these names.
    options |= {
        name: evidence.pop(name) for name in chosen.options if evidence.get(name) is not None
    }
    snapshot = Snapshot.of(network, infected, onsets=onsets, **evidence)
    seed = resolve_seed(seed)
    group = None
    if comparison_group is not None:
        group = _detector.comparison_group(snapshot, comparison_group, seed)
    model = None if model is None else checked_model(model)
    ranking = chosen.rank(snapshot, model, seed, candidates=group, **options)
    _detector.note_unused([chosen], snapshot)
    return ranking
