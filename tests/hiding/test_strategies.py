from collections import Counter

import networkx as nx
import pytest
from hypothesis import given

import headwater as hw
from headwater.hiding.strategies._registry import MIXED, PLANTING, REWIRING
from tests.enumeration import assert_frequencies
from tests.graphs import outbreaks


def allowed(graph, infected, evader, verb, keep_connected):
    """The evader's possible partners for one edit, from the definition."""
    if verb == "add":
        near = {w for v in graph[evader] for w in graph[v]}
        return near & set(infected) - set(graph[evader]) - {evader}
    bridges = set(map(frozenset, nx.bridges(graph.subgraph(infected)))) if keep_connected else ()
    return {v for v in graph[evader] if v in infected and frozenset((evader, v)) not in bridges}


@pytest.mark.parametrize("strategy", [*REWIRING, *MIXED])
@given(outbreaks())
def test_each_edge_step_follows_the_definition(strategy, outbreak):
    graph, infected = outbreak
    evader, graph, keep = infected[0], graph.copy(), len(infected) % 2 == 0
    plan = hw.hide(graph, infected, evader, strategy, 6, keep_connected=keep)
    turns, edited = [part.split("-", 1) for part in sorted(strategy.split("+"))], set()
    assert len(plan) == 6
    for number, step in enumerate(plan.steps):
        verb, choice = turns[number % len(turns)]
        candidates = allowed(graph, infected, evader, verb, keep) - edited
        if not candidates:
            assert not step.added and not step.removed and "nothing changed" in step.note
            continue
        ((first, partner),) = step.added if verb == "add" else step.removed
        assert first == evader and partner in candidates
        if choice != "random":
            pick = max if choice == "max-degree" else min
            assert graph.degree[partner] == pick(graph.degree[v] for v in candidates)
        (graph.add_edge if verb == "add" else graph.remove_edge)(evader, partner)
        edited.add(partner)
        assert nx.utils.graphs_equal(plan.after(number + 1).network.to_networkx(), graph)


@pytest.mark.parametrize("strategy", PLANTING)
@given(outbreaks())
def test_each_planting_step_follows_the_definition(strategy, outbreak):
    graph, (evader, *supporters) = outbreak
    plan = hw.hide(graph, [evader, *supporters], evader, strategy, 7, links=2)
    assert len(plan.confederates) == (7 if supporters else 0)
    assert set(plan.infected) == {evader, *supporters, *plan.confederates}
    assert bool(plan.notes) == (len(supporters) < 2)
    uses = Counter()
    for number, confederate in enumerate(plan.confederates):
        contacts = set(plan.after(number + 1).network.neighbors(confederate))
        chosen = contacts & set(supporters)
        assert len(chosen) == min(2, len(supporters))
        assert contacts - chosen == set(plan.confederates[:number] if "clique" in strategy else ())
        if "random" not in strategy:
            merit = {v: (-uses[v] * ("degree" in strategy), graph.degree[v]) for v in supporters}
            assert sorted(merit[v] for v in chosen) == sorted(merit.values())[-2:]
        uses.update(chosen)
    assert "hub" not in strategy or len(uses) <= 2


@pytest.mark.parametrize("strategy", ["remove-max-degree", "plant-hub", "plant-degree"])
def test_ties_break_evenly(strategy):
    star = hw.Network(nx.star_graph(3))
    plans = (hw.hide(star, None, 0, strategy, 1, seed=seed, links=1) for seed in range(600))
    picks = ((plan.added + plan.removed)[0][1] for plan in plans)
    assert_frequencies(picks, dict.fromkeys([1, 2, 3], 1 / 3))


@pytest.mark.parametrize("strategy", ["plant-random-clique", "remove-random+add-random"])
def test_a_plan_depends_on_the_seed_but_not_on_row_order_or_later_steps(strategy):
    edges = list(nx.karate_club_graph().edges)
    long, short = hw.hide(edges, None, 0, strategy, 8), hw.hide(edges[::-1], None, 0, strategy, 3)
    assert long.after(3).steps == short.steps != hw.hide(edges, None, 0, strategy, 3, seed=1).steps
    assert long.after(0).network.edges == hw.Network(edges).edges


def test_confederates_never_take_a_users_label():
    plan = hw.hide([("a", "confederate-1"), ("a", "b")], ["a", "b"], "a", "plant-hub", 2, links=1)
    assert plan.added == [("confederate-2", "b"), ("confederate-3", "b")]
    assert plan.to_frame().rows()[:2] == [
        (1, "plant", "confederate-2", None),
        (1, "add", "confederate-2", "b"),
    ]


def test_a_users_strategy_may_undo_an_edit_and_stop_early():
    def mine(network, infected, source, budget, *, seed):
        yield hw.Step(planted=[seed], added=[(seed, 2)], removed=[(source, 1)])
        yield hw.Step(added=[(source, 1)])

    plan = hw.hide(nx.path_graph(3), None, 0, mine, 4, seed=77)
    assert plan.after(1).network.edges == [(1, 2), (2, 77)]
    assert plan.network.edges == [(0, 1), (1, 2), (2, 77)] and plan.infected == (0, 1, 2, 77)
    assert plan.notes == ["Steps 3-4: the strategy had no further step"]


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (2, {}, "The source 2 is in the network but is not infected"),
        ("0", {}, r"not in the network \(did you mean 0\?\)"),
        (0, {"budget": -1}, "budget must be a whole number, 0 or more"),
        (0, {"strategy": "plant-hubs"}, "did you mean 'plant-hub'"),
        (0, {"strategy": "plant-hub", "links": 0}, "links must be"),
        (0, {"strategy": "plant-hub-clique", "budget": 10**5}, "Lower the budget"),
        (0, {"strategy": lambda *given: [(0, 1)]}, "must yield Step"),
        (0, {"strategy": lambda *given: [hw.Step(removed=[(0, 2)])]}, "no such edge"),
    ],
)
def test_bad_input(source, options, message):
    with pytest.raises(hw.InputError, match=message):
        hw.hide(nx.path_graph(3), [0, 1], source, **options)
