"""The generated networks of the training family. No real network is among them."""

from __future__ import annotations

from collections.abc import Callable

import networkx as nx
import numpy as np
from numpy.random import Generator
from scipy.spatial import KDTree

import headwater as hw
from headwater._core.types import Floats, Ints
from headwater.network import Graph, graph_of
from training.draws import between, one_of


def _seed(rng: Generator) -> int:
    return int(rng.integers(2**31))


def _activity(rng: Generator, n: int, inequality: float) -> Floats:
    """Weights with mean 1 and a lognormal or a power-law tail."""
    tail = rng.standard_normal(n) if rng.random() < 0.5 else 0.6 * rng.standard_exponential(n)
    weights = np.exp(inequality * tail)
    return weights / weights.mean()  # type: ignore[no-any-return]


def _paired(rng: Generator, weights: Floats, count: float) -> Ints:
    return rng.choice(len(weights), (int(count), 2), p=weights / weights.sum())


def _all_paired(rng: Generator, weights: Floats, count: float) -> Ints:
    """`count` pairs drawn by weight, and one more for every node."""
    pairs, n = _paired(rng, weights, count), len(weights)
    return np.concatenate((pairs, np.column_stack((np.arange(n), _paired(rng, weights, n)[:, 0]))))


def _within(rng: Generator, group: Ints, weights: Floats, count: float) -> Ints:
    """Pairs whose ends are drawn by weight from one of the consecutive groups."""
    passed = np.concatenate(([0], np.cumsum(weights)))
    first = _paired(rng, weights, count)[:, 0]
    low, high = (passed[np.searchsorted(group, group[first], side)] for side in ("left", "right"))
    return np.column_stack((first, np.searchsorted(passed, rng.uniform(low, high)) - 1))


def _groups(rng: Generator, n: int, size: float) -> Ints:
    sizes = 1 + rng.poisson((size - 1) * _activity(rng, n, rng.uniform(0, 0.7)))
    return np.repeat(np.arange(n), sizes)[:n]


def _cliques(group: Ints, members: Ints) -> Ints:
    pairs = []
    for gap in range(1, np.bincount(group).max()):
        same = np.flatnonzero(group[gap:] == group[:-gap])
        pairs.append(np.column_stack((members[same], members[same + gap])))
    return np.concatenate([np.empty((0, 2), int), *pairs])


def classic(rng: Generator, n: int) -> Ints:
    """Barabasi-Albert, Erdos-Renyi and Watts-Strogatz networks."""
    kind, degree = str(rng.choice(["ba", "er", "ws"])), one_of(rng, {4: 7, 6: 1, 8: 1, 10: 1})
    options = {"rewiring": between(rng, 0.03, 0.5)} if kind == "ws" and rng.random() < 0.4 else {}
    return graph_of(hw.generate(kind, n, mean_degree=degree, seed=_seed(rng), **options)).edges()


def clustered(rng: Generator, n: int) -> Ints:
    """Preferential attachment that closes triangles."""
    links = int(between(rng, 1.5, 9))
    return np.array(nx.powerlaw_cluster_graph(n, links, rng.random(), _seed(rng)).edges)


def geometric(rng: Generator, n: int) -> Ints:
    """Nearby points, spread evenly or in towns, with some ties dropped and some long ones."""
    points, degree, kept = rng.random((n, 2)), between(rng, 4, 22), rng.uniform(0.4, 1.3)
    if rng.random() < 0.4:
        points = points[_groups(rng, n, between(rng, 5, 80))] + rng.normal(0, 0.04, (n, 2))
    tree = KDTree(points)
    reach = np.median(tree.query(points, [min(int(degree / min(kept, 1)) + 1, n)])[0])
    near = tree.query_pairs(reach, output_type="ndarray")
    far = rng.integers(n, size=(int(n * rng.choice([0, 0, 0.05, 0.4])), 2))
    return np.concatenate((near[rng.random(len(near)) < kept], far))


def hyperbolic(rng: Generator, n: int) -> Ints:
    """Popular nodes reach farther round a circle, which gives hubs and triangles together."""
    weights, degree = _activity(rng, n, rng.uniform(0.5, 1.4)), between(rng, 3, 30)
    first = _paired(rng, weights, n * degree / 2)[:, 0]
    passed, cooling = np.cumsum(weights), rng.uniform(0.15, 0.9)
    reach = degree * weights[first] * rng.uniform(-0.7, 0.7, len(first))
    target = (passed[first] + reach / rng.random(len(first)) ** cooling) % passed[-1]
    return np.column_stack((first, np.searchsorted(passed, target)))


