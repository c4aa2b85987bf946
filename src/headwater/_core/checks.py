"""Checks on arguments, made at the door."""

from __future__ import annotations

import math
from numbers import Integral, Real

from headwater._core.errors import InputError


def whole_number(name: str, value: object, least: int = 0, most: int | None = None) -> int:
    """`value` as an int between `least` and `most`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number, {least} or more; got {value!r}.")
    if most is not None and int(value) > most:
        raise InputError(f"{name} can be at most {most:,}; got {int(value):,}.")
    return int(value)


def probability(name: str, value: object) -> float:
    """`value` as a float from 0 to 1."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise InputError(f"{name} must be a probability from 0 to 1; got {value!r}.")
    return float(value)


def positive(name: str, value: object) -> float:
    """`value` as a finite float above 0."""
    if isinstance(value, bool) or not isinstance(value, Real) or not 0 < float(value) < math.inf:
        raise InputError(f"{name} must be a number above 0; got {value!r}.")
    return float(value)
