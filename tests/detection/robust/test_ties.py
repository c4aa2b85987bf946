import networkx as nx
import pytest

from headwater.detection import Snapshot
from headwater.detection.inference._ties import _CLOSEST, Ties


def plain_closest(graph, cases):
    """The untied pairs that stand above the first one left out of either's closest few."""
    apart = [(a, b) for a in cases for b in cases if a != b and not graph.has_edge(a, b)]
    overlap = {(a, b): round(x, 12) for a, b, x in nx.resource_allocation_index(graph, apart)}
    bar = {}
    for case in cases:
        falling = sorted((x for (a, _), x in overlap.items() if a == case), reverse=True)
        bar[case] = falling[_CLOSEST] if len(falling) > _CLOSEST else 0
    return {(a, b): x for (a, b), x in overlap.items() if x > min(bar[a], bar[b])}


@pytest.mark.parametrize("density", [0, 0.05, 0.15, 0.4, 1])
def test_the_closest_pairs_are_those_of_a_plain_search(density):
    graph, cases = nx.gnp_random_graph(50, density, seed=1), list(range(35))
    near = Ties(Snapshot.of(graph, cases)).closest
    found = dict(zip(zip(near.first, near.second, strict=True), near.overlap, strict=True))
    assert found == pytest.approx(plain_closest(graph, cases))
