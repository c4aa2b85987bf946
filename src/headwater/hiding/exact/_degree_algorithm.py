"""The fewest edges that hide from the degree detector with confederates, in polynomial time.

This is Algorithm 1 of Waniek et al. (2022), repaired. A node overtakes the evader by reaching the
*goal* degree. The nodes that must do so are split between supporters, which are *raised*, and
confederates, which *climb*; the remaining confederates only lend their ties. Every split has a
closed-form price, so only the cheapest is built.
"""

from __future__ import annotations

import bisect
import itertools
from dataclasses import dataclass

import networkx as nx
import numpy as np

from headwater._core.errors import InputError
from headwater._core.types import Ints

_MOST_EDGES = 5_000_000


@dataclass(frozen=True)
class Split:
    """A choice of who overtakes the evader, and the number of edges that takes."""

    cost: int
    goal: int
    raised: list[tuple[int, int]]  # a supporter, and the ties it lacks
    climbers: int
    entry: int  # the node that the confederates hang from when no supporter is raised
    supporters: list[int]


def cheapest_split(
    degrees: Ints, evader: int, supporters: Ints, confederates: int, threshold: int
) -> Split | None:
    """The best Split, or None if no number of edges is enough.

    Nodes are positions in an infected subgraph with these `degrees`, where fewer than
    `threshold` nodes are above the evader so far. Its parts, if it has several, are not joined.
    """
    if not len(supporters):
        return None
    others = supporters[supporters != evader]
    others = others[np.argsort(-degrees[others], kind="stable")]
    # A tie to the evader lifts the goal as much as it lifts anyone, so it is a last resort.
    entry = int(others[0]) if len(others) else evader
    goal = int(degrees[evader]) + 1 + (entry == evader)
    needed = threshold - int((degrees >= goal).sum())
    low = others[(degrees[others] < goal) & (goal - degrees[others] <= confederates)]
    lacks: list[int] = (goal - degrees[low]).tolist()
    totals = [0, *itertools.accumulate(lacks)]

    prices = []
    for count in range(max(0, needed - confederates), min(len(low), needed) + 1):
        climbers = needed - count
        contacts = len(others) + confederates - 1 + (entry == evader and climbers == 1)
        if climbers and contacts < goal:
            continue
        few = bisect.bisect(lacks, climbers, hi=count)
        spent, received = totals[count], totals[few] + (count - few) * climbers
        if not count:
            spent = received = 1
        # An edge between two climbers serves both, but there are only so many such edges.
        missing = max(0, climbers * goal - received)
        rest = max((missing + 1) // 2, missing - climbers * (climbers - 1) // 2)
        prices.append((spent + rest, climbers, count))
    if not prices:
        return None
    cost, climbers, count = min(prices)
    raised = list(zip(low[:count].tolist(), lacks[:count], strict=True))
    return Split(cost, goal, raised, climbers, entry, others.tolist())


def wire(split: Split, first: int) -> list[tuple[int, int]]:
    """The edges of `split` as (confederate, earlier node), confederates numbered from `first`."""
    if split.cost > _MOST_EDGES:
        raise InputError(
            f"The cheapest plan has {split.cost:,} edges, and at most {_MOST_EDGES:,} can be "
            "listed. Lower the threshold."
        )
    climbers = range(first, first + split.climbers)
    graph = nx.Graph()
    graph.add_nodes_from(climbers)
    turns = itertools.cycle(climbers)
    for supporter, lack in split.raised:
        # Taking turns keeps the climbers' degrees within one of each other.
        ends = itertools.islice(turns, lack) if lack < len(climbers) else range(first, first + lack)
        graph.add_edges_from((end, supporter) for end in ends)
    if not split.raised:
        graph.add_edge(first, split.entry)

    for climber in climbers:
        beyond = split.goal - graph.degree[climber] - (len(climbers) - 1)
        outside = itertools.chain(split.supporters, itertools.count(climbers.stop))
        fresh = (node for node in outside if node not in graph[climber])
        graph.add_edges_from([(climber, node) for node in itertools.islice(fresh, max(beyond, 0))])

    missing = {climber: max(0, split.goal - graph.degree[climber]) for climber in climbers}
    if sum(missing.values()) % 2:
        missing[min(missing, key=missing.__getitem__)] += 1
    short = [climber for climber in climbers if missing[climber]]
    among = nx.havel_hakimi_graph([missing[climber] for climber in short])
    graph.add_edges_from((short[u], short[v]) for u, v in among.edges)
    _rejoin(graph, first)
    return _in_planting_order(graph, first)


def _rejoin(graph: nx.Graph, first: int) -> None:
    """Splice each detached group of confederates into an edge to a supporter, keeping degrees.

    The goal is at least 2, so such a group has a cycle and can spare an edge of it.
    """
    supporter = min(graph)
    for group in [group for group in nx.connected_components(graph) if min(group) >= first]:
        attached = next(iter(graph[supporter]))
        one, other = nx.find_cycle(graph, min(group))[0]
        graph.remove_edges_from([(one, other), (attached, supporter)])
        graph.add_edges_from([(one, supporter), (other, attached)])


def _in_planting_order(graph: nx.Graph, first: int) -> list[tuple[int, int]]:
    """Renumber the confederates so that each has a tie to someone who is there before it."""
    supporters, *layers = nx.bfs_layers(graph, sorted(node for node in graph if node < first))
    number = {node: node for node in supporters}
    number.update(zip(itertools.chain(*layers), itertools.count(first)))
    pairs = ((number[u], number[v]) for u, v in graph.edges)
    return sorted((max(pair), min(pair)) for pair in pairs)
