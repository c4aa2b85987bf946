"""Mean ranks on recorded cascades, with no model given: ``python -m benchmarks.robust_cascades``.

The detector was designed with the even-numbered cascades and MERS in view; the odd ones were not.
"""

import csv
from collections import defaultdict

import numpy as np

import headwater as hw
from benchmarks.harness import DATA

CLASSICS = ("degree", "closeness", "betweenness", "eigenvector", "rumor")


def recorded(name):
    """The network, and each cascade's number, infected nodes and source."""
    folder = DATA / "cascades" / name
    network = hw.read_network(folder / "network.csv")
    if name == "mers":
        return network, [(0, network.nodes, "SK_1")]
    infected, sources = defaultdict(list), {}
    for row in csv.DictReader((folder / "cascades.csv").read_text().splitlines()):
        infected[row["cascade"]].append(row["node"])
        if row["is_source"] == "1":
            sources[row["cascade"]] = row["node"]
    network = hw.Network(network, nodes=[node for nodes in infected.values() for node in nodes])
    return network, [(int(key), infected[key], sources[key]) for key in infected]


def measure(network, infected, source):
    """The source's rank under each method, ties split evenly, then what the verdict says."""
    rankings = [hw.locate(network, infected, method) for method in ("robust", *CLASSICS)]
    verdict = rankings[0]
    ranks = [ranking.rank(source) + ranking.ties(source) / 2 for ranking in rankings]
    return [*ranks, source in verdict.suspects(0.9), verdict.tampered, verdict.poor_fit]


def main():
    print("| data | cascades | robust | best centrality | in suspects | tampered | poor fit |")
    print("| --- " * 7 + "|")
    for name in ("mers", "outbreak-trees", "christianity"):
        network, cascades = recorded(name)
        rows = np.array([measure(network, *cascade[1:]) for cascade in cascades])
        odd = np.array([cascade[0] % 2 == 1 for cascade in cascades])
        for title, part in ((name, rows), (f"{name}, held out", rows[odd])):
            if len(part):
                ours, *classics, covered, tampered, poor = part.mean(axis=0)
                best = f"{min(classics):.2f} ({CLASSICS[np.argmin(classics)]})"
                shares = f"{covered:.0%} | {tampered:.0%} | {poor:.0%}"
                print(f"| {title} | {len(part)} | {ours:.2f} | {best} | {shares} |", flush=True)


if __name__ == "__main__":
    main()
