"""Other libraries' graphs and tables as labels and numbered edges.

Types are told by their package's name, so that none of those libraries need be installed.
"""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np

from headwater._core.errors import InputError, counted
from headwater._core.notes import note
from headwater._core.types import Ints, Label
from headwater.network._arguments import is_missing

_Numbered = tuple[list[Label], Ints, Ints]
_END_COLUMNS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("node1", "node2"),
    ("u", "v"),
)
_ACCEPTED = (
    "Pass a networkx or igraph graph, a SciPy sparse matrix, a pandas or Polars edge table, "
    "or a list of pairs."
)


def numbered_edges(data: Any, nodes: Iterable[Label] = ()) -> _Numbered:
    """Distinct labels, and both ends of each edge as positions among them."""
    packages = {cls.__module__.partition(".")[0] for cls in type(data).__mro__}
    if "networkx" in packages and hasattr(data, "adj"):
        labels, first, second = _from_pairs(data.edges(), data.nodes)
        weighted = any("weight" in attributes for *_, attributes in data.edges(data=True))
        _note_folding(first, second, directed=data.is_directed(), weighted=weighted)
    elif "igraph" in packages:
        labels, first, second = _from_igraph(data)
        _note_folding(first, second, directed=data.is_directed(), weighted=data.is_weighted())
    elif "scipy" in packages and hasattr(data, "tocoo"):
        labels, first, second = _from_sparse(data)
    else:
        is_table = packages & {"pandas", "polars"} and hasattr(type(data), "columns")
        labels, first, second = _from_pairs(_table_rows(data) if is_table else data, ())
        _note_folding(first, second)
    if extra := list(nodes):
        labels = list(dict.fromkeys([*labels, *extra]))
    _note_twins(labels)
    return labels, first, second


def _note_twins(labels: list[Label]) -> None:
    """Point out a number that is also there as text, as when two columns differ in type."""
    texts = {label for label in labels if isinstance(label, str)}
    numbers = (x for x in labels if isinstance(x, Real)) if 0 < len(texts) < len(labels) else ()
    if twins := [(x, text) for x in numbers if (text := str(x).removesuffix(".0")) in texts]:
        note(
            f"{twins[0][0]!r} and {twins[0][1]!r} are different nodes "
            f"({counted(len(twins), 'such pair')}). If they are one, give the labels one type."
        )


def _from_pairs(pairs: Any, nodes: Iterable[Label]) -> _Numbered:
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
    return list(numbers), flat[0::2], flat[1::2]


def _table_rows(table: Any) -> Iterable[tuple[Label, Label]]:
    if hasattr(type(table), "collect"):
        table = table.collect()
    columns = list(table.columns)
    by_name = {str(column).strip().casefold(): column for column in columns}
    named = [[by_name[a], by_name[b]] for a, b in _END_COLUMNS if a in by_name and b in by_name]
    if not named and len(columns) != 2:
        raise InputError(
            f"Cannot tell which of the columns {columns} hold the two ends of an edge. "
            "Select those two, or name them 'source' and 'target'."
        )
    first, second = named[0] if named else columns
    if columns.count(first) > 1 or columns.count(second) > 1:
        raise InputError(f"The columns {columns} repeat a name. Give each its own.")
    if len(columns) > 2:
        note(f"Took edges from the columns {first!r} and {second!r}; the others are not used.")
    return zip(table[first].to_list(), table[second].to_list(), strict=True)


def _from_igraph(graph: Any) -> _Numbered:
    naming = [key for key in ("name", "_nx_name") if key in graph.vs.attributes()]
    labels = graph.vs[naming[0]] if naming else list(range(graph.vcount()))
    for label, count in Counter(labels).items():
        if count > 1 or is_missing(label):
            raise InputError(
                f"The igraph graph has {count} vertices named {label!r}. Give each its own name."
            )
    ends = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2)
    return labels, ends[:, 0], ends[:, 1]


def _from_sparse(matrix: Any) -> _Numbered:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"An adjacency matrix must be square; this one is {matrix.shape}.")
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    entries.eliminate_zeros()
    if np.isnan(entries.data).any():
        raise InputError("The adjacency matrix holds NaN. Use 0 for no edge.")
    pattern = entries.astype(bool)
    directed = (pattern != pattern.T).nnz > 0
    keep = (entries.row <= entries.col) | directed
    first, second = entries.row[keep], entries.col[keep]
    _note_folding(first, second, directed=directed, weighted=bool((entries.data != 1).any()))
    return list(range(matrix.shape[0])), first, second


def _note_folding(
    first: Ints, second: Ints, *, directed: bool = False, weighted: bool = False
) -> None:
    proper = first != second
    keys = np.minimum(first, second).astype(np.int64) << 32 | np.maximum(first, second)
    keys = np.sort(keys[proper])
    loops, repeats = len(first) - len(keys), int((keys[1:] == keys[:-1]).sum())
    folded = [
        *["ignored edge directions"] * directed,
        *["ignored edge weights"] * weighted,
        *[f"merged {counted(repeats, 'repeated edge')}"] * (repeats > 0),
        *[f"dropped {counted(loops, 'self-loop')}"] * (loops > 0),
    ]
    if folded:
        note(f"Made the network simple and undirected: {', '.join(folded)}.")
