"""Options that several commands share."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from headwater._core.errors import InputError
from headwater._core.notes import note
from headwater.detection import DETECTORS

if TYPE_CHECKING:
    from headwater.detection import Detector
    from headwater.diffusion import Model

Methods = Annotated[
    list[str] | None,
    typer.Option(
        "--method",
        "-m",
        metavar="NAME",
        help=f"Repeat, or separate with commas: {', '.join(DETECTORS)}. "
        "By default, all that can run.",
    ),
]
ModelName = Annotated[
    str | None,
    typer.Option("--model", metavar="NAME", help="How it spread: si (default), sir or threshold."),
]
P = Annotated[float | None, typer.Option("--p", help="The chance to infect a contact in a round.")]
Rounds = Annotated[int | None, typer.Option(help="How many rounds it spread for.")]
Recovery = Annotated[
    float | None, typer.Option(help="For sir: the chance to recover after a round (default 1).")
]
Seed = Annotated[int, typer.Option(help="One seed gives one result.")]
Report = Annotated[
    Path | None, typer.Option(metavar="FILE.html", help="Also write a page that opens offline.")
]


def listed(values: Iterable[str] | None) -> list[str]:
    """The distinct names in repeated or comma-separated options."""
    return list(dict.fromkeys(name.strip() for value in values or () for name in value.split(",")))


def given_model(
    name: str | None, p: float | None, rounds: int | None, recovery: float | None
) -> Model | None:
    """The model that the flags describe, if any was given. Defaults it fills in are noted."""
    from headwater.diffusion import model_named

    if name is None and p is None and rounds is None and recovery is None:
        return None
    name = name or ("si" if recovery is None else "sir")
    model = model_named(name, p=p, rounds=rounds, recovery=recovery)
    for flag, given in (("p", p), ("rounds", rounds)):
        if given is None and (default := getattr(model, flag, None)) is not None:
            note(f"No --{flag} was given, so the model uses {default}.")
    return model


def chosen_detectors(methods: Iterable[str] | None, model: Model | None) -> list[Detector]:
    """The detectors that were asked for; by default all that can run with this model or none."""
    from headwater.detection import default_methods, detector, runnable

    names = listed(methods)
    if names and names != ["all"]:
        return [detector(name) for name in names]
    chosen = runnable(model)
    if skipped := ", ".join(
        name for name in default_methods() if name not in {d.name for d in chosen}
    ):
        if model is None:
            note(f"Give --p and --rounds to add the methods that need a model: {skipped}.")
        else:
            note(f"Left out the methods that cannot use {model}: {skipped}.")
    return chosen


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path] = ()) -> None:
    """Refuse, before any work, outputs that would fail or overwrite an input or each other."""
    from headwater.io import check_output

    paths, inputs = [path for path in outputs if path is not None], list(inputs)
    for number, path in enumerate(paths):
        check_output(path, inputs)
        if path.resolve() in (other.resolve() for other in paths[:number]):
            raise InputError(f"Two outputs would go to {path}. Give each a name of its own.")
