"""Labels spelled so that a file reads back with the same names."""

from __future__ import annotations

import gzip
import os
import re
from collections.abc import Iterable
from pathlib import Path

from headwater._core.errors import InputError, counted
from headwater._core.notes import note
from headwater._core.types import Label
from headwater.io.tables._names import value_name
from headwater.io.write._atomic import write_atomically

_NEEDS_QUOTES = re.compile(r'^(?:[#%`\[{<*]|sep=|[-=|+:]{3})|[",;|\s]')
_SURROGATE = re.compile("[\ud800-\udfff]")


def file_names(labels: Iterable[Label]) -> list[str]:
    """The text for each of the distinct `labels`, or an error if two would become one."""
    owners: dict[str, Label] = {}
    changed = []
    for label in labels:
        name = value_name(label)
        if not name or _SURROGATE.search(name):
            raise InputError(f"The node {label!r} has no name that a file can hold. Rename it.")
        if name in owners:
            raise InputError(
                f"The nodes {owners[name]!r} and {label!r} would have one name in a file. "
                "Rename one of them."
            )
        owners[name] = label
        if isinstance(label, str) and name != label:
            changed.append(label)
    if changed:
        note(
            f"Wrote {counted(len(changed), 'name')} with spaces trimmed and accents composed, as "
            f"files are read: {changed[0]!a} as {value_name(changed[0])!a}."
        )
    return list(owners)


def quoted(name: str) -> str:
    """`name` as a cell that no reader takes for a comment or for two cells."""
    return '"' + name.replace('"', '""') + '"' if _NEEDS_QUOTES.search(name) else name


def suffix_of(path: str | os.PathLike[str]) -> str:
    """The extension of `path`, before any ``.gz``."""
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


def write_text(path: str | os.PathLike[str], text: str) -> None:
    """Write `text`, compressed if `path` ends in ``.gz``."""
    packed = Path(path).suffix.lower() == ".gz"
    write_atomically(path, gzip.compress(text.encode(), 6, mtime=0) if packed else text)
