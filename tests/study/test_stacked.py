"""Ranking a trial's states in one stack gives what ranking each of them alone gives."""

import networkx as nx
import numpy as np
import pytest

import headwater as hw
from headwater.detection import PAPER_METHODS, Edit, Snapshot, standings
from headwater.study.engine import _ranks

MODEL = hw.SI(0.3, 3)


def random_edits(rng, size, count):
    """Flips that join, split and empty the subgraph, with up to 40 new nodes."""
    for _ in range(count):
        planted = int(rng.choice([0, 0, 1, 7, 40]))
        edges = rng.integers(size + planted, size=(int(rng.choice([0, 1, 5, 200])), 2))
        yield Edit(planted, edges[edges[:, 0] != edges[:, 1]])


def alone(graph, infected, edit, position):
    graph, nodes = graph.copy(), [*infected, *range(1000, 1000 + edit.planted)]
    graph.add_nodes_from(nodes)
    for edge in np.take(nodes, edit.edges).tolist():
        (graph.remove_edge if graph.has_edge(*edge) else graph.add_edge)(*edge)
    network, node = hw.Network(graph), nodes[position]
    connected = nx.is_connected(graph.subgraph(nodes))
    rankings = (hw.locate(network, nodes, method, model=MODEL, seed=5) for method in PAPER_METHODS)
    return [[each.rank(node), each.ties(node), connected] for each in rankings]


@pytest.mark.parametrize(("size", "states"), [(1, 6), (2, 8), (12, 40), (300, 18)])
def test_random_edits(size, states):
    rng, graph = np.random.default_rng(size), nx.barabasi_albert_graph(400, 2, seed=size)
    infected = sorted([0, *(v for _, v in nx.bfs_edges(graph, 0))][:size])
    inside = np.searchsorted(infected, graph.subgraph(infected).edges).reshape(-1, 2)
    edits = [*random_edits(rng, size, states), Edit(0, inside), Edit(0, inside[::2])]
    methods, position = [(method, MODEL) for method in PAPER_METHODS], size // 3
    found = standings(Snapshot.of(graph, infected), edits, position, methods, 5)
    assert found.tolist() == [alone(graph, infected, edit, position) for edit in edits]


def to_a_healthy_node(network, infected, source, budget):
    healthy = set(network) - {*infected, *network.neighbors(source)}
    yield hw.Step(added=[(source, min(healthy))])


LONG_NAMES = nx.relabel_nodes(nx.karate_club_graph(), lambda v: f"a member of the club, {v}")


@pytest.mark.parametrize(
    ("changes", "stacked"),
    [
        ({}, 7),
        ({"visible_edges": 0.7, "hider_distance": 1}, 7),
        ({"comparison_group": 8}, 7),
        ({"diffusion": "sir", "p": 0.4, "rounds": 4}, 6),
        ({"network": {"graph": LONG_NAMES}}, 7),
        ({"methods": ["jordan", "rumor", {"method": "monte-carlo", "samples": 9}]}, 1),
    ],
    ids=["plain", "partial view", "group", "SIR", "long names", "options"],
)
def test_a_study(changes, stacked, tmp_path, monkeypatch):
    spec = {"network": "ba", "nodes": 150, "networks": 1, "evaders": 2} | changes
    spec["strategies"] = [
        {"strategy": ["plant-degree-clique", "plant-random"], "budget": 12, "every": 6},
        {"strategy": ["remove-max-degree", "remove-random+add-random"], "budget": 3},
        {"strategy": to_a_healthy_node, "budget": 1},
    ]
    counts = set()

    def counting(start, edits, position, methods, seed):
        counts.add(len(methods))
        return standings(start, edits, position, methods, seed)

    def ranks(folder):
        return hw.run_study(spec, tmp_path / folder, workers=1).ranks().collect()

    monkeypatch.setattr(_ranks, "standings", counting)
    together = ranks("together")
    monkeypatch.setattr(_ranks, "stacks", lambda method, model: False)
    assert together.equals(ranks("alone")) and counts == {stacked}
