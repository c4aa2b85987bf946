"""The spreads of the training family, on a network or as bare chains."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.random import Generator

import headwater as hw
from headwater._core.types import Floats, Ints
from headwater.diffusion import first_attempts, first_passage, run_cascades
from headwater.network import Graph
from training.draws import between, one_of, sometimes
from training.scene import Scene

Source = Callable[[], int]


class Population:
    """A network and what the spreads on it share."""

    def __init__(self, kind: str, graph: Graph) -> None:
        self.kind, self.graph = kind, graph
        self.degrees, self.edges = graph.degrees(), graph.edges().astype(np.int64)
        excess = float((self.degrees**2).sum() / self.degrees.sum())
        self.contacts = excess**0.7 * float(self.degrees.mean()) ** 0.3

    @cached_property
    def arcs(self) -> tuple[Ints, Ints]:
        """For each arc of the graph's rows, its edge, and whether it runs from the larger end."""
        head = self.graph.csr[1].astype(np.int64)
        tail, n = np.repeat(np.arange(self.graph.n), self.degrees), self.graph.n
        keys = np.minimum(tail, head) * n + np.maximum(tail, head)
        return np.searchsorted(self.edges @ (n, 1), keys), (tail > head).astype(np.int64)

    def source(self, rng: Generator, prior: str, hiding: bool) -> Source:
        """A way to draw sources under `prior`. Those who hide are more often well connected."""
        kinds = {
            "any": {"anyone": 4 if hiding else 12, "by degree": 3, "best": 2, "top": 2},
            "uniform": {"anyone": 1},
            "degree": {"anyone": 0.3, "best": 4, "top": 6},
        }
        kind, n = one_of(rng, kinds[prior]), self.graph.n

        def draw() -> int:
            if kind == "by degree":
                return int(rng.choice(self.edges[rng.integers(len(self.edges))]))
            if kind == "top":
                return int(rng.choice(np.argsort(self.degrees + rng.random(n))[-n // 10 - 1 :]))
            crowd = rng.integers(n, size=15 if kind == "best" else 1)
            return int(crowd[self.degrees[crowd].argmax()])

        if rng.random() < 0.25:  # the same source again, until its spread takes off
            fixed = draw()
            return lambda: fixed
        return draw

    def scene(self, events: Ints, times: Floats, generation: float) -> Scene:
        cases, parents = events[:, 0].astype(np.int64), events[:, 2].astype(np.int64)
        return Scene(self.graph.n, self.edges, cases, times.astype(float), parents, generation)


def in_rounds(rng: Generator, people: Population, source: Source, size: int) -> Scene | None:
    """The SI, SIR and threshold models, with a rate that aims at `size` cases."""
    rounds = int(between(rng, 2, 11))
    p = (size ** (1 / rounds) - 1) / people.contacts * between(rng, 0.9, 2.6)
    once = min(between(rng, 1, 2.5) * size ** (1 / rounds) / people.contacts, 0.95)
    models = {
        hw.SI(min(p, 1), rounds): 10,
        hw.SI(0.15 * between(rng, 0.8, 1.25), 5): 25 if people.kind == "classic" else 1,
        hw.SIR(once, rounds): 2,
        hw.SIR(min(1.5 * p, 1), rounds + 1, rng.uniform(0.1, 0.7)): 1,
        hw.SIR(min(between(rng, 0.7, 1.6) / people.contacts, 0.9)): 1,
        hw.Threshold(rounds=rounds): 0.7,
    }
    model = one_of(rng, models)
    for _ in range(8):
        runs = run_cascades(model, people.graph, np.array([source()]), int(rng.integers(2**31)))
        if min(size // 3 + 1, 6) <= len(runs.events) <= max(3 * size, 200):
            scene = people.scene(runs.events, runs.events[:, 1], 1.5)
            scene.model = model if isinstance(model, hw.SI | hw.SIR) else None
            return scene
    return None


def experiment(rng: Generator, people: Population, source: Source, size: int) -> Scene | None:
    """The SI model as researchers run it: a few rounds, and a perfect record."""
    p = 0.15 * (4 / float(people.degrees.mean())) ** rng.random() * between(rng, 0.85, 1.2)
    model = hw.SI(p, one_of(rng, {4: 1, 5: 6, 6: 1}))
    runs = run_cascades(model, people.graph, np.array([source()]), int(rng.integers(2**31)))
    if not 4 < len(runs.events) < 250:
        return None
    scene = people.scene(runs.events, runs.events[:, 1], 1.5)
    scene.model = model if rng.random() < 0.7 else None
    return scene


def _details(rng: Generator, people: Population) -> tuple[Floats, Ints, Floats | None, bool]:
    """Each arc's strength, and the edges, weights and direction recorded. They may be useless."""
    edge, side = people.arcs
    edges, count = people.edges, len(people.edges)
    weights = np.ceil(np.exp(rng.uniform(0.5, 2) * rng.standard_normal(count) + rng.uniform(0, 4)))
    weighted, directed = rng.random() < 0.28, rng.random() < 0.16
    strength = weights[edge] ** (
        one_of(rng, {0: 3, 0.5: 2, 1: 4}) * (weighted or rng.random() < 0.2)
    )
    if directed:
        present = rng.random((count, 2)) < rng.uniform(0, 0.6)
        present[np.arange(count), rng.integers(2, size=count)] = True
        strength = strength * np.where(present[edge, side], 1, one_of(rng, {0: 5, 0.15: 2, 1: 3}))
        edges = np.concatenate((edges[present[:, 0]], edges[present[:, 1], ::-1]))
        weights = np.concatenate((weights[present[:, 0]], weights[present[:, 1]]))
    return strength / strength.mean(), edges, weights if weighted else None, directed


def in_time(
    rng: Generator, people: Population, source: Source, size: int, kind: str = "outbreak"
) -> Scene | None:
    """A spread in continuous time with unequal spreaders, stopped at `size` cases."""
    strength, edges, weights, directed = _details(rng, people)
    rate = between(rng, 1.3, 7) / people.contacts ** rng.uniform(0.8, 1)
    shape = one_of(rng, {between(rng, 0.15, 3): 4, 1e3: 1})
    spread = rng.uniform(0.9, 2.4) if kind == "sharing" else between(rng, 0.2, 0.85)
    single = rng.random() < 0.4  # one attempt on each contact, with a gamma-distributed lag

    def lags(arcs: slice, _: float) -> Floats:
        force = rate * strength[arcs] + 1e-12
        if kind == "markov":
            waits = rng.standard_exponential(len(force)) / force
            return np.where(
                waits < (rng.standard_exponential() if single else math.inf), waits, math.inf
            )
        force = force * rng.gamma(shape, 1 / shape)
        if single and kind == "outbreak":
            waits = rng.gamma(spread**-2, spread**2, len(force))
            return np.where(rng.standard_exponential(len(force)) < force, waits, math.inf)
        return np.exp(spread * first_attempts(force, rng))

    many = rng.random() < (0.6 if kind == "sharing" else 0.15)
    others = many * int(
        between(rng, 1, max(size / 2.5, 2)) if kind == "sharing" else between(rng, 1, 5)
    )
    delay = between(rng, 0.05, 3)
    size = min(size, int(people.graph.n * rng.uniform(0.7, 1)))
    for _ in range(12):
        seeds = [(delay * rng.standard_exponential(), source()) for _ in range(others)]
        seeds = [
            (time, node if k % 2 else int(rng.integers(people.graph.n)))
            for k, (time, node) in enumerate(seeds)
        ]
        events, times = first_passage(people.graph, [(0.0, source()), *seeds], lags, size)
        if len(times) >= min(size, 15):
            scene = people.scene(events, times, 0.5 if kind == "markov" else 1.0)
            scene.edges, scene.weights, scene.directed = edges, weights, directed
            scene.exact = kind == "sharing"
            return scene
    return None


def memoryless(rng: Generator, people: Population, source: Source, size: int) -> Scene | None:
    """SI or SIR in continuous time."""
    return in_time(rng, people, source, size, "markov")


def sharing(rng: Generator, people: Population, source: Source, size: int) -> Scene | None:
    """A message: very uneven lags, exact times, and often many origins."""
    return in_time(rng, people, source, size, "sharing")


def crowd(rng: Generator, people: Population, source: Source, size: int) -> Scene | None:
    """A public thread: active people join it whatever their ties, and more active ones start it."""
    pull = (people.degrees + 0.1) ** rng.uniform(0.2, 1.3)
    count = min(size + 1, len(pull) // 2)
    cases = rng.choice(len(pull), count, replace=False, p=pull / pull.sum())
    eager = pull[cases] ** rng.uniform(0.2, 1.2)
    first = rng.choice(count, p=eager / eager.sum())
    events = np.full((count, 3), -2)
    events[:, 0], events[0, 2] = np.roll(cases, -first), -1
    lags = np.exp(rng.uniform(0.5, 2.2) * rng.standard_normal(count - 1))
    scene = people.scene(events, np.append(0, lags), 1.0)
    scene.exact = rng.random() < 0.8
    return scene


def broadcast(rng: Generator, people: Population, source: Source, size: int) -> Scene | None:
    """A post that many of its author's followers share. Strangers and their contacts join in."""
    size = int(size * between(rng, 1, 3)) + 3
    scene = one_of(rng, {crowd: 2, sharing: 1})(rng, people, source, size)
    if scene is not None:
        follows = rng.random(len(scene.cases)) < rng.uniform(0.15, 1)
        follows[0] = False
        silent = rng.integers(scene.nodes, size=int(follows.sum() * sometimes(rng, 0.7, 8)))
        followers = np.concatenate((scene.cases[follows], silent))
        scene.add_edges(np.column_stack((np.full(len(followers), scene.source), followers)))
        scene.parents[follows] = scene.source
    return scene


def forum(rng: Generator, people: Population, source: Source, size: int) -> Scene | None:
    """One of many threads, on the network of who answered or follows whom in them all."""
    size, users = int(size * between(rng, 0.7, 4)) + 3, int(between(rng, 1500, 12_000))
    activity = np.exp(rng.uniform(0.8, 2.2) * rng.standard_normal(users))
    lengths = 2 + rng.poisson(
        size * rng.exponential(size=int(between(rng, 1, 10) * 1500 / size) + 1)
    )
    lengths[0] = size
    starts = np.cumsum(lengths) - lengths
    posts = rng.choice(users, lengths.sum(), p=activity / activity.sum())
    eager = activity ** rng.uniform(1.1, 1.7)
    posts[starts] = rng.choice(users, len(starts), p=eager / eager.sum())
    first, at = np.repeat(starts, lengths), np.arange(len(posts))
    to_author = rng.random(len(posts)) < one_of(rng, {0: 1, rng.uniform(0.3, 1): 1})
    earlier = first + ((at - first) * rng.random((3, len(posts))) ** 1.5).astype(int)
    answered = np.where(to_author, first, earlier[0])
    # The thread in question may have come after the network was recorded.
    known = at >= (0 if to_author.any() and rng.random() < 0.85 else size)
    more = known & (rng.random((2, len(posts))) < between(rng, 0.02, 0.3 if to_author.any() else 1))
    tails = np.concatenate((answered[known], earlier[1:][more]))
    heads = np.concatenate((at[known], np.tile(at, (2, 1))[more]))
    present, posts = np.unique(posts, return_inverse=True)
    edges = Graph.from_edges(len(present), posts[tails], posts[heads]).edges().astype(np.int64)
    order = np.sort(np.unique(posts[:size], return_index=True)[1])
    parents = np.where(order == 0, -1, posts[answered[order]] if known[0] else -2)
    return Scene(len(present), edges, posts[order], order / size, parents, 0.3)


def chain(rng: Generator, people: Population, source: Source, size: int) -> Scene | None:
    """Traced chains: branching processes that control slows down. They need no network."""
    sharing = rng.random() < 0.15
    shape, spread = (
        between(rng, 0.12, 2),
        rng.uniform(0.9, 2.3) if sharing else between(rng, 0.2, 0.9),
    )
    start, fading = between(rng, 1, rng.choice([3, 3 + size**0.7])), rng.uniform(0.1, 1)
    settled = rng.uniform(0.3, 1.15)
    roots = 1 if rng.random() < 0.7 else int(between(rng, 2, max(size / 2, 3)))
    pace = between(rng, 0.3, 6)
    for _ in range(40):
        times = np.append(0, pace * rng.random(roots - 1) ** rng.uniform(0.3, 1.5))
        parents, newest, reproduction = np.full(roots, -1), np.arange(roots), start / roots**0.5
        while len(newest) and len(times) < 3 * size:
            children = rng.poisson(reproduction * rng.gamma(shape, 1 / shape, len(newest)))
            infectors = np.repeat(newest, children)
            newest = np.arange(len(times), len(times) + len(infectors))
            lags = np.exp(spread * rng.standard_normal(len(infectors)))
            times, parents = (
                np.append(times, times[infectors] + lags),
                np.append(parents, infectors),
            )
            reproduction = settled + (reproduction - settled) * fading**2
        if len(times) >= 0.6 * size and (len(times) <= 2 * size or rng.random() < 0.25):
            cases = np.argsort(times, kind="stable")[: 2 * size]
            edges = np.column_stack((parents[cases], cases))[parents[cases] >= 0]
            scene = Scene(len(times), edges, cases, times[cases], parents[cases], 1.0)
            scene.traced, scene.exact = True, sharing
            return scene
    return None


UNDATED = {
    in_rounds: 48,
    in_time: 15,
    memoryless: 10,
    sharing: 3,
    crowd: 4,
    broadcast: 3,
    forum: 9,
    chain: 15,
}
ALONG_TIES = {spread: UNDATED[spread] for spread in (in_rounds, in_time, memoryless)}
DATED = {in_rounds: 6, in_time: 52, memoryless: 5, sharing: 6, crowd: 2, broadcast: 3, chain: 26}
