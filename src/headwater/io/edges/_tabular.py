"""A table as a network, whichever way it is laid out."""

from __future__ import annotations

from headwater.io.edges._adjacency import read_matrix
from headwater.io.edges._edge_table import read_edges
from headwater.io.edges._matrix_layout import find_matrix
from headwater.io.edges._parsed import Options, Parsed
from headwater.io.tables._table import Table


def read_table(table: Table, options: Options) -> Parsed:
    if matrix := find_matrix(table, options):
        parsed = read_matrix(table, matrix)
        parsed.details = {"Layout": "adjacency matrix", **parsed.details}
        return parsed
    return read_edges(table, options)[0]
