"""The ways in which the training family's sources hide. A new attack is a new entry here."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from headwater._core.types import Ints
from training.draws import between, one_of
from training.scene import Scene


def _some(rng: Generator, nodes: Ints, count: int) -> Ints:
    return rng.choice(nodes, min(count, len(nodes)), replace=False)


def _ordered(rng: Generator, scene: Scene, nodes: Ints, by: str) -> Ints:
    nodes, when = rng.permutation(nodes), np.full(scene.nodes, np.inf)
    when[scene.cases] = scene.times if by == "infection" or scene.onsets is None else scene.onsets
    degrees = scene.degrees()
    key = {"most": -degrees, "least": degrees, "any": 0 * degrees}.get(by, when)
    return nodes[np.argsort(key[nodes], kind="stable")]


def _cut(rng: Generator, scene: Scene, count: int, by: str) -> Ints:
    """Deny ties between the source and cases."""
    near = scene.neighbours(scene.source)
    denied = _ordered(rng, scene, near[scene.is_case()[near]], by)[:count]
    own = (scene.edges == scene.source).any(axis=1)
    scene.keep_edges(~(own & np.isin(scene.edges, denied).any(axis=1)))
    for other in denied.tolist():
        for case, named in ((other, scene.source), (scene.source, other)):
            if scene.claims.get(case) == named:
                del scene.claims[case]
    scene.cut += len(denied)
    return denied


def cut(rng: Generator, scene: Scene) -> None:
    """The source denies some of its ties to cases."""
    count = one_of(rng, {5: 5, int(between(rng, 1, 12)): 4})
    _cut(rng, scene, count, one_of(rng, {"most": 3, "least": 2, "any": 3, "infection": 1}))


def befriend(rng: Generator, scene: Scene) -> None:
    """The source claims new ties: to cases, or to well nodes so that it looks like a late case."""
    is_case, count = scene.is_case(), one_of(rng, {5: 1, int(between(rng, 1, 9)): 1})
    to_well = rng.random() < 0.35 and not is_case.all()
    pool = np.setdiff1d(np.flatnonzero(is_case != to_well), scene.neighbours(scene.source))
    by = one_of(rng, {"most": 1, "least": 1, "any": 2})
    chosen = _ordered(rng, scene, pool[pool != scene.source], by)[: count * (1 + to_well)]
    scene.add_edges([(scene.source, other) for other in chosen.tolist()])


def rewire(rng: Generator, scene: Scene) -> None:
    """The source cuts ties and claims others."""
    cut(rng, scene)
    befriend(rng, scene)


def reattach(rng: Generator, scene: Scene) -> None:
    """The source cuts ties, and its former contacts are tied to other cases, leaving no gap."""
    denied = _cut(
        rng, scene, int(between(rng, 2, 9)), one_of(rng, {"most": 1, "least": 1, "any": 2})
    )
    pool = denied if rng.random() < 0.5 else scene.cases[1:]
    if len(denied):
        pool = _some(rng, pool, one_of(rng, {1: 1, len(pool): 2}))
        scene.add_edges(np.column_stack((denied, rng.choice(pool, len(denied)))))


def promote(rng: Generator, scene: Scene) -> None:
    """Ties are added among other cases, so that they look more central."""
    others, count = scene.cases[1:], int(between(rng, 3, 20))
    favoured = _some(rng, others, int(between(rng, 1, 8)))
    scene.add_edges(np.column_stack((rng.choice(favoured, count), rng.choice(others, count))))


def _plant(rng: Generator, scene: Scene, count: int, pairs: list[tuple[int, int]]) -> None:
    scene.cases = np.append(scene.cases, scene.nodes + np.arange(count))
    if scene.onsets is not None:
        onsets = rng.choice(scene.onsets, count)
        scene.onsets = np.append(scene.onsets, onsets if rng.random() < 0.5 else onsets * np.nan)
    if scene.recovered is not None:
        scene.recovered = np.append(scene.recovered, rng.choice(scene.recovered, count))
    scene.times = np.append(scene.times, np.full(count, scene.times.max()))
    scene.parents = np.append(scene.parents, np.full(count, -2))
    scene.nodes, scene.fakes = scene.nodes + count, scene.fakes + count
    scene.add_edges(pairs)


def plant(rng: Generator, scene: Scene) -> None:
    """Confederates tied to hubs, to cases in turn or to any, and perhaps all to each other."""
    count = one_of(rng, {50: 1, int(between(rng, 4, 70)): 1})
    links, choice = one_of(rng, {1: 1, 2: 1, 3: 6, 5: 0.5}), rng.integers(3)
    supporters, clique = _ordered(rng, scene, scene.cases[1:], "most"), rng.random() < 0.5
    pairs = []
    for k in range(count):
        turn = np.take(supporters, np.arange(links) + choice * k * links, mode="wrap")
        chosen = _some(rng, supporters, links) if choice == 2 else turn
        others = [*chosen.tolist(), *range(scene.nodes, scene.nodes + k * clique)]
        pairs += [(scene.nodes + k, other) for other in others]
    _plant(rng, scene, count, pairs)


def disguise(rng: Generator, scene: Scene) -> None:
    """Confederates of varied degree, with any ties among them, and perhaps ties to well nodes."""
    count, well = int(between(rng, 5, 60)), np.flatnonzero(~scene.is_case())
    supporters = scene.cases[int(rng.random() < 0.9) :]
    supporters = _some(rng, supporters, int(between(rng, 2, 300)))
    links, cover = between(rng, 0.2, 4), one_of(rng, {0: 2, between(rng, 0.7, 6): 3})
    inner = one_of(rng, {0: 2, between(rng, 0.7, 3): 2, count * rng.random(): 2})
    recent = one_of(rng, {count: 3, 3: 1})
    pairs = []
    for k in range(count):
        earlier = _some(rng, scene.nodes + np.arange(k)[-recent:], rng.poisson(inner))
        real = _some(rng, supporters, max(rng.poisson(links), int(not len(earlier))))
        others = np.concatenate((earlier, real, _some(rng, well, rng.poisson(cover))))
        pairs += [(scene.nodes + k, other) for other in others.tolist()]
    _plant(rng, scene, count, pairs)


def cut_and_plant(rng: Generator, scene: Scene) -> None:
    cut(rng, scene)
    one_of(rng, {plant: 1, disguise: 1})(rng, scene)


def misdate(rng: Generator, scene: Scene) -> None:
    """The source gives a later date, or none."""
    assert scene.onsets is not None
    others = scene.onsets[1:][~np.isnan(scene.onsets[1:])]
    if len(others):
        quantile = one_of(rng, {rng.uniform(0.1, 1): 3, rng.uniform(0.4, 0.8): 2})
        later = np.quantile(others, quantile, method="nearest")
        continuous = len(np.unique(others)) == len(others) and (others % 1).any()
        later += continuous * rng.normal() * np.ptp(others) / len(others)
        scene.onsets[0] = np.nan if rng.random() < 0.33 else later


def lie(rng: Generator, scene: Scene) -> None:
    """The source misdates itself and denies ties, most often those to the earliest cases."""
    by = one_of(rng, {"onset": 4, "infection": 2, "any": 3, "most": 1})
    _cut(rng, scene, one_of(rng, {1: 1, 2: 4, 3: 2, 4: 1.5, 6: 1}), by)
    misdate(rng, scene)


def lie_and_befriend(rng: Generator, scene: Scene) -> None:
    lie(rng, scene)
    befriend(rng, scene)


UNDATED = {
    cut: 38,
    befriend: 6,
    rewire: 7,
    reattach: 5,
    promote: 3,
    plant: 22,
    disguise: 14,
    cut_and_plant: 5,
}
DATED = {lie: 62, misdate: 17, lie_and_befriend: 7, cut: 6, plant: 3, disguise: 3, cut_and_plant: 1}
