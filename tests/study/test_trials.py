"""What a study shows its detectors, seen through detectors and strategies that keep a record."""

import networkx as nx
import numpy as np
import polars as pl
import pytest

import headwater as hw
from tests.study.small import SMALL


def run(folder, **changes):
    return hw.run_study(SMALL, folder, workers=1, **{"networks": 2} | changes)


def edge_set(network):
    return set(map(frozenset, network.edges))


@pytest.fixture
def watch():
    """A detector that scores by label and keeps what it was shown."""

    def watch(network, infected, model=None):
        watch.seen.append((network, infected, model))
        return {node: -place for place, node in enumerate(infected)}

    watch.seen = []
    return watch


def test_ranks_match_a_plain_replay_of_each_trial(tmp_path):
    plans = []

    def clique(network, infected, source, budget, seed, links):
        plan = hw.hide(network, infected, source, "plant-random-clique", budget, seed=seed)
        plans.append(plan)
        return plan

    def cut(network, infected, source, budget, seed):
        plans.append(hw.hide(network, infected, source, "remove-random", budget, seed=seed))
        return plans[-1]

    own = [{"strategy": clique, "budget": 5, "every": 3}, {"strategy": cut, "budget": 7}]
    raw = run(tmp_path / "own", methods=["degree"], strategies=own).ranks().collect()
    in_order_run = raw.sort("replicate", maintain_order=True)
    expected = []
    for planting, cutting in zip(plans[::2], plans[1::2], strict=True):
        for plan in [*map(planting.after, (0, 3, 5)), *map(cutting.after, range(1, 8))]:
            seen = plan.network.to_networkx().subgraph(plan.infected)
            degrees, mine = [d for _, d in seen.degree], seen.degree[plan.source]
            rank, ties = 1 + sum(d > mine for d in degrees), degrees.count(mine) - 1
            expected.append((str(plan.source), rank, ties, nx.is_connected(seen)))
    assert in_order_run.select("evader", "rank", "ties", "connected").rows() == expected
    assert raw.filter(strategy="clique")["links"].unique().to_list() == [3]
    assert raw.filter(strategy="cut")["links"].unique().to_list() == [None]

    named = [own[0] | {"strategy": "plant-random-clique"}, own[1] | {"strategy": "remove-random"}]
    built_in = run(tmp_path / "named", methods=["degree"], strategies=named).ranks().collect()
    assert built_in.drop("strategy").equals(raw.drop("strategy"))


@pytest.mark.parametrize(("percentile", "floor"), [(90, 6), (97, 0), (0, 0)])
def test_evaders_qualify_differ_and_infect_enough(tmp_path, watch, percentile, floor):
    changes = {"evader_percentile": percentile, "evader_min_degree": floor, "min_infected": 8}
    study = run(tmp_path, network="ba", methods=[watch], strategies=[], evaders=4, **changes)
    raw = study.ranks().collect()
    assert raw.select("replicate", "evader").n_unique() == 8
    drawn = []
    for (network, infected, _), evader in zip(watch.seen, raw["evader"].cast(int), strict=True):
        least = max(floor, np.percentile([network.degree(v) for v in network], percentile))
        assert network.degree(evader) >= least
        assert len(infected) >= 8
        assert evader in infected
        drawn.append(network.degree(evader))
    assert (min(drawn) < 6) == (percentile == 0)
    assert edge_set(watch.seen[0][0]) != edge_set(watch.seen[-1][0])


def test_it_gives_up_with_a_message(tmp_path):
    with pytest.raises(hw.InputError, match=r"in 20 networks.*evader_min_degree"):
        run(tmp_path, network="ws", evader_min_degree=30)
    with pytest.raises(hw.InputError, match=r"None of 20,000 cascades.*min_infected"):
        run(tmp_path, p=0.0)


def test_no_evader_comes_from_a_component_that_is_too_small(tmp_path):
    pairs = [*nx.complete_graph(6).edges, (10, 11), (11, 12)]
    study = run(tmp_path, network=pairs, evaders=9, evader_percentile=0, evader_min_degree=0)
    assert set(study.ranks().collect()["evader"]) == set("012345")


def test_a_trial_does_not_depend_on_the_rest_of_the_study(tmp_path):
    common = {"methods": ["monte-carlo"], "strategies": [{"strategy": "add-random", "budget": 1}]}
    alone = run(tmp_path / "a", network="ws", **common).ranks().collect()
    common["methods"] = ["degree", "monte-carlo"]
    common["strategies"] = [{"strategy": ["remove-random", "add-random"], "budget": 1}]
    wider = run(tmp_path / "b", rewiring=[0.4, 0.25], **common).ranks().collect()
    part = wider.filter(pl.col("strategy") != "remove-random", rewiring=0.25, method="monte-carlo")
    assert part.drop("rewiring").equals(alone)
    assert not run(tmp_path / "c", seed=1).summary.equals(run(tmp_path / "d").summary)


def test_an_unchanged_state_is_ranked_once(tmp_path, watch):
    star = {"graph": nx.star_graph(2), "cascades": [(0, [0, 1, 2])]}
    study = run(tmp_path, network=star, methods=[watch], strategies=["remove-random", "add"])
    assert len(study.summary) == 21
    assert [network.n_edges for network, *_ in watch.seen] == [2, 1, 0]


