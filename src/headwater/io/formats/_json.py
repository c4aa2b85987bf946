"""Node-link JSON, as networkx, d3, Cytoscape, vis.js, graphology and JGF lay it out."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from typing import Any

from headwater.io.edges._declared import Declared
from headwater.io.edges._edge_columns import named_ends
from headwater.io.edges._parsed import Options, Parsed
from headwater.io.source._source import Source
from headwater.io.tables._header_words import end_columns, is_moment
from headwater.io.tables._names import listed, value_name
from headwater.io.tables._table import Row

_OPENING = re.compile(r'\s*+(//.*+\s*+)?(\{\s*["}]|\[\s*[\[{"\]]|\[[\d\s,]+\]\s*$)')
_SURROGATE = re.compile("[\ud800-\udfff]")
_ID_KEYS = ("id", "key", "_id")
_LABEL_KEYS = ("name", "label")
_WAYS = {"directed": True, "undirected": False}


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


def _layers(item: dict[str, Any]) -> list[dict[str, Any]]:
    """The fields of a node or edge, then those that Cytoscape and graphology nest in it."""
    return [item, *(x for key in ("data", "attributes") if isinstance(x := item.get(key), dict))]


def _first(item: dict[str, Any], keys: Sequence[str]) -> Any:
    """The value for the first of `keys`. Keys differ by case, so ``ID`` is only a last resort."""
    for layer in _layers(item):
        for key in keys:
            if layer.get(key) is not None:
                return layer[key]
    for layer in _layers(item):
        for key in map(str.lower, keys):
            for own, value in layer.items():
                if own.lower() == key and value is not None:
                    return value
    return None


def _values(item: dict[str, Any], but: Sequence[str]) -> dict[str, str]:
    """The plain values of an edge as text."""
    return {
        key: str(value)
        for layer in reversed(_layers(item))
        for key, value in layer.items()
        if key not in but and isinstance(value, str | int | float)
    }


def _own(holder: dict[str, Any], keys: Sequence[str]) -> Any:
    return next((holder[key] for key in keys if holder.get(key) is not None), None)


def _lists(source: Source, top: Any) -> tuple[Any, Any, dict[str, Any]]:
    """The nodes, the edges, and the object that holds them."""
    holder: dict[str, Any] = {}
    while isinstance(top, dict):
        holder = {key.lower(): value for key, value in top.items()} | top
        nodes = _own(holder, ("nodes", "vertices"))
        found = [holder[key] for key in ("links", "edges", "arcs") if holder.get(key)]
        if len(found) > 1:
            raise source.fault("it has two lists of edges. Keep one.")
        if isinstance(nodes, list) and isinstance(rows := holder.get("adjacency"), list):
            if len(rows) != len(nodes) or not all(isinstance(row, list) for row in rows):
                raise source.fault("'adjacency' needs one list for each node. Export it again.")
            pairs = [[u, v, v] for u, row in zip(nodes, rows, strict=True) for v in row]
            return nodes, [x if isinstance(x[1], dict) else x[:2] for x in pairs], holder
        if found or (nodes is not None and {"links", "edges"} & holder.keys()):
            return nodes or [], found[0] if found else [], holder
        inner = _own(holder, ("elements", "graph", "graphs", "network", "data"))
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
        is_node = isinstance(item, dict) and "data" in item and not _has_ends(item)
        (nodes if is_node else edges).append(item)
    return nodes, edges, holder


def _has_ends(item: dict[str, Any]) -> bool:
    """A node may have a source too, such as a citation, but no target."""
    if _first(item, ["source"]) is None:
        return False
    return _first(item, ["target"]) is not None or _first(item, _ID_KEYS) is None


def read(source: Source, options: Options) -> Parsed:
    nodes, edges, holder = _lists(source, load(source))
    if isinstance(nodes, dict):
        nodes = [{**(x if isinstance(x, dict) else {}), "id": key} for key, x in nodes.items()]
    if isinstance(edges, dict):
        edges = list(edges.values())
    if not isinstance(nodes, list) or not isinstance(edges, list):
        raise source.fault("its nodes and edges must be lists. Export it as node-link JSON.")
    graph = Declared(source)
    settings = holder["options"] if isinstance(holder.get("options"), dict) else {}
    way = holder.get("directed", _WAYS.get(str(settings.get("type"))))
    graph.directed = way if isinstance(way, bool) else None
    keys = _end_keys(source, edges, options)
    ends = _ends(source, edges, keys)
    described = [node if isinstance(node, dict) else {"id": node} for node in nodes]
    labels = [_first(fields, _LABEL_KEYS) for fields in described]
    labels = ["" if isinstance(x, dict | list) else name_of(source, x) for x in labels]
    named = [name_of(source, end) for end in ends]
    ids = _ids(source, described, set(named))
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
    for first, second, given in zip(named[0::2], named[1::2], edges, strict=True):
        edge = _third(given) if isinstance(given, list) else given
        values = _values(edge, keys)
        graph.weighted |= any(key.lower() in ("weight", "value") for key in values)
        graph.edge(first, second, None, values, False if edge.get("undirected") is True else None)
    parsed = graph.finish(options)
    parsed.titles = (keys[0], keys[1]) if keys else None
    if not nodes and not options.exact_names:
        parsed.join_accounts(source)
    return parsed


def _third(edge: list[Any]) -> dict[str, Any]:
    """The third value of a list is a weight, as networkx has it, unless it is plainly a time."""
    if edge[2:] and isinstance(edge[2], dict):
        return edge[2]
    return {"time" if is_moment(str(x)) else "weight": x for x in edge[2:]}


def _ids(source: Source, nodes: list[dict[str, Any]], named: set[str]) -> list[str]:
    """Each node's id. If the edges name none of those, but all of its keys, these are the ids."""
    ids = [name_of(source, _first(node, _ID_KEYS)) for node in nodes]
    if named and named.isdisjoint(ids):
        keys = [node.get("key", node.get("_id")) for node in nodes]
        if all(isinstance(key, str) for key in keys) and named <= set(keys):
            return [name_of(source, key) for key in keys]
    return ids


