import csv

import networkx as nx
import numpy as np
import polars as pl
import pytest
from scipy import stats

import headwater as hw
from headwater.study import strongest
from headwater.study.results._summary import Mean
from tests.study.small import SMALL


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return hw.run_study(SMALL, tmp_path_factory.mktemp("study"), rounds=[5, 3], workers=1)


def half_width(values):
    return stats.t.ppf(0.975, len(values) - 1) * stats.sem(values)


def chance_in_top(places, rank, ties):
    return np.mean([place <= places for place in range(rank, rank + ties + 1)])


def test_every_figure_follows_from_the_raw_ranks(study):
    keys = ["network", "rounds", "strategy", "links", "step", "method"]
    groups = study.ranks().collect().partition_by(keys, as_dict=True)
    assert len(groups) == len(study.summary) == 4 * 7 * 2
    for row in study.summary.iter_rows(named=True):
        raw = groups[tuple(row[key] for key in keys)]
        ranks, pairs = raw["rank"].to_numpy(), raw.select("rank", "ties").rows()
        start = groups[row["network"], row["rounds"], "none", None, 0, row["method"]]
        changes = ranks - start["rank"].to_numpy()
        expected = {
            "cases": 9,
            "mean_rank": ranks.mean(),
            "ci95": half_width(ranks.reshape(3, 3).mean(axis=1)),
            "change": changes.mean(),
            "change_ci95": half_width(changes.reshape(3, 3).mean(axis=1)),
            "top1": np.mean([chance_in_top(1, *pair) for pair in pairs]),
            "top5": np.mean([chance_in_top(5, *pair) for pair in pairs]),
            "fair_rank": np.mean([rank + ties / 2 for rank, ties in pairs]),
            "connected": raw["connected"].mean(),
            "infected": raw["infected"].mean(),
        }
        assert {key: row[key] for key in expected} == pytest.approx(expected, abs=1e-6)


def test_the_csv_has_its_columns_and_rows_in_order(study):
    header, *rows = csv.reader((study.folder / "summary.csv").read_text().splitlines())
    assert ",".join(header[:11]) == (
        "network,strategy,links,step,method,mean_rank,ci95,cases,rounds,top1,top5"
    )
    assert [",".join(row[:5]) for row in rows[:14:2]] == [
        "ba,none,,0,degree",
        "ba,remove-random,,1,degree",
        "ba,remove-random,,2,degree",
        "ba,plant-random-clique,1,3,degree",
        "ba,plant-random-clique,1,5,degree",
        "ba,plant-random-clique,3,3,degree",
        "ba,plant-random-clique,3,5,degree",
    ]
    assert [row[0] + row[8] for row in rows[::14]] == ["ba5", "ba3", "ws5", "ws3"]
    assert pl.read_csv(study.folder / "summary.csv").equals(study.to_frame())


def test_a_detector_that_ties_everyone_gets_no_credit(tmp_path):
    everyone = {"graph": nx.path_graph(10), "cascades": [(3, range(10))]}
    methods = [lambda network, infected: dict.fromkeys(infected, 1)]
    study = hw.run_study({}, tmp_path, network=everyone, methods=methods, strategies=[])
    assert study.summary["mean_rank", "ci95", "top1", "top5", "fair_rank"].rows() == [
        (1, None, 0.1, 0.5, 5.5)
    ]


def test_on_a_given_network_the_interval_is_over_cascades(tmp_path):
    study = hw.run_study(SMALL, tmp_path, network=nx.karate_club_graph(), workers=1)
    ranks = study.ranks().filter(step=0, method="closeness").collect()["rank"]
    assert study.summary["ci95"][1] == pytest.approx(half_width(ranks), abs=1e-6)
    assert study.summary["ci95"][1] > 0


def test_clusters_of_unequal_size_weigh_by_their_cases():
    mean = Mean()
    for cluster in ([1, 2, 6], [7], [0, 2]):
        mean.add(np.array(cluster, float)[:, None], clustered=True)
    residuals = np.array([9 - 3 * 3, 7 - 3, 2 - 2 * 3])
    assert mean.value == 3
    error = np.sqrt((residuals**2).sum() * 3 / 2) / 6
    assert mean.ci95 == pytest.approx(stats.t.ppf(0.975, 2) * error)


def test_exchange_rates_compare_the_best_gain_a_step(study):
    rates = study.exchange_rates()
    assert len(rates) == 8
    for row in rates.iter_rows(named=True):
        rows = study.summary.filter(**{key: row[key] for key in ("network", "rounds", "method")})
        edge, confederate = (rows.filter(step=last)["change"].max() / last for last in (2, 5))
        assert row["exchange_rate"] == pytest.approx(edge / confederate, abs=1e-5)


def test_the_strongest_rows_keep_the_order_of_the_methods_whichever_strategy_wins():
    rows = pl.DataFrame(
        {
            "network": "ba",
            "strategy": ["first", "first", "second", "second"],
            "method": ["degree", "rumor"] * 2,
            "mean_rank": [1.0, 5.0, 2.0, 5.0],
            "cases": 10,
            "top1": 0.0,
        }
    )
    best = strongest(rows)
    assert best.columns == rows.columns
    assert best.select("method", "strategy").rows() == [("degree", "second"), ("rumor", "first")]


def test_no_exchange_rate_when_one_kind_backfires(tmp_path):
    strategies = ["add-max-degree", {"strategy": "plant-hub-clique", "budget": 10}]
    study = hw.run_study(SMALL, tmp_path, strategies=strategies, workers=1)
    assert study.exchange_rates()["exchange_rate"].to_list() == [None] * 4
    assert (study.exchange_rates()["per_confederate"] > 0).all()


def test_a_result_shows_itself_briefly_and_escapes_names(study, tmp_path):
    assert repr(study) == "<Study 'small': 4 cells, 12 shards>"
    methods = [{"method": "degree", "name": "=<b>x"}]
    odd = hw.run_study(SMALL, tmp_path, name="<i>", methods=methods, networks=1, workers=1)
    page = odd._repr_html_()
    assert "<td>=&lt;b&gt;x</td>" in page
    assert "<i>" not in page
    assert ",'=<b>x," in (tmp_path / "summary.csv").read_text()
