"""Sets of up to 256 sources as one row of four words, and counting them by source."""

from __future__ import annotations

from typing import Any

import numpy as np

from headwater._core.jit import inline, uncompiled
from headwater._core.simd import filled, loader, store
from headwater._core.types import Ints

WIDTH = 256
load_set = loader(4)

_NIBBLE_ONES = np.uint64(0x1111111111111111)
_LOW_NIBBLES = np.uint64(0x0F0F0F0F0F0F0F0F)


@inline
def add_member(sets: Ints, row: int, member: int) -> None:
    """Put `member` (0..255) in a row. The bit is chosen so that `tally` needs no shuffle."""
    bit = 8 * (member % 32) + member // 32
    sets[4 * row + bit // 64] |= np.uint64(1) << np.uint64(bit % 64)


def _prefixes() -> Ints:
    """Row ``m`` holds the members below ``m``."""
    table = np.zeros(4 * (WIDTH + 1), np.uint64)
    for member in range(WIDTH):
        uncompiled(add_member)(table, member + 1, member)
    return np.bitwise_or.accumulate(table.reshape(-1, 4)).ravel()


_BELOW = _prefixes()


@inline
def members(start: int, stop: int) -> Any:
    """The set of those of ``start..stop-1`` that lie in 0..255."""
    return load_set(_BELOW, min(stop, WIDTH)) ^ load_set(_BELOW, max(start, 0))


@inline
def spanned(bounds: Ints, start: int, stop: int) -> tuple[int, int]:
    """The range of the states that own the positions ``start..stop-1``."""
    low = 0
    while bounds[low + 1] <= start:
        low += 1
    high = low + 1
    while bounds[high] < stop:
        high += 1
    return low, high


@inline
def tally(
    sets: Ints, start: int, stop: int, step: int, scratch: Ints, counts: Ints, size: int
) -> None:
    """Add to ``counts[m]`` the number of rows in ``range(start, stop, step)`` that hold ``m``.

    Only members below `size` count. Sums run in nibbles for 15 rows, then in bytes for 255.
    `scratch` has 32 words.
    """
    zero = filled(load_set(scratch, 0), 0)
    as_bytes = scratch.view(np.uint8)
    row = start
    while row < stop:
        for plane in range(8):
            store(scratch, plane, zero)
        byte_stop = min(stop, row + 255 * step)
        while row < byte_stop:
            a = b = c = d = zero
            nibble_stop = min(byte_stop, row + 15 * step)
            while row < nibble_stop:
                held = load_set(sets, row)
                a = a + (held & _NIBBLE_ONES)
                b = b + (held >> 1 & _NIBBLE_ONES)
                c = c + (held >> 2 & _NIBBLE_ONES)
                d = d + (held >> 3 & _NIBBLE_ONES)
                row += step
            for low, nibbles in enumerate((a, b, c, d)):
                store(scratch, low, load_set(scratch, low) + (nibbles & _LOW_NIBBLES))
                store(scratch, low + 4, load_set(scratch, low + 4) + (nibbles >> 4 & _LOW_NIBBLES))
        for member in range(np.uint64(size)):
            counts[member] += as_bytes[member]
