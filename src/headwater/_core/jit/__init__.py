"""Kernels: loops that run as plain Python while that is cheaper, and compiled after that.

Importing Numba and loading cached code takes most of a second, and compiling takes seconds for each
kernel. A small job needs neither. So a kernel is interpreted until it has used a share of what
compiling it would cost; the call that goes over is undone and made again in compiled code. Both
ways give the same result, bit for bit.
"""

from __future__ import annotations

import functools
import hashlib
import math
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any, TypeVar, cast

from headwater._core.errors import unknown

F = TypeVar("F", bound=Callable[..., Any])

_POLICIES = ("auto", "always", "never")
_SECONDS_BEFORE_NUMBA = 0.6  # for all kernels together: about the cost of starting Numba
_SECONDS_A_BYTE = 3e-4  # of a kernel's bytecode: about a quarter of the cost of compiling it

_policy: ContextVar[str | None] = ContextVar("policy", default=None)
_lock = threading.RLock()


def policy() -> str:
    """When kernels compile: as `compiling` says, else ``HEADWATER_COMPILE``, else ``auto``."""
    config = getattr(sys.modules.get("numba"), "config", None)
    disabled = os.environ.get("NUMBA_DISABLE_JIT", "").strip()
    if getattr(config, "DISABLE_JIT", False) or (disabled.isdecimal() and int(disabled)):
        return "never"
    chosen = _policy.get() or os.environ.get("HEADWATER_COMPILE") or "auto"
    if chosen not in _POLICIES:
        raise unknown("value of HEADWATER_COMPILE", chosen, list(_POLICIES))
    return chosen


@contextmanager
def compiling(when: str) -> Iterator[None]:
    """Set the `policy` of this thread inside a ``with`` block."""
    token = _policy.set(when)
    try:
        yield
    finally:
        _policy.reset(token)


class Kernel:
    """A function with two forms, `plain` and `compiled`, each made when first needed."""

    interpreted = 0.0  # CPU seconds in the plain form: of all kernels here, of one on an instance

    def __init__(self, function: Any, *, inlined: bool = False, allocates: bool = True) -> None:
        functools.update_wrapper(self, function)
        self.allocates = allocates
        self.function, self.inlined, self.interpreted = function, inlined, 0.0
        # Read now, while the file is still the one that was imported.
        self.source = _source(function.__code__.co_filename, id(function.__globals__))
        self._settled: Callable[..., Any] | None = None

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        try:
            if self._settled is not None and _policy.get() != "never":
                return self._settled(*arguments, **named)
            return self._choose(arguments, named)
        except SystemError as error:
            # Numba runs Python to return an array. A Ctrl-C that is handled there gets wrapped.
            cause: BaseException = error
            while isinstance(cause, SystemError) and cause.__cause__:
                cause = cause.__cause__
            raise cause from None

    def _choose(self, arguments: tuple[Any, ...], named: dict[str, Any]) -> Any:
        when = policy()
        if when != "always" and (seconds := math.inf if when == "never" else self._allowance()):
            from headwater._core.jit import _plain

            started = time.thread_time()
            try:
                return _plain.run(self, arguments, named, seconds)
            except _plain.BetterCompiledError:
                if time.thread_time() - started < seconds or self._own_allowance() <= seconds:
                    self._settled = self.compiled
            finally:
                spent = (time.thread_time() - started) * (when == "auto")
                self.interpreted += spent
                Kernel.interpreted += spent
            return self(*arguments, **named)
        self._settled = self.compiled
        return self._settled(*arguments, **named)

    def _allowance(self) -> float:
        """The seconds for which the plain form is still the better choice."""
        if Kernel.interpreted < _SECONDS_BEFORE_NUMBA and f"{__name__}._numba" not in sys.modules:
            return _SECONDS_BEFORE_NUMBA - Kernel.interpreted
        return 0.0 if self._on_disk else max(self._own_allowance(), 0.0)

    def _own_allowance(self) -> float:
        return _SECONDS_A_BYTE * self._size - self.interpreted

    @functools.cached_property
    def _size(self) -> int:
        return sum(len(each.function.__code__.co_code) for each in self._reached())

    @functools.cached_property
    def _on_disk(self) -> bool:
        from headwater._core.jit import _numba

        return _numba.is_cached(self.compiled)

    def helpers(self) -> dict[str, Kernel]:
        """The kernels that this one calls, by the names it gives them."""
        return {name: each for name, each in self.names().items() if isinstance(each, Kernel)}

    def names(self) -> dict[str, Any]:
        """The values that the function takes from its module and its closure."""
        code, module = self.function.__code__, self.function.__globals__
        cells = (cell.cell_contents for cell in self.function.__closure__ or ())
        found = {name: module[name] for name in code.co_names if name in module}
        return found | dict(zip(code.co_freevars, cells, strict=True))

    def _reached(self) -> list[Kernel]:
        found = [self]
        for each in found:
            found += [other for other in each.helpers().values() if other not in found]
        return found

    @property
    def compiled(self) -> Any:
        """Numba's dispatcher. Its cache holds until any of its code or constants change."""
        with _lock:
            return self._dispatcher

    @functools.cached_property
    def _dispatcher(self) -> Any:
        from headwater._core.jit import _numba

        stamp = hashlib.blake2b(digest_size=16)
        for each in self._reached():
            constants = [v for v in each.names().values() if isinstance(v, int | float | tuple)]
            stamp.update(each.source + repr(constants).encode())
        return _numba.dispatcher(self.function, stamp.digest(), self.allocates)

    @property
    def _numba_type_(self) -> Any:
        """How Numba sees this object in a kernel that calls it."""
        from headwater._core.jit import _numba

        return _numba.helper(self.function, self.inlined)._numba_type_


class Operation(Kernel):
    """A plain function that stands for the LLVM instructions of that name in `_vectors`."""

    def __init__(self, function: Any, *parameters: Any) -> None:
        super().__init__(function, inlined=True)
        self._parameters = parameters
        self.source += _source(str(Path(__file__).with_name("_vectors.py")), 0)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self.function(*arguments, **named)

    @functools.cached_property
    def _numba_type_(self) -> Any:
        from headwater._core.jit import _vectors

        return _vectors.typed(self.function.__name__, *self._parameters)


def kernel(function: F) -> F:
    """Make `function` a `Kernel`. Compiled, it releases the GIL and is cached on disk."""
    return cast(F, Kernel(function))


def in_place(function: F) -> F:
    """A `kernel` that makes no array, nor do its helpers, so that none counts references."""
    return cast(F, Kernel(function, allocates=False))


def inline(function: F) -> F:
    """A small helper that is compiled into each kernel that calls it."""
    return cast(F, Kernel(function, inlined=True))


def uncompiled(function: F) -> F:
    """A kernel as written. Ctrl-C can then stop it between its calls to other kernels."""
    return cast(F, cast(Kernel, function).function)


@functools.cache
def _source(path: str, module: int) -> bytes:
    """The text of a file, once for each `module` made from it; empty if there is no file."""
    try:
        return Path(path).read_bytes()
    except OSError:
        return b""
