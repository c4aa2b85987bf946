"""GraphML, as Gephi, yEd, igraph, Cytoscape and networkx write it."""

from __future__ import annotations

from headwater.io.edges._declared import Declared
from headwater.io.edges._parsed import Options, Parsed
from headwater.io.formats._xml import Element, has_root, walk
from headwater.io.source._source import Source

_LABEL_KEYS = ("name", "label", "NodeLabel")


def recognises(source: Source) -> bool:
    return has_root(source, "graphml")


def read(source: Source, options: Options) -> Parsed:
    graph = Declared(source)
    keys: dict[str, str] = {}

    def visit(element: Element, around: list[Element]) -> None:
        tag, get = element.tag, element.attributes.get
        parent = around[-1].tag if around else ""
        if tag == "key":
            keys[get("id", "")] = get("attr.name", get("id", "")).lower()
        elif tag == "data" and around:
            key = keys.get(get("key", ""), get("key", ""))
            graph.weighted |= parent == "edge" and key == "weight"
            if parent == "node" and key in _LABEL_KEYS:
                around[-1].found[key] = "".join(element.text)
        elif tag == "NodeLabel" and element.text:  # yEd keeps the name inside the drawing
            for owner in [outer for outer in around if outer.tag == "node"][-1:]:
                owner.found.setdefault(tag, "".join(element.text))
        elif tag == "node" and parent == "graph":
            label = next(filter(None, map(element.found.get, _LABEL_KEYS)), "")
            graph.node(get("id", ""), label, element.line)
        elif tag == "edge" and parent == "graph":
            graph.edge(get("source", ""), get("target", ""), element.line)
            graph.directed |= get("directed") == "true"
        elif tag == "hyperedge":
            raise source.fault("hyperedges cannot be read. Export them as pairs.", element.line)
        elif tag == "graph":
            graph.directed |= get("edgedefault") == "directed"
            if parent == "graphml" and around[-1].found:
                raise source.fault("a second graph begins. Save each on its own.", element.line)
            if parent == "graphml":
                around[-1].found["graph"] = "seen"

    walk(source, visit)
    return graph.finish(options)
