"""Names made safe to show."""

from __future__ import annotations


def printable(value: object) -> str:
    """`value` as text, with control and other invisible characters spelled out as escapes."""
    text = str(value)
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
