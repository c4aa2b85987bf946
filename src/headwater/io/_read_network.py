"""A file as a Network."""

from __future__ import annotations

import dataclasses
import importlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from types import ModuleType

import numpy as np

from headwater._core.errors import InputError, counted, unknown
from headwater.io._registry import ALIASES, FORMATS
from headwater.io.contacts._read import Found, read_contacts
from headwater.io.edges._not_contacts import tell_of_all_pairs
from headwater.io.edges._parsed import Options, Parsed
from headwater.io.source import _limits
from headwater.io.source._foreign import refuse_foreign
from headwater.io.source._source import File, Source, open_source
from headwater.io.tables._identity import tell_of_rounded
from headwater.io.tables._lookalikes import tell_of_lookalikes
from headwater.io.tables._names import clean_name
from headwater.io.tables._order import label_order
from headwater.network import Network, from_numbered
from headwater.observations import Contacts

_BINARY = ("xlsx", "parquet")
_MARKED = ("graphml", "gexf", "json", "gml")
_OF_SOME_FORMATS = ("columns", "header", "sheet", "delimiter", "node_names")


@dataclass(frozen=True)
class Reading:
    """A network and how it was read. `details` are such facts as the columns used.

    `directed` and `weighted` are true of the file, and `contacts` has what was kept of that.
    `columns` has the columns taken, by the option that overrides each choice.
    """

    network: Network
    title: str
    format: str
    details: dict[str, str]
    repeats: int
    loops: int
    directed: bool
    weighted: bool
    notes: list[str]
    contacts: Contacts | None = None
    columns: dict[str, str] = field(default_factory=dict)

    @property
    def folded(self) -> list[str]:
        kept = self.contacts
        unweighted = self.weighted and "weight_column" not in self.columns
        repeats = 0 if kept and (kept.directed or kept.times is not None) else self.repeats
        return [
            *["ignored edge directions"] * (self.directed and not (kept and kept.directed)),
            *["ignored edge weights"] * unweighted,
            *[f"merged {counted(repeats, 'repeated or reversed edge')}"] * (repeats > 0),
            *[f"dropped {counted(self.loops, 'self-loop')}"] * (self.loops > 0),
        ]


def read_network(
    path: File,
    *,
    format: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    header: bool | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    delimiter: str | None = None,
    node_names: str | None = None,
    exact_names: bool = False,
) -> Network:
    """Read a network from a file, whose format is told from its content.

    Direction, weights, times, repeated edges and self-loops are folded away; `read_observations`
    keeps them. That, and every guess that could be wrong, is reported through the ``headwater``
    logger. The options override the guesses.

    Parameters
    ----------
    path : path or open file
        The file, which may be compressed, or ``"-"`` for standard input.
    format : str, optional
        One of edgelist, adjlist, matrix, xlsx, parquet, graphml, gexf, gml, gdf, pajek, dl, mtx,
        metis, dimacs and json.
    columns : pair of str or int, optional
        The two columns that hold an edge's ends, by name or by number from 1.
    header : bool, optional
        Whether the first row names the columns.
    sheet : str or int, optional
        The sheet of a workbook, by name or by number from 1.
    encoding : str, optional
        The code page of text that is not Unicode, such as ``"cp1251"``.
    delimiter : str, optional
        What separates the cells of a text table, such as ``";"``.
    node_names : {"id", "label"}, optional
        Which names a node, in formats where it has both.
    exact_names : bool, default False
        Take each cell as one name, as it is spelled: ``@Ann`` is not ``ann``, and ``Bo; Cy`` is
        not a list.

    Returns
    -------
    Network
        The network, undirected and simple. Its labels are text.

    Examples
    --------
    >>> import io
    >>> import headwater as hw
    >>> hw.read_network(io.StringIO("source,target\\nAna,Bo\\nBo,Cy\\n")).edges
    [('Bo', 'Cy'), ('Bo', 'Ana')]
    """
    options = reading_options(format, columns, header, sheet, delimiter, node_names)
    options = dataclasses.replace(options, exact_names=exact_names)
    source = open_source(path, encoding)
    from headwater.io._read_line_list import network_of_line_list  # which builds on this module

    if (network := network_of_line_list(source, options)) is not None:
        return network
    return load_network(source, options, with_contacts=False).network


