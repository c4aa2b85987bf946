"""The way in to heuristic hiding."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import numpy as np

from headwater._core.calls import keywords, load, name_of
from headwater._core.checks import whole_number
from headwater._core.errors import InputError, unknown
from headwater._core.seeds import generator, resolve_seed
from headwater._core.types import Edge, Ints, Label
from headwater.detection import Method, Snapshot
from headwater.diffusion import Model, checked_model
from headwater.hiding._moves import Move, Step
from headwater.hiding._plan import Plan
from headwater.hiding.strategies._registry import STRATEGIES
from headwater.hiding.strategies._request import Request
from headwater.network import Network, edge_list, labels_of, new_nodes

Strategy: TypeAlias = str | Callable[..., Iterable[Step]]
_MOST_STEPS = 1_000_000


def hide(
    network: Any,
    infected: Iterable[Label] | None,
    source: Label,
    strategy: Strategy = "remove-max-degree",
    budget: int = 5,
    *,
    seed: int | None = 0,
    links: int = 3,
    keep_connected: bool = False,
    method: Method | None = None,
    model: Model | None = None,
) -> Plan:
    """The `budget` steps by which `source` hides under `strategy`, a name from `STRATEGIES`.

    A step of ``plant-*`` plants one confederate with `links` supporters; any other step changes
    one of the source's ties. `keep_connected` forbids removals that split the infected subgraph.
    ``greedy`` needs the seeker's `method`, and `model` if that method does.

    `strategy` may be a function ``f(network, infected, source, budget)`` that yields a `Step` at a
    time. It also receives any of `seed`, `links`, `keep_connected`, `method` and `model` it names.

    >>> hide([(1, 2), (2, 3), (3, 4)], None, 2, "remove-max-degree", 1).removed
    [(2, 3)]
    """
    return make_plan(
        Snapshot.of(network, infected),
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
    name = "+".join(sorted(str(strategy).split("+"), reverse=True))
    if name not in STRATEGIES:
        raise unknown("strategy", strategy, list(STRATEGIES))
    return name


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
) -> Plan:
    """`hide` for a snapshot that is already made."""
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
    )
    source = snapshot.labels[position]
    if callable(strategy):
        return _ask_user(strategy, request, source)
    module, settings = STRATEGIES[name]
    moves = load(f"headwater.hiding.strategies.{module}", "moves")(request, **settings)
    return Plan(name, snapshot, source, moves)


def _ask_user(strategy: Callable[..., Iterable[Step]], request: Request, source: Label) -> Plan:
    """Check a user's steps by applying them, and pad them to the budget."""
    name, snapshot = name_of(strategy), request.snapshot
    offered = ("seed", "links", "keep_connected", "method", "model")
    extras = {key: getattr(request, key) for key in keywords(strategy, 4) if key in offered}
    answer = strategy(snapshot.network, tuple(snapshot.labels), source, request.budget, **extras)
    steps = answer.steps if isinstance(answer, Plan) else answer
    if not isinstance(steps, Iterable):
        raise InputError(f"The strategy {name} must yield Step objects; it returned {steps!r}.")
    network, moves = snapshot.network, []
    names: list[Label] = []
    for step in itertools.islice(steps, request.budget):
        if not isinstance(step, Step):
            raise InputError(f"The strategy {name} must yield Step objects; it gave {step!r}.")
        planted = new_nodes("A step's planted", step.planted)
        added = edge_list("A step's added", step.added)
        removed = edge_list("A step's removed", step.removed)
        network = network.edited(add=added, remove=removed, nodes=planted)
        names += planted
        moves.append(
            Move(_numbered(network, added), _numbered(network, removed), len(planted), step.note)
        )
    moves += [Move(note="the strategy had no further step")] * (request.budget - len(moves))
    return Plan(name, snapshot, source, moves, names)


def _numbered(network: Network, edges: Iterable[Edge]) -> Ints:
    return np.reshape(labels_of(network).numbers(end for edge in edges for end in edge), (-1, 2))
