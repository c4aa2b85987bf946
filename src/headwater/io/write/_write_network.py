"""A Network as a file."""

from __future__ import annotations

import os
import re
from typing import Any

import numpy as np

from headwater._core.errors import InputError, counted, unknown
from headwater._core.notes import note
from headwater.io.edges._several import in_one_cell
from headwater.io.tables._identity import EXACT_NAMES, same_accounts
from headwater.io.tables._table import HEAD_ROWS, Row
from headwater.io.write._exact import file_names, quoted, suffix_of, write_text
from headwater.network import Network, as_network, graph_of

_DELIMITERS = {"csv": ",", "tsv": "\t", "edgelist": " "}
_FORMATS = (*_DELIMITERS, "graphml")
_SUFFIXES = {"": "csv", ".txt": "edgelist", ".edges": "edgelist"}
_SUFFIXES |= {f".{name}": name for name in _FORMATS}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_XML_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\n": "&#10;", "\t": "&#9;"}
)
_MAY_CHANGE = re.compile(r"[@,;|\n\[{(]")
_ROWS_AT_ONCE = 2**16


def write_network(network: Any, path: str | os.PathLike[str], *, format: str | None = None) -> None:
    """Write a network so that `read_network` gives the same nodes and edges, with text labels.

    Parameters
    ----------
    network : Network, graph, matrix, table or list of pairs
        Who is in contact with whom.
    path : str or path
        The file, which is written whole or not at all. A final ``.gz`` compresses it.
    format : {"csv", "tsv", "edgelist", "graphml"}, optional
        By default the extension of `path` decides. An edgelist is separated by spaces.

    Notes
    -----
    In a list of edges, an isolated node stands as a row with its name twice.

    Examples
    --------
    >>> import headwater as hw
    >>> hw.write_network([(1, 2), (2, 3)], "ties.csv")
    >>> hw.read_network("ties.csv").edges
    [('1', '2'), ('2', '3')]
    """
    chosen = output_format(path, format)
    write_text(path, network_text(as_network(network), chosen))


def output_format(path: str | os.PathLike[str], format: str | None = None) -> str:
    """The format in which `path` would be written, or an error if there is none."""
    if format is None and (format := _SUFFIXES.get(suffix_of(path))) is None:
        raise InputError(
            f"Cannot write a network to {os.fspath(path)}. End the name in one of "
            f"{', '.join(filter(None, _SUFFIXES))}."
        )
    if format not in _FORMATS:
        raise unknown("output format", format, _FORMATS)
    return format


def network_text(network: Network, format: str = "csv") -> str:
    """What `write_network` puts in the file."""
    names = file_names(network)
    return _graphml(network, names) if format == "graphml" else _edge_list(network, names, format)


def _lines(network: Network, lefts: list[str], rights: list[str]) -> list[str]:
    """Blocks of text in which each edge is its first node's left part and its second's right."""
    edges = graph_of(network).edges()
    return [
        "".join([lefts[u] + rights[v] for u, v in edges[at : at + _ROWS_AT_ONCE].tolist()])
        for at in range(0, len(edges), _ROWS_AT_ONCE)
    ]


def _edge_list(network: Network, names: list[str], format: str) -> str:
    delimiter = _DELIMITERS[format]
    cells = list(map(quoted, names))
    lefts, rights = [cell + delimiter for cell in cells], [cell + "\n" for cell in cells]
    alone = np.flatnonzero(graph_of(network).degrees() == 0).tolist()
    if alone:
        note(f"Wrote {counted(len(alone), 'isolated node')} as rows that name the node twice.")
    body = "".join([*_lines(network, lefts, rights), *(lefts[v] + rights[v] for v in alone)])
    header = f"source{delimiter}target\n"
    if "source" in names and "target" in names:  # that edge must not look like a second header
        body = re.sub(
            f'("[^"]*")|^{header}', lambda m: m[1] or f"target{delimiter}source\n", body, flags=re.M
        )
    return (
        EXACT_NAMES * _would_change(network, names, alone)
        + "# " * (format == "edgelist")
        + header
        + body
    )


def _would_change(network: Network, names: list[str], alone: list[int]) -> bool:
    """Whether a reader would join two of `names` as one account, or split one as a list."""
    if not _MAY_CHANGE.search("".join(names)):
        return False
    pairs = [*graph_of(network).edges()[:HEAD_ROWS].tolist(), *([node, node] for node in alone)]
    body = [Row(0, [names[u], names[v]]) for u, v in pairs[: HEAD_ROWS - 1]]
    handles = [[name] for name in names if name[0] == "@"]
    return bool(same_accounts([*handles, names]) or in_one_cell(None, body, (0, 1)))


def _graphml(network: Network, names: list[str]) -> str:
    if bad := next(filter(_NOT_IN_XML.search, names), None):
        raise InputError(f"GraphML cannot hold the control character in {bad!r}. Write CSV.")
    ids = [name.translate(_XML_ESCAPES) for name in names]
    lefts, rights = [f'    <edge source="{x}"' for x in ids], [f' target="{x}"/>\n' for x in ids]
    return "".join(
        [
            '<?xml version="1.0" encoding="UTF-8"?>\n',
            '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n',
            '  <key id="label" for="node" attr.name="label" attr.type="string"/>\n',
            '  <graph edgedefault="undirected">\n',
            *(f'    <node id="{x}"><data key="label">{x}</data></node>\n' for x in ids),
            *_lines(network, lefts, rights),
            "  </graph>\n</graphml>\n",
        ]
    )
