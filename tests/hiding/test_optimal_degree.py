"""The polynomial algorithm for degree with confederates."""

import functools
import itertools
import json
import random

import networkx as nx
import numpy as np
import pytest

import headwater as hw
from tests.hiding.definitions import check, fewest_edits, is_hidden, network_of, offers


def solved(graph, infected, source, threshold, budget=None, **allowed):
    plan = hw.hide_optimally(
        network_of(graph), infected, source, "degree", threshold, budget, work_limit=1, **allowed
    )
    if plan is None:
        return None
    check(plan, graph, infected, "degree", threshold, **allowed)
    assert all(len(step.planted) == 1 and step.added for step in plan.steps)
    return plan.cost


def test_reference_cases(shared):
    lines = (shared / "reference" / "degree-cases.jsonl").read_text().splitlines()
    assert len(lines) > 40
    for case in map(json.loads, lines):
        graph = nx.Graph(case["edges"])
        graph.add_nodes_from([*case["infected"], *case["supporters"]])
        problem = graph, case["infected"], case["evader"], case["threshold"]
        allowed = {key: case[key] for key in ("confederates", "supporters")}
        best = case["min_edges"]
        assert solved(*problem, **allowed) == best, case
        affordable = best if best is not None and best <= case["budget"] else None
        assert solved(*problem, case["budget"], **allowed) == affordable, case


@functools.lru_cache(maxsize=1)
def every_wiring(confederates, supporters):
    """The cost of each edge set that strands nobody, and the ties it gives each node."""
    edges = offers(confederates, range(supporters))
    nodes = [*range(supporters), *(f"confederate-{i + 1}" for i in range(confederates))]
    at = [sum(1 << bit for bit, edge in enumerate(edges) if node in edge) for node in nodes]
    sets = np.arange(1 << len(edges), dtype=np.uint32)
    reached = sets & sum(at[:supporters])
    for _, own in itertools.product(range(confederates), at[supporters:]):
        reached |= (sets & own) * (reached & own > 0)
    sets = sets[reached == sets]
    return np.bitwise_count(sets), [np.bitwise_count(sets & own) for own in at]


def fewest_by_threshold(inside, source, confederates, supporters):
    """Exhaustive search, with all the edge sets in one array."""
    costs, ties = every_wiring(confederates, len(supporters))
    gained = dict(zip(supporters, ties, strict=False))
    degrees = {node: inside.degree[node] + gained.get(node, 0) for node in inside}
    above = np.zeros(len(costs), np.uint8)
    for degree in (*degrees.values(), *ties[len(supporters) :]):
        above += degree > degrees[source]
    return [int(costs[above >= least].min()) for least in range(above.max() + 1)] + [None]


@pytest.mark.parametrize(
    ("confederates", "supporters"),
    [(1, 4), (2, 1), (2, 5), (3, 1), (3, 2), (3, 4), (4, 1), (4, 3), (5, 1), (5, 2), (6, 1)],
)
def test_it_agrees_with_exhaustive_search(confederates, supporters):
    rng = random.Random(100 * confederates + supporters)
    costs = set()
    for _ in range(25):
        n = rng.randint(supporters, 7)
        graph = nx.gnp_random_graph(n, rng.choice([0, 0.2, 0.5]), seed=rng)
        graph.add_edges_from((node, rng.randrange(node)) for node in range(1, n))
        source, chosen = rng.randrange(n), rng.sample(range(n), supporters)
        expected = fewest_by_threshold(graph, source, confederates, chosen)
        graph.add_edge(rng.randrange(n), "healthy")
        allowed = {"confederates": confederates, "supporters": [*chosen, "healthy"]}
        found = [solved(graph, range(n), source, t, **allowed) for t in range(len(expected))]
        assert found == expected, (graph.edges, source, chosen)
        costs.update(found)
    assert len(costs) > 3


@pytest.mark.parametrize("count", range(3, 16))
def test_detached_confederates_are_rejoined_at_no_cost(count):
    # Each must have two ties, so each brings one edge: a chain that ends in a cycle.
    allowed = {"confederates": count, "supporters": [1]}
    assert solved(nx.path_graph(2), [0, 1], 0, count + 1, **allowed) == count + 1


def test_thousands_of_nodes_and_hundreds_of_confederates():
    graph = nx.barabasi_albert_graph(3000, 2, seed=0)
    source = max(graph, key=graph.degree)
    plan = hw.hide_optimally(network_of(graph), None, source, "degree", 200, confederates=300)
    assert hw.locate(plan.network, plan.infected, "degree").rank(source) == 201
    assert len(plan.network.components()) == 1
    # 200 confederates that are tied only to each other, but for one edge, would do.
    assert plan.cost < 200 * (graph.degree[source] + 1) // 2


def test_a_disconnected_start_is_joined_and_explained(caplog):
    edges = [(0, 1), (0, 2), (3, 4)]
    plan = hw.hide_optimally(edges, None, 1, "degree", 1, confederates=1)
    assert plan.cost == 2
    assert len(plan.network.components()) == 1
    assert "2 separate parts" in caplog.text
    assert hw.hide_optimally(edges, None, 1, "degree", 1, confederates=9, supporters=[0, 2]) is None
    assert "cannot join them" in caplog.text


def test_disconnected_starts_agree_with_trying_everything():
    rng = random.Random(0)
    costs = set()
    for _ in range(70):
        graph = nx.gnm_random_graph(6, rng.randint(2, 4), seed=rng)
        confederates, supporters = rng.choice([(1, 6), (2, 4)])
        allowed = {"confederates": confederates, "supporters": rng.sample(range(6), supporters)}
        problem = range(6), 0, "degree", rng.randint(0, 6), rng.choice([None, 4])
        plan = hw.hide_optimally(network_of(graph), *problem, **allowed)
        assert (plan and plan.cost) == fewest_edits(graph, *problem, **allowed)
        costs.add(plan and plan.cost)
    assert {None, 2, 3, 4, 5} <= costs


def test_a_large_disconnected_start_gets_a_plan_within_one_edge_a_part_of_the_bound():
    graph = nx.disjoint_union(nx.barabasi_albert_graph(500, 2, seed=0), nx.empty_graph(9))
    source = max(graph, key=graph.degree)
    with pytest.raises(hw.UndecidedError) as stopped:
        hw.hide_optimally(
            network_of(graph), None, source, "degree", 30, confederates=90, work_limit=50
        )
    best = stopped.value.best
    assert 0 < best.cost - stopped.value.lower_bound <= 9
    assert is_hidden(best.network.to_networkx(), best.infected, source, "degree", 30)
