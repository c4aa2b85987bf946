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
PER_TIE = 2  # a third row of a node's own factor, which counts once for each of its ties
_FLOOR = 1e-50  # keeps every state possible, so that no product is zero in all of them
_TINY = 1e-100
_DAMPED_SWEEPS = 45


@inline
def _multiply(first: Floats, i: int, second: Floats, j: int, out: Floats, k: int) -> float:
    """``out[k] = first[i] * second[j]``, divided by the returned scale to keep it in range."""
    a, b, c = np.uint64(i), np.uint64(j), np.uint64(k)
    total = 0.0
    for t in range(out.shape[2]):
        waits, fires = first[a, WAITS, t], first[a, FIRES, t]
        other_waits, other_fires = second[b, WAITS, t], second[b, FIRES, t]
        fires = fires * (other_waits + other_fires) + waits * other_fires
        waits *= other_waits
        out[c, WAITS, t], out[c, FIRES, t] = waits, fires
        total += waits + fires
    if total > 1e-10:
        return 1.0
    total += 1e-300
    for t in range(out.shape[2]):
        out[c, WAITS, t] = out[c, WAITS, t] / total + _TINY
        out[c, FIRES, t] = out[c, FIRES, t] / total + _TINY
    return total


@inline
def _overlap(first: Floats, i: int, second: Floats, j: int) -> float:
    """The total weight of ``first[i] * second[j]``: the node is infected in some round, or fake."""
    total = 1e-300
    for t in range(first.shape[2]):
        either = second[j, WAITS, t] + second[j, FIRES, t]
        total += first[i, FIRES, t] * either + first[i, WAITS, t] * second[j, FIRES, t]
    return total


@inline
def _send(
    cavity: Floats,
    out: Floats,
    edge: int,
    own: Floats,
    sender: int,
    to: int,
    p: float,
    decay: float,
) -> float:
    """Turn ``cavity[edge]`` into the message ``out[edge]``; returns its scale.

    A tie first transmits x rounds after its end was infected with probability p decay^(x-1).
    """
    e, i, j = np.uint64(edge), np.uint64(sender), np.uint64(to)
    fake = out.shape[2] - 1
    earlier = fires = 0.0
    for t in range(fake):  # the sender was infected no later than the receiver
        caught = cavity[e, FIRES, t] * own[i, PER_TIE, t]
        earlier = max(earlier - fires, 0.0) + caught
        out[e, WAITS, t], out[e, FIRES, t] = earlier + cavity[e, FIRES, fake], fires
        fires = fires * decay + p * caught
    later = lost = caused = top = 0.0
    for t in range(fake - 1, -1, -1):  # or later, by another node or by the receiver
        waits = out[e, WAITS, t] + max(later - lost, 0.0) + caused
        out[e, WAITS, t] = waits * own[j, PER_TIE, t]
        out[e, FIRES, t] *= own[j, PER_TIE, t]
        top = max(top, out[e, WAITS, t] + out[e, FIRES, t])
        lost = lost * decay + p * later
        later += cavity[e, FIRES, t] * own[i, PER_TIE, t]
        caused = caused * decay + p * cavity[e, WAITS, t] * own[i, PER_TIE, t]
    out[e, WAITS, fake], out[e, FIRES, fake] = later + cavity[e, FIRES, fake], 0.0
    top = max(top, out[e, WAITS, fake], 1e-300)
    inverse = 1.0 / top
    for t in range(fake + 1):
        out[e, WAITS, t] = out[e, WAITS, t] * inverse + _FLOOR
        out[e, FIRES, t] *= inverse
    return top


