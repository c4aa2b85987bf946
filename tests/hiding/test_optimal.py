"""Exact search."""

import itertools
import json
import pickle
import random

import networkx as nx
import pytest

import headwater as hw
from headwater.cli._hide_optimal import solve
from headwater.hiding.exact._rumor_trees import extreme_weight, sample_weight
from headwater.hiding.exact._work import Work
from tests.hiding.definitions import check, fewest_edits, is_hidden, network_of, tree_weights

MODELS = {"random-walk": hw.SI(0.5, 3), "monte-carlo": hw.SI(1, 2)}
METHODS = ["degree", "closeness", "betweenness", "eigenvector", "rumor", *MODELS]
STAR = [(0, leaf) for leaf in range(1, 5)]


def small_case(rng):
    """Sparse graphs, so that twins and disconnected starts are common."""
    n = rng.randint(4, 7)
    graph = nx.gnp_random_graph(n, rng.choice([0, 0.15, 0.5]), seed=rng)
    graph.add_edges_from((v, rng.randrange(min(v, 3))) for v in range(1, n) if rng.random() < 0.9)
    infected = rng.sample(range(n), n - rng.randint(0, 1))
    return graph, infected, max(infected, key=lambda v: graph.degree[v] + 3 * rng.random())


def some_edges(rng, graph, source):
    pairs = list(itertools.combinations(graph, 2))
    chosen = rng.sample(pairs, 6) if rng.random() < 0.5 else [p for p in pairs if source in p]
    return {
        "addable": [pair for pair in chosen if not graph.has_edge(*pair)],
        "removable": [pair for pair in chosen if graph.has_edge(*pair)],
    }


def some_confederates(rng, graph, source):
    count, supporters = rng.choice([(1, 4), (2, 2), (2, 3), (3, 1)])
    return {"confederates": count, "supporters": rng.sample(list(graph), supporters)}


def agree(rng, method, pose, model):
    graph, infected, source = small_case(rng)
    allowed = pose(rng, graph, source)
    threshold, budget = rng.randint(1, 4), rng.choice([None, None, 2, 3])
    problem = infected, source, method, threshold, budget
    plan = hw.hide_optimally(network_of(graph), *problem, model=model, **allowed)
    expected = fewest_edits(graph, *problem, model, **allowed)
    assert (plan and plan.cost) == expected, (graph.edges, problem, allowed)
    if plan:
        check(plan, graph, infected, method, threshold, model, **allowed)
    return expected


@pytest.mark.parametrize("pose", [some_edges, some_confederates])
@pytest.mark.parametrize("method", METHODS)
def test_it_agrees_with_trying_everything(method, pose):
    rng = random.Random(method)
    cases = 120 if method == "degree" else 30
    costs = {agree(rng, method, pose, MODELS.get(method)) for _ in range(cases)}
    assert None in costs
    assert len(costs - {None, 0}) >= 2


def test_a_random_detector_is_solved_for_the_given_seed(caplog):
    rng = random.Random(0)
    assert len({agree(rng, "monte-carlo", some_edges, hw.SI(0.4, 2)) for _ in range(10)}) > 2
    assert "holds for seed 0" in caplog.text
    caplog.clear()
    hw.hide_optimally(STAR, None, 0, "monte-carlo", model=hw.SI(1, 1))
    assert not caplog.text


@pytest.mark.parametrize("seed", range(20))
def test_extreme_trees_match_a_list_of_all_trees(seed):
    graph = nx.connected_watts_strogatz_graph(12, 4, 0.5, seed=seed)
    numbered = network_of(graph)._graph
    for root in (0, 5):
        weights = set(tree_weights(graph, root))
        assert extreme_weight(numbered, root, min, Work(1000)) == min(weights)
        assert extreme_weight(numbered, root, max, Work(1000)) == max(weights)
        assert {sample_weight(numbered, root, heavy=heavy) for heavy in (True, False)} <= weights


def test_rumor_must_hold_in_every_tree_and_not_only_the_detectors():
    lucky = 0
    for seed in range(15):
        graph = nx.connected_watts_strogatz_graph(8, 4, 0.6, seed=seed)
        network = network_of(graph)
        for source in graph:
            above = hw.locate(network, None, "rumor").rank(source) - 1
            sure = is_hidden(graph, graph, source, "rumor", above)
            assert bool(hw.hide_optimally(network, None, source, "rumor", above, 0)) == sure
            lucky += not sure
    assert lucky > 10


def test_by_default_it_edits_the_sources_own_ties():
    for seed in range(10):
        graph = nx.connected_watts_strogatz_graph(9, 4, 0.3, seed=seed)
        hops = nx.shortest_path_length(graph, 0)
        own = {
            "removable": [(0, node) for node in graph if hops[node] == 1],
            "addable": [(0, node) for node in graph if hops[node] == 2],
        }
        plan = hw.hide_optimally(network_of(graph), None, 0, "degree", 8)
        assert (plan and plan.cost) == fewest_edits(graph, graph, 0, "degree", 8, None, **own)
        assert all(edge[0] == 0 for edge in plan.added + plan.removed)


def test_interchangeable_confederates_are_tried_once():
    tried = []

    def nobody_wins(network, infected):
        tried.append(nx.Graph(network.edges))
        return dict.fromkeys(infected, 0)

    assert not hw.hide_optimally([(0, 1)], None, 0, nobody_wins, confederates=4, supporters=[1])
    # 1,024 edge sets; 74 connected graphs on up to five nodes with one of them marked.
    assert 74 <= len(tried) < 120


