"""One file or two as Observations."""

from __future__ import annotations

import dataclasses
import inspect
import os
from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypeAlias

from headwater._core.errors import InputError, unknown
from headwater._core.types import Edge, Label
from headwater.io._read_infected import listed_cases, load_cases, typed_cases
from headwater.io._read_line_list import load_line_list
from headwater.io._read_network import Reading, load_network, reading_options
from headwater.io.cases._options import CaseOptions
from headwater.io.cases._record import Cases, LeftOut, Record
from headwater.io.cases._typed import Typed
from headwater.io.edges._parsed import Options
from headwater.io.linelist._matching import relabelled
from headwater.io.source._source import File, Upload, open_source
from headwater.io.tables._names import listed, shown, value_name
from headwater.network import Network
from headwater.observations import Observations

Column: TypeAlias = str | int | Literal[False] | None
Listed: TypeAlias = str | os.PathLike[str] | Upload | Iterable[Label] | None
_OF_NETWORK = ("format", "columns", "header", "sheet", "delimiter", "node_names")
_OF_BOTH = ("exact_names", "date_order")


def read_observations(
    path: File,
    cases: File | None = None,
    *,
    id_column: Column = None,
    infector_column: Column = None,
    contact_columns: Column | Sequence[str | int] = None,
    date_column: Column = None,
    dates: bool = True,
    date_order: str | None = None,
    all_dates: bool = False,
    status_column: Column = None,
    status_values: str | Iterable[object] | None = None,
    all_rows: bool = False,
    outcome_column: Column = None,
    outcome_values: str | Iterable[object] | None = None,
    recovery_column: Column = None,
    test_date_column: Column = None,
    recovered: Listed = None,
    watched: Listed = None,
    partial: bool = False,
    placeholders: str | Iterable[str] | None = None,
    exact_names: bool = False,
    line_list: bool | None = None,
    missing: Literal["error", "drop", "keep", "match"] = "error",
    infected_header: bool | None = None,
    infected_sheet: str | int | None = None,
    directed: bool | None = None,
    weight_column: Column = None,
    time_column: Column = None,
    leave_out: Iterable[Label] = (),
    leave_out_date: Iterable[Label] = (),
    leave_out_link: Iterable[Edge | str] = (),
    **how: Any,
) -> Observations:
    """Read the network, the cases and what else is known of them, from one file or two.

    Every guess is reported through the ``headwater`` logger, and a keyword overrides it. A column
    goes by name or by number from 1, and False means that there is none.

    Parameters
    ----------
    path : path or open file
        A line list, with one row a case, or a network in any format that `read_network` reads.
    cases : path or open file, optional
        A list or table of the cases in that network. Without it, the cases are those of the line
        list, or else all the nodes.
    id_column : str or int, optional
        The column that holds the cases.
    infector_column : str, int or False, optional
        The column that names who infected each case, or from whom it shared.
    contact_columns : str, list or False, optional
        The columns that name other people whom each case met.
    date_column : str, int or False, optional
        The column of onsets.
    dates : bool, default True
        Whether to read any dates of cases.
    date_order : {"dmy", "mdy", "ymd"}, optional
        The order of day, month and year.
    all_dates : bool, default False
        Keep the dates that lie far from all the others.
    status_column : str, int or False, optional
        The column that says who is a case.
    status_values : str or list, optional
        Its values that mean so.
    all_rows : bool, default False
        Everyone listed is a case.
    outcome_column : str, int or False, optional
        The column that says who has recovered or died.
    outcome_values : str or list, optional
        Its values that mean so.
    recovery_column : str, int or False, optional
        The column of dates of recovery.
    test_date_column : str, int or False, optional
        The column that dates the negative tests.
    recovered : path or list of cases, optional
        Those who have recovered, in place of any outcome column.
    watched : path or list of nodes, optional
        If only some nodes were watched or tested, those.
    partial : bool, default False
        Only those who are listed as cases or as negative were watched.
    placeholders : str or list, optional
        Further words that stand for no infector or contact.
    exact_names : bool, default False
        Take every name as it is written: merge none, split none and set none aside.
    line_list : bool, optional
        Whether `path` is a line list.
    missing : {"error", "drop", "keep", "match"}, default "error"
        For names in `cases` that the network lacks: raise an error, drop them, keep them as
        isolated nodes, or take them for the nodes that are spelled nearly alike.
    infected_header : bool, optional
        Whether the first row of `cases` names its columns.
    infected_sheet : str or int, optional
        The sheet of `cases`.
    directed : bool, optional
        Whether the spread passes only from an edge's first end to its second.
    weight_column : str, int or False, optional
        The column of `path` that says how long or how often two nodes met.
    time_column : str, int or False, optional
        The column of `path` that says when they met.
    leave_out : list of cases, optional
        Cases to do without.
    leave_out_date : list of cases, optional
        Cases whose onsets to do without.
    leave_out_link : list of pairs, optional
        Links to do without.
    **how
        The keywords of `read_network`, such as `sheet` and `encoding`.

    Returns
    -------
    Observations
        What was read. Its labels are text.

    Raises
    ------
    InputError
        If some of the evidence cannot be read. The message names the line, the cause and the cure.

    Examples
    --------
    >>> import io
    >>> import headwater as hw
    >>> text = "id,onset,infector\\nA1,2024-03-01,unknown\\nA2,6 Mar 2024,A1\\nA3,,A1\\n"
    >>> seen = hw.read_observations(io.StringIO(text))
    >>> seen
    <Observations: 3 cases, 2 dated, among 3 nodes>
    >>> seen.onsets["A2"], seen.named_infectors["A2"]
    (datetime.date(2024, 3, 6), ('A1',))
    """
    given = {name: value for name, value in locals().items() if name != "how"}
    return load_observations(**given, **how).observations


