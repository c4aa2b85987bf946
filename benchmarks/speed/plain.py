"""The seven detectors as one would write them on igraph, NumPy and one compiled loop."""

import math

import igraph
import numba
import numpy as np


def to_igraph(network):
    edges = np.column_stack(network.to_scipy().nonzero())
    return igraph.Graph(len(network), edges[edges[:, 0] < edges[:, 1]].tolist())


@numba.njit(cache=True)
def separate_simulations(indptr, indices, infected, p, rounds, samples, seed):
    """Jaccard similarities (samples x infected), with an SI cascade of its own for each."""
    n, k = len(indptr) - 1, len(infected)
    is_infected = np.zeros(n, np.bool_)
    is_infected[infected] = True
    reached, queue = np.zeros(n, np.bool_), np.empty(n, np.int32)
    result = np.empty((samples, k))
    state, limit = np.uint64(2 * seed + 1), np.uint64(p * 2.0**32)
    for sample in range(samples):
        for candidate in range(k):
            queue[0], reached[infected[candidate]], count = infected[candidate], True, 1
            for _ in range(rounds):
                for i in range(count):
                    for j in range(indptr[queue[i]], indptr[queue[i] + 1]):
                        w = indices[j]
                        if not reached[w]:
                            state = state * np.uint64(6364136223846793005) + np.uint64(1)
                            if state >> np.uint64(32) < limit:
                                queue[count], reached[w] = w, True
                                count += 1
            common = 0
            for i in range(count):
                common += is_infected[queue[i]]
                reached[queue[i]] = False
            result[sample, candidate] = common / (k + count - common)
    return result


def monte_carlo(matrix, infected, model, samples=100, seed=0):
    similarity = separate_simulations(
        matrix.indptr, matrix.indices, infected, model.p, model.rounds, samples, seed
    )
    misfit, margin = (1 - similarity) ** 2, 0.5
    scores = np.exp(-misfit / margin**2).mean(axis=0)
    while margin > 2**-15:
        margin /= 2
        finer = np.exp(-misfit / margin**2).mean(axis=0)
        if scores.max() - finer.max() < 0.05:
            break
        scores = finer
    return scores


def rumor(sub):
    scores = []
    for root in range(sub.vcount()):
        order, _, parent = sub.bfs(root)
        size = [1] * sub.vcount()
        for node in order[:0:-1]:
            size[parent[node]] += size[node]
        scores.append(math.lgamma(len(order) + 1) - np.log(size).sum())
    return np.array(scores)


def all_seven(graph, matrix, infected, model):
    """Scores by method for the ascending node numbers `infected`."""
    k, nodes = len(infected), infected.tolist()
    sub = graph.induced_subgraph(nodes)
    adjacency = matrix[infected][:, infected].toarray()
    hops = np.nan_to_num(np.array(sub.distances(), float), posinf=k - 1)
    values, vectors = np.linalg.eigh(adjacency)
    leading = vectors[:, values > values[-1] - 1e-9]
    eigenvector = leading @ leading.sum(axis=0)
    walk, degrees = np.ones(k), np.maximum(graph.degree(nodes), 1)
    for _ in range(model.rounds):
        walk = (1 - model.p) * walk + model.p * (adjacency @ walk) / degrees
    return {
        "degree": np.array(sub.degree()),
        "closeness": 1 / hops.sum(axis=1),
        "betweenness": np.array(sub.betweenness()),
        "eigenvector": eigenvector / np.linalg.norm(eigenvector),
        "rumor": rumor(sub),
        "random-walk": walk * (np.max(graph.distances(nodes, nodes), axis=1) <= model.rounds),
        "monte-carlo": monte_carlo(matrix, infected, model),
    }
