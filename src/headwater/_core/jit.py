"""The decorator that every compiled kernel uses."""

from __future__ import annotations

import functools
import hashlib
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from headwater._core.notes import note

F = TypeVar("F", bound=Callable[..., Any])


class CompileNotice(event.Listener):  # type: ignore[misc]
    """Explains the wait, once. Numba raises this event only when its cache misses."""

    told = False

    def on_start(self, started: Any) -> None:
        function = started.data["dispatcher"].py_func
        if not CompileNotice.told and (function.__module__ or "").startswith("headwater."):
            CompileNotice.told = True
            note("Compiling for this machine, which can take up to a minute. Later runs skip this.")

    def on_end(self, ended: Any) -> None:
        pass


event.register("numba:compile", CompileNotice())


def kernel(function: F) -> F:
    """Compile `function` on first use, release the GIL in it, and cache it on disk if possible.

    Numba notices edits only to a kernel's own file. The cached name therefore carries a digest
    of the other files that its module imports compiled code from.
    """
    function.__qualname__ += "_" + _imported_digest(function.__module__)
    options = {"nogil": True, "error_model": "numpy"}
    try:
        return cast(F, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # no folder for the cache is writable
        return cast(F, numba.njit(**options)(function))


def inline(function: F) -> F:
    """A small helper that is compiled into each kernel that calls it."""
    return cast(F, numba.njit(forceinline=True, error_model="numpy")(function))


@functools.cache
def _imported_digest(module: str) -> str:
    compiled = (
        getattr(value, "py_func", None) or getattr(value, "_defn", None)
        for value in list(vars(sys.modules[module]).values())
        if type(value).__module__.startswith("numba.")
    )
    digest = hashlib.blake2b(digest_size=4)
    for name in sorted({function.__module__ for function in compiled if function} - {module}):
        digest.update(Path(sys.modules[name].__file__ or "").read_bytes())
        digest.update(_imported_digest(name).encode())
    return digest.hexdigest()
