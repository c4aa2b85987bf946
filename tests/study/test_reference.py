"""Against figures from outside the project. They skip where that data is absent."""

import polars as pl
from scipy import stats

import headwater as hw

NETWORKS = 20


def test_a_reduced_standard_study_agrees_with_the_authors_program(shared, tmp_path):
    study = hw.run_study(
        "standard",
        tmp_path,
        networks=NETWORKS,
        evaders=5,
        methods=["degree", "closeness", "betweenness", "rumor"],
        strategies=["plant", "add", "remove"],
        final_only=True,
        workers=1,
    )
    reference = pl.read_csv(shared / "reference" / "standard-ranks.csv")
    both = reference.join(study.summary, ["network", "strategy", "step", "method"], suffix="_ours")
    assert len(both) == len(reference)
    ours, theirs = pl.col("ci95") / stats.t.ppf(0.975, NETWORKS - 1), pl.col("standard_error")
    # Rare large ranks make a small sample understate its own error, so the reference's, scaled
    # to our number of cases, is the least that it can be.
    ours = pl.max_horizontal(ours, theirs * (pl.col("cases") / pl.col("cases_ours")).sqrt())
    gap = pl.col("mean_rank_ours") - pl.col("mean_rank")
    z = both.select(gap.abs() / (ours**2 + theirs**2 + 1e-12).sqrt()).to_series()
    assert z.max() < 4
    assert (z < 2).mean() > 0.9


def test_the_mers_index_case_has_its_published_ranks(shared, tmp_path):
    mers = shared / "data" / "cascades" / "mers"
    network = {"file": mers / "network.csv", "infected": mers / "infected.csv", "source": "SK_1"}
    study = hw.run_study("real-cascades", tmp_path, network=network, strategies=[])
    assert study.summary["mean_rank"].to_list() == [2, 1, 1, 2, 2]
