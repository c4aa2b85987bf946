"""Compressed files and archives, unpacked within limits."""

from __future__ import annotations

import importlib
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO

from headwater._core.errors import InputError
from headwater.io.source import _limits
from headwater.io.tables._names import listed

_STREAMS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh\d1AY&SY", "lzma": rb"\xfd7zXZ\x00"}
_PACKED_SUFFIX = re.compile(r"\.(gz|gzip|bz2|xz)$", re.IGNORECASE)
_PAPERWORK = re.compile(r"(^|/)(readme|licen[cs]e|meta\.|ent\.|\.|__MACOSX)", re.IGNORECASE)
_NETWORK_FILE = re.compile(r"(^|/)out\.|\.(gml|graphml|gexf|mtx|net|edges|graph)$", re.IGNORECASE)
_MOST_LAYERS = 3
ZIP_MAGIC = b"PK\x03\x04"


def allowance(packed_size: int) -> int:
    """The most bytes that `packed_size` bytes may unpack to."""
    return min(_limits.MOST_BYTES, max(_limits.FREE_BYTES, _limits.MOST_GROWTH * packed_size))


def read_at_most(
    stream: IO[bytes] | io.BufferedIOBase, most: int, packed: io.BytesIO | None = None
) -> bytes | None:
    """All of `stream`, or None as soon as it proves longer than `most` bytes.

    If it unpacks `packed`, it must at no point outgrow the part of that which has been read.
    """
    out = io.BytesIO()
    while chunk := stream.read(2**20):
        if out.tell() + len(chunk) > min(most, allowance(packed.tell()) if packed else most):
            return None
        out.write(chunk)
    return out.getvalue()


def grows_too_much(title: str) -> InputError:
    return InputError(
        f"{title} unpacks to more than the limit of {_limits.MOST_GROWTH} times its size, or "
        f"{_limits.MOST_BYTES // 2**30} GB. If you trust it, unpack it first or save it as CSV."
    )


@contextmanager
def damage_reported(title: str, kind: str) -> Iterator[None]:
    """Turn whatever a library raises on a broken file into an InputError."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except BaseException as error:
        # Libraries written in Rust report some faults as a panic, which is no Exception.
        if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
            raise
        cause = str(error).strip().partition("\n")[0][:120]
        raise InputError(
            f"{title} is a damaged or incomplete {kind} file ({cause}). Save or download it again."
        ) from None


def unpack(data: bytes, name: str, title: str) -> tuple[bytes, str, list[str]]:
    """The content inside `data`, its own file name, and the layers that were taken off."""
    most = allowance(len(data))
    layers: list[str] = []
    while kind := _packing(data):
        if len(layers) == _MOST_LAYERS:
            raise InputError(f"{title} is packed many times over. Unpack it first.")
        with damage_reported(title, kind):
            packed = io.BytesIO(data)
            opened = _open(kind, packed, name, title)
            if opened is None:
                break
            inner = read_at_most(opened[0], most, packed)
        if inner is None:
            raise grows_too_much(title)
        data, name = inner, opened[1]
        layers.append("xz" if kind == "lzma" else kind)
    return data, name, layers


def _packing(data: bytes) -> str | None:
    if data.startswith(ZIP_MAGIC):
        return "zip"
    if data[257:263] in (b"ustar\x00", b"ustar ") and b"\x00" in data[:257]:
        return "tar"
    return next((kind for kind, magic in _STREAMS.items() if re.match(magic, data)), None)


def _open(kind: str, data: io.BytesIO, name: str, title: str) -> tuple[IO[bytes], str] | None:
    """A stream of what is inside and its name, or None for a workbook, which is read as it is."""
    if kind == "zip":
        import zipfile

        archive = zipfile.ZipFile(data)
        names = [member for member in archive.namelist() if not member.endswith("/")]
        if "[Content_Types].xml" in names or "mimetype" in names:
            return None
        chosen = _the_one(names, title)
        return archive.open(chosen), PurePosixPath(chosen).name
    if kind == "tar":
        import tarfile

        tar = tarfile.TarFile(fileobj=data)
        chosen = _the_one([member.name for member in tar if member.isfile()], title)
        return tar.extractfile(chosen) or io.BytesIO(), PurePosixPath(chosen).name
    return importlib.import_module(kind).open(data), _PACKED_SUFFIX.sub("", name)


def _the_one(names: list[str], title: str) -> str:
    files = [name for name in names if not _PAPERWORK.search(name.removeprefix("./"))]
    chosen = [name for name in files if _NETWORK_FILE.search(name)] or files
    if len(chosen) != 1:
        raise InputError(
            f"{title} is an archive of {listed(names) or 'no files'}. "
            "Unpack it and name the file to read."
        )
    return chosen[0]
