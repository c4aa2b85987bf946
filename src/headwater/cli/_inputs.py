"""The arguments and flags of every command that reads a network.

A command takes `inputs` first, and its decorator adds the rest to what Typer sees::

    @reads_cascade
    def locate(inputs: Inputs, top: int = 10) -> None:
        loaded = inputs.load()
"""

from __future__ import annotations

import dataclasses
import functools
import inspect
import os
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from headwater.io import FORMATS, clean_name

if TYPE_CHECKING:
    from headwater.io import Record


class Missing(StrEnum):
    error = "error"
    drop = "drop"
    keep = "keep"


class NodeNames(StrEnum):
    id = "id"
    label = "label"


@dataclass(frozen=True)
class Inputs:
    """What the user typed. Nothing is read until `load`."""

    network: str
    input_format: str | None = None
    columns: str | None = None
    header: bool | None = None
    sheet: str | None = None
    delimiter: str | None = None
    node_names: NodeNames | None = None
    encoding: str | None = None
    infected: str | None = None
    id_column: str | None = None
    status_column: str | None = None
    status_values: str | None = None
    all_rows: bool = False
    infected_header: bool | None = None
    infected_sheet: str | None = None
    missing: Missing = Missing.error

    @property
    def paths(self) -> list[Path]:
        """The input files, which no output may replace."""
        given = [text for text in (self.network, self.infected) if text is not None]
        texts = ["/dev/stdin" if text == "-" else _expanded(text) for text in given]
        return [Path(text) for text in texts if _exists(text)]

    def label(self, text: str) -> str:
        """A name typed on the command line, as it would be read from a file."""
        return clean_name(text)

    def load(self) -> Record:
        from headwater.io import Typed, load_observations

        options = dataclasses.asdict(self)
        path, cases = options.pop("network"), options.pop("infected")
        options["format"] = options.pop("input_format")
        return load_observations(path, None if cases is None else Typed(cases), **options)


def _expanded(text: str) -> str:
    return os.path.expanduser(text)  # noqa: PTH111 (Path's own raises on an unknown user)


def _exists(text: str) -> bool:
    return os.path.exists(text)  # noqa: PTH110 (Path's own raises on a long list of names)


def _parameter(name: str, kind: Any, about: Any, default: Any = None) -> inspect.Parameter:
    keyword = inspect.Parameter.KEYWORD_ONLY
    return inspect.Parameter(name, keyword, default=default, annotation=Annotated[kind, about])


def _text_flag(name: str, metavar: str, text: str) -> inspect.Parameter:
    flag = "--" + name.replace("_", "-")
    return _parameter(name, str | None, typer.Option(flag, metavar=metavar, help=text))


def _header_flag(name: str, text: str) -> inspect.Parameter:
    flag = name.replace("_", "-")
    option = typer.Option(f"--{flag}/--no-{flag}", help=text, show_default=False)
    return _parameter(name, bool | None, option)


_NETWORK = _parameter(
    "network",
    str,
    typer.Argument(metavar="NETWORK", help="A network file, or - for standard input."),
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
    _header_flag("header", "Whether the first row of NETWORK names its columns."),
    _text_flag("sheet", "NAME", "The sheet that holds the edges."),
    _text_flag("delimiter", "CHAR", "What separates the cells: a character, tab or space."),
    _parameter(
        "node_names", NodeNames | None, typer.Option(help="Which to use where nodes have both.")
    ),
    _text_flag("encoding", "NAME", "The code page of text that is not Unicode, such as cp1251."),
]
_INFECTED_FLAGS = [
    _text_flag("id_column", "NAME", "The column of INFECTED that holds the nodes."),
    _text_flag("status_column", "NAME", "The column of INFECTED that says who is infected."),
    _text_flag("status_values", "A,B", "The values in that column that mean infected."),
    _parameter(
        "all_rows",
        bool,
        typer.Option("--all-rows", help="Everyone in INFECTED is infected, whatever their status."),
        False,
    ),
    _header_flag("infected_header", "Whether the first row of INFECTED names its columns."),
    _text_flag("infected_sheet", "NAME", "The sheet that holds the infected."),
    _parameter(
        "missing",
        Missing,
        typer.Option(help="Infected names not in NETWORK: stop, drop them, or keep them isolated."),
        Missing.error,
    ),
]


def _with_inputs(
    command: Callable[..., None], arguments: list[inspect.Parameter], flags: list[inspect.Parameter]
) -> Callable[..., None]:
    _, *own = inspect.signature(command, eval_str=True).parameters.values()
    own = [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in own]

    @functools.wraps(command)
    def run(**given: Any) -> None:
        typed = {parameter.name: given.pop(parameter.name) for parameter in (*arguments, *flags)}
        command(Inputs(**typed), **given)

    parameters = [*arguments, *own, *flags]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run


def reads_network(command: Callable[..., None]) -> Callable[..., None]:
    """Give `command` the argument NETWORK and the flags that say how to read it."""
    return _with_inputs(command, [_NETWORK], _NETWORK_FLAGS)


def reads_cascade(command: Callable[..., None]) -> Callable[..., None]:
    """Give `command` the arguments NETWORK and [INFECTED], and the flags for reading both."""
    return _with_inputs(command, [_NETWORK, _INFECTED], _NETWORK_FLAGS + _INFECTED_FLAGS)
