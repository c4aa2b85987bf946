"""Small random choices."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import TypeVar

from numpy.random import Generator

T = TypeVar("T")


def between(rng: Generator, low: float, high: float) -> float:
    """A number whose logarithm is uniform."""
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def one_of(rng: Generator, weights: Mapping[T, float]) -> T:
    left = rng.random() * sum(weights.values())
    for choice, weight in weights.items():
        if (left := left - weight) < 0:
            return choice
    return choice


def sometimes(rng: Generator, chance: float, most: float) -> float:
    """With this `chance` a share of up to `most`, more often a small one; else 0."""
    return most * rng.beta(1.3, 2.5) if rng.random() < chance else 0.0
