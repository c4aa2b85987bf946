"""Notes for the user: what was folded away, guessed or approximated.

They go to the ``headwater`` logger, which prints to standard error unless it is configured.
"""

import logging

logger = logging.getLogger("headwater")


def note(text: str) -> None:
    """Tell the user something they should know about their input or result."""
    logger.warning("%s", text)
