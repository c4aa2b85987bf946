"""One trial: hide in each way, and rank the evader in each state under each method."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from headwater._core.seeds import derive, generator
from headwater._core.types import Ints
from headwater.detection import Snapshot
from headwater.hiding import Move, Plan, edge_keys, edited_evidence, make_plan, moves_of
from headwater.network import Graph, assemble, labels_of
from headwater.study.design._cell import Cell
from headwater.study.engine._draw import Trial
from headwater.study.engine._ranks import Ranker


def measure(cell: Cell, trial: Trial) -> Ints | None:
    """An array of states x methods x `MEASURES`; None if no node is at `hider_distance`."""
    hider = _hider(trial, cell.settings["hider_distance"])
    if hider is None:
        return None
    view = _View(trial, cell.settings["visible_edges"])
    ranker = Ranker(cell, trial, view.start)
    ranker.add(Plan("none", view.start, None, ()), [0])
    for plan, steps in _plans(cell, trial, hider):
        ranker.add(view.of(plan), steps)
    return ranker.results()


def _hider(trial: Trial, distance: int) -> int | None:
    if distance == 0:
        return trial.evader
    nodes = trial.snapshot.nodes
    near = nodes[trial.snapshot.graph.distances(trial.evader)[nodes] == distance]
    return int(generator(trial.seed, "hider").choice(near)) if len(near) else None


def _plans(cell: Cell, trial: Trial, hider: int) -> Iterator[tuple[Plan, Sequence[int]]]:
    """Each strategy's plan, and the steps after which to rank."""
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
            method=target.method if target else None,
            options=target.options if target else None,
            model=target.told(trial.model) if target else trial.model,
        )
        yield plan, entry.steps


class _View:
    """The seeker's knowledge: a share of the original edges, and every edge added later."""

    def __init__(self, trial: Trial, visible: float) -> None:
        self.start = start = trial.snapshot
        self._unknown: Ints | None = None
        if visible < 1:
            edges = generator(trial.seed, "visible").permutation(start.graph.edges())
            known, unknown = np.split(edges, [round(visible * len(edges))])
            graph = Graph.from_edges(start.graph.n, known[:, 0], known[:, 1])
            network = assemble(graph, labels_of(start.network))
            seen = (
                edited_evidence(start, network, [Move(removed=unknown)]) if start.evidence else None
            )
            self.start = Snapshot(network, start.nodes, seen)
            self._unknown = np.append(np.sort(edge_keys(unknown)), np.iinfo(np.int64).max)

    def of(self, plan: Plan) -> Plan:
        """`plan` without its edits to edges that the seeker does not know."""
        if (unknown := self._unknown) is None:
            return plan

        def seen(edges: Ints) -> Ints:
            keys = edge_keys(edges)
            return edges[unknown[np.searchsorted(unknown, keys)] != keys]  # type: ignore[no-any-return]

        moves = [m._replace(added=seen(m.added), removed=seen(m.removed)) for m in moves_of(plan)]
        return Plan(plan.strategy, self.start, plan.source, moves, plan.confederates)
