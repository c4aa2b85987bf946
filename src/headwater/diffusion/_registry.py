"""Diffusion models by name, for the command line and study specs."""

from __future__ import annotations

import inspect
from typing import Any, cast

from headwater._core.calls import load
from headwater._core.errors import InputError, unknown
from headwater.diffusion._model import Model


def _model(module: str, name: str) -> type[Model]:
    return cast(type[Model], load(f"headwater.diffusion.{module}", name))


MODELS = {
    "si": _model("_epidemic", "SI"),
    "sir": _model("_epidemic", "SIR"),
    "threshold": _model("_threshold", "Threshold"),
    "markov-sir": _model("_markov", "MarkovSIR"),
    "outbreak": _model("_outbreak", "Outbreak"),
}


def model_named(name: str, **parameters: Any) -> Model:
    """The model called `name`. A parameter that is None keeps its default."""
    kind = MODELS.get(name.lower())
    if kind is None:
        raise unknown("diffusion model", name, list(MODELS))
    given = {key: value for key, value in parameters.items() if value is not None}
    accepted = list(inspect.signature(kind).parameters)
    for key in given:
        if key not in accepted:
            raise InputError(f"The {name} model takes no {key}; it takes {', '.join(accepted)}.")
    return kind(**given)
