"""The cells of a workbook that hold an error, or a formula with no stored value.

fastexcel reads some of these as empty and stops at others, so they are emptied before it starts.
"""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections import Counter

from headwater.io.tables._frame import Lost
from headwater.io.tables._table import NO_VALUE

_PREFIX = rb"(?:\w+:)?"
_SUSPECT = re.compile(rb"\bt=[\"']e[\"']|<" + _PREFIX + rb"f[ />]")
_ROW_OR_CELL = re.compile(
    rb"<%b(?:row\b([^<>]*+)>|c\b([^<>]*+)(?:(?<=/)>|>((?:[^<]++|<(?!/?%bc[ />]))*+)</%bc>))"
    % (_PREFIX, _PREFIX, _PREFIX)
)
_PLACE = re.compile(rb"\br=[\"']([A-Za-z]{0,3})(\d{1,9})[\"']")
_KIND = re.compile(rb"\bt=[\"'](\w+)[\"']")
_FORMULA = re.compile(rb"<" + _PREFIX + rb"f[ />]")
_VALUE = re.compile(rb"<" + _PREFIX + rb"(?:v|is)\b[^<>]*>([^<]*)")
_RECALCULATES = re.compile(rb"fullCalcOnLoad=[\"'](1|true)")


def column_number(letters: bytes) -> int:
    """``A`` is 1."""
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters.upper()[::-1][:9]))


def without_lost_cells(data: bytes) -> tuple[bytes, dict[str, Lost]]:
    """The workbook with those cells empty, and what they held, for every sheet of cells."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    book = next(name for name in archive.namelist() if name.lower().endswith("workbook.xml"))
    recalculates = bool(_RECALCULATES.search(archive.read(book)))
    lost, mended = {}, {}
    for sheet, member in _sheets(archive, book).items():
        content, lost[sheet] = _emptied(archive.read(member) if member else b"", recalculates)
        if lost[sheet]:
            mended[member] = content
    if not mended:
        return data, lost
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, mended.get(name) or archive.read(name))
    return out.getvalue(), lost


def _sheets(archive: zipfile.ZipFile, book: str) -> dict[str, str]:
    """The member of the archive that holds each sheet of cells."""
    from defusedxml.ElementTree import fromstring

    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    folder, file = posixpath.split(book.lower().replace("\\", "/"))
    links = fromstring(archive.read(members[posixpath.join(folder, "_rels", f"{file}.rels")]))
    targets = {link.get("Id"): link.get("Target", "").lower() for link in links}
    sheets = {}
    for element in fromstring(archive.read(book)).iterfind(".//{*}sheet"):
        link = next((x for key, x in element.items() if key.endswith("}id")), None)
        path = posixpath.normpath(posixpath.join(folder, targets.get(link, ""))).lstrip("/")
        if not re.search("(chart|dialog)sheets/", path):
            member = members.get(path) or members.get(targets.get(link, ""), "")
            sheets[element.get("name", "")] = member
    return sheets


def _emptied(content: bytes, recalculates: bool) -> tuple[bytes, Lost]:
    if not _SUSPECT.search(content):
        return content, {}
    found: list[tuple[tuple[int, int], str, tuple[int, int]]] = []
    zeros, computed, row, column = [], False, 0, 0
    filled: Counter[int] = Counter()
    for match in _ROW_OR_CELL.finditer(content):
        place = _PLACE.search(match[1] or match[2] or b"")
        if match[1] is not None:
            row, column = int(place[2]) if place else row + 1, 0
            continue
        row, column = (int(place[2]), column_number(place[1])) if place else (row, column + 1)
        kind, inside = _KIND.search(match[2]), match[3] or b""
        filled[column - 1] += bool(_VALUE.search(inside) or _FORMULA.search(inside))
        if kind and kind[1] == b"e":
            value = _VALUE.search(inside)
            error = value[1].decode(errors="replace") if value else ""
            found.append(((row, column - 1), error or NO_VALUE, match.span()))
        elif _FORMULA.search(inside):
            value, is_text = _VALUE.search(inside), bool(kind and b"str" in kind[1].lower())
            cell = (row, column - 1), NO_VALUE, match.span()
            if value is None or not (value[1] or is_text):
                found.append(cell)
            elif value[1] == b"0" and not is_text:
                zeros.append(cell)
            else:
                computed = True
    if recalculates and not computed:
        found += zeros  # a program that cannot calculate stores 0 for every formula
    pieces, at = [], 0
    for _, _, (start, end) in sorted(found, key=lambda cell: cell[2]):
        opening = _KIND.sub(b"", content[start : content.index(b">", start)]).rstrip(b"/")
        pieces += [content[at:start], opening, b"/>"]
        at = end
    # A table starts at the first column that has a value.
    left = min(filled - Counter(column for (_, column), _, _ in found), default=0)
    lost = {(row, x - left): (f"{_letters(x)}{row}", what) for (row, x), what, _ in sorted(found)}
    return b"".join([*pieces, content[at:]]), lost


def _letters(column: int) -> str:
    """What a sheet calls the column that is numbered from 0."""
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)
