"""The random-walk detector (Jain, Borkar and Garg 2016)."""

from __future__ import annotations

import numpy as np

from headwater._core.errors import InputError
from headwater._core.jit import kernel
from headwater._core.parallel import in_pieces
from headwater._core.simd import aligned, any_lane, bit_count, filled, store
from headwater._core.types import Bools, Floats, Ints
from headwater.detection._reshape import renumbered
from headwater.detection._snapshot import Snapshot
from headwater.detection.centralities._bitsets import WIDTH, add_member, load_set
from headwater.diffusion import Model


def score(snapshot: Snapshot, *, model: Model) -> Floats:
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
    n = len(snapshot)
    # A path of `rounds` hops between infected nodes strays at most half as far from them.
    ball, ends = _ball(*snapshot.graph.csr, snapshot.nodes, rounds // 2)
    indptr, indices = renumbered(*snapshot.graph.csr, ball)

    def search(first: int, last: int) -> Bools:
        return _within(indptr, indices, ends, rounds, first * WIDTH, min(last * WIDTH, n))

    scores = _staying(*snapshot.subgraph.csr, snapshot.degrees, p, rounds)
    cost = min(rounds, 10) * len(indices)
    for near in in_pieces(search, -(-n // WIDTH), cost=cost, title="random walk"):
        scores *= near
    return scores


@kernel
def _staying(indptr: Ints, indices: Ints, degrees: Ints, p: float, rounds: int) -> Floats:
    later, now = np.full(len(degrees), 1.0), np.empty(len(degrees))
    for _ in range(rounds):
        largest = 0.0
        for v in range(len(degrees)):
            onward = 0.0
            for j in range(np.uint64(indptr[v]), np.uint64(indptr[v + 1])):
                onward += later[np.uint32(indices[j])]
            now[v] = (1 - p) * later[v] + p * onward / max(degrees[v], 1)
            largest = max(largest, now[v])
        for v in range(len(degrees) if 0 < largest < 1e-200 else 0):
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
def _within(indptr: Ints, indices: Ints, ends: Ints, rounds: int, start: int, stop: int) -> Bools:
    """Whether each infected node is within `rounds` hops of all the nodes ``start..stop-1``."""
    n = len(indptr) - 1
    near = np.full(ends[0], True)
    known, grown = aligned(4 * n, np.uint64), aligned(4 * n, np.uint64)
    zero = filled(load_set(known, 0), 0)
    for first in range(start, stop, WIDTH):
        size = min(WIDTH, stop - first)
        for v in range(n):
            store(known, v, zero)
        for member in range(size):
            add_member(known, first + member, member)
        for t in range(1, rounds + 1):
            # Only nodes that can be reached by now, and can still lead back in time.
            useful = ends[min(t, rounds - t, len(ends) - 1)]
            for v in range(useful):
                members = load_set(known, v)
                for j in range(indptr[v], indptr[v + 1]):
                    members = members | load_set(known, indices[j])
                store(grown, v, members)
            change = zero
            for v in range(useful):
                change = change | (load_set(grown, v) ^ load_set(known, v))
                store(known, v, load_set(grown, v))
            if not any_lane(change):
                break
        for v in range(ends[0]):
            near[v] &= bit_count(load_set(known, v)) == size
    return near
