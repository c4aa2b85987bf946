"""Eigenvector centrality in the infected subgraph (Comin and da Fontoura Costa 2011)."""

from __future__ import annotations

import math

import numpy as np

from headwater._core.jit import inline, kernel, uncompiled
from headwater._core.parallel import in_pieces
from headwater._core.types import Floats, Ints
from headwater.detection._stack import Scored

_RESIDUAL = 1e-13
_ROUNDING_FLOOR = 1e-10  # a residual below this that stops falling is as good as it gets
_MOST_STORED, _BASIS_ROOM = 80, 2_000_000  # basis vectors, and numbers in them
_SAME_STRENGTH = 1e-11
_NOISE, _RELIABLE = 1e-11, 1e-5
# Edge visits between chances for Ctrl-C.
_WORK_AT_ONCE = 100_000_000
_MOST_NODES_AT_ONCE = 2_000  # even a path, which converges slowest, is within that work


def score(snapshot: Scored) -> Floats:
    """The leading eigenvector of the adjacency matrix A: non-negative and of unit length.

    With several components it is the limit of iterating A + I from all ones: weaker components
    score 0, and equally strong ones share.
    """
    _, order, starts = snapshot.subgraph.components
    indptr, indices = snapshot.by_component
    vector, strength = np.ones(len(order)), np.zeros(len(starts) - 1)
    scores, sizes, firsts = np.empty(len(order)), np.diff(starts), snapshot.bounds[:-1]
    if len(sizes) == 1 and len(order) > 1:
        _solve(indptr, indices, starts, np.zeros(1, np.int64), vector, strength)
        scores[order] = vector
        return scores
    first_parts = np.searchsorted(starts, snapshot.bounds)

    def best_in_state(values: Floats) -> Floats:
        return np.repeat(np.maximum.reduceat(values, first_parts[:-1]), np.diff(first_parts))

    # A component's eigenvalue is at most its highest degree, and at least that degree's square
    # root and its mean degree.
    entries = np.diff(indptr[starts]).astype(np.int64)
    ceilings = np.maximum.reduceat(np.diff(indptr), starts[:-1])
    floors = best_in_state(np.maximum(entries / sizes, np.sqrt(ceilings)))
    parts = np.flatnonzero((ceilings > 0) & (ceilings >= floors * (1 - _SAME_STRENGTH)))
    rows = indices - np.repeat(starts[:-1].astype(np.uint32), entries)
    _solve(indptr, rows, starts, parts, vector, strength)
    strongest = strength >= best_in_state(strength) * (1 - _SAME_STRENGTH)
    vector *= np.repeat(strongest * np.add.reduceat(vector, starts[:-1]), sizes)
    lengths = np.sqrt(np.add.reduceat(np.square(vector), firsts))
    scores[order] = vector / np.repeat(lengths, np.diff(snapshot.bounds))
    return scores


def _solve(
    indptr: Ints, rows: Ints, starts: Ints, parts: Ints, vector: Floats, strength: Floats
) -> None:
    """Fill in the leading eigenpair of each of the components `parts`, whose rows count from 0."""
    sizes = starts[parts + 1] - starts[parts]
    for part in parts[sizes > _MOST_NODES_AT_ONCE]:
        low, high = starts[part], starts[part + 1]
        strength[part] = uncompiled(_leading)(indptr[low : high + 1], rows, vector[low:high])
    small = parts[sizes <= _MOST_NODES_AT_ONCE]

    def work(start: int, stop: int) -> None:
        _each_leading(indptr, rows, starts, small[start:stop], vector, strength)

    if len(small):
        cost = 500 * min(sizes.max(), _MOST_NODES_AT_ONCE)
        list(in_pieces(work, len(small), cost=cost, title="eigenvector"))


@kernel
def _each_leading(
    indptr: Ints, rows: Ints, starts: Ints, parts: Ints, vector: Floats, strength: Floats
) -> None:
    for part in parts:
        low, high = starts[part], starts[part + 1]
        strength[part] = _leading(indptr[low : high + 1], rows, vector[low:high])