def test_the_seeker_misses_a_share_of_the_old_edges_but_no_new_one(tmp_path, watch):
    truths = []

    def swap(network, infected, source, budget):
        truths.append((network, source))
        cut = [(source, other) for other in network.neighbors(source)]
        yield hw.Step(planted=["fake"], added=[("fake", source)], removed=cut)

    strategies = [{"strategy": swap, "budget": 1}]
    run(tmp_path, network="ws", methods=[watch], strategies=strategies, visible_edges=0.6)
    assert len(truths) == 6
    for (truth, source), start, end in zip(truths, watch.seen[::2], watch.seen[1::2], strict=True):
        assert (truth.n_edges, start[0].n_edges) == (240, 144)
        assert edge_set(start[0]) < edge_set(truth)
        kept = {edge for edge in edge_set(start[0]) if source not in edge}
        assert edge_set(end[0]) == kept | {frozenset(("fake", source))}


def test_a_nearby_node_hides_and_the_source_is_ranked(tmp_path, caplog):
    hiders = []

    def stay(network, infected, source, budget):
        hiders.append(source)
        return []

    path = {"graph": nx.path_graph(6), "cascades": [(0, [0, 1, 2, 3]), (5, [4, 5])]}
    study = run(tmp_path, network=path, strategies=[stay], hider_distance=[0, 1, 3, 4])
    assert hiders == [0, 5, 1, 4, 3]
    rows = study.summary.filter(step=5, method="degree")
    assert rows.select("hider_distance", "cases", "mean_rank").rows() == [
        (0, 2, 2.0),
        (1, 2, 2.0),
        (3, 1, 3.0),
    ]
    assert "no rows for 1 cell" in caplog.text


def test_a_comparison_group_holds_the_evader_and_bounds_its_rank(tmp_path):
    raw = run(tmp_path, comparison_group=[0, 2, 500]).ranks().collect()
    exact, small, whole = (raw.filter(comparison_group=size)["rank"] for size in (0, 2, 500))
    assert whole.equals(exact)
    assert (small <= exact).all()
    assert small.max() == 5 < exact.max()


def test_keep_connected_holds_for_a_study_or_for_one_strategy(tmp_path):
    strategies = [
        "remove-max-degree",
        {"strategy": "remove-max-degree", "name": "careful", "keep_connected": True},
    ]
    rows = run(tmp_path, strategies=strategies, keep_connected=[False, True]).summary.filter(step=5)
    free = (pl.col("strategy") != "careful") & ~pl.col("keep_connected")
    assert rows.filter(free)["connected"].max() < 0.5
    assert rows.filter(~free)["connected"].to_list() == [1.0] * 12


def test_a_method_is_told_the_truth_nothing_or_another_model(tmp_path, watch):
    methods = [
        watch,
        {"method": watch, "name": "blind", "model": False},
        {"method": watch, "name": "wrong", "model": {"diffusion": "threshold", "rounds": 2}},
    ]
    run(tmp_path, network="ws", methods=methods, strategies=[], diffusion="sir", branching=2)
    assert [model for *_, model in watch.seen[:3]] == [hw.SIR(p=0.5), None, hw.Threshold(2)]


def test_greedy_aims_at_a_method_with_its_options(tmp_path):
    def signed(network, infected, sign):
        return {node: sign * network.degree(node) for node in infected}

    study = run(
        tmp_path,
        methods=[{"method": signed, "name": n, "sign": s} for n, s in (("high", 1), ("low", -1))],
        strategies=[
            {"strategy": "greedy", "name": name, "target": name, "budget": 3}
            for name in ("high", "low")
        ],
        network="ba",
    )
    change = {row[:2]: row[2] for row in study.summary["strategy", "method", "change"].rows()}
    assert change["high", "high"] > 0 > change["high", "low"]
    assert change["low", "low"] > 0 > change["low", "high"]


def test_a_verdict_is_recorded(tmp_path):
    graph, model = nx.barabasi_albert_graph(200, 2, seed=1), hw.SI(0.2, 4)
    cascades = [hw.simulate(graph, source, model, seed=source) for source in range(4)]

    def fakes(network, infected, source, budget):
        names = [f"fake {i}" for i in range(20)]
        ties = [(name, infected[i % len(infected)]) for i, name in enumerate(names)]
        ties += nx.complete_graph(names).edges
        yield hw.Step(planted=names, added=ties)

    study = run(
        tmp_path,
        network={"graph": graph, "cascades": cascades},
        methods=["degree", {"method": "robust", "name": "flat", "prior": "uniform"}],
        strategies=[{"strategy": fakes, "budget": 1}],
        p=0.2,
        rounds=4,
        level=0.5,
    )
    raw = study.ranks().collect()
    assert raw.filter(method="degree")["suspects"].null_count() == 8
    flat = raw.filter(method="flat")
    assert flat["covered"].equals(flat["rank"] <= flat["suspects"])
    assert (flat["suspects"] < flat["infected"]).all()
    rows = study.summary.filter(method="flat")
    assert rows["tampered"].to_list() == [0, 1]
    assert rows["mean_suspects"][0] == flat.filter(step=0)["suspects"].mean()
    assert rows["coverage"][0] == flat.filter(step=0)["covered"].mean()


def test_a_network_function_gets_a_seed_and_the_settings_it_names(tmp_path, watch):
    def regular(seed, nodes):
        return nx.random_regular_graph(6, nodes, seed)

    study = run(tmp_path, network=regular, nodes=[20, 30], methods=[watch], strategies=[])
    assert study.summary.select("network", "nodes").rows() == [("regular", 20), ("regular", 30)]
    assert len({frozenset(edge_set(network)) for network, *_ in watch.seen}) == 4


def test_a_note_from_every_trial_is_given_once(tmp_path, caplog):
    def chatty(network, infected):
        return hw.locate([*network.edges, (0, 0)], infected, "degree")

    run(tmp_path, methods=[chatty], strategies=[])
    assert caplog.text.count("self-loop") == 1
