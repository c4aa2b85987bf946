"""Sets of up to 256 sources as one row of four words, and counting them by source."""

from __future__ import annotations

import numpy as np

from headwater._core.jit import inline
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
                members = load_set(sets, row)
                a = a + (members & _NIBBLE_ONES)
                b = b + (members >> 1 & _NIBBLE_ONES)
                c = c + (members >> 2 & _NIBBLE_ONES)
                d = d + (members >> 3 & _NIBBLE_ONES)
                row += step
            for low, nibbles in enumerate((a, b, c, d)):
                store(scratch, low, load_set(scratch, low) + (nibbles & _LOW_NIBBLES))
                store(scratch, low + 4, load_set(scratch, low + 4) + (nibbles >> 4 & _LOW_NIBBLES))
        for member in range(np.uint64(size)):
            counts[member] += as_bytes[member]