def communities(rng: Generator, n: int) -> Ints:
    weights, count = _activity(rng, n, rng.uniform(0.1, 1.2)), n * between(rng, 3, 24) / 2
    mixing, group = between(rng, 0.03, 0.5), _groups(rng, n, between(rng, 8, 100))
    inner = _within(rng, group, weights, count * (1 - mixing))
    return np.concatenate((inner, _paired(rng, weights, count * mixing)))


def households(rng: Generator, n: int) -> Ints:
    """Homes in which all meet, workplaces in which some do, and chance meetings."""
    homes = _cliques(_groups(rng, n, rng.uniform(2.5, 6)), np.arange(n))
    weights = _activity(rng, n, rng.uniform(0.2, 1))
    work = _within(rng, _groups(rng, n, between(rng, 5, 40)), weights, n * between(rng, 0.4, 4))
    chance = _paired(rng, weights, n * between(rng, 0.05, 1))
    return np.concatenate((homes, rng.permutation(n)[work], chance))


def teams(rng: Generator, n: int) -> Ints:
    """Overlapping cliques, as among co-authors."""
    weights, seats = _activity(rng, n, rng.uniform(0.3, 1.3)), int(n * between(rng, 1.3, 4))
    team, passed = _groups(rng, seats, rng.uniform(2.3, 5.5)), np.cumsum(weights)
    reach = between(rng, 3, 60) * rng.standard_t(1.2, seats)
    members = np.searchsorted(passed, (rng.uniform(0, n, seats)[team] + reach) % passed[-1])
    return _cliques(team, members)


def heavy_tailed(rng: Generator, n: int) -> Ints:
    """Random ties between unequal nodes, sometimes between two sides only."""
    weights = _activity(rng, n, rng.uniform(0.6, 1.7))
    pairs = _all_paired(rng, weights, n * between(rng, 0.4, 9))
    return pairs[(pairs[:, 0] - pairs[:, 1]) % 2 == 1] if rng.random() < 0.2 else pairs


def giant_hubs(rng: Generator, n: int) -> Ints:
    """Random ties with a power-law tail, as among the users of a site."""
    weights = np.minimum(1 + rng.pareto(rng.uniform(0.9, 1.8), n), between(rng, 40, 400))
    return _all_paired(rng, weights, n * between(rng, 0.8, 12))


def tree(rng: Generator, n: int) -> Ints:
    """A random tree, perhaps with a few more ties."""
    passed = np.cumsum(_activity(rng, n, rng.uniform(0, 1.8)))
    parents = np.searchsorted(passed, passed[:-1] * rng.random(n - 1))
    extra = rng.integers(n, size=(int(n * rng.choice([0, 0.05, 0.3])), 2))
    return np.concatenate((np.column_stack((np.arange(1, n), parents)), extra))


def lattice(rng: Generator, n: int) -> Ints:
    """A path or a grid."""
    width, nodes = int(rng.choice([1, n**0.5, n**0.5])), np.arange(n)
    across = np.column_stack((nodes[:-1], nodes[1:]))[nodes[1:] % width > 0]
    return np.concatenate((across, np.column_stack((nodes[:-width], nodes[width:]))))


def dense(rng: Generator, n: int) -> Ints:
    """A school or a ward: few nodes, in classes, with many ties."""
    n = int(between(rng, 50, 400))
    weights, count = _activity(rng, n, rng.uniform(0.2, 0.8)), n * between(rng, 6, 30)
    mixing = between(rng, 0.08, 0.6)
    inner = _within(rng, _groups(rng, n, between(rng, 15, 60)), weights, count * (1 - mixing))
    return np.concatenate((inner, _paired(rng, weights, count * mixing)))


def small(rng: Generator, n: int) -> Ints:
    return one_of(rng, {communities: 2, teams: 2, tree: 1, clustered: 1})(
        rng, int(between(rng, 12, 120))
    )


FAMILY = {
    classic: 22,
    clustered: 8,
    geometric: 11,
    hyperbolic: 13,
    communities: 9,
    households: 8,
    teams: 10,
    heavy_tailed: 8,
    tree: 2,
    lattice: 1.5,
    dense: 5,
    small: 4,
}


def draw_network(
    rng: Generator, make: Callable[[Generator, int], Ints] | None = None
) -> tuple[str, Graph]:
    """A network from `make`, or else from anywhere in the family."""
    make = make or one_of(rng, FAMILY)
    edges = make(rng, int(between(rng, 400 if make is classic else 200, 3000)))
    if make is not classic and rng.random() < 0.7:  # a list of ties shows no node without one
        edges = edges[edges[:, 0] != edges[:, 1]]
        edges = np.unique(edges, return_inverse=True)[1].reshape(-1, 2)
    return make.__name__, Graph.from_edges(int(edges.max()) + 1, *edges.T)
