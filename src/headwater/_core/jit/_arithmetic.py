"""Compiled code's arithmetic, for the places where Python's or NumPy's differs from it."""

from __future__ import annotations

import ctypes
import functools
import math
import operator
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

_INTEGERS = ("int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64")

# Numba computes in 64 bits, where NumPy would overflow in an array's own type. Only uint64, which
# must wrap around, stays a NumPy number.
WIDER: dict[type, type] = {np.bool_: bool, np.float64: float} | {
    np.dtype(code).type: int
    for code in np.typecodes["AllInteger"]
    if np.dtype(code) != np.dtype(np.uint64)
}


def widened(value: Any) -> Any:
    return WIDER[type(value)](value) if type(value) in WIDER else value


def _cast(name: str) -> Callable[[Any], Any]:
    limits = np.iinfo(name)
    low, mask = int(limits.min), (1 << limits.bits) - 1
    if name == "uint64":
        return lambda value: np.uint64(int(value) & mask)
    return lambda value: ((int(value) - low) & mask) + low


class Wrapping:
    """An array that keeps the low bits of an integer too large for it."""

    def __init__(self, array: Any) -> None:
        self._array = array

    def __setitem__(self, place: Any, value: Any) -> None:
        cast = FUNCTIONS.get(self._array.dtype.name)
        self._array[place] = cast(value) if cast and np.isscalar(value) else value


def _divider(divide: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    def divided(left: Any, right: Any) -> Any:
        try:
            return divide(left, right)
        except ZeroDivisionError:
            return widened(divide(np.array(left)[()], right))

    return divided


def power(base: Any, exponent: Any) -> Any:
    """Whole powers are taken by squaring, which rounds otherwise than ``pow``."""
    if not isinstance(exponent, int) or abs(exponent) > 0x10000:
        return _pow(base, exponent)
    result, left = base**0, abs(exponent)
    while left:
        if left & 1:
            result = result * base
        base, left = base * base, left >> 1
    return result if exponent >= 0 else OPERATORS["Div"](1.0, result)


def _from_libm(exact: Callable[..., float], tolerant: Any) -> Callable[..., Any]:
    """The C library's value, which NumPy's can miss by a bit, but with no error at the limits."""

    def function(*values: Any) -> Any:
        try:
            if np.ndarray in map(type, values):
                return np.vectorize(function, otypes=[float])(*values)
            return exact(*values)
        except (ValueError, OverflowError):
            return float(tolerant(*values))

    return function


@functools.cache
def _lgamma() -> Callable[[float], float]:
    """The C library's, since Python has one of its own."""
    function = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).lgamma
    function.argtypes, function.restype = [ctypes.c_double], ctypes.c_double
    return function


def _sum(array: Any) -> Any:
    """In order, not in pairs as NumPy adds."""
    return array.cumsum()[-1] if array.size else array.sum()


_pow = _from_libm(math.pow, np.float_power)

# By the name of their node in a syntax tree. With an I in front they work in place.
OPERATORS: dict[str, Callable[..., Any]] = {
    "Div": _divider(operator.truediv),
    "IDiv": _divider(operator.itruediv),
    "FloorDiv": _divider(operator.floordiv),
    "IFloorDiv": _divider(operator.ifloordiv),
    "Mod": _divider(operator.mod),
    "IMod": _divider(operator.imod),
    "Pow": power,
    "Invert": lambda value: not value if isinstance(value, bool) else ~value,
}

# What stands in for the function of this name in `math` or NumPy, or for the array's method.
FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: _cast(name) for name in _INTEGERS},
    **{
        name: _from_libm(getattr(math, name), getattr(np, name))
        for name in ("exp", "expm1", "log", "log1p", "log2", "log10", "sqrt", "tanh", "sin", "cos")
    },
    "lgamma": lambda value: _lgamma()(value),
    "sum": _sum,
    "view": lambda value, kind: widened(np.asarray(value).view(kind)[()]),
}

# Functions and methods that give the same bits either way. Any other has its kernel compiled.
SAME = frozenset(
    """abs all any append arange argmax argmin array ascontiguousarray astype bool_ ceil concatenate
    copy cumsum empty empty_like erf erfc fill flatnonzero float64 floor full full_like isfinite
    isinf isnan logaddexp max maximum min minimum nonzero ones ones_like ravel reshape searchsorted
    sort where zeros zeros_like""".split()  # noqa: SIM905
)
