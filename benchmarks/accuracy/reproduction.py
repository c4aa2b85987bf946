"""Derive the figures of docs/reproduction.md from study folders.

    python -m benchmarks.accuracy.reproduction FOLDER [SECTION ...]

FOLDER holds one folder a study, named as in that page; absent ones are skipped. A figure is a mean
with half its 95% interval, over networks, or over cascades where the network is given.
HEADWATER_REFERENCE may name a CSV file of another program's mean ranks for `standard`, with the
columns network, strategy, step, method, mean_rank and standard_error.
"""

import os
import sys
from pathlib import Path

import polars as pl
from polars import col
from scipy import stats

import headwater as hw

CLIQUE, CUT = "plant-degree-clique", "remove-max-degree"
NONE, BEST = col("strategy") == "none", col("strategy").is_in([CLIQUE, CUT])
ENDS = NONE | BEST
PURE = ~col("strategy").str.contains("+", literal=True)
USUAL_LINKS = col("links").fill_null(3) == 3
KIND = col("strategy").str.extract("^([a-z]+)").alias("kind")


def load(folder):
    """Each trial's rank before hiding and at each full budget, with its change."""
    study = hw.open_study(folder)
    cell = list(study.manifest["cells"][0]["labels"])
    runs, spec = study.manifest["runs"], study.manifest["spec"]
    cpu, wall = (sum(run[key] for run in runs) / 60 for key in ("cpu_seconds", "wall_seconds"))
    cases = study.summary["cases"]
    print(f"\n## {study}: {spec['networks']} networks, {cases.min()} to {cases.max()} cases a cell")
    print(f"{cpu:.1f} CPU-minutes, {wall:.1f} minutes of wall time")
    last = pl.when(col("links").is_null()).then(5).otherwise(50)
    rows = study.ranks().filter(NONE | (col("step") == last)).collect()
    start = col("rank").filter(NONE).first().over(*cell, "trial", "method")
    random = study.manifest["cells"][0]["random_networks"]
    return rows.with_columns(
        KIND,
        change=col("rank") - start,
        fair=col("rank") + col("ties") / 2,
        top5=100 * ((6 - col("rank")) / (col("ties") + 1)).clip(0, 1),
        first=100 * (col("rank") == 1),
        split=100 * ~col("connected"),
        cluster="replicate" if random else "trial",
    )


def estimate(rows, value):
    means = rows.group_by("cluster").agg(col(value).mean())[value].to_numpy()
    if len(means) < 2:
        return f"{means[0]:.1f}"
    mean, half = rows[value].mean(), stats.t.ppf(0.975, len(means) - 1) * stats.sem(means)
    digits = 1 if abs(mean) < 100 else 0
    return f"{mean:.{digits}f} ± {half:.{digits}f}"


def table(title, rows, value, down, across):
    """Print `value` for each combination of `down` and `across`, pooled over all else."""
    heads = rows[across].unique(maintain_order=True).to_list()
    print(f"\n{title} ({value})\n| {', '.join(down)} | {' | '.join(map(str, heads))} |")
    for key, part in rows.partition_by(down, as_dict=True).items():
        parts = part.partition_by(across, as_dict=True)
        cells = (estimate(parts[head,], value) if (head,) in parts else "" for head in heads)
        print(f"| {', '.join(map(str, key))} | {' | '.join(cells)} |")


def contests(rows, key, pairs, cell=("network", "method")):
    """In how many cells the first of each pair hides the source better, beyond its interval."""
    for first, second in pairs:
        gap = col("rank").filter(col(key) == first).mean()
        gap -= col("rank").filter(col(key) == second).mean()
        gaps = rows.group_by(*cell, "cluster").agg(gap=gap)
        half = (
            stats.t.ppf(0.975, gaps["cluster"].n_unique() - 1) * col("gap").std() / pl.len() ** 0.5
        )
        cells = gaps.group_by(cell).agg(col("gap").mean(), half=half).sort(cell)
        worse = cells.filter(col("gap") < -col("half"))
        print(
            f"{first} less {second}: {estimate(gaps, 'gap')}; above in "
            f"{(cells['gap'] > cells['half']).sum()} of {len(cells)} cells, below in {len(worse)}",
            *(f"({' '.join(map(str, row[:-2]))} {row[-2]:.1f})" for row in worse.rows()[:9]),
        )


