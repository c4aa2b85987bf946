"""The ``headwater`` command. Commands import heavy libraries only when they run."""

from __future__ import annotations

import importlib
import sys
from typing import Annotated

import typer

import headwater
from headwater._core.errors import InputError
from headwater.cli._console import complain, talking_to_user

app = typer.Typer(
    help="Find who started a spread in a network, and test whether the answer survives a source "
    "that hides. Start with: headwater demo",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _name in ("demo", "info", "locate", "hide", "simulate", "generate", "study"):
    try:  # TEMPORARY: until every command has landed
        _module = importlib.import_module(f"headwater.cli._{_name}")
    except ModuleNotFoundError:
        continue
    if _name == "study":
        app.add_typer(_module.app, name="study")
    else:
        app.command()(getattr(_module, _name))


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"headwater {headwater.__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    pass


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input exits with 2, a failure of the system with 1, Ctrl-C with 130."""
    try:
        with talking_to_user():
            app(arguments, prog_name="headwater")
    except InputError as error:
        complain(str(error))
        sys.exit(2)
    except (OSError, MemoryError) as error:
        complain(str(error) or "Out of memory.")
        sys.exit(1)
