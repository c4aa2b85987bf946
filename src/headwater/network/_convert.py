"""Other libraries' graphs and tables as labels and numbered edges.

Types are told by their package's name, so that none of those libraries need be installed.
"""

from __future__ import annotations

import functools
import itertools
import os
from collections import Counter
from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np

from headwater._core.errors import InputError, counted
from headwater._core.notes import note
from headwater._core.types import Label
from headwater.network._arguments import is_missing
from headwater.network._edges import Edges
from headwater.network._frames import edge_columns, index_levels, is_adjacency

_EXACT_FLOATS = 2**53
_ACCEPTED = (
    "Pass a networkx or igraph graph, a SciPy sparse matrix, a pandas or Polars edge table, "
    "or a list of pairs."
)


def numbered_edges(data: Any, nodes: Iterable[Label] = ()) -> Edges:
    """The edges of `data` as they were given, among its nodes and `nodes`."""
    packages = {cls.__module__.partition(".")[0] for cls in type(data).__mro__}
    if "networkx" in packages and hasattr(data, "adj"):
        edges = _from_networkx(data)
    elif "igraph" in packages:
        edges = _from_igraph(data)
    elif "scipy" in packages and hasattr(data, "tocoo"):
        edges = _from_sparse(data)
    elif packages & {"pandas", "polars"} and _is_table(data):
        edges = _from_table(data)
    else:
        edges = _from_pairs(data, ())
    if extra := list(nodes):
        edges.labels = list(dict.fromkeys([*edges.labels, *extra]))
    _note_twins(edges.labels)
    if rounded := [x for x in edges.labels if isinstance(x, float) and abs(x) > _EXACT_FLOATS]:
        note(
            f"Labels such as {rounded[0]!r} are floats, which have rounded their last digits, so "
            "different people may be one node. Read the ids again as text."
        )
    return edges


def _note_twins(labels: list[Label]) -> None:
    """Point out a number that is also there as text, as when two columns differ in type."""
    texts = {label for label in labels if isinstance(label, str)}
    numbers = (x for x in labels if isinstance(x, Real)) if 0 < len(texts) < len(labels) else ()
    if twins := [(x, text) for x in numbers if (text := str(x).removesuffix(".0")) in texts]:
        note(
            f"{twins[0][0]!r} and {twins[0][1]!r} are different nodes "
            f"({counted(len(twins), 'such pair')}). If they are one, give the labels one type."
        )


def _from_pairs(pairs: Any, nodes: Iterable[Label]) -> Edges:
    if isinstance(pairs, str | bytes | os.PathLike):
        raise InputError(f"{pairs!r} is not a network. To read a file, call read_network on it.")
    if isinstance(pairs, dict) or not isinstance(pairs, Iterable):
        raise InputError(f"Cannot make a network from a {type(pairs).__name__}. {_ACCEPTED}")
    if isinstance(pairs, np.ndarray):
        if pairs.ndim != 2 or pairs.shape[1] != 2:
            raise InputError(
                f"An array of edges needs two columns, not the shape {pairs.shape}. "
                "For an adjacency matrix, pass scipy.sparse.csr_array(matrix)."
            )
        pairs = pairs.tolist()
    numbers = {node: number for number, node in enumerate(nodes)}
    ends: list[int] = []
    for row, pair in enumerate(pairs, 1):
        try:
            u, v = () if isinstance(pair, str | bytes) else pair  # type: ignore[misc]
            ends += numbers.setdefault(u, len(numbers)), numbers.setdefault(v, len(numbers))
        except (TypeError, ValueError):
            raise InputError(f"Edge {row} is {pair!r}, not a pair of labels. {_ACCEPTED}") from None
    for label, number in numbers.items():
        if is_missing(label):
            where = f"Edge {ends.index(number) // 2 + 1}" if number in ends else "A node"
            raise InputError(f"{where} has the missing value {label!r} for a label. Fill it in.")
    flat = np.array(ends, np.int32)
    return Edges(list(numbers), flat[0::2], flat[1::2])


