"""Descriptions and checksums by which a later run knows that it has the same study."""

from __future__ import annotations

import dis
import functools
import hashlib
import inspect
import re
import types
from collections.abc import Iterator, Mapping
from typing import Any

from headwater._core.calls import name_of

_PLAIN = (str, int, float, bool, type(None))


def digest(*parts: bytes | str) -> str:
    """A short checksum of `parts`."""
    result = hashlib.blake2b(digest_size=8)
    for part in parts:
        data = part.encode(errors="backslashreplace") if isinstance(part, str) else part
        result.update(len(data).to_bytes(8))
        result.update(data)
    return result.hexdigest()


def described(value: Any) -> Any:
    """`value` as JSON data for a manifest. A function becomes its name and a checksum."""
    if isinstance(value, _PLAIN):
        return value if value == value else "nan"
    if isinstance(value, Mapping):
        return {str(key): described(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [described(item) for item in value]
    if isinstance(value, set | frozenset):
        return sorted(map(repr, value))
    if hasattr(value, "tolist"):
        return described(value.tolist())
    if callable(value):
        return {"function": name_of(value), "checksum": digest(repr(_behaviour(value, set())))}
    return re.sub(r" at 0x[0-9a-fA-F]+", "", repr(value))


def _behaviour(value: Any, seen: set[int]) -> list[Any]:
    """A function's code, the plain values it reads, and the functions of its module that it calls.

    A variable that it assigns, such as a counter, is state and is left out.
    """
    seen.add(id(value))
    if isinstance(value, functools.partial):
        return [_behaviour(value.func, seen), described(value.args), described(value.keywords)]
    function = value if hasattr(value, "__code__") else type(value).__call__
    if not hasattr(function, "__code__"):
        return []
    codes = list(_nested(function.__code__))
    steps = [step for code in codes for step in dis.get_instructions(code)]
    state = {s.argval for s in steps if s.opname in ("STORE_GLOBAL", "STORE_DEREF", "STORE_ATTR")}
    variables = inspect.getclosurevars(function).nonlocals
    used = [s.argval for s in steps if s.opname == "LOAD_GLOBAL"]
    named = {name: function.__globals__.get(name) for name in used} | dict(variables)
    named |= getattr(getattr(value, "__self__", value), "__dict__", {})
    named |= function.__kwdefaults__ or {}
    read = [*(named[name] for name in named if name not in state), *(function.__defaults__ or ())]
    helpers = (f for f in read if inspect.isfunction(f) and f.__module__ == function.__module__)
    return [
        [(code.co_code, code.co_names) for code in codes],
        [described(c) for code in codes for c in code.co_consts if not inspect.iscode(c)],
        [item for item in read if isinstance(item, _PLAIN)],
        [_behaviour(helper, seen) for helper in helpers if id(helper) not in seen],
    ]


def _nested(code: types.CodeType) -> Iterator[types.CodeType]:
    yield code
    for constant in filter(inspect.iscode, code.co_consts):
        yield from _nested(constant)
