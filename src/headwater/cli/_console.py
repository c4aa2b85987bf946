"""Standard error: notes, errors and progress bars."""

from __future__ import annotations

import logging
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from headwater._core.notes import logger
from headwater._core.parallel import Advance, showing_progress
from headwater._core.text import printable

if TYPE_CHECKING:
    from rich.progress import Progress

_QUIET_SECONDS = 0.5
_LOG_EVERY_SECONDS = 30.0


def _say(prefix: str, text: str) -> None:
    print(prefix + "\n".join(map(printable, text.split("\n"))), file=sys.stderr)


def complain(text: str) -> None:
    _say("Error: ", text)


class _Notes(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        _say("Note: ", record.getMessage())


@contextmanager
def talking_to_user() -> Iterator[None]:
    """Print notes and show progress for the length of a command."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    handler, level = _Notes(), logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.INFO)
    try:
        with showing_progress(_bar if sys.stderr.isatty() else _log_lines):
            yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


def _new_bar() -> Progress:
    from rich import progress
    from rich.console import Console

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
        "left",
    )
    return progress.Progress(
        *columns, console=Console(stderr=True), transient=True, speed_estimate_period=600
    )


@contextmanager
def _bar(title: str, total: int) -> Iterator[Advance]:
    """A bar that appears once the job has proved long. Jobs inside the job get none."""
    started, done = time.monotonic(), 0
    bar: Progress | None = None
    with showing_progress(None), ExitStack() as stack:

        def advance(amount: int) -> None:
            nonlocal bar, done
            done += amount
            if bar is None and time.monotonic() - started > _QUIET_SECONDS:
                bar = stack.enter_context(_new_bar())
                bar.add_task(title, total=total, completed=done)
            if bar is not None:
                bar.update(bar.task_ids[0], completed=done)

        yield advance


@contextmanager
def _log_lines(title: str, total: int) -> Iterator[Advance]:
    """Progress for a log file: a line now and then."""
    started = told = time.monotonic()
    done = 0

    def advance(amount: int) -> None:
        nonlocal done, told
        done += amount
        now = time.monotonic()
        if now - told > _LOG_EVERY_SECONDS and 0 < done < total:
            told = now
            left = (now - started) * (total - done) / done
            _say("", f"{title}: {done / total:.0%}, about {left / 60:.1f} min left")

    with showing_progress(None):
        yield advance
