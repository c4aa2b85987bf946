"""The fast way through a large edge list: one pass that splits lines and numbers names.

It takes only rows that are plainly in order. At any other it gives up, and the row-by-row reader,
which is its twin, reads the file or words the error.
"""

from __future__ import annotations

import re

import numpy as np

from headwater._core.jit import inline, kernel
from headwater._core.types import Ints
from headwater.io._names import clean_name
from headwater.io._parsed import Parsed
from headwater.io._table import EdgeLayout

_TAB, _LF, _CR, _SPACE, _QUOTE, _HASH, _PERCENT = b'\t\n\r "#%'
_BATCH = 2**13  # names split before any is looked up, so that the cache misses overlap
_SHORT = 7  # a name of up to this many bytes is its own key
_MIX = np.uint64(0x9E3779B97F4A7C15)
_NEEDS_CLEANING = re.compile(rb"[^!#-~\r]")


@inline
def _byte(text: Ints, at: int) -> int:
    return int(text[np.uint64(at)]) if at < len(text) else _LF


@kernel
def _split(
    text: Ints, at: int, delimiter: int, width: int, left: int, right: int, spans: Ints
) -> tuple[int, int]:
    """Fill `spans` with the two names of each row from `at` on.

    Returns where it stopped and the number of names, which is -1 if a row is out of order.
    """
    spaces = delimiter == _SPACE
    other = _TAB if spaces else delimiter
    pad = _SPACE if delimiter == _TAB else _TAB
    count = 0
    while at < len(text) and count < len(spans):
        while _byte(text, at) == _SPACE:
            at += 1
        if _byte(text, at) == _HASH or _byte(text, at) == _PERCENT:
            if _byte(text, at + 1) != _SPACE:
                return at, -1
            while _byte(text, at) != _LF:
                at += 1
        cells = filled = ends = 0
        while True:
            byte = _byte(text, at)
            while byte in (_SPACE, pad):
                at += 1
                byte = _byte(text, at)
            if spaces and byte == _LF:
                break
            start = stop = at
            if byte == _QUOTE:
                at += 1
                while _byte(text, at) != _QUOTE or _byte(text, at + 1) == _QUOTE:
                    if _byte(text, at) == _LF:
                        return at, -1
                    at += 2 if _byte(text, at) == _QUOTE else 1
                at += 1
                stop = at
                while not spaces and _byte(text, at) in (_SPACE, pad):
                    at += 1
                byte = _byte(text, at)
                if byte != delimiter and byte != other and byte != _LF:
                    return at, -1
            else:
                while byte != delimiter and byte != other and byte != _LF:
                    at += 1
                    byte = _byte(text, at)
                stop = at
            if stop > start:
                filled += 1
                if cells in (left, right):
                    slot = count + (cells == right)
                    spans[slot, 0], spans[slot, 1] = start, stop
                    ends += 1
            cells += 1
            if byte == _LF:
                break
            at += 1
        at += 1
        if filled:
            if ends != 2 or cells != width:
                return at, -1
            count += 2
    return at, count


@kernel
def _number(
    text: Ints, spans: Ints, table: Ints, pool: Ints, starts: Ints, known: int, out: Ints
) -> int:
    """Put each span's number in `out`, adding new names to `pool`. Returns how many are known.

    A row of `table` holds a key and a number. Name ``i`` starts at ``pool[starts[i]]`` and ends
    in a CR, which the text never holds.
    """
    mask = len(table) - 1
    keys = np.empty(len(spans), np.int64)
    for i in range(len(spans)):
        start, stop = spans[i, 0], spans[i, 1]
        key = np.uint64(stop - start)
        if stop - start <= _SHORT:
            for at in range(start, stop):
                key = key << np.uint64(8) | np.uint64(text[np.uint64(at)])
        else:
            for at in range(start, stop):
                key = (key ^ np.uint64(text[np.uint64(at)])) * _MIX
            key |= np.uint64(1 << 63)
        keys[i] = key
    for i in range(len(spans)):  # no branch here, so many loads are under way at once
        slot = _slot(keys[i], mask)
        out[i] = table[slot, 1] if table[slot, 0] == keys[i] else -1
    for i in range(len(spans)):
        if keys[i] > 0 and out[i] >= 0:
            continue
        start, size = spans[i, 0], spans[i, 1] - spans[i, 0]
        slot = _slot(keys[i], mask)
        while table[slot, 0] != 0:
            if table[slot, 0] == keys[i]:
                if keys[i] > 0:
                    break
                kept, same = starts[table[slot, 1]], 0
                while same < size and pool[np.uint64(kept + same)] == text[np.uint64(start + same)]:
                    same += 1
                if same == size and pool[kept + size] == _CR:
                    break
            slot = (slot + 1) & mask
        if table[slot, 0] == 0:
            table[slot, 0], table[slot, 1] = keys[i], known
            for j in range(size):
                pool[starts[known] + j] = text[start + j]
            pool[starts[known] + size] = _CR
            starts[known + 1] = starts[known] + size + 1
            known += 1
        out[i] = table[slot, 1]
    return known


@inline
def _slot(key: int, mask: int) -> int:
    mixed = np.uint64(key) * _MIX
    return int(np.int64((mixed ^ mixed >> np.uint64(32)) * _MIX >> np.uint64(32)) & mask)


@kernel
def _rehash(old: Ints, table: Ints) -> None:
    mask = len(table) - 1
    for i in range(len(old)):
        if old[i, 0] != 0:
            slot = _slot(old[i, 0], mask)
            while table[slot, 0] != 0:
                slot = (slot + 1) & mask
            table[slot, 0], table[slot, 1] = old[i, 0], old[i, 1]


def _unquoted(cell: str) -> str:
    return clean_name(cell[1:-1].replace('""', '"') if cell[0] == '"' else cell)


def scan_edges(data: bytes, delimiter: str, layout: EdgeLayout) -> Parsed | None:
    """The edges of the text `data`, or None if any row needs the row-by-row reader."""
    at = 0
    for _ in range(layout.start - 1):
        at = data.index(b"\n", at) + 1
    text = np.frombuffer(data, np.uint8)
    most = 2 * min(data.count(b"\n") + 1, len(data) // 3 + 1)
    # These are as long as they could need to be; pages that are never written cost nothing.
    ends, pool = np.empty(most, np.int32), np.empty(len(text) + 1, np.uint8)
    starts = np.zeros(2 * _BATCH + 1, np.int64)
    table = np.zeros((4 * _BATCH, 2), np.int64)
    spans = np.empty((_BATCH, 2), np.int64)
    known = done = 0
    while at < len(text):
        at, count = _split(text, at, ord(delimiter), layout.width, *layout.ends, spans)
        if count < 0:
            return None
        if 2 * (known + count) > len(table):
            old, table = table, np.zeros((2 * len(table), 2), np.int64)
            _rehash(old, table)
            starts = np.resize(starts, len(table) // 2 + 1)
        known = _number(text, spans[:count], table, pool, starts, known, ends[done : done + count])
        done += count
    spelled = pool[: starts[known]].tobytes()
    parsed = Parsed.of(spelled.decode().split("\r")[:-1], ends[:done])
    if _NEEDS_CLEANING.search(spelled):
        parsed.names = list(map(_unquoted, parsed.names))
        parsed = parsed.merged()
    # An empty name, a rule or a second header is for the row-by-row reader to judge.
    odd = b"---" in spelled or b"===" in spelled or "" in parsed.names
    if odd or (layout.header and all(layout.header[end] in parsed.names for end in layout.ends)):
        return None
    return parsed
