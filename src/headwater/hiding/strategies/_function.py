"""A user's own function as a strategy."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from headwater._core.calls import keywords, name_of
from headwater._core.errors import InputError
from headwater._core.types import Edge, Ints, Label
from headwater.detection import Method, Snapshot, locate
from headwater.hiding._moves import Move, Step
from headwater.hiding._plan import Plan
from headwater.hiding.strategies._request import Request
from headwater.network import Network, edge_list, labels_of, new_nodes
from headwater.observations import Observations, Time


def plan_of_function(
    strategy: Callable[..., Iterable[Step]], request: Request, source: Label
) -> Plan:
    """Check a user's steps by applying them, and pad them to the budget."""
    name, snapshot = name_of(strategy), request.snapshot
    extras = _offered(request, keywords(strategy, 4))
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
        edges = _numbered(network, added), _numbered(network, removed)
        onsets = _reported(snapshot, network, names, step.onsets)
        moves.append(Move(*edges, len(planted), step.note, onsets))
    moves += [Move(note="the strategy had no further step")] * (request.budget - len(moves))
    return Plan(name, snapshot, source, moves, names)


def _numbered(network: Network, edges: Iterable[Edge]) -> Ints:
    return np.reshape(labels_of(network).numbers(end for edge in edges for end in edge), (-1, 2))


def _offered(request: Request, names: Iterable[str]) -> dict[str, Any]:
    """The further arguments that a function asks for by their `names`."""
    offers: dict[str, Callable[[], Any]] = {
        "observations": lambda: request.snapshot.seen,
        "onsets": lambda: request.snapshot.seen.onsets,
        "seed": lambda: request.seed,
        "links": lambda: request.links,
        "keep_connected": lambda: request.keep_connected,
        "method": lambda: _with_options(request),
        "model": lambda: request.model,
    }
    return {name: offers[name]() for name in names if name in offers}


def _with_options(request: Request) -> Method | None:
    if (method := request.method) is None or not request.options:
        return method

    def with_options(network: Any, infected: Any, model: Any = None, seed: int = 0) -> Any:
        return locate(network, infected, method, model=model, seed=seed, **request.options)

    return with_options


def _reported(
    start: Snapshot, network: Network, planted: list[Label], onsets: Any
) -> tuple[tuple[int, Time | None], ...]:
    """A step's `onsets` by node number, once they are known to fit the other evidence."""
    if hasattr(onsets, "items") and not len(onsets):
        return ()
    cases = [*start.labels, *planted]
    times = Observations(network, cases, onsets=onsets).onsets
    start.seen.replace(
        network=network, infected=cases, onsets={**start.seen.onsets, **times}, recoveries=None
    )
    number = labels_of(network).number
    return tuple((number(case, "In a step's onsets,"), times.get(case)) for case in dict(onsets))
