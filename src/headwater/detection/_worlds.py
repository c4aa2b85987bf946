"""SI cascades from every candidate at once, through shared random worlds.

A *world* gives each direction of each edge a delay: the number of rounds until its first
successful attempt. A cascade from any one node is then everything within `rounds` of it by total
delay, which has exactly the SI distribution. So a world is drawn once, as far as any infected
node reaches, and 256 candidates at a time spread through it as bits.

In a world, nodes have *slots* in the order they are first reached, the infected nodes first. The
nodes first reached in round c are *cohort* c.
"""

from __future__ import annotations

import functools
import math

import numpy as np

from headwater._core.jit import inline, kernel
from headwater._core.rng import next_bits, stream
from headwater._core.simd import aligned, filled, store
from headwater._core.types import Floats, Ints
from headwater.detection._bitsets import WIDTH, add_member, load_set, tally

MOST_ROUNDS = 64  # past this, a set for each node and round takes more room than it is worth
_TABLE_BITS = 12


@functools.lru_cache(maxsize=32)
def skip_table(p: float) -> Ints:
    """Failures before a success, by the top bits of a uniform draw; -1 where more bits decide."""
    if p == 1:
        return np.zeros(1 << _TABLE_BITS, np.int16)
    with np.errstate(divide="ignore", over="ignore"):
        bounds = np.floor(np.log(np.linspace(0, 1, (1 << _TABLE_BITS) + 1)) / math.log1p(-p))
    settled = (bounds[:-1] == bounds[1:]) & (bounds[1:] < 2**15)
    return np.where(settled, bounds[1:], -1).astype(np.int16)


@inline
def _list_edges(indptr: Ints, node_in: Ints, low: int, high: int, untried: Ints, end: int) -> int:
    """Append ``slot << 32 | edge`` for the edges out of the slots ``low..high-1``.

    Writes eight at a time whatever the degree, which spares most nodes an unpredictable branch.
    """
    steps = load_set(untried, 0)
    for slot in range(low, high):
        v = node_in[np.uint64(slot)]
        first, degree = indptr[v], indptr[v + np.uint32(1)] - indptr[v]
        entries = steps + (slot << 32 | first)
        done = 0
        while True:
            target = untried[np.uint64(end + done) :]
            store(target, 0, entries)
            store(target, 1, entries + 4)
            entries = entries + 8
            done += 8
            if done >= degree:
                break
        end += degree
    return end


@kernel
def overlaps(
    indptr: Ints,
    indices: Ints,
    infected: Ints,
    candidates: Ints,
    p: float,
    skips: Ints,
    rounds: int,
    seed: int,
    start: int,
    stop: int,
) -> Floats:
    """Each candidate's Jaccard similarity to `infected`, in the worlds ``start..stop-1``."""
    n, k = len(indptr) - 1, len(infected)
    result = np.empty((stop - start, len(candidates)))
    slot_of, node_in = np.full(n, -1, np.int32), np.empty(n + 1, np.uint32)
    for slot in range(k):
        slot_of[infected[slot]], node_in[slot] = slot, infected[slot]
    # Edges whose delay is still open, a cohort at a time, after the four steps of `_list_edges`.
    untried = np.empty(len(indices) + 12, np.uint64)
    for i in range(4):
        untried[i] = i
    untried_start, untried_end = np.empty(rounds + 1, np.int64), np.empty(rounds + 1, np.int64)
    # The edges of cohort c with delay d are live[cuts[c + d, c] : cuts[c + d, c + 1]].
    live = np.empty(len(indices), np.uint64)
    cuts = np.zeros((rounds + 1, rounds + 1), np.int64)
    reached, layer = np.full(rounds + 1, k, np.int64), np.zeros(rounds + 1, np.int64)
    sets = aligned(4 * (rounds + 1) * n, np.uint64)
    scratch, inside, outside = (
        np.empty(32, np.uint64),
        np.empty(WIDTH, np.int32),
        np.empty(WIDTH, np.int32),
    )
    scale = 1.0 / math.log1p(-p)

    for world in range(start, stop):
        state = stream(seed, world)
        count, n_live, end = k, 0, 4
        for t in range(1, rounds + 1):
            untried_start[t - 1] = end
            end = _list_edges(indptr, node_in, reached[t - 2] if t > 1 else 0, count, untried, end)
            untried_end[t - 1] = end
            cuts[t, 0] = n_live
            for cohort in range(t):
                low = untried_start[cohort]
                at = last = untried_end[cohort]
                while True:
                    state, bits = next_bits(state)
                    skip = np.int64(skips[bits >> np.uint64(64 - _TABLE_BITS)])
                    if skip < 0:
                        u = (np.int64(bits >> np.uint64(11)) + 0.5) * 2.0**-53
                        skip = int(min(math.log(u) * scale, 2.0**60))
                    at -= skip + 1
                    if at < low:
                        break
                    entry = untried[np.uint64(at)]
                    last -= 1
                    untried[np.uint64(at)] = untried[np.uint64(last)]
                    w = np.uint32(indices[np.uint32(entry)])
                    known = np.int64(slot_of[w])
                    is_new = known >> 63  # all ones or all zeros, to do without a branch
                    slot = known + (is_new & (count + 1))
                    slot_of[w], node_in[np.uint64(count)] = slot, w
                    count -= is_new
                    live[np.uint64(n_live)] = entry >> np.uint64(32) << np.uint64(32) | np.uint64(
                        slot
                    )
                    n_live += 1
                untried_end[cohort] = last
                cuts[t, cohort + 1] = n_live
            reached[t], layer[t] = count, layer[t - 1] + reached[t - 1]
        for v in node_in[k:count]:
            slot_of[v] = -1

        for first in range(0, len(candidates), WIDTH):
            batch = candidates[first : first + WIDTH]
            _spread(sets, batch, live, cuts, reached, layer)
            for member in range(len(batch)):
                inside[member] = outside[member] = 0
            final = layer[rounds]
            tally(sets, final, final + k, 1, scratch, inside[: len(batch)])
            tally(sets, final + k, final + count, 1, scratch, outside[: len(batch)])
            similarity = result[world - start, first:]
            for member in range(len(batch)):
                similarity[member] = inside[member] / (k + outside[member])
    return result


@inline
def _spread(sets: Ints, batch: Ints, live: Ints, cuts: Ints, reached: Ints, layer: Ints) -> None:
    """Fill row ``layer[t] + slot`` of `sets` with the candidates that reach the slot by round t."""
    zero = filled(load_set(sets, 0), 0)
    for slot in range(reached[0]):
        store(sets, slot, zero)
    for member, slot in enumerate(batch):
        add_member(sets, slot, member)
    for t in range(1, len(reached)):
        now, before = layer[t], layer[t - 1]
        for slot in range(reached[t - 1]):
            store(sets, now + slot, load_set(sets, before + slot))
        for slot in range(reached[t - 1], reached[t]):
            store(sets, now + slot, zero)
        for arrival in range(1, t + 1):
            for cohort in range(arrival):
                sent = layer[t - (arrival - cohort)]
                for j in range(
                    np.uint64(cuts[arrival, cohort]), np.uint64(cuts[arrival, cohort + 1])
                ):
                    source, target = (
                        np.int64(live[j] >> np.uint64(32)),
                        np.int64(np.uint32(live[j])),
                    )
                    arriving = load_set(sets, sent + source)
                    store(sets, now + target, load_set(sets, now + target) | arriving)
