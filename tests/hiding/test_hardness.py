"""Each construction has a plan exactly when the problem it starts from has a solution."""

import itertools
import math
import random
from dataclasses import replace

import networkx as nx
import pytest

import headwater as hw
from headwater.hiding.hardness._build import CONSTRUCTIONS
from headwater.hiding.hardness._by_edges import RUMOR_PROVED_UP_TO
from headwater.hiding.hardness._sources import GraphInstance
from tests.hiding.definitions import check, network_of


def dominated(graph, k):
    choices = itertools.combinations(graph, min(k, len(graph)))
    return any(nx.is_dominating_set(graph, chosen) for chosen in choices)


def has_clique(graph, k):
    return max(map(len, nx.find_cliques(graph))) >= k


def has_cycle(graph, k):
    return any(len(cycle) == len(graph) for cycle in nx.simple_cycles(graph))


def covered(sets, universe, k):
    choices = itertools.combinations(sets, min(k, len(sets)))
    return any(set().union(*chosen) == set(universe) for chosen in choices)


def starting_from(*kinds):
    return [name for name, (kind, _) in CONSTRUCTIONS.items() if kind in kinds]


def has_plan(problem):
    plan = problem.solve()
    if plan:
        assert plan.cost <= problem.budget
        names = ("confederates", "supporters", "addable", "removable")
        allowed = {name: getattr(problem, name) for name in names if getattr(problem, name)}
        graph = problem.network.to_networkx()
        # The plain check lists every tree, and a rival in nodes-rumor has over 20 ** 20.
        if not (problem.method == "rumor" and problem.confederates):
            check(
                plan, graph, problem.infected, problem.method, problem.threshold, problem.model,
                **allowed,
            )  # fmt: skip
    return plan is not None


GRAPHS = nx.graph_atlas_g()[1:53]  # all those of up to five vertices
ORACLES = {"dominating set": dominated, "clique": has_clique, "Hamiltonian cycle": has_cycle}


@pytest.mark.parametrize("name", starting_from(*ORACLES))
def test_small_graphs(name):
    oracle = ORACLES[CONSTRUCTIONS[name][0]]
    rng = random.Random(name)
    sparse = [graph for graph in GRAPHS[18:] if graph.number_of_edges() <= 6]
    if oracle is has_cycle:
        cases = [(graph, None) for graph in GRAPHS[3:18] + sparse]
    else:
        cases = [(graph, k) for graph in GRAPHS[:18] for k in (1, 2, 3, 4)]
        cases += [(graph, rng.choice([2, 3])) for graph in rng.sample(GRAPHS[18:], 8)]
    if name == "nodes-betweenness":  # its networks are the largest by far
        cases = [(graph, k) for graph, k in cases if k < 4][::2]
    answers = set()
    for graph, k in cases:
        order = rng.sample(list(graph), len(graph))
        shuffled = network_of(nx.relabel_nodes(graph, dict(enumerate(order))))
        answer = has_plan(hw.hard_instance(name, shuffled, k))
        assert answer == oracle(graph, k), (shuffled.edges, len(graph), k)
        answers.add(answer)
    assert answers == {True, False}


@pytest.mark.parametrize("name", starting_from("set cover"))
def test_small_set_covers(name):
    rng = random.Random(name)
    answers = []
    for _ in range(80):
        universe, k = range(rng.randint(3, 7)), rng.randint(1, 4)
        sets = [rng.sample(universe, 3) for _ in range(rng.randint(1, 5))]
        answers.append(has_plan(hw.hard_instance(name, sets, k, universe=universe)))
        assert answers[-1] == covered(sets, universe, k), (sets, universe, k)
    assert 20 < sum(answers) < 60


RUNS = [(start, start + 1, start + 2) for start in range(1, 22, 3)]


@pytest.mark.parametrize(
    ("sets", "cover"),
    [
        (RUNS, range(1, 8)),
        ([*RUNS[:6], (18, 20, 21), (1, 19, 21)], None),
        ([(1, 2, 4), (1, 3, 5), (2, 4, 6)], [2, 3]),
    ],
)
def test_exact_cover_at_the_smallest_size_that_the_construction_has(sets, cover):
    plan = hw.hard_instance("nodes-rumor", sets).solve()
    if cover is None:
        assert plan is None
    else:
        contacts = {other for _, other in plan.added if not other.startswith("pad")}
        assert contacts == {"w", "x", *(f"set{number}" for number in cover)}


def hidden_by(problem, contacts):
    network = problem.network.edited(nodes=["c"], add=[("c", other) for other in contacts])
    return hw.hide_optimally(network, None, "evader", "rumor", 1, 0) is not None


