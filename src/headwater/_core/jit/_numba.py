"""Compiling with Numba, with a cache on disk that can never stop a run."""

# ruff: noqa: SLF001 (Numba has no public way to choose a cache)
from __future__ import annotations

import contextlib
import functools
import hashlib
import pickle
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, event, targetconfig
from numba.core.runtime import rtsys

from headwater._core.notes import note

_CHECK_BYTES = 16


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


class _CheckedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
    """A damaged index counts as empty, and machine code is loaded only if its checksum holds."""

    def _load_index(self) -> Any:
        try:
            return super()._load_index()
        except Exception:  # unpickling damaged bytes can raise anything
            return {}

    def _check(self, data: bytes) -> bytes:
        return hashlib.blake2b(data, key=self._source_stamp, digest_size=_CHECK_BYTES).digest()

    def _save_data(self, name: str, data: Any) -> None:
        packed = self._dump(data)
        with self._open_for_write(self._data_path(name)) as file:
            file.write(packed + self._check(packed))

    def _load_data(self, name: str) -> Any:
        whole = Path(self._data_path(name)).read_bytes()
        packed, check = whole[:-_CHECK_BYTES], whole[-_CHECK_BYTES:]
        return pickle.loads(packed) if check == self._check(packed) else None


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    """Numba's own cache follows one file's date. This one follows `stamp`."""

    def __init__(self, function: Any, stamp: bytes) -> None:
        super().__init__(function)
        self._cache_file = _CheckedFiles(self.cache_path, self._impl.filename_base, stamp)

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # Numba would first load its whole compiler, which takes longer than importing it did.
        # Finished code needs only the runtime, and the symbols that `hashing` defines.
        with contextlib.suppress(Exception):
            import numba.cpython.hashing  # noqa: F401

            rtsys.initialize(target_context)
            found = self._load_overload(sig, target_context)
            # Two processes that save at once can leave code under the other's signature.
            if found is not None and tuple(found.signature.args) == tuple(sig):
                return found
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(OSError):
            super().save_overload(sig, data)


def _jitted(function: Any, allocates: bool, **options: bool) -> Any:
    return numba.njit(error_model="numpy", no_cfunc_wrapper=True, _nrt=allocates, **options)(
        function
    )


def helper(function: Any, inlined: bool) -> Any:
    """The dispatcher for calls from the kernel that is being compiled, which caches it too.

    With no way in from Python it compiles sooner. It counts references only if that kernel does.
    """
    caller = targetconfig.ConfigStack.top_or_none()
    return _helper(function, inlined, caller is None or caller.nrt)


@functools.cache
def _helper(function: Any, inlined: bool, allocates: bool) -> Any:
    compiled = _jitted(function, allocates, forceinline=inlined, no_cpython_wrapper=True)
    exact = compiled.get_call_template

    def general(arguments: Any, named: Any) -> Any:
        """Numba would compile the function again for each constant that it is called with."""
        return exact(tuple(map(_general, arguments)), {k: _general(v) for k, v in named.items()})

    compiled.get_call_template = general
    return compiled


def _general(kind: Any) -> Any:
    is_number = isinstance(kind, numba.types.IntegerLiteral | numba.types.BooleanLiteral)
    return kind.literal_type if is_number else kind


def dispatcher(function: Any, stamp: bytes, allocates: bool) -> Any:
    """The dispatcher for calls from Python."""
    compiled = _jitted(function, allocates, nogil=True)
    with contextlib.suppress(RuntimeError, OSError):  # no folder for the cache is writable
        compiled._cache = _Cache(function, stamp)
    return compiled


def is_cached(compiled: Any) -> bool:
    return isinstance(compiled._cache, _Cache) and bool(compiled._cache._cache_file._load_index())
