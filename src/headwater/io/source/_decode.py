"""Bytes in any text encoding as UTF-8."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable

from headwater._core.errors import InputError
from headwater.io.tables._names import shown

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding=[\"']([\w.-]+)")
_CONTROLS = re.compile(rb"[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_OTHER_SCRIPT = re.compile(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]|(?:[\x81-\x9f][@-\xff]){3}")
_CODE_PAGES = ("cp1250", "cp1251", "cp1253", "cp932", "gbk", "cp949")


def to_utf8(
    data: bytes, encoding: str | None, title: str, tell: Callable[[str], None]
) -> tuple[bytes, str]:
    """`data` as UTF-8 whose lines end in LF, and the encoding it had."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if data.startswith(codecs.BOM_UTF8):
        marked = "utf-8"
    # One --encoding serves both input files, of which only one may need it.
    if encoding is not None and not data.isascii() and _is_utf8(data) and b"\x00" not in data:
        encoding = None
    encoding = marked or encoding or _unmarked_utf16(data)
    if encoding is None:
        _refuse_binary(data, title)
        encoding = "utf-8" if _is_utf8(data) else _legacy(data, title, tell)
    if encoding != "utf-8" or not _is_utf8(data):
        data = _recode(data, encoding, title)
    if not data.isascii():  # files that were joined carry a mark at each seam
        data = data.removeprefix(codecs.BOM_UTF8).replace(b"\n" + codecs.BOM_UTF8, b"\n")
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.removesuffix(b"\x1a"), encoding


def _is_utf8(data: bytes) -> bool:
    try:
        return data.isascii() or bool(data.decode())
    except UnicodeDecodeError:
        return False


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > max(1, len(data[:4096]) // 5, 8 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _refuse_binary(data: bytes, title: str) -> None:
    start = data[:4096]
    if len(_CONTROLS.findall(start)) > max(8, len(start) // 12) and (
        b"\n" not in start or not _is_utf8(data)
    ):
        raise InputError(f"{title} is not text, nor any format that can be read. Save it as CSV.")


def _line_at(data: bytes, at: int) -> tuple[int, bytes]:
    """The number of the line that holds byte `at`, and the words around that byte."""
    number = 1 + max(data.count(b"\n", 0, at), data.count(b"\r", 0, at))
    before = re.split(rb"[\r\n,;\t\"]", data[max(0, at - 20) : at])[-1]
    return number, before + re.split(rb"[\r\n,;\t\"]", data[at : at + 24])[0]


def _legacy(data: bytes, title: str, tell: Callable[[str], None]) -> str:
    """The code page of `data`, which is not UTF-8. Only Western text is guessed."""
    declared = _DECLARED.match(data)
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    text = data.decode(errors="surrogateescape")
    stray = re.search("[\udc80-\udcff]", text)
    at = len(text[: stray.start() if stray else 0].encode())
    line, words = _line_at(data, at)
    if re.search("[a-zA-Z][\xc0-\u017f]|[\xc0-\u017f][a-z]", text) and not _OTHER_SCRIPT.search(
        data, max(0, at - 3), at + 6
    ):
        raise InputError(
            f"{title}, line {line}: the file is UTF-8, but {shown(words.decode(errors='replace'))} "
            "is in another encoding. Type that name again and save the file as UTF-8."
        )
    if foreign := _OTHER_SCRIPT.search(data):
        line, words = _line_at(data, foreign.start())
        readings = (f"{page} gives {shown(words.decode(page, 'replace'))}" for page in _CODE_PAGES)
        raise InputError(
            f"{title}, line {line}: the file is not UTF-8 and does not say its encoding. "
            f"Save it as UTF-8, or name its code page with --encoding: {', '.join(readings)}."
        )
    tell(
        f"not UTF-8, so read as Windows-1252; line {line} has {shown(words.decode('cp1252'))}. "
        "If that is misspelt, name the code page with --encoding."
    )
    return "cp1252"


def _recode(data: bytes, encoding: str, title: str) -> bytes:
    try:
        return data.decode(encoding).encode()
    except UnicodeDecodeError as error:
        raise InputError(
            f"{title}, line {_line_at(data, error.start)[0]}: the text is not valid {encoding}. "
            "Save the file as UTF-8, or name the right encoding with --encoding."
        ) from None
    except (LookupError, ValueError):
        raise InputError(
            f"{title}: cannot read text in the encoding {shown(encoding)}. "
            "Give --encoding a name such as utf-8, cp1252 or cp1251."
        ) from None
