"""Simulated investigations, turned into features and labels."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import sparse

import headwater as hw
from headwater._core.jit import compiling
from headwater._core.seeds import generator
from headwater._core.types import Floats
from headwater.detection import Snapshot
from headwater.detection.inference._ties import Ties
from headwater.detection.inference.dated._chains import Effort
from headwater.detection.inference.dated._infer import infer_dated
from headwater.detection.inference.snapshot._infer import infer_undated
from headwater.detection.learned import Features, features_of
from training import attacks, spreads
from training.draws import between, one_of
from training.networks import classic, draw_network, giant_hubs
from training.records import record
from training.scene import Scene

HIDING_SHARE = 0.42
NETWORKS_A_SHARD, EXAMPLES_A_NETWORK = 20, 12
# Shorter runs than users get. Their noise makes the learned layer a little more cautious.
_EFFORT = Effort(chains=2, iterations=80, doublings=0)


class Example(NamedTuple):
    """`operator` joins all operators: row ``k + i * len(OPERATORS)`` is row i of the k-th.

    `by_case` and `by_spread` hold the labels of CASE_OUTPUTS and SPREAD_OUTPUTS; NaN where none.
    """

    cases: Floats
    whole: Floats
    operator: Any
    focus: Floats
    by_case: Floats
    by_spread: Floats
    story: tuple[str, str, str, str]  # the network, spread, attack and prior


def draw_scene(
    rng: Generator, people: spreads.Population, *, dated: bool
) -> tuple[Scene, tuple[str, str, str, str]]:
    hiding = rng.random() < HIDING_SHARE
    undated = spreads.ALONG_TIES if people.kind == giant_hubs.__name__ else spreads.UNDATED
    family = spreads.DATED if dated else undated
    while True:
        prior = one_of(rng, {"any": 12, "uniform": 2, "degree": 1 if dated else 5})
        spread = one_of(rng, family)
        sizes = {(12, 70): 12, (2, 14): 8 if spread is spreads.chain else 2}
        sizes |= {(60, 160): 1.2 if dated else 3, (160, 2000): 0.12 if dated else 0.25}
        size = int(between(rng, *one_of(rng, sizes)))
        scene = spread(rng, people, people.source(rng, prior, hiding), size)
        if scene is None:
            continue
        record(rng, scene, dated=dated)
        if len(scene.cases) < 2 + hiding:
            continue
        attack = one_of(rng, attacks.DATED if dated else attacks.UNDATED) if hiding else None
        if attack:
            attack(rng, scene)
        return scene, (people.kind, spread.__name__, attack.__name__ if attack else "", prior)


def draw_experiment(
    rng: Generator, people: spreads.Population
) -> tuple[Scene, tuple[str, str, str, str]]:
    """A researcher's trial: nothing is lost, and the source is most often well connected."""
    hiding, prior = rng.random() < HIDING_SHARE, one_of(rng, {"degree": 6, "any": 3, "uniform": 1})
    source = people.source(rng, prior, hiding)
    while not (scene := spreads.experiment(rng, people, source, 0)):
        source = people.source(rng, prior, hiding)
    attack = one_of(rng, attacks.UNDATED | {attacks.cut: 70}) if hiding else None
    if attack:
        attack(rng, scene)
    return scene, (people.kind, "experiment", attack.__name__ if attack else "", prior)


def joined(features: Features) -> Any:
    """The operators as one matrix, in the layout of `Example.operator`."""
    count, parts = len(features.operators), [each.tocoo() for each in features.operators]
    rows = np.concatenate([k + count * part.row for k, part in enumerate(parts)])
    columns = np.concatenate([k + count * part.col for k, part in enumerate(parts)])
    values = np.concatenate([part.data for part in parts]).astype(np.float32)
    size = count * len(features.cases)
    return sparse.csr_array(
        (values, (rows.astype(np.int32), columns.astype(np.int32))), (size, size)
    )


def example_of(scene: Scene, story: tuple[str, str, str, str], seed: int) -> Example:
    ties = Ties(Snapshot.of(scene.observations()))
    dated = None if scene.onsets is None else infer_dated(ties, seed=seed, effort=_EFFORT)
    features = features_of(ties, infer_undated(ties, scene.model), dated, story[3])
    n, hiding, nothing = ties.n, bool(story[2]), np.full(ties.n, np.nan)
    source, fake = np.arange(n) == 0, np.arange(n) >= n - scene.fakes
    order = np.searchsorted(np.sort(scene.times), scene.times) / (n - scene.fakes)
    by_case = [
        nothing if hiding else source,
        source if hiding else nothing,
        fake if scene.fakes else nothing,
        np.where(source, np.nan, scene.parents == -1),
        np.where(fake, np.nan, np.sqrt(order)),
    ]
    by_spread = [
        hiding,
        scene.fakes > 0 if hiding else np.nan,
        scene.cut > 0 if hiding else np.nan,
        scene.off_network(),
        np.nan if scene.model is None else scene.wrong_model,
    ]
    return Example(
        features.cases.astype(np.float16),
        features.whole.astype(np.float32),
        joined(features),
        features.focus.astype(np.float32),
        np.array(by_case, np.float16).T[np.argsort(scene.cases)],
        np.array(by_spread, np.float32),
        story,
    )


def shard(number: int, *, dated: bool, seed: int = 0) -> list[Example]:
    """The examples on one set of networks. They depend only on the arguments."""
    rng, found = generator(seed, "training", dated, number), []
    # Forums and broadcasts begin at giant hubs. These shards show spreads that only reach one.
    hubs = not dated and number % 9 == 8
    with hw.threads(1), compiling("always"):
        for k in range(NETWORKS_A_SHARD):
            experiments = not (dated or hubs) and k % 4 == 1
            make = giant_hubs if hubs else classic if experiments else None
            people = spreads.Population(*draw_network(rng, make))
            for _ in range(EXAMPLES_A_NETWORK):
                scene, story = (
                    draw_experiment(rng, people)
                    if experiments
                    else draw_scene(rng, people, dated=dated)
                )
                found.append(example_of(scene, story, int(rng.integers(2**31))))
    return found
