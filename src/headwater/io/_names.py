"""How the text in a file becomes a node's name."""

from __future__ import annotations

import unicodedata

_INVISIBLE = "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"


def clean_name(text: str) -> str:
    """`text` without the spaces around it, and with its accents in one form (NFC)."""
    text = text.strip()
    if text.isascii():
        return text
    while (shorter := text.strip(_INVISIBLE).strip()) != text:
        text = shorter
    return unicodedata.normalize("NFC", text)