def strategies(rows, cell="network"):
    rows = rows.filter(USUAL_LINKS, PURE)
    table("Before hiding, over detectors", rows.filter(NONE), "rank", ["strategy"], cell)
    table("Before hiding", rows.filter(NONE), "rank", [cell], "method")
    table("By strategy, over detectors", rows.filter(~NONE), "change", ["strategy"], cell)
    table("By kind", rows.filter(~NONE), "change", ["kind"], "method")
    adding = rows.filter(NONE | (col("kind") == "add"))
    if rows["cluster"].n_unique() > 1 and rows["replicate"].equals(rows["cluster"]):
        contests(adding, "kind", [("add", "none")], (cell, "method"))


def standard(rows, folder):
    strategies(rows)
    usual = rows.filter(USUAL_LINKS)
    table(
        "After the best strategies", usual.filter(BEST), "rank", ["strategy", "network"], "method"
    )
    table("Ties split", usual.filter(ENDS), "fair", ["strategy"], "method")
    table("Top 5", usual.filter(ENDS), "top5", ["strategy"], "method")
    table("Planting", rows.filter(kind="plant"), "change", ["links"], "method")
    table("Best strategies", usual.filter(BEST), "change", ["strategy"], "network")
    table("Removal", usual.filter(PURE, kind="remove"), "change", ["network"], "method")
    plant = [f"plant-{choice}" for choice in ("hub", "degree", "random")]
    pairs = [(f"{name}-clique", name) for name in plant]
    pairs += [(name + end, "plant-hub" + end) for end in ("-clique", "") for name in plant[1:]]
    pairs += [(CUT, "remove-random"), ("remove-random", "remove-min-degree"), (CUT, CLIQUE)]
    contests(usual, "strategy", pairs)
    contests(usual.filter(PURE), "kind", [("remove", "add")])
    contests(rows, "links", [(3, 1)], ("network", "method"))
    contests(rows.filter(kind="remove").with_columns(pure=PURE), "pure", [(True, False)])
    if reference := os.environ.get("HEADWATER_REFERENCE"):
        agreement(hw.open_study(folder), pl.read_csv(reference))


def agreement(study, reference):
    """The gaps to another program's mean ranks, in standard errors of the difference."""
    keys = ["network", "strategy", "step", "method"]
    both = reference.join(study.summary.filter(USUAL_LINKS), keys, suffix="_ours")
    ours = col("ci95") / stats.t.ppf(0.975, study.manifest["spec"]["networks"] - 1)
    gap = (col("mean_rank_ours") - col("mean_rank")).abs()
    z = both.select(gap / (ours**2 + col("standard_error") ** 2 + 1e-12).sqrt()).to_series()
    print(f"\nReference: {(z < 2).sum()} of {len(z)} within 2 standard errors, most {z.max():.1f}")


def pooled_exchange(rows, across):
    """The cut's gain an edge over the clique's gain a confederate, with a delta-method interval."""
    edge = col("change").filter(col("strategy") == CUT).mean() / 5
    fake = col("change").filter(col("strategy") == CLIQUE).mean() / 50
    gains = rows.group_by("network", across, "cluster", maintain_order=True).agg(e=edge, f=fake)
    ratio = col("e").mean() / col("f").mean()
    rate = (ratio + (col("e") - ratio * col("f")) / col("f").mean()).over("network", across)
    table("Pooled exchange rate", gains.with_columns(rate=rate), "rate", ["network"], across)


def profile(rows, folder):
    """By size and density under eigenvector, as in the paper's main text; then by detector."""
    eigenvector = rows.filter(method="eigenvector")
    pooled_exchange(eigenvector, "mean_degree")
    for key in ("mean_degree", "nodes"):
        table("Before hiding", eigenvector.filter(NONE), "rank", ["network"], key)
        table("Best strategies", eigenvector.filter(BEST), "change", ["strategy", "network"], key)
    pooled_exchange(rows, "method")
    table("Before hiding", rows.filter(NONE), "rank", ["network"], "method")
    table("Best strategies", rows.filter(BEST), "change", ["strategy", "network"], "method")
    table("By strategy", rows.filter(~NONE), "change", ["strategy"], "network")
    rate = col("exchange_rate")
    rates = hw.open_study(folder).exchange_rates()
    spread = {"min": rate.min(), "median": rate.median(), "max": rate.max()}
    by_model = rates.group_by("method", "network", maintain_order=True)
    print(by_model.agg(pl.len(), above_1=(rate > 1).sum(), undefined=rate.null_count(), **spread))
    print(rates.filter(rate < 1).group_by("method", "network", "mean_degree").len().sort("*"))


