"""Calling plug-in functions, ours or a user's."""

from __future__ import annotations

import functools
import importlib
import inspect
from collections.abc import Callable
from typing import Any


def load(module: str, name: str) -> Callable[..., Any]:
    """A function from a module that is imported only now, so that unused ones cost nothing."""
    function: Callable[..., Any] = getattr(importlib.import_module(module), name)
    return function


def keywords(function: Callable[..., Any], positional: int) -> dict[str, bool]:
    """The parameters after the first `positional`, and whether each must be given."""
    try:
        parameters = list(inspect.signature(function).parameters.values())[positional:]
    except ValueError:  # a built-in with no signature
        return {}
    named = (p for p in parameters if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY))
    return {p.name: p.default is p.empty for p in named}


def name_of(function: Callable[..., Any]) -> str:
    """What to call a user's function in results."""
    while isinstance(function, functools.partial):
        function = function.func
    return getattr(function, "__name__", type(function).__name__)
