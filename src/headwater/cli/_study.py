"""``headwater study``: list, copy, run and report."""

from __future__ import annotations

import tomllib
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from headwater._core.errors import InputError, counted, unknown
from headwater._core.text import printable
from headwater.cli._output import Format, FormatOption, print_csv, print_json, print_table, say

app = typer.Typer(
    help="Rerun the paper's studies, or your own from a TOML file.",
    no_args_is_help=True,
    rich_markup_mode=None,
)
_MOST_SHOWN = 50


class Picture(StrEnum):
    svg = "svg"
    pdf = "pdf"
    png = "png"


def _print(header: list[str], rows: list[Any], form: Format) -> None:
    if form is Format.json:
        print_json([dict(zip(header, row, strict=True)) for row in rows])
    else:
        (print_csv if form is Format.csv else print_table)(header, rows)


@app.command("list")
def list_studies(form: FormatOption = Format.table) -> None:
    """Describe the built-in studies."""
    from headwater.study import built_in, read_toml

    rows = [(name, read_toml(path).get("description", "")) for name, path in built_in().items()]
    _print(["study", "description"], rows, form)


@app.command()
def copy(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A built-in study.")],
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="A new file. Default: NAME.toml.")
    ] = None,
) -> None:
    """Copy a built-in study's spec to a file, to edit and run."""
    from headwater.io import write_atomically
    from headwater.study import built_in

    if name not in (studies := built_in()):
        raise unknown("study", name, list(studies))
    file = file or Path(f"{name}.toml")
    if file.is_file():
        raise InputError(f"{file} exists already. Name another file, or delete that one.")
    write_atomically(file, studies[name].read_bytes())
    say(f"Wrote {file}. Edit it, then: headwater study run {file} --out DIR")


def _setting(text: str) -> tuple[str, Any]:
    """``KEY=VALUE`` with a TOML value; quotes around words and brackets around lists may go."""
    key, equals, value = (part.strip() for part in text.partition("="))
    if not equals or not value:
        raise InputError(f"--set takes KEY=VALUE, such as --set rounds=10; got {text!r}.")
    return key, _value(value)


def _value(text: str) -> Any:
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError as error:
        if "{" in text:
            raise InputError(f"--set cannot read {text!r} as a TOML value: {error}.") from None
    if "," in text or text.startswith("["):
        return [_value(item.strip()) for item in text.strip("[]").split(",")]
    return text


@app.command()
def run(
    spec: Annotated[
        str, typer.Argument(metavar="NAME|FILE.toml", help="A built-in study or your own spec.")
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")],
    networks: Annotated[
        int | None, typer.Option(metavar="N", help="Networks a model. Default: the spec's.")
    ] = None,
    seed: Annotated[
        int | None, typer.Option(metavar="S", help="Default: the spec's, or 0.")
    ] = None,
    quick: Annotated[bool, typer.Option("--quick", help="A small trial.")] = False,
    data: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="PATH",
            help="Your network file, or a folder with network.* and cascades.csv, in place of "
            "the spec's networks. Repeat for several.",
        ),
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="Replace a key of the spec. Repeatable."),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Processes on this machine. Default: all cores.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    ] = None,
    recompute: Annotated[
        bool,
        typer.Option("--recompute", help="Set aside and redo the shards that older code computed."),
    ] = False,
    form: FormatOption = Format.table,
) -> None:
    """Run a study. The same command resumes it; a higher --networks extends it."""
    from headwater.study import accuracy, overview, run_with_changes

    changes = dict(map(_setting, settings or []))
    options = {"networks": networks, "seed": seed, "network": data or None}
    changes |= {key: value for key, value in options.items() if value is not None}
    study = run_with_changes(
        spec, out, changes, quick=quick, workers=workers, scheduler=scheduler, recompute=recompute
    )
    if form is not Format.table:
        _print(study.summary.columns, study.summary.rows(), form)
        return
    ranks, found = overview(study.summary), accuracy(study.summary)
    if hides := bool(study.summary["step"].sum()):
        title = "Mean rank of the source before hiding, and after the strongest strategy:"
        _show(title, ranks, {"before": 1, "after": 1})
    if not hides or "coverage" in found.columns:
        title = "The share of cases with the source first, in the top 5, and among any suspects:"
        _show(title, found, {"top1": 2, "top5": 2, "coverage": 2, "mean_suspects": 1})
    say(f"Wrote {counted(len(study.summary), 'row')} to {out / 'summary.csv'}.")
    say(f"For the figures: headwater study report {out}")


def _show(title: str, table: Any, decimals: dict[str, int]) -> None:
    if len(table) <= _MOST_SHOWN:
        table = table.with_columns(
            table[key].round(n) for key, n in decimals.items() if key in table
        )
        say(title)
        print_table(
            table.columns,
            ([f"{c:g}" if isinstance(c, float) else c for c in row] for row in table.iter_rows()),
        )


@app.command()
def report(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder that `run` wrote.")],
    forms: Annotated[
        list[Picture] | None, typer.Option("--format", help="Repeat for several. Default: svg.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write. Default: DIR/report.")
    ] = None,
) -> None:
    """Draw a study's figures, and a page that shows them all."""
    from headwater.report import write_report
    from headwater.study import open_study

    formats = list(dict.fromkeys(form.value for form in forms or [Picture.svg]))
    for path in write_report(open_study(folder), out or folder / "report", formats):
        print(printable(path))
