"""NetSleuth's score for a single source (Prakash, Vreeken and Faloutsos 2012)."""

from __future__ import annotations

import warnings

import numpy as np

from headwater._core.notes import note
from headwater._core.types import Floats, Ints
from headwater.detection._snapshot import Snapshot
from headwater.network import Graph

_MOST_DENSE = 400
_RELIABLE = 1e-4  # of the largest entry; smaller ones are worked out again from their neighbours


def score(snapshot: Snapshot) -> Floats:
    """The eigenvector of least eigenvalue of the whole network's Laplacian, cut down to the rows
    and columns of the infected nodes. It is non-negative and of unit length.

    The diagonal keeps whole-network degrees, which is how uninfected neighbours count against a
    node. Only the components of the infected subgraph with the least eigenvalue score above 0;
    a component with no uninfected neighbour has eigenvalue 0 and equal scores.
    """
    graph, degrees = snapshot.subgraph, snapshot.degrees
    member, order, starts = graph.components
    boundary = (degrees - graph.degrees())[order]
    # A component's eigenvalue lies between the least and the mean of its nodes' boundaries.
    low = np.minimum.reduceat(boundary, starts[:-1])
    high = np.add.reduceat(boundary, starts[:-1]) / graph.components.sizes
    values, scores = np.where(low == high, high, np.inf), np.ones(len(snapshot))
    for part in np.flatnonzero((low < high) & (low <= high.min())).tolist():
        nodes = order[starts[part] : starts[part + 1]]
        values[part], vector = _least(graph.induced(nodes), degrees[nodes])
        scores[nodes] = vector * vector.sum()  # its share of the vector of ones
    scores[values[member] > values.min() * (1 + 1e-9)] = 0
    scores /= np.linalg.norm(scores)
    return scores


def _least(graph: Graph, degrees: Ints) -> tuple[float, Floats]:
    """The least eigenvalue of diag(`degrees`) - adjacency, and its unit eigenvector."""
    ends, others = np.repeat(np.arange(graph.n), graph.degrees()), graph.csr[1]
    if graph.n <= _MOST_DENSE:
        matrix = np.diag(degrees.astype(np.float64))
        matrix[ends, others] = -1
        values, vectors = np.linalg.eigh(matrix)
    else:
        values, vectors = _least_sparse(graph, degrees)
    value, vector = float(values[0]), np.abs(vectors[:, 0])
    # Rounding noise would decide the ranks of tiny entries. Sums of positive numbers keep ties.
    small = vector < _RELIABLE * vector.max()
    vector[small] = 0
    ends, others = ends[small[ends]], others[small[ends]]
    for _ in range(200 if len(ends) else 0):
        before = vector[small]
        vector[small] = np.bincount(ends, vector[others], graph.n)[small] / (degrees[small] - value)
        if (vector[small] - before <= 1e-9 * before).all():
            break
    return value, vector / np.linalg.norm(vector)


def _least_sparse(graph: Graph, degrees: Ints) -> tuple[Floats, Floats]:
    """Starting from all ones keeps symmetric nodes equal at every step."""
    from scipy.sparse import csr_array, diags_array
    from scipy.sparse.linalg import eigsh, lobpcg

    indptr, indices = graph.csr
    adjacency = csr_array((np.ones(len(indices)), indices, indptr), shape=(graph.n, graph.n))
    matrix, start = diags_array(degrees * 1.0) - adjacency, np.ones((graph.n, 1))
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # checked below
        values, vectors = lobpcg(
            matrix, start, M=diags_array(1 / degrees), largest=False, tol=1e-10, maxiter=600
        )
    if np.linalg.norm(matrix @ vectors - values * vectors) > 1e-8:
        if graph.distances(0).max() > 50:  # long and thin, so slow to iterate but cheap to factor
            values, vectors = eigsh(matrix.tocsc(), 1, sigma=0, v0=np.ones(graph.n))
        else:
            note("The netsleuth eigenvector did not settle; close scores may be out of order.")
    return values, vectors
