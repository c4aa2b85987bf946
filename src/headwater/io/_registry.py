"""The network formats, in the order in which a file is tried against them.

A format is a module with ``recognises(source)``, which judges by content, and
``read(source, options)``. This module imports none of them, so that ``--help`` is quick.
"""

from __future__ import annotations

from typing import NamedTuple


class Format(NamedTuple):
    """`options` are the overrides that mean something for this format."""

    title: str
    module: str
    options: tuple[str, ...] = ()


FORMATS = {
    "xlsx": Format("Excel workbook", "formats._workbook", ("columns", "header", "sheet")),
    "parquet": Format("Parquet", "formats._parquet", ("columns",)),
    "graphml": Format("GraphML", "formats._graphml", ("node_names",)),
    "gexf": Format("GEXF", "formats._gexf", ("node_names",)),
    "json": Format("node-link JSON", "formats._json", ("node_names", "columns")),
    "gml": Format("GML", "formats._gml", ("node_names",)),
    "pajek": Format("Pajek", "formats._pajek", ("node_names",)),
    "dl": Format("UCINET DL", "formats._ucinet"),
    "gdf": Format("GDF", "formats._gdf", ("node_names",)),
    "mtx": Format("MatrixMarket", "formats._matrix_market"),
    "dimacs": Format("DIMACS", "formats._dimacs"),
    "metis": Format("METIS", "formats._metis"),
    "edgelist": Format("edge list", "formats._edge_list", ("columns", "header", "delimiter")),
    "matrix": Format("adjacency matrix", "formats._edge_list", ("header", "delimiter")),
    "adjlist": Format("adjacency list", "formats._edge_list", ("header", "delimiter")),
}
ALIASES = {
    **dict.fromkeys(("csv", "tsv", "txt", "edges", "edge-list", "snap", "konect"), "edgelist"),
    "excel": "xlsx",
    "net": "pajek",
    "ucinet": "dl",
    "adjacency-list": "adjlist",
    "matrixmarket": "mtx",
    "matrix-market": "mtx",
    "adjacency": "matrix",
    "node-link": "json",
}
