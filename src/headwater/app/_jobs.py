"""Long work in other processes, so that the page stays alive and a job can be stopped at once.

A worker keeps nothing between jobs. Arguments and results travel through a pipe, never a file.
"""

from __future__ import annotations

import asyncio
import logging
import multiprocessing
import os
import signal
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection
from typing import Any, NamedTuple, TypeVar

from headwater._core.errors import InputError
from headwater._core.notes import logger
from headwater._core.parallel import Advance, showing_progress

T = TypeVar("T")
_REPORT_SECONDS = 0.1


class Progress(NamedTuple):
    """What a job is doing, and the share of that which is done, if it is known."""

    title: str
    share: float | None = None


class JobError(Exception):
    """A job failed, and its input is not known to be at fault."""


class _Worker:
    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_work, args=(theirs,))
        self._process.start()
        theirs.close()

    @property
    def alive(self) -> bool:
        return self._process.is_alive()

    def call(self, job: Callable[[], T], report: Callable[[Progress], object]) -> Any:
        """Wait for the job's last message: its result in a list, or an error."""
        self._pipe.send(job)
        while isinstance(message := self._pipe.recv(), Progress):
            report(message)
        return message

    def kill(self) -> None:
        self._process.kill()
        self._process.join()


class Workers:
    """Gives each running job a process of its own, and keeps one ready for the next."""

    def __init__(self) -> None:
        self._ready: _Worker | None = None
        self._busy: set[_Worker] = set()

    def prepare(self) -> _Worker:
        if self._ready is None or not self._ready.alive:
            self._ready = _Worker()
        return self._ready

    async def run(self, job: Callable[[], T], report: Callable[[Progress], object]) -> T:
        """The result of `job`, which must pickle. Cancelling this coroutine kills its process."""
        worker, self._ready = self.prepare(), None
        self._busy.add(worker)
        loop, message = asyncio.get_running_loop(), None
        try:
            message = await asyncio.to_thread(
                worker.call, job, lambda news: loop.call_soon_threadsafe(report, news)
            )
        except (EOFError, OSError):
            raise JobError(
                "The calculation was ended from outside, perhaps for lack of memory."
            ) from None
        finally:
            self._busy.discard(worker)
            if message is not None and self._ready is None:
                self._ready = worker
            else:
                worker.kill()
        if isinstance(message, Exception):
            raise message
        result: T = message[0]
        return result

    def close(self) -> None:
        for worker in filter(None, [self._ready, *self._busy]):
            worker.kill()


def _work(pipe: Connection) -> None:
    """A worker's life: one job after another, until the server goes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    logger.addHandler(logging.NullHandler())  # notes name cases, and a terminal may be logged
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(_outcome(pipe.recv(), pipe.send))


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def _outcome(job: Callable[[], T], report: Callable[[Progress], None]) -> list[T] | Exception:
    @contextmanager
    def display(title: str, total: int) -> Iterator[Advance]:
        done, told = 0, time.monotonic()

        def advance(amount: int) -> None:
            nonlocal done, told
            done += amount
            if time.monotonic() - told > _REPORT_SECONDS:
                told = time.monotonic()
                report(Progress(title, done / max(total, 1)))

        with showing_progress(None):
            yield advance
        report(Progress(""))

    try:
        with showing_progress(display):
            return [job()]
    except InputError as error:
        return InputError(str(error))
    except MemoryError:
        return JobError("Out of memory.")
    except Exception as error:
        traceback.print_exc()
        return JobError(f"Headwater itself failed ({error!r}). Its terminal has the details.")
