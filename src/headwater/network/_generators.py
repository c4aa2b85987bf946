"""Random network models. Nodes are labelled ``0..nodes-1``."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any

import networkx as nx
import numpy as np

from headwater._core.checks import positive, probability, whole_number
from headwater._core.errors import InputError, unknown
from headwater._core.seeds import derive, generator, resolve_seed
from headwater.network._graph import Graph
from headwater.network._labels import Labels
from headwater.network._network import Network, assemble

_MOST_NODES = 50_000_000


def _mean_degree(value: float, nodes: int) -> float:
    if positive("mean_degree", value) > nodes - 1:
        raise InputError(f"mean_degree can be at most {nodes - 1} with {nodes} nodes; got {value}.")
    return value


def _even_degree(value: float, nodes: int) -> int:
    if _mean_degree(value, nodes) % 2:
        raise InputError(f"This model needs an even mean_degree; got {value}.")
    return int(value)


def _barabasi_albert(nodes: int, seed: int, *, mean_degree: float = 4) -> Any:
    """Preferential attachment from a small clique; each new node brings mean_degree / 2 edges."""
    links = _even_degree(mean_degree, nodes) // 2
    return nx.barabasi_albert_graph(nodes, links, seed, nx.complete_graph(links + 1))


def _erdos_renyi(nodes: int, seed: int, *, mean_degree: float = 4) -> Any:
    """Each pair is tied with the same probability."""
    return nx.fast_gnp_random_graph(nodes, _mean_degree(mean_degree, nodes) / (nodes - 1), seed)


def _watts_strogatz(
    nodes: int, seed: int, *, mean_degree: float = 4, rewiring: float = 0.25
) -> Any:
    """A ring lattice in which each edge moves with probability `rewiring`."""
    degree = _even_degree(mean_degree, nodes)
    return nx.watts_strogatz_graph(nodes, degree, probability("rewiring", rewiring), seed)


def _configuration(nodes: int, seed: int, *, exponent: float = 2.3, min_degree: int = 1) -> Any:
    """Degrees drawn from a power law and paired at random, less repeats and self-loops."""
    choices = np.arange(whole_number("min_degree", min_degree, 1, nodes - 1), nodes)
    weights = (choices / choices[0]) ** -positive("exponent", exponent)
    degrees = generator(seed, "degrees").choice(choices, nodes, p=weights / weights.sum())
    degrees[degrees.argmin()] += degrees.sum() % 2
    return nx.configuration_model(degrees.tolist(), seed=seed)


def _islands(
    nodes: int, seed: int, *, mean_degree: float = 4, islands: int = 10, mixing: float = 0.25
) -> Any:
    """Equal groups; a share `mixing` of a node's ties lead to other groups."""
    count = whole_number("islands", islands, 2, max(nodes // 2, 2))
    size = nodes / count
    outward = _mean_degree(mean_degree, nodes) * probability("mixing", mixing)
    if mean_degree - outward > size - 1 or outward > nodes - size:
        raise InputError(
            f"{count} islands in {nodes} nodes are too small for mean_degree {mean_degree}. "
            "Use fewer islands or more nodes."
        )
    sizes = [nodes // count + (group < nodes % count) for group in range(count)]
    inside, outside = (mean_degree - outward) / (size - 1), outward / (nodes - size)
    return nx.random_partition_graph(sizes, inside, outside, seed)


MODELS: dict[str, Callable[..., Any]] = {
    "ba": _barabasi_albert,
    "er": _erdos_renyi,
    "ws": _watts_strogatz,
    "configuration": _configuration,
    "islands": _islands,
}
_FULL_NAMES = {"barabasi-albert": "ba", "erdos-renyi": "er", "watts-strogatz": "ws"}


# Raise a model's whenever its networks change, so that studies notice.
REVISIONS = dict.fromkeys(MODELS, 1)


def model_parameters(model: str) -> list[str]:
    """The keyword parameters that a random network model takes."""
    if model not in MODELS:
        raise unknown("network model", model, list(MODELS))
    return list(inspect.signature(MODELS[model]).parameters)[2:]


def generate(
    model: str,
    nodes: int = 1000,
    *,
    seed: int | None = None,
    connected: bool = True,
    **parameters: float,
) -> Network:
    """Draw a random network.

    Parameters
    ----------
    model : {"ba", "er", "ws", "configuration", "islands"}
        Barabási-Albert, Erdős-Rényi, Watts-Strogatz, a power law of degrees, or equal groups.
    nodes : int, default 1000
        The number of nodes.
    seed : int, optional
        By default each call gives a fresh network.
    connected : bool, default True
        Join each smaller component to the largest by one random edge.
    **parameters
        The model's own: ``mean_degree=4`` for all but configuration; ``rewiring=0.25`` for ws;
        ``exponent=2.3`` and ``min_degree=1`` for configuration; ``islands=10`` and
        ``mixing=0.25``, the share of ties that leave a group, for islands.

    Returns
    -------
    Network
        Its nodes are labelled 0 to ``nodes - 1``.

    Notes
    -----
    The generators are those of networkx. ba and ws need an even ``mean_degree``.

    References
    ----------
    Barabási and Albert (1999). Emergence of scaling in random networks. Science 286, 509.

    Watts and Strogatz (1998). Collective dynamics of 'small-world' networks. Nature 393, 440.

    Examples
    --------
    >>> import headwater as hw
    >>> hw.generate("ws", 100, seed=0)
    <Network: 100 nodes, 200 edges>
    """
    model = _FULL_NAMES.get(model, model)
    accepted = model_parameters(model)
    for name in parameters:
        if name not in accepted:
            raise unknown(f"parameter of the {model} model:", name, accepted)
    nodes = whole_number("nodes", nodes, 2, _MOST_NODES)
    seed = resolve_seed(seed)
    drawn = MODELS[model](nodes, derive(seed, "network", model), **parameters)
    ends = np.fromiter((end for edge in drawn.edges() for end in edge), np.int32)
    graph = Graph.from_edges(nodes, ends[0::2], ends[1::2])
    if connected and graph.n_components > 1:
        graph = _joined(graph, generator(seed, "join"))
    return assemble(graph, Labels(range(nodes)))


def _joined(graph: Graph, rng: np.random.Generator) -> Graph:
    _, order, starts = parts = graph.components
    largest = int(parts.sizes.argmax())
    strays = np.delete(rng.integers(starts[:-1], starts[1:]), largest)
    anchors = rng.integers(starts[largest], starts[largest + 1], len(strays))
    return Graph(*graph.toggled(np.column_stack((order[strays], order[anchors]))).csr)