def load_observations(path: File, cases: File | Typed | None = None, **options: Any) -> Record:
    """What `read_observations` reads, with a record of how. It takes the same keywords."""
    _check_keywords(options)
    if path == "-" and cases in ("-", Typed("-")):
        raise InputError("Only one of NETWORK and INFECTED can come from standard input.")
    encoding, partial = options.pop("encoding", None), options.pop("partial", False)
    lists = {name: options.pop(name, None) for name in ("recovered", "watched")}
    without = _left_out(*(options.pop(f"leave_out{x}", None) for x in ("", "_date", "_link")))
    of_network = _network_options(options)
    of_cases = CaseOptions.of(**{x.removeprefix("infected_"): v for x, v in options.items()})
    of_network = dataclasses.replace(of_network, date_order=of_cases.date_order)
    if cases is None:
        reading, found = load_first(path, of_network, of_cases, encoding)
        if found is None and of_cases.names_columns:
            raise InputError(
                "An option for the infected list was given, but no list. Name its file after "
                "the network, even if it is the same workbook. If this file is a line list, add "
                "--line-list."
            )
        network = reading.network
    else:
        reading, network, found = _load_two(path, cases, of_network, of_cases, encoding)
    if partial or any(value is not None for value in lists.values()):
        found = found or Cases(list(network), [], {}, [])
        _add_lists(found, network, of_cases, encoding, partial=partial, **lists)
    return Record(network, reading, found, without)


def load_first(
    path: File, of_network: Options, of_cases: CaseOptions, encoding: str | None
) -> tuple[Reading, Cases | None]:
    """The network at `path`, and its cases if it is a line list."""
    source = open_source(path, encoding)
    return load_line_list(source, of_network, of_cases) or (load_network(source, of_network), None)


def _check_keywords(options: Iterable[str]) -> None:
    own = list(inspect.signature(read_observations).parameters)[2:-1]
    known = dict.fromkeys([*own, "encoding", *(f.name for f in dataclasses.fields(Options))])
    for name in options:
        if name not in known:
            raise unknown("keyword", name, list(known))


def _network_options(options: dict[str, Any]) -> Options:
    """Take from `options` those for the first file. Some hold for both, and stay."""
    checked = reading_options(*(options.pop(name, None) for name in _OF_NETWORK))
    of_both = {name: options[name] for name in _OF_BOTH if name in options}
    own = {field.name for field in dataclasses.fields(Options)} - of_both.keys()
    given = {name: options.pop(name) for name in own if name in options}
    return dataclasses.replace(checked, **given, **of_both)


