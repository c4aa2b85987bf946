"""SI cascades from every candidate at once, through shared random worlds.

A *world* settles, for each round and each edge, whether an attempt to infect
along it would succeed. The cascade from any one node in such a world has exactly the SI
distribution. So a world is drawn once, as far as any infected node reaches, and 256 candidates at
a time spread through it as bits.

In a world, nodes have *slots* in the order they are first reached, the infected nodes first. An
edge between two infected nodes is *inner*. One draw serves both its directions, because in any
one cascade at most one of them can matter in a round.

The states of a stack differ only in their inner edges, so they share the rest of each world, and
the 256 candidates may belong to several states.
"""

from __future__ import annotations

import functools
import math
from typing import TypeGuard

import numpy as np

from headwater._core.jit import inline, kernel
from headwater._core.rng import next_high_bits, stream
from headwater._core.simd import aligned, store, store_at
from headwater._core.types import Floats, Ints
from headwater.detection.centralities._bitsets import WIDTH, load_set, members, spanned, tally
from headwater.diffusion import SI, Model

_TABLE_BITS = 12
_SLOT = np.uint64(32)
_MOST_ROUNDS = 200  # a world takes room for each round, even once nothing is left to infect


def shares_worlds(model: Model | None) -> TypeGuard[SI]:
    return isinstance(model, SI) and model.p > 0 and model.rounds <= _MOST_ROUNDS


@functools.lru_cache(maxsize=32)
def gap_table(p: float) -> Ints:
    """Attempts up to the next success, by the top bits of a draw; 0 where more bits decide."""
    if p == 1:
        return np.ones(1 << _TABLE_BITS, np.uint16)
    with np.errstate(divide="ignore", over="ignore"):
        bounds = np.floor(np.log(np.linspace(0, 1, (1 << _TABLE_BITS) + 1)) / math.log1p(-p)) + 1
    settled = (bounds[:-1] == bounds[1:]) & (bounds[1:] < 2**16)
    return np.where(settled, bounds[1:], 0).astype(np.uint16)


@inline
def _list_edges(indptr: Ints, node_in: Ints, low: int, high: int, edges: Ints, end: int) -> int:
    """Append ``slot << 32 | edge`` for the edges out of the slots ``low..high-1``.

    Writes eight at a time whatever the degree, which spares most nodes an unpredictable branch.
    `edges` starts with the numbers 0 to 3.
    """
    steps = load_set(edges, 0)
    for slot in range(low, high):
        v = node_in[np.uint64(slot)]
        first, stop = indptr[v], end + indptr[v + np.uint32(1)] - indptr[v]
        entries = steps + (slot << 32 | first)
        while True:
            store_at(edges, end, entries)
            store_at(edges, end + 4, entries + 4)
            entries = entries + 8
            end += 8
            if end >= stop:
                break
        end = stop
    return end


@inline
def _next_gap(state: np.uint64, gaps: Ints, scale: float) -> tuple[np.uint64, int]:
    """The number of attempts up to the next success; `scale` is 1 / log(1 - p)."""
    state = next_high_bits(state)
    gap = np.int64(gaps[state >> np.uint64(64 - _TABLE_BITS)])
    if gap == 0:
        u = (np.int64(state >> np.uint64(11)) + 0.5) * 2.0**-53
        return state, int(min(math.log(u) * scale, 2.0**60)) + 1
    return state, int(gap)


