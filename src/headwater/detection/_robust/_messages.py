"""Belief propagation over infection times on the infected subgraph (Altarelli et al. 2014).

A node's states are the rounds ``0..T`` and, last, "fake". Every factor is a pair of rows over
those states: WAITS, the weight of not having been infected by this cause up to and including that
round, and FIRES, the weight of being infected by it in exactly that round. Pairs multiply without
a subtraction, so no precision is lost, and a message costs O(T).
"""

from __future__ import annotations

import math

import numpy as np

from headwater._core.jit import inline, kernel
from headwater._core.types import Floats, Ints

WAITS, FIRES = 0, 1
_FLOOR = 1e-60  # keeps every state possible, so that no product is zero in all of them
_TINY = 1e-150


@kernel
def reverse_edges(indptr: Ints, indices: Ints) -> Ints:
    """For each entry (i, j) of the sorted rows, the place of (j, i)."""
    cursor = indptr.copy()
    reverse = np.empty(len(indices), np.int64)
    for edge in range(len(indices)):
        reverse[edge] = cursor[indices[edge]]
        cursor[indices[edge]] += 1
    return reverse


@inline
def multiply(first: Floats, i: int, second: Floats, j: int, out: Floats, k: int) -> float:
    """``out[k] = first[i] * second[j]``, rescaled if small; returns the log of what it took out."""
    i, j, k = np.uint64(i), np.uint64(j), np.uint64(k)  # type: ignore[assignment]
    total = 0.0
    for t in range(out.shape[2]):
        waits, fires = first[i, WAITS, t], first[i, FIRES, t]
        other_waits, other_fires = second[j, WAITS, t], second[j, FIRES, t]
        fires = fires * (other_waits + other_fires) + waits * other_fires
        waits *= other_waits
        out[k, WAITS, t], out[k, FIRES, t] = waits, fires
        total += waits + fires
    if total > 1e-20:
        return 0.0
    for t in range(out.shape[2]):
        out[k, WAITS, t] = out[k, WAITS, t] / total + _TINY
        out[k, FIRES, t] = out[k, FIRES, t] / total + _TINY
    return math.log(total)


@inline
def _send(work: Floats, p: float, decay: float, out: Floats, edge: int) -> float:
    """Turn the cavity pair ``work[0]`` into the message ``out[edge]``; returns its scale.

    A tie first transmits x rounds after its end was infected with probability p decay^(x-1).
    """
    edge = np.uint64(edge)  # type: ignore[assignment]
    fake = out.shape[2] - 1
    earlier = fires = 0.0
    for t in range(fake):  # the sender was infected no later than the receiver
        earlier = max(earlier - fires, 0.0) + work[0, FIRES, t]
        out[edge, WAITS, t], out[edge, FIRES, t] = earlier + work[0, FIRES, fake], fires
        fires = fires * decay + p * work[0, FIRES, t]
    later = lost = caused = top = 0.0
    for t in range(fake - 1, -1, -1):  # or later, by another node or by the receiver
        out[edge, WAITS, t] += max(later - lost, 0.0) + caused
        top = max(top, out[edge, WAITS, t] + out[edge, FIRES, t])
        lost = lost * decay + p * later
        later += work[0, FIRES, t]
        caused = caused * decay + p * work[0, WAITS, t]
    out[edge, WAITS, fake], out[edge, FIRES, fake] = later + work[0, FIRES, fake], 0.0
    top = max(top, out[edge, WAITS, fake], 1e-300)
    inverse = 1.0 / top
    for t in range(fake + 1):
        out[edge, WAITS, t] = out[edge, WAITS, t] * inverse + _FLOOR
        out[edge, FIRES, t] *= inverse
    return top


@kernel
def propagate(
    indptr: Ints,
    indices: Ints,
    reverse: Ints,
    own: Floats,
    p: float,
    decay: float,
    tolerance: float,
) -> tuple[float, Floats]:
    """The log of the Bethe partition function, and each node's product of incoming messages.

    `own` (nodes x 2 x states) holds each node's local factor. All nodes update at once, so the
    result does not depend on their order. It is exact on a forest.
    """
    n, _, states = own.shape
    widest = 0
    for i in range(n):
        widest = max(widest, indptr[i + 1] - indptr[i])
    inbox = np.empty((len(indices), 2, states))
    outbox = np.empty((len(indices), 2, states))
    field = np.empty((n, 2, states))
    before = np.empty((widest + 1, 2, states))
    scales = np.zeros(widest + 1)
    work = np.empty((1, 2, states))
    sent = np.ones(len(indices))  # each message's scale is sent * exp(shifted)
    shifted = np.zeros(len(indices))
    field_scale = np.zeros(n)
    stale = np.ones(n, np.bool_)
    fresh = np.zeros(n, np.bool_)
    for edge in range(len(indices)):
        for t in range(states):
            inbox[edge, WAITS, t] = 1.0
            inbox[edge, FIRES, t] = 0.1 * p if 0 < t < states - 1 else 0.0
    undamped = 2 * states
    for sweep in range(undamped + 20):
        for i in range(n):
            fresh[i] = stale[i]
            if not stale[i]:
                continue
            stale[i] = False
            start, degree = indptr[i], indptr[i + 1] - indptr[i]
            for t in range(states):
                before[0, WAITS, t], before[0, FIRES, t] = own[i, WAITS, t], own[i, FIRES, t]
                field[i, WAITS, t], field[i, FIRES, t] = 1.0, 0.0
            for k in range(degree - 1):
                scales[k + 1] = scales[k] + multiply(before, k, inbox, start + k, before, k + 1)
            after = 0.0
            for k in range(degree - 1, -1, -1):
                edge = start + k
                shifted[edge] = scales[k] + after + multiply(before, k, field, i, work, 0)
                sent[edge] = _send(work, p, decay, outbox, edge)
                after += multiply(field, i, inbox, edge, field, i)
            field_scale[i] = after
        share = 1.0 if sweep < undamped else 0.6
        moved = False
        for i in range(n):
            for edge in range(indptr[i], indptr[i + 1] if fresh[i] else 0):
                back, changed = np.uint64(reverse[edge]), False
                for t in range(states):
                    waits, fires = outbox[edge, WAITS, t], outbox[edge, FIRES, t]
                    changed |= abs(waits - inbox[back, WAITS, t]) > tolerance * waits
                    changed |= abs(fires - inbox[back, FIRES, t]) > tolerance * fires
                if changed:
                    moved = stale[indices[edge]] = True
                    stale[i] |= share < 1
                    for t in range(states):
                        for row in range(2):
                            kept = (1 - share) * inbox[back, row, t]
                            inbox[back, row, t] = kept + share * outbox[edge, row, t]
        if not moved:
            break

    log_total = 0.0
    for i in range(n):
        log_node = field_scale[i] + multiply(own, i, field, i, work, 0)
        weight = 1e-300
        for t in range(states):
            weight += work[0, FIRES, t]
        log_node += math.log(weight)
        log_total += log_node * (1 - 0.5 * (indptr[i + 1] - indptr[i]))
        for edge in range(indptr[i], indptr[i + 1]):
            log_total += 0.5 * (math.log(sent[edge]) + shifted[edge])
    return log_total, field
