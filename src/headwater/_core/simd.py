"""Explicit vector values for kernels.

A vector is a fixed number of 64-bit lanes held in registers; LLVM lowers it to whatever the
processor has (AVX2, AVX-512, NEON). Vectors support ``| & ^ + * /`` with each other and ``>>`` with
an integer. They are loaded from and stored to flat arrays by *row*: row ``r`` of a vector with 8
lanes is ``array[8 * r : 8 * r + 8]``. Nothing checks bounds.

Each operation is defined here on small NumPy arrays, which is what a kernel's plain form runs.
`jit._vectors` has its instructions.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from headwater._core.jit import Operation, inline


def loader(lanes: int) -> Callable[..., Any]:
    """A function ``load(array, row)`` for vectors of this many lanes."""

    def load(array: Any, row: int) -> Any:
        start = lanes * int(row)
        return array[start : start + lanes].copy()

    return Operation(load, lanes)


@Operation
def store(array: Any, row: int, vector: Any) -> None:
    start = len(vector) * int(row)
    array[start : start + len(vector)] = vector


@Operation
def store_at(array: Any, start: int, vector: Any) -> None:
    """Store with the first lane at the index `start`."""
    array[start : start + len(vector)] = vector


@Operation
def filled(like: Any, value: Any) -> Any:
    """A vector of the same type with `value` in each lane."""
    vector = np.empty_like(like)
    vector.fill(value)
    return vector


@Operation
def where(test: Any, yes: Any, no: Any) -> Any:
    """`yes` in the lanes where `test` is above 0, `no` in the others."""
    return np.where(test > 0, yes, no)


@Operation
def any_lane(vector: Any) -> bool:
    """Whether any lane is above 0."""
    return bool(np.count_nonzero(vector > 0))


@Operation
def lane_sum(vector: Any) -> Any:
    """The sum of a vector of floats: one half is added to the other until one lane is left."""
    while len(vector) > 1:
        vector = vector[: len(vector) // 2] + vector[len(vector) // 2 :]
    return float(vector[0])


@Operation
def bit_count(vector: Any) -> int:
    """The number of set bits in a vector of integers."""
    return int.from_bytes(vector.tobytes()).bit_count()


@Operation
def lowest_bit(word: Any) -> int:
    """The position of the lowest set bit of a 64-bit integer that is not 0."""
    return (int(word) & -int(word)).bit_length() - 1


@inline
def aligned(size: int, dtype: Any) -> Any:
    """An uninitialised array of `size` 8-byte items that starts on a cache line."""
    spare = np.empty(size + 8, dtype)
    start = np.int64(spare.ctypes.data) // -8 & 7
    return spare[start : start + size]
