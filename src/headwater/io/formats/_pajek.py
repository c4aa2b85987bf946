"""Pajek networks: edges, arcs, their lists, and matrices."""

from __future__ import annotations

import re
from array import array
from collections.abc import Sequence

import numpy as np

from headwater._core.errors import counted
from headwater.io.contacts._facts import WEIGHT, Attributes
from headwater.io.edges._parsed import (
    Options,
    Parsed,
    check_declared,
    choose_names,
    is_count,
    numbered,
)
from headwater.io.source._source import Source
from headwater.io.tables._header_words import is_number
from headwater.io.tables._names import clean_name, shown, spelled_out

_OPENING = re.compile(r"\*(network\b|description\b|vertices[ \t]+\d)", re.IGNORECASE)
_VERTEX = re.compile(r'(\S+)\s*(?:"(.*?)"(?!\S)|(\S*))')
_DRAWING = re.compile(r"\d|\b(ellipse|box|diamond|triangle|cross|empty|house|[ibl]c)\b")
_RELATION = re.compile(r"^\d+:\s*")
_TIES = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_EXTRAS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


def recognises(source: Source) -> bool:
    return bool(_OPENING.match(source.first_line("%#")))


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.count = self.first_kind = 0
        self.base = 1
        self.labels: dict[int, str] = {}
        self.ends, self.two_way, self.values = array("i"), array("b"), Attributes()
        self.directed = self.weighted = False
        self.cells = 0

    def vertex_number(self, text: str, line: int) -> int:
        if not is_count(text) or not 0 <= int(text) - self.base < self.count:
            raise self.source.fault(
                f"{shown(text)} is not a vertex number from {self.base} to "
                f"{self.count + self.base - 1:,}. Correct it, or the count after *Vertices.",
                line,
            )
        return int(text) - self.base

    def declare(self, words: list[str], line: int) -> None:
        if self.count:
            raise self.source.fault("a second network begins. Save each on its own.", line)
        sizes = [int(word) for word in words[1:3] if is_count(word)]
        if not sizes or not sizes[0] or sizes[-1] > sizes[0]:
            raise self.source.fault("*Vertices needs the number of vertices after it.", line)
        check_declared(self.source, line, sizes[0])
        self.count, self.first_kind = sizes[0], sum(sizes[1:])

    def vertex(self, text: str, line: int) -> None:
        match = _VERTEX.match(text)
        assert match
        if match[1] == "0" and not self.labels:
            self.base = 0
        if (match[3] or "").startswith('"'):
            raise self.source.fault("a quote is never closed. Close it.", line)
        number = self.vertex_number(match[1], line)
        if number in self.labels:
            raise self.source.fault(f"vertex {match[1]} is listed twice. Renumber one.", line)
        label = match[3] if match[2] is None else match[2]
        if match[2] is None and not _DRAWING.search(text, match.end()):
            label = text[match.start(3) :]  # a name with spaces, typed without its quotes
        self.labels[number] = clean_name(spelled_out(label))

    def add(self, ends: Sequence[int], weight: str, section: str, line: int) -> None:
        self.ends.extend(ends)
        self.two_way.append(section.startswith("*edges") or bool(self.first_kind))
        self.values.add({WEIGHT: weight}, line)

    def ties(self, section: str, text: str, line: int) -> None:
        words = _RELATION.sub("", text).split()
        if section.endswith("list"):
            numbers = [self.vertex_number(word.removeprefix("-"), line) for word in words]
            for other in numbers[1:]:
                self.add((numbers[0], other), "1", section, line)
        elif len(words) < 2:
            raise self.source.fault("the edge has only one end. Complete or delete it.", line)
        else:
            weight = words[2] if words[2:] and is_number(words[2]) else "1"
            self.add([self.vertex_number(word, line) for word in words[:2]], weight, section, line)
            self.weighted |= len(words) > 2 and words[2] not in ("1", "1.0")

    def matrix(self, text: str, line: int) -> None:
        """A row may run over several lines. In a two-mode network the columns are the rest."""
        for word in text.split():
            try:
                value = float(word)
            except ValueError:
                raise self.source.fault(f"{shown(word)} is not a number. Mend it.", line) from None
            row, column = divmod(self.cells, max(1, self.count - self.first_kind))
            self.cells += 1
            if value and row < self.count:
                self.add((row, column + self.first_kind), word, "*matrix", line)
                self.weighted |= value != 1

    def close(self, section: str, line: int) -> None:
        wanted = (self.first_kind or self.count) * (self.count - self.first_kind)
        if section == "*matrix" and self.cells != wanted:
            raise self.source.fault(
                f"the matrix has {counted(self.cells, 'cell')}, not {wanted:,}. Complete it.", line
            )
        self.cells = 0


def read(source: Source, options: Options) -> Parsed:
    reader = _Reader(source)
    section, opened, extra = "", 0, False
    for line, text in source.lines("%#"):
        if text.startswith("*"):
            reader.close(section, opened)
            words = text.lower().split()
            section, opened = words[0].partition(":")[0], line
            extra = section in _EXTRAS or (extra and section == "*vertices")
            if section == "*vertices" and not extra:
                reader.declare(words, line)
            elif section not in (*_TIES, *_EXTRAS, "*vertices", "*network", "*description"):
                raise source.fault(f"unknown Pajek section {shown(words[0])}. Remove it.", line)
        elif not text or extra or section in ("*network", "*description"):
            continue
        elif not reader.count:
            raise source.fault("a Pajek file starts with *Vertices. Check --input-format.", line)
        elif section == "*vertices":
            reader.vertex(text, line)
        elif section == "*matrix":
            reader.matrix(text, line)
        else:
            reader.ties(section, text, line)
            reader.directed |= section.startswith("*arcs")
    reader.close(section, opened)
    labels = [reader.labels.get(number, "") for number in range(reader.count)]
    ids = numbered(reader.count, reader.base)
    names, details = choose_names(source, options, ids, labels, prefer_labels=True)
    parsed = Parsed.of(names, reader.ends)
    parsed.directed, parsed.weighted, parsed.details = reader.directed, reader.weighted, details
    parsed.facts, parsed.two_way = reader.values.facts(), np.asarray(reader.two_way, bool)
    return parsed
