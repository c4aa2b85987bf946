"""The random-walk detector (Jain, Borkar and Garg 2016)."""

from __future__ import annotations

import numpy as np

from headwater._core.errors import InputError
from headwater._core.jit import kernel
from headwater._core.parallel import in_pieces
from headwater._core.simd import aligned, any_lane, filled, store
from headwater._core.types import Bools, Floats, Ints
from headwater.detection._stack import Scored
from headwater.detection.centralities._bitsets import WIDTH, add_member, load_set, members, spanned
from headwater.diffusion import Model


def score(snapshot: Scored, *, model: Model) -> Floats:
    """The chance that a lazy walk of `rounds` steps from a node stays among the infected.

    The walk moves with probability p, to any neighbour in the whole network. A node scores 0 if
    some infected node is over `rounds` hops away, also in the whole network. Should the chances
    fall below 1e-200, all are scaled up alike.
    """
    p, rounds = getattr(model, "p", None), model.rounds
    if p is None or rounds is None:
        raise InputError(
            f"The random-walk method needs a model with p and rounds, and {model} lacks "
            f"{'p' if p is None else 'rounds'}. Use SI, or SIR with a number of rounds."
        )
    n, bounds, inner = len(snapshot), snapshot.bounds, snapshot.subgraph.csr
    # A path of `rounds` hops between infected nodes strays at most half as far from them.
    ball, ends = _ball(*snapshot.graph.csr, snapshot.nodes, rounds // 2)
    planted = int(np.diff(bounds).max()) - len(snapshot.nodes)
    outer = _outer_rows(*snapshot.graph.csr, ball, len(snapshot.nodes), planted)

    def search(first: int, last: int) -> Bools:
        stop = min(last * WIDTH, n)
        return _within(*outer, *inner, bounds, ends + planted, rounds, first * WIDTH, stop)

    scores = _staying(*inner, bounds, snapshot.degrees, p, rounds)
    cost = min(rounds, 10) * (len(outer[1]) + len(inner[1]) // (len(bounds) - 1))
    for near in in_pieces(search, -(-n // WIDTH), cost=cost, title="random walk"):
        scores *= near
    return scores


@kernel
def _staying(
    indptr: Ints, indices: Ints, bounds: Ints, degrees: Ints, p: float, rounds: int
) -> Floats:
    later, now = np.full(len(degrees), 1.0), np.empty(len(degrees))
    for _ in range(rounds):
        for state in range(len(bounds) - 1):
            largest = 0.0
            for v in range(bounds[state], bounds[state + 1]):
                onward = 0.0
                for j in range(np.uint64(indptr[v]), np.uint64(indptr[v + 1])):
                    onward += later[np.uint32(indices[j])]
                now[v] = (1 - p) * later[v] + p * onward / max(degrees[v], 1)
                largest = max(largest, now[v])
            for v in range(bounds[state], bounds[state + 1] if 0 < largest < 1e-200 else 0):
                now[v] *= 1e100
        later, now = now, later
    return later


@kernel
def _ball(indptr: Ints, indices: Ints, nodes: Ints, radius: int) -> tuple[Ints, Ints]:
    """The nodes within `radius` of `nodes`, nearest first, and the count within each distance."""
    n = len(indptr) - 1
    ball, outside = np.empty(n + 1, np.int32), np.full(n, 1, np.uint8)
    ends = np.empty(min(radius, n) + 1, np.int64)
    for i, v in enumerate(nodes):
        ball[i], outside[v] = v, 0
    head, tail = 0, len(nodes)
    ends[0] = tail
    for distance in range(1, len(ends)):
        for v in ball[head:tail]:
            for j in range(np.uint64(indptr[v]), np.uint64(indptr[v + 1])):
                w = np.uint32(indices[j])
                ball[np.uint64(tail)] = w
                tail += outside[w]
                outside[w] = 0
        head, ends[distance] = ends[distance - 1], tail
    return ball[:tail], ends


@kernel
def _outer_rows(indptr: Ints, indices: Ints, ball: Ints, k: int, planted: int) -> tuple[Ints, Ints]:
    """The edges in `ball` with an end that is not among its first `k` nodes, the infected.

    Nodes go by their place in `ball`, with `planted` empty rows put in after the infected.
    """
    place, room = np.full(len(indptr) - 1, -1, np.int32), 1
    for i, v in enumerate(ball):
        place[v] = i + planted * (i >= k)
        room += indptr[v + 1] - indptr[v]
    starts, rows = np.zeros(len(ball) + planted + 1, np.uint64), np.empty(room, np.uint32)
    used = 0
    for row in range(len(ball) + planted):
        if not k <= row < k + planted:
            v, least = (ball[row], k) if row < k else (ball[row - planted], 0)
            for j in range(np.uint64(indptr[v]), np.uint64(indptr[v + 1])):
                w = place[np.uint32(indices[j])]
                rows[np.uint64(used)] = w
                used += w >= least
        starts[row + 1] = used
    return starts, rows[:used]


@kernel
def _within(
    indptr: Ints,
    indices: Ints,
    inner_indptr: Ints,
    inner_indices: Ints,
    bounds: Ints,
    ends: Ints,
    rounds: int,
    start: int,
    stop: int,
) -> Bools:
    """Whether each position is within `rounds` hops of all of ``start..stop-1`` in its state.

    States share the outer rows. An inner edge carries only the members of its own state.
    """
    n = len(indptr) - 1
    near = np.full(bounds[-1], True)
    known, grown = aligned(4 * n, np.uint64), aligned(4 * n, np.uint64)
    zero = filled(load_set(known, 0), 0)
    for first in range(start, stop, WIDTH):
        last = min(first + WIDTH, stop)
        low, high = spanned(bounds, first, last)
        for v in range(n):
            store(known, v, zero)
        for state in range(low, high):
            for i in range(max(bounds[state], first), min(bounds[state + 1], last)):
                add_member(known, i - bounds[state], i - first)
        for t in range(1, rounds + 1):
            # Only nodes that can be reached by now, and can still lead back in time.
            useful = ends[min(t, rounds - t, len(ends) - 1)]
            for v in range(useful):
                held = load_set(known, v)
                for j in range(indptr[v], indptr[v + 1]):
                    held = held | load_set(known, indices[j])
                store(grown, v, held)
            for state in range(low, high):
                offset = bounds[state]
                own = members(offset - first, bounds[state + 1] - first)
                for i in range(offset, bounds[state + 1]):
                    held = zero
                    for j in range(np.uint64(inner_indptr[i]), np.uint64(inner_indptr[i + 1])):
                        held = held | load_set(known, inner_indices[j] - offset)
                    store(grown, i - offset, load_set(grown, i - offset) | held & own)
            change = zero
            for v in range(useful):
                change = change | (load_set(grown, v) ^ load_set(known, v))
                store(known, v, load_set(grown, v))
            if not any_lane(change):
                break
        for state in range(low, high):
            own = members(bounds[state] - first, min(bounds[state + 1], last) - first)
            for i in range(bounds[state], bounds[state + 1]):
                near[i] &= not any_lane(load_set(known, i - bounds[state]) & own ^ own)
    return near