def _from_networkx(graph: Any) -> Edges:
    edges = _from_pairs(graph.edges(), graph.nodes)
    rows = [attributes for _, _, attributes in graph.edges(data=True)]

    def values(name: Any) -> list[Any]:
        return [attributes.get(name) for attributes in rows]

    names = dict.fromkeys(itertools.chain.from_iterable(rows))
    edges.attributes = {name: functools.partial(values, name) for name in names}
    edges.directed = graph.is_directed()
    return edges


def _is_table(data: Any) -> bool:
    """Whether `data` has columns, or is a pandas Series that is not simply one of pairs."""
    if hasattr(type(data), "columns"):
        return True
    return bool(index_levels(data)) and not all(isinstance(x, tuple | list) for x in data)


def _from_table(table: Any) -> Edges:
    if not hasattr(type(table), "collect") and hasattr(table, "columns") and is_adjacency(table):
        from scipy.sparse import coo_array

        edges = _from_sparse(coo_array(table[list(table.index)].to_numpy(np.float64)))
        edges.labels = table.index.to_list()
        return edges
    columns, ends = edge_columns(table)
    edges = _from_pairs(zip(*(columns.pop(end).to_list() for end in ends), strict=True), ())
    edges.attributes = {name: functools.partial(_values, x) for name, x in columns.items()}
    edges.titles = ends
    return edges


def _values(column: Any) -> Any:
    """An array, or a list where an array would lose a time zone."""
    zoned = getattr(column.dtype, "tz", None) or getattr(column.dtype, "time_zone", None)
    return column.to_list() if zoned else column.to_numpy()


def _vertex_labels(graph: Any) -> list[Label]:
    """Names, else the ids that igraph's GraphML reader keeps, else positions."""
    known, places = graph.vs.attributes(), list(range(graph.vcount()))
    naming = [key for key in ("name", "_nx_name") if key in known]
    labels: list[Label] = graph.vs[naming[0]] if naming else places
    if "id" in known and (not naming or len(set(labels) - {None, ""}) < len(labels)):
        ids = graph.vs["id"]
        if all(isinstance(x, str) and x for x in ids) and len(set(ids)) == len(ids):
            return [*places] if ids == list(map(str, places)) else ids
    for key in ("label", "id"):
        if not naming and key in known and graph.vs[key] not in (places, list(map(str, places))):
            note(f"Nodes are numbered from 0. To name them by {key}, set vs['name'] = vs[{key!r}].")
            break
    return labels


def _from_igraph(graph: Any) -> Edges:
    labels = _vertex_labels(graph)
    for label, count in Counter(labels).items():
        if count > 1 or is_missing(label):
            raise InputError(
                f"The igraph graph has {count} vertices named {label!r}. Give each its own name."
            )
    ends = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2)
    attributes = {
        x: functools.partial(graph.es.get_attribute_values, x) for x in graph.es.attributes()
    }
    return Edges(labels, ends[:, 0], ends[:, 1], graph.is_directed(), attributes)


def _from_sparse(matrix: Any) -> Edges:
    """A matrix is directed unless it is symmetric. Its rows are where the edges start."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"An adjacency matrix must be square; this one is {matrix.shape}.")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    if np.isnan(entries.data).any():
        raise InputError("The adjacency matrix holds NaN. Use 0 for no edge.")
    directed = False
    if (entries != entries.T).nnz:  # by more than rounding?
        exact = abs(entries).astype(np.float64)
        directed = bool((abs(exact - exact.T) > 1e-9 * exact).nnz)
    keep = (entries.row <= entries.col) | directed
    edges = Edges(list(range(matrix.shape[0])), entries.row[keep], entries.col[keep], directed)
    if (entries.data != 1).any():
        edges.attributes = {"weight": lambda: entries.data[keep]}
    return edges
