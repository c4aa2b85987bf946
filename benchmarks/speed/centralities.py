"""Centralities with every node infected, beside igraph and NetworKit, on one core each."""

import math
from functools import partial

import networkit as nk
import numpy as np

import headwater as hw
from benchmarks.harness import header, networks, row, timed, warmed
from benchmarks.speed import plain


def ours(network, method):
    seconds, ranking = warmed(partial(hw.locate, network, None, method))
    return seconds, np.array([ranking.scores[node] for node in network])


def faster(expected, **peers):
    """The name and time of the quicker peer, once each has given the `expected` answer."""
    times = {}
    for name, job in peers.items():
        times[name], answer = timed(job)
        np.testing.assert_allclose(answer, expected, rtol=1e-7, atol=1e-9)
    return min(times.items(), key=lambda pair: pair[1]), times


def compare(name, network):
    graph = plain.to_igraph(network)
    kit = nk.Graph(len(network))
    for edge in graph.get_edgelist():
        kit.addEdge(*edge)
    standard = nk.centrality.ClosenessVariant.STANDARD

    seconds, scores = ours(network, "closeness")
    best, searches = faster(
        scores,
        igraph=lambda: graph.closeness(normalized=False),
        NetworKit=lambda: np.divide(
            nk.centrality.Closeness(kit, True, standard).run().scores(), len(network) - 1
        ),
    )
    row(f"closeness, {name}", seconds, *best)

    seconds, scores = ours(network, "betweenness")
    best, _ = faster(
        scores,
        igraph=graph.betweenness,
        NetworKit=lambda: np.array(nk.centrality.Betweenness(kit).run().scores()) / 2,
    )
    row(f"betweenness, {name}", seconds, *best)

    seconds, scores = ours(network, "eigenvector")
    best, _ = faster(scores / scores.max(), igraph=graph.eigenvector_centrality)
    row(f"eigenvector, {name}", seconds, *best)

    seconds, scores = ours(network, "rumor")
    for root in range(0, len(network), 200):
        order, _, parent = graph.bfs(root)
        size = np.ones(len(network))
        for node in order[:0:-1]:
            size[parent[node]] += size[node]
        np.testing.assert_allclose(scores[root], math.lgamma(len(size) + 1) - np.log(size).sum())
    row(f"rumor, {name}", seconds, "igraph closeness", searches["igraph"])


def main():
    nk.setNumberOfThreads(1)
    with hw.threads(1):
        for name, network in networks():
            compare(name, network)


if __name__ == "__main__":
    header()
    main()