def test_twin_supporters_and_hopeless_branches_cost_little_work():
    star = [(0, leaf) for leaf in range(1, 41)]
    assert not hw.hide_optimally(star, None, 0, "closeness", 1, 6, confederates=1, work_limit=1500)
    path = [(node, node + 1) for node in range(40)]
    assert not hw.hide_optimally(path, None, 20, "rumor", addable=[], removable=path, work_limit=60)
    assert not hw.hide_optimally(path, None, 20, "rumor", 50, confederates=9, work_limit=1)
    pairs = list(itertools.combinations(range(1, 41), 2))
    plan = hw.hide_optimally(star, None, 0, "degree", 1, 39, addable=pairs, work_limit=1)
    assert plan is None


@pytest.mark.parametrize("allowed", [{"confederates": 2, "supporters": [1, 2, 3, 6]}, {}])
def test_a_stopped_search_never_claims_more_than_it_knows(allowed):
    graph = nx.wheel_graph(8)
    graph.remove_edges_from([(0, 3), (0, 6), (1, 2)])
    threshold = 1 if allowed else 4
    problem = network_of(graph), None, 0, "closeness", threshold
    cheapest = hw.hide_optimally(*problem, **allowed).cost
    own = {"addable": [(0, 3), (0, 6)], "removable": list(graph.edges(0))}
    outcomes = set()
    for limit in (1, 2, 5, 10, 20, 40, 80, 160, 5000):
        try:
            assert hw.hide_optimally(*problem, work_limit=limit, **allowed).cost == cheapest
            outcomes.add("optimal")
        except hw.UndecidedError as stop:
            assert stop.lower_bound <= cheapest
            assert f"work limit of {limit} step" in str(stop)
            outcomes.add("unknown")
            if stop.best:
                assert stop.best.cost > stop.lower_bound
                check(stop.best, graph, graph, "closeness", threshold, **(allowed or own))
    assert outcomes == {"optimal", "unknown"}


@pytest.mark.parametrize("confederates", [0, 12])
def test_a_stopped_search_hands_over_a_working_plan(confederates):
    graph = nx.barabasi_albert_graph(60, 2, seed=1)
    source = max(graph, key=graph.degree)
    problem = network_of(graph), None, source, "closeness", 5, 200
    with pytest.raises(hw.UndecidedError, match="unknown") as stopped:
        hw.hide_optimally(*problem, confederates=confederates, work_limit=1500)
    stop = pickle.loads(pickle.dumps(stopped.value))
    assert 1 < stop.lower_bound < stop.best.cost <= 200
    assert stop.best.strategy == "best-found"
    assert is_hidden(stop.best.network.to_networkx(), stop.best.infected, source, "closeness", 5)


def test_the_work_limit_covers_the_trees_of_rumor():
    grid = network_of(nx.grid_2d_graph(12, 12))
    with pytest.raises(hw.UndecidedError):
        hw.hide_optimally(grid, None, (0, 0), "rumor", 1, 0, work_limit=100)


def test_the_order_of_rows_does_not_matter():
    edges = list(nx.wheel_graph(7).edges)
    plans = [hw.hide_optimally(e, None, 0, "betweenness", 2) for e in (edges, edges[::-1])]
    assert plans[0].removed == plans[1].removed != []


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"threshold": -1}, "threshold must be"),
        ({"budget": 1.5}, "budget must be"),
        ({"work_limit": 0}, "work_limit must be"),
        ({"confederates": True}, "confederates must be"),
        ({"supporters": [1]}, "there are none"),
        ({"confederates": 1, "supporters": [9]}, "not in the network"),
        ({"confederates": 1, "supporters": "12"}, "collection of node labels"),
        ({"confederates": 1, "addable": []}, "separate problems"),
        ({"addable": [(0, 1)]}, "exists already"),
        ({"addable": [(1, 1)]}, "tied to itself"),
        ({"addable": (1, 2)}, "node pairs"),
        ({"removable": [(1, 2)]}, "no such edge"),
        ({"removable": [(0, 9)]}, "not in the network"),
        ({"method": "random-walk", "threshold": 99}, "needs a diffusion model"),
        ({"treshold": 2}, "no option"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(hw.InputError, match=message):
        hw.hide_optimally(STAR, None, 0, **arguments)


@pytest.mark.parametrize(
    ("changes", "status", "cost", "words"),
    [
        ({}, "optimal", 4, "changes 4 edges"),
        ({"threshold": 0}, "optimal", 0, "No change is needed"),
        ({"budget": 3}, "none", None, "budget of 3 edges"),
        ({"confederates": 0}, "none", None, "any budget"),
        ({"method": "closeness", "work_limit": 2}, "unknown", None, "could not finish"),
    ],
)
def test_what_the_command_is_told(changes, status, cost, words):
    usual = {"method": "degree", "threshold": 1, "budget": None, "confederates": 4, "seed": 0}
    usual |= {"supporters": None, "work_limit": None, "model": None, "options": {}}
    plan, found, text = solve(hw.Observations(STAR), 0, **usual | changes)
    assert (found, plan and plan.cost) == (status, cost)
    assert words in text


def test_the_command(cli, tmp_path):
    path = tmp_path / "star.csv"
    path.write_text("source,target\nhub,a\nhub,b\nhub,c\n")
    flags = "--source hub --optimal --method degree --threshold 1 --confederates 3 --format json"
    shown = json.loads(cli("hide", path, *flags.split(), "--supporter", "b").out)
    assert shown["status"] == "optimal"
    assert shown["plans"][0]["added"] == [[f"confederate-{i}", "b"] for i in (1, 2, 3)]
    shown = json.loads(cli("hide", path, *flags.split(), "--budget", 2).out)
    assert (shown["status"], shown["plans"]) == ("none", [])
