"""The probability of what the observers saw, taking their times of infection as jointly normal."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from headwater._core.jit import kernel
from headwater._core.types import Floats, Ints
from headwater.detection.inference.partial._observers import AFTER, AT
from headwater.detection.inference.partial._passage import NEVER, Singles

SCALE_STEP = 1.5  # between the scales that are tried; each stands for those around it
_SHRINKAGE = 0.25
_OUTLIERS = 0.04
_LOG_UNREACHED = -12.0


class Moments(NamedTuple):
    """By candidate: the observers' mean times and their covariance. The last row is the source."""

    means: Floats
    covariances: Floats


def moments_of(times: Singles) -> Moments:
    """What all observers share in a draw cannot be told from a later start, so it is taken out."""
    times = np.concatenate((times, np.zeros_like(times[:, :1])), axis=1)
    means, reached = times.mean(axis=2), times[:, :, :1] < NEVER / 2
    apart = (times - means[:, :, None]) * reached
    apart -= apart.sum(axis=1, keepdims=True) / reached.sum(axis=1, keepdims=True, dtype="f4")
    covariances = (apart @ apart.transpose(0, 2, 1)).astype(np.float64) / (times.shape[2] - 1)
    covariances *= 1 - _SHRINKAGE * (1 - np.eye(times.shape[1]))
    return Moments(means.astype(np.float64), covariances)


@kernel
def log_likelihoods(
    means: Floats,
    covariances: Floats,
    kinds: Ints,
    times: Floats,
    scale: float,
    noise: float,
    spared: float,
    vagueness: float,
) -> tuple[Floats, Floats]:
    """For each candidate, the log likelihood and the expected start of the spread.

    A recorded time is the start, plus `scale` times the passage, plus normal `noise`. The start
    has the deviation `vagueness`. Statements are taken in turn, and after each the times are again
    made normal (assumed density filtering), which is exact for dates without outliers.
    """
    count, size = means.shape
    logs, starts = np.zeros(count), np.zeros(count)
    mean, spread, row = np.empty(size), np.empty((size, size)), np.empty(size)
    play = math.log(SCALE_STEP) ** 2 / 6
    for k in range(count):
        centre, cases = 0.0, 0
        for i in range(size):
            mean[i] = scale * means[k, i] * (means[k, i] < NEVER / 2)
            if i < size - 1 and kinds[i] != AFTER and means[k, i] < NEVER / 2:
                centre, cases = centre + times[i] - mean[i], cases + 1
        for i in range(size):
            for j in range(i, size):
                spread[i, j] = scale**2 * covariances[k, i, j] + play * mean[i] * mean[j]
                spread[i, j] += vagueness**2
        for i in range(size):
            mean[i] += centre / max(cases, 1)
        anchored = False
        for i in range(size - 1):
            if means[k, i] > NEVER / 2:
                logs[k] += _LOG_UNREACHED * (kinds[i] != AFTER)
                continue
            if kinds[i] == AFTER and means[k, i] == 0:
                continue
            deviation = math.sqrt(max(spread[i, i], 0.0) + noise**2)
            z = (times[i] - mean[i]) / deviation
            normal = math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
            if kinds[i] == AT:
                wild = _OUTLIERS * anchored
                chance = (1 - wild) * normal + wild / (2 * math.pi * (1 + z * z / 4)) + 1e-300
                share, anchored = (1 - wild) * normal / chance, True
                shift, shrink = share * z, share * (1 - (1 - share) * z * z)
                chance /= deviation
            else:
                wild = spared if kinds[i] == AFTER else _OUTLIERS
                chance = wild + (1 - wild) * math.erfc(kinds[i] * z / math.sqrt(2)) / 2
                shift = kinds[i] * (1 - wild) * normal / chance
                shrink = shift * (shift - z)
            logs[k] += math.log(chance)
            shrink = max(shrink, 0.0)
            for j in range(i + 1, size):
                row[j] = spread[i, j] / deviation
                mean[j] += shift * row[j]
            for j in range(np.uint64(i + 1), np.uint64(size)):
                factor = shrink * row[j]
                for other in range(j, np.uint64(size)):
                    spread[j, other] -= factor * row[other]
        starts[k] = mean[size - 1]
    return logs, starts
