"""The way in to source detection."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, overload

from headwater._core.seeds import resolve_seed
from headwater._core.types import Label
from headwater.detection import _detector
from headwater.detection._ranking import Ranking
from headwater.detection._registry import DEFAULT_METHOD
from headwater.detection._snapshot import Snapshot
from headwater.diffusion import Model, checked_model

if TYPE_CHECKING:
    from headwater.detection._verdict import Verdict


@overload
def locate(
    network: Any,
    infected: Iterable[Label] | None = ...,
    method: Literal["robust"] = ...,
    *,
    onsets: Mapping[Any, Any] | None = ...,
    recovered: Iterable[Label] | None = ...,
    recoveries: Mapping[Any, Any] | None = ...,
    named_infectors: Mapping[Any, Any] | None = ...,
    negative: Iterable[Label] | Mapping[Any, Any] | None = ...,
    watched: Iterable[Label] | None = ...,
    directed: bool | None = ...,
    weight_column: Hashable | None = ...,
    time_column: Hashable | None = ...,
    model: Model | None = ...,
    seed: int | None = ...,
    comparison_group: None = ...,
    **options: Any,
) -> Verdict: ...
@overload
def locate(
    network: Any,
    infected: Iterable[Label] | None = ...,
    method: _detector.Method = ...,
    *,
    onsets: Mapping[Any, Any] | None = ...,
    recovered: Iterable[Label] | None = ...,
    recoveries: Mapping[Any, Any] | None = ...,
    named_infectors: Mapping[Any, Any] | None = ...,
    negative: Iterable[Label] | Mapping[Any, Any] | None = ...,
    watched: Iterable[Label] | None = ...,
    directed: bool | None = ...,
    weight_column: Hashable | None = ...,
    time_column: Hashable | None = ...,
    model: Model | None = ...,
    seed: int | None = ...,
    comparison_group: int | None = ...,
    **options: Any,
) -> Ranking: ...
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
        From robust, a `Verdict`, unless there is a `comparison_group`.

    Notes
    -----
    Every method works when the infected subgraph, of n nodes, is disconnected. The scores are:

    robust
        The probability of being the first case. Parts may be separate introductions.
    earliest
        The number of cases that come later: by onset, undated last, then by infected contacts.
    degree
        The number of infected neighbours.
    closeness
        1 / the sum of distances to the other infected nodes. One out of reach is n - 1 away.
    betweenness
        The sum over pairs of the share of shortest paths through a node. A pair with no path
        adds nothing.
    eigenvector
        The leading eigenvector of the adjacency matrix. The strongest component takes all.
    rumor
        ln(n! / the product of subtree sizes) in a node's breadth-first tree [1]_. Smaller
        components come below all larger ones.
    random-walk
        The chance that a walk from a node, of the model's length, stays among the infected [2]_.
    monte-carlo
        The log of a soft count of simulated cascades that resemble the real one [3]_.
    jordan
        Minus the distance to the farthest infected node. Each one out of reach costs n - 1 more.
    netsleuth
        The eigenvector of least eigenvalue of the Laplacian's infected rows and columns [4]_.
        The components with the least eigenvalue take all.
    dmp
        The log probability of all nodes' states by message passing [5]_. An infected node out
        of reach counts as 1e-30.
    lpsi
        A node's label once +1 on the cases and -1 on all others have spread [6]_.
    short-fat-tree
        That of jordan, with ties broken by the degrees of the farthest cases [7]_.
    lisn
        The log probability of all nodes' states, from their distances alone [8]_.
    pinto
        The log density of the differences between onsets in a node's breadth-first tree [9]_.
        A node that reaches fewer dated cases than another scores minus infinity.

    References
    ----------
    .. [1] Shah and Zaman (2011). Rumors in a network: who's the culprit?
    .. [2] Jain, Borkar and Garg (2016). Fast rumor source identification via random walks.
    .. [3] Antulov-Fantulin, Lančić, Šmuc, Štefančić and Šikić (2015). Identification of patient
       zero in static and temporal networks: robustness and limitations.
    .. [4] Prakash, Vreeken and Faloutsos (2012). Spotting culprits in epidemics: how many and
       which ones?
    .. [5] Lokhov, Mézard, Ohta and Zdeborová (2014). Inferring the origin of an epidemic with a
       dynamic message-passing algorithm.
    .. [6] Wang, Wang, Pei and Ye (2017). Multiple source detection without knowing the underlying
       propagation model.
    .. [7] Zhu and Ying (2016). Information source detection in networks: possibility and
       impossibility results.
    .. [8] Nie and Quinn (2019). Localizing the information source in a network.
    .. [9] Pinto, Thiran and Vetterli (2012). Locating the source of diffusion in large-scale
       networks.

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
