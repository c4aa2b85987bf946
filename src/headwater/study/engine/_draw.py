"""Drawing a unit's network, evaders and cascades.

A stream is named by the seed, the network's model and parameters, the replicate and the trial.
Nothing else enters, so cells that differ in other settings are compared on the same draws.
"""

from __future__ import annotations

import functools
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from headwater._core.errors import InputError
from headwater._core.seeds import derive, generator
from headwater._core.types import Ints
from headwater.detection import Snapshot
from headwater.diffusion import Cascade, Model, Runs, run_cascades
from headwater.network import MODELS, Network, as_network, generate, graph_of, labels_of
from headwater.observations import Observations
from headwater.study.design._cell import Cell

_MOST_NETWORKS = 20
_MOST_CASCADES = 20_000


class Trial(NamedTuple):
    """A cascade before any hiding. `evader` is its source, as a node number."""

    number: int
    snapshot: Snapshot
    evader: int
    model: Model | None
    seed: int


def trials(cell: Cell, replicate: int) -> Iterator[Trial]:
    entry = cell.network
    seed = derive(cell.seed, *_identity(cell), replicate)
    if entry.cascades and entry.given is not None:
        model, count = cell.model(_mean_degree(entry.given)), cell.batch(cell.cascade_count)
        for number in range(replicate * count, min((replicate + 1) * count, cell.cascade_count)):
            infected, source, seen = entry.cascades[number]
            own = derive(cell.seed, entry.name, "cascade", number)
            snapshot = _shown(seen, cell) if seen else Snapshot(entry.given, infected)
            yield Trial(number, snapshot, source, model, own)
        return
    network, eligible = _network_with_evaders(cell, seed)
    model = cell.model(_mean_degree(network))
    assert model is not None
    evaders = np.resize(generator(seed, "evaders").permutation(eligible), cell.batch(len(eligible)))
    first, recording = replicate * cell.batch(network.n_nodes), cell.recording
    for number, evader in enumerate(evaders.tolist()):
        own = derive(seed, "trial", number)
        run = _cascade(network, evader, model, cell.settings["min_infected"], own)
        cascade = Cascade(network, model, own, run)
        if recording:
            snapshot = _shown(cascade.observe(recording), cell)
        elif cell.settings["states"]:
            snapshot = Snapshot.of(network, cascade.infected, recovered=cascade.recovered)
        else:
            snapshot = Snapshot(network, run.events[:, 0])
        yield Trial(first + number, snapshot, evader, model, own)


def _shown(seen: Observations, cell: Cell) -> Snapshot:
    """`seen` without the evidence that the cell withholds from the seeker."""
    withheld: list[str] = []
    if cell.settings["dates"] is False:
        withheld += ["onsets", "recoveries"]
    if cell.settings["states"] is False:
        withheld += ["recovered", "recoveries"]
    return Snapshot.of(seen.replace(**dict.fromkeys(withheld)) if withheld else seen)


def _identity(cell: Cell) -> list[object]:
    """A model and its parameters, alike whether a default is spelled out or not."""
    model = cell.network.model
    if not isinstance(model, str):
        return [cell.network.name]
    parameters = (MODELS[model].__kwdefaults__ or {}) | cell.network_parameters
    return [model, *(f"{key}={float(value)}" for key, value in sorted(parameters.items()))]


def _mean_degree(network: Network) -> float:
    return 2 * network.n_edges / network.n_nodes


@functools.lru_cache(maxsize=1)
def _generated(model: str, seed: int, **parameters: Any) -> Network:
    """Neighbouring cells of a sweep often ask for the same network."""
    return generate(model, seed=seed, **parameters)


def _network_with_evaders(cell: Cell, seed: int) -> tuple[Network, Ints]:
    entry, settings = cell.network, cell.settings
    for attempt in range(_MOST_NETWORKS if entry.model else 1):
        own = derive(seed, "network", attempt)
        if isinstance(entry.model, str):
            network = _generated(entry.model, own, **cell.network_parameters)
        elif entry.model:
            network = as_network(entry.model(seed=own % 2**32, **cell.network_parameters))
        else:
            network = as_network(entry.given)
        if len(eligible := eligible_evaders(network, settings)):
            return network, eligible
    tries = f", in {_MOST_NETWORKS} networks" if entry.model else ""
    raise InputError(
        f"No node of {entry.name} can be the evader{tries}: none has a degree of "
        f"{settings['evader_min_degree']} or more in a component of {settings['min_infected']} "
        "nodes or more. Lower evader_min_degree, evader_percentile or min_infected."
    )


def eligible_evaders(network: Network, settings: dict[str, Any]) -> Ints:
    """The nodes of high enough degree from which a large enough cascade is possible."""
    degrees, parts = graph_of(network).degrees(), graph_of(network).components
    if not len(degrees):
        return degrees
    least = max(
        np.percentile(degrees, settings["evader_percentile"]), settings["evader_min_degree"]
    )
    roomy = parts.sizes[parts.member] >= settings["min_infected"]
    return np.flatnonzero((degrees >= least) & roomy)


def _cascade(network: Network, evader: int, model: Model, least: int, seed: int) -> Runs:
    """The first cascade that infects `least` nodes, from batches that double in size."""
    tried = 0
    while tried < _MOST_CASCADES:
        sources = np.full(min(tried + 1, _MOST_CASCADES - tried), evader, np.int32)
        starts, events, *columns = run_cascades(
            model, graph_of(network), sources, derive(seed, "cascade", tried)
        )
        large = np.flatnonzero(np.diff(starts) >= least)
        if len(large):
            rows = slice(starts[large[0]], starts[large[0] + 1])
            times = (None if column is None else column[rows] for column in columns)
            return Runs(np.array([0, rows.stop - rows.start]), events[rows], *times)
        tried += len(sources)
    raise InputError(
        f"None of {tried:,} cascades from node {labels_of(network)[evader]!r} under {model} "
        f"infected {least} nodes. Raise p or rounds, or the model's like, or lower min_infected."
    )
