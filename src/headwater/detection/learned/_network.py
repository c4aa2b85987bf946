"""The forward pass of the learned layer, in NumPy. `training/model.py` is its twin."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from headwater._core.parallel import progress
from headwater._core.types import Floats
from headwater.detection.learned._features import Features

WEIGHTS = Path(__file__).parent
LIKELIHOODS = 5  # this many leading features reach the source's score directly too
CASE_OUTPUTS = ("honest", "hiding", "fake", "introduced", "order")
SPREAD_OUTPUTS = ("hides", "plants", "conceals", "off network", "wrong model")
# What a user can recognise in an input that is unlike any in training.
_TELLING = {
    "cases": "the number of cases",
    "mean degree": "the mean number of ties",
    "spread of degrees": "the inequality of the degrees",
    "cycles": "the number of ties among the cases",
    "generations": "the span of the dates",
}


class Prediction(NamedTuple):
    """Probabilities, by case or for the whole spread.

    `honest` and `hiding` sum to 1. `fake` supposes that nodes were planted, and `introduced` that
    the case is not the source. `hides` is the log Bayes factor for a hiding source; `plants` and
    `conceals` suppose one.
    """

    honest: Floats
    hiding: Floats
    fake: Floats
    introduced: Floats
    hides: float
    plants: float
    conceals: float
    off_network: float
    wrong_model: float


@functools.cache
def _weights(dated: bool) -> dict[str, Floats]:
    with np.load(WEIGHTS / f"{'dated' if dated else 'undated'}.npz") as stored:
        return {name: stored[name].astype(float) for name in stored.files}


def standardised(values: Floats, scales: Floats) -> Floats:
    """`values` held within the range seen in training. `scales` has rows low, high, mean, unit."""
    low, high, mean, unit = scales
    scaled: Floats = (np.clip(values, low, high) - mean) / unit
    return scaled


def unfamiliar(features: Features, *, dated: bool) -> list[str]:
    """In what the input lies well beyond the training examples."""
    low, high, _, unit = _weights(dated)["whole_scales"]
    beyond = (features.whole > high + unit / 2) | (features.whole < low - unit / 2)
    return [words for name, words in _TELLING.items() if name in np.array(features.names)[beyond]]


def forward(weights: Mapping[str, Floats], features: Features) -> tuple[Floats, Floats]:
    """The logits of `CASE_OUTPUTS` for each case, and of `SPREAD_OUTPUTS`."""

    def linear(name: str, x: Floats) -> Floats:
        y: Floats = x @ weights[f"{name}.weight"].T
        y += weights[f"{name}.bias"]
        return y

    def pooled(name: str, x: Floats) -> Floats:
        peaks = linear(f"{name}.peak", x).max(axis=0)
        parts = np.concatenate((whole, x.mean(axis=0), features.focus @ x, peaks))
        return np.maximum(linear(f"{name}.mix", parts), 0)

    cases = standardised(features.cases, weights["case_scales"])
    relative = (cases - cases.mean(axis=0)) / (cases.std(axis=0) + 0.3)
    whole = np.maximum(linear("whole", standardised(features.whole, weights["whole_scales"])), 0)
    state = linear("absolute", cases) + linear("relative", relative) + linear("setting", whole)
    layers = sum(name.endswith(".own.bias") for name in weights)
    with progress("Comparing the cases", layers) as advance:
        for k in range(layers):
            layer, normal = f"layers.{k}", _normalised(state)
            sent = np.split(linear(f"{layer}.send", normal), len(features.operators), axis=1)
            received = np.hstack([a @ x for a, x in zip(features.operators, sent, strict=True)])
            hidden = linear(f"{layer}.own", normal)
            hidden += linear(f"{layer}.receive", received)
            hidden += linear(f"{layer}.context", pooled(f"{layer}.pool", normal))
            state += linear(f"{layer}.out", np.maximum(hidden, 0, out=hidden))
            advance(1)
    normal = _normalised(state)
    context = pooled("pool", normal)
    by_case = linear("by_case", normal)
    by_case[:, :2] += cases[:, :LIKELIHOODS] @ linear("trust", context).reshape(LIKELIHOODS, 2)
    return by_case, linear("by_spread", context)


def _normalised(state: Floats) -> Floats:
    centred = state - state.mean(axis=1, keepdims=True)
    centred /= np.sqrt(np.einsum("ij,ij->i", centred, centred) / state.shape[1] + 1e-5)[:, None]
    return centred  # type: ignore[no-any-return]


def predict(features: Features, *, dated: bool) -> Prediction:
    weights = _weights(dated)
    by_case, by_spread = forward(weights, features)
    sources = by_case[:, :2] * weights["sharpness"]
    sources = np.exp(sources - sources.max(axis=0))
    honest, hiding = (sources / sources.sum(axis=0)).T
    fake, introduced = 1 / (1 + np.exp(-by_case[:, 2:4].T))
    # Hiding is judged by the oddest cases, and more cases than in training hold more by chance.
    size = features.names.index("cases")
    log_excess = max(features.whole[size] - weights["whole_scales"][1, size], 0)
    hides = float(by_spread[0] - weights["hiding_log_odds"] - log_excess)
    return Prediction(
        honest, hiding, fake, introduced, hides, *(1 / (1 + np.exp(-by_spread[1:]))).tolist()
    )
