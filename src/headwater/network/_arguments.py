"""A user's collections of nodes and edges as lists, refusing what would be misread as one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from headwater._core.errors import InputError
from headwater._core.types import Edge, Label
from headwater.network._frames import index_levels
from headwater.network._titles import weight_titles


def is_missing(label: Any) -> bool:
    return label is None or type(label).__name__ == "NAType" or label != label


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def node_list(name: str, nodes: Any) -> list[Label]:
    """The labels in `nodes`, the argument called `name`."""
    if not _is_collection(nodes):
        raise InputError(
            f"{name} must be a collection of node labels, such as ['a', 'b']; got {nodes!r}."
            + " To read a file, call read_infected on it." * (name == "infected")
        )
    # The nodes of a networkx graph are both a mapping and a set.
    has_values = isinstance(nodes, Mapping) and not isinstance(nodes, Set)
    if has_values or hasattr(type(nodes), "columns"):
        raise InputError(
            f"{name} must be a collection of node labels, not a {type(nodes).__name__}, which "
            "may also list nodes that are not meant. Select the labels and pass those."
        )
    if (
        index_levels(nodes)
        and nodes.dtype.kind in "biuf"
        and (nodes.name is None or weight_titles([nodes.name]))
        and any(nodes.index.names)
    ):
        raise InputError(
            f"{name} is a Series of counts, whose labels are in its index. Pass its .index, "
            "or its .tolist() if the values are the labels."
        )
    listed = list(nodes.tolist() if isinstance(nodes, np.ndarray) else nodes)
    if len(listed) > 2 and all(isinstance(node, bool | np.bool_) for node in listed):
        raise InputError(f"{name} is a mask of True and False. Pass the nodes' labels instead.")
    return listed


def new_nodes(name: str, nodes: Any) -> list[Label]:
    """`node_list` for labels that a network is to gain."""
    listed = node_list(name, nodes)
    for node in listed:
        try:
            hash(node)
        except TypeError:
            raise InputError(f"{name} holds {node!r}. A label must be hashable.") from None
        if is_missing(node):
            raise InputError(f"{name} holds the missing value {node!r}. Leave it out.")
    return listed


def edge_list(name: str, edges: Any) -> list[Edge]:
    """The pairs in `edges`, the argument called `name`."""
    wanted = f"{name} must be a collection of node pairs, such as [('a', 'b')]"
    if not _is_collection(edges):
        raise InputError(f"{wanted}; got {edges!r}.")
    pairs = []
    for edge in edges:
        ends = tuple(edge) if _is_collection(edge) else ()
        if len(ends) != 2:
            raise InputError(f"{wanted}; it holds {edge!r}.")
        pairs.append((ends[0], ends[1]))
    return pairs