@kernel
def propagate(
    indptr: Ints,
    indices: Ints,
    reverse: Ints,
    order: Ints,
    turns: Ints,
    own: Floats,
    p: float,
    decay: float,
    tolerance: float,
) -> tuple[float, Floats, bool]:
    """The log of the Bethe partition function, each node's product of incoming messages, and
    whether the messages settled, more or less. All are exact on a forest.

    `own` (nodes x rows x states) holds each node's local factor. The nodes
    ``order[turns[k]:turns[k + 1]]`` update at once, so their order among themselves is immaterial.
    """
    n, _, states = own.shape
    widest = 0
    for i in range(n):
        widest = max(widest, indptr[i + 1] - indptr[i])
    inbox = np.empty((len(indices), 2, states))
    outbox = np.empty((len(indices), 2, states))
    cavity = np.empty((len(indices), 2, states))
    field = np.empty((n, 2, states))
    before = np.empty((widest + 1, 2, states))
    sent, log_field = np.empty(len(indices)), np.empty(n)  # the scales of outbox and field
    stale, fresh = np.empty(n, np.bool_), np.empty(n, np.bool_)
    for i in range(n):
        stale[i] = True
    for edge in range(len(indices)):
        for t in range(states):
            inbox[edge, WAITS, t] = 1.0
            inbox[edge, FIRES, t] = 0.1 * p if 0 < t < states - 1 else 0.0

    # With no tolerance the graph is a forest, on which plain sweeps reach the answer.
    plain = min(states, 8) if tolerance else 8 * states
    slack, moved = max(tolerance, 1e-10), False
    for sweep in range(plain + _DAMPED_SWEEPS + 1):
        moved = False
        halvings = (sweep >= plain) + (sweep >= plain + _DAMPED_SWEEPS // 3)  # of each step
        for step in range(len(turns) - 1):
            turn = step if sweep % 2 else len(turns) - 2 - step
            for at in range(turns[turn], turns[turn + 1]):
                i = order[at]
                fresh[i] = stale[i]
                if not stale[i]:
                    continue
                stale[i] = False
                start, degree = indptr[i], indptr[i + 1] - indptr[i]
                for t in range(states):
                    before[0, WAITS, t], before[0, FIRES, t] = own[i, WAITS, t], own[i, FIRES, t]
                    field[i, WAITS, t], field[i, FIRES, t] = 1.0, 0.0
                for k in range(degree - 1):
                    _multiply(before, k, inbox, start + k, before, k + 1)
                log_field[i] = 0.0
                for k in range(degree - 1, -1, -1):
                    _multiply(before, k, field, i, cavity, start + k)
                    sent[start + k] = _send(
                        cavity, outbox, start + k, own, i, indices[start + k], p, decay
                    )
                    scale = _multiply(field, i, inbox, start + k, field, i)
                    if scale != 1:
                        log_field[i] += math.log(scale)
            for at in range(turns[turn], turns[turn + 1]):
                i = order[at]
                for edge in range(indptr[i], indptr[i + 1] if fresh[i] else 0):
                    back, changed = np.uint64(reverse[edge]), False
                    for t in range(states):
                        for row in range(2):
                            new = outbox[edge, row, t]
                            changed |= abs(new - inbox[back, row, t]) > slack * new + _FLOOR
                    moved |= changed
                    if not changed or sweep == plain + _DAMPED_SWEEPS:
                        continue
                    stale[indices[edge]] = True
                    stale[i] |= halvings > 0
                    for t in range(states):
                        for row in range(2):
                            new = outbox[edge, row, t]
                            for _ in range(halvings):
                                new = math.sqrt((inbox[back, row, t] + _FLOOR) * new)
                            inbox[back, row, t] = new
        if not moved:
            break

    # In this form an error in the messages moves the result only to second order.
    log_total = unrest = 0.0
    for i in range(n):
        log_total += log_field[i] + math.log(_overlap(own, i, field, i))
        for edge in range(indptr[i], indptr[i + 1]):
            back = reverse[edge]
            pair = _overlap(cavity, edge, outbox, back) / _overlap(cavity, edge, inbox, edge)
            unrest += abs(pair - 1) / (pair + 1) / 2  # from both ends, so that labels play no part
            if i < indices[edge]:
                log_total += math.log(pair * sent[back] / _overlap(cavity, back, inbox, back))
    return log_total, field, not moved or unrest <= 0.03 * len(indices)
