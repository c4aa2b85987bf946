"""The ``headwater`` command. Commands import heavy libraries only when they run."""

from __future__ import annotations

import atexit
import gc
import sys
from typing import Annotated

import typer

import headwater
from headwater._core.errors import InputError
from headwater.cli import _study, _views
from headwater.cli._check import check
from headwater.cli._console import complain, talking_to_user
from headwater.cli._demo import demo
from headwater.cli._generate import generate
from headwater.cli._hide import hide
from headwater.cli._info import info
from headwater.cli._locate import locate
from headwater.cli._simulate import simulate

app = typer.Typer(
    help="Find who started a spread in a network, and test whether the answer survives a source "
    "that hides. Start with: headwater demo",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for _command in (demo, info, locate, check, hide, simulate, generate):
    app.command()(_command)
app.add_typer(_study.app, name="study")


@app.command("app")
def _serve(
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="The port on this machine; 0 picks a free one.")
    ] = 0,
    browser: Annotated[bool, typer.Option(help="Open the app in a browser.")] = True,
    upload_limit: Annotated[
        int, typer.Option(min=1, metavar="MB", help="The most megabytes in one upload.")
    ] = 50,
) -> None:
    """Do the same work in a browser, on this machine alone.

    The first line printed is the address to open.
    """
    try:
        import nicegui  # noqa: F401
    except ModuleNotFoundError:
        raise InputError(
            'The app needs an extra. Install it with: pip install "headwater[app]" '
            '(in a clone: pip install ".[app]", or make app).'
        ) from None
    from headwater.app import serve

    serve(port, browser=browser, most_megabytes=upload_limit)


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
    if arguments is None:
        # Loading Numba makes many lasting objects; scanning them would slow a short run.
        gc.set_threshold(200_000)
        atexit.register(gc.freeze)
    _views.arguments.set(sys.argv[1:] if arguments is None else arguments)
    try:
        with talking_to_user():
            app(arguments, prog_name="headwater")
    except InputError as error:
        complain(str(error))
        sys.exit(2)
    except (OSError, MemoryError) as error:
        complain(str(error) or "Out of memory.")
        sys.exit(1)