def reading_options(
    format: str | None,
    columns: str | Sequence[str | int] | None,
    header: bool | None,
    sheet: str | int | None,
    delimiter: str | None,
    node_names: str | None,
) -> Options:
    """The arguments of `read_network`, checked."""
    if format is not None:
        format = str(format).lower().lstrip(".")
        if (format := ALIASES.get(format, format)) not in FORMATS:
            raise unknown("input format", format, list(FORMATS))
    pair = None
    if columns is not None:
        parts = columns.split(",") if isinstance(columns, str) else columns
        if not isinstance(parts, Sequence) or len(parts) != 2:
            raise InputError(f"Name two columns, such as source,target or 2,3; got {columns!r}.")
        pair = clean_name(str(parts[0])), clean_name(str(parts[1]))
    if header is not None and not isinstance(header, bool):
        raise InputError(f"header must be True, False or None; got {header!r}.")
    if node_names not in (None, "id", "label"):
        raise unknown("kind of node name", node_names, ["id", "label"])
    return Options(
        format, pair, header, None if sheet is None else str(sheet), delimiter, node_names
    )


def load_network(
    path: File, options: Options, encoding: str | None = None, *, with_contacts: bool = True
) -> Reading:
    """The network at `path`, and what was read."""
    source = open_source(path, encoding)
    name = options.format or recognise(source, options)
    if name in ("edgelist", "matrix", "adjlist"):  # layouts, which a sheet has too
        name = next((x for x in _BINARY if _module(x).recognises(source)), name)
    for option in _OF_SOME_FORMATS:
        if getattr(options, option) is not None and option not in FORMATS[name].options:
            source.tell(f"--{option.replace('_', '-')} does not apply to {FORMATS[name].title}.")
    parsed = _module(name).read(source, options)
    if not with_contacts or parsed.facts is None:
        source.data = source.text = b""  # free it before the network is built
    if not parsed.names:
        raise source.fault(f"read as {FORMATS[name].title}, it holds no nodes. Check the export.")
    if len(parsed.names) > _limits.MOST_NODES or len(parsed.first) > _limits.MOST_EDGES:
        raise source.fault(
            f"it is past the limit of {_limits.MOST_NODES:,} nodes and {_limits.MOST_EDGES:,} "
            "edges. Keep a part of the network."
        )
    names = parsed.names
    network = _build(parsed)
    found = (
        read_contacts(source, parsed, network, options) if with_contacts else Found(None, {}, {})
    )
    source.data = source.text = b""
    loops = int(np.count_nonzero(parsed.first == parsed.second))
    details = parsed.details | found.details
    if source.packing:
        details["Packing"] = ", ".join(source.packing)
    if name not in _BINARY and source.encoding not in (None, "utf-8"):
        details["Encoding"] = str(source.encoding)
    reading = Reading(
        network=network,
        title=source.title,
        format=details.pop("Format", FORMATS[name].title),
        details=details,
        repeats=len(parsed.first) - loops - network.n_edges,
        loops=loops,
        directed=parsed.directed,
        weighted=parsed.weighted or "weight_column" in found.columns,
        notes=source.notes,
        contacts=found.contacts,
        columns=({"columns": ",".join(parsed.titles)} if parsed.titles else {}) | found.columns,
    )
    if not len(parsed.first):
        source.tell("it has nodes but no edges.")
    tell_of_all_pairs(source, parsed, network)
    tell_of_rounded(source, names)
    tell_of_lookalikes(source, names)
    if reading.folded:
        source.tell(f"{', '.join(reading.folded)}.")
    source.announce()
    return reading


def _module(name: str) -> ModuleType:
    return importlib.import_module(f"headwater.io.{FORMATS[name].module}")


def recognise(source: Source, options: Options) -> str:
    for name in _BINARY:
        if _module(name).recognises(source):
            return name
    refuse_foreign(source)
    as_table = options.columns or options.delimiter or options.header is not None
    # Bare numbers can be read in several ways, and an option for tables settles which.
    skipped = (*_BINARY, *_MARKED, *(("mtx", "metis") if as_table else ()))
    for name in _MARKED:
        if _module(name).recognises(source):
            return name
    if source.suffix[1:] in _MARKED and source.start.lstrip()[:1] in "<{[/":
        return source.suffix[1:]
    if source.suffix not in (".graph", ".metis"):  # where a hub's neighbours fill one line
        source.check_line_lengths()
    return next(x for x in FORMATS if x not in skipped and _module(x).recognises(source))


def _build(parsed: Parsed) -> Network:
    """The network, whose numbering `parsed` takes on."""
    order = label_order(parsed.names)
    number = np.empty(len(order), np.int32)
    number[order] = np.arange(len(order), dtype=np.int32)
    parsed.names = np.array(parsed.names, object)[order].tolist()
    parsed.first, parsed.second = number.take(parsed.first), number.take(parsed.second)
    return from_numbered(parsed.names, parsed.first, parsed.second, ordered=True)
