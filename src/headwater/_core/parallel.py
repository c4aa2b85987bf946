"""Long jobs in pieces: threads, progress and a prompt stop on Ctrl-C.

A job is cut into pieces by its size alone and results come back in order, so no result depends
on the number of threads.
"""

from __future__ import annotations

import functools
import operator
import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from typing import TypeAlias, TypeVar

from headwater._core.checks import whole_number
from headwater._core.jit import compiling, policy

T = TypeVar("T")
Advance: TypeAlias = Callable[[int], None]
Display: TypeAlias = Callable[[str, int], AbstractContextManager[Advance]]

# Roughly nanoseconds: a piece dwarfs the cost of a thread hand-over and still ends promptly.
_PIECE_COST = 5_000_000

_threads: ContextVar[int | None] = ContextVar("threads", default=None)
_display: ContextVar[Display | None] = ContextVar("display", default=None)


def thread_count() -> int:
    """The limit set by `threads`, else ``HEADWATER_THREADS``, else the usable cores."""
    if limit := _threads.get():
        return limit
    if text := os.environ.get("HEADWATER_THREADS"):
        return whole_number("HEADWATER_THREADS", int(text) if text.isdecimal() else text, 1)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def _setting(variable: ContextVar[T], value: T) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def threads(count: int) -> AbstractContextManager[None]:
    """Limit the threads of large jobs inside a ``with`` block. Results do not change.

    Parameters
    ----------
    count : int
        The most to use. Outside, that is ``HEADWATER_THREADS``, or else one a core.

    Returns
    -------
    context manager
        It holds for the calling thread.

    Examples
    --------
    >>> import headwater as hw
    >>> with hw.threads(1):
    ...     hw.locate([(1, 2), (2, 3)], method="closeness").top(1)
    [2]
    """
    return _setting(_threads, whole_number("threads", count, 1))


def showing_progress(display: Display | None) -> AbstractContextManager[None]:
    """Send the progress of jobs inside a ``with`` block to `display`."""
    return _setting(_display, display)


def progress(title: str, total: int) -> AbstractContextManager[Advance]:
    """A context that gives a function to call with each amount of work done."""
    display = _display.get()
    return display(title, total) if display else nullcontext(lambda done: None)


def in_pieces(
    work: Callable[[int, int], T], count: int, *, cost: float, title: str, least: int = 1
) -> Iterator[T]:
    """Yield ``work(start, stop)`` over consecutive ranges that cover ``range(count)``.

    `cost` is a rough number of nanoseconds an item, and a piece has `least` items or more.
    A job of one piece runs on the calling thread. A longer one is worth compiling at once.
    """
    size = max(least, int(_PIECE_COST / max(cost, 1.0)))
    if count <= size:
        yield work(0, count)
        return
    ranges = [(start, min(start + size, count)) for start in range(0, count, size)]
    workers = min(thread_count(), len(ranges))
    when = "never" if policy() == "never" else "always"

    def piece(start: int, stop: int) -> T:
        with compiling(when):
            return work(start, stop)

    results = (piece(*span) for span in ranges) if workers == 1 else _pooled(piece, ranges, workers)
    with progress(title, count) as advance:
        for result, (start, stop) in zip(results, ranges, strict=True):
            advance(stop - start)
            yield result


def total(pieces: Iterator[T]) -> T:
    """The sum of the pieces' arrays, added in order into the first."""
    return functools.reduce(operator.iadd, pieces)


def _pooled(
    work: Callable[[int, int], T], ranges: list[tuple[int, int]], workers: int
) -> Iterator[T]:
    pool = ThreadPoolExecutor(workers)
    pending: deque[Future[T]] = deque()
    try:
        for span in ranges:
            pending.append(pool.submit(work, *span))
            if len(pending) > 3 * workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
