"""Exact distributions of tiny cascades, straight from each model's definition."""

import itertools
import math
from collections import Counter, defaultdict

import headwater as hw


def _subsets(chances):
    """Each subset of the keys, with its probability if each is included independently."""
    for picks in itertools.product([False, True], repeat=len(chances)):
        weight = math.prod(
            c if pick else 1 - c for c, pick in zip(chances.values(), picks, strict=True)
        )
        if weight:
            yield list(itertools.compress(chances, picks)), weight


def _epidemic(graph, times, active, t, model):
    if t == model.rounds or not active:
        yield times, 1.0
        return
    exposure = Counter(w for v in active for w in graph[v] if w not in times)
    stays = dict.fromkeys(active, 1 - getattr(model, "recovery", 0))
    for new, weight in _subsets({w: 1 - (1 - model.p) ** k for w, k in exposure.items()}):
        for staying, chance in _subsets(stays):
            later = times | dict.fromkeys(new, t + 1)
            for outcome, rest in _epidemic(graph, later, staying + new, t + 1, model):
                yield outcome, weight * chance * rest


def _threshold(graph, source, rounds):
    """Only the interval between multiples of 1 / degree that a threshold falls in matters."""
    choices = [[(i + 0.5) / len(graph[v]) for i in range(len(graph[v]))] for v in graph]
    for drawn in itertools.product(*choices):
        times = {source: 0}
        for t in range(1, 1 + (len(graph) if rounds is None else rounds)):
            shares = [sum(w in times for w in graph[v]) / len(graph[v]) for v in graph]
            times = {v: t for v, s, x in zip(graph, shares, drawn, strict=True) if s > x} | times
        yield times, 1 / math.prod(map(len, choices))


def exact_times(graph, source, model):
    """The probability of each frozenset of (node, round) pairs."""
    if isinstance(model, hw.Threshold):
        outcomes = _threshold(graph, source, model.rounds)
    else:
        outcomes = _epidemic(graph, {source: 0}, [source], 0, model)
    chances = defaultdict(float)
    for times, weight in outcomes:
        chances[frozenset(times.items())] += weight
    return chances


def exact_similarities(graph, source, model, infected):
    """The probability of each Jaccard similarity between a cascade and `infected`."""
    chances = defaultdict(float)
    for times, weight in exact_times(graph, source, model).items():
        reached = set(dict(times))
        chances[len(reached & set(infected)) / len(reached | set(infected))] += weight
    return chances


def assert_frequencies(observed, chances):
    """Each outcome occurs within 4.5 standard errors (and one count) of its expectation."""
    counts = Counter(observed)
    total = counts.total()
    assert set(counts) <= set(chances)
    for outcome, chance in chances.items():
        error = math.sqrt(total * max(chance * (1 - chance), 0))
        assert abs(counts[outcome] - total * chance) <= 4.5 * error + 1, outcome
