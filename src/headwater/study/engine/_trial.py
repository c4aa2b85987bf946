"""One trial: hide in each way, and rank the evader in each state under each method."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from headwater._core.seeds import derive, generator
from headwater._core.types import Ints
from headwater.detection import Method, Snapshot, arrays_of, comparison_group, detector, locate
from headwater.hiding import Plan, make_plan, moves_of, state_of
from headwater.network import Graph, assemble, labels_of
from headwater.study.design._cell import Cell
from headwater.study.design._methods import MethodEntry
from headwater.study.engine._draw import Trial

# What is measured for each state and method. The last three are ABSENT without a verdict.
MEASURES = ("rank", "ties", "connected", "suspects", "covered", "tampered")
ABSENT = -1


def measure(cell: Cell, trial: Trial) -> Ints | None:
    """An array of states x methods x `MEASURES`; None if no node is at `hider_distance`."""
    hider = _hider(trial, cell.settings["hider_distance"])
    if hider is None:
        return None
    ranker = _Ranker(cell, trial)
    return np.array([ranker.measure(state) for state in _states(cell, trial, hider)], np.int32)


def _hider(trial: Trial, distance: int) -> int | None:
    if distance == 0:
        return trial.evader
    nodes = trial.snapshot.nodes
    near = nodes[trial.snapshot.graph.distances(trial.evader)[nodes] == distance]
    return int(generator(trial.seed, "hider").choice(near)) if len(near) else None


def _states(cell: Cell, trial: Trial, hider: int) -> Iterator[Snapshot]:
    """What the seeker sees before hiding, then after each chosen step of each strategy."""
    view = _View(trial, cell.settings["visible_edges"])
    yield view.start
    for entry in cell.strategies:
        connected, target = entry.keep_connected, entry.target
        plan = make_plan(
            trial.snapshot,
            labels_of(trial.snapshot.network)[hider],
            entry.strategy,
            entry.steps[-1],
            seed=derive(trial.seed, "hide"),
            links=entry.links or 3,
            keep_connected=cell.settings["keep_connected"] if connected is None else connected,
            method=_as_method(target) if target else None,
            model=target.told(trial.model) if target else trial.model,
        )
        plan = view.of(plan)
        for step in entry.steps:
            yield state_of(plan.after(step))


def _as_method(target: MethodEntry) -> Method:
    if not target.options:
        return target.method

    def with_options(network: Any, infected: Any, model: Any = None, seed: int = 0) -> Any:
        return locate(network, infected, target.method, model=model, seed=seed, **target.options)

    return with_options


class _View:
    """The seeker's knowledge: a share of the original edges, and every edge added later."""

    def __init__(self, trial: Trial, visible: float) -> None:
        self.start = start = trial.snapshot
        self._unknown: Ints | None = None
        if visible < 1:
            edges = generator(trial.seed, "visible").permutation(start.graph.edges())
            known, unknown = np.split(edges, [round(visible * len(edges))])
            graph = Graph.from_edges(start.graph.n, known[:, 0], known[:, 1])
            self.start = Snapshot(assemble(graph, labels_of(start.network)), start.nodes)
            self._unknown = np.append(np.sort(_keys(unknown)), np.iinfo(np.int64).max)

    def of(self, plan: Plan) -> Plan:
        """`plan` without its edits to edges that the seeker does not know."""
        if (unknown := self._unknown) is None:
            return plan

        def seen(edges: Ints) -> Ints:
            keys = _keys(edges)
            return edges[unknown[np.searchsorted(unknown, keys)] != keys]  # type: ignore[no-any-return]

        moves = [m._replace(added=seen(m.added), removed=seen(m.removed)) for m in moves_of(plan)]
        return Plan(plan.strategy, self.start, plan.source, moves, plan.confederates)


def _keys(edges: Ints) -> Ints:
    keys: Ints = edges.min(axis=1).astype(np.int64) << 32 | edges.max(axis=1)
    return keys


class _Ranker:
    """Ranks the states of one trial. A state that recurs is ranked once."""

    def __init__(self, cell: Cell, trial: Trial) -> None:
        self._evader, self._seed = trial.evader, derive(trial.seed, "seek")
        self._group, self._level = cell.settings["comparison_group"], cell.settings["level"]
        self._methods = [(detector(m.method), m.told(trial.model), m.options) for m in cell.methods]
        self._size = trial.snapshot.graph.n
        self._known: dict[object, list[tuple[int, ...]]] = {}

    def measure(self, state: Snapshot) -> list[tuple[int, ...]]:
        key = (
            hashlib.blake2b(state.graph.edits.tobytes()).digest(),
            tuple(labels_of(state.network).take(np.arange(self._size, state.graph.n))),
        )
        if key not in self._known:
            self._known[key] = list(self._rows(state))
        return self._known[key]

    def _rows(self, state: Snapshot) -> Iterator[tuple[int, ...]]:
        position = int((state.nodes == self._evader).argmax())
        group = None
        if self._group:
            group = np.union1d(comparison_group(state, self._group, self._seed), [position])
            position = int(np.searchsorted(group, position))
        connected = state.subgraph.n_components == 1
        for chosen, model, options in self._methods:
            ranking: Any = chosen.rank(state, model, self._seed, candidates=group, **options)
            verdict = (ABSENT, ABSENT, ABSENT)
            if hasattr(ranking, "suspects"):
                suspects = ranking.suspects(self._level)
                covered = labels_of(state.network)[self._evader] in suspects
                verdict = (len(suspects), covered, bool(ranking.tampered))
            _, ranks, tied = arrays_of(ranking)
            yield ranks[position], tied[position] - 1, connected, *verdict
