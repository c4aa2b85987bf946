"""Several chains, run until they agree."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from headwater._core.jit import in_place
from headwater._core.parallel import in_pieces, progress, showing_progress
from headwater._core.seeds import generator
from headwater._core.types import Floats
from headwater.detection.inference.dated._likelihood import refresh
from headwater.detection.inference.dated._model import Model
from headwater.detection.inference.dated._parameter_moves import draw_infectors, move_parameters
from headwater.detection.inference.dated._parameters import GENERATION, NOISE
from headwater.detection.inference.dated._state import (
    TRACED,
    State,
    Tally,
    empty_tally,
    initial_state,
)
from headwater.detection.inference.dated._time_moves import move_times, stretch_noise

# Chains agree when no probability of being first has a larger standard error between them, and
# no traced quantity a larger split R-hat (Gelman and others 2013).
_MOST_ERROR, _MOST_R_HAT = 0.03, 1.1
_ALARMING_ERROR, _ALARMING_R_HAT = 0.08, 1.5


class Effort(NamedTuple):
    """A run has `iterations` a chain after a warm-up, doubled up to `doublings` times."""

    chains: int
    iterations: int
    doublings: int

    @classmethod
    def default(cls, model: Model) -> Effort:
        """Fewer iterations for more cases, so that cost grows more slowly than the data."""
        size = _size(model)
        iterations = min(max(int(4e4 / math.sqrt(size)), 20), 600)
        return cls(4 if size < 5e6 else 2, iterations, 2 if size < 20_000 else int(size < 5e5))


def _size(model: Model) -> int:
    return 8 * len(model.cases) + len(model.arcs) // 2


@in_place
def iterate(
    model: Model, state: State, tally: Tally, rng: Generator, tuning: float, trace: Floats
) -> None:
    """One iteration for each row of `trace`. While `tuning`, nothing is tallied."""
    cases, weight = state.cases, 0.0 if tuning else 1.0
    refresh(model, state, False)
    for row in range(len(trace)):
        move_times(model, state, rng)
        draw_infectors(model, state, tally, rng, weight)
        origin, generation = cases[state.first[0]]["time"], state.values[GENERATION]
        tally.cases[state.first[0]]["first"] += weight
        for i in range(0 if tuning else len(cases)):
            lead, sums = (cases[i]["time"] - origin) / generation, tally.cases[i]
            sums["early"] += 1 / (1 + 3 * lead) ** 3
            sums["lead"] += lead
            sums["lead2"] += lead * lead
            sums["time"] += cases[i]["time"]
        for k in range(len(state.values)):
            tally.values[k] += weight * state.values[k]
        trace[row, 0] = origin
        trace[row, 1], trace[row, 2] = state.normals[GENERATION], state.normals[NOISE]
        move_parameters(model, state, rng, tuning)
        now = refresh(model, state, row % 2 == 0)
        if row % 2 == 0:
            stretched = stretch_noise(model, state, rng, now)
            state.steps[-1] *= 1 + tuning * (0.7 if stretched else -0.3)


class Chain:
    def __init__(self, model: Model, rng: Generator) -> None:
        self.model, self.rng = model, rng
        self.state, self.tally = initial_state(model, rng), empty_tally(model)
        self.traces: list[Floats] = []
        self.times: list[Floats] = []

    def advance(self, blocks: int, iterations: int, tuning: float) -> None:
        """Run some blocks of iterations, and keep the times after each."""
        for _ in range(blocks):
            trace = np.empty((iterations, TRACED))
            iterate(self.model, self.state, self.tally, self.rng, tuning, trace)
            if not tuning:
                self.traces.append(trace)
                self.times.append(self.state.cases["time"].astype(np.float32))


class Run(NamedTuple):
    """`error` and `r_hat` are the worst of their kinds."""

    chains: list[Chain]
    error: float
    r_hat: float

    @property
    def draws(self) -> int:
        return sum(len(trace) for chain in self.chains for trace in chain.traces)

    @property
    def converged(self) -> bool:
        """Whether the chains' disagreement is too small to matter."""
        return self.error < _ALARMING_ERROR and self.r_hat < _ALARMING_R_HAT


def split_r_hat(traces: Floats) -> Floats:
    """For draws by chain, iteration and quantity: how far the chains' halves are from agreeing."""
    half = traces.shape[1] // 2
    halves = np.concatenate((traces[:, :half], traces[:, -half:]))
    ranks = halves.reshape(-1, traces.shape[2]).argsort(axis=0).argsort(axis=0)
    ranks = ranks.reshape(halves.shape)
    within = ranks.var(axis=1, ddof=1).mean(axis=0)
    r_hat: Floats = np.sqrt(1 - 1 / half + ranks.mean(axis=1).var(axis=0, ddof=1) / within)
    return r_hat


def run_chains(model: Model, seed: int, effort: Effort) -> Run:
    """Warm the chains up, then run them until they agree or the effort is spent."""
    chains = [Chain(model, generator(seed, "chain", k)) for k in range(effort.chains)]
    block = max(2, effort.iterations // 40)
    blocks = effort.iterations // block
    _advance(chains, blocks // 2, block, 0.2, "Warming up")
    for doubling in range(effort.doublings + 1):
        _advance(chains, blocks << max(doubling - 1, 0), block, 0.0, "Sampling outbreaks")
        traces = np.array([np.concatenate(chain.traces) for chain in chains])
        firsts = np.array([chain.tally.cases["first"] for chain in chains]) / traces.shape[1]
        error = float(firsts.std(axis=0, ddof=1).max()) / math.sqrt(len(chains))
        r_hat = float(split_r_hat(traces).max())
        if error < _MOST_ERROR and r_hat < _MOST_R_HAT:
            break
    return Run(chains, error, r_hat)


def _advance(chains: list[Chain], blocks: int, block: int, tuning: float, title: str) -> None:
    """Advance all chains side by side, in stages that are short enough for a prompt Ctrl-C."""
    cost = 150.0 * _size(chains[0].model) * block
    stage = max(1, int(1e8 / cost))
    with progress(title, blocks) as advance, showing_progress(None):
        for done in range(0, blocks, stage):
            count = min(stage, blocks - done)

            def work(start: int, stop: int, count: int = count) -> None:
                for chain in chains[start:stop]:
                    chain.advance(count, block, tuning)

            for _ in in_pieces(work, len(chains), cost=cost * count, title=title):
                pass
            advance(count)
