"""One file or two as Observations."""

from __future__ import annotations

import os
from typing import Any

from headwater._core.errors import InputError
from headwater.io._read_infected import load_cases, typed_cases
from headwater.io._read_network import load_network, reading_options
from headwater.io.cases._options import CaseOptions
from headwater.io.cases._record import Record
from headwater.io.cases._typed import Typed
from headwater.io.source._source import Upload
from headwater.network import Network
from headwater.observations import Observations

File = str | os.PathLike[str] | Upload
_OF_NETWORK = ("format", "columns", "header", "sheet", "delimiter", "node_names")


def read_observations(path: File, cases: File | None = None, **options: Any) -> Observations:
    """The network, the cases and what else is known of them, from one file or two."""
    return load_observations(path, cases, **options).observations


def load_observations(path: File, cases: File | Typed | None = None, **options: Any) -> Record:
    """What `read_observations` reads, with a record of how. It takes the same keywords."""
    if path == "-" and cases in ("-", Typed("-")):
        raise InputError("Only one of NETWORK and INFECTED can come from standard input.")
    encoding = options.pop("encoding", None)
    of_network = reading_options(*(options.pop(name, None) for name in _OF_NETWORK))
    of_cases = CaseOptions.of(**{x.removeprefix("infected_"): v for x, v in options.items()})
    reading = load_network(path, of_network, encoding)
    network = reading.network
    if cases is None:
        if of_cases.names_columns:
            raise InputError(
                "An option for the infected list was given, but no list. Name its file after "
                "the network, even if it is the same workbook."
            )
        return Record(network, reading, None)
    if isinstance(cases, Typed) and not cases.is_file(network):
        if of_cases.names_columns:
            raise InputError(
                f"{cases.text!r} is a list of names, which has no columns or sheets. Name a file, "
                "or leave out the options that choose them."
            )
        found = typed_cases(cases.text, network, of_cases.missing)
    else:
        file = cases.text if isinstance(cases, Typed) else cases
        found = load_cases(file, network, of_cases, encoding)
    if found.missing and of_cases.missing == "keep":
        network = Network(network, nodes=found.missing)
    return Record(network, reading, found)
