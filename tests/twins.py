"""Plain, slow versions of the paper's detectors: the oracles for the kernels.

Each takes a networkx graph and the infected nodes, and returns a score for each.
"""

import itertools
import math
from collections import Counter, defaultdict
from fractions import Fraction

import networkx as nx
import numpy as np


def in_label_order(nodes):
    return sorted(nodes, key=lambda node: (len(str(node)), str(node)))


def degree(graph, infected):
    return dict(graph.subgraph(infected).degree)


def closeness(graph, infected):
    sub, scores = graph.subgraph(infected).copy(), {}
    for node in infected:
        hops = nx.single_source_shortest_path_length(sub, node)
        total = sum(hops.get(other, len(infected) - 1) for other in infected)
        scores[node] = 1 / total if total else 0.0
    return scores


def betweenness(graph, infected):
    sub, scores = graph.subgraph(infected).copy(), dict.fromkeys(infected, Fraction(0))
    for first, second in itertools.combinations(infected, 2):
        if nx.has_path(sub, first, second):
            paths = list(nx.all_shortest_paths(sub, first, second))
            for node, count in Counter(node for path in paths for node in path[1:-1]).items():
                scores[node] += Fraction(count, len(paths))
    return {node: float(score) for node, score in scores.items()}


def eigenvector(graph, infected):
    """A + I raised to the power 2^24 by squaring, applied to all ones."""
    infected = list(infected)
    power = nx.to_numpy_array(graph, nodelist=infected) + np.eye(len(infected))
    power = power.astype(np.longdouble)
    for _ in range(24):
        power = power @ power
        power /= power.max()
    vector = power.sum(axis=1)
    return dict(zip(infected, (vector / np.sqrt(vector @ vector)).astype(float), strict=True))


def rumor_in_component(graph, infected):
    """The paper's formula within each node's own component, in exact integers."""
    sub, scores = graph.subgraph(infected).copy(), {}
    for root in infected:
        size = defaultdict(lambda: 1, {root: 1})
        for parent, child in reversed(list(nx.bfs_edges(sub, root, sort_neighbors=in_label_order))):
            size[parent] += size[child]
        scores[root] = math.log(math.factorial(size[root]) // math.prod(size.values()))
    return scores


def rumor(graph, infected):
    scores = rumor_in_component(graph, infected)
    parts = list(nx.connected_components(graph.subgraph(infected)))
    smaller_sizes = sorted({len(part) for part in parts})[:-1]
    for part in parts:
        for node in part:
            scores[node] -= sum(math.lgamma(s) + 1 for s in smaller_sizes if s >= len(part))
    return scores


def random_walk(graph, infected, p, rounds):
    chance = dict.fromkeys(infected, 1.0)
    for _ in range(rounds):
        chance = {
            node: (1 - p) * chance[node]
            + sum(p / len(graph[node]) * chance.get(other, 0) for other in graph[node])
            for node in infected
        }
    for node in infected:
        if not set(infected) <= set(nx.single_source_shortest_path_length(graph, node, rounds)):
            chance[node] = 0.0
    return chance


def soft_margin(similarities, margin=None):
    """Monte Carlo scores from Jaccard similarities (samples x candidates)."""

    def scores(width):
        return np.logaddexp.reduce(-((similarities - 1) ** 2) / width**2) - np.log(
            len(similarities)
        )

    if margin is None:
        margin = 0.5
        while margin > 2**-15 and (
            abs(np.exp(scores(margin).max()) - np.exp(scores(margin / 2).max())) >= 0.05
        ):
            margin /= 2
    return scores(margin)


CENTRALITIES = {
    "degree": degree,
    "closeness": closeness,
    "betweenness": betweenness,
    "eigenvector": eigenvector,
    "rumor": rumor,
}