def duration(rows, folder):
    table("Over detectors", rows, "rank", ["strategy"], "rounds")
    table("By network", rows, "rank", ["strategy", "network"], "rounds")
    table("At 30 rounds", rows.filter(rounds=30), "rank", ["strategy"], "method")
    table("Ties split", rows.filter(rounds=30), "fair", ["strategy"], "method")
    table("Cascade size", rows.filter(NONE), "infected", ["network"], "rounds")
    contests(rows, "rounds", [(30, 5)], ("network", "method", "strategy"))


def large(rows, folder):
    strategies(rows)
    table("Ranked first, over detectors", rows.filter(NONE), "first", ["strategy"], "network")
    table("Ranked first", rows.filter(NONE), "first", ["network"], "method")
    table("Best strategies", rows.filter(BEST), "change", ["strategy", "network"], "method")
    size = col("infected")
    sizes = rows.filter(NONE, method="degree").group_by("network", maintain_order=True)
    over = {f"over_{limit}": (size > limit).sum() for limit in (2_000, 10_000)}
    print(sizes.agg(median=size.median(), mean=size.mean(), max=size.max(), **over))


def keep_connected(rows, folder):
    cut = rows.filter(strategy=CUT)
    table("Infected subgraph split", cut, "split", ["keep_connected"], "network")
    table("Over detectors", cut, "change", ["keep_connected"], "network")
    table("By detector", cut, "change", ["keep_connected", "network"], "method")
    table("Top 5", rows.filter(ENDS), "top5", ["strategy", "keep_connected"], "method")


def real_networks(rows, folder):
    strategies(rows)
    planting = rows.filter(kind="plant")
    table("Planting", planting, "change", ["network"], "links")
    table("Planting", planting, "change", ["network"], "method")


def swept(key, value="change"):
    def section(rows, folder):
        best = rows.filter(BEST)
        table("Over detectors", best, value, ["strategy"], key)
        table("By network", best, value, ["strategy", "network"], key)
        table("By detector", best, value, ["strategy", "method"], key)
        table("Before hiding", rows.filter(NONE), "rank", ["network"], key)

    return section


def imperfect_knowledge(rows, folder):
    swept("visible_edges", "rank")(rows, folder)
    table("Ties split", rows.filter(ENDS), "fair", ["strategy"], "visible_edges")
    table("Ties split", rows.filter(BEST), "fair", ["strategy", "method"], "visible_edges")


def rewiring(rows, folder):
    swept("rewiring")(rows, folder)
    for strategy in (CLIQUE, CUT):
        changes = rows.filter(strategy=strategy).with_columns(rank="change")
        contests(changes, "rewiring", [(0.5, 0.05)])


SECTIONS = {
    "standard": standard,
    "profile": profile,
    "duration": duration,
    "large": large,
    "keep-connected": keep_connected,
    "real-networks": real_networks,
    "real-cascades": lambda rows, folder: strategies(rows),
    "alternative-models": lambda rows, folder: strategies(rows, "scenario"),
    "any-evader": lambda rows, folder: strategies(rows),
    "nearby-node": swept("hider_distance"),
    "imperfect-knowledge": imperfect_knowledge,
    "sensitivity-percentile": swept("evader_percentile"),
    "sensitivity-rewiring": rewiring,
    "sensitivity-group": swept("comparison_group"),
}


def main(root, *names):
    for name in names or SECTIONS:
        if ((folder := Path(root, name)) / "manifest.json").exists():
            SECTIONS[name](load(folder), folder)
        else:
            print(f"No study in {folder}: skipped.", file=sys.stderr)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    with pl.Config(tbl_rows=-1, tbl_formatting="MARKDOWN", tbl_hide_column_data_types=True):
        main(*sys.argv[1:])
