"""GraphML, as Gephi, yEd, igraph, Cytoscape and networkx write it."""

from __future__ import annotations

from headwater.io.edges._declared import Declared
from headwater.io.edges._parsed import Options, Parsed
from headwater.io.source._source import Source
from headwater.io.source._xml import Element, has_root, walk

_LABEL_KEYS = ("name", "label", "NodeLabel")
_WAYS = {"true": True, "1": True, "directed": True, "false": False, "0": False, "undirected": False}


def recognises(source: Source) -> bool:
    return has_root(source, "graphml")


def read(source: Source, options: Options) -> Parsed:
    graph = Declared(source)
    keys: dict[str, str] = {}
    defaults: dict[str, str] = {}

    def visit(element: Element, around: list[Element]) -> None:
        tag, get = element.tag, element.attributes.get
        parent = around[-1].tag if around else ""
        if tag == "key":
            keys[get("id", "")] = get("attr.name", get("id", ""))
            if "default" in element.found and get("for") == "edge":
                defaults[keys[get("id", "")]] = element.found["default"]
        elif tag == "default" and parent == "key":
            around[-1].found[tag] = "".join(element.text)
        elif tag == "data" and around:
            key = keys.get(get("key", ""), get("key", ""))
            found = around[-1].found
            if parent == "edge":
                graph.weighted |= key.lower() == "weight"
                found[key] = "".join(element.text)
            elif parent != "node":
                return
            elif key.lower() in _LABEL_KEYS and (key.islower() or key.lower() not in found):
                found[key.lower()] = "".join(element.text)
        elif tag == "NodeLabel" and element.text:  # yEd keeps the name inside the drawing
            for owner in [outer for outer in around if outer.tag == "node"][-1:]:
                owner.found.setdefault(tag, "".join(element.text))
        elif tag == "node" and parent == "graph":
            label = next(filter(None, map(element.found.get, _LABEL_KEYS)), "")
            graph.node(get("id", ""), label, element.line)
        elif tag == "edge" and parent == "graph":
            way = _WAYS.get(get("directed") or around[-1].attributes.get("edgedefault", ""))
            values = defaults | element.found
            graph.edge(get("source", ""), get("target", ""), element.line, values, way)
        elif tag == "hyperedge":
            raise source.fault("hyperedges cannot be read. Export them as pairs.", element.line)
        elif tag == "graph":
            if parent == "graphml" and around[-1].found:
                raise source.fault("a second graph begins. Save each on its own.", element.line)
            if parent == "graphml":
                around[-1].found["graph"] = "seen"

    walk(source, visit)
    return graph.finish(options)
