"""The arguments and flags of every command that reads a network.

A command takes `inputs` first, and its decorator adds the rest to what Typer sees::

    @reads_cascade
    def locate(inputs: Inputs, top: int = 10) -> None:
        loaded = inputs.load()
"""

from __future__ import annotations

import functools
import inspect
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from headwater._core.errors import InputError
from headwater.io import FORMATS, clean_name

if TYPE_CHECKING:
    from headwater.io import Record


class Missing(StrEnum):
    error = "error"
    drop = "drop"
    keep = "keep"
    match = "match"


class NodeNames(StrEnum):
    id = "id"
    label = "label"


_LISTS = ("recovered", "watched")


@dataclass(frozen=True)
class Inputs:
    """What the user typed, with the `flags` by their names. Nothing is read until `load`."""

    network: str
    infected: str | None = None
    flags: Mapping[str, Any] = field(default_factory=dict)

    @property
    def paths(self) -> list[Path]:
        """The input files, which no output may replace."""
        given = (self.network, self.infected, *map(self.flags.get, _LISTS))
        texts = ["/dev/stdin" if x == "-" else _expanded(x) for x in given if x is not None]
        return [Path(text) for text in texts if _exists(text)]

    def label(self, text: str) -> str:
        """A name typed on the command line, as it would be read from a file."""
        return clean_name(text)

    def load(self) -> Record:
        from headwater.io import Typed, load_observations

        options = {name: value for name, value in self.flags.items() if value is not None}
        options["format"] = options.pop("input_format", None)
        options |= {name: Typed(options[name]) for name in _LISTS if name in options}
        for noun in ("weight", "time"):
            if options.pop(f"no_{noun}s", False) and options.setdefault(f"{noun}_column", False):
                raise InputError(f"--no-{noun}s contradicts --{noun}-column. Drop one.")
        options["dates"] = not options.pop("no_dates", False)
        cases = None if self.infected is None else Typed(self.infected)
        return load_observations(self.network, cases, **options)


def _expanded(text: str) -> str:
    return os.path.expanduser(text)  # noqa: PTH111 (Path's own raises on an unknown user)


def _exists(text: str) -> bool:
    return os.path.exists(text)  # noqa: PTH110 (Path's own raises on a long list of names)


def _parameter(name: str, kind: Any, about: Any, default: Any = None) -> inspect.Parameter:
    keyword = inspect.Parameter.KEYWORD_ONLY
    return inspect.Parameter(name, keyword, default=default, annotation=Annotated[kind, about])


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _text_flag(name: str, metavar: str, text: str, kind: Any = str) -> inspect.Parameter:
    return _parameter(name, kind | None, typer.Option(_flag(name), metavar=metavar, help=text))


def _switch(name: str, text: str) -> inspect.Parameter:
    return _parameter(name, bool, typer.Option(_flag(name), help=text), False)


def _yes_or_no(name: str, text: str) -> inspect.Parameter:
    option = typer.Option(f"{_flag(name)}/{_flag('no_' + name)}", help=text, show_default=False)
    return _parameter(name, bool | None, option)


def _panel(title: str, flags: list[inspect.Parameter]) -> list[inspect.Parameter]:
    """`flags`, to be shown together under `title` in the help."""
    for flag in flags:
        flag.annotation.__metadata__[0].rich_help_panel = title
    return flags


