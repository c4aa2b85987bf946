"""One input file: its bytes, its text, and what there is to tell the user about it."""

from __future__ import annotations

import io
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import IO, Any, TypeAlias, cast

from headwater._core.errors import InputError, did_you_mean
from headwater._core.notes import note
from headwater.io.source import _limits
from headwater.io.source._decode import to_utf8
from headwater.io.source._unpack import read_at_most, unpack

_START_BYTES = 2**16


@dataclass(frozen=True)
class Upload:
    """The bytes of a file that is not on disk, and the name that it had."""

    name: str
    data: bytes = field(repr=False)

    def __str__(self) -> str:
        return self.name


@dataclass
class Source:
    """`title` is what messages call the file; `name` is its name once unpacked.

    `opened` hands the tables that one reader declined to the next, by the sheet that was asked for.
    """

    title: str
    data: bytes
    name: str = ""
    packing: list[str] = field(default_factory=list)
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)
    opened: dict[str | None, Any] = field(default_factory=dict, repr=False)

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    @cached_property
    def text(self) -> bytes:
        """The content as UTF-8 whose lines end in LF. It replaces `data`, to save memory."""
        self.data, self.encoding = to_utf8(self.data, self.encoding, self.title, self.tell)
        if self.data.startswith(b"```"):  # copied from a page with its code fence
            self.data = re.sub(rb"\A```\w*(?=\n)|(?<=\n)```\s*\Z", b"", self.data)
        return self.data

    @cached_property
    def start(self) -> str:
        """The first lines, for telling the format."""
        return self.text[:_START_BYTES].decode(errors="ignore")

    def lines(self, comments: str = "") -> Iterator[tuple[int, str]]:
        """Each line that starts with none of the `comments` characters, numbered and stripped."""
        for number, raw in enumerate(io.BytesIO(self.text), 1):
            line = raw.decode().strip()
            if not line or line[0] not in comments:
                yield number, line

    def check_line_lengths(self) -> None:
        """Refuse a line past the limit before anything splits it. This reads few of the bytes."""
        at, most = 0, _limits.MOST_LINE_BYTES
        while len(self.text) - at > most:
            if (end := self.text.rfind(b"\n", at, at + most)) < 0:
                raise self.fault(
                    f"the line is too long, past the limit of {most // 2**20} MB. Put each edge "
                    "or name on its own.",
                    self.text.count(b"\n", 0, at) + 1,
                )
            at = end + 1

    def first_line(self, comments: str) -> str:
        """The first line that is neither blank nor a comment."""
        return next((text for _, text in self.lines(comments) if text), "")

    def fault(self, text: str, line: int | None = None) -> InputError:
        return InputError(f"{self.title}{f', line {line}' if line else ''}: {text}")

    def tell(self, text: str) -> None:
        """Keep a note for `announce`."""
        if text not in self.notes:
            self.notes.append(text)

    def announce(self) -> None:
        for text in self.notes:
            note(f"{self.title}: {text}")


File: TypeAlias = str | os.PathLike[str] | Upload | Source | IO[bytes] | IO[str]


def open_source(path: File, encoding: str | None = None) -> Source:
    """Read and unpack a file: on disk, in memory, already open, or ``-`` for standard input."""
    data: bytes | None
    if isinstance(path, Source):
        return path
    if isinstance(path, Upload):
        title, data = path.name, bytes(path.data) if len(path.data) <= _limits.MOST_BYTES else None
    elif isinstance(path, str) and path == "-":
        title, data = "standard input", _standard_input()
    elif isinstance(path, str | os.PathLike):
        title = os.fspath(path)
        data = _file(title)
    elif callable(getattr(type(path), "read", None)) or hasattr(path, "readinto"):
        title = name if isinstance(name := getattr(path, "name", None), str) else "the open file"
        data = _open_file(path, title)
    else:
        cure = " Wrap bytes in io.BytesIO." * isinstance(path, bytes)
        raise InputError(f"Expected the path of a file, not a {type(path).__name__}.{cure}")
    if data is None:
        raise InputError(
            f"{title} is larger than the limit of {_limits.MOST_BYTES // 2**30} GB. "
            "Keep only the two columns of names, or a part of the network."
        )
    data, name, packing = unpack(data, Path(title).name, title)
    if not data or data.isspace():
        raise InputError(f"{title} is empty. Check the export or download that made it.")
    return Source(title, data, name, packing, encoding)


def _standard_input() -> bytes | None:
    if sys.stdin is None:
        return b""
    stream = getattr(sys.stdin, "buffer", None) or io.BytesIO(sys.stdin.read().encode())
    return read_at_most(stream, _limits.MOST_BYTES)


def _open_file(stream: IO[bytes] | IO[str], title: str) -> bytes | None:
    try:
        if isinstance(stream.read(0), str):
            return read_at_most(io.BytesIO(str(stream.read()).encode()), _limits.MOST_BYTES)
        return read_at_most(cast("IO[bytes]", stream), _limits.MOST_BYTES)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot read {title}: {error}. Open it with the mode 'rb'.") from None


def _file(title: str) -> bytes | None:
    path = Path(os.path.expanduser(title))  # noqa: PTH111 (Path's own raises on an unknown user)
    try:
        if path.is_file():
            return path.read_bytes() if path.stat().st_size <= _limits.MOST_BYTES else None
        if path.is_dir():
            raise InputError(f"{title} is a folder. Name a file inside it.")
        with path.open("rb") as stream:
            return read_at_most(stream, _limits.MOST_BYTES)
    except FileNotFoundError:
        raise InputError(f"There is no file {title}{similar_file(path)}. Check the path.") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"Cannot read {title}: {cause}. Check the path.") from None


def similar_file(path: Path) -> str:
    """A hint at a file whose name is close to that of the missing `path`."""
    try:
        return did_you_mean(path.name, [other.name for other in path.parent.iterdir()])
    except (OSError, ValueError):
        return ""
