"""A table as a network, whichever way it is laid out."""

from __future__ import annotations

from headwater.io.edges._adjacency import read_matrix
from headwater.io.edges._edge_table import read_adjacency_list, read_edges
from headwater.io.edges._matrix_layout import find_matrix
from headwater.io.edges._parsed import Options, Parsed
from headwater.io.tables._table import Table


def read_table(table: Table, options: Options) -> Parsed:
    if parsed := read_adjacency_list(table, options):
        layout = "adjacency list"
    elif options.format != "edgelist" and (matrix := find_matrix(table, options)):
        parsed, layout = read_matrix(table, matrix), "adjacency matrix"
    else:
        return read_edges(table, options)[0]
    parsed.details = {"Layout": layout, **parsed.details}
    return parsed
