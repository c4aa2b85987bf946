"""How the text in a file becomes a node's name."""

from __future__ import annotations

import html
import re
import unicodedata
from decimal import Decimal

from headwater._core.text import printable

_INVISIBLE = "\x00\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"
_PLAIN = str.maketrans({"\xa0": " ", "\u2007": " ", "\u202f": " ", "\r": "\n"})
_LONGEST_SHOWN = 60
_CODES = re.compile(r"(?:&#(?:\d{1,7}|[xX][0-9a-fA-F]{1,6});)+")
_CODES_OR_NAME = re.compile(rf"{_CODES.pattern}|&\w{{1,30}};")


def clean_name(text: str) -> str:
    """`text` with no padding, ordinary spaces and line breaks, and accents in one form (NFC)."""
    text = text.strip()
    if text.isascii() and text.isprintable():
        return text
    if text.strip(_INVISIBLE) != text:
        text = text.strip(_INVISIBLE + "".join(c for c in set(text) if c.isspace()))
    return unicodedata.normalize("NFC", text.replace("\r\n", "\n").translate(_PLAIN))


def spelled_out(text: str, *, named: bool = False) -> str:
    """`text` with the characters that ``&#233;`` and, if `named`, ``&eacute;`` stand for."""
    return (_CODES_OR_NAME if named else _CODES).sub(_characters, text) if "&" in text else text


def _characters(match: re.Match[str]) -> str:
    codes = [int(x, 16 if mark else 10) for mark, x in re.findall(r"#([xX]?)(\w+)", match[0])]
    halves = [chr(x) if 0xD800 <= x < 0xE000 else html.unescape(f"&#{x};") for x in codes]
    joined = "".join(halves) if codes else html.unescape(match[0])
    return joined.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def value_name(value: object) -> str:
    """The name for a typed value: the numbers 7 and 7.0 are both ``7``, and no value is empty."""
    if value is None or value != value:
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, Decimal):
        text = f"{value:f}"
        return text.rstrip("0").removesuffix(".") if "." in text else text
    return clean_name(str(value))


def shown(text: str) -> str:
    """`text` in quotes, fit for a message."""
    cut = text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "..."
    return f"'{printable(cut)}'"


def listed(texts: list[str], most: int = 8) -> str:
    """The first few of `texts`, fit for a message."""
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(shown, texts[:most])) + more
