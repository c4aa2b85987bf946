"""Notes for the user: what was folded away, guessed or approximated.

They go to the ``headwater`` logger, which prints to standard error unless it is configured.
"""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager

MOST_NOTES = 8

logger = logging.getLogger("headwater")


def note(text: str) -> None:
    """Tell the user something they should know about their input or result."""
    logger.warning("%s", text)


@contextmanager
def collecting_notes() -> Iterator[list[str]]:
    """Hold back this thread's notes, and keep the first few distinct ones."""
    notes: list[str] = []
    owner = threading.get_ident()

    def let_through(record: logging.LogRecord) -> bool:
        if threading.get_ident() != owner:
            return True
        if len(notes) < MOST_NOTES and record.getMessage() not in notes:
            notes.append(record.getMessage())
        return False

    logger.addFilter(let_through)
    try:
        yield notes
    finally:
        logger.removeFilter(let_through)
