"""How the training family's spreads get recorded."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

import headwater as hw
from training.draws import between, one_of, sometimes
from training.scene import Scene


def record(rng: Generator, scene: Scene, *, dated: bool) -> None:
    """Lose some of the truth, and add what an investigator may know."""
    if rng.random() < (0.75 if dated else 0.2 if scene.model else 0.5):
        reported = rng.random(len(scene.cases)) >= sometimes(
            rng, 0.75, 0.2 if scene.traced else 0.4
        )
        reported[0] = True
        scene.keep_cases(reported)
        scene.keep_edges(rng.random(len(scene.edges)) >= sometimes(rng, 0.8, 0.4))
    view = traced if scene.traced else one_of(rng, VIEWS)
    view(rng, scene)
    if not scene.directed and rng.random() < (0.04 if scene.model else 0.12):
        _orient(rng, scene)
    if rng.random() < (0.35 if scene.traced else 0.05):
        _name_infectors(rng, scene)
    if rng.random() < 0.1:
        age = (scene.times.max() - scene.times) / scene.generation
        over = between(rng, 0.3, 4) * rng.standard_exponential(len(age)) < age
        scene.recovered = rng.permutation(over) if rng.random() < 0.2 else over
    if dated:
        _date(rng, scene)
    _give_model(rng, scene)


def whole(rng: Generator, scene: Scene) -> None:
    """The whole network is known."""


def contacts(rng: Generator, scene: Scene) -> None:
    """Only the cases were asked for their contacts."""
    scene.keep_edges(scene.is_case()[scene.edges].any(axis=1))
    _drop_strangers(scene)


def among_cases(rng: Generator, scene: Scene) -> None:
    """Only ties between cases are known, and perhaps a few more."""
    ends = scene.is_case()[scene.edges].sum(axis=1)
    scene.keep_edges(
        (ends == 2) | ((ends == 1) & (rng.random(len(ends)) < sometimes(rng, 0.4, 0.2)))
    )
    _drop_strangers(scene)


def traced(rng: Generator, scene: Scene) -> None:
    """Only the links that transmitted are known, with a few that did not."""
    parent = np.full(scene.nodes, -1)
    parent[scene.cases] = scene.parents
    first, second = scene.edges.T
    used = (parent[first] == second) | (parent[second] == first)
    scene.keep_edges(used & scene.is_case()[scene.edges].all(axis=1))
    scene.traced, scene.directed, scene.weights = True, False, None
    if len(scene.cases) > 10 and rng.random() < 0.3:  # many cases name nobody
        scene.keep_edges(rng.random(len(scene.edges)) > rng.uniform(0.1, 0.8))
    extra = rng.binomial(len(scene.cases), sometimes(rng, 0.25, 0.3))
    scene.add_edges(rng.choice(scene.cases, (extra, 2)))
    if rng.random() < 0.06:  # and a few contacts who stayed well
        count = 1 + rng.poisson(len(scene.cases) * between(rng, 0.03, 2))
        scene.add_edges(
            np.column_stack((rng.choice(scene.cases, count), scene.nodes + np.arange(count)))
        )
        scene.nodes += count
    _drop_strangers(scene)


VIEWS = {whole: 87, contacts: 5, among_cases: 5, traced: 3}


def _drop_strangers(scene: Scene) -> None:
    known = scene.is_case() | (scene.degrees() > 0)
    number = np.cumsum(known) - 1
    parents = np.where(known[scene.parents], number[scene.parents], -2)
    scene.parents = np.where(scene.parents < 0, scene.parents, parents)
    scene.nodes, scene.edges, scene.cases = (
        int(known.sum()),
        number[scene.edges],
        number[scene.cases],
    )
    scene.model = None


def _orient(rng: Generator, scene: Scene) -> None:
    """Ties get a direction, which follows transmission always, mostly or only by chance."""
    parent = np.full(scene.nodes, -1)
    parent[scene.cases] = scene.parents
    (first, second), count = scene.edges.T, len(scene.edges)
    turned, heeded = rng.random(count) < 0.5, one_of(rng, {1: 3, rng.random(): 2, 0: 4})
    telling = (rng.random(count) < heeded) & ((parent[first] == second) | (parent[second] == first))
    turned[telling] = (parent[first] == second)[telling]
    scene.edges = np.where(turned[:, None], scene.edges[:, ::-1], scene.edges)
    scene.add_edges(scene.edges[rng.random(count) < sometimes(rng, 0.6, 0.6), ::-1])
    scene.directed = True


def _name_infectors(rng: Generator, scene: Scene) -> None:
    """Claims: most are right, some are reversed, and some lists are no better than chance."""
    keys = set((np.sort(scene.edges, axis=1) @ (scene.nodes, 1)).tolist())
    share, flipped = min(rng.uniform(0.3, 3), 1), one_of(rng, {0: 5, 0.04: 3, 0.15: 1, 0.5: 1})
    is_case = scene.is_case()
    for case, parent in zip(scene.cases.tolist(), scene.parents.tolist(), strict=True):
        tied = parent >= 0 and min(case, parent) * scene.nodes + max(case, parent) in keys
        if tied and is_case[parent] and rng.random() < share:
            scene.claims |= {parent: case} if rng.random() < flipped else {case: parent}


def _date(rng: Generator, scene: Scene) -> None:
    n = len(scene.cases)
    onsets = scene.times / scene.generation
    if not scene.exact:
        noise = one_of(
            rng, {0: 1, between(rng, 0.1, 0.6): 8, rng.uniform(0.5, 1.1): 1.5 + scene.traced}
        )
        skew = between(rng, 1.5, 30)
        onsets = onsets + noise * rng.standard_gamma(skew, n) / skew**0.5
        mistyped = rng.random(n) < sometimes(rng, 0.2, 0.08)
        onsets += mistyped * rng.standard_normal(n) * rng.choice([3, 10, 70], n)
        if step := one_of(rng, {0: 3, between(rng, 0.07, 0.4): 6, between(rng, 0.4, 1.5): 1}):
            onsets = np.floor(onsets / step + rng.random())
    missing = one_of(
        rng, {0: 18 if scene.exact else 2, rng.uniform(0, 0.55): 7, rng.uniform(0.5, 1): 1}
    )
    undated = rng.random(n) < missing
    undated[0] |= rng.random() < (0.01 if scene.exact else 0.1 if scene.traced else 0.03)
    undated[rng.integers(n)] &= not undated.all()
    scene.onsets = np.where(undated, np.nan, onsets)


def _give_model(rng: Generator, scene: Scene) -> None:
    """The user gives the true model, none, or a wrong one."""
    model, choice = scene.model, rng.random()
    if model is None or choice < 0.5:
        scene.model = None
    elif choice > 0.96 and isinstance(model, hw.SI):
        factor = between(rng, 2.5, 8) ** rng.choice([-1, 1])
        rounds = max(round(model.rounds * factor ** rng.uniform(0, 0.5)), 1)
        scene.model, scene.wrong_model = hw.SI(min(model.p * factor, 1), rounds), True
