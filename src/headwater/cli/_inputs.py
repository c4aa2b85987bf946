"""The arguments and flags of every command that reads a network.

A command takes `inputs` first, and its decorator adds the rest to what Typer sees::

    @reads_cascade
    def locate(inputs: Inputs, top: int = 10) -> None:
        loaded = inputs.load()
"""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from headwater.io._names import clean_name

if TYPE_CHECKING:
    from headwater._core.types import Label
    from headwater.network._network import Network


class Missing(StrEnum):
    error = "error"
    drop = "drop"
    keep = "keep"


@dataclass(frozen=True)
class Loaded:
    """What was read. `infected` is None when no list was given."""

    network: Network
    infected: list[Label] | None
    facts: list[tuple[str, str]]


@dataclass(frozen=True)
class Inputs:
    """What the user typed. Nothing is read until `load`."""

    network: str
    infected: str | None = None

    @property
    def paths(self) -> list[Path]:
        """The input files, which no output may replace."""
        return [Path(text) for text in (self.network, self.infected) if text]

    def label(self, text: str) -> str:
        """A name typed on the command line, as it would be read from a file."""
        return clean_name(text)

    def load(self) -> Loaded:
        from headwater.io._read_infected import read_infected
        from headwater.io._read_network import read_network

        network = read_network(self.network)
        infected: list[Label] | None = None
        if self.infected is not None and Path(self.infected).exists():
            infected = read_infected(self.infected, network)
        elif self.infected is not None:
            infected = list(self.infected.split(","))
        return Loaded(network, infected, [("Network file", self.network)])


def _parameter(name: str, kind: Any, default: Any = inspect.Parameter.empty) -> inspect.Parameter:
    return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=kind)


_NETWORK = [_parameter("network", Annotated[str, typer.Argument(metavar="NETWORK")])]
_INFECTED = [_parameter("infected", Annotated[str | None, typer.Argument()], None)]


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
    return _with_inputs(command, _NETWORK, [])


def reads_cascade(command: Callable[..., None]) -> Callable[..., None]:
    """Give `command` the arguments NETWORK and [INFECTED], and the flags for reading both."""
    return _with_inputs(command, _NETWORK + _INFECTED, [])
