"""The way in to heuristic hiding."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

from headwater._core.calls import load, name_of
from headwater._core.checks import whole_number
from headwater._core.errors import InputError, unknown
from headwater._core.seeds import generator, resolve_seed
from headwater._core.types import Label
from headwater.detection import Method, Snapshot
from headwater.diffusion import Model, checked_model
from headwater.hiding._moves import Step
from headwater.hiding._plan import Plan
from headwater.hiding.strategies._function import plan_of_function
from headwater.hiding.strategies._registry import STRATEGIES
from headwater.hiding.strategies._request import Request

Strategy: TypeAlias = str | Callable[..., Iterable[Step]]
_MOST_STEPS = 1_000_000


def hide(
    network: Any,
    infected: Iterable[Label] | None = None,
    source: Label = None,
    strategy: Strategy = "remove-max-degree",
    budget: int = 5,
    *,
    onsets: Mapping[Any, Any] | None = None,
    recovered: Iterable[Label] | None = None,
    seed: int | None = 0,
    links: int = 3,
    keep_connected: bool = False,
    method: Method | None = None,
    model: Model | None = None,
) -> Plan:
    """Let a source hide by a simple rule, or against a detector that it knows.

    Parameters
    ----------
    network : Observations, Network, graph, matrix, table or list of pairs
        What the seeker would see if the source did nothing.
    infected : iterable of nodes, optional
        The cases. By default those of the `Observations`, or else every node.
    source : node
        The case that hides.
    strategy : str or callable, default "remove-max-degree"
        A name from `STRATEGIES`, or a function ``f(network, infected, source, budget)`` that
        yields a `Step` at a time. It also receives any of `observations`, `onsets`, `seed`,
        `links`, `keep_connected`, `method` and `model` that it names.
    budget : int, default 5
        The number of steps. A step of ``plant-*`` plants one confederate; any other changes one
        of the source's ties, or its onset.
    onsets : mapping from case to number, date or datetime, optional
        When cases began, as for `locate`.
    recovered : iterable of cases, optional
        Those who have recovered, as for `locate`.
    seed : int or None, default 0
        Decides between equal choices. None draws a fresh one.
    links : int, default 3
        How many supporters each confederate is tied to.
    keep_connected : bool, default False
        Forbid removals that split the infected subgraph further.
    method : str or callable, optional
        The seeker's detector, which ``greedy`` needs.
    model : diffusion model, optional
        The seeker's model, if `method` needs one.

    Returns
    -------
    Plan
        The steps, and what the seeker sees after each.

    See Also
    --------
    hide_optimally : The cheapest plan, with proof.

    Notes
    -----
    All evidence is carried through every step. A denied tie takes its contacts with it, and any
    claim that one of its ends infected the other. Confederates are undated and have not recovered.

    The infected subgraph need not be connected. A step that has nothing to change, such as a lie
    about time where no case is dated, changes nothing, and ``plan.notes`` says so.

    References
    ----------
    Waniek, Holme, Cebrian and Rahwan (2022). Social diffusion sources can escape detection.
    iScience 25, 104956.

    Examples
    --------
    >>> import headwater as hw
    >>> hw.hide([(1, 2), (2, 3), (3, 4)], None, 2, "remove-max-degree", 1).removed
    [(2, 3)]
    >>> seen = hw.Observations([(1, 2), (1, 3), (2, 3)], onsets={1: 0, 2: 3, 3: 8})
    >>> plan = hw.hide(seen, source=1, strategy="withhold-onset+remove-earliest", budget=2)
    >>> plan.removed, dict(plan.onsets)
    ([(1, 2)], {2: 3, 3: 8})
    """
    if source is None:
        raise InputError("Name the case that hides, as in hide(seen, source='Mara').")
    return make_plan(
        Snapshot.of(network, infected, onsets=onsets, recovered=recovered),
        source,
        strategy,
        budget,
        seed=resolve_seed(seed),
        links=links,
        keep_connected=keep_connected,
        method=method,
        model=None if model is None else checked_model(model),
    )


def strategy_name(strategy: Strategy) -> str:
    """The checked name of a strategy. A mixed one may be written in either order."""
    if callable(strategy):
        return name_of(strategy)
    for name in (str(strategy), "+".join(reversed(str(strategy).split("+")))):
        if name in STRATEGIES:
            return name
    raise unknown("strategy", strategy, list(STRATEGIES))


def make_plan(
    snapshot: Snapshot,
    source: Label,
    strategy: Strategy,
    budget: int,
    *,
    seed: int = 0,
    links: int = 3,
    keep_connected: bool = False,
    method: Method | None = None,
    model: Model | None = None,
    options: Mapping[str, Any] | None = None,
) -> Plan:
    """`hide` for a snapshot that is already made. `options` are those of `method`."""
    name = strategy_name(strategy)
    position = snapshot.position(source, "The source")
    request = Request(
        snapshot,
        evader=int(snapshot.nodes[position]),
        budget=whole_number("budget", budget, 0, _MOST_STEPS),
        rng=generator(seed, "hide"),
        seed=seed,
        links=whole_number("links", links, 1),
        keep_connected=bool(keep_connected),
        method=method,
        model=model,
        options=options or {},
    )
    source = snapshot.labels[position]
    if callable(strategy):
        return plan_of_function(strategy, request, source)
    module, settings = STRATEGIES[name].module, STRATEGIES[name].settings
    moves = load(f"headwater.hiding.strategies.{module}", "moves")(request, **settings)
    return Plan(name, snapshot, source, moves)
