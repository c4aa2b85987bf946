"""The error that bad input raises, and help for wording it."""

from __future__ import annotations

import difflib
import itertools
from collections.abc import Iterable, Sequence

_MOST_COMPARED = 50_000


class InputError(ValueError):
    """Input that Headwater cannot use. The message names the cause and the cure.

    It is a `ValueError`. The command line prints it without a traceback and exits with 2.

    Examples
    --------
    >>> import headwater as hw
    >>> try:
    ...     hw.SI(p=2)
    ... except hw.InputError as error:
    ...     print(error)
    p must be a probability from 0 to 1; got 2.
    """


def nearest(name: object, known: Iterable[object]) -> list[object]:
    """Up to three of `known` that `name` may be a slip for.

    A difference in case, padding, leading zeros or type wins over a similar spelling.
    """

    def loose(value: object) -> str:
        return str(value).strip().casefold().removesuffix(".0").lstrip("0")

    wanted = loose(name)
    spelled = [(loose(value), value) for value in known]
    same = [value for text, value in spelled if text == wanted]
    if same:
        return same[:3]
    alike = (pair for pair in spelled if abs(len(pair[0]) - len(wanted)) <= 3)
    pool = dict(itertools.islice(alike, _MOST_COMPARED))
    return [pool[text] for text in difflib.get_close_matches(wanted, pool, n=1)]


def did_you_mean(name: object, known: Iterable[object]) -> str:
    """Text such as ``" (did you mean 'x'?)"``, or nothing if no name is close."""
    matches = nearest(name, known)
    return f" (did you mean {' or '.join(map(repr, matches))}?)" if matches else ""


def unknown(kind: str, name: object, known: Sequence[str]) -> InputError:
    """The error for a `name` that is not one of a short list of choices."""
    return InputError(
        f"Unknown {kind} {name!r}{did_you_mean(name, known)}. Choose from: {', '.join(known)}."
    )


def counted(count: int, noun: str) -> str:
    """``counted(2, "edge")`` is ``"2 edges"``."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