def _left_out(cases: Any, dates: Any, links: Any) -> LeftOut:
    cases, dates, links = ([x] if isinstance(x, str) else x or () for x in (cases, dates, links))
    pairs = [x if isinstance(x, str) else (value_name(x[0]), value_name(x[1])) for x in links]
    return LeftOut(list(map(value_name, cases)), list(map(value_name, dates)), pairs)


def _load_two(
    path: File, cases: File | Typed, of_network: Options, options: CaseOptions, encoding: str | None
) -> tuple[Reading, Network, Cases]:
    """If the first file is a line list, it gives the links, and what the second does not say."""
    shared = ("dates", "date_order", "all_dates", "exact_names", "placeholders", "line_list")
    of_first = CaseOptions(all_rows=True, **{name: getattr(options, name) for name in shared})
    if isinstance(cases, Typed) and not cases.exists:
        of_first = options  # a list of names has no columns for the options to speak of
    reading, first = load_first(
        path, of_network, dataclasses.replace(of_first, alone=False), encoding
    )
    network = reading.network
    if isinstance(cases, Typed) and not cases.is_file(network):
        if options.names_columns and first is None:
            raise InputError(
                f"{cases.text!r} is a list of names, which has no columns or sheets. Name a file, "
                "or leave out the options that choose them."
            )
        found = typed_cases(cases.text, network, options)
    else:
        found = load_cases(
            cases.text if isinstance(cases, Typed) else cases, network, options, encoding
        )
    if first is not None:
        kept = {case: case for case in found.nodes}
        for name in first.evidence.keys() - found.evidence.keys() - {"negative"}:
            found.evidence[name] = relabelled(first.evidence[name], kept)
        found.set_aside.extend(first.set_aside)
        found.faults.update({x: y for x, y in first.faults.items() if x not in found.evidence})
    ends = [*found.nodes, *(end for tie in found.ties for end in tie)]
    if new := [node for node in dict.fromkeys(ends) if node not in network]:
        network = Network(network, nodes=new)
    if ties := {frozenset(x): x for x in found.ties if not network.has_edge(*x)}:
        network = network.edited(add=ties.values())
    return reading, network, found


def _add_lists(
    found: Cases,
    network: Network,
    options: CaseOptions,
    encoding: str | None,
    *,
    recovered: Any,
    watched: Any,
    partial: bool,
) -> None:
    """Put into `found` the recovered and the watched whom the user listed."""
    missing = "drop" if options.missing == "keep" else options.missing
    plain = CaseOptions(all_rows=True, missing=missing, exact_names=options.exact_names)
    if recovered is not None:
        over = _listed(recovered, "the list of the recovered", network, plain, encoding)
        nodes = over.nodes
        found.faults.pop("recovered", None)
        times = relabelled(found.evidence.get("recoveries", {}), {x: x for x in nodes})
        found.evidence.update(recovered=nodes, recoveries=times)
        if strangers := set(nodes).difference(found.nodes):
            del found.evidence["recovered"], found.evidence["recoveries"]
            names = [str(node) for node in nodes if node in strangers]
            found.faults["recovered"] = (
                f"{over.place(names[0])}: {listed(names, 5)} "
                f"{'is not a case' if len(names) == 1 else 'are not cases'}, and only a case can "
                f"recover. Add {shown(names[0])} to the cases, or take it off this list."
            )
    if partial or watched is not None:
        title = "the list of the watched"
        nodes = [] if watched is None else _listed(watched, title, network, plain, encoding).nodes
        tested = found.evidence.get("negative", ())
        found.evidence["watched"] = list(dict.fromkeys([*nodes, *found.nodes, *tested]))


def _listed(
    given: Any, title: str, network: Network, options: CaseOptions, encoding: str | None
) -> Cases:
    """The nodes in a file, in a list, or typed on the command line."""
    if isinstance(given, Typed):
        if not given.is_file(network):
            return typed_cases(given.text, network, options, title)
        given = given.text
    if isinstance(given, str | os.PathLike | Upload) or hasattr(given, "read"):
        return load_cases(given, network, options, encoding, evidence=False)
    names = list(map(value_name, given))
    return listed_cases(names, network, options, title) if names else Cases([], [], {}, [])
