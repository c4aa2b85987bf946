"""Where each method ranks the evader in the states of one trial."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from headwater._core.seeds import derive
from headwater.detection import Snapshot, arrays_of, comparison_group, detector
from headwater.hiding import rank_state
from headwater.network import labels_of
from headwater.study.design._cell import Cell
from headwater.study.engine._draw import Trial

# What is measured for each state and method. The last three are ABSENT without a verdict.
MEASURES = ("rank", "ties", "connected", "suspects", "covered", "tampered")
ABSENT = -1


class Ranker:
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
            state.onsets.tobytes() if state.evidence else None,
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
            ranking: Any = rank_state(chosen, state, model, self._seed, candidates=group, **options)
            verdict = (ABSENT, ABSENT, ABSENT)
            if hasattr(ranking, "suspects"):
                suspects = ranking.suspects(self._level)
                covered = labels_of(state.network)[self._evader] in suspects
                verdict = (len(suspects), covered, bool(ranking.tampered))
            _, ranks, tied = arrays_of(ranking)
            yield ranks[position], tied[position] - 1, connected, *verdict
