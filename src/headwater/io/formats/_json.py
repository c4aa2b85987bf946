"""Node-link JSON, as networkx, d3, Cytoscape, vis.js, graphology and JGF lay it out."""

from __future__ import annotations

import json
import re
from typing import Any

from headwater.io.edges._declared import Declared
from headwater.io.edges._parsed import Options, Parsed
from headwater.io.source._source import Source
from headwater.io.tables._header_words import end_columns
from headwater.io.tables._names import listed, value_name

_OPENING = re.compile(r'\s*+(//.*+\s*+)?(\{\s*["}]|\[\s*[\[{"\]]|\[[\d\s,]+\]\s*$)')
_SURROGATE = re.compile("[\ud800-\udfff]")
_ID_KEYS = ("id", "key", "_id")
_LABEL_KEYS = ("name", "label")


def recognises(source: Source) -> bool:
    return bool(_OPENING.match(source.start))


def load(source: Source) -> Any:
    """The JSON value, or the list of them if there is one on each line."""
    text = source.text.decode()
    try:
        try:
            return json.loads(text)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            return json.loads("[" + re.sub(r"(?<=[}\]])[ \t]*\n(?=\s*[\[{])", ",\n", text) + "]")
    except json.JSONDecodeError as error:
        raise source.fault(
            f"the JSON is broken at column {error.colno} ({error.msg}). Mend it.",
            error.lineno,
        ) from None
    except (RecursionError, ValueError):
        raise source.fault("the JSON nests too deeply or holds a vast number. Mend it.") from None


def name_of(source: Source, value: Any) -> str:
    """A JSON value as a name. A list is a tuple that networkx wrote."""
    if isinstance(value, list) and not any(isinstance(part, list | dict) for part in value):
        value = tuple(value)
    if isinstance(value, list | dict) or _SURROGATE.search(name := value_name(value)):
        raise source.fault("a node's id is neither text nor a number. Correct it.")
    return name


def _fields(item: dict[str, Any]) -> dict[str, Any]:
    """The fields of a node or edge, with those that Cytoscape and graphology nest."""
    fields: dict[str, Any] = {}
    for part in (item.get("attributes"), item.get("data"), item):
        if isinstance(part, dict):
            fields |= {key.lower(): value for key, value in part.items()}
    return fields


def _first(fields: dict[str, Any], keys: tuple[str, ...]) -> Any:
    return next((fields[key] for key in keys if fields.get(key) is not None), None)


def _lists(source: Source, top: Any) -> tuple[Any, Any, dict[str, Any]]:
    """The nodes, the edges, and the object that holds them."""
    holder: dict[str, Any] = {}
    while isinstance(top, dict):
        holder = {key.lower(): value for key, value in top.items()}
        nodes = _first(holder, ("nodes", "vertices"))
        found = [holder[key] for key in ("links", "edges", "arcs") if holder.get(key)]
        if len(found) > 1:
            raise source.fault("it has two lists of edges. Keep one.")
        if isinstance(nodes, list) and isinstance(rows := holder.get("adjacency"), list):
            if len(rows) != len(nodes) or not all(isinstance(row, list) for row in rows):
                raise source.fault("'adjacency' needs one list for each node. Export it again.")
            return nodes, [[u, v] for u, row in zip(nodes, rows, strict=True) for v in row], holder
        if found or (nodes is not None and {"links", "edges"} & holder.keys()):
            return nodes or [], found[0] if found else [], holder
        inner = _first(holder, ("elements", "graph", "graphs", "network", "data"))
        if not inner:
            all_lists = top and all(isinstance(row, list) for row in top.values())
            if all_lists and nodes is None and end_columns(list(top)) is None:
                source.tell("read each key as a node, and its list as the node's neighbours.")
                return list(top), [[u, v] for u, row in top.items() for v in row], {}
            raise source.fault(
                f"found no 'links' or 'edges' among the keys {listed(list(top))}. "
                "Export the network as node-link JSON."
            )
        if inner is holder.get("graphs") and isinstance(inner, list):
            if len(inner) > 1:
                raise source.fault("it holds several graphs. Save each on its own.")
            inner = inner[0]
        top = inner
    if not isinstance(top, list):
        raise source.fault("it holds no list of edges. Export the network as node-link JSON.")
    nodes = []
    edges: list[Any] = []
    for item in top:  # Cytoscape mixes both in one list
        is_node = isinstance(item, dict) and "data" in item and "source" not in _fields(item)
        (nodes if is_node else edges).append(item)
    return nodes, edges, holder


