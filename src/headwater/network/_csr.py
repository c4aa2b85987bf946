"""Kernels over compressed sparse rows.

Throughout Headwater `indptr` is int64, `indices` is int32, each edge stands in both of its rows,
and rows are sorted. An edit is a sorted array of keys ``row << 32 | column`` to toggle.
"""

from __future__ import annotations

import numpy as np

from headwater._core.jit import kernel
from headwater._core.types import Ints


def distinct(ordered: Ints) -> Ints:
    """A sorted array without its repeats."""
    keep = np.empty(len(ordered), np.bool_)
    keep[:1] = True
    np.not_equal(ordered[1:], ordered[:-1], out=keep[1:])
    return ordered[keep]


@kernel
def with_flips(keys: Ints, edges: Ints) -> Ints:
    """`keys`, then the keys for both directions of `edges` (k x 2)."""
    out = np.empty(len(keys) + 2 * len(edges), np.int64)
    for i in range(len(keys)):
        out[i] = keys[i]
    for i in range(len(edges)):
        out[len(keys) + 2 * i] = edges[i, 0] << 32 | edges[i, 1]
        out[len(keys) + 2 * i + 1] = edges[i, 1] << 32 | edges[i, 0]
    return out


@kernel
def odd_ones(ordered: Ints) -> Ints:
    """The values that a sorted array holds an odd number of times. Overwrites the array."""
    kept = 0
    for value in ordered:
        if kept and ordered[kept - 1] == value:
            kept -= 1
        else:
            ordered[kept] = value
            kept += 1
    return ordered[:kept]


@kernel
def edited_rows(toggled: Ints) -> Ints:
    """The rows that an edit touches, ascending."""
    rows, count = np.empty(len(toggled), np.int32), 0
    for key in toggled:
        if count == 0 or rows[count - 1] != key >> 32:
            rows[count] = key >> 32
            count += 1
    return rows[:count]


@kernel
def gather(indptr: Ints, indices: Ints, toggled: Ints, nodes: Ints) -> tuple[Ints, Ints]:
    """The rows of `nodes` after the edit. A node past the last row starts with none."""
    n = len(indptr) - 1
    room = len(toggled)
    for v in nodes:
        if v < n:
            room += indptr[v + 1] - indptr[v]
    starts = np.zeros(len(nodes) + 1, np.int64)
    out = np.empty(room, np.int32)
    filled = 0
    for i in range(len(nodes)):
        v = np.int64(nodes[i])
        at, end = (indptr[v], indptr[v + 1]) if v < n else (0, 0)
        edit, high = 0, len(toggled)
        while edit < high:
            middle = (edit + high) // 2
            if toggled[middle] >> 32 < v:
                edit = middle + 1
            else:
                high = middle
        while edit < len(toggled) and toggled[edit] >> 32 == v:
            w = toggled[edit] & 0xFFFFFFFF
            while at < end and indices[at] < w:
                out[filled] = indices[at]
                filled += 1
                at += 1
            if at < end and indices[at] == w:
                at += 1
            else:
                out[filled] = w
                filled += 1
            edit += 1
        for rest in range(at, end):
            out[np.uint64(filled)] = indices[np.uint64(rest)]
            filled += 1
        starts[i + 1] = filled
    return starts, out[:filled]


@kernel
def splice(
    indptr: Ints, indices: Ints, n: int, nodes: Ints, starts: Ints, rows: Ints
) -> tuple[Ints, Ints]:
    """A copy with `n` rows in which the ascending `nodes` have the given rows."""
    old_n = len(indptr) - 1
    new_indptr = np.zeros(n + 1, np.int64)
    out = np.empty(len(indices) + len(rows), np.int32)
    filled = 0
    first = 0
    for i in range(len(nodes) + 1):
        stop = nodes[i] if i < len(nodes) else n
        low, high = min(first, old_n), min(stop, old_n)
        kept, target = indices[indptr[low] : indptr[high]], out[filled:]
        for j in range(len(kept)):
            target[j] = kept[j]
        ends, new_ends, shift = (
            indptr[low + 1 : high + 1],
            new_indptr[low + 1 :],
            filled - indptr[low],
        )
        for j in range(len(ends)):
            new_ends[j] = ends[j] + shift
        filled += len(kept)
        for v in range(max(first, high), stop):
            new_indptr[v + 1] = filled
        if i < len(nodes):
            for j in range(starts[i], starts[i + 1]):
                out[filled] = rows[j]
                filled += 1
            new_indptr[stop + 1] = filled
        first = stop + 1
    return new_indptr, out[:filled]


@kernel
def restrict(starts: Ints, rows: Ints, nodes: Ints) -> tuple[Ints, Ints]:
    """Keep only the entries that are among `nodes`, renumbered by position.

    A hash table stands in for an array over the network, so the cost follows `nodes` alone.
    """
    k = len(nodes)
    bits = 3
    while 1 << bits < 4 * k:
        bits += 1
    mask = (1 << bits) - 1
    table = np.full(mask + 1, -1, np.int32)
    for i in range(k):
        slot = (nodes[i] * 2654435769 & 0xFFFFFFFF) >> (32 - bits)
        while table[slot] >= 0:
            slot = (slot + 1) & mask
        table[slot] = i
    indptr = np.zeros(k + 1, np.int64)
    found = np.empty(len(rows), np.int32)
    filled = 0
    for i in range(k):
        for j in range(starts[i], starts[i + 1]):
            w = rows[j]
            slot = (w * 2654435769 & 0xFFFFFFFF) >> (32 - bits)
            while table[slot] >= 0 and nodes[table[slot]] != w:
                slot = (slot + 1) & mask
            if table[slot] >= 0:
                found[filled] = table[slot]
                filled += 1
        indptr[i + 1] = filled
    # The graph is symmetric, so transposing it sorts its rows.
    cursor = indptr.copy()
    indices = np.empty(filled, np.int32)
    for i in range(k):
        for j in range(indptr[i], indptr[i + 1]):
            indices[cursor[found[j]]] = i
            cursor[found[j]] += 1
    return indptr, indices


@kernel
def components(indptr: Ints, indices: Ints) -> tuple[Ints, Ints, Ints]:
    """Each node's component, the nodes in breadth-first order, and where each component starts."""
    n = len(indptr) - 1
    member = np.full(n, -1, np.int32)
    order = np.empty(n, np.int32)
    starts = np.zeros(n + 1, np.int64)
    count = head = tail = 0
    for root in range(n):
        if member[root] >= 0:
            continue
        member[root] = count
        order[tail] = root
        tail += 1
        while head < tail:
            v = order[head]
            head += 1
            for j in range(indptr[v], indptr[v + 1]):
                w = indices[np.uint64(j)]
                if member[np.uint32(w)] < 0:
                    member[w] = count
                    order[tail] = w
                    tail += 1
        count += 1
        starts[count] = tail
    return member, order, starts[: count + 1]


@kernel
def distances(indptr: Ints, indices: Ints, root: int) -> Ints:
    """Hops from `root` to each node; -1 where there is no path."""
    hops = np.full(len(indptr) - 1, -1, np.int32)
    queue = np.empty(len(hops), np.int32)
    hops[root] = 0
    queue[0] = root
    head, tail = 0, 1
    while head < tail:
        v = queue[head]
        head += 1
        for w in indices[indptr[v] : indptr[v + 1]]:
            if hops[w] < 0:
                hops[w] = hops[v] + 1
                queue[tail] = w
                tail += 1
    return hops
