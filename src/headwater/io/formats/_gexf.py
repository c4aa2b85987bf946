"""GEXF, Gephi's own format, in any version."""

from __future__ import annotations

import contextlib

from headwater.io.edges._declared import Declared
from headwater.io.edges._parsed import Options, Parsed
from headwater.io.source._source import Source
from headwater.io.source._xml import Element, has_root, walk

_WAYS = {"directed": True, "undirected": False, "mutual": False}


def recognises(source: Source) -> bool:
    return has_root(source, "gexf")


def read(source: Source, options: Options) -> Parsed:
    graph = Declared(source)
    titles: dict[str, str] = {}
    spells: list[dict[str, str]] = []
    open_ended = changes = False

    def visit(element: Element, around: list[Element]) -> None:
        nonlocal open_ended, changes
        tag, get = element.tag, element.attributes.get
        edge = around[-2] if len(around) > 1 and around[-2].tag == "edge" else None
        if tag == "node":
            graph.node(get("id", ""), get("label", ""), element.line)
        elif tag == "attribute" and around and around[-1].attributes.get("class") == "edge":
            titles[get("id", "")] = get("title", get("id", ""))
        elif tag == "attvalue" and edge:
            key = get("for", get("id", ""))
            edge.found[titles.get(key, key)] = get("value", "")
        elif tag in ("spell", "slice") and edge:
            spells.append(_when(element))
        elif tag == "edge":
            values = {"weight": "1"} | element.found
            values["weight"] = get("weight") or values["weight"]
            graph.weighted |= "weight" in element.attributes
            if len(spells) > 1 and "weight" in element.attributes:
                with contextlib.suppress(ValueError):
                    values["weight"] = str(float(values["weight"]) / len(spells))
            for when in spells or [_when(element)]:
                open_ended |= len(when) == 1
                way = _WAYS.get(get("type", ""))
                graph.edge(get("source", ""), get("target", ""), element.line, values | when, way)
            spells.clear()
        elif tag == "graph":
            graph.directed = _WAYS.get(get("defaultedgetype", ""))
            changes = get("mode") == "dynamic"

    walk(source, visit)
    parsed = graph.finish(options)
    if changes:
        source.tell("the network changes over time; every edge it ever has is kept.")
    if parsed.facts and open_ended:
        parsed.facts.untimed = True  # an edge that lasts from its start on is no dated contact
    return parsed


def _when(element: Element) -> dict[str, str]:
    get = element.attributes.get
    ends = {x: get(x) or get(f"{x}open") or get("timestamp") for x in ("start", "end")}
    return {side: time for side, time in ends.items() if time}
