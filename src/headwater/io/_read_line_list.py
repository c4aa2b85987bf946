"""A line list alone as a network and its cases."""

from __future__ import annotations

import dataclasses
import itertools

import numpy as np

from headwater._core.errors import counted
from headwater.io._read_network import Reading, recognise
from headwater.io.cases._options import NO_COLUMN, CaseOptions
from headwater.io.cases._record import Cases
from headwater.io.edges._parsed import Options
from headwater.io.linelist import _titles
from headwater.io.linelist._columns import Columns
from headwater.io.linelist._joining import join_parts
from headwater.io.linelist._open import candidate
from headwater.io.linelist._read import LineList, Reader
from headwater.io.linelist._roles import RoleFinder
from headwater.io.linelist._times import Times
from headwater.io.source._source import Source
from headwater.io.tables._identity import tell_of_rounded
from headwater.io.tables._lookalikes import tell_of_lookalikes
from headwater.io.tables._names import listed
from headwater.io.tables._order import label_order
from headwater.network import Network, from_numbered
from headwater.observations import Contacts

_TABLES = ("edgelist", "xlsx", "parquet", "json")


def load_line_list(
    source: Source, given: Options, options: CaseOptions
) -> tuple[Reading, Cases] | None:
    """What `source` says if it is a line list, or None if it is a network of another kind."""
    details = any(x and x != NO_COLUMN for x in (given.weight_column, given.time_column))
    as_edges = given.columns or details or given.format not in (None, *_TABLES[1:])
    if options.line_list is False or (as_edges and not options.insists):
        return None
    if options.header is None:
        options = dataclasses.replace(options, header=given.header)
    format = given.format or recognise(source, given)
    reader = _reader(source, format, given, options) if format in _TABLES else None
    if reader is None:
        source.notes[:] = [x for x in source.notes if not x.startswith("took the line list")]
        return None
    source.opened.clear()
    columns = reader.columns
    columns.tell_of_layout()
    found = reader.read()
    if again := len(found.people.rows) - len(found.people.ids.names):
        source.tell(f"merged {counted(again, 'row')} into an earlier one with the same id.")
    if not (reader.roles.infectors or reader.roles.contacts):
        source.tell(
            "found no column of infectors or contacts, so the cases have no links. Name one with "
            "--infector-column or --contact-columns, or give a file of contacts first."
        )
    if _titles.link(columns.titles[reader.roles.ids]) and options.id_column is None:
        source.tell(
            f"column {columns.name(reader.roles.ids)} seems to list contacts, and all count as "
            "cases. If some stayed well, say who did with --status-column."
        )
    reading = _reading(source, found, columns.table.details, given.directed)
    source.announce()
    return reading, dataclasses.replace(found.cases, nodes=list(dict.fromkeys(found.cases.nodes)))


def network_of_line_list(source: Source, given: Options) -> Network | None:
    """The links of a line list, with no regard to the rest of its evidence."""
    options = CaseOptions(
        all_rows=True, dates=False, outcome_column=NO_COLUMN, exact_names=given.exact_names
    )
    found = load_line_list(source, given, options)
    return None if found is None else found[0].network


def _reader(source: Source, format: str, given: Options, options: CaseOptions) -> Reader | None:
    if (found := candidate(source, format, given, options)) is None:
        return None
    table, header = found
    columns = Columns.of(table, header, table.rows(header.start))
    if not len(columns):
        raise table.fault("it has a header but no cases. Check the export.")
    join_parts(columns)
    times = Times(columns, options)
    finder = RoleFinder(columns, options, times)
    ids = finder.id_column()
    if ids is None and options.insists:
        raise table.fault(
            f"cannot tell which column holds the cases. The columns are "
            f"{listed(header.names, 12)}. Choose with --id-column, by name or number."
        )
    if ids is None:
        return None
    roles = finder.roles(ids)
    if columns.withheld and not (roles.infectors or roles.contacts):
        raise table.fault(
            "this is the record of a simulation, whose column 'parent' gives the answer away. "
            "Give the network first, or use --infector-column parent to read it alone."
        )
    if not (options.insists or finder.is_line_list(roles)):
        return None
    columns.refuse_overfull()
    return Reader(columns, roles, times, options)


def _reading(
    source: Source, found: LineList, details: dict[str, str], directed: bool | None
) -> Reading:
    ends = list(itertools.chain.from_iterable(itertools.chain(found.ties, found.contacts)))
    names = list(dict.fromkeys(itertools.chain(found.people.ids.names, ends)))
    tell_of_rounded(source, names)
    tell_of_lookalikes(source, names)
    names = [names[at] for at in label_order(names).tolist()]
    number = dict(zip(names, itertools.count()))
    flat = np.fromiter(map(number.__getitem__, ends), np.int32, len(ends))
    first, second = flat[0::2], flat[1::2]
    network = from_numbered(names, first, second, ordered=True)
    if source.packing:
        details = details | {"Packing": ", ".join(source.packing)}
    if "Delimiter" in details and source.encoding not in (None, "utf-8"):
        details = details | {"Encoding": str(source.encoding)}
    reading = Reading(
        network=network,
        title=source.title,
        format="line list",
        details=details,
        repeats=len(first) - network.n_edges,
        loops=0,
        directed=False,
        weighted=False,
        notes=source.notes,
    )
    if directed:  # from each infector to its case, and both ways between contacts
        back = slice(len(found.ties), None)
        starts, stops = np.append(first, second[back]), np.append(second, first[back])
        contacts = Contacts(network, starts, stops, directed=True)
        details = details | {"Direction": "from infector to case"}
        reading = dataclasses.replace(reading, contacts=contacts, details=details, directed=True)
    return reading