def test_the_intended_rumor_plan_works_at_the_size_the_proof_assumes():
    """No full search is possible at k = 17, so only the cover and its near misses are judged."""
    runs = [(start, start + 1, start + 2) for start in range(0, 51, 3)]
    problem = hw.hard_instance("nodes-rumor", [*runs, (0, 1, 3)])
    assert problem.budget == 19

    cover = ["w", "x", *(f"set{number}" for number in range(1, 18))]
    assert hidden_by(problem, cover)
    for left_out in ("w", "x", "set1"):
        assert not hidden_by(problem, {*cover} - {left_out})
        assert not hidden_by(problem, {*cover, "set18"} - {left_out})


def without(problem, edges):
    return replace(problem, network=problem.network.edited(remove=edges))


def test_nodes_betweenness_needs_its_repair(monkeypatch):
    instance = hw.Network(nodes=range(4))
    assert not has_plan(hw.hard_instance("nodes-betweenness", instance, 3))
    monkeypatch.setattr(GraphInstance, "with_isolated", lambda graph, count: graph)
    assert has_plan(replace(hw.hard_instance("nodes-betweenness", instance, 3), threshold=5))


def test_nodes_rumor_needs_its_repair():
    problem = hw.hard_instance("nodes-rumor", RUNS)
    printed = without(problem, [("evader", f"q{number}") for number in range(1, 8)])
    assert hidden_by(problem, problem.supporters)
    assert not hidden_by(printed, problem.supporters)


def test_nodes_random_walk_needs_its_repair():
    problem = hw.hard_instance("nodes-random-walk", [(1, 2, 3), (1, 2, 4)], 2)
    assert has_plan(problem)
    assert not has_plan(without(problem, itertools.combinations(["v:1", "v:2", "v:3", "v:4"], 2)))


def test_nodes_monte_carlo_needs_its_repair():
    problem = hw.hard_instance("nodes-monte-carlo", [(1, 2), (2, 3), (3, 4)], 2)
    assert has_plan(problem)
    assert not has_plan(replace(problem, threshold=2))


def test_edges_betweenness_needs_its_repair(monkeypatch):
    instance = [(1, 2), (1, 3), (2, 3), (4, 5)]
    assert has_plan(hw.hard_instance("edges-betweenness", instance, 3))
    monkeypatch.setattr(GraphInstance, "network", hw.Network([(0, 1)]))  # passes for connected
    assert not has_plan(hw.hard_instance("edges-betweenness", instance, 3))


def test_the_gap_in_the_rumor_proof_is_noted_from_where_its_bound_fails(caplog):
    def bound_holds(n):
        f = math.factorial
        return all(f(n - d) * f(n) * f(3 * n + 1) <= f(4 * n - d) * f(d + 1) for d in range(2, n))

    assert all(map(bound_holds, range(3, RUMOR_PROVED_UP_TO + 1)))
    assert not bound_holds(RUMOR_PROVED_UP_TO + 1)
    assert hw.hard_instance("edges-rumor", list(nx.cycle_graph(12).edges)).solve().cost == 2
    assert not caplog.text
    assert hw.hard_instance("edges-rumor", list(nx.cycle_graph(13).edges)).solve().cost == 2
    assert "unproven" in caplog.text


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (("nodes-degree", [(1, 2)], 1), {}, "Unknown construction"),
        (("edges-degree", [(1, 2)]), {}, "Give k"),
        (("edges-degree", [(1, 2)], 0), {}, "k must be"),
        (("edges-degree", [], 1), {}, "no vertices"),
        (("edges-degree", [(1, "1")], 1), {}, "read the same"),
        (("edges-degree", [(1, 2)], 1), {"universe": [1]}, "no universe"),
        (("edges-rumor", [(1, 2), (2, 3)], 3), {}, "no k"),
        (("edges-rumor", [(1, 2)]), {}, "3 vertices or more"),
        (("edges-closeness", [(1, 2)], 1), {}, "set 1 has 2"),
        (("edges-closeness", [1, 2, 3], 1), {}, "list of sets"),
        (("edges-closeness", [(1, 2, 3)], 1), {"universe": [1, 2]}, "not in the universe"),
        (("nodes-rumor", [(1, 2, 3), (2, 3, 4)]), {}, "exactly 3k"),
        (("nodes-betweenness", [(1, 2)], 50), {}, "Use a k up to"),
    ],
)
def test_bad_input(arguments, options, message):
    with pytest.raises(hw.InputError, match=message):
        hw.hard_instance(*arguments, **options)
