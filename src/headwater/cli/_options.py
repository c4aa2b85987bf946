"""Options that several commands share."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from headwater._core.errors import InputError
from headwater._core.notes import note
from headwater.detection import DEFAULT_METHOD, DETECTORS

if TYPE_CHECKING:
    from headwater.detection import Detector, Snapshot
    from headwater.diffusion import Model
    from headwater.io import Record
    from headwater.observations import Observations

_IMPLIED_MODELS = {
    "infection": "markov-sir",
    "duration": "markov-sir",
    "cases": "outbreak",
    "generation_time": "outbreak",
    "recovery": "sir",
}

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
    typer.Option(
        "--model",
        metavar="NAME",
        help="How it spread: si (default), sir, threshold, markov-sir or outbreak.",
    ),
]
P = Annotated[float | None, typer.Option("--p", help="The chance to infect a contact in a round.")]
Rounds = Annotated[int | None, typer.Option(help="How many rounds it spread for.")]
Recovery = Annotated[
    float | None,
    typer.Option(
        help="For sir, the chance to recover after a round; for markov-sir, the rate (default 1)."
    ),
]
Infection = Annotated[
    float | None, typer.Option(metavar="RATE", help="For markov-sir: the rate along one tie.")
]
Duration = Annotated[
    float | None, typer.Option(metavar="TIME", help="For markov-sir: how long it spread for.")
]
GenerationTime = Annotated[
    float | None,
    typer.Option(
        metavar="TIME",
        help="The mean time from one infection to the next, in days or the unit of the times.",
    ),
]
Incubation = Annotated[
    float | None,
    typer.Option(metavar="TIME", help="The mean time from infection to the recorded date."),
]
Deviation = Annotated[
    float | None, typer.Option(metavar="TIME", help="Its standard deviation, if that is known too.")
]
Hiding = Annotated[
    float | None,
    typer.Option(
        metavar="P",
        help="The prior probability that the source hides: 0 for a plain outbreak, 1 to suppose "
        "that it does. The default allows for both.",
    ),
]
Prior = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="For robust: uniform, degree if well-connected nodes are likelier sources, or any "
        "(the default), which allows for both.",
    ),
]
Unseen = Annotated[
    bool, typer.Option("--unseen", help="Also rank those who were never watched or tested.")
]
Level = Annotated[float, typer.Option(help="How sure the set of suspects must be.")]
Seed = Annotated[int, typer.Option(help="One seed gives one result.")]
Report = Annotated[
    Path | None, typer.Option(metavar="FILE.html", help="Also write a page that opens offline.")
]


def listed(values: Iterable[str] | None) -> list[str]:
    """The distinct names in repeated or comma-separated options."""
    return list(dict.fromkeys(name.strip() for value in values or () for name in value.split(",")))


def given(**flags: Any) -> dict[str, Any]:
    """The flags that the user set."""
    return {name: value for name, value in flags.items() if value is not None}


def duration_of(flag: str, mean: float | None, deviation: float | None) -> Any:
    """A mean, or with its standard deviation a pair, as `locate` takes them."""
    if deviation is not None and mean is None:
        raise InputError(f"{flag}-sd needs the mean too. Add {flag}.")
    return mean if deviation is None else (mean, deviation)


def given_model(
    name: str | None, p: float | None, rounds: int | None, recovery: float | None, **more: Any
) -> Model | None:
    """The model that the flags describe, if any was given. Defaults it fills in are noted."""
    from headwater.diffusion import model_named

    parameters = given(p=p, rounds=rounds, recovery=recovery, **more)
    if name is None and not parameters:
        return None
    implied = (model for flag, model in _IMPLIED_MODELS.items() if flag in parameters)
    model = model_named(name or next(implied, "si"), **parameters)
    for flag in ("p", "rounds", "infection", "duration", "generation_time"):
        if flag not in parameters and (default := getattr(model, flag, None)) is not None:
            note(f"No --{flag.replace('_', '-')} was given, so the model uses {default}.")
    return model


def own_parameters(name: str | None, mean: float | None, deviation: float | None) -> dict[str, Any]:
    """The generation time is a parameter of the outbreak model, and else only robust's option."""
    return {"generation_time": mean, "generation_time_sd": deviation} if name == "outbreak" else {}


def evidence_for(record: Record, methods: Iterable[str] | None) -> Observations:
    """What was read. Evidence that could not be read is an error only if a method would use it."""
    names = listed(methods)
    if not names or {"all", DEFAULT_METHOD} & {*names}:
        return record.observations
    dated = any("onsets" in DETECTORS[name].uses for name in names if name in DETECTORS)
    return record.evidence(["onsets"] * dated)


def chosen_detectors(
    methods: Iterable[str] | None, model: Model | None, snapshot: Snapshot | None = None
) -> list[Detector]:
    """The detectors that were asked for; by default all that can run on this model and evidence."""
    from headwater.detection import default_methods, detector, runnable

    names = listed(methods)
    if names and names != ["all"]:
        return [detector(name) for name in names]
    chosen = runnable(model, snapshot)
    running = {each.name for each in chosen}
    if skipped := ", ".join(name for name in default_methods() if name not in running):
        if model is not None:
            note(f"Left out the methods that cannot use {model}: {skipped}.")
        elif snapshot is None or "onsets" not in snapshot.evidence:
            note(f"Give --p and --rounds to add the methods that need a model: {skipped}.")
    return chosen


def check_outputs(outputs: Iterable[Path | None], inputs: Iterable[Path] = ()) -> None:
    """Refuse, before any work, outputs that would fail or overwrite an input or each other."""
    from headwater.io import check_output

    paths, inputs = [path for path in outputs if path is not None], list(inputs)
    for number, path in enumerate(paths):
        check_output(path, inputs)
        if path.resolve() in (other.resolve() for other in paths[:number]):
            raise InputError(f"Two outputs would go to {path}. Give each a name of its own.")
