"""The two decision problems, written as plainly as possible."""

import itertools
import math

import networkx as nx

import headwater as hw


def network_of(graph):
    return hw.Network(list(graph.edges), nodes=list(graph))


def tree_weights(graph, root):
    """The product of subtree sizes in each shortest-path tree from `root`."""
    parents = nx.predecessor(graph, root)
    depth = nx.shortest_path_length(graph, root)
    others = sorted((node for node in graph if node != root), key=depth.get, reverse=True)
    for chosen in itertools.product(*(parents[node] for node in others)):
        size = dict.fromkeys(graph, 1)
        for node, parent in zip(others, chosen, strict=True):
            size[parent] += size[node]
        yield math.prod(size.values())


def is_hidden(graph, infected, source, method, threshold, model=None):
    inside = nx.Graph(graph.subgraph(infected))
    if not nx.is_connected(inside):
        return False
    if method == "degree":
        above = sum(inside.degree[node] > inside.degree[source] for node in inside)
    elif method == "rumor":
        lightest = min(tree_weights(inside, source))
        above = sum(all(w < lightest for w in tree_weights(inside, node)) for node in inside)
    else:
        above = hw.locate(network_of(graph), infected, method, model=model).rank(source) - 1
    return above >= threshold


def offers(confederates=0, supporters=(), addable=(), removable=()):
    names = [f"confederate-{number + 1}" for number in range(confederates)]
    pairs = [*itertools.combinations(names, 2), *itertools.product(names, supporters)]
    return [*pairs, *addable, *removable]


def flipped(graph, infected, edges):
    edited = graph.copy()
    for edge in edges:
        (edited.remove_edge if graph.has_edge(*edge) else edited.add_edge)(*edge)
    return edited, [*infected, *(node for node in edited if node not in graph)]


def fewest_edits(graph, infected, source, method, threshold, budget, model=None, **allowed):
    """Try every set of edits, smallest first."""
    edits = offers(**allowed)
    for cost in range(len(edits) + 1 if budget is None else budget + 1):
        for chosen in itertools.combinations(edits, cost):
            if is_hidden(*flipped(graph, infected, chosen), source, method, threshold, model):
                return cost
    return None


def check(plan, graph, infected, method, threshold, model=None, **allowed):
    """The plan uses only allowed edits, shows their result, and hides its source."""
    edits = [*plan.added, *plan.removed]
    assert len(set(map(frozenset, edits))) == plan.cost
    assert set(map(frozenset, edits)) <= set(map(frozenset, offers(**allowed)))
    edited, now_infected = flipped(graph, infected, edits)
    assert set(map(frozenset, plan.network.edges)) == set(map(frozenset, edited.edges))
    assert set(plan.infected) == set(now_infected)
    assert is_hidden(edited, now_infected, plan.source, method, threshold, model)
