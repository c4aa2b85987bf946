"""Where to draw each node of a small graph."""

from __future__ import annotations

import math

import networkx as nx
import numpy as np

from headwater._core.types import Floats, Ints

_GAP = 0.9  # between components, in edge lengths
_LEAST_APART = 0.42
_ASPECT = 1.45


def positions(n: int, edges: Ints) -> Floats:
    """Coordinates (n x 2) from (0, 0), in which an edge is about 1 long and no nodes overlap."""
    graph = nx.empty_graph(n)
    graph.add_edges_from(edges.tolist())
    parts = sorted(map(sorted, nx.connected_components(graph)), key=len, reverse=True)
    shapes = [
        _shape(nx.convert_node_labels_to_integers(graph.subgraph(p), ordering="sorted"))
        for p in parts
    ]
    boxes = [shape.max(axis=0) + _GAP for shape in shapes]
    width = max(*(w for w, _ in boxes), math.sqrt(_ASPECT * sum(w * h for w, h in boxes)))
    result = np.zeros((n, 2))
    x = y = shelf = 0.0
    for part, shape, (w, h) in zip(parts, shapes, boxes, strict=True):
        if x + w > width + 1e-9:
            x, y, shelf = 0.0, y + shelf, 0.0
        result[part] = shape + np.array([x, y])
        x, shelf = x + w, max(shelf, h)
    return result


def _shape(graph: nx.Graph) -> Floats:
    """A connected graph laid out by stress majorisation, its long side across."""
    n = len(graph)
    if n == 1:
        return np.zeros((1, 2))
    hops = nx.floyd_warshall_numpy(graph, nodelist=range(n))
    squares = hops**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    points = vectors[:, :-3:-1] * np.sqrt(np.maximum(values[:-3:-1], 0))
    points += np.random.default_rng(0).normal(0, 0.05, (n, 2))
    weights = (1 - np.eye(n)) / np.maximum(squares, 1)
    for _ in range(150):
        pull = weights * hops / _distances(points)
        moved = (weights - pull) @ points + pull.sum(axis=1, keepdims=True) * points
        points = (points + 3 * moved / weights.sum(axis=1, keepdims=True)) / 4
    for _ in range(60):
        push = np.maximum(_LEAST_APART / _distances(points) - 1, 0) * (1 - np.eye(n)) / 4
        points = points + push.sum(axis=1, keepdims=True) * points - push @ points
    placed: Floats = points - points.min(axis=0)
    return placed


def _distances(points: Floats) -> Floats:
    x, y = points[:, :1], points[:, 1:]
    apart: Floats = np.sqrt((x - x.T) ** 2 + (y - y.T) ** 2) + 1e-6
    return apart
