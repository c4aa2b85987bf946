"""MatrixMarket, also with the broken banners and size lines that archives publish."""

from __future__ import annotations

import io
import itertools
import re
import warnings

import numpy as np

from headwater._core.errors import counted
from headwater._core.types import Floats
from headwater.io.contacts._facts import Facts
from headwater.io.edges._parsed import Options, Parsed, check_declared, is_count, numbered
from headwater.io.source._source import Source
from headwater.io.tables._names import shown

_BANNER = re.compile(r"\s*%+[ \t]*MatrixMarket(.*)", re.IGNORECASE)
_COMMENTED_SIZE = re.compile(r"^%+[ \t]*(\d{1,30})[ \t]+(\d{1,30})[ \t]+(\d{1,30})[ \t]*$", re.M)


def _entries(source: Source, most: int | None = None) -> list[tuple[int, list[str]]]:
    lines = ((line, text.replace(",", " ").split()) for line, text in source.lines("%#") if text)
    return list(itertools.islice(lines, most))


def recognises(source: Source) -> bool:
    """By the banner, or by a first line that can only be the size of a square matrix."""
    if _BANNER.match(source.start):
        return True
    rows = [words for _, words in _entries(source, 2)]
    if len(rows) < 2 or len(rows[0]) != 3 or not all(map(is_count, rows[0] + rows[1][:2])):
        return False
    if rows[0][0] != rows[0][1] or not int(rows[0][0]):
        return False
    if source.suffix == ".mtx" and len(rows[1]) == 2:
        return True
    follow = sum(1 for _, text in source.lines("%#") if text) - 1
    return int(rows[0][2]) == follow and (
        source.suffix == ".mtx" or len(rows[1]) == 2 or follow > 9
    )


def read(source: Source, options: Options) -> Parsed:
    banner = _BANNER.match(source.start)
    kind = banner[1].lower() if banner else ""
    start = _entries(source, 2)
    if not start:
        raise source.fault("it holds no entries. Check the download.")
    line, words = start[0]
    symmetric = "symmetric" in kind or "hermitian" in kind
    if "array" in kind:
        return _dense(source, line, words, symmetric, "skew" in kind)
    sized = len(words) == 3 and all(map(is_count, words))
    commented = _COMMENTED_SIZE.search(source.start)
    if commented and commented[1] == commented[2] and not (sized and words[0] == words[1]):
        sized = False
    entries = _numbers(source, line if sized else line - 1, 2)
    if commented and sized and int(commented[3]) == len(entries) + 1 != int(words[2]) + 1:
        sized, entries = False, _numbers(source, line - 1, 2)  # the first entry was a self-loop
    if sized:
        rows, columns, promised = map(int, words)
        if promised < len(entries) and rows == columns:
            source.tell(f"its size line promises {promised:,} entries; {len(entries):,} follow.")
        elif promised != len(entries):
            check_declared(source, line, max(rows, columns), promised)
            raise source.fault(
                f"the size line promises {promised:,} entries but {len(entries):,} follow, so the "
                "file may be cut short. Get it again, or correct the line.",
                line,
            )
    elif commented and commented[1] == commented[2]:
        rows = columns = int(commented[1])
        if int(commented[3]) > len(entries):
            source.tell(f"its header promises {commented[3]} entries; {len(entries):,} follow.")
    else:
        rows = columns = 0
    parsed = _sparse(source, line, entries, rows, columns, directed="general" in kind)
    parsed.two_way = symmetric
    return parsed


def _numbers(source: Source, skip: int, least: int) -> Floats:
    """The lines after the first `skip`, as a table of at least `least` numbers a row."""
    text = source.text.replace(b",", b" ").replace(b"\n#", b"\n%")
    try:
        with warnings.catch_warnings(action="ignore"):  # about there being no entries
            table = np.loadtxt(io.BytesIO(text), comments="%", skiprows=skip, ndmin=2)
        if not len(table) or table.shape[1] >= least:
            return table if len(table) else np.empty((0, least))
    except ValueError:
        pass
    width = 0
    for line, content in source.lines("%#"):
        if line > skip and content:
            words = content.replace(",", " ").split()
            width = width or max(least, len(words))
            if len(words) != width or not all(map(_is_number, words)):
                raise source.fault(
                    f"expected {counted(width, 'number')} but found {shown(content)}. "
                    "Mend the line, or use --input-format edgelist.",
                    line,
                )
    raise source.fault("its entries are not all numbers. Use --input-format edgelist.")


def _is_number(word: str) -> bool:
    return bool(re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|nan|-?inf", word, re.ASCII))


def _sparse(
    source: Source, line: int, entries: Floats, rows: int, columns: int, *, directed: bool
) -> Parsed:
    check_declared(source, line, rows if rows == columns else rows + columns)
    ends = entries[:, :2]
    base = 0 if len(ends) and ends.min() == 0 else 1
    tops = np.array([rows, columns] if rows else [2**53, 2**53]) + base
    wrong = ~((ends >= base) & (ends < tops) & (ends == np.floor(ends))).all(axis=1)
    if wrong.any():
        at = _entries(source)[int(wrong.argmax()) - len(entries)][0]
        raise source.fault("the entry lies outside the matrix. Correct it or the size line.", at)
    weights = entries[:, 2:]
    if zeros := weights.size and int((~weights.any(axis=1)).sum()):
        source.tell(f"left out {counted(zeros, 'stored zero')}, as a zero is no edge.")
        ends, weights = ends[weights.any(axis=1)], weights[weights.any(axis=1)]
    if rows:
        parsed = Parsed.of(numbered(max(rows, columns), base), ends.ravel().astype(np.int32) - base)
    else:
        ids, places = np.unique(ends.astype(np.int64).ravel(), return_inverse=True)
        parsed = Parsed.of(list(map(str, ids.tolist())), places)
    if rows != columns:
        parsed.as_two_kinds(source)
        everyone = [f"r{name}" for name in numbered(rows, base)]
        everyone += [f"c{name}" for name in numbered(columns, base)]
        parsed.names = list(dict.fromkeys(parsed.names + everyone))
    parsed.directed, parsed.weighted = (
        directed and rows == columns,
        bool((weights != 1).any()) or bool(zeros),
    )
    if weights.shape[1] == 1:
        parsed.facts = Facts.of_weights(weights[:, 0])
    return parsed


def _dense(source: Source, line: int, words: list[str], symmetric: bool, skew: bool) -> Parsed:
    if len(words) != 2 or not all(map(is_count, words)) or words[0] != words[1]:
        raise source.fault("an adjacency matrix must be square. Check the size line.", line)
    n = int(words[0])
    check_declared(source, line, n)
    values = _numbers(source, line, 1).ravel()
    wanted = n * (n + 1 - 2 * skew) // 2 if symmetric else n * n
    if len(values) != wanted:
        raise source.fault(f"{wanted:,} values should follow, not {len(values):,}. Mend it.", line)
    at = np.flatnonzero(values)
    # The values run down each column in turn.
    columns, rows = [x[at] for x in np.triu_indices(n, int(skew))] if symmetric else divmod(at, n)
    parsed = Parsed(numbered(n), rows, columns, not symmetric, bool((values[at] != 1).any()))
    parsed.facts, parsed.two_way = Facts.of_weights(values[at]), symmetric
    return parsed
