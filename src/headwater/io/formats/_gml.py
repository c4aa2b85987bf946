"""GML. Published files repeat edges and labels and hold accents, all of which networkx refuses."""

from __future__ import annotations

import re
from collections.abc import Iterator

from headwater.io.edges._declared import Declared
from headwater.io.edges._parsed import Options, Parsed
from headwater.io.source import _limits
from headwater.io.source._source import Source
from headwater.io.tables._names import shown, spelled_out

_OPENING = re.compile(
    r'(?:\s|#.*+|[a-z]++\s++(?:"[^"]*+"|[\d.]++)|creator.*+)*+graph\s*+\[', re.IGNORECASE
)
_TOKEN = re.compile(r'\n|#.*|"(?:[^"\\]++|\\"(?![ \t]*[\n\]])|\\)*+"|[\[\]"]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.:-]*")
_NAMING = ("id", "label", "name")


def recognises(source: Source) -> bool:
    return bool(_OPENING.match(source.start))


def _tokens(source: Source) -> Iterator[tuple[int, str]]:
    line = 1
    for match in _TOKEN.finditer(source.text.decode()):
        token = match[0]
        if token == '"':
            raise source.fault("a quote is never closed. Close it.", line)
        if token[0] not in "\n#":
            yield line, token
        line += token.count("\n")


def _value(token: str) -> str:
    if token[0] != '"':
        return token.removesuffix(".0")
    return spelled_out(token[1:-1].replace('\\"', '"'), named=True)


def read(source: Source, options: Options) -> Parsed:
    graph = Declared(source)
    blocks: list[tuple[str, int, dict[str, str]]] = [("", 0, {})]
    graphs = 0
    nodes: list[tuple[int, dict[str, str]]] = []
    tokens = _tokens(source)
    for line, key in tokens:
        if key == "]" and len(blocks) > 1:
            kind, opened, values = blocks.pop()
            get = (values := _with_lower_keys(values)).get
            if kind == "graph" and len(blocks) == 1:
                graph.directed, graphs = get("directed") == "1", graphs + 1
                if graphs > 1:
                    raise source.fault("a second graph begins. Save each on its own.", opened)
            elif kind == "node" and blocks[-1][0] == "graph":
                nodes.append((opened, {x: values[x] for x in _NAMING if x in values}))
            elif kind == "edge" and blocks[-1][0] == "graph":
                graph.edge(values.pop("source", ""), values.pop("target", ""), opened, values)
                graph.weighted |= "weight" in values or "value" in values
            continue
        _, value = next(tokens, (line, "]"))
        if value == "]" or not _KEY.fullmatch(key):
            raise source.fault(
                f"expected a GML key and its value at {shown(key)}. Mend the line.", line
            )
        if value != "[":
            blocks[-1][2].setdefault(key, _value(value))
        elif len(blocks) > _limits.MOST_DEPTH:
            raise source.fault("the brackets are nested too deeply. Export it again.", line)
        else:
            blocks.append((key.lower(), line, {}))
    if len(blocks) > 1:
        raise source.fault(
            "this bracket is never closed, so the file may be cut short. Get it again.",
            blocks[-1][1],
        )
    # networkx writes each node as its label, so a name is only a fact about it. To igraph the
    # name is the node, and a label that repeats the id says nothing.
    numbered = all(node.get("label", "") == node.get("id") for _, node in nodes)
    for opened, node in nodes:
        label = (numbered and node.get("name")) or node.get("label") or node.get("name", "")
        graph.node(node.get("id", label), label, opened)
    by_igraph = "igraph" in _with_lower_keys(blocks[0][2]).get("creator", "")
    return graph.finish(options, by_id=numbered and not by_igraph)


def _with_lower_keys(values: dict[str, str]) -> dict[str, str]:
    """Keys differ by case, so ``Label`` serves only where there is no ``label``."""
    exact = {key: value for key, value in values.items() if key.islower()}
    return {key.lower(): value for key, value in values.items()} | exact
