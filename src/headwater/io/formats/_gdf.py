"""GDF, the format of GUESS that Gephi and Netvizz write: a table of nodes, then one of edges."""

from __future__ import annotations

import re

from headwater._core.errors import counted
from headwater.io.edges._declared import Declared
from headwater.io.edges._parsed import Options, Parsed
from headwater.io.source._source import Source
from headwater.io.tables._names import clean_name

_OPENING = re.compile(r"(node|edge)def>", re.IGNORECASE)
_CELL = re.compile(
    r"""[ \t]*+(?:'((?:\\'|''|[^']|'(?![ \t]*+(?:,|\Z)))*+)'|"((?:\\"|""|[^"])*+)")"""
    r"[ \t]*+(?=,|\Z)|([^,]*+)"
)
_TYPE = re.compile(
    r"\s+(varchar|string|text|int|integer|tinyint|bigint|long|float|double|boolean)\b.*",
    re.IGNORECASE,
)
_DEFAULT = re.compile(r"\sdefault\s+['\"]?([^'\"]*)", re.IGNORECASE)


def recognises(source: Source) -> bool:
    return bool(_OPENING.match(source.first_line("#")))


def _cells(text: str) -> list[str]:
    """Either kind of quote may hold a comma, and a name such as O'Neil needs none."""
    if "'" not in text and '"' not in text:
        return list(map(clean_name, text.split(",")))
    cells, at = [], 0
    while at <= len(text) and (match := _CELL.match(text, at)):
        cell = match[match.lastindex or 3]
        if quote := {1: "'", 2: '"'}.get(match.lastindex or 3):
            cell = cell.replace("\\" + quote, quote).replace(2 * quote, quote)
        cells.append(clean_name(cell))
        at = match.end() + 1
    return cells


def read(source: Source, options: Options) -> Parsed:
    source.check_line_lengths()
    graph = Declared(source)
    kind, titles, defaults = "", [""], [""]
    for line, text in source.lines():
        if opening := _OPENING.match(text):
            columns = _cells(text[opening.end() :])
            kind, titles = opening[1].lower(), [_TYPE.sub("", x).lower() for x in columns]
            defaults = [found[1] if (found := _DEFAULT.search(x)) else "" for x in columns]
            continue
        if not text or (text[0] == "#" and (not kind or text[1:2] in ("", " "))):
            continue
        if not kind:
            raise source.fault("a GDF file starts with nodedef>. Check --input-format.", line)
        cells = _cells(text)
        if any(cells[len(titles) :]):
            raise source.fault(
                f"{counted(len(cells), 'cell')} where {kind}def> has {len(titles)}. Put quotes "
                "around any value that holds a comma.",
                line,
            )
        cells += [""] * (len(titles) + 1 - len(cells))
        values = {x: cell or usual for x, cell, usual in zip(titles, cells, defaults, strict=False)}
        if kind == "node":
            graph.node(values.get("name", cells[0]), values.get("label", ""), line)
        else:
            first, second = values.pop("node1", cells[0]), values.pop("node2", cells[1])
            way = {"true": True, "false": False}.get(values.pop("directed", "").lower())
            graph.weighted |= "weight" in values
            graph.edge(first, second, line, values, way)
    return graph.finish(options)
