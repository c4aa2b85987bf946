"""GEXF, Gephi's own format, in any version."""

from __future__ import annotations

from headwater.io.edges._declared import Declared
from headwater.io.edges._parsed import Options, Parsed
from headwater.io.formats._xml import Element, has_root, walk
from headwater.io.source._source import Source


def recognises(source: Source) -> bool:
    return has_root(source, "gexf")


def read(source: Source, options: Options) -> Parsed:
    graph = Declared(source)

    def visit(element: Element, around: list[Element]) -> None:
        get = element.attributes.get
        if element.tag == "node":
            graph.node(get("id", ""), get("label", ""), element.line)
        elif element.tag == "edge":
            graph.edge(get("source", ""), get("target", ""), element.line)
            graph.directed |= get("type") == "directed"
            graph.weighted |= "weight" in element.attributes
        elif element.tag == "graph":
            graph.directed |= get("defaultedgetype") == "directed"
            if get("mode") == "dynamic":
                source.tell("the network changes over time; every edge it ever has is kept.")

    walk(source, visit)
    return graph.finish(options)
