"""The unit of work: all trials of one cell on one network. It touches no file."""

from __future__ import annotations

import functools
import pickle
import time
from typing import NamedTuple

import numpy as np

import headwater
from headwater._core.errors import InputError
from headwater._core.notes import collecting_notes
from headwater._core.parallel import showing_progress, threads
from headwater._core.types import Ints
from headwater.network import labels_of
from headwater.study.design._cell import Cell
from headwater.study.engine._draw import trials
from headwater.study.engine._ranks import MEASURES
from headwater.study.engine._trial import measure


class Outcome(NamedTuple):
    """`values` is trials x states x methods x measures; the lists have one item a trial."""

    trials: list[int]
    evaders: list[str]
    infected: list[int]
    values: Ints
    notes: list[str]
    cpu_seconds: float


def run_unit(cell: Cell, replicate: int) -> Outcome:
    started = time.thread_time()
    numbers, evaders, sizes, values = [], [], [], []
    with threads(1), showing_progress(None), collecting_notes() as notes:
        for trial in trials(cell, replicate):
            measured = measure(cell, trial)
            if measured is not None:
                numbers.append(trial.number)
                evaders.append(str(labels_of(trial.snapshot.network)[trial.evader]))
                sizes.append(len(trial.snapshot))
                values.append(measured)
    shape = (len(values), len(cell.states), len(cell.methods), len(MEASURES))
    stacked = np.array(values, np.int32).reshape(shape)
    return Outcome(numbers, evaders, sizes, stacked, notes, time.thread_time() - started)


@functools.lru_cache(maxsize=4)
def _unpacked(cell: bytes) -> Cell:
    result: Cell = pickle.loads(cell)
    return result


def run_packed(version: str, cell: bytes, replicate: int) -> Outcome:
    """`run_unit` on a worker, for a cell that the study's own process packed."""
    if version != headwater.__version__:
        raise InputError(
            f"A worker has headwater {headwater.__version__} and this study runs {version}. "
            "Install the same version on every machine."
        )
    unpacked = _unpacked(cell)
    if unpacked.revisions != unpacked.current_revisions():
        raise InputError(
            "A worker has other revisions of this study's methods, strategies or models. "
            "Install the same version on every machine."
        )
    return run_unit(unpacked, replicate)