@inline
def _leading(indptr: Ints, indices: Ints, vector: Floats) -> float:
    """The leading eigenvalue of a connected graph, and its `vector`, by Lanczos from all ones.

    Only the last few basis vectors are stored, which keeps memory linear. If more were needed,
    the first pass has found how to combine them and a second builds them again.
    """
    n = len(vector)
    at_once = max(1, _WORK_AT_ONCE // (int(np.int64(indptr[n] - indptr[0])) + 4 * n))
    basis = np.empty((min(_MOST_STORED, 2 + _BASIS_ROOM // n), n))
    recurrence = np.zeros((2, 4 * n + 200))
    steps, value, residual, combination = 0, 0.0, np.inf, vector[:0]
    while residual > _RESIDUAL and steps < recurrence.shape[1]:
        start = steps
        stop = min(steps + max(24 - steps, 8, steps // 5), steps + at_once, recurrence.shape[1])
        steps = _lanczos(indptr, indices, basis, recurrence, start, stop, vector[:0], vector)
        value = _top_value(recurrence, steps)
        found, weights = _best_combination(recurrence, start, steps, value)
        if found < residual:
            residual, combination = found, weights
        elif residual < _ROUNDING_FLOOR:
            break
        if steps < stop or recurrence[1, steps - 1] == 0:
            break
    if steps < len(basis):
        _combine(combination, basis, vector)
    else:
        for start in range(0, len(combination), at_once):
            stop = min(start + at_once, len(combination))
            _lanczos(indptr, indices, basis, recurrence, start, stop, combination, vector)
    _refine_tail(indptr, indices, value, vector)
    return value


@kernel
def _combine(weights: Floats, basis: Floats, vector: Floats) -> None:
    for v in range(len(vector)):
        vector[v] = 0.0
    for i in range(len(weights)):
        for v in range(len(vector)):
            vector[v] += weights[i] * basis[i, v]


@inline
def _row_sum(indptr: Ints, indices: Ints, v: int, x: Floats) -> float:
    j, end = indptr[np.uint64(v)], indptr[np.uint64(v + 1)]
    a = b = 0.0
    while j + np.uint64(1) < end:
        a += x[indices[j]]
        b += x[indices[j + np.uint64(1)]]
        j += np.uint64(2)
    return a + b + (x[indices[j]] if j < end else 0.0)


@kernel
def _lanczos(
    indptr: Ints,
    indices: Ints,
    basis: Floats,
    recurrence: Floats,
    start: int,
    stop: int,
    combination: Floats,
    vector: Floats,
) -> int:
    """Take steps ``start..stop-1``, or fewer if the space is exhausted; returns the steps taken.

    `basis` is a ring of the last basis vectors and `recurrence` the two diagonals. If `combination`
    is given, each basis vector is added to `vector` with that weight.
    """
    n = len(vector)
    for v in range(n if start == 0 else 0):
        basis[0, v], basis[-1, v], vector[v] = 1 / math.sqrt(n), 0.0, 0.0
    for step in range(start, stop):
        previous, current = basis[(step - 1) % len(basis)], basis[step % len(basis)]
        other = basis[(step + 1) % len(basis)]
        if len(combination):
            for v in range(n):
                vector[v] += combination[step] * current[v]
        back = recurrence[1, step - 1] if step else 0.0
        along = length = 0.0
        for v in range(n):
            other[v] = _row_sum(indptr, indices, v, current) - back * previous[v]
            along += other[v] * current[v]
        for v in range(n):
            other[v] -= along * current[v]
            length += other[v] * other[v]
        length = math.sqrt(length)
        recurrence[0, step], recurrence[1, step] = along, length
        if length < 1e-12 * recurrence[0, 0]:
            recurrence[1, step] = 0.0
            return step + 1
        for v in range(n):
            other[v] *= 1 / length
    return stop


@inline
def _factor(recurrence: Floats, shift: float, pivots: Floats) -> bool:
    """Factor (shift - the tridiagonal matrix); true if `shift` is above all its eigenvalues."""
    carried = 0.0
    for i in range(len(pivots)):
        pivots[i] = shift - recurrence[0, i] - carried
        if pivots[i] <= 0:
            return False
        carried = recurrence[1, i] ** 2 / pivots[i]
    return True


@kernel
def _top_value(recurrence: Floats, steps: int) -> float:
    """The tridiagonal matrix's largest eigenvalue, from just above, by bisection."""
    pivots = np.empty(steps)
    low = high = 0.0
    for i in range(steps):
        high = max(
            high, recurrence[0, i] + recurrence[1, i] + (recurrence[1, i - 1] if i else 0) + 1
        )
    while high - low > 4e-16 * high:
        middle = (low + high) / 2
        if _factor(recurrence, middle, pivots):
            high = middle
        else:
            low = middle
    return high


@kernel
def _best_combination(
    recurrence: Floats, start: int, stop: int, value: float
) -> tuple[float, Floats]:
    """The relative residual and the weights of the first basis that has converged, or the best.

    Tries each length from ``start + 1`` to `stop`, by inverse iteration. It must be the first:
    once converged, the basis loses its orthogonality and longer combinations cancel out.
    """
    pivots = np.empty(stop)
    _factor(recurrence, value, pivots)
    best, weights = np.inf, pivots
    for steps in range(start + 1, stop + 1):
        x = np.zeros(steps)
        x[0], length = 1.0, 1.0
        for _ in range(2):
            for i in range(1, steps):
                x[i] += recurrence[1, i - 1] * x[i - 1] / pivots[i - 1]
            following = length = 0.0
            for i in range(steps - 1, -1, -1):
                x[i] = following = (x[i] + recurrence[1, i] * following) / pivots[i]
                length += following * following
            for i in range(steps):
                x[i] *= 1 / math.sqrt(length)
        residual = max(1 / math.sqrt(length), recurrence[1, steps - 1] * x[-1]) / value
        if residual < best:
            best, weights = residual, x
        if best <= _RESIDUAL:
            break
    return best, weights


@kernel
def _refine_tail(indptr: Ints, indices: Ints, value: float, x: Floats) -> None:
    """Scale `x` to unit length and recompute its tiny entries from their neighbours.

    Far from a dense part the entries fall below Lanczos's rounding noise, which would then decide
    their ranks. Sums of non-negative numbers keep their relative precision, and so their ties.
    """
    length = 0.0
    for v in range(len(x)):
        length += x[v] * x[v]
    small, updated = np.empty(len(x), np.int64), np.empty(len(x))
    count = work = 0
    for v in range(len(x)):
        x[v] /= math.sqrt(length)
        if x[v] < _RELIABLE:
            x[v] = x[v] if x[v] > _NOISE else 0.0
            small[count] = v
            count += 1
            work += 4 + int(np.int64(indptr[v + 1] - indptr[v]))
    for _ in range(max(30, 1_000_000 // work) if count else 0):
        settled = True
        for i in range(count):
            updated[i] = _row_sum(indptr, indices, small[i], x) / value
        for i in range(count):
            settled &= abs(updated[i] - x[small[i]]) <= 1e-11 * updated[i]
            x[small[i]] = updated[i]
        if settled:
            break