def _end_keys(source: Source, edges: list[Any], options: Options) -> list[str]:
    """The keys of an edge's two ends, if edges are objects."""
    sample = [edge for edge in edges[:200] if isinstance(edge, dict)]
    sample = sample or [edge for edge in edges if isinstance(edge, dict)][:1]
    if options.columns or not sample:
        return list(options.columns or ())
    layers = _layers(sample[0])
    everything = list(dict.fromkeys(key for layer in layers for key in layer))
    plain = [[key for key in layer if key.isalpha() and key.islower()] for layer in layers]
    for keys in (*plain, *map(list, layers), everything):
        rows = [Row(0, [str(_first(edge, [key])) for key in keys[:200]]) for edge in sample]
        if pair := named_ends(keys, rows):
            return [keys[at] for at in pair]
    raise source.fault(
        f"cannot tell which of {listed(everything)} are the ends of an edge. "
        "Name the two with --columns."
    )


def _ends(source: Source, edges: list[Any], keys: list[str]) -> list[Any]:
    """Both ends of each edge in one flat list, as the JSON gives them."""
    ends: list[Any] = []
    for number, edge in enumerate(edges, 1):
        if isinstance(edge, dict):
            ends += (_first(edge, [key]) for key in keys)
        elif isinstance(edge, list) and 2 <= len(edge) <= 3 and not _is_matrix(edges):
            ends += edge[:2]
        else:
            raise source.fault(
                f"edge {number} is not a pair of nodes. Export it as node-link JSON."
            )
    # d3 replaces each end by its whole node.
    naming = (*_ID_KEYS, "index", *_LABEL_KEYS)
    return [_first(end, naming) if isinstance(end, dict) else end for end in ends]


def _is_matrix(rows: list[Any]) -> bool:
    return len(rows) == 3 and all(
        isinstance(row, list) and len(row) == 3 and row[i] == 0 for i, row in enumerate(rows)
    )
