"""The fast way through a large edge list: one pass that splits lines and numbers names.

It takes only rows that are plainly in order. At any other it gives up, and the row-by-row reader,
which is its twin, reads the file or words the error.
"""

from __future__ import annotations

import numpy as np

from headwater._core.jit import inline, kernel
from headwater._core.types import Ints
from headwater.io.edges._parsed import Parsed
from headwater.io.tables._names import clean_name
from headwater.io.tables._table import EdgeLayout

_TAB, _LF, _CR, _SPACE, _QUOTE, _HASH, _PERCENT = b'\t\n\r "#%'
_BATCH = 2**12  # names split before any is looked up, so that the cache misses overlap
_SHORT = 7  # a name of up to this many bytes is its own key
_ONE = np.uint64(1)
_LOW = 2**32 - 1
_MIX = np.uint64(0x9E3779B97F4A7C15)
_PLAIN = bytes([_CR, *range(_SPACE + 1, 127)]).replace(b'"', b"")  # which need no cleaning


@kernel
def _split(
    text: Ints, start_at: int, delimiter: int, width: int, left: int, right: int, spans: Ints
) -> tuple[int, int]:
    """Fill `spans` with the two names of each row from `start_at` on. `text` ends in a LF.

    Returns where it stopped and the number of names, which is -1 if a row is out of order.
    """
    spaces = delimiter == _SPACE
    other = _TAB if spaces else delimiter
    pad = _SPACE if delimiter == _TAB else _TAB
    at, count = np.uint64(start_at), 0  # unsigned, so that no index is tested for being negative
    while at < np.uint64(len(text)) and count < len(spans):
        while text[at] == _SPACE:
            at += _ONE
        if text[at] == _HASH or text[at] == _PERCENT:
            if text[at + _ONE] != _SPACE:
                return 0, -1
            while text[at] != _LF:
                if text[at] == delimiter and not spaces:
                    return 0, -1
                at += _ONE
        cells = filled = ends = 0
        while True:
            while text[at] == _SPACE or text[at] == pad:
                at += _ONE
            if spaces and text[at] == _LF:
                break
            start = at
            if text[at] == _QUOTE:
                at += _ONE
                while text[at] != _QUOTE or text[at + _ONE] == _QUOTE:
                    if text[at] == _LF:
                        return 0, -1
                    at += _ONE + np.uint64(text[at] == _QUOTE)
                at += _ONE
                stop = at
                while not spaces and (text[at] == _SPACE or text[at] == pad):
                    at += _ONE
                if text[at] != delimiter and text[at] != other and text[at] != _LF:
                    return 0, -1
            else:
                while text[at] != delimiter and text[at] != other and text[at] != _LF:
                    at += _ONE
                stop = at
            if stop > start:
                filled += 1
                if (cells == left) | (cells == right):
                    slot = np.uint64(count + (cells == right))
                    spans[slot, 0], spans[slot, 1] = start, stop
                    ends += 1
            cells += 1
            if text[at] == _LF:
                break
            at += _ONE
        at += _ONE
        if filled:
            if ends != 2 or cells != width:
                return 0, -1
            count += 2
    return int(np.int64(at)), count