def read(source: Source, options: Options) -> Parsed:
    nodes, edges, holder = _lists(source, load(source))
    if isinstance(nodes, dict):
        nodes = [{**(x if isinstance(x, dict) else {}), "id": key} for key, x in nodes.items()]
    if isinstance(edges, dict):
        edges = list(edges.values())
    if not isinstance(nodes, list) or not isinstance(edges, list):
        raise source.fault("its nodes and edges must be lists. Export it as node-link JSON.")
    graph = Declared(source)
    graph.directed = holder.get("directed") is True
    ends = _ends(source, edges, options, graph)
    described = [_fields(node) if isinstance(node, dict) else {"id": node} for node in nodes]
    labels = [_first(fields, _LABEL_KEYS) for fields in described]
    labels = ["" if isinstance(x, dict | list) else name_of(source, x) for x in labels]
    ids = [name_of(source, _first(fields, _ID_KEYS)) for fields in described]
    named = [name_of(source, end) for end in ends]
    positions = bool(nodes) and all(type(end) is int and 0 <= end < len(nodes) for end in ends)
    places = list(map(str, range(len(nodes))))
    if not any(ids):
        by_label = any(labels) and not positions and (len(set(named) & set(labels)) > 0)
        if by_label and len(set(labels)) < len(labels):
            raise source.fault("two nodes have the same name. Give each its own.")
        ids = labels if by_label else places
    elif set(named) <= set(ids):
        if positions and ends and any(ids[end] != str(end) for end in ends):
            source.tell("took the numbers in its links as node ids, not as list positions.")
    elif positions:
        source.tell("took the numbers in its links as positions in the list of nodes.")
        named = [ids[end] for end in ends]
    elif set(named) <= set(labels) and len(set(labels)) == len(labels):
        ids = labels
    for name, label in zip(ids, labels, strict=True):
        graph.node(name, label)
    for first, second in zip(named[0::2], named[1::2], strict=True):
        graph.edge(first, second)
    return graph.finish(options)


def _ends(source: Source, edges: list[Any], options: Options, graph: Declared) -> list[Any]:
    """Both ends of each edge in one flat list, as the JSON gives them."""
    ends: list[Any] = []
    keys = [key.lower() for key in options.columns or ()]
    for number, edge in enumerate(edges, 1):
        if isinstance(edge, dict):
            fields = _fields(edge)
            if not keys:
                if (pair := end_columns(list(fields))) is None:
                    raise source.fault(
                        f"cannot tell which of {listed(list(fields))} are the ends of an edge. "
                        "Name the two with --columns."
                    )
                keys = [list(fields)[at] for at in pair]
            ends += map(fields.get, keys)
            graph.weighted |= "weight" in fields or "value" in fields
        elif isinstance(edge, list) and 2 <= len(edge) <= 3 and not _is_matrix(edges):
            ends += edge[:2]
            graph.weighted |= len(edge) == 3
        else:
            raise source.fault(
                f"edge {number} is not a pair of nodes. Export it as node-link JSON."
            )
    # d3 replaces each end by its whole node.
    return [
        _first(_fields(end), (*_ID_KEYS, "index", *_LABEL_KEYS)) if isinstance(end, dict) else end
        for end in ends
    ]


def _is_matrix(rows: list[Any]) -> bool:
    return len(rows) == 3 and all(
        isinstance(row, list) and len(row) == 3 and row[i] == 0 for i, row in enumerate(rows)
    )
