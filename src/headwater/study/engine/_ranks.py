"""Where each method ranks the evader in the states of one trial."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from headwater._core.seeds import derive
from headwater._core.types import Ints, Label
from headwater.detection import (
    Edit,
    Snapshot,
    arrays_of,
    comparison_group,
    detector,
    stacks,
    standings,
)
from headwater.hiding import Plan, moves_of, rank_state, state_of
from headwater.network import NO_EDGES, labels_of
from headwater.study.design._cell import Cell
from headwater.study.engine._draw import Trial

# What is measured for each state and method. The last three are ABSENT without a verdict.
MEASURES = ("rank", "ties", "connected", "suspects", "covered", "tampered")
ABSENT = -1


class Ranker:
    """Ranks the states of one trial, which all come from `start`. One that recurs is ranked once.

    The methods that can score a stack of states wait until `results`, and then take them all.
    """

    def __init__(self, cell: Cell, trial: Trial, start: Snapshot) -> None:
        self._evader, self._seed = trial.evader, derive(trial.seed, "seek")
        self._group, self._level = cell.settings["comparison_group"], cell.settings["level"]
        self._methods = [(m.method, m.told(trial.model), m.options) for m in cell.methods]
        self._together = [
            column
            for column, (method, model, options) in enumerate(self._methods)
            if not options and stacks(method, model)
        ]
        self._start = start
        self._values = np.full((len(cell.states), len(cell.methods), len(MEASURES)), ABSENT)
        self._count = 0
        self._tables: dict[tuple[Label, ...], Ints | None] = {}
        self._known: dict[object, list[tuple[int, ...]]] = {}
        self._waiting: dict[tuple[int, bytes], tuple[Edit, list[int]]] = {}

    def add(self, plan: Plan, steps: Sequence[int]) -> None:
        """Take the states after each of these numbers of steps as the next ones."""
        for step, edit in zip(steps, self._edits(plan, steps), strict=True):
            columns = list(range(len(self._methods)))
            if edit and not 0 < 2 * self._group < len(self._start) + edit.planted:
                key = (edit.planted, edit.edges.tobytes())
                self._waiting.setdefault(key, (edit, []))[1].append(self._count)
                columns = [column for column in columns if column not in self._together]
            if columns:
                state = state_of(plan.after(step))
                self._values[self._count, columns] = self._measure(state, columns)
            self._count += 1

    def results(self) -> Ints:
        """An array of states x methods x `MEASURES`."""
        if self._waiting:
            edits, places = zip(*self._waiting.values(), strict=True)
            position = int((self._start.nodes == self._evader).argmax())
            methods = [self._methods[column][:2] for column in self._together]
            found = standings(self._start, edits, position, methods, self._seed)
            rows = np.concatenate(places)[:, None]
            self._values[rows, self._together, :3] = found.repeat(list(map(len, places)), axis=0)
        return self._values.astype(np.int32)

    def _edits(self, plan: Plan, steps: Sequence[int]) -> Sequence[Edit | None]:
        """Each state as an Edit, if `plan` ties only infected nodes and its new ones sort last."""
        if not self._together or (table := self._positions(plan.confederates)) is None:
            return [None] * len(steps)
        planted, ends, parts = [0], [0], [NO_EDGES]
        for added, removed, new, *_ in moves_of(plan):
            planted.append(planted[-1] + new)
            ends.append(ends[-1] + len(added) + len(removed))
            parts += (added, removed) if len(removed) else (added,)
        edges = table.take(np.concatenate(parts))
        if edges.min(initial=0) < 0:
            return [None] * len(steps)
        return [Edit(planted[step], edges[: ends[step]]) for step in steps]

    def _positions(self, confederates: tuple[Label, ...]) -> Ints | None:
        """Each node's position, or -1; None unless positions follow the nodes' numbers."""
        if confederates not in self._tables:
            labels = labels_of(self._start.network).extended(confederates)
            nodes = np.append(self._start.nodes, np.arange(self._start.graph.n, len(labels)))
            table = np.full(len(labels), -1)
            table[nodes] = np.arange(len(nodes))
            in_order = np.array_equal(labels.in_order(nodes), np.sort(nodes))
            self._tables[confederates] = table if in_order else None
        return self._tables[confederates]

    def _measure(self, state: Snapshot, columns: list[int]) -> list[tuple[int, ...]]:
        planted = np.arange(self._start.graph.n, state.graph.n)
        key = (
            hashlib.blake2b(state.graph.edits.tobytes()).digest(),
            state.onsets.tobytes() if state.evidence else None,
            tuple(labels_of(state.network).take(planted)),
            len(columns),
        )
        if key not in self._known:
            self._known[key] = list(self._rows(state, columns))
        return self._known[key]

    def _rows(self, state: Snapshot, columns: list[int]) -> Iterator[tuple[int, ...]]:
        position = int((state.nodes == self._evader).argmax())
        group = None
        if self._group:
            group = np.union1d(comparison_group(state, self._group, self._seed), [position])
            position = int(np.searchsorted(group, position))
        connected = state.subgraph.n_components == 1
        for column in columns:
            method, model, options = self._methods[column]
            chosen = detector(method)
            ranking: Any = rank_state(chosen, state, model, self._seed, candidates=group, **options)
            verdict = (ABSENT, ABSENT, ABSENT)
            if hasattr(ranking, "suspects"):
                suspects = ranking.suspects(self._level)
                covered = labels_of(state.network)[self._evader] in suspects
                verdict = (len(suspects), covered, bool(ranking.tampered))
            _, ranks, tied = arrays_of(ranking)
            yield ranks[position], tied[position] - 1, connected, *verdict
