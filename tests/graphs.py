"""Graphs for property tests."""

import random

import networkx as nx
from hypothesis import strategies as st


@st.composite
def outbreaks(draw, most=16):
    """A small graph, often disconnected or tree-like, and some of its nodes."""
    rng = random.Random(draw(st.integers(0, 10**6)))
    n = rng.randint(1, most)
    graph = nx.gnm_random_graph(n, round(n * rng.choice([0.4, 0.9, 1.2, 2, 4])), rng)
    if rng.random() < 0.2:
        graph = nx.disjoint_union(graph, graph)
    share = rng.choice([0.5, 0.8, 1])
    return graph, [node for node in graph if rng.random() < share] or [0]
