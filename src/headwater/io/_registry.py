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
    "xlsx": Format("Excel workbook", "_workbook", ("columns", "header", "sheet")),
    "parquet": Format("Parquet", "_parquet", ("columns",)),
    "graphml": Format("GraphML", "_graphml", ("node_names",)),
    "gexf": Format("GEXF", "_gexf", ("node_names",)),
    "json": Format("node-link JSON", "_json", ("node_names", "columns")),
    "gml": Format("GML", "_gml", ("node_names",)),
    "pajek": Format("Pajek", "_pajek", ("node_names",)),
    "mtx": Format("MatrixMarket", "_matrix_market"),
    "dimacs": Format("DIMACS", "_dimacs"),
    "metis": Format("METIS", "_metis"),
    "edgelist": Format("edge list", "_edge_list", ("columns", "header", "delimiter")),
    "matrix": Format("adjacency matrix", "_edge_list", ("header", "delimiter")),
}
ALIASES = {
    **dict.fromkeys(("csv", "tsv", "txt", "edges", "edge-list", "snap", "konect"), "edgelist"),
    "excel": "xlsx",
    "net": "pajek",
    "matrixmarket": "mtx",
    "matrix-market": "mtx",
    "adjacency": "matrix",
    "node-link": "json",
}
