"""How the text in a file becomes a node's name."""

from __future__ import annotations

import unicodedata

from headwater._core.text import printable

_INVISIBLE = "\x00\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"
_PLAIN = str.maketrans({"\xa0": " ", "\u2007": " ", "\u202f": " ", "\r": "\n"})
_LONGEST_SHOWN = 60


def clean_name(text: str) -> str:
    """`text` with no padding, ordinary spaces and line breaks, and accents in one form (NFC)."""
    text = text.strip()
    if text.isascii() and text.isprintable():
        return text
    if text.strip(_INVISIBLE) != text:
        text = text.strip(_INVISIBLE + "".join(c for c in set(text) if c.isspace()))
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").translate(_PLAIN))


def value_name(value: object) -> str:
    """The name for a typed value: the numbers 7 and 7.0 are both ``7``, and no value is empty."""
    if value is None or value != value:
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return clean_name(str(value))


def shown(text: str) -> str:
    """`text` in quotes, fit for a message."""
    cut = text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "..."
    return f"'{printable(cut)}'"


def listed(texts: list[str], most: int = 8) -> str:
    """The first few of `texts`, fit for a message."""
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(shown, texts[:most])) + more
