"""Delimited text: edge lists, with the conventions of SNAP, KONECT and networkx, and others."""

from __future__ import annotations

import dataclasses
import functools
import itertools
import re

from headwater.io.contacts._facts import Cells, Facts
from headwater.io.edges._adjacency import read_matrix
from headwater.io.edges._edge_table import read_adjacency_list, read_edges
from headwater.io.edges._matrix_layout import find_matrix
from headwater.io.edges._parsed import Options, Parsed
from headwater.io.source._source import Source
from headwater.io.tables._delimited import SPACES, TextTable
from headwater.io.tables._delimiter import declared_delimiter, edge_delimiter, given_delimiter
from headwater.io.tables._identity import EXACT_NAMES

_KONECT = re.compile(r"\s*% ?(sym|asym|bip)(?:[ \t]+[\w-]+)?[ \t]*\n(?:% ?(\d{1,30})\b)?")
_SNAP = re.compile(r"^# Nodes: \d+,? Edges: (\d{1,30})", re.MULTILINE)
_DIRECTED = re.compile(r"\s*# Directed")
_ATTRIBUTES = re.compile(rb"^([^\s,;{]++([ \t,;])[^\s,;{]++)\2\{(?:'.*)?\}[ \t]*$", re.MULTILINE)
_NETWORKX_LIST = re.compile(r"#.*\n# GMT \w{3} \w{3} .*\n#.*\n")
_OWNER = re.compile(r"[^:,;|\t\"]+:(\s|$)")
_KEY = re.compile(rb"[{ ]'(\w{1,40})': ")


def recognises(source: Source) -> bool:
    return True


def read(source: Source, options: Options) -> Parsed:
    if source.start.startswith(EXACT_NAMES):
        options = dataclasses.replace(options, exact_names=True)
    konect, snap = _KONECT.match(source.start), _SNAP.search(source.start)
    whole, weighted = source.text, _drop_attributes(source)
    if options.format is None and not options.columns and _says_adjacency_list(source):
        options = dataclasses.replace(options, format="adjlist")
    if options.delimiter is not None:
        delimiter = given_delimiter(options.delimiter)
    elif options.format == "adjlist":
        delimiter = _list_delimiter(source)
    elif konect and "," not in source.first_line("%"):
        delimiter = SPACES
    else:
        delimiter = declared_delimiter(source) or edge_delimiter(source)
    table = TextTable(source, delimiter)
    if konect:
        options = dataclasses.replace(options, columns=options.columns or ("1", "2"))
    elif parsed := read_adjacency_list(table, options):
        parsed.details = {"Format": "adjacency list", **parsed.details}
        return parsed
    elif options.format != "edgelist" and (matrix := find_matrix(table, options)):
        parsed = read_matrix(table, matrix)
        parsed.details = {"Format": "adjacency matrix", **parsed.details}
        return parsed
    parsed, layout = read_edges(table, options)
    table.tell_of_comments(layout.width, layout.header)
    parsed.weighted |= weighted
    if whole is not source.text and parsed.facts is None:
        parsed.facts = _attributes(whole, table, layout.start)
    if konect and parsed.facts:
        parsed.facts.weight, parsed.facts.time = (
            title if title in parsed.facts.columns else None for title in "34"
        )
    if konect and konect[1] == "sym":
        parsed.two_way = True
    parsed.directed |= konect[1] == "asym" if konect else bool(_DIRECTED.match(source.start))
    if konect or snap:
        parsed.details["Format"] = f"{'KONECT' if konect else 'SNAP'} edge list"
    promised = int((konect[2] if konect else snap and snap[1]) or 0)
    if promised > len(parsed.first):
        source.tell(
            f"its header promises {promised:,} edges but {len(parsed.first):,} follow, "
            "so it may be cut short."
        )
    if konect and konect[1] == "bip":
        parsed.as_two_kinds(source)
    return parsed


def _says_adjacency_list(source: Source) -> bool:
    """By its name, by the comments that networkx writes, or by a colon after each first name."""
    if source.suffix == ".adjlist" or _NETWORKX_LIST.match(source.start):
        return not re.search(r"^\S+ \{.*\}$", source.start, re.MULTILINE)
    lines = [text for _, text in itertools.islice(source.lines("#%"), 200) if text]
    return len(lines) > 1 and all(map(_OWNER.match, lines))


def _list_delimiter(source: Source) -> str:
    """What separates the names of an adjacency list. The colon in ``Ana: Bo, Cy`` becomes that."""
    lines = [text for _, text in itertools.islice(source.lines("#%"), 200) if text]
    bare = re.sub('"[^"]*"', "", "\n".join(lines))
    delimiter = next((mark for mark in "\t;|," if mark in bare), SPACES)
    if all(map(_OWNER.match, lines)):
        spaced = any(" " in line.partition(":")[0].strip() for line in lines)
        delimiter = "," if spaced and delimiter == SPACES else delimiter
        colon = re.compile(rb"^([^:\n]*+):[ \t]*", re.MULTILINE)
        source.data = source.text = colon.sub(rb"\1" + delimiter.encode(), source.text)
    return delimiter


def _drop_attributes(source: Source) -> bool:
    """Cut the ``{...}`` that networkx writes after each edge. Returns whether it held weights."""
    first = source.first_line("#%")
    if not _ATTRIBUTES.match(first.encode()):
        return False
    source.data = source.text = _ATTRIBUTES.sub(rb"\1", source.text)
    return "'weight'" in first


def _attributes(whole: bytes, table: TextTable, start: int) -> Facts:
    """The values in each ``{...}`` of `whole`, the text of `table` before they were cut."""

    def column(key: bytes) -> Cells:
        value = re.compile(rb"[{ ]'%s': (?:np\.\w+\()?('[^']*'|[^,)}]*)" % key)
        lines = whole.split(b"\n")
        found = (value.search(lines[row.line - 1]) for row in table.rows(start))
        return Cells.of(match[1].strip(b"'").decode() if match else "" for match in found)

    keys = dict.fromkeys(_KEY.findall(whole, 0, 2**20))
    columns = {key.decode(): functools.partial(column, key) for key in keys}
    return Facts(columns, functools.partial(table.place, start))
