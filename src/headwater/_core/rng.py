"""Random numbers inside kernels: SplitMix64, with the state passed in and out as a value."""

from __future__ import annotations

import numpy as np

from headwater._core.jit import inline

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


@inline
def _mix(z: np.uint64) -> np.uint64:
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@inline
def stream(seed: int, key: int) -> np.uint64:
    """The starting state of stream number `key` under `seed`."""
    return _mix(_mix(np.uint64(seed) + _GOLDEN) + np.uint64(key) * _GOLDEN)


@inline
def next_bits(state: np.uint64) -> tuple[np.uint64, np.uint64]:
    """The next state and 64 random bits."""
    state = state + _GOLDEN
    return state, _mix(state)


@inline
def next_uniform(state: np.uint64) -> tuple[np.uint64, float]:
    """The next state and a uniform number in [0, 1)."""
    state, bits = next_bits(state)
    return state, np.int64(bits >> np.uint64(11)) * 2.0**-53


@inline
def next_high_bits(state: np.uint64) -> np.uint64:
    """The next state of a cheaper generator (Knuth's 64-bit LCG). Its high bits are the draw."""
    return state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