@kernel
def _number(
    words: Ints, spans: Ints, table: Ints, pool: Ints, known: int, used: int, out: Ints
) -> tuple[int, int]:
    """Put each span's number in `out`. Returns how many names are known and how much pool is used.

    ``words[i]`` is the eight bytes from byte ``i`` of the text on, and `pool` is a like view of
    the names met so far, each ended by a CR, which the text never holds. A row of `table` holds a
    key, and ``number << 32 | place in the pool``.
    """
    mask = len(table) - 1
    keys = np.empty(len(spans), np.int64)
    for i in range(len(spans)):
        start, size = spans[i, 0], spans[i, 1] - spans[i, 0]
        if size <= _SHORT:
            at = min(start, len(words) - 1)  # the last word serves the last few bytes too
            word = words[np.uint64(at)] >> np.uint64(8 * (start - at))
            keys[i] = word & np.uint64((1 << 8 * size) - 1) | np.uint64(size << 56)
        else:
            key = words[start + size - 8] * _MIX + np.uint64(size)
            for at in range(start, start + size - 8, 8):
                key = (key ^ key >> np.uint64(29) ^ words[np.uint64(at)]) * _MIX
            keys[i] = key | np.uint64(1 << 63)
    # These two loops only warm the cache. They hardly branch, so many loads run at once.
    for i in range(len(spans)):
        out[i] = table[np.uint64(_slot(keys[i], mask)), 1]
    for i in range(len(spans)):
        if keys[i] < 0:
            kept = np.uint64(out[i] & _LOW)
            out[i] = pool[kept] ^ pool[kept + np.uint64(spans[i, 1] - spans[i, 0])]
    for i in range(len(spans)):
        start, size = spans[i, 0], spans[i, 1] - spans[i, 0]
        slot = _slot(keys[i], mask)
        while table[slot, 0] != 0:
            if table[slot, 0] == keys[i]:
                if keys[i] > 0:
                    break
                kept = table[slot, 1] & _LOW
                differ = words[start + size - 8] ^ pool[kept + size - 8]
                for at in range(0, size - 8, 8):
                    differ |= words[np.uint64(start + at)] ^ pool[np.uint64(kept + at)]
                if differ == 0 and pool[kept + size] & np.uint64(255) == _CR:
                    break
            slot = (slot + 1) & mask
        if table[slot, 0] == 0:
            table[slot, 0], table[slot, 1] = keys[i], known << 32 | used
            if size <= _SHORT:
                pool[used] = keys[i]
            else:
                for at in range(0, size - 8, 8):
                    pool[used + at] = words[start + at]
                pool[used + size - 8] = words[start + size - 8]
            pool[used + size] = _CR
            known, used = known + 1, used + size + 1
        out[i] = table[slot, 1] >> 32
    return known, used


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


def _as_words(text: Ints) -> Ints:
    return np.ndarray(len(text) - 7, "<u8", text, strides=(1,))


def _unquoted(cell: str) -> str:
    return clean_name(cell[1:-1].replace('""', '"') if cell[0] == '"' else cell)


def scan_edges(data: bytes, delimiter: str, layout: EdgeLayout) -> Parsed | None:
    """The edges of the text `data`, or None if any row needs the row-by-row reader."""
    at = 0
    for _ in range(layout.start - 1):
        at = data.index(b"\n", at) + 1
    data += b"" if data.endswith(b"\n") else b"\n"
    text = np.frombuffer(data, np.uint8)
    if len(data) < 8:
        return None
    # These are as long as they could need to be; pages that are never written cost nothing.
    ends, pool = np.empty(2 * data.count(b"\n") + 2, np.int32), np.zeros(len(data) + 16, np.uint8)
    words, pool_words = _as_words(text), _as_words(pool)
    table = np.zeros((4 * _BATCH, 2), np.int64)
    spans = np.empty((_BATCH, 2), np.int64)
    known = used = done = 0
    while at < len(text):
        at, count = _split(text, at, ord(delimiter), layout.width, *layout.ends, spans)
        if count < 0:
            return None
        if 2 * (known + count) > len(table):
            old, table = table, np.zeros((2 * len(table), 2), np.int64)
            _rehash(old, table)
        out = ends[done : done + count]
        known, used = _number(words, spans[:count], table, pool_words, known, used, out)
        done += count
    spelled = pool[:used].tobytes()
    parsed = Parsed.of(spelled.decode().split("\r")[:-1], ends[:done])
    if spelled.translate(None, _PLAIN):
        parsed.names = list(map(_unquoted, parsed.names))
        parsed = parsed.merged()
    # An empty name, a rule or a second header is for the row-by-row reader to judge.
    odd = b"---" in spelled or b"===" in spelled or "" in parsed.names
    if odd or (layout.header and all(layout.header[end] in parsed.names for end in layout.ends)):
        return None
    return parsed
