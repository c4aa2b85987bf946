import logging

import networkx as nx
import pytest

import headwater as hw

STAR = [(0, leaf) for leaf in range(1, 5)]


def rank_after(plan, method):
    return hw.locate(plan.network, plan.infected, method).rank(plan.source)


def harmonic(network, infected):
    return nx.harmonic_centrality(network.to_networkx().subgraph(infected))


def by_ties(table):
    """A detector that looks its scores up by the ties that node 0 has."""

    def score(network, infected):
        ties = "".join(map(str, sorted(network.neighbors(0))))
        return dict(enumerate(table.get(ties, table["else"])))

    return score


@pytest.mark.parametrize("method", ["degree", harmonic])
@pytest.mark.parametrize("seed", range(6))
def test_each_step_is_the_best_single_edit(method, seed):
    graph = nx.gnm_random_graph(12, 20, seed=seed)
    infected = list(range(10))
    source = max(infected, key=graph.degree)
    plan = hw.hide(
        hw.Network(list(graph.edges), nodes=graph),
        infected,
        source,
        "greedy",
        3,
        method=method,
        seed=seed,
    )
    assert plan.cost > 0
    used = {source}
    for done in range(plan.cost):
        network = plan.after(done).network
        ties = set(network.neighbors(source))
        near = {far for tie in ties for far in network.neighbors(tie)} | ties
        options = [
            network.edited(**{"remove" if other in ties else "add": [(source, other)]})
            for other in near.intersection(infected) - used
        ]
        best = max(hw.locate(option, infected, method).rank(source) for option in options)
        assert rank_after(plan.after(done + 1), method) == best
        ((_, other),) = [*plan.steps[done].added, *plan.steps[done].removed]
        assert other not in used
        used.add(other)


@pytest.mark.parametrize("seed", range(5))
def test_equal_ranks_go_to_the_edit_that_narrows_the_lead_as_a_ratio(seed):
    # The leads all round to 1 as differences.
    table = {"else": [1, 1e-30, 0, 0, 0], "124": [1, 1e-20, 0, 0, 0], "123": [1, 1e-25, 0, 0, 0]}
    plan = hw.hide(STAR, None, 0, "greedy", 1, method=by_ties(table), seed=seed)
    assert plan.removed == [(0, 3)]


def test_negative_scores_are_compared_by_difference():
    table = {"else": [-1, -9, -9, -9, -9], "134": [-1, -2, -9, -9, -9]}
    assert hw.hide(STAR, None, 0, "greedy", 1, method=by_ties(table)).removed == [(0, 2)]


def test_it_stands_still_when_every_edit_hurts():
    table = {"else": [9, 1, 1, 1, 1], "1234": [2, 3, 1, 1, 1]}
    plan = hw.hide(STAR, None, 0, "greedy", 3, method=by_ties(table))
    assert (len(plan), plan.cost) == (3, 0)
    assert plan.notes == ["Steps 1-3: no further edit it tried would help, so nothing changed"]


def test_it_takes_a_loss_only_when_the_budget_lets_it_be_repaid():
    table = {"else": [9, 1, 1, 1, 1], "1234": [2, 3, 1, 1, 1], "123": [5, 4, 1, 1, 1]}
    method = by_ties(table | {"12": [1, 2, 2, 2, 2]})
    plans = [hw.hide(STAR, None, 0, "greedy", budget, method=method) for budget in (1, 2, 3)]
    assert [plan.removed for plan in plans] == [[], [(0, 4), (0, 3)], [(0, 4), (0, 3)]]


def test_keep_connected():
    assert hw.hide(STAR, None, 0, "greedy", 4, method="degree").cost > 0
    plan = hw.hide(STAR, None, 0, "greedy", 4, method="degree", keep_connected=True)
    assert plan.notes == ["Steps 1-4: no tie left to edit, so nothing changed"]
    wheel = hw.hide(
        list(nx.wheel_graph(7).edges), None, 0, "greedy", 6, method="degree", keep_connected=True
    )
    assert len(wheel.removed) == 5
    assert len(wheel.network.components()) == 1


def test_the_seed_alone_breaks_exact_ties():
    def first(edges, seed):
        return hw.hide(edges, None, 0, "greedy", 1, method="degree", seed=seed).removed[0]

    assert len({first(STAR, seed) for seed in range(12)}) > 1
    assert all(first(STAR, seed) == first(STAR[::-1], seed) for seed in range(12))


def test_the_detector_gets_the_model_and_seed_and_its_notes_are_held_back(caplog):
    seen = set()

    def chatty(network, infected, model, seed):
        seen.add((model, seed))
        logging.getLogger("headwater").warning("about a trial edit")
        return {node: network.degree(node) for node in infected}

    hw.hide(STAR, None, 0, "greedy", 2, method=chatty, model=hw.SI(0.5, 2), seed=7)
    assert seen == {(hw.SI(0.5, 2), 7)}
    assert not caplog.records
    hw.locate(STAR, method=chatty, model=hw.SI())
    assert len(caplog.records) == 1


def test_it_needs_a_method():
    with pytest.raises(hw.InputError, match="needs the detector"):
        hw.hide(STAR, None, 0, "greedy", 1)
