"""What `check` predicts on real traced chains, beside how the methods really do on them.

    python -m benchmarks.accuracy.check [FURTHER METHOD ...]

The chains are those of five or more cases in ``cascades/NAME`` under ``HEADWATER_DATA``; in a
dated set, those with at least half their cases dated. The check is not told the source.
"""

import logging
import sys

import networkx as nx
import numpy as np
import polars as pl

import headwater as hw
from benchmarks.harness import DATA

RUNS = 10
SETS = ("covid-china", "outbreak-trees")


def chains(name):
    folder = DATA / "cascades" / name
    graph = nx.Graph(pl.read_csv(folder / "network.csv").rows())
    cases = pl.read_csv(folder / "cascades.csv", try_parse_dates=True)
    for chain in cases.partition_by("cascade"):
        onsets = dict(chain.select("node", "onset").rows()) if "onset" in chain.columns else None
        seen = hw.Observations(graph.subgraph(chain["node"]), onsets=onsets)
        if len(chain) >= 5 and (onsets is None or 2 * len(seen.onsets) >= len(chain)):
            yield seen, chain.filter(is_source=1)["node"][0]


def found(seen, source, method):
    ranking = hw.locate(seen, method=method)
    return (ranking.rank(source) == 1) / (1 + ranking.ties(source))


def main():
    logging.getLogger("headwater").setLevel(logging.ERROR)
    print("| chains | method | first, by the check | first, in fact |\n| --- | --- | --- | --- |")
    for name in SETS:
        real = list(chains(name))
        methods = [*["earliest"] * bool(real[0][0].onsets), "degree", "closeness", *sys.argv[1:]]
        checks = [
            hw.check(seen, methods=methods, runs=RUNS, seed=n) for n, (seen, _) in enumerate(real)
        ]
        for method in methods:
            predicted = np.mean([each.first[method].value for each in checks])
            hits = [found(*chain, method) for chain in real]
            fact = f"{np.mean(hits):.0%} ± {100 * np.std(hits, ddof=1) / len(hits) ** 0.5:.0f}"
            print(f"| {name}, {len(real)} | {method} | {predicted:.0%} | {fact} |", flush=True)


if __name__ == "__main__":
    main()