@kernel
def inner_edges(indptr: Ints, indices: Ints, bounds: Ints) -> tuple[Ints, Ints]:
    """The edges of the states' infected subgraphs as ``slot << 32 | slot``, and their bounds."""
    inner, ends = np.empty(len(indices) // 2 + 1, np.uint64), np.zeros(len(bounds), np.int64)
    count = 0
    for state in range(len(bounds) - 1):
        offset = bounds[state]
        for v in range(offset, bounds[state + 1]):
            for j in range(np.uint64(indptr[v]), np.uint64(indptr[v + 1])):
                inner[np.uint64(count)] = (v - offset) << 32 | (indices[j] - offset)
                count += indices[j] > v
        ends[state + 1] = count
    return inner, ends


@inline
def _list_outward_edges(
    indptr: Ints, indices: Ints, infected: Ints, slot_of: Ints, edges: Ints
) -> int:
    """Start `edges` with those from infected nodes to others, and return where they end."""
    end = 4
    for i in range(4):
        edges[i] = i
    for slot, v in enumerate(infected):
        for j in range(indptr[v], indptr[v + 1]):
            edges[np.uint64(end)] = slot << 32 | j
            end += slot_of[np.uint32(indices[np.uint64(j)])] < 0
    return end


@kernel
def overlaps(
    indptr: Ints,
    indices: Ints,
    infected: Ints,
    inner: Ints,
    inner_bounds: Ints,
    sizes: Ints,
    candidates: Ints,
    bounds: Ints,
    p: float,
    gaps: Ints,
    rounds: int,
    seed: int,
    start: int,
    stop: int,
) -> Floats:
    """Each candidate's Jaccard similarity to the infected nodes, in the worlds ``start..stop-1``.

    `candidates` are slots, and `bounds` divides them among the states. State ``s`` has
    ``sizes[s]`` infected nodes: those of `infected`, and planted ones with only inner edges.
    """
    n, k = len(indptr) - 1, 0
    for size in sizes:
        k = max(k, size)
    room = n + k - len(infected)
    result = np.empty((stop - start, len(candidates)))
    slot_of, node_in = np.full(n, -1, np.int32), np.empty(room + 1, np.uint32)
    for slot in range(len(infected)):
        slot_of[infected[slot]] = slot
    edges = np.empty(len(indices) + 12, np.uint64)
    infected_end = _list_outward_edges(indptr, indices, infected, slot_of, edges)
    # The other attempts that succeed in round t, as source << 32 | target, end at live_end[t].
    live: Ints = np.empty(len(edges), np.uint64)
    live_end, reached = np.zeros(rounds + 1, np.int64), np.full(rounds + 1, k, np.int64)
    sets, earlier = aligned(4 * room, np.uint64), aligned(4 * room, np.uint64)
    draws, next_hit = np.empty(len(sizes), np.uint64), np.empty(len(sizes), np.int64)
    inside, outside = np.zeros(WIDTH, np.int32), np.zeros(WIDTH, np.int32)
    scratch, n_infected = np.empty(32, np.uint64), np.empty(len(candidates), np.int32)
    for s in range(len(sizes)):
        for i in range(bounds[s], bounds[s + 1]):
            n_infected[i] = sizes[s]
    zero, scale = members(0, 0), 1.0 / math.log1p(-p)

    for world in range(start, stop):
        state, gap = _next_gap(stream(seed, 2 * world), gaps, scale)
        count, listed, end, n_live = k, k, infected_end, 0
        for t in range(1, rounds + 1):
            end, listed = _list_edges(indptr, node_in, listed, count, edges, end), count
            if n_live + end > len(live):
                live = _grown(live, n_live, 2 * (n_live + end))
            at = 3 + gap
            while at < end:
                entry = edges[np.uint64(at)]
                w = np.uint32(indices[np.uint32(entry)])
                known = int(np.int64(slot_of[w]))
                is_new = known >> 63  # all ones or all zeros, to do without a branch
                slot = known + (is_new & (count + 1))
                slot_of[w], node_in[np.uint64(count)] = slot, w
                count -= is_new
                live[np.uint64(n_live)] = entry >> _SLOT << _SLOT | np.uint64(slot)
                n_live += 1
                state, gap = _next_gap(state, gaps, scale)
                at += gap
            reached[t], live_end[t], gap = count, n_live, at - end + 1
        for slot in range(k, count):
            slot_of[node_in[np.uint64(slot)]] = -1

        for first in range(0, len(candidates), WIDTH):
            size = min(WIDTH, len(candidates) - first)
            low, high = spanned(bounds, first, first + size)
            for slot in range(count):
                store(sets, slot, zero)
            for member in range(size):
                slot = candidates[np.uint64(first + member)]
                store(sets, slot, load_set(sets, slot) | members(member, member + 1))
            state, at = _next_gap(stream(seed, 2 * world + 1), gaps, scale)
            for s in range(low, high):
                draws[s], next_hit[s] = state, inner_bounds[s] + at - 1
            for t in range(1, rounds + 1):
                for slot in range(reached[t - 1]):
                    store(earlier, slot, load_set(sets, slot))
                for j in range(np.uint64(live_end[t - 1]), np.uint64(live_end[t])):
                    source, target = live[j] >> _SLOT, np.uint32(live[j])
                    store(sets, target, load_set(sets, target) | load_set(earlier, source))
                for s in range(low, high):
                    own = members(bounds[s] - first, bounds[s + 1] - first)
                    state, at, end = draws[s], next_hit[s], inner_bounds[s + 1]
                    while at < end:
                        entry = inner[np.uint64(at)]
                        one, other = entry >> _SLOT, np.uint32(entry)
                        store(sets, other, load_set(sets, other) | load_set(earlier, one) & own)
                        store(sets, one, load_set(sets, one) | load_set(earlier, other) & own)
                        state, gap = _next_gap(state, gaps, scale)
                        at += gap
                    draws[s], next_hit[s] = state, at - end + inner_bounds[s]
            tally(sets, 0, k, 1, scratch, inside, size)
            tally(sets, k, count, 1, scratch, outside, size)
            row, totals = result[world - start, first:], n_infected[first:]
            for member in range(np.uint64(size)):
                row[member] = inside[member] / (totals[member] + outside[member])
                inside[member] = outside[member] = 0
    return result


@kernel
def _grown(array: Ints, used: int, size: int) -> Ints:
    larger = np.empty(size, array.dtype)
    for i in range(used):
        larger[i] = array[i]
    return larger