_NETWORK = _parameter(
    "network",
    str,
    typer.Argument(
        metavar="NETWORK", help="A line list or a network file, or - for standard input."
    ),
    inspect.Parameter.empty,
)
_INFECTED = _parameter(
    "infected",
    str | None,
    typer.Argument(
        metavar="INFECTED", help="A file of infected nodes, - or a list such as Ana,Bo,Cy."
    ),
)
_NETWORK_FLAGS = [
    _text_flag("input_format", "NAME", f"Read NETWORK as one of: {', '.join(FORMATS)}."),
    _text_flag("columns", "A,B", "The two columns of an edge's ends, by name or number from 1."),
    _yes_or_no("header", "Whether the first row of NETWORK names its columns."),
    _text_flag("sheet", "NAME", "The sheet that holds the edges."),
    _text_flag("delimiter", "CHAR", "What separates the cells: a character, tab or space."),
    _parameter(
        "node_names", NodeNames | None, typer.Option(help="Which to use where nodes have both.")
    ),
    _text_flag("encoding", "NAME", "The code page of text that is not Unicode, such as cp1251."),
]
_CONTACT_FLAGS = [
    _yes_or_no(
        "directed", "Whether the spread passes only from an edge's first end to its second."
    ),
    _text_flag("weight_column", "NAME", "The column that says how long or often two nodes met."),
    _switch("no_weights", "Use no weights."),
    _text_flag("time_column", "NAME", "The column that says when two nodes met, or START,END."),
    _switch("no_times", "Use no times of contacts."),
]
_LINK_FLAGS = [
    _yes_or_no("line_list", "Whether NETWORK is a line list, with one row a case."),
    _text_flag("id_column", "NAME", "The column that holds the cases."),
    _text_flag("infector_column", "NAME", "The column that names each case's infector, or none."),
    _text_flag("contact_columns", "A,B", "The columns that name its other contacts, or none."),
    _text_flag("placeholders", "A,B", "Further words that stand for no infector or contact."),
    _switch("exact_names", "Take every name as it is written."),
]
_STATUS_FLAGS = [
    _text_flag("status_column", "NAME", "The column that says who is infected, or none."),
    _text_flag("status_values", "A,B", "The values in that column that mean infected."),
    _switch("all_rows", "Everyone listed is infected, whatever their status."),
    _yes_or_no("infected_header", "Whether the first row of INFECTED names its columns."),
    _text_flag("infected_sheet", "NAME", "The sheet that holds the infected."),
    _parameter(
        "missing",
        Missing,
        typer.Option(
            help="Infected names not in NETWORK: stop, drop them, keep them isolated, or match "
            "them to nodes spelled nearly alike."
        ),
        Missing.error,
    ),
]
_DATE_FLAGS = [
    _text_flag("date_column", "NAME", "The column of onsets."),
    _switch("no_dates", "Use no dates of cases."),
    _text_flag("date_order", "ORDER", "The order of day, month and year: dmy, mdy or ymd."),
    _switch("all_dates", "Keep the dates that lie far from all the others."),
    _text_flag("outcome_column", "NAME", "The column that says who recovered or died, or none."),
    _text_flag("outcome_values", "A,B", "The values in that column that mean so."),
    _text_flag("recovery_column", "NAME", "The column of dates of recovery, or none."),
    _text_flag("recovered", "LIST", "A file of the cases who have recovered, or their names."),
    _text_flag("test_date_column", "NAME", "The column that dates negative tests, or none."),
    _text_flag("watched", "LIST", "A file of the only nodes that were watched, or their names."),
    _switch("partial", "Only those listed as cases or as negative were watched."),
]
_WHAT_IF_FLAGS = [
    _text_flag("leave_out", "CASE", "Do without this case.", list[str]),
    _text_flag("leave_out_date", "CASE", "Do without this case's date.", list[str]),
    _text_flag("leave_out_link", "A,B", "Do without this link.", list[str]),
]
_READING_FLAGS = [
    *_panel("Reading NETWORK", _NETWORK_FLAGS),
    *_panel("Direction, weight and time of contacts", _CONTACT_FLAGS),
    *_panel("Ids, infectors and contacts in a line list", _LINK_FLAGS),
]
_CASE_FLAGS = [
    *_panel("Who is a case", _STATUS_FLAGS),
    *_panel("Dates, recoveries and tests", _DATE_FLAGS),
    *_panel("What if (each may be repeated)", _WHAT_IF_FLAGS),
]


def _with_inputs(
    command: Callable[..., None], arguments: list[inspect.Parameter], flags: list[inspect.Parameter]
) -> Callable[..., None]:
    _, *own = inspect.signature(command, eval_str=True).parameters.values()
    own = [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in own]

    @functools.wraps(command)
    def run(**given: Any) -> None:
        files = [given.pop(parameter.name) for parameter in arguments]
        typed = {parameter.name: given.pop(parameter.name) for parameter in flags}
        command(Inputs(*files, flags=typed), **given)  # type: ignore[misc]

    parameters = [*arguments, *own, *flags]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def reads_network(command: Callable[..., None]) -> Callable[..., None]:
    """Give `command` the argument NETWORK and the flags that say how to read it."""
    return _with_inputs(command, [_NETWORK], _READING_FLAGS)


def reads_cascade(command: Callable[..., None]) -> Callable[..., None]:
    """Give `command` the arguments NETWORK and [INFECTED], and the flags for reading both."""
    return _with_inputs(command, [_NETWORK, _INFECTED], _READING_FLAGS + _CASE_FLAGS)
